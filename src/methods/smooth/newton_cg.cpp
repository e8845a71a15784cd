// Truncated Newton: conjugate gradients solve H d = -g to a relative residual eta, and stop at negative curvature. A
// constant eta gives a linear rate, eta = sqrt|g| a superlinear one, and eta = |g| a quadratic one.
//
// Dembo and Steihaug, "Truncated-Newton algorithms for large-scale unconstrained optimization" (1983).
#include "engine/common_options.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"
#include "methods/smooth/methods.hpp"
#include "methods/smooth/second_order/inexact_step.hpp"

namespace thw {
namespace {

class TruncatedNewtonDirection final : public Direction {
 public:
  TruncatedNewtonDirection(Oracle& oracle, const Options& options) : model_(oracle, options) {}

  Proposal propose(Site at, Buffer& direction) override {
    model_.prepare();
    length_ = model_.solve(fallen_back_ ? 1e-3 * model_.natural_radius() : radius_, direction).length;
    slope_ = kernels::dot(direction, at.gradient);
    return {slope_, 1};
  }

  // CG steps beyond the length that the line search then cuts back to are wasted, so a cut sets a radius for the next.
  void update(const Move& move) override {
    fallen_back_ = false;
    const double taken = move.first_slope / slope_;
    radius_ = taken < 1 ? taken * length_ : std::max(radius_, 2 * taken * length_);
  }
  // After a failed search, a short step, which is close to the gradient, gets one try.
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
          .create = [](Context& context) -> std::unique_ptr<Method> {
            const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
              return std::make_unique<TruncatedNewtonDirection>(oracle, context.options);
            };
            return std::make_unique<Descent>(context, make_direction, make_line_search(context.options));
          }};
}

}  // namespace thw
