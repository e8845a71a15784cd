#include "linalg/kkt/front_ldlt.hpp"

#include <array>
#include <cmath>

#include "linalg/kkt/panel_ldl.hpp"

namespace thw {
namespace {

// The rest of the front is updated after this many pivots, by a matrix product.
constexpr size_t kBlock = 48;
// That product goes by strips of this many columns, between which an interrupt is noticed.
constexpr size_t kStrip = 512;
// Under this many multiplications a call of BLAS costs more than it saves.
constexpr size_t kLoopWork = 600;

}  // namespace

size_t FrontLdlt::factor(DenseBlock front, size_t candidates, std::span<int> labels, InversePivots& pivots) {
  front_ = front;
  candidates_ = candidates;
  labels_ = labels;
  pivots_ = &pivots;
  applied_ = done_ = 0;
  weighted_ = scratch_block(storage_, front.rows, std::min(candidates, kBlock) + 2);
  // A column that fails may pass once others are eliminated, so the passes go on while they gain anything.
  for (size_t before = candidates; done_ != before && done_ < candidates;) {
    before = done_;
    for (size_t column = done_; column < candidates; column = std::max(column + 1, done_)) {
      pacer_.count(static_cast<double>(front.rows * (done_ - applied_ + 1)));
      if (try_pivot(column) && done_ - applied_ >= kBlock) update_rest();
    }
  }
  update_rest();
  return done_;
}

double* FrontLdlt::updated_column(size_t column, size_t slot) {
  const size_t pending = done_ - applied_;
  double* const out = &weighted_.at(0, pending + slot);
  for (size_t i = done_; i < column; ++i) out[i] = front_.at(column, i);
  for (size_t i = column; i < front_.rows; ++i) out[i] = front_.at(i, column);
  if (pending * (front_.rows - done_) > kLoopWork) {
    std::array<double, kBlock> weights{};
    for (size_t k = 0; k < pending; ++k) weights[k] = weighted_.at(column, k);
    multiply_vector(-1, front_.part({done_, front_.rows}, {applied_, done_}), weights.data(), 1, out + done_);
    return out;
  }
  for (size_t k = 0; k < pending; ++k) {
    const double weight = weighted_.at(column, k);
    const double* const earlier = &front_.at(0, applied_ + k);
    for (size_t i = done_; i < front_.rows; ++i) out[i] -= weight * earlier[i];
  }
  return out;
}

double FrontLdlt::largest_except(const double* column, size_t first, size_t second) const {
  double largest = 0;
  for (size_t i = done_; i < front_.rows; ++i) {
    if (i != first && i != second) largest = std::max(largest, std::abs(column[i]));
  }
  return largest;
}

bool FrontLdlt::try_pivot(size_t column) {
  double* const own = updated_column(column, 0);
  if (std::abs(own[column]) >= threshold_ * largest_except(own, column, column)) {
    eliminate_one(column);
    return true;
  }
  size_t partner = column;
  for (size_t i = done_; i < candidates_; ++i) {
    if (i != column && (partner == column || std::abs(own[i]) > std::abs(own[partner]))) partner = i;
  }
  if (partner == column || own[partner] == 0) return false;
  const double* const other = updated_column(partner, 1);
  // The pivot is b [a 1; 1 c]. Its inverse times the largest entries outside it must stay below 1 / threshold.
  const double b = std::abs(own[partner]);
  const double a = own[column] / b;
  const double c = other[partner] / b;
  const double determinant = std::abs(a * c - 1);
  const double first = largest_except(own, column, partner) / b;
  const double second = largest_except(other, column, partner) / b;
  const double growth = std::max(std::abs(c) * first + second, first + std::abs(a) * second);
  if (determinant >= 0.5 && threshold_ * growth <= determinant) {
    eliminate_two(column, partner);
    return true;
  }
  if (!(std::abs(c) >= threshold_ * std::max(1.0, second))) return false;
  std::copy(other + done_, other + front_.rows, own + done_);
  eliminate_one(partner);
  return true;
}

// The column that comes to `place` is about to be overwritten, so its own entries are not moved.
void FrontLdlt::exchange(size_t place, size_t column) {
  if (place == column) return;
  std::swap(labels_[place], labels_[column]);
  for (size_t k = 0; k < done_; ++k) std::swap(front_.at(place, k), front_.at(column, k));
  for (size_t k = 0; k < done_ - applied_ + 2; ++k) std::swap(weighted_.at(place, k), weighted_.at(column, k));
  front_.at(column, column) = front_.at(place, place);
  for (size_t i = place + 1; i < column; ++i) front_.at(column, i) = front_.at(i, place);
  for (size_t i = column + 1; i < front_.rows; ++i) front_.at(i, column) = front_.at(i, place);
}

void FrontLdlt::eliminate_one(size_t column) {
  exchange(done_, column);
  const double* const entries = &weighted_.at(0, done_ - applied_);
  const double pivot = entries[done_];
  const double inverse = pivot == 0 ? 0 : 1 / pivot;
  double* const out = &front_.at(0, done_);
  for (size_t i = done_ + 1; i < front_.rows; ++i) out[i] = entries[i] * inverse;
  pivots_->diagonal.push_back(inverse);
  pivots_->below.push_back(0);
  ++(pivot > 0 ? pivots_->inertia.positive : pivot < 0 ? pivots_->inertia.negative : pivots_->inertia.zero);
  ++done_;
}

void FrontLdlt::eliminate_two(size_t first, size_t second) {
  exchange(done_, first);
  exchange(done_ + 1, second == done_ ? first : second);
  const double* const left = &weighted_.at(0, done_ - applied_);
  const double* const right = &weighted_.at(0, done_ - applied_ + 1);
  const double b = left[done_ + 1];
  const double a = left[done_] / b;
  const double c = right[done_ + 1] / b;
  const double scale = 1 / ((a * c - 1) * b);
  front_.at(done_ + 1, done_) = 0;
  for (size_t i = done_ + 2; i < front_.rows; ++i) {
    front_.at(i, done_) = (c * left[i] - right[i]) * scale;
    front_.at(i, done_ + 1) = (a * right[i] - left[i]) * scale;
  }
  pivots_->diagonal.insert(pivots_->diagonal.end(), {c * scale, a * scale});
  pivots_->below.insert(pivots_->below.end(), {-scale, 0});
  // With a positive determinant both eigenvalues have the sign of the diagonal.
  const size_t positive = a * c < 1 ? 1 : left[done_] > 0 ? 2 : 0;
  pivots_->inertia.positive += positive;
  pivots_->inertia.negative += 2 - positive;
  done_ += 2;
}

void FrontLdlt::update_rest() {
  const size_t pending = done_ - applied_;
  const size_t end = front_.rows;
  if (pending * (end - done_) * (end - done_) <= 2 * kLoopWork) {
    for (size_t j = done_; j < end; ++j) {
      double* const out = &front_.at(0, j);
      for (size_t k = 0; k < pending; ++k) {
        const double weight = weighted_.at(j, k);
        const double* const earlier = &front_.at(0, applied_ + k);
        for (size_t i = j; i < end; ++i) out[i] -= weight * earlier[i];
      }
    }
  } else {
    for (size_t first = done_; first < end; first += kStrip) {
      const Range columns{first, std::min(end, first + kStrip)};
      multiply_into_lower(-1, front_.part({first, end}, {applied_, done_}),
                          weighted_.part(columns, {0, pending}).transpose(), 1, front_.part({first, end}, columns));
      pacer_.count(static_cast<double>((end - first) * columns.size() * pending));
    }
  }
  applied_ = done_;
}

}  // namespace thw
