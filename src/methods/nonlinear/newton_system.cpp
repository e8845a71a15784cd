#include "methods/nonlinear/newton_system.hpp"

#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

// The least size of the scaled 1/w, so that rows may be dependent.
constexpr double kRegularization = 1e-14;

// A variable with less than this share of the natural curvature is scaled as if it had that. Otherwise it would drown
// the other entries of its rows, and make them look dependent.
constexpr double kLeastCurvature = 1e-6;

// A line of a variable holds its part of B, then its column of J. That of a row holds the row, then its diagonal entry.
Compressed assemble(const Rows& rows, const Compressed& hessian) {
  const auto n = static_cast<int64_t>(rows.variables());
  const size_t order = rows.variables() + rows.count();
  SparseBuilder builder(order, order);
  for (int64_t j = 0; j < n; ++j) {
    for (int64_t k = hessian.starts[j]; k < hessian.starts[j + 1]; ++k) builder.add(j, hessian.indices[k], 1);
  }
  rows.for_each_entry([&](size_t i, size_t j, size_t) {
    builder.add(n + static_cast<int64_t>(i), static_cast<int64_t>(j), 1);
    builder.add(static_cast<int64_t>(j), n + static_cast<int64_t>(i), 1);
  });
  for (int64_t i = n; i < static_cast<int64_t>(order); ++i) builder.add(i, i, 1);
  return builder.build().by_rows();
}

}  // namespace

NewtonSystem::NewtonSystem(const Rows& rows, const LagrangianHessian& hessian)
    : rows_(rows),
      hessian_(hessian),
      system_(assemble(rows, hessian.matrix())),
      ldlt_(system_),
      scales_(system_.lines()) {}

// The variables get a unit diagonal, and then the rows unit length.
void NewtonSystem::choose_scales(const Sample& at, ConstVector diagonal, ConstVector weights) {
  const Compressed& b = hessian_.matrix();
  const size_t n = rows_.variables();
  for (size_t j = 0; j < n; ++j) {
    const double curvature = std::abs(b.values[b.find(j, j).value_or(0)]) + diagonal[j];
    scales_[j] = 1 / std::sqrt(std::max(curvature, kLeastCurvature * hessian_.natural()[j]));
  }
  Array squares(rows_.count());
  rows_.for_each_entry([&](size_t i, size_t j, size_t k) { squares[i] += std::pow(at.jacobian[k] * scales_[j], 2); });
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double size = weights[i] > 0 ? squares[i] + 1 / weights[i] : 0;
    scales_[n + i] = size > 0 ? 1 / std::sqrt(size) : 0;
  }
}

bool NewtonSystem::factor(const Sample& at, ConstVector diagonal, ConstVector weights) {
  choose_scales(at, diagonal, weights);
  const Compressed& b = hessian_.matrix();
  const size_t n = rows_.variables();
  std::vector<int64_t> next(system_.starts);
  for (size_t j = 0; j < n; ++j) {
    for (int64_t k = b.starts[j]; k < b.starts[j + 1]; ++k) {
      const auto other = static_cast<size_t>(b.indices[k]);
      double value = scales_[j] * b.values[k] * scales_[other];
      if (other == j) value = scales_[j] > 0 ? value + scales_[j] * diagonal[j] * scales_[j] : 1;
      system_.values[next[j]++] = value;
    }
  }
  rows_.for_each_entry([&](size_t i, size_t j, size_t k) {
    system_.values[next[j]++] = system_.values[next[n + i]++] = scales_[n + i] * at.jacobian[k] * scales_[j];
  });
  for (size_t i = 0; i < rows_.count(); ++i) {
    const double scale = scales_[n + i];
    system_.values[next[n + i]] = scale > 0 ? -std::max(scale * scale / weights[i], kRegularization) : -1;
  }
  if (!ldlt_.factor(system_.values)) return false;
  factor_terms();
  return true;
}

void NewtonSystem::solve_sparse(Vector x) {
  kernels::multiply(scales_, x, x);
  ldlt_.solve(x);
  kernels::multiply(scales_, x, x);
}

// (K + U S U')^-1 = K^-1 - K^-1 U (S + U'K^-1 U)^-1 U'K^-1, for a diagonal S of signs.
void NewtonSystem::factor_terms() {
  const auto& terms = hessian_.terms();
  solved_terms_.clear();
  coupling_.reset();
  if (terms.empty()) return;
  const Range head{0, rows_.variables()};
  DenseLdlt& coupling = coupling_.emplace(terms.size());
  for (size_t a = 0; a < terms.size(); ++a) {
    Array& solved = solved_terms_.emplace_back(terms[a].u);
    solved.resize(scales_.size());
    solve_sparse(solved);
    for (size_t c = 0; c <= a; ++c) {
      coupling.matrix().at(c, a) =
          kernels::dot(terms[c].u, head.of(ConstVector(solved))) + (a == c ? terms[a].sign : 0);
    }
  }
  coupling.factor();
}

void NewtonSystem::solve(Vector u, Vector v) {
  Array x(u.begin(), u.end());
  x.insert(x.end(), v.begin(), v.end());
  solve_sparse(x);
  if (coupling_) {
    Array parts;
    for (const auto& term : hessian_.terms()) parts.push_back(kernels::dot(term.u, ConstVector(x).first(u.size())));
    coupling_->solve(parts);
    for (size_t a = 0; a < parts.size(); ++a) kernels::add_scaled(x, -parts[a], solved_terms_[a], x);
  }
  std::ranges::copy(Vector(x).first(u.size()), u.begin());
  std::ranges::copy(Vector(x).last(v.size()), v.begin());
}

}  // namespace thw
