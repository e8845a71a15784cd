#include "methods/nonlinear/newton_system.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// The scaled 1/w is at least this, so that the rows may be dependent.
constexpr double kRegularization = 1e-14;

// A variable with less than this fraction of the natural curvature is scaled as if it had that much. Otherwise it would
// dominate the other entries of its rows, and make the rows look dependent.
constexpr double kMinCurvature = 1e-6;

}  // namespace

NewtonSystem::NewtonSystem(const Rows& rows, const LagrangianHessian& hessian)
    : rows_(rows),
      hessian_(hessian),
      ldlt_(KktMatrix(rows.variables(), hessian.matrix(), rows.pattern)),
      scales_(ldlt_.matrix().order()) {}

// The scales give the variables a unit diagonal, and then the rows unit length.
void NewtonSystem::choose_scales(const NlpIterate& at, ConstVector diagonal, ConstVector weights) {
  const size_t n = rows_.variables();
  for (size_t j = 0; j < n; ++j) {
    const double curvature = std::abs(ldlt_.matrix().values.diagonal[j]) + diagonal[j];
    scales_[j] = 1 / std::sqrt(std::max(curvature, kMinCurvature * hessian_.reference_curvature()[j]));
  }
  Array squares(rows_.count());
  rows_.for_each_entry([&](size_t i, size_t j, size_t k) { squares[i] += std::pow(at.jacobian[k] * scales_[j], 2); });
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double size = weights[i] > 0 ? squares[i] + 1 / weights[i] : 0;
    scales_[n + i] = size > 0 ? 1 / std::sqrt(size) : 0;
  }
}

bool NewtonSystem::factor(const NlpIterate& at, ConstVector diagonal, ConstVector weights) {
  KktMatrix& matrix = ldlt_.matrix();
  matrix.set_hessian(hessian_.matrix().values);
  matrix.set_jacobian(at.jacobian);
  choose_scales(at, diagonal, weights);
  matrix.scale(scales_);
  const size_t n = rows_.variables();
  for (size_t node = 0; node < matrix.order(); ++node) {
    const double scale = scales_[node];
    double& entry = matrix.values.diagonal[node];
    if (node < n) entry = scale > 0 ? entry + scale * diagonal[node] * scale : 1;
    if (node >= n) entry = scale > 0 ? -std::max(scale * scale / weights[node - n], kRegularization) : -1;
  }
  if (!ldlt_.factor()) return false;
  factor_low_rank();
  return true;
}

void NewtonSystem::solve_sparse(Vector x) {
  kernels::multiply(scales_, x, x);
  ldlt_.solve(x);
  kernels::multiply(scales_, x, x);
}

// The formula is (K + U S U')^-1 = K^-1 - K^-1 U (S + U'K^-1 U)^-1 U'K^-1, where S is a diagonal matrix of signs.
void NewtonSystem::factor_low_rank() {
  const auto& terms = hessian_.terms();
  solved_low_rank_.clear();
  capacitance_.reset();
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

void NewtonSystem::solve(Vector u, Vector v) {
  Array x(u.begin(), u.end());
  x.insert(x.end(), v.begin(), v.end());
  solve_sparse(x);
  if (capacitance_) {
    Array parts;
    for (const auto& term : hessian_.terms()) parts.push_back(kernels::dot(term.u, ConstVector(x).first(u.size())));
    capacitance_->solve(parts);
    for (size_t a = 0; a < parts.size(); ++a) kernels::add_scaled(x, -parts[a], solved_low_rank_[a], x);
  }
  std::ranges::copy(Vector(x).first(u.size()), u.begin());
  std::ranges::copy(Vector(x).last(v.size()), v.begin());
}

}  // namespace thw
