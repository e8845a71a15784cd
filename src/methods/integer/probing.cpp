#include "methods/integer/probing.hpp"

namespace thw::integer {
namespace {

// Probing stops once it has stored this many implications, to limit its memory.
constexpr size_t kMostImplications = 2'000'000;

}  // namespace

bool Probing::probe(int column, FunctionRef<void(Literal)> inspect) {
  if (probed_[column] != 0 || !domain_.is_binary(column) || stored_ > kMostImplications) return true;
  probed_[column] = 1;
  const BoundChange down{column, true, domain_.lower(column)};
  for (const Literal literal : {2 * column + 1, 2 * column}) {
    const BoundChange change = literal % 2 == 0 ? down : down.opposite();
    const size_t mark = domain_.mark();
    const bool feasible = domain_.impose(change);
    std::vector<BoundChange>& implied = implied_[literal];
    if (feasible) {
      domain_.changes_since(mark + 1, implied);
      std::sort(implied.begin(), implied.end(), precedes);
      stored_ += implied.size();
      inspect(literal);
    }
    domain_.undo_to(mark);
    if (feasible) continue;
    domain_.deduce(change.opposite(), "probing");
    return domain_.propagate();
  }
  keep_common_bounds(column);
  return domain_.propagate();
}

void Probing::keep_common_bounds(int column) {
  const Literal down = 2 * column;
  const std::vector<BoundChange>& others = implied_[down + 1];
  auto other = others.begin();
  for (const BoundChange& one : implied_[down]) {
    other = std::lower_bound(other, others.end(), one, precedes);
    if (other == others.end() || precedes(one, *other)) continue;
    domain_.deduce(
        {one.column, one.upper, one.upper ? std::max(one.value, other->value) : std::min(one.value, other->value)},
        "probing");
  }
}

}  // namespace thw::integer
