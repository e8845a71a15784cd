// The trust-region Newton method minimizes the model g's + s'Hs / 2 within a radius in each step, either by truncated
// conjugate gradients or exactly. The exact solver sees all negative curvature, so it does not stop at a saddle point.
//
// Conn, Gould and Toint, "Trust-Region Methods" (2000).
#include <cmath>

#include "engine/common_options.hpp"
#include "engine/smooth/curvature.hpp"
#include "kernels/products.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/second_order/inexact_step.hpp"
#include "methods/smooth/second_order/model_step.hpp"
#include "methods/smooth/second_order/trust_region_loop.hpp"

namespace thw {
namespace {

// ExactStep solves the trust-region subproblem, min g's + s'Hs / 2 in a ball, from an eigendecomposition of H. The
// global minimizer is s = -(H + shift I)^-1 g for the smallest shift >= max(0, -lowest eigenvalue) that keeps s in the
// ball. In the hard case it also has a component along the lowest eigenvector.
//
// More and Sorensen, "Computing a trust region step" (1983).
class ExactStep final : public ModelStep {
 public:
  explicit ExactStep(Oracle& oracle)
      : oracle_(oracle),
        curvature_(oracle, ProductKind::kCentralIfNeeded),
        vectors_(checked_product(oracle.dimension(), oracle.dimension())),
        eigenvalues_(oracle.dimension()),
        gradient_(oracle.dimension()),
        components_(oracle.dimension()) {}

  void prepare() override {
    const size_t n = components_.size();
    curvature_.move_to(*oracle_.iterate());
    curvature_.write_dense({vectors_.data(), n, n});
    symmetric_eigen({vectors_.data(), n, n}, eigenvalues_);
    kernels::dot_lines(kernels::DenseLines{vectors_.data(), n, n, n}, oracle_.iterate()->gradient.data(),
                       gradient_.data());
  }

  Prediction solve(double radius, Buffer& step) override {
    // The secular equation gets at most this many Newton steps, and is solved to this relative accuracy.
    constexpr int kMaxNewtonSteps = 50;
    constexpr double kRadiusTolerance = 1e-8;
    const size_t n = components_.size();
    // No single component may exceed the radius. That gives a lower bound on the shift, from which Newton's method on
    // the secular equation 1/|s| = 1/radius rises monotonically to the root.
    double excess = 0;
    for (size_t i = 0; i < n; ++i) {
      excess = std::max(excess, std::abs(gradient_[i]) / radius - (eigenvalues_[i] - std::min(0.0, eigenvalues_[0])));
    }
    double length = 0;
    for (int round = 0; round < kMaxNewtonSteps; ++round) {
      const double form = solve_shifted(excess);
      length = kernels::norm(components_);
      if (length <= radius * (1 + kRadiusTolerance)) break;
      excess += (length / radius - 1) * length * length / form;
    }
    // In the hard case, the step is completed to the boundary along the lowest eigenvector.
    if (excess == 0 && length < radius && has_negative_curvature()) {
      components_[0] = std::sqrt(radius * radius - length * length);
      length = radius;
    }
    double rise = 0;
    for (size_t i = 0; i < n; ++i) rise += components_[i] * (gradient_[i] + eigenvalues_[i] * components_[i] / 2);
    step.fill(0);
    kernels::add_lines(kernels::DenseLines{vectors_.data(), n, n, n}, components_.data(), step.data());
    return {rise, length};
  }

  double initial_radius() const override { return std::max(1.0, kernels::norm(oracle_.iterate()->x)); }

  // Returns whether an eigenvalue is negative by more than the error of the Hessian.
  bool has_negative_curvature() const {
    return eigenvalues_[0] < -std::max(1e-10, 10 * curvature_.accuracy()) * kernels::max_norm(eigenvalues_);
  }

 private:
  // Computes the step for a shift that is `excess` above the smallest allowed, and returns s'(H + shift I)^-1 s.
  double solve_shifted(double excess) {
    const double lowest = std::min(0.0, eigenvalues_[0]);
    double form = 0;
    for (size_t i = 0; i < components_.size(); ++i) {
      const double curvature = eigenvalues_[i] - lowest + excess;
      components_[i] = gradient_[i] == 0 ? 0 : -gradient_[i] / curvature;
      if (gradient_[i] != 0) form += components_[i] * components_[i] / curvature;
    }
    return form;
  }

  Oracle& oracle_;
  Curvature curvature_;
  Buffer vectors_;
  Buffer eigenvalues_;
  // These hold the gradient and the step in the basis of eigenvectors.
  Buffer gradient_;
  Buffer components_;
};

// `auto` solves the subproblem exactly up to these dimensions. An eigendecomposition of order 100 takes about a
// millisecond, but building the Hessian from products costs n of them.
constexpr size_t kExactOrderWithEntries = 100;
constexpr size_t kExactOrderFromProducts = 10;

bool wants_exact(const Options& options, const Oracle& oracle) {
  const std::string_view choice = options.choice("subproblem");
  if (choice == "exact" && oracle.bounds() != nullptr)
    fail(ErrorCode::kUnsupported, "subproblem = exact takes no bounds");
  if (choice != "auto") return choice == "exact";
  const FunctionTraits& traits = oracle.traits();
  // Built-in convex functions have no saddle, and CG gets their preconditioner.
  if (oracle.bounds() != nullptr || traits.convex || options.is_set("forcing") || options.is_set("hessian_products"))
    return false;
  return oracle.dimension() <=
         (traits.hessian || traits.hessian_pattern ? kExactOrderWithEntries : kExactOrderFromProducts);
}

class TrustRegion final : public TrustRegionLoop {
 public:
  explicit TrustRegion(Context& context) : TrustRegionLoop(context) {
    wants_exact(context.options, oracle_) ? void(exact_.emplace(oracle_))
                                          : void(inexact_.emplace(oracle_, context.options));
  }

  bool is_content() override {
    if (!exact_ || oracle_.traits().convex) return true;
    prepare();
    return !exact_->has_negative_curvature();
  }

 private:
  ModelStep& model() override { return exact_ ? static_cast<ModelStep&>(*exact_) : *inexact_; }

  std::optional<ExactStep> exact_;
  std::optional<InexactStep> inexact_;
};

}  // namespace

MethodInfo trust_region_method() {
  std::vector<OptionSpec> own = inexact_step_options();
  own.insert(own.begin(), {choice_option("subproblem", {"auto", "cg", "exact"},
                                         "auto solves it exactly for few variables and no bounds."),
                           radius_option()});
  return {.name = "trust-region",
          .family = "smooth",
          .summary = "Newton steps inside an adaptive radius, with bounds. The exact form leaves saddles.",
          .options = option_table("trust-region", std::move(own)),
          .takes = kBounds,
          .create = construct<TrustRegion>};
}

}  // namespace thw
