// Matrix products that remember how large their terms were, so that a residual can be judged beside them.
#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/compensated.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

// The share of the sizes of its terms by which rounding can move a sum that is itself computed exactly. Each term has
// two factors that are rounded, and a solver's last operations on one of them add a few more roundings.
inline constexpr double kRoundingShare = 4 * kEpsilon;

// For each entry of a product: its compensated sum, the sum of its terms' sizes, and the largest matrix entry in it.
struct Products {
  explicit Products(size_t count) : sums(count, kernels::CompensatedSum(0)), sizes(count), largest(count) {}

  void add(size_t out, double entry, double factor) {
    largest[out] = std::max(largest[out], std::abs(entry));
    if (factor == 0) return;
    sums[out].add_product(entry, factor);
    sizes[out] += std::abs(entry * factor);
  }

  void add_transposed(const Compressed& rows, ConstVector weights) {
    for (size_t i = 0; i < rows.lines(); ++i) {
      for (int64_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) add(rows.indices[k], rows.values[k], weights[i]);
    }
  }

  double value(size_t i) const { return sums[i].rounded(); }
  std::vector<double> values() const {
    std::vector<double> all(sums.size());
    for (size_t i = 0; i < all.size(); ++i) all[i] = value(i);
    return all;
  }

  std::vector<kernels::CompensatedSum> sums;
  std::vector<double> sizes;
  std::vector<double> largest;
};

inline Products multiply(const Compressed& rows, ConstVector v, size_t outputs) {
  Products products(outputs);
  for (size_t i = 0; i < rows.lines(); ++i) {
    for (int64_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) products.add(i, rows.values[k], v[rows.indices[k]]);
  }
  return products;
}

// The bound that a positive or negative weight pushes against.
inline double pushed_bound(double weight, double lower, double upper) { return weight > 0 ? lower : upper; }

inline double at_most_one(double size) { return size > 0 ? std::min(1.0, size) : 1; }

// Natural units are known only roughly, so a measure heeds them only where they are this much below the user's.
inline constexpr double kUnitSlack = 10;

// What the violation of a constraint is divided by. It is never above 1, so that the tolerance holds in the user's
// units, and it shrinks with a constraint that is stated in small ones.
inline double constraint_unit(double largest_coefficient, double natural_unit) {
  return std::min(at_most_one(largest_coefficient), kUnitSlack * natural_unit);
}

// A tolerance that is looser than any default asks for fewer digits, so it is relative to the terms of the constraint.
// It still never lets more than a hundredth of a unit pass, unless it is itself larger.
inline double widened(double unit, double terms, double tolerance) {
  return tolerance > 1e-6 ? std::max(unit, std::min(unit + terms, 0.01 * unit / tolerance)) : unit;
}

}  // namespace thw
