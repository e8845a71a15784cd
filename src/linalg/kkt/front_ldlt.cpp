#include "linalg/kkt/front_ldlt.hpp"

#include <array>
#include <cmath>

#include "base/error.hpp"
#include "linalg/kkt/panel_ldl.hpp"

namespace thw {
namespace {

// The trailing matrix is updated after this many pivots, by a matrix product.
constexpr size_t kBlock = 48;
// That product is formed in strips of this many columns, with a check for interrupts between them.
constexpr size_t kStrip = 512;

// The determinant of a 2 by 2 pivot must be at least this fraction of b^2, so that it has not cancelled.
constexpr double kMinPivotDeterminant = 0.5;

}  // namespace

size_t FrontLdlt::factor(DenseBlock front, size_t candidates, size_t max_delays, std::span<int> labels,
                         InversePivots& pivots) {
  front_ = front;
  candidates_ = candidates;
  labels_ = labels;
  pivots_ = &pivots;
  applied_ = eliminated_ = 0;
  times_d_ = scratch_block(storage_, front.rows, std::min(candidates, kBlock) + 2);
  find_pivots(front.rows);
  const size_t other_rows = front.rows - candidates;
  if (candidates - eliminated_ > max_delays) {
    find_pivots(candidates);
    // The columns that are left are 0 in the fully summed rows, so more of them than there are other rows are
    // dependent.
    if (candidates - eliminated_ > other_rows) ++pivots.inertia.zero;
  }
  update_trailing();
  return eliminated_;
}

// A column that fails the test may pass once others are eliminated, so the passes go on while they find a pivot.
void FrontLdlt::find_pivots(size_t tested_rows) {
  tested_rows_ = tested_rows;
  for (size_t before = candidates_; eliminated_ != before && eliminated_ < candidates_;) {
    before = eliminated_;
    for (size_t column = eliminated_; column < candidates_; column = std::max(column + 1, eliminated_)) {
      pacer_.count(static_cast<double>(front_.rows * (eliminated_ - applied_ + 1)));
      if (try_pivot(column) && eliminated_ - applied_ >= kBlock) update_trailing();
    }
  }
}

double* FrontLdlt::updated_column(size_t column, size_t slot) {
  const size_t pending = eliminated_ - applied_;
  THW_INVARIANT(pending < kBlock && column >= eliminated_ && column < candidates_);
  double* const out = &times_d_.at(0, pending + slot);
  for (size_t i = eliminated_; i < column; ++i) out[i] = front_.at(column, i);
  for (size_t i = column; i < front_.rows; ++i) out[i] = front_.at(i, column);
  if (pending * (front_.rows - eliminated_) > kMinBlasWork) {
    std::array<double, kBlock> weights{};
    for (size_t k = 0; k < pending; ++k) weights[k] = times_d_.at(column, k);
    multiply_vector(-1, front_.part({eliminated_, front_.rows}, {applied_, eliminated_}), weights.data(), 1,
                    out + eliminated_);
  } else {
    subtract_pending(column, eliminated_, out);
  }
  return out;
}

// Applies the updates of the pending columns to the entries of one column from `first_row` on, by plain loops.
void FrontLdlt::subtract_pending(size_t column, size_t first_row, double* out) const {
  for (size_t k = 0; k < eliminated_ - applied_; ++k) {
    const double weight = times_d_.at(column, k);
    const double* const earlier = &front_.at(0, applied_ + k);
    for (size_t i = first_row; i < front_.rows; ++i) out[i] -= weight * earlier[i];
  }
}

double FrontLdlt::largest_except(const double* column, size_t first, size_t second) const {
  double largest = 0;
  for (size_t i = eliminated_; i < tested_rows_; ++i) {
    if (i != first && i != second) largest = std::max(largest, std::abs(column[i]));
  }
  return largest;
}

bool FrontLdlt::try_pivot(size_t column) {
  double* const candidate = updated_column(column, 0);
  const double largest = largest_except(candidate, column, column);
  const bool is_negligible = std::max(std::abs(candidate[column]), largest) <= tolerances.negligible_pivot;
  if (is_negligible && tested_rows_ < front_.rows) return false;
  if (is_negligible) candidate[column] = 0;
  if (is_negligible || std::abs(candidate[column]) >= tolerances.pivot_threshold * largest) {
    eliminate_one(column);
    return true;
  }
  size_t partner = column;
  for (size_t i = eliminated_; i < candidates_; ++i) {
    if (i != column && (partner == column || std::abs(candidate[i]) > std::abs(candidate[partner]))) partner = i;
  }
  if (partner == column || candidate[partner] == 0) return false;
  const double* const other = updated_column(partner, 1);
  // The 2 by 2 pivot is b [a 1; 1 c]. Its inverse times the largest entries outside it must stay below 1 / threshold.
  const double b = std::abs(candidate[partner]);
  const double a = candidate[column] / b;
  const double c = other[partner] / b;
  const double determinant = std::abs(a * c - 1);
  const double first = largest_except(candidate, column, partner) / b;
  const double second = largest_except(other, column, partner) / b;
  const double growth = std::max(std::abs(c) * first + second, first + std::abs(a) * second);
  if (determinant >= kMinPivotDeterminant && tolerances.pivot_threshold * growth <= determinant) {
    eliminate_two(column, partner);
    return true;
  }
  if (!(std::abs(c) >= tolerances.pivot_threshold * std::max(1.0, second))) return false;
  std::copy(other + eliminated_, other + front_.rows, candidate + eliminated_);
  eliminate_one(partner);
  return true;
}

// Exchanges two rows and columns. The column that arrives at `position` is about to be overwritten, so its own entries
// are not moved.
void FrontLdlt::swap_symmetric(size_t position, size_t column) {
  if (position == column) return;
  std::swap(labels_[position], labels_[column]);
  for (size_t k = 0; k < eliminated_; ++k) std::swap(front_.at(position, k), front_.at(column, k));
  for (size_t k = 0; k < eliminated_ - applied_ + 2; ++k) std::swap(times_d_.at(position, k), times_d_.at(column, k));
  front_.at(column, column) = front_.at(position, position);
  for (size_t i = position + 1; i < column; ++i) front_.at(column, i) = front_.at(i, position);
  for (size_t i = column + 1; i < front_.rows; ++i) front_.at(i, column) = front_.at(i, position);
}

void FrontLdlt::eliminate_one(size_t column) {
  swap_symmetric(eliminated_, column);
  const double* const entries = &times_d_.at(0, eliminated_ - applied_);
  const double pivot = entries[eliminated_];
  const double inverse = pivot == 0 ? 0 : 1 / pivot;
  double* const out = &front_.at(0, eliminated_);
  for (size_t i = eliminated_ + 1; i < front_.rows; ++i) out[i] = entries[i] * inverse;
  pivots_->diagonal.push_back(inverse);
  pivots_->below.push_back(0);
  pivots_->inertia.count(pivot);
  ++eliminated_;
}

void FrontLdlt::eliminate_two(size_t first, size_t second) {
  swap_symmetric(eliminated_, first);
  swap_symmetric(eliminated_ + 1, second == eliminated_ ? first : second);
  const double* const left = &times_d_.at(0, eliminated_ - applied_);
  const double* const right = &times_d_.at(0, eliminated_ - applied_ + 1);
  const double b = left[eliminated_ + 1];
  const double a = left[eliminated_] / b;
  const double c = right[eliminated_ + 1] / b;
  const double scale = 1 / ((a * c - 1) * b);
  front_.at(eliminated_ + 1, eliminated_) = 0;
  for (size_t i = eliminated_ + 2; i < front_.rows; ++i) {
    front_.at(i, eliminated_) = (c * left[i] - right[i]) * scale;
    front_.at(i, eliminated_ + 1) = (a * right[i] - left[i]) * scale;
  }
  pivots_->diagonal.insert(pivots_->diagonal.end(), {c * scale, a * scale});
  pivots_->below.insert(pivots_->below.end(), {-scale, 0});
  // With a positive determinant both eigenvalues have the sign of the diagonal.
  const size_t positive = a * c < 1 ? 1 : left[eliminated_] > 0 ? 2 : 0;
  pivots_->inertia.positive += positive;
  pivots_->inertia.negative += 2 - positive;
  eliminated_ += 2;
}

void FrontLdlt::update_trailing() {
  const size_t pending = eliminated_ - applied_;
  const size_t end = front_.rows;
  if (pending * (end - eliminated_) * (end - eliminated_) <= 2 * kMinBlasWork) {
    for (size_t j = eliminated_; j < end; ++j) subtract_pending(j, j, &front_.at(0, j));
  } else {
    for (size_t first = eliminated_; first < end; first += kStrip) {
      const Range columns{first, std::min(end, first + kStrip)};
      multiply_into_lower(-1, front_.part({first, end}, {applied_, eliminated_}),
                          times_d_.part(columns, {0, pending}).transpose(), 1, front_.part({first, end}, columns));
      pacer_.count(static_cast<double>((end - first) * columns.size() * pending));
    }
  }
  applied_ = eliminated_;
}

}  // namespace thw
