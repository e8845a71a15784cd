#include "methods/smooth/second_order/hessian_system.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"
#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/factorization/symmetric_eigen.hpp"
#include "linalg/sparse_matrix.hpp"
#include "methods/smooth/direction.hpp"

namespace thw {
namespace {

// A repaired eigenvalue is at least this share of the Hessian's largest entry.
constexpr double kLeastCurvature = 1e-12;
constexpr int kInverseIterations = 50;

}  // namespace

OptionSpec repair_option() {
  return choice_option(
      "repair", {"shift", "eigenvalue", "ldlt"},
      "For a Hessian that is not positive definite: add a multiple of I, or put a floor under the sizes of its "
      "eigenvalues or of its LDL' blocks. Only shift keeps it sparse.");
}

HessianSystem::HessianSystem(Oracle& oracle, const Options& options)
    : oracle_(oracle), curvature_(oracle, ProductKind::kCentralIfNeeded), repair_(options.choice("repair")) {
  if (oracle.traits().hessian_pattern && repair_ == "shift") {
    sparse_ = std::make_unique<SparseCholesky>(*oracle.traits().hessian_pattern);
  } else {
    factor_ = Buffer(checked_product(oracle.dimension(), oracle.dimension()));
  }
}

HessianSystem::~HessianSystem() = default;

// Returns the largest entry.
double HessianSystem::load_entries() {
  if (sparse_) return kernels::max_norm(curvature_.sparse_values());
  if (entries_.empty()) entries_ = Buffer(factor_.size());
  if (!has_entries_) curvature_.write_dense(square(entries_));
  has_entries_ = true;
  double largest = 0;
  for (size_t j = 0; j < oracle_.dimension(); ++j)
    largest = std::max(largest, kernels::max_norm({&square(entries_).at(0, j), j + 1}));
  return largest;
}

bool HessianSystem::factor_shifted(double shift) {
  if (sparse_) return sparse_->factor(curvature_.sparse_values(), shift);
  factor_.assign(entries_);
  for (size_t j = 0; j < oracle_.dimension(); ++j) square(factor_).at(j, j) += shift;
  return factor_cholesky(square(factor_)) == oracle_.dimension();
}

bool HessianSystem::factor_as_it_is() {
  if (factored_quadratic_) return true;
  curvature_.move_to(*oracle_.iterate());
  has_entries_ = false;
  bool definite = false;
  // A Hessian by differences is too dear to be taken twice, so it is always copied.
  if (sparse_ || !entries_.empty() || !oracle_.traits().hessian) {
    load_entries();
    definite = factor_shifted(0);
  } else {
    curvature_.write_dense(square(factor_));
    definite = factor_cholesky(square(factor_)) == oracle_.dimension();
  }
  factored_quadratic_ = definite && oracle_.traits().quadratic;
  return definite;
}

// The shift that was needed last is a good guess, and the search starts just below it.
double HessianSystem::find_shift(double least) {
  double shift = std::max(least, last_shift_ / 8);
  while (!factor_shifted(shift)) {
    shift *= shift < last_shift_ * 64 ? 4 : 16;
    if (!std::isfinite(shift)) throw Ending{Status::kOracleFailed, "the Hessian is too large to be factored"};
  }
  return last_shift_ = shift;
}

void HessianSystem::solve_factored(Vector x) {
  if (sparse_) return sparse_->solve(x);
  solve_upper_transposed(square(factor_), x);
  solve_upper(square(factor_), x);
}

void HessianSystem::solve_by_eigenvalues(double floor, Vector x) {
  const size_t n = x.size();
  Buffer eigenvalues(n);
  Buffer parts(n);
  factor_.assign(entries_);
  symmetric_eigen(square(factor_), eigenvalues);
  const kernels::DenseLines vectors{factor_.data(), n, n, n};
  kernels::dot_lines(vectors, x.data(), parts.data());
  for (size_t i = 0; i < n; ++i) parts[i] /= std::max(std::abs(eigenvalues[i]), floor);
  kernels::fill(0, x);
  kernels::add_lines(vectors, parts.data(), x.data());
}

void HessianSystem::solve(Vector x) {
  if (factor_as_it_is()) return solve_factored(x);
  const double largest = load_entries();
  const Point& here = *oracle_.iterate();
  const double floor =
      largest > 0 ? kLeastCurvature * largest : kernels::norm(here.gradient) / first_step_length(here.x);
  if (!(floor > 0)) return;
  if (repair_ == "eigenvalue") return solve_by_eigenvalues(floor, x);
  if (repair_ == "shift") {
    find_shift(floor);
    return solve_factored(x);
  }
  if (!ldlt_) ldlt_ = std::make_unique<DenseLdlt>(x.size());
  for (size_t j = 0; j < x.size(); ++j) std::copy_n(&square(entries_).at(0, j), j + 1, &ldlt_->matrix().at(0, j));
  ldlt_->factor();
  ldlt_->floor_blocks(floor);
  ldlt_->solve(x);
}

// Inverse iteration with a shift just large enough finds the lowest eigenvector, dense or sparse.
bool HessianSystem::find_negative_curvature(Vector out) {
  if (oracle_.traits().convex || factor_as_it_is()) return false;
  const double error = std::max(1e-10, 10 * curvature_.accuracy()) * load_entries();
  if (error == 0 || factor_shifted(error)) return false;
  last_shift_ = 0;
  const double shift = find_shift(error);
  Random(oracle_.seed()).fill_direction(out);
  double growth = 0;
  for (int round = 0; round < kInverseIterations; ++round) {
    solve_factored(out);
    growth = kernels::norm(out);
    kernels::scale(1 / growth, out, out);
  }
  return 1 / growth < shift;
}

}  // namespace thw
