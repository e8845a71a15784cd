// These functions add matrix inequalities to a Program, and change them. A call that fails changes nothing.
#pragma once

#include "model/program/edits.hpp"

namespace thw {

// The entries of F(x) = F + sum_j x_j F_j as the caller gave them. They are unchecked and in any order, and repeats are
// to be summed.
struct AffineMatrix {
  Indices variables;  // MatrixEntry::kConstant marks an entry of F.
  Indices rows;
  Indices cols;
  ConstVector values;
};

void add_matrix_inequality(Program& program, size_t order, Part part, const AffineMatrix& f);
void add_eigenvalue_bound(Program& program, size_t order, Part part, const AffineMatrix& f, const Affine& bound);
void add_spectral_norm_bound(Program& program, size_t rows, size_t cols, const AffineMatrix& f, const Affine& bound);

// Sets an entry, given in either triangle, and its mirror image. The value 0 removes the entry.
void set_matrix_entry(Program& program, size_t inequality, int64_t variable, int64_t row, int64_t col, double value);

}  // namespace thw
