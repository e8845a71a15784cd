// Small conic programs for the tests, and their comparison.
#pragma once

#include "support/linear_models.hpp"

namespace testing_support {

using MatrixEntries = std::vector<thalweg::MatrixEntry>;

inline thalweg::Matrix by_rows(std::int64_t rows, std::int64_t cols, const Doubles& values) {
  return thalweg::Matrix::from_dense(rows, cols, values, thalweg::Layout::row_major);
}

inline thalweg::Matrix identity(std::int64_t order) {
  Doubles values(order * order);
  for (std::int64_t i = 0; i < order; ++i) values[i * (order + 1)] = 1;
  return by_rows(order, order, values);
}

// A minimization in free variables, without constraints.
inline thalweg::Program free_model(const Doubles& costs) {
  thalweg::Program model;
  for (const double cost : costs) model.add_variable(cost, -kInf, kInf);
  return model;
}

inline Doubles cone_entries(const thalweg::Program& model) {
  return model.cone_matrix().to_dense(thalweg::Layout::row_major);
}

inline testing::AssertionResult same_program(const thalweg::Program& a, const thalweg::Program& b) {
  if (auto linear = same_numbers(a, b); !linear) return linear;
  if (a.cone_count() != b.cone_count() || a.matrix_inequality_count() != b.matrix_inequality_count())
    return testing::AssertionFailure() << "the count of cones or of matrix inequalities differs";
  if (cone_entries(a) != cone_entries(b) || a.cone_offset() != b.cone_offset() ||
      a.cone_nonzeros() != b.cone_nonzeros())
    return testing::AssertionFailure() << "G or h differs";
  for (std::int64_t k = 0; k < a.cone_count(); ++k) {
    if (a.cone(k) != b.cone(k)) return testing::AssertionFailure() << "cone " << k << " differs";
  }
  for (std::int64_t k = 0; k < a.matrix_inequality_count(); ++k) {
    if (a.matrix_inequality_order(k) != b.matrix_inequality_order(k) ||
        a.matrix_inequality_entries(k) != b.matrix_inequality_entries(k))
      return testing::AssertionFailure() << "matrix inequality " << k << " differs";
  }
  return testing::AssertionSuccess();
}

// min x + y + t with x + y >= -10, |(x, y)| <= sqrt(2) and [t, 1; 1, t] semidefinite. The optimum -1 is at (-1, -1, 1).
inline thalweg::Program mixed_model() {
  thalweg::Program model = free_model({1, 1, 1});
  model.add_row({0, 1}, {1, 1}, -10, kInf);
  model.add_norm_bound(2, identity(2), {}, {}, std::sqrt(2.0));
  model.add_matrix_inequality(2, thalweg::Part::upper, {{2, 0, 0, 1}, {2, 1, 1, 1}, {thalweg::constant_term, 0, 1, 1}});
  return model;
}

// Those of its row, its cone and its matrix inequality.
inline Doubles mixed_multipliers() { return {0, std::sqrt(2.0), 1, 1, 0.5, -0.5, -0.5, 0.5}; }

}  // namespace testing_support
