// This is the one assembler of sparse KKT matrices,
//
//   [ H + D   A' ]
//   [ A      -C  ],
//
// where D and C are diagonal. The pattern is built once, with a map from the entries of H to their positions, so that
// the values can be refreshed without a new analysis. A symmetric matrix by itself is the case in which A has no rows.
//
// Node j is variable j, and node variables() + i is row i of A. The whole diagonal is stored, by node, in
// `values.diagonal`, where the caller adds D and writes -C. `pattern.entries` lists the strict lower triangle row by
// row, so the entries of H come first and those of A follow in their own order.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

class KktMatrix {
 public:
  // Reads only the patterns, which are both by rows. The strict upper triangle of `hessian` is ignored, and it may have
  // no rows if H is zero. All values start as zeros.
  KktMatrix(size_t variables, const Compressed& hessian, const Compressed& jacobian);
  explicit KktMatrix(const Compressed& symmetric) : KktMatrix(symmetric.lines(), symmetric, {}) {}

  size_t variables() const { return diagonal_sources_.size(); }
  size_t order() const { return pattern.order(); }

  // Sets the leading block to (H + shift I) / divisor, which discards any earlier D. The values of H are in the order
  // of the pattern that was given.
  void set_hessian(ConstVector hessian, double shift = 0, double divisor = 1);
  // Sets A from values in the order of the pattern that was given.
  void set_jacobian(ConstVector jacobian);
  // Replaces the matrix K by S K S, where S = diag(scales).
  void scale(ConstVector scales);

  QuasiDefinitePattern pattern;
  QuasiDefiniteValues values;

 private:
  // These are the positions in the given H of each entry below the diagonal, and of each one on it, or -1.
  std::vector<int64_t> sources_;
  std::vector<int64_t> diagonal_sources_;
};

}  // namespace thw
