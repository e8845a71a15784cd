#include "methods/nonlinear/interior/starting_points.hpp"

#include "kernels/vector.hpp"

namespace thw::nonlinear_interior {
namespace {

// Evaluates the point that is this share of the way from `at` to x, for falling shares, until one is in the domain.
NlpIteratePtr move_toward(ConstrainedOracle& oracle, const NlpIteratePtr& at, ConstVector x) {
  constexpr double kLeastShare = 1e-12;
  if (std::ranges::equal(x, at->x)) return at;
  const Array move = added(x, -1, at->x);
  for (double share = 1; share > kLeastShare; share /= 10) {
    Array moved(x.size());
    kernels::step_in_box(oracle.rows().box(), at->x, share, move, moved);
    if (NlpIteratePtr inside = oracle.evaluate(std::move(moved))) return inside;
  }
  throw Ending{Status::kStalled, "no point near the start is strictly inside the bounds and in the domain"};
}

// Sets y to the multipliers that fit the optimality conditions best, or to 0 if those are very large. They solve the
// Newton equations with the identity in place of the Hessian, and with no residual.
void estimate_multipliers(const Tools& tools, const BarrierProblem& problem, PrimalDual& point) {
  const size_t n = problem.variables();
  const Array& row_scales = problem.row_scales();
  point.y.assign(row_scales.size(), 0);
  Array gradient;
  problem.objective_gradient(point, 0, gradient);
  for (size_t k = 0; k < point.z.size(); ++k)
    gradient[problem.sides()[k].index] -= problem.sides()[k].sign * point.z[k];
  if (point.y.empty() || kernels::max_norm(gradient) == 0) return;
  Array diagonal(n);
  for (size_t j = 0; j < n; ++j) diagonal[j] = problem.is_fixed(j) ? kInfinity : 1;
  Array weights(point.y.size());
  Array estimate(point.y.size());
  for (size_t i = 0; i < weights.size(); ++i) {
    if (row_scales[i] == 0) continue;
    weights[i] = problem.is_fixed(n + i) ? kInfinity : row_scales[i] * row_scales[i];
    estimate[i] = gradient[n + i] / row_scales[i];
  }
  NewtonSystem& system = tools.system.newton_system();
  if (!system.factor_without_hessian(*point.at, diagonal, weights)) return;
  system.solve(Vector(gradient).first(n), estimate);
  for (size_t i = 0; i < weights.size(); ++i) estimate[i] = row_scales[i] > 0 ? estimate[i] / row_scales[i] : 0;
  if (kernels::max_norm(estimate) <= kLargestEstimate) point.y = std::move(estimate);
}

}  // namespace

NlpIteratePtr move_inside(ConstrainedOracle& oracle, const NlpIteratePtr& at, double share) {
  const auto [lower, upper] = oracle.rows().box();
  Array x = at->x;
  for (size_t j = 0; j < x.size(); ++j) x[j] = pushed_inside(x[j], lower[j], upper[j], share);
  return move_toward(oracle, at, x);
}

PrimalDual cold_start(const Tools& tools, const BarrierProblem& problem, NlpIteratePtr at) {
  PrimalDual point{.at = std::move(at), .z = Array(problem.sides().size(), 1)};
  point.primal = problem.primal_at(*point.at, kColdPush);
  problem.complete(point);
  estimate_multipliers(tools, problem, point);
  return point;
}

// Of a gap and its multiplier, the smaller one is raised until their product is mu.
PrimalDual warm_start(const Tools& tools, const BarrierProblem& problem, const NlpIteratePtr& at,
                      ConstVector multipliers, double mu) {
  PrimalDual point{.at = at, .primal = problem.primal_at(*at, 0), .y = problem.scaled_multipliers(multipliers)};
  Array gradient;
  problem.objective_gradient(point, mu, gradient);
  problem.subtract_row_gradients(point, gradient);
  const auto [lower, upper] = problem.box();
  for (const Side& side : problem.sides()) {
    const size_t k = side.index;
    point.z.push_back(std::max(0.0, side.sign * gradient[k]));
    const double least_gap = std::min(mu / std::max(point.z.back(), std::sqrt(mu)), kColdPush * (upper[k] - lower[k]));
    if (side.sign * (point.primal[k] - side.bound) < least_gap)
      point.primal[k] = std::clamp(side.bound + side.sign * least_gap, lower[k], upper[k]);
  }
  point.at = move_toward(tools.oracle, at, ConstVector(point.primal).first(problem.variables()));
  std::ranges::copy(point.at->x, point.primal.begin());
  problem.complete(point);
  for (size_t k = 0; k < point.z.size(); ++k) point.z[k] = std::max(point.z[k], mu / point.gaps[k]);
  return point;
}

PrimalDual elastic_start(const BarrierProblem& elastic, const PrimalDual& from, double mu) {
  const size_t regular_size = elastic.variables() + from.y.size();
  PrimalDual point{.at = from.at, .primal = from.primal, .y = Array(from.y.size())};
  elastic.balance_elastic_variables(point, mu);
  elastic.complete(point);
  for (size_t k = 0; k < point.gaps.size(); ++k) {
    const bool is_regular = static_cast<size_t>(elastic.sides()[k].index) < regular_size;
    point.z.push_back(is_regular ? std::min(from.z[k], kLargestEstimate) : mu / point.gaps[k]);
  }
  return point;
}

PrimalDual regular_part(const BarrierProblem& regular, const PrimalDual& from) {
  PrimalDual point{.at = from.at, .primal = from.primal, .y = Array(from.y.size())};
  point.primal.resize(regular.size());
  regular.complete(point);
  return point;
}

}  // namespace thw::nonlinear_interior
