// These matrix-vector products record how large their terms were, so that a residual can be judged relative to them.
#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/compensated.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

// No method for programs has a default tolerance above this.
inline constexpr double kLoosestDefaultTolerance = 1e-6;

// Rounding can move a sum that is itself computed exactly by this fraction of the magnitudes of its terms. Each term
// has two factors that are rounded, and a solver's last operations on one of them add a few more roundings.
inline constexpr double kRelativeRounding = 4 * kEpsilon;

// For each entry of a product, this holds its compensated sum, the sum of the magnitudes of its terms, and the largest
// matrix entry in it.
struct Products {
  explicit Products(size_t count) : sums(count, kernels::CompensatedSum(0)), sizes(count), largest(count) {}

  void add(size_t out, double entry, double factor) {
    largest[out] = std::max(largest[out], std::abs(entry));
    if (factor == 0) return;
    sums[out].add_product(entry, factor);
    sizes[out] += std::abs(entry * factor);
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
  rows.for_each([&](int i, int j, int64_t k) { products.add(i, rows.values[k], v[j]); });
  return products;
}

// Returns the bound that a dual value of this sign belongs to.
inline double active_bound(double weight, double lower, double upper) { return weight > 0 ? lower : upper; }

inline double at_most_one(double size) { return size > 0 ? std::min(1.0, size) : 1; }

// Natural units are known only roughly, so a measure uses them only where they are this many times smaller than the
// user's.
inline constexpr double kUnitSlack = 10;

// The violation of a constraint is divided by this unit. It is never above 1, so that the tolerance holds in the user's
// units, and it shrinks for a constraint that is stated in small units.
inline double constraint_unit(double largest_coefficient, double natural_unit) {
  return std::min(at_most_one(largest_coefficient), kUnitSlack * natural_unit);
}

// A tolerance that is looser than any default asks for fewer digits, so it is taken relative to the terms of the
// constraint. It still never lets more than a hundredth of a unit pass, unless it is itself larger.
inline double relaxed_unit(double unit, double terms, double tolerance) {
  return tolerance > kLoosestDefaultTolerance ? std::max(unit, std::min(unit + terms, 0.01 * unit / tolerance)) : unit;
}

}  // namespace thw
