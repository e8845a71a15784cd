// Each step solves  [H A'; A 0] (d, y) = (-g, b - Ax).  Until a whole step has been taken, and with it Ax = b, steps
// are only shortened to stay inside the domain.
//
// Boyd and Vandenberghe, "Convex Optimization" (2004), chapter 10.
#include "methods/smooth/second_order/equality_newton.hpp"

#include "base/error.hpp"
#include "engine/smooth/equality_measure.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"

namespace thw {
namespace {

Compressed full_pattern(size_t n) {
  require_memory_for(checked_product(n, 8 * n));
  Compressed pattern;
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = 0; i < n; ++i) pattern.indices.push_back(static_cast<int32_t>(i));
    pattern.end_line();
  }
  pattern.values.resize(pattern.indices.size());
  return pattern;
}

class KktDirection final : public Direction {
 public:
  KktDirection(Oracle& oracle, const Equalities& equalities)
      : oracle_(oracle),
        curvature_(oracle, ProductKind::kCentralIfNeeded),
        pattern_(oracle.traits().hessian_pattern ? oracle.traits().hessian_pattern
                                                 : std::make_shared<Compressed>(full_pattern(oracle.dimension()))),
        system_(*pattern_, equalities.matrix),
        dense_(oracle.traits().hessian_pattern ? 0 : pattern_->indices.size()),
        multipliers_(equalities.target.size()),
        product_(oracle.dimension()) {}

  // H is shifted until the step has positive curvature, which on Ad = 0 makes it descend.
  void solve(ConstVector residual, Buffer& direction) {
    const Point& here = *oracle_.iterate();
    const ConstVector values = hessian_values();
    const double size = kernels::max_norm(values);
    const double least =
        size > 0 ? 1e-8 * size : std::max(kernels::norm(here.gradient), 1e-300) / first_step_length(here.x);
    for (double shift = size > 0 ? 0 : least; shift < 1e20 * least; shift = std::max(least, 4 * shift)) {
      if (!system_.factor(values, shift)) continue;
      kernels::scale(-1, here.gradient, direction);
      residual.empty() ? multipliers_.fill(0) : multipliers_.assign(residual);
      system_.solve(direction, multipliers_);
      kernels::dot_lines(pattern_->view(values.data()), direction.data(), product_.data());
      if (kernels::dot(direction, product_) + shift * kernels::dot(direction, direction) >= 0) return;
    }
    direction.fill(0);
  }

  Proposal propose(Site at, Buffer& direction) override {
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
    // Rounding in an ill-conditioned system can leave a whole step short of feasibility, but not this many.
    if (whole_steps_ > 10 + context_.budget.iterations() / 2) return Step::kStalled;
    Buffer direction(here.x.size());
    // It is copied, because the differences for a Hessian measure other points.
    const Buffer residual(oracle_.equalities()->residual(here.x));
    static_cast<KktDirection&>(director()).solve(residual, direction);
    for (int halvings = 0; halvings < 40; ++halvings) {
      PointRef point = oracle_.point_along(here, std::ldexp(1.0, -halvings), direction);
      if (!oracle_.evaluate(point)) continue;
      whole_steps_ += halvings == 0 ? 1 : 0;
      oracle_.accept(std::move(point));
      return Step::kMoved;
    }
    return Step::kStalled;
  }

 private:
  int64_t whole_steps_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_equality_newton(Context& context) {
  const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
    return std::make_unique<KktDirection>(oracle, *context.problem.equalities());
  };
  return std::make_unique<EqualityNewton>(context, make_direction, make_line_search(context.options));
}

}  // namespace thw
