// What the triangular factorizations of a square matrix share: solves, the determinant and the condition number.
#pragma once

#include "linalg/factorization/determinant.hpp"
#include "linalg/factorization/factorization.hpp"

namespace thw {

class Inverse : public Factorization {
 protected:
  // x = A^-1 x or x = A^-T x, for one column or for several.
  virtual void invert(Vector x, bool transposed) = 0;

  // Once the factors exist and no pivot is 0: estimates the condition number, and tells whether the matrix is
  // regular, which is that some scaling of its rows and columns brings the number below 1 / epsilon.
  bool assess(const Matrix& matrix);
  [[noreturn]] void fail_singular() const;
  [[noreturn]] static void fail_indefinite(size_t row);

  void solve_columns(Vector b, Vector x) override;
  std::vector<Field> fields() override;

  Determinant determinant_;
  double condition_ = kInfinity;

 private:
  double scaled_condition(const Matrix& matrix, ConstVector row_scales, ConstVector col_scales);
};

// Scales that bring the largest magnitude of each row and column near 1. They are equal for a symmetric matrix.
void equilibrate(const Matrix& matrix, Vector row_scales, Vector col_scales);

}  // namespace thw
