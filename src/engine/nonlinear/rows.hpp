// Rows lists the constraints lower <= c(x) <= upper of a problem: first the linear equalities, then the other linear
// rows, then the nonlinear ones. The Lagrangian is f - y'c, so a positive multiplier belongs to a lower row bound.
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

// An iterate holds a point and what has been evaluated there.
struct NlpIterate {
  Array x;
  Array rows;
  // The entries are in the order of Rows::pattern.
  Array jacobian;
  // This is the largest violation of a row bound.
  double violation = 0;
  // The value is NaN, and the gradient zero, while the objective is not evaluated.
  double value = kNaN;
  Array gradient;
  // This is unset while a derivative by differences is missing. A callback's own derivatives count as verified.
  std::optional<Accuracy> accuracy;
  // These bound the errors of verified differences, and are empty for other derivatives.
  Array gradient_error;
  Array jacobian_error;
};

using NlpIteratePtr = std::shared_ptr<NlpIterate>;

struct Rows {
  // The rows are in the order of the view.
  explicit Rows(const View& problem);

  size_t count() const { return lower.size(); }
  size_t variables() const { return bounds_lower.size(); }
  kernels::BoxView box() const { return {bounds_lower, bounds_upper}; }
  Range nonlinear() const { return {linear, count()}; }
  Range nonlinear_entries() const { return {static_cast<size_t>(pattern.starts[linear]), pattern.indices.size()}; }

  // Calls visit(row, column, k) for each entry of the Jacobian, where k is its position in the pattern.
  template <class Visit>
  void for_each_entry(const Visit& visit) const {
    pattern.for_each(visit);
  }

  // Returns an iterate with the linear rows filled in, and zeros for the rest.
  NlpIterate linear_part(Array x) const;
  // Returns J v.
  Array multiply(const NlpIterate& at, ConstVector v) const;
  // Returns start - J'y.
  Array subtract_transposed(Array start, const NlpIterate& at, ConstVector y) const;
  Array lagrangian_gradient(const NlpIterate& at, ConstVector y) const {
    return subtract_transposed(at.gradient, at, y);
  }

  // Returns how far row i is above its upper bound or, if negative, below its lower one.
  double excess(const NlpIterate& at, size_t i) const {
    return at.rows[i] - std::clamp(at.rows[i], lower[i], upper[i]);
  }
  // Returns the row bound that a multiplier of this sign belongs to.
  double bound_for(size_t i, double multiplier) const { return multiplier > 0 ? lower[i] : upper[i]; }
  // Returns the rounding error to expect in the value of row i.
  double rounding_error(const NlpIterate& at, size_t i) const;

  // These count the leading rows that are linear equalities, and those that are linear at all. Only the entries of
  // linear rows have values in the pattern.
  size_t equalities = 0;
  size_t linear = 0;
  Compressed pattern;
  Array lower;
  Array upper;
  Array bounds_lower;
  Array bounds_upper;
};

}  // namespace thw
