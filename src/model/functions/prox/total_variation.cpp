// The total variation is the sum of |x_{k+1} - x_k|. Its prox is found exactly by dynamic programming, in linear time
// even in the worst case (Johnson, "A dynamic programming algorithm for the fused lasso and L0-segmentation", 2013).
// Let d_k(x) be the derivative of the least cost of the first k entries, given that entry k is x. Then
//
//   d_{k+1}(x) = clip(d_k(x), -step, step) + x - v_{k+1},
//
// which is increasing and piecewise linear. Clipping removes knots at both ends and adds one at each. The last entry of
// the prox is the root of d_n. Each earlier entry is its successor, clamped to the interval on which d_k was not
// clipped.
#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"
#include "model/sets/parts.hpp"
#include "model/sets/threshold.hpp"

namespace thw::prox {
namespace {

// Knots holds the breakpoints of a clipped derivative in increasing order. The derivative is -step before the first and
// step after the last.
class Knots {
 public:
  Knots(size_t n, double step)
      : step_(step), storage_(std::make_unique_for_overwrite<Knot[]>(2 * n)), begin_(n), end_(n) {}

  // Finds where the derivative plus x - v reaches `level`, drops the knots below that position, and adds a knot there.
  double cut_below(double v, double level) {
    Line line{v, begin_ == end_ ? 0 : -step_, 1};
    while (begin_ < end_ && line.at(storage_[begin_].position) < level) line.cross(storage_[begin_++], 1);
    const double position = line.reaches(level);
    THW_INVARIANT(begin_ > 0);
    storage_[--begin_] = {position, line.slope};
    return position;
  }

  // Does the same from above for the level `step`. It follows cut_below(), whose knot it keeps.
  double cut_above(double v, bool first) {
    Line line{v, first ? 0 : step_, 1};
    while (begin_ + 1 < end_ && line.at(storage_[end_ - 1].position) > step_) line.cross(storage_[--end_], -1);
    const double position = line.reaches(step_);
    storage_[end_++] = {position, -line.slope};
    return position;
  }

 private:
  struct Knot {
    double position;
    double slope_change;
  };

  // A line is stored by a point on it, so that errors are relative to differences of the data and not to their size.
  struct Line {
    double at(double x) const { return value + slope * (x - origin); }
    double reaches(double level) const { return origin + (level - value) / slope; }
    void cross(const Knot& knot, double sign) {
      *this = {knot.position, at(knot.position), slope + sign * knot.slope_change};
    }

    double origin;
    double value;
    double slope;
  };

  double step_;
  std::unique_ptr<Knot[]> storage_;
  size_t begin_;
  size_t end_;
};

// Returns the largest magnitude of a proper partial sum of y - mean.
double largest_partial_sum(ConstVector y, double mean) {
  double sum = 0;
  double largest = 0;
  for (const double entry : y.first(y.size() - 1)) {
    sum += entry - mean;
    largest = std::max(largest, std::abs(sum));
  }
  return largest;
}

class TotalVariation final : public Norm {
 public:
  explicit TotalVariation(size_t n) : Norm(n, 2 * std::sqrt(static_cast<double>(n))) {}

  double evaluate(ConstVector x, Vector gradient) const override {
    double value = 0;
    double previous = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      const double difference = i + 1 < x.size() ? x[i + 1] - x[i] : 0;
      const double sign = difference == 0 ? 0 : std::copysign(1.0, difference);
      value += std::abs(difference);
      if (!gradient.empty()) gradient[i] = previous - sign;
      previous = sign;
    }
    return value;
  }

  void prox(ConstVector v, double step, Vector out) const override {
    const size_t n = v.size();
    // For a step this large the prox is constant. A far larger step would swamp the data in the knots.
    const double mean = kernels::sum(v) / static_cast<double>(n);
    if (step >= largest_partial_sum(v, mean)) return kernels::fill(mean, out);
    Knots knots(n, step);
    Buffer highest(n);
    for (size_t k = 0; k + 1 < n; ++k) {
      const double entry = v[k];
      out[k] = knots.cut_below(entry, -step);
      highest[k] = knots.cut_above(entry, k == 0);
    }
    out[n - 1] = knots.cut_below(v[n - 1], 0);
    for (size_t k = n - 1; k-- > 0;) out[k] = std::min(std::max(out[k + 1], out[k]), highest[k]);
  }

  // y equals D'z for the difference operator D only if it sums to 0, and z then holds its partial sums.
  double dual_norm(ConstVector y) const override {
    const bool balanced = std::abs(kernels::sum(y)) <= kMembershipSlack * sum_of_magnitudes(y);
    return balanced ? largest_partial_sum(y, 0) : kInfinity;
  }
};

}  // namespace

FunctionPtr total_variation(size_t n) { return std::make_shared<TotalVariation>(n); }

}  // namespace thw::prox
