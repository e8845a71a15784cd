#include "methods/nonlinear/newton_system.hpp"

#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// A variable with less than this fraction of the natural curvature is scaled as if it had that much. Otherwise it would
// dominate the other entries of its rows, and make the rows look dependent.
constexpr double kMinCurvature = 1e-6;

// The diagonal of a variable is the square of this where the Jacobian is emphasized.
constexpr double kEmphasizedScale = 1e-6;

}  // namespace

NewtonSystem::NewtonSystem(const Rows& rows, const LagrangianHessian& hessian, LdltTolerances tolerances,
                           double regularization)
    : rows_(rows),
      hessian_(hessian),
      ldlt_(KktMatrix(rows.variables(), hessian.matrix(), rows.pattern), tolerances),
      regularization_(regularization),
      negligible_pivot_(tolerances.negligible_pivot),
      scales_(ldlt_.matrix().order()) {}

void NewtonSystem::emphasize_jacobian(bool emphasizes) {
  variable_scale_ = emphasizes ? kEmphasizedScale : 1;
  ldlt_.set_negligible_pivot(negligible_pivot_ * variable_scale_ * variable_scale_);
}

// The scales give the variables a unit diagonal, and then the rows unit length.
void NewtonSystem::choose_scales(const NlpIterate& at, ConstVector diagonal, ConstVector weights) {
  const size_t n = rows_.variables();
  for (size_t j = 0; j < n; ++j) {
    const double curvature = std::abs(ldlt_.matrix().values.diagonal[j]) + diagonal[j];
    scales_[j] = variable_scale_ / std::sqrt(std::max(curvature, kMinCurvature * hessian_.reference_curvature()[j]));
  }
  Array squares(rows_.count());
  rows_.for_each_entry([&](size_t i, size_t j, size_t k) { squares[i] += std::pow(at.jacobian[k] * scales_[j], 2); });
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double size = weights[i] > 0 ? squares[i] + 1 / weights[i] : 0;
    scales_[n + i] = size > 0 ? 1 / std::sqrt(size) : 0;
  }
}

void NewtonSystem::assemble(const NlpIterate& at, ConstVector diagonal, ConstVector weights, bool with_hessian) {
  ++factorizations_;
  solved_low_rank_.clear();
  capacitance_.reset();
  KktMatrix& matrix = ldlt_.matrix();
  matrix.set_hessian(hessian_.matrix().values, 0, with_hessian ? 1 : kInfinity);
  matrix.set_jacobian(at.jacobian);
  choose_scales(at, diagonal, weights);
  matrix.scale(scales_);
  const size_t n = rows_.variables();
  for (size_t node = 0; node < matrix.order(); ++node) {
    const double scale = scales_[node];
    double& entry = matrix.values.diagonal[node];
    if (node < n) entry = scale > 0 ? entry + scale * diagonal[node] * scale : 1;
    if (node >= n) entry = scale > 0 ? -std::max(scale * scale / weights[node - n], regularization_) : -1;
  }
}

bool NewtonSystem::factor_without_hessian(const NlpIterate& at, ConstVector diagonal, ConstVector weights) {
  assemble(at, diagonal, weights, /*with_hessian=*/false);
  return ldlt_.factor();
}

// The low-rank terms belong to a positive definite B, and so leave the inertia as it is.
NewtonSystem::Outcome NewtonSystem::factor_for_descent(const NlpIterate& at, ConstVector diagonal,
                                                       ConstVector weights) {
  assemble(at, diagonal, weights, /*with_hessian=*/true);
  const bool is_regular = ldlt_.factor(rows_.count());
  if (ldlt_.inertia().negative > rows_.count()) return Outcome::kIndefinite;
  if (!is_regular || ldlt_.inertia().negative < rows_.count()) return Outcome::kSingular;
  factor_low_rank();
  return Outcome::kDescent;
}

bool NewtonSystem::factor(const NlpIterate& at, ConstVector diagonal, ConstVector weights) {
  assemble(at, diagonal, weights, /*with_hessian=*/true);
  if (!ldlt_.factor()) return false;
  factor_low_rank();
  return true;
}

// Any solution of a singular system leaves a residual as large as a random right-hand side.
bool NewtonSystem::is_regular() {
  constexpr double kLargestResidual = 1e-3;
  Array rhs(scales_.size());
  Random(0).fill_direction(Vector(rhs).last(rows_.count()));
  Array residual(rhs.size());
  solution_ = rhs;
  ldlt_.solve(solution_);
  ldlt_.find_residual(rhs, solution_, residual);
  return kernels::max_norm(Vector(residual).last(rows_.count())) <= kLargestResidual * kernels::max_norm(rhs) &&
         kernels::max_norm(Vector(solution_).first(rows_.variables())) * kEpsilon <=
             kLargestResidual * kernels::max_norm(rhs);
}

double NewtonSystem::solve_sparse(Vector x) {
  kernels::multiply(scales_, x, x);
  const double backward_error = ldlt_.solve(x);
  kernels::multiply(scales_, x, x);
  return backward_error;
}

// The formula is (K + U S U')^-1 = K^-1 - K^-1 U (S + U'K^-1 U)^-1 U'K^-1, where S is a diagonal matrix of signs.
void NewtonSystem::factor_low_rank() {
  const auto& terms = hessian_.terms();
  if (terms.empty()) return;
  const Range head{0, rows_.variables()};
  DenseLdlt& capacitance = capacitance_.emplace(terms.size());
  for (size_t a = 0; a < terms.size(); ++a) {
    Array& solved = solved_low_rank_.emplace_back(terms[a].u);
    solved.resize(scales_.size());
    solve_sparse(solved);
    for (size_t c = 0; c <= a; ++c) {
      capacitance.matrix().at(c, a) =
          kernels::dot(terms[c].u, head.of(ConstVector(solved))) + (a == c ? terms[a].sign : 0);
    }
  }
  capacitance.factor();
}

double NewtonSystem::solve(Vector u, Vector v) {
  Array& x = solution_;
  x.assign(u.begin(), u.end());
  x.insert(x.end(), v.begin(), v.end());
  const double backward_error = solve_sparse(x);
  if (capacitance_) {
    Array parts;
    for (const auto& term : hessian_.terms()) parts.push_back(kernels::dot(term.u, ConstVector(x).first(u.size())));
    capacitance_->solve(parts);
    for (size_t a = 0; a < parts.size(); ++a) kernels::add_scaled(x, -parts[a], solved_low_rank_[a], x);
  }
  std::ranges::copy(Vector(x).first(u.size()), u.begin());
  std::ranges::copy(Vector(x).last(v.size()), v.begin());
  return backward_error;
}

}  // namespace thw
