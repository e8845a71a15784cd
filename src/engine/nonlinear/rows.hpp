// The constraints lower <= c(x) <= upper of a problem in one list, and what is known of them at a point.
#pragma once

#include <optional>

#include "engine/smooth/differences.hpp"
#include "linalg/sparse_matrix.hpp"
#include "model/view.hpp"

namespace thw {

using Array = std::vector<double>;

// Returns x + alpha y.
inline Array added(ConstVector x, double alpha, ConstVector y) {
  Array sum(x.size());
  kernels::add_scaled(x, alpha, y, sum);
  return sum;
}

struct Sample {
  Array x;
  Array rows;
  // In the order of Rows::pattern.
  Array jacobian;
  // The most by which a row is beyond a side.
  double violation = 0;
  // NaN, with a gradient of zeros, while the objective is not evaluated.
  double value = kNaN;
  Array gradient;
  // Unset while a derivative by differences is missing. A callback's own count as verified.
  std::optional<Accuracy> accuracy;
  // Bounds on the errors of verified differences; empty for other derivatives.
  Array gradient_error;
  Array jacobian_error;
};

using SamplePtr = std::shared_ptr<Sample>;

struct Rows {
  // The rows are in the order of the view.
  explicit Rows(const View& problem);

  size_t count() const { return lower.size(); }
  size_t variables() const { return bounds_lower.size(); }
  kernels::BoxView box() const { return {bounds_lower, bounds_upper}; }
  Range nonlinear() const { return {linear, count()}; }
  Range nonlinear_entries() const { return {static_cast<size_t>(pattern.starts[linear]), pattern.indices.size()}; }

  // Calls visit(row, column, place) for each entry of the Jacobian.
  template <class Visit>
  void for_each_entry(const Visit& visit) const {
    for (size_t i = 0; i < count(); ++i) {
      const Range line = pattern.line(i);
      for (size_t k = line.begin; k < line.end; ++k) visit(i, static_cast<size_t>(pattern.indices[k]), k);
    }
  }

  // A sample with the linear rows filled in, and zeros for the rest.
  Sample linear_part(Array x) const;
  // J v
  Array multiply(const Sample& at, ConstVector v) const;
  // start - J'y
  Array subtract_transposed(Array start, const Sample& at, ConstVector y) const;
  Array lagrangian_gradient(const Sample& at, ConstVector y) const { return subtract_transposed(at.gradient, at, y); }

  // How far row i is above its upper side, or, if negative, below its lower one.
  double excess(const Sample& at, size_t i) const { return at.rows[i] - std::clamp(at.rows[i], lower[i], upper[i]); }
  // The side that a multiplier of this sign belongs to.
  double side_of(size_t i, double multiplier) const { return multiplier > 0 ? lower[i] : upper[i]; }
  // The rounding error to expect in the value of row i.
  double noise(const Sample& at, size_t i) const;

  // The numbers of leading rows that are linear equalities, and that are linear at all. Only the entries of linear rows
  // have values in the pattern.
  size_t equalities = 0;
  size_t linear = 0;
  Compressed pattern;
  Array lower;
  Array upper;
  Array bounds_lower;
  Array bounds_upper;
};

}  // namespace thw
