// Newton's method searches along the solution d of H d = -g. A Hessian that is not positive definite is modified, so
// that d is a descent direction. One step solves a quadratic, local convergence is quadratic, and the iterates are
// invariant under a linear change of variables. At a saddle point the method continues along negative curvature.
//
// Nocedal and Wright, "Numerical Optimization" (2006), section 3.4.
#include <cmath>

#include "base/random.hpp"
#include "engine/common_options.hpp"
#include "engine/smooth/curvature.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/sparse_matrix.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/direction.hpp"
#include "methods/smooth/second_order/equality_newton.hpp"

namespace thw {
namespace {

// A modified eigenvalue is at least this fraction of the Hessian's largest entry.
constexpr double kMinCurvature = 1e-12;
// The search for negative curvature takes this many steps of inverse iteration.
constexpr int kInverseIterations = 50;

OptionSpec repair_option() {
  return choice_option(
      "repair", {"shift", "eigenvalue", "ldlt"},
      "For a Hessian that is not positive definite: add a multiple of I, or put a floor under the sizes of its "
      "eigenvalues or of its LDL' blocks. Only shift keeps it sparse.");
}

// HessianSystem solves with the dense or sparse Hessian at the iterate. If that is not positive definite, it is
// modified by a diagonal shift, or by a floor under its eigenvalues or its LDL' blocks (Nocedal and Wright, section
// 3.4).
class HessianSystem {
 public:
  HessianSystem(Oracle& oracle, const Options& options)
      : oracle_(oracle), curvature_(oracle, ProductKind::kCentralIfNeeded), repair_(options.choice("repair")) {
    if (oracle.traits().hessian_pattern && repair_ == "shift") {
      sparse_ = std::make_unique<SparseCholesky>(*oracle.traits().hessian_pattern);
    } else {
      factor_ = Buffer(checked_product(oracle.dimension(), oracle.dimension()));
    }
  }

  // Computes x = B^-1 x, where B is the Hessian if that is positive definite, and otherwise its modification.
  void solve(Vector x) {
    if (factor_unmodified()) return solve_factored(x);
    const double largest = load_entries();
    const Point& here = *oracle_.iterate();
    const double floor =
        largest > 0 ? kMinCurvature * largest : kernels::norm(here.gradient) / first_step_length(here.x);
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

  // Writes a unit vector of negative curvature. Returns false if no curvature is negative beyond the Hessian's error.
  // Inverse iteration with a barely sufficient shift finds the lowest eigenvector of a dense or a sparse Hessian.
  bool find_negative_curvature(Vector out) {
    if (oracle_.traits().convex || factor_unmodified()) return false;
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

 private:
  // Factors the Hessian at the iterate, and returns whether it is positive definite.
  bool factor_unmodified() {
    if (factored_quadratic_) return true;
    curvature_.move_to(*oracle_.iterate());
    has_entries_ = false;
    bool definite = false;
    // A finite-difference Hessian is too expensive to compute twice, so it is always copied before it is factored.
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

  UpperTriangle square(Buffer& entries) const { return {entries.data(), oracle_.dimension(), oracle_.dimension()}; }

  // Makes the entries of the Hessian available, and returns the largest magnitude among them.
  double load_entries() {
    if (sparse_) return kernels::max_norm(curvature_.sparse_values());
    if (entries_.empty()) entries_ = Buffer(factor_.size());
    if (!has_entries_) curvature_.write_dense(square(entries_));
    has_entries_ = true;
    double largest = 0;
    for (size_t j = 0; j < oracle_.dimension(); ++j)
      largest = std::max(largest, kernels::max_norm({&square(entries_).at(0, j), j + 1}));
    return largest;
  }

  bool factor_shifted(double shift) {
    if (sparse_) return sparse_->factor(curvature_.sparse_values(), shift);
    factor_.assign(entries_);
    for (size_t j = 0; j < oracle_.dimension(); ++j) square(factor_).at(j, j) += shift;
    return factor_cholesky(square(factor_)) == oracle_.dimension();
  }

  // Finds a shift that makes the Hessian positive definite. The search starts just below the last shift that was
  // needed.
  double find_shift(double least) {
    double shift = std::max(least, last_shift_ / 8);
    while (!factor_shifted(shift)) {
      shift *= shift < last_shift_ * 64 ? 4 : 16;
      if (!std::isfinite(shift)) throw Ending{Status::kOracleFailed, "the Hessian is too large to be factored"};
    }
    return last_shift_ = shift;
  }

  void solve_factored(Vector x) {
    if (sparse_) return sparse_->solve(x);
    solve_upper_transposed(square(factor_), x);
    solve_upper(square(factor_), x);
  }

  void solve_by_eigenvalues(double floor, Vector x) {
    const size_t n = x.size();
    Buffer eigenvalues(n);
    Buffer components(n);
    factor_.assign(entries_);
    symmetric_eigen(square(factor_), eigenvalues);
    const kernels::DenseLines vectors{factor_.data(), n, n, n};
    kernels::dot_lines(vectors, x.data(), components.data());
    for (size_t i = 0; i < n; ++i) components[i] /= std::max(std::abs(eigenvalues[i]), floor);
    kernels::fill(0, x);
    kernels::add_lines(vectors, components.data(), x.data());
  }

  Oracle& oracle_;
  Curvature curvature_;
  std::string_view repair_;
  std::unique_ptr<SparseCholesky> sparse_;
  std::unique_ptr<DenseLdlt> ldlt_;
  Buffer factor_;
  // The dense Hessian is copied here only if it comes from differences, or once a factorization has failed.
  Buffer entries_;
  bool has_entries_ = false;
  bool factored_quadratic_ = false;
  double last_shift_ = 0;
};

class NewtonDirection final : public Direction {
 public:
  NewtonDirection(Oracle& oracle, const Options& options) : system_(oracle, options) {}

  Proposal propose(IterateView at, Buffer& direction) override {
    kernels::scale(-1, at.gradient, direction);
    if (!fallen_back_) system_.solve(direction);
    return {kernels::dot(direction, at.gradient),
            fallen_back_ ? first_step_length(at.x) / kernels::norm(direction) : 1};
  }

  void update(const Move& /*move*/) override { fallen_back_ = false; }
  // After a failed line search, steepest descent is tried once.
  bool restart() override { return !std::exchange(fallen_back_, true); }
  bool find_negative_curvature(Buffer& direction) override { return system_.find_negative_curvature(direction); }

 private:
  HessianSystem system_;
  bool fallen_back_ = false;
};

std::unique_ptr<Method> create_newton(Context& context) {
  return context.problem.equalities() != nullptr ? make_equality_newton(context)
                                                 : construct_descent<NewtonDirection>(context);
}

}  // namespace

MethodInfo newton_method() {
  return {.name = "newton",
          .family = "smooth",
          .summary = "Newton's method with a dense or sparse Hessian, also under linear equalities.",
          .options =
              option_table("newton", {repair_option(), line_search_option(), decrease_option(), curvature_option(0.9)}),
          .takes = kEqualityRows,
          .create = create_newton};
}

}  // namespace thw
