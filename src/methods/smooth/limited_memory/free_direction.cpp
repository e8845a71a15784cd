#include "methods/smooth/limited_memory/free_direction.hpp"

#include <cmath>

#include "base/error.hpp"
#include "kernels/products.hpp"

namespace thw {

FreeLbfgsDirection::FreeLbfgsDirection(PairHistory history, const SecantRules& rules)
    : history_(std::move(history)),
      rules_(rules),
      stride_(round_up(history_.capacity(), 4)),
      r_inverse_(stride_ * stride_),
      r_inverse_transposed_(stride_ * stride_),
      yy_(stride_ * stride_),
      sy_diagonal_(stride_),
      projection_(2 * history_.capacity()),
      earlier_projection_(projection_.size()),
      first_work_(stride_),
      second_work_(stride_),
      weights_(projection_.size()) {}

void FreeLbfgsDirection::multiply(const Buffer& matrix, const double* vector, double* out) const {
  const size_t length = round_up(history_.pairs(), 4);
  std::fill_n(out, length, 0.0);
  kernels::add_lines(kernels::DenseLines{matrix.data(), history_.pairs(), length, stride_}, vector, out);
}

Proposal FreeLbfgsDirection::propose(IterateView at, Buffer& direction) {
  const size_t m = history_.capacity();
  const size_t pairs = history_.pairs();
  if (!has_curvature_) gamma_ = rules_.first_scale(at.x, at.gradient);
  double* p = first_work_.data();
  double* t = second_work_.data();
  multiply(r_inverse_, projection_.data(), p);
  multiply(yy_, p, t);
  for (size_t j = 0; j < pairs; ++j) {
    t[j] = gamma_ * (projection_[m + j] - t[j]) - sy_diagonal_[j] * p[j];
    weights_[m + j] = gamma_ * p[j];
  }
  multiply(r_inverse_transposed_, t, p);
  std::copy_n(p, pairs, weights_.data());
  return {history_.expand(weights_.data(), -gamma_, at.gradient, direction), 1};
}

void FreeLbfgsDirection::drop_pair(size_t slot) {
  for (size_t j = 0; j < history_.pairs(); ++j) {
    r_inverse_[j * stride_ + slot] = r_inverse_[slot * stride_ + j] = 0;
    r_inverse_transposed_[j * stride_ + slot] = r_inverse_transposed_[slot * stride_ + j] = 0;
  }
}

// R grows by the column (r, sy), so R^-1 grows by (-R^-1 r / sy, 1 / sy).
void FreeLbfgsDirection::add_pair(size_t slot, double factor, const kernels::PairProducts& products) {
  const size_t m = history_.capacity();
  double* r = first_work_.data();
  double* column = second_work_.data();
  const double inverse = 1 / products.sy;
  for (size_t j = 0; j < history_.pairs(); ++j) {
    r[j] = factor * inverse * (earlier_projection_[j] - projection_[j]);
    yy_[j * stride_ + slot] = yy_[slot * stride_ + j] = factor * (projection_[m + j] - earlier_projection_[m + j]);
  }
  multiply(r_inverse_, r, column);
  column[slot] = inverse;
  for (size_t j = 0; j < history_.pairs(); ++j) {
    r_inverse_[slot * stride_ + j] = r_inverse_transposed_[j * stride_ + slot] = column[j];
  }
  yy_[slot * stride_ + slot] = products.yy;
  sy_diagonal_[slot] = products.sy;
  gamma_ = rules_.next_scale(!has_curvature_, products.sy / products.yy, gamma_);
  has_curvature_ = true;
}

void FreeLbfgsDirection::update(const Move& move) {
  const double factor = rules_.factor(move);
  const size_t slot = next_slot_;
  THW_INVARIANT(slot <= history_.pairs() && slot < history_.capacity());
  const double* gradient = move.to.gradient.data();
  projection_.swap(earlier_projection_);
  const kernels::PairProducts products = history_.store_and_project(slot, move, factor, {&gradient, 1}, projection_);
  drop_pair(slot);
  // A pair without positive curvature would make H indefinite. It stays in its slot with no weight until replaced.
  if (!(std::isnormal(products.sy / products.yy) && products.sy > 0 && std::isnormal(products.sy))) return;
  add_pair(slot, factor, products);
  next_slot_ = slot + 1 == history_.capacity() ? 0 : slot + 1;
}

bool FreeLbfgsDirection::restart() {
  const bool had_pairs = history_.pairs() > 0;
  history_.clear();
  for (Buffer* stale : {&r_inverse_, &r_inverse_transposed_, &yy_, &projection_, &earlier_projection_}) stale->fill(0);
  next_slot_ = 0;
  has_curvature_ = false;
  return had_pairs;
}

}  // namespace thw
