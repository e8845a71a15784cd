#include "linalg/kkt/quasi_definite.hpp"

#include "linalg/kkt/elimination.hpp"
#include "linalg/kkt/normal_equations.hpp"

namespace thw {
namespace {

// The simplicial factorization indexes its entries by int.
constexpr double kMaxSimplicialEntries = 1e9;
// Analysing the normal equations too pays only if factoring the augmented matrix costs this many times as much as
// forming them, plus this much work.
constexpr double kSecondAnalysisRatio = 10;
constexpr double kSecondAnalysisWork = 1e6;
// The normal equations are chosen if they cost less than this fraction of the augmented matrix.
constexpr double kNormalEquationsGain = 0.8;

}  // namespace

std::unique_ptr<LdlFactor> make_cheaper_ldl(const QuasiDefinitePattern& pattern, const EliminationOrder& order) {
  const bool by_rows =
      simplicial_work(order.entries, order.multiplications) <= supernodal_work(order.entries, order.multiplications) &&
      pattern.dense_nodes.empty() && order.entries < kMaxSimplicialEntries;
  return (by_rows ? make_simplicial_ldl : make_supernodal_ldl)(pattern, order);
}

std::unique_ptr<QuasiDefiniteFactor> make_quasi_definite_factor(const QuasiDefinitePattern& pattern, KktForm form) {
  const double forming = NormalEquations::forming_work(pattern);
  if (form == KktForm::kNormal && forming < kInfinity) return std::make_unique<NormalEquations>(pattern);
  const EliminationOrder order(pattern);
  const double augmented = ldl_work(order.entries, order.multiplications);
  if (form == KktForm::kCheapest && augmented > kSecondAnalysisRatio * forming + kSecondAnalysisWork) {
    auto normal = std::make_unique<NormalEquations>(pattern);
    if (normal->work() < kNormalEquationsGain * augmented) return normal;
  }
  auto factor = make_cheaper_ldl(pattern, order);
  factor->risks_growth.resize(pattern.order());
  for (auto [first, second] : pattern.entries) {
    if (order.position_of[first] > order.position_of[second]) std::swap(first, second);
    if (pattern.signs[first] < pattern.signs[second]) factor->risks_growth[first] = factor->risks_growth[second] = 1;
  }
  return factor;
}

}  // namespace thw
