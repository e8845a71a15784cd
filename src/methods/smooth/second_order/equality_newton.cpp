// This is Newton's method with equality constraints and an infeasible start. Each step solves [H A'; A 0] (d, y) = (-g,
// b - Ax). A full step makes Ax = b; until one has been taken, steps are shortened only to stay inside the domain of
// the function. After that a line search chooses them.
//
// Boyd and Vandenberghe, "Convex Optimization" (2004), chapter 10.
#include "methods/smooth/second_order/equality_newton.hpp"
#include "linalg/sparse_pattern.hpp"

#include "engine/smooth/equality_measure.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"

namespace thw {
namespace {

// The first shift is this fraction of the largest entry of H.
constexpr double kFirstRelativeShift = 1e-8;
// Each further shift is this many times the last, until it is so many times the first that the search gives up.
constexpr double kKktShiftGrowth = 4;
constexpr double kKktShiftRange = 1e20;
// The method stalls if it is infeasible after this many full steps plus half of its iterations.
constexpr int64_t kSpareFullSteps = 10;
// A step that leaves the domain is halved at most this often.
constexpr int kMaxDomainHalvings = 40;

class KktDirection final : public Direction {
 public:
  KktDirection(Oracle& oracle, const Equalities& equalities)
      : oracle_(oracle),
        curvature_(oracle, ProductKind::kCentralIfNeeded),
        pattern_(oracle.traits().hessian_pattern
                     ? oracle.traits().hessian_pattern
                     : std::make_shared<Compressed>(square_pattern(oracle.dimension(), true))),
        system_(*pattern_, equalities.matrix),
        dense_(oracle.traits().hessian_pattern ? 0 : pattern_->indices.size()),
        multipliers_(equalities.target.size()),
        product_(oracle.dimension()) {}

  // H is shifted by a growing multiple of I until the step has positive curvature. Where Ad = 0, that makes it a
  // descent direction.
  void solve(ConstVector residual, Buffer& direction) {
    const Point& here = *oracle_.iterate();
    const ConstVector values = hessian_values();
    const double size = kernels::max_norm(values);
    const double min_shift = size > 0 ? kFirstRelativeShift * size
                                      : std::max(kernels::norm(here.gradient), 1e-300) / first_step_length(here.x);
    for (double shift = size > 0 ? 0 : min_shift; shift < kKktShiftRange * min_shift;
         shift = std::max(min_shift, kKktShiftGrowth * shift)) {
      if (!system_.factor(values, shift)) continue;
      kernels::scale(-1, here.gradient, direction);
      residual.empty() ? multipliers_.fill(0) : multipliers_.assign(residual);
      system_.solve(direction, multipliers_);
      kernels::dot_lines(pattern_->view(values.data()), direction.data(), product_.data());
      if (kernels::dot(direction, product_) + shift * kernels::dot(direction, direction) >= 0) return;
    }
    direction.fill(0);
  }

  Proposal propose(IterateView at, Buffer& direction) override {
    solve({}, direction);
    return {kernels::dot(direction, at.gradient), 1};
  }
  void update(const Move& /*move*/) override {}
  bool restart() override { return false; }

 private:
  ConstVector hessian_values() {
    curvature_.move_to(*oracle_.iterate());
    if (dense_.empty()) return curvature_.sparse_values();
    const UpperTriangle hessian{dense_.data(), product_.size(), product_.size()};
    curvature_.write_dense(hessian);
    mirror(hessian);
    return dense_;
  }

  Oracle& oracle_;
  Curvature curvature_;
  std::shared_ptr<const Compressed> pattern_;
  EqualitySystem system_;
  Buffer dense_;
  Buffer multipliers_;
  Buffer product_;
};

class EqualityNewton final : public Descent {
 public:
  using Descent::Descent;

  Step step() override {
    const Point& here = *oracle_.iterate();
    if (oracle_.equalities()->is_feasible(here.x)) return Descent::step();
    // Rounding in an ill-conditioned system can leave a full step short of feasibility, but not this many of them.
    if (full_steps_ > kSpareFullSteps + context_.budget.iterations() / 2) return Step::kStalled;
    Buffer direction(here.x.size());
    // The residual is copied, because finite differences for the Hessian evaluate it at other points.
    const Buffer residual(oracle_.equalities()->residual(here.x));
    static_cast<KktDirection&>(direction_rule()).solve(residual, direction);
    for (int halvings = 0; halvings < kMaxDomainHalvings; ++halvings) {
      PointRef point = oracle_.point_along(here, std::ldexp(1.0, -halvings), direction);
      if (!oracle_.evaluate(point)) continue;
      full_steps_ += halvings == 0 ? 1 : 0;
      oracle_.accept(std::move(point));
      return Step::kMoved;
    }
    return Step::kStalled;
  }

 private:
  int64_t full_steps_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_equality_newton(Context& context) {
  const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
    return std::make_unique<KktDirection>(oracle, *context.problem.equalities());
  };
  return std::make_unique<EqualityNewton>(context, make_direction, make_line_search(context.options));
}

}  // namespace thw
