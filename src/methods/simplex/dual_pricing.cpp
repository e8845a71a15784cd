#include "methods/simplex/dual_pricing.hpp"

namespace thw {
namespace {

constexpr double kLeastWeight = 1e-4;

// Devex starts again once an estimate is off by this factor.
constexpr double kDevexError = 9;

}  // namespace

DualPricing::DualPricing(Tableau& tableau)
    : tableau_(tableau), candidates_(tableau.basic.size()), products_(tableau.basic.size()) {}

void DualPricing::reset_weights(bool exactly) {
  std::fill(candidates_.weights.begin(), candidates_.weights.end(), 1.0);
  if (tableau_.settings.devex) {
    in_reference_.assign(tableau_.cost.size(), 0);
    for (const int j : tableau_.basic) in_reference_[j] = 1;
    return;
  }
  for (int slot = 0; exactly && slot < tableau_.rows(); ++slot) {
    tableau_.compute_inverse_row(slot);
    candidates_.weights[slot] = tableau_.inverse_row.squared_norm();
  }
}

int DualPricing::choose() {
  for (;;) {
    const int slot = candidates_.best();
    if (slot < 0) return slot;
    tableau_.compute_inverse_row(slot);
    if (tableau_.settings.devex) return slot;
    // A row that was chosen for a weight far too small goes back with its true one.
    const double exact = std::max(kLeastWeight, tableau_.inverse_row.squared_norm());
    if (!(std::exchange(candidates_.weights[slot], exact) < 0.25 * exact)) return slot;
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
    for (int other = 0; other < tableau_.rows(); ++other) note(other);
    return;
  }
  const SparseVector& column = tableau_.column;
  const double scaled = exact / (column[slot] * column[slot]);
  for (const int other : column.nonzeros())
    weights[other] = std::max(weights[other], scaled * column[other] * column[other]);
  weights[slot] = std::max(1.0, scaled);
}

// Row i of B^-1 loses r times the pivot's row, for r = a_i / a_p. So w_i += r (r w_p - 2 t_i), with t = B^-1 (row p).
void DualPricing::advance(int slot, int entering, double step) {
  const SparseVector& column = tableau_.column;
  double* values = tableau_.basic_value.data();
  if (tableau_.settings.devex) {
    update_devex(slot, entering);
    for (const int other : column.nonzeros()) {
      values[other] -= step * column[other];
      note(other);
    }
    return;
  }
  products_.clear();
  for (const int i : tableau_.inverse_row.nonzeros()) products_.push(i, tableau_.inverse_row[i]);
  tableau_.factor.solve(products_, product_solves_);
  double* weights = candidates_.weights.data();
  const double scaled = weights[slot] / (column[slot] * column[slot]);
  const double cross = 2 / column[slot];
  for (const int other : column.nonzeros()) {
    const double entry = column[other];
    weights[other] = std::max(kLeastWeight, weights[other] + entry * (scaled * entry - cross * products_[other]));
    values[other] -= step * entry;
    note(other);
  }
  weights[slot] = std::max(kLeastWeight, scaled);
}

}  // namespace thw
