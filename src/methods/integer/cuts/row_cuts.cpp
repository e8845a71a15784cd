#include "methods/integer/cuts/row_cuts.hpp"

#include "kernels/vector.hpp"

namespace thw::integer {
namespace {

// Shifting by a larger bound would cost too many digits.
constexpr double kLargestBound = 1e9;
// Huge terms may cancel in a sum of rows, so it is relaxed by this share of them.
constexpr double kCancellation = 4 * kEpsilon;

}  // namespace

RowCuts::RowCuts(const Subproblem& problem, const Probing& probing, CutPool& pool)
    : model_(problem.lp.model()),
      domain_(problem.domain),
      values_(problem.lp.values()),
      pool_(pool),
      lower_(model_.lp.lower),
      upper_(model_.lp.upper),
      whole_(model_.integer),
      anchors_(lower_.size()),
      sum_(lower_.size()),
      gathered_(lower_.size()) {
  for (int j = 0; j < model_.columns(); ++j) {
    lower_[j] = domain_.lower(j);
    upper_[j] = domain_.upper(j);
  }
  for (int i = 0; i < model_.rows(); ++i) {
    const int activity = model_.columns() + i;
    bool whole = true;
    for_entries(model_.by_rows, i,
                [&](int j, double value) { whole = whole && model_.is_integer(j) && value == std::rint(value); });
    whole_.push_back(whole ? 1 : 0);
    if (!whole) continue;
    lower_[activity] = std::ceil(lower_[activity] - kIntegrality);
    upper_[activity] = std::floor(upper_[activity] + kIntegrality);
  }
  for (size_t v = 0; v < lower_.size(); ++v) {
    if (lower_[v] < -kLargestBound && lower_[v] < upper_[v]) lower_[v] = -kInfinity;
    if (upper_[v] > kLargestBound && lower_[v] < upper_[v]) upper_[v] = kInfinity;
    anchors_[v] = {{{.offset = lower_[v], .distance = values_[v] - lower_[v]},
                    {.offset = upper_[v], .distance = upper_[v] - values_[v]}}};
  }
  find_anchors(probing);
}

bool RowCuts::is_variable_bound(int row) const {
  const Range line = model_.by_rows.line(row);
  return line.size() == 2 && model_.is_integer(model_.by_rows.indices[line.begin]) !=
                                 model_.is_integer(model_.by_rows.indices[line.begin + 1]);
}

// One that the relaxation violates is a cut by itself.
void RowCuts::offer_anchor(int variable, bool upper, Anchor anchor) {
  if (!(std::abs(anchor.slope) + std::abs(anchor.offset) < kLargestBound) || domain_.is_fixed(anchor.column)) return;
  const double sign = upper ? 1 : -1;
  anchor.distance = sign * (anchor.offset + anchor.slope * values_[anchor.column] - values_[variable]);
  if (anchor.distance < -kIntegrality)
    pool_.add({{variable, sign}, {anchor.column, -sign * anchor.slope}}, sign * anchor.offset, values_);
  if (whole_[variable] != 0) return;
  Anchor& best = anchors_[variable][upper ? 1 : 0];
  const bool wins_tie = best.column < 0 || std::abs(anchor.slope) < std::abs(best.slope);
  if (anchor.distance < best.distance + (wins_tie ? 1e-9 : -1e-9)) best = anchor;
}

void RowCuts::find_anchors(const Probing& probing) {
  const Compressed& rows = model_.by_rows;
  for (int i = 0; i < model_.rows(); ++i) {
    if (!is_variable_bound(i)) continue;
    const size_t first = rows.line(i).begin;
    const size_t own = model_.is_integer(rows.indices[first]) ? first + 1 : first;
    const size_t other = 2 * first + 1 - own;
    for (const bool upper : {false, true}) {
      const double side = upper ? model_.row_upper(i) : model_.row_lower(i);
      offer_anchor(rows.indices[own], upper == (rows.values[own] > 0),
                   {rows.indices[other], -rows.values[other] / rows.values[own], side / rows.values[own]});
    }
  }
  for (Literal literal = 0; literal < 2 * model_.columns(); ++literal) {
    const int j = literal / 2;
    if (!domain_.is_binary(j)) continue;
    for (const BoundChange& implied : probing.implied_by(literal)) {
      if (!domain_.is_tighter(implied) || domain_.is_binary(implied.column)) continue;
      const double otherwise = implied.upper ? upper_[implied.column] : lower_[implied.column];
      const double at_lower = literal % 2 == 0 ? implied.value : otherwise;
      const double slope = literal % 2 == 0 ? otherwise - implied.value : implied.value - otherwise;
      offer_anchor(implied.column, implied.upper, {j, slope, at_lower - slope * domain_.lower(j)});
    }
  }
}

// The size of the values that a variable is likely to take, by which an error in its coefficient is multiplied.
double RowCuts::reach(int variable) const {
  return std::abs(values_[variable]) + std::min(upper_[variable] - lower_[variable], 100.0);
}

// A row's activity stands for its entries, which may be huge.
double RowCuts::largest_entry(int variable) const {
  if (variable < model_.columns()) return 1;
  return kernels::max_norm(model_.by_rows.line(variable - model_.columns()).of(ConstVector(model_.by_rows.values)));
}

void RowCuts::add_row(int row, double weight) {
  work_ += static_cast<int64_t>(model_.by_rows.line(row).size());
  for_entries(model_.by_rows, row, [&](int j, double value) {
    sum_.add(j, weight * value);
    sum_terms_ += std::abs(weight * value) * reach(j);
  });
  sum_.add(model_.columns() + row, -weight);
}

// From one side the item can be left out. That side is taken if it is the nearer, and for a flow cover whenever it
// depends on an integer variable.
bool RowCuts::add_continuous(int variable, double weight, bool as_flow_cover) {
  const Anchor& dropping = anchors_[variable][weight < 0 ? 1 : 0];
  const bool is_nearer = dropping.distance <= anchors_[variable][weight < 0 ? 0 : 1].distance + 1e-9;
  const bool drops = is_nearer || (as_flow_cover && dropping.column >= 0);
  has_flow_cover_ |= !is_nearer && dropping.column >= 0;
  const bool from_upper = drops == (weight < 0);
  const auto& [below, above] = anchors_[variable];
  const Anchor& anchor = from_upper ? above : below;
  if (anchor.distance == kInfinity) return false;
  knapsack_.capacity -= weight * anchor.offset;
  knapsack_.capacity += kCancellation * std::abs(weight * anchor.offset);
  if (anchor.column >= 0) {
    gathered_.add(anchor.column, weight * anchor.slope);
    knapsack_.capacity += kCancellation * std::abs(weight * anchor.slope) * reach(anchor.column);
  }
  const double range = anchor.column < 0 ? upper_[variable] - lower_[variable] : kInfinity;
  if (from_upper == (weight > 0))
    knapsack_.continuous.push_back({variable, from_upper, -std::abs(weight), std::max(0.0, anchor.distance), range});
  return true;
}

bool RowCuts::make_knapsack(double sign, bool as_flow_cover) {
  has_flow_cover_ = false;
  work_ += std::ssize(sum_.nonzeros());
  double demand = 0;
  knapsack_.whole.clear();
  knapsack_.continuous.clear();
  knapsack_.capacity = kCancellation * sum_terms_;
  gathered_.clear();
  double largest = 0;
  for (const int v : sum_.nonzeros()) {
    largest = std::max(largest, std::abs(sum_[v]));
    if (as_flow_cover && (v >= model_.columns() || whole_[v] != 0)) demand += sign * sum_[v] * values_[v];
  }
  if (as_flow_cover && demand <= 0) return false;
  for (const int v : sum_.nonzeros()) {
    const double weight = sign * sum_[v];
    const double least = weight * (weight > 0 ? lower_[v] : upper_[v]);
    const double range = upper_[v] - lower_[v];
    if (range == 0 || std::abs(weight) * range < 1e-9) {
      knapsack_.capacity -= least;
    } else if (std::abs(weight) < 1e-14 * largest && std::abs(weight) * largest_entry(v) < 1e-14 * largest) {
      // This is what is left of terms that cancel.
      knapsack_.capacity += std::abs(weight) * reach(v);
    } else if (whole_[v] != 0) {
      gathered_.add(v, weight);
    } else if (!add_continuous(v, weight, as_flow_cover)) {
      return false;
    }
  }
  for (const int v : gathered_.nonzeros()) {
    const double below = values_[v] - lower_[v];
    const double above = upper_[v] - values_[v];
    const bool from_upper = above < below;
    if (std::min(below, above) == kInfinity) return false;
    knapsack_.capacity -= gathered_[v] * (from_upper ? upper_[v] : lower_[v]);
    knapsack_.whole.push_back(
        {v, from_upper, from_upper ? -gathered_[v] : gathered_[v], std::min(below, above), upper_[v] - lower_[v]});
  }
  return std::any_of(knapsack_.whole.begin(), knapsack_.whole.end(),
                     [](const Item& item) { return !is_whole(item.value, kIntegrality); });
}

bool RowCuts::keep(const Knapsack& inequality) {
  gathered_.clear();
  double limit = inequality.capacity;
  double size = std::abs(limit);
  for (const std::vector<Item>* items : {&inequality.whole, &inequality.continuous}) {
    for (const Item& item : *items) {
      if (item.weight == 0) continue;
      const double weight = item.from_upper ? -item.weight : item.weight;
      const Anchor& anchor = anchors_[item.variable][item.from_upper ? 1 : 0];
      limit += weight * anchor.offset;
      size += std::abs(weight * anchor.offset);
      if (anchor.column >= 0) {
        gathered_.add(anchor.column, -weight * anchor.slope);
        size += std::abs(weight * anchor.slope) * reach(anchor.column);
      }
      if (item.variable < model_.columns()) {
        gathered_.add(item.variable, weight);
        continue;
      }
      for_entries(model_.by_rows, item.variable - model_.columns(), [&](int j, double value) {
        gathered_.add(j, weight * value);
        size += std::abs(weight * value) * reach(j);
      });
    }
  }
  work_ += 2 * std::ssize(gathered_.nonzeros());
  std::vector<Term> terms;
  terms.reserve(gathered_.nonzeros().size());
  for (const int j : gathered_.nonzeros()) terms.push_back({j, gathered_[j]});
  return pool_.add(std::move(terms), limit + 4 * kCancellation * size, values_) > 0;
}

bool RowCuts::derive(bool with_covers) {
  bool found = false;
  for (const double sign : {1.0, -1.0}) {
    if (!make_knapsack(sign, false)) continue;
    if (with_covers && cover_knapsack(copy_ = knapsack_)) found |= keep(copy_);
    if (round_knapsack(knapsack_)) found |= keep(knapsack_);
    if (has_flow_cover_ && make_knapsack(sign, true) && round_knapsack(knapsack_)) found |= keep(knapsack_);
  }
  return found;
}

}  // namespace thw::integer
