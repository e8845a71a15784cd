#include "methods/simplex/primal_pricing.hpp"

namespace thw {
namespace {

// The reference framework is reset after this many weights that were too large by this factor.
constexpr int kMostPoorEstimates = 3;
constexpr double kPoorFactor = 9;

}  // namespace

void PrimalPricing::reset_weights() {
  std::fill(candidates_.weights.begin(), candidates_.weights.end(), 1.0);
  for (int j = 0; j < tableau_.variables(); ++j) in_reference_[j] = tableau_.is_basic(j) ? 0 : 1;
  poor_estimates_ = 0;
}

void PrimalPricing::update_all_candidates() {
  for (int j = 0; j < tableau_.variables(); ++j) update_candidate(j);
}

void PrimalPricing::update(int slot, int leaving) {
  std::vector<double>& weights = candidates_.weights;
  const SparseVector& column = tableau_.column;
  const int entering = tableau_.basic[slot];
  double exact = in_reference_[entering];
  for (const int i : column.nonzeros())
    exact += in_reference_[i == slot ? leaving : tableau_.basic[i]] * column[i] * column[i];
  exact = std::max(1.0, exact);
  if (weights[entering] > kPoorFactor * exact && ++poor_estimates_ > kMostPoorEstimates) {
    reset_weights();
    return update_all_candidates();
  }
  const double scaled = exact / (column[slot] * column[slot]);
  const double* entry = tableau_.row.values();
  for (const int j : tableau_.row.columns()) {
    weights[j] = std::max(weights[j], scaled * *entry * *entry);
    ++entry;
    update_candidate(j);
  }
  weights[leaving] = std::max(1.0, scaled);
  update_candidate(leaving);
  update_candidate(entering);
}

}  // namespace thw
