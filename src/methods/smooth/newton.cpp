// Newton's method: the direction solves H d = -g, with H repaired where it is not positive definite. One step solves a
// quadratic, the local rate is quadratic, and a linear change of variables changes no iterate. At a stationary point
// with negative curvature it goes on downhill.
//
// Nocedal and Wright, "Numerical Optimization" (2006), section 3.4.
#include "engine/common_options.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"
#include "methods/smooth/methods.hpp"
#include "methods/smooth/second_order/equality_newton.hpp"
#include "methods/smooth/second_order/hessian_system.hpp"

namespace thw {
namespace {

class NewtonDirection final : public Direction {
 public:
  NewtonDirection(Oracle& oracle, const Options& options) : system_(oracle, options) {}

  Proposal propose(Site at, Buffer& direction) override {
    kernels::scale(-1, at.gradient, direction);
    if (!fallen_back_) system_.solve(direction);
    return {kernels::dot(direction, at.gradient),
            fallen_back_ ? first_step_length(at.x) / kernels::norm(direction) : 1};
  }

  void update(const Move& /*move*/) override { fallen_back_ = false; }
  // After a failed search, the gradient gets one try.
  bool restart() override { return !std::exchange(fallen_back_, true); }
  bool find_escape(Buffer& direction) override { return system_.find_negative_curvature(direction); }

 private:
  HessianSystem system_;
  bool fallen_back_ = false;
};

std::unique_ptr<Method> create_newton(Context& context) {
  if (context.problem.equalities() != nullptr) return make_equality_newton(context);
  const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
    return std::make_unique<NewtonDirection>(oracle, context.options);
  };
  return std::make_unique<Descent>(context, make_direction, make_line_search(context.options));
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
