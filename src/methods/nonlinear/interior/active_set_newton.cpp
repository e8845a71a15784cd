#include "methods/nonlinear/interior/active_set_newton.hpp"

#include "kernels/vector.hpp"

namespace thw::nonlinear_interior {
namespace {

// A step must lower the least residual so far by the first factor. One step that does not is forgiven, since a change
// of the active set can raise the residual, unless it does so by the second factor.
constexpr double kRequiredDecrease = 0.5;
constexpr double kForgivenGrowth = 100;
// After a step that has lowered the residual by this factor, the matrix has changed so little that its factors serve
// for a second one.
constexpr double kChordDecrease = 0.1;
// Active rows may be dependent, and a solution need not be isolated. So the Hessian is shifted by a share of the
// residual, between two limits, and the block of the rows by a share of that, as in stabilized SQP (Wright, 1998).
constexpr double kRegularizationShare = 1e-3;
constexpr double kLeastRegularization = 1e-14;
constexpr double kLargestRegularization = 1e-8;
constexpr double kRowRegularizationShare = 1e-2;

}  // namespace

ActiveSetNewton::ActiveSetNewton(const Tools& tools, const BarrierProblem& problem, NlpIteratePtr at, Array multipliers)
    : tools_(tools),
      problem_(problem),
      point_(classify(std::move(at), std::move(multipliers))),
      least_residual_(point_.residual) {}

// In the scaled problem the conditions are P(value - multiplier) = value, where P projects on the bounds. A bound is
// active if P meets it.
ActiveSetNewton::Point ActiveSetNewton::classify(NlpIteratePtr at, Array multipliers) const {
  const Rows& rows = problem_.rows();
  const size_t n = rows.variables();
  Point point{.active = std::vector<std::int8_t>(n + rows.count())};
  const auto project = [&](size_t k, double below, double above, double multiplier) {
    point.active[k] = -multiplier <= below ? -1 : -multiplier >= above ? 1 : 0;
    point.residual = std::max(point.residual, std::abs(std::clamp(-multiplier, below, above)));
  };
  const Array gradient = rows.lagrangian_gradient(*at, multipliers);
  for (size_t j = 0; j < n; ++j)
    project(j, rows.bounds_lower[j] - at->x[j], rows.bounds_upper[j] - at->x[j],
            problem_.objective_scale() * gradient[j]);
  for (size_t i = 0; i < rows.count(); ++i) {
    const double scale = problem_.row_scales()[i];
    if (scale == 0) continue;
    project(n + i, scale * (rows.lower[i] - at->rows[i]), scale * (rows.upper[i] - at->rows[i]),
            multipliers[i] * problem_.objective_scale() / scale);
  }
  point.at = std::move(at);
  point.multipliers = std::move(multipliers);
  return point;
}

Array ActiveSetNewton::active_multipliers(const Point& point) const {
  Array multipliers = point.multipliers;
  for (size_t i = 0; i < multipliers.size(); ++i) {
    if (point.active[problem_.variables() + i] == 0) multipliers[i] = 0;
  }
  return multipliers;
}

bool ActiveSetNewton::factor() {
  const size_t n = problem_.variables();
  const double scale = problem_.objective_scale();
  const double shift = std::clamp(kRegularizationShare * point_.residual, kLeastRegularization, kLargestRegularization);
  Array diagonal(n);
  for (size_t j = 0; j < n; ++j) diagonal[j] = point_.active[j] != 0 ? kInfinity : shift / scale;
  Array weights(point_.multipliers.size());
  for (size_t i = 0; i < weights.size(); ++i) {
    const double row_scale = problem_.row_scales()[i];
    if (point_.active[n + i] != 0) weights[i] = row_scale * row_scale / (scale * kRowRegularizationShare * shift);
  }
  tools_.hessian.move_to(*point_.at, active_multipliers(point_), /*with_objective=*/true);
  return tools_.system.newton_system().factor_for_descent(*point_.at, diagonal, weights) ==
         NewtonSystem::Outcome::kDescent;
}

// The active variables go straight to their bounds, and the others make up for that.
std::optional<ActiveSetNewton::Point> ActiveSetNewton::step_from(const Point& from) {
  const Rows& rows = problem_.rows();
  const NlpIterate& at = *from.at;
  const size_t n = rows.variables();
  Array x = at.x;
  for (size_t j = 0; j < n; ++j) {
    if (from.active[j] != 0) x[j] = (from.active[j] < 0 ? rows.bounds_lower : rows.bounds_upper)[j];
  }
  const Array to_bounds = added(x, -1, at.x);
  Array multipliers = active_multipliers(from);
  Array rhs(n);
  kernels::combine(-1, rows.lagrangian_gradient(at, multipliers), -1, tools_.hessian.multiply(to_bounds), rhs);
  Array row_rhs = rows.multiply(at, to_bounds);
  for (size_t i = 0; i < row_rhs.size(); ++i) {
    const std::int8_t side = from.active[n + i];
    row_rhs[i] = side == 0 ? 0 : (side < 0 ? rows.lower : rows.upper)[i] - at.rows[i] - row_rhs[i];
  }
  tools_.system.newton_system().solve(rhs, row_rhs);
  if (std::isnan(kernels::max_norm(rhs) + kernels::max_norm(row_rhs))) return std::nullopt;
  kernels::step_in_box(rows.box(), x, 1, rhs, x);
  kernels::add_scaled(multipliers, -1, row_rhs, multipliers);
  NlpIteratePtr next = tools_.oracle.evaluate(std::move(x));
  return next ? std::optional(classify(std::move(next), std::move(multipliers))) : std::nullopt;
}

// The matrix does not depend on which of its bounds holds a variable or a row.
bool ActiveSetNewton::have_same_matrix(const Point& first, const Point& second) {
  return std::ranges::equal(first.active, second.active, [](int a, int b) { return (a == 0) == (b == 0); });
}

bool ActiveSetNewton::step(double goal) {
  std::optional<Point> next;
  if (tools_.oracle.add_derivatives(*point_.at) && factor()) next = step_from(point_);
  if (!next) return false;
  const bool is_fast = next->residual <= kChordDecrease * point_.residual && have_same_matrix(point_, *next);
  if (is_fast && next->residual > goal && tools_.hessian.is_computed()) {
    std::optional<Point> chord = step_from(*next);
    if (chord && chord->residual < next->residual) next = std::move(chord);
  }
  tools_.context.log(LogLevel::kDetail, "objective {:.9g}, residual {:.2e}, by an active-set step", next->at->value,
                     next->residual);
  if (next->residual < kRequiredDecrease * least_residual_) {
    least_residual_ = next->residual;
  } else if (std::exchange(has_been_forgiven_, true) || !(next->residual < kForgivenGrowth * least_residual_)) {
    return false;
  }
  tools_.hessian.learn(*point_.at, *next->at, next->multipliers, 1);
  point_ = std::move(*next);
  return true;
}

}  // namespace thw::nonlinear_interior
