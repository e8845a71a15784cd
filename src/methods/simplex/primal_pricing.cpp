#include "methods/simplex/primal_pricing.hpp"

namespace thw {
namespace {

// The reference set is renewed after this many estimates that were too large by this factor.
constexpr int kMostPoorEstimates = 3;
constexpr double kPoorFactor = 9;

}  // namespace

void PrimalPricing::reset_weights() {
  std::fill(candidates_.weights.begin(), candidates_.weights.end(), 1.0);
  for (int j = 0; j < tableau_.variables(); ++j) in_reference_[j] = tableau_.is_basic(j) ? 0 : 1;
  poor_estimates_ = 0;
}

void PrimalPricing::note_all() {
  for (int j = 0; j < tableau_.variables(); ++j) note(j);
}

void PrimalPricing::advance(int slot, int leaving) {
  std::vector<double>& weights = candidates_.weights;
  const SparseVector& column = tableau_.column;
  const int entering = tableau_.basic[slot];
  double exact = in_reference_[entering];
  for (const int i : column.nonzeros())
    exact += in_reference_[i == slot ? leaving : tableau_.basic[i]] * column[i] * column[i];
  exact = std::max(1.0, exact);
  if (weights[entering] > kPoorFactor * exact && ++poor_estimates_ > kMostPoorEstimates) {
    reset_weights();
    return note_all();
  }
  const double scaled = exact / (column[slot] * column[slot]);
  const double* entry = tableau_.row.values();
  for (const int j : tableau_.row.columns()) {
    weights[j] = std::max(weights[j], scaled * *entry * *entry);
    ++entry;
    note(j);
  }
  weights[leaving] = std::max(1.0, scaled);
  note(leaving);
  note(entering);
}

}  // namespace thw
