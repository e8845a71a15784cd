// These are small square matrices that own their entries.
#pragma once

#include "base/buffer.hpp"
#include "linalg/dense_block.hpp"

namespace thw {

class Square : public DenseBlock {
 public:
  explicit Square(size_t order);

  Vector entries() const { return {values, rows * cols}; }
  void assign(ConstVector given) { storage_.assign(given); }
  void set_identity();

 private:
  Buffer storage_;
};

// Computes a = (a + a') / 2.
void symmetrize(DenseBlock a);
// Returns the largest magnitude in a - a'.
double asymmetry(DenseBlock a);

// This holds the Cholesky factor R of A = R'R and its inverse, both as full squares.
class CholeskyRoot {
 public:
  explicit CholeskyRoot(size_t order) : factor_(order), inverse_(order) {}

  // Reads the upper triangle of `a`. Returns false unless the matrix is positive definite.
  bool factor(DenseBlock a);

  DenseBlock factor() const { return factor_; }
  DenseBlock inverse() const { return inverse_; }
  // These return the squared Frobenius norms of R and R^-1, which are the traces of A and A^-1.
  double squared_norm() const;
  double squared_inverse_norm() const;

 private:
  Square factor_;
  Square inverse_;
};

}  // namespace thw
