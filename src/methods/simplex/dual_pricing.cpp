#include "methods/simplex/dual_pricing.hpp"

namespace thw {
namespace {

// Cancellation in the update could make a steepest-edge weight zero or negative, so weights are kept above this.
constexpr double kLeastWeight = 1e-4;

// A chosen row is put back if its updated weight was below this fraction of the exact one.
constexpr double kLeastWeightAccuracy = 0.25;

// Devex resets its reference framework once a weight is too large by this factor.
constexpr double kDevexError = 9;

}  // namespace

DualPricing::DualPricing(Tableau& tableau)
    : tableau_(tableau), candidates_(tableau.basic.size()), tau_(tableau.basic.size()) {}

void DualPricing::reset_weights(bool exactly) {
  std::fill(candidates_.weights.begin(), candidates_.weights.end(), 1.0);
  if (tableau_.settings.devex) {
    in_reference_.assign(tableau_.cost.size(), 0);
    for (const int j : tableau_.basic) in_reference_[j] = 1;
    return;
  }
  for (int slot = 0; exactly && slot < tableau_.rows(); ++slot) {
    tableau_.btran_row(slot);
    candidates_.weights[slot] = tableau_.inverse_row.squared_norm();
  }
}

int DualPricing::choose_row() {
  for (;;) {
    const int slot = candidates_.best();
    if (slot < 0) return slot;
    tableau_.btran_row(slot);
    if (tableau_.settings.devex) return slot;
    // The BTRAN gives the exact weight. If the row won only through a weight that was far too small, CHUZR is repeated.
    const double exact = std::max(kLeastWeight, tableau_.inverse_row.squared_norm());
    if (!(std::exchange(candidates_.weights[slot], exact) < kLeastWeightAccuracy * exact)) return slot;
  }
}

void DualPricing::update_devex(int slot, int entering) {
  std::vector<double>& weights = candidates_.weights;
  double exact = in_reference_[tableau_.basic[slot]];
  const double* entry = tableau_.row.values();
  for (const int j : tableau_.row.columns()) {
    exact += in_reference_[j] * *entry * *entry;
    ++entry;
  }
  exact = std::max(1.0, exact);
  if (weights[slot] > kDevexError * exact) {
    reset_weights(false);
    in_reference_[tableau_.basic[slot]] = 0;
    in_reference_[entering] = 1;
    for (int other = 0; other < tableau_.rows(); ++other) update_candidate(other);
    return;
  }
  const SparseVector& column = tableau_.column;
  const double scaled = exact / (column[slot] * column[slot]);
  for (const int other : column.nonzeros())
    weights[other] = std::max(weights[other], scaled * column[other] * column[other]);
  weights[slot] = std::max(1.0, scaled);
}

// The pivot subtracts r times row p of B^-1 from row i, where r = a_i / a_p. The steepest-edge weights therefore change
// by w_i += r (r w_p - 2 tau_i), where tau = B^-1 (row p of B^-1) comes from the extra FTRAN.
void DualPricing::update(int slot, int entering, double step) {
  const SparseVector& column = tableau_.column;
  double* values = tableau_.basic_value.data();
  if (tableau_.settings.devex) {
    update_devex(slot, entering);
    for (const int other : column.nonzeros()) {
      values[other] -= step * column[other];
      update_candidate(other);
    }
    return;
  }
  tau_.clear();
  for (const int i : tableau_.inverse_row.nonzeros()) tau_.push(i, tableau_.inverse_row[i]);
  tableau_.factor.ftran(tau_, tau_stats_);
  double* weights = candidates_.weights.data();
  const double scaled = weights[slot] / (column[slot] * column[slot]);
  const double cross = 2 / column[slot];
  for (const int other : column.nonzeros()) {
    const double entry = column[other];
    weights[other] = std::max(kLeastWeight, weights[other] + entry * (scaled * entry - cross * tau_[other]));
    values[other] -= step * entry;
    update_candidate(other);
  }
  weights[slot] = std::max(kLeastWeight, scaled);
}

}  // namespace thw
