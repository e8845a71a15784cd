#include "linalg/equality_system.hpp"

#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

// This is the size of the negative diagonal that replaces the zero block.
constexpr double kRegularization = 1e-11;
// The first solve is followed by three steps of refinement against the unregularized matrix.
constexpr int kSolves = 4;

// Assembles the matrix with the rows of A at unit length, and writes the factors that made them so.
KktMatrix assemble_with_unit_rows(const Compressed& pattern, const MatrixPtr& a, Vector row_scales) {
  Compressed rows = as_sparse(a)->by_rows();
  KktMatrix matrix(a->cols(), pattern, rows);
  for (size_t i = 0; i < rows.lines(); ++i) {
    const Vector row = rows.line(i).of(Vector(rows.values));
    const double length = kernels::norm(row);
    row_scales[i] = length > 0 ? 1 / length : 1;
    kernels::scale(row_scales[i], row, row);
    matrix.values.diagonal[a->cols() + i] = -kRegularization;
  }
  matrix.set_jacobian(rows.values);
  return matrix;
}

}  // namespace

EqualitySystem::EqualitySystem(const Compressed& pattern, const MatrixPtr& a)
    : row_scales_(a->rows()),
      ldlt_(assemble_with_unit_rows(pattern, a, row_scales_)),
      rhs_(ldlt_.matrix().order()),
      solution_(rhs_.size()),
      residual_(rhs_.size()) {}

bool EqualitySystem::factor(ConstVector values, double shift) {
  hessian_scale_ = kernels::max_norm(values) + shift;
  if (!(hessian_scale_ > 0)) hessian_scale_ = 1;
  ldlt_.matrix().set_hessian(values, shift, hessian_scale_);
  return ldlt_.factor();
}

void EqualitySystem::solve(Vector u, Vector v) {
  const Range head{0, ldlt_.matrix().variables()};
  const Range tail{head.end, rhs_.size()};
  kernels::scale(1 / hessian_scale_, u, rhs_.part(head));
  kernels::multiply(row_scales_, v, rhs_.part(tail));
  solution_.assign(rhs_);
  ldlt_.solve(solution_);
  for (int round = 1; round < kSolves; ++round) {
    ldlt_.find_residual(rhs_, solution_, residual_);
    kernels::add_scaled(residual_.part(tail), -kRegularization, solution_.part(tail), residual_.part(tail));
    ldlt_.solve(residual_);
    kernels::add_scaled(solution_, 1, residual_, solution_);
  }
  std::copy_n(solution_.begin(), head.size(), u.begin());
  kernels::multiply(row_scales_, solution_.part(tail), v);
  kernels::scale(hessian_scale_, v, v);
}

}  // namespace thw
