#include "methods/smooth/metric.hpp"

#include <cmath>

#include "kernels/vector.hpp"

namespace thw {
namespace {

// The fixed cost of a call is counted as this many matrix entries read.
constexpr double kCallOverhead = 2000;

// The full Hessian is used if it costs at most this many gradients. It saves hundreds on data with correlated columns.
constexpr double kAffordableGradients = 25;

// The diagonal is raised by this multiple of the ridge. On word counts, 100 halves the iterations of lbfgs compared
// with 0, and more gains nothing.
constexpr double kRidgeMultiple = 100;

// This is added to the unit diagonal, so that the Cholesky factor exists even for collinear columns.
constexpr double kShift = 1e-9;

bool is_hessian_affordable(const FunctionTraits& traits, size_t dimension) {
  if (!traits.hessian || traits.gradient_work == 0) return false;
  const auto n = static_cast<double>(dimension);
  // Factoring runs at level-3 speed, and each iteration reads the factor three times.
  const double setup = traits.hessian_work + n * n * n / 48;
  const double gradient = traits.gradient_work + kCallOverhead;
  return setup <= kAffordableGradients * gradient && 1.5 * n * n <= 2 * gradient;
}

}  // namespace

OptionSpec preconditioner_option() {
  return choice_option("preconditioner", {"auto", "none", "diagonal", "hessian"},
                       "Rescales a built-in function by its Hessian's diagonal, or by all of it where that is cheap.");
}

MetricKind choose_metric(const Options& options, const Oracle& oracle) {
  const std::string_view choice = options.choice("preconditioner");
  const FunctionTraits& traits = oracle.traits();
  const bool offers_hessian = traits.hessian && oracle.bounds() == nullptr;
  if (choice == "auto") {
    if (!traits.built_in || !traits.hessian_diagonal) return MetricKind::kNone;
    const bool whole = offers_hessian && is_hessian_affordable(traits, oracle.dimension());
    return whole ? MetricKind::kHessian : MetricKind::kDiagonal;
  }
  if (choice == "none") return MetricKind::kNone;
  if (choice == "diagonal" && traits.hessian_diagonal) return MetricKind::kDiagonal;
  if (choice == "hessian" && offers_hessian) return MetricKind::kHessian;
  fail(ErrorCode::kUnsupported, "preconditioner = {} needs a function that gives its Hessian's entries{}", choice,
       choice == "hessian" ? ", and no bounds" : "");
}

Metric::Metric(MetricKind kind, Oracle& oracle)
    : oracle_(oracle),
      roots_(oracle.dimension()),
      inverse_roots_(oracle.dimension()),
      factor_(kind == MetricKind::kHessian ? checked_product(oracle.dimension(), oracle.dimension()) : 0) {}

void Metric::take_roots_of_diagonal() {
  // A variable with zero curvature has no scale of its own, and gets that of the largest curvature.
  const double largest = kernels::max_norm(roots_);
  for (size_t i = 0; i < roots_.size(); ++i) {
    const double curvature = std::isnormal(roots_[i]) ? std::abs(roots_[i]) : largest;
    double root = std::isnormal(curvature) ? std::sqrt(curvature) : 1;
    // Powers of two scale exactly, so a variable at its bound stays at the scaled bound.
    if (oracle_.bounds() != nullptr) root = std::ldexp(1.0, std::ilogb(root * std::sqrt(2.0)));
    roots_[i] = root;
    inverse_roots_[i] = 1 / root;
  }
}

void Metric::factor_hessian() {
  const UpperTriangle hessian = factor();
  for (size_t j = 0; j < hessian.order; ++j) {
    for (size_t i = 0; i <= j; ++i) hessian.at(i, j) *= inverse_roots_[i] * inverse_roots_[j];
    hessian.at(j, j) = hessian.at(j, j) == 0 ? 1 : hessian.at(j, j) + kShift;
  }
  // If the Hessian is indefinite, only the diagonal scaling is used.
  has_factor_ = factor_cholesky(hessian) == hessian.order;
}

void Metric::refresh(ConstVector x) {
  if (factor_.empty()) {
    oracle_.hessian_call().hessian_diagonal(x, roots_);
    // The ridge alone sets the curvature in many directions, and that cluster of eigenvalues is worth keeping. Only
    // variables whose curvature is far above the ridge are therefore scaled.
    const double floor = kRidgeMultiple * oracle_.traits().ridge;
    for (double& curvature : roots_) curvature += floor;
  } else {
    oracle_.hessian_call().hessian(x, factor());
    for (size_t j = 0; j < roots_.size(); ++j) roots_[j] = factor().at(j, j);
  }
  take_roots_of_diagonal();
  if (!factor_.empty()) factor_hessian();
  // The curvature changes most in the first steps. A refresh discards the method's history, so the intervals triple.
  const int64_t iterations = oracle_.budget().iterations();
  next_refresh_ = oracle_.traits().quadratic ? kUnlimited : std::max<int64_t>(4, 3 * iterations);
}

void Metric::scale_point(Vector x) const {
  kernels::multiply(x, roots_, x);
  if (has_factor_) multiply_upper(factor(), x);
}

void Metric::scale_gradient(Vector g) const {
  kernels::multiply(g, inverse_roots_, g);
  if (has_factor_) solve_upper_transposed(factor(), g);
}

void Metric::unscale(Vector z) const {
  if (has_factor_) solve_upper(factor(), z);
  kernels::multiply(z, inverse_roots_, z);
}

}  // namespace thw
