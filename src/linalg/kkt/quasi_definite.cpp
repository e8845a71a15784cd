#include "linalg/kkt/quasi_definite.hpp"

#include "linalg/kkt/elimination.hpp"
#include "linalg/kkt/normal_equations.hpp"

namespace thw {

std::unique_ptr<LdlFactor> make_cheaper_ldl(const QuasiDefinitePattern& pattern, EliminationOrder order) {
  const bool by_rows =
      simplicial_work(order.entries, order.multiplications) <= supernodal_work(order.entries, order.multiplications) &&
      pattern.dense_nodes.empty() && order.entries < 1e9;
  return (by_rows ? make_simplicial_ldl : make_supernodal_ldl)(pattern, std::move(order));
}

std::unique_ptr<QuasiDefiniteFactor> make_quasi_definite_factor(const QuasiDefinitePattern& pattern, KktForm form) {
  const double forming = NormalEquations::forming_work(pattern);
  if (form == KktForm::kNormal && forming < kInfinity) return std::make_unique<NormalEquations>(pattern);
  EliminationOrder order(pattern);
  const double augmented = std::min(simplicial_work(order.entries, order.multiplications),
                                    supernodal_work(order.entries, order.multiplications));
  // A second analysis pays only where factoring costs well more than forming the product.
  if (form == KktForm::kCheapest && augmented > 10 * forming + 1e6) {
    auto normal = std::make_unique<NormalEquations>(pattern);
    if (normal->work() < 0.8 * augmented) return normal;
  }
  std::vector<char> exposed(pattern.order());
  for (auto [first, second] : pattern.entries) {
    if (order.position_of[first] > order.position_of[second]) std::swap(first, second);
    if (pattern.signs[first] < pattern.signs[second]) exposed[first] = exposed[second] = 1;
  }
  auto factor = make_cheaper_ldl(pattern, std::move(order));
  factor->exposed = std::move(exposed);
  return factor;
}

}  // namespace thw
