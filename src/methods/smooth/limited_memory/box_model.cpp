#include "methods/smooth/limited_memory/box_model.hpp"

#include "base/error.hpp"

#include <cmath>

namespace thw {

BoxModel::BoxModel(PairHistory history)
    : history_(std::move(history)),
      free_(history_.dimension(), 1),
      diagonal_(history_.capacity()),
      ss_(diagonal_.size() * diagonal_.size()),
      lower_(ss_.size()),
      ss_active_(ss_.size()),
      yy_free_(ss_.size()),
      mixed_(ss_.size()),
      middle_(diagonal_.size()),
      reduced_(diagonal_.size()),
      step_(history_.dimension()),
      free_change_(history_.dimension()),
      projections_(6 * diagonal_.size()),
      row_(2 * diagonal_.size()),
      active_sum_(row_.size()) {}

void BoxModel::clear() {
  history_.clear();
  next_slot_ = 0;
  row_.fill(0);
  projections_.fill(0);
}

void BoxModel::project(const Buffer& v, Vector out) {
  const double* vector = v.data();
  if (!empty()) history_.project({&vector, 1}, out);
}

void BoxModel::add_pair(const Move& move, double factor, const Buffer& v, Vector out) {
  kernels::add_scaled(move.to.x, -1, move.from.x, step_);
  kernels::add_scaled(move.to.gradient, -1, move.from.gradient, free_change_);
  kernels::scale(factor, free_change_, free_change_);
  const double sy = kernels::dot(step_, free_change_);
  if (!(sy > -kEpsilon * move.first_slope && sy > 0 && std::isnormal(sy))) return project(v, out);
  for (size_t i = 0; i < free_.size(); ++i) free_change_[i] = is_free(i) ? free_change_[i] : 0;

  const size_t slot = next_slot_;
  THW_INVARIANT(slot <= history_.pairs() && slot < history_.capacity());
  const size_t width = row_.size();
  const std::array<const double*, 3> vectors{step_.data(), free_change_.data(), v.data()};
  history_.store_and_project(slot, move, factor, vectors, projections_);
  next_slot_ = (slot + 1) % history_.capacity();
  std::copy_n(&projections_[2 * width], width, out.begin());
  diagonal_[slot] = sy;
  add_products(slot);
  // The scaling uses the free part of y only, because the active part says nothing about the curvature on the face that
  // is being searched.
  theta_ = std::max(at(yy_free_, slot, slot) / sy, sy / at(ss_, slot, slot));
}

// Fills in the row and column of each small matrix that belong to the new pair.
void BoxModel::add_products(size_t slot) {
  const size_t m = history_.capacity();
  // Only the variables that have just reached a bound are both active and part of the step.
  active_sum_.fill(0);
  for (size_t i = 0; i < free_.size(); ++i) {
    if (is_free(i) || step_[i] == 0) continue;
    history_.row(i, row_);
    kernels::add_scaled(active_sum_, row_[slot], row_, active_sum_);
  }
  const double* with_step = projections_.data();
  const double* with_free_change = &projections_[2 * m];
  for (size_t j = 0; j < history_.pairs(); ++j) {
    at(ss_, slot, j) = at(ss_, j, slot) = with_step[j];
    at(lower_, slot, j) = with_step[m + j];
    at(lower_, j, slot) = 0;
    at(ss_active_, slot, j) = at(ss_active_, j, slot) = active_sum_[j];
    at(yy_free_, slot, j) = at(yy_free_, j, slot) = with_free_change[m + j];
    at(mixed_, slot, j) = active_sum_[m + j];
    at(mixed_, j, slot) = -with_free_change[j];
  }
}

// Moves variable i between the free and the active set, which is a rank-one update of each product.
void BoxModel::toggle_free(size_t i) {
  const double to_active = is_free(i) ? 1 : -1;
  free_[i] = is_free(i) ? 0 : 1;
  history_.row(i, row_);
  const size_t pairs = history_.pairs();
  const double* s = row_.data();
  const double* y = s + history_.capacity();
  for (size_t a = 0; a < pairs; ++a) {
    const double signed_s = to_active * s[a];
    const double signed_y = to_active * y[a];
    for (size_t b = 0; b < pairs; ++b) {
      at(ss_active_, a, b) += signed_s * s[b];
      at(mixed_, a, b) += signed_s * y[b];
      at(yy_free_, a, b) -= signed_y * y[b];
    }
  }
}

bool BoxModel::factor_middle() {
  const double inverse = 1 / theta_;
  return middle_.factor(
      history_.pairs(), [&](size_t i, size_t j) { return inverse * at(ss_, i, j); },
      [&](size_t i, size_t j) { return inverse * at(lower_, i, j); },
      [&](size_t i, size_t j) { return i == j ? diagonal_[i] : 0; });
}

bool BoxModel::factor_reduced() {
  const double inverse = 1 / theta_;
  return reduced_.factor(
      history_.pairs(), [&](size_t i, size_t j) { return inverse * at(ss_active_, i, j); },
      [&](size_t i, size_t j) { return inverse * at(mixed_, i, j); },
      [&](size_t i, size_t j) { return (i == j ? diagonal_[i] : 0) + inverse * at(yy_free_, i, j); });
}

}  // namespace thw
