// The truncated Newton method solves H d = -g by conjugate gradients to a relative residual eta, the forcing term, and
// stops early at negative curvature. A constant eta gives linear convergence, eta = sqrt|g| superlinear convergence,
// and eta = |g| quadratic convergence.
//
// Dembo and Steihaug, "Truncated-Newton algorithms for large-scale unconstrained optimization" (1983).
#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/second_order/inexact_step.hpp"

namespace thw {
namespace {

// After a failed line search, the step is limited to this fraction of the initial trust radius.
constexpr double kFallbackRadius = 1e-3;

class TruncatedNewtonDirection final : public Direction {
 public:
  TruncatedNewtonDirection(Oracle& oracle, const Options& options) : model_(oracle, options) {}

  Proposal propose(IterateView at, Buffer& direction) override {
    model_.prepare();
    length_ = model_.solve(fallen_back_ ? kFallbackRadius * model_.initial_radius() : radius_, direction).length;
    slope_ = kernels::dot(direction, at.gradient);
    return {slope_, 1};
  }

  // CG iterations are wasted if the line search then shortens the step, so a shortened step sets a radius for the next.
  void update(const Move& move) override {
    fallen_back_ = false;
    const double taken = move.first_slope / slope_;
    radius_ = taken < 1 ? taken * length_ : std::max(radius_, 2 * taken * length_);
  }
  // After a failed line search a short step is tried once. It is close to steepest descent.
  bool restart() override { return !std::exchange(fallen_back_, true); }

 private:
  InexactStep model_;
  double radius_ = kInfinity;
  double length_ = 0;
  double slope_ = 0;
  bool fallen_back_ = false;
};

}  // namespace

MethodInfo newton_cg_method() {
  std::vector<OptionSpec> own = inexact_step_options();
  own.insert(own.end(), {line_search_option(), decrease_option(), curvature_option(0.9)});
  return {.name = "newton-cg",
          .family = "smooth",
          .summary = "Newton steps by conjugate gradients on Hessian products, with bounds. Memory is linear.",
          .options = option_table("newton-cg", std::move(own)),
          .takes = kBounds,
          .create = construct_descent<TruncatedNewtonDirection>};
}

}  // namespace thw
