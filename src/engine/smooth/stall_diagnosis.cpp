#include "engine/smooth/stall_diagnosis.hpp"

#include "engine/smooth/wrong_derivative.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

// Slopes are compared over this step, relative to the size of x.
constexpr double kProbingStep = 1e-6;

// A slope is wrong if it misses by this multiple of the error of the differences, and by this fraction of itself.
constexpr double kSlopeSafetyFactor = 20;
constexpr double kSlopeMismatch = 0.2;

// Returns the unit vector of steepest descent among the variables that have room to move by `distance`.
Buffer descent_direction(const Oracle& oracle, const Point& point, double distance) {
  Buffer direction(point.x.size());
  for (size_t i = 0; i < direction.size(); ++i) {
    const double descent = -point.gradient[i];
    direction[i] = kernels::distance_to_bound(box_of(oracle.bounds()), i, point.x[i], descent) < distance ? 0 : descent;
  }
  const double length = kernels::norm(direction);
  for (double& entry : direction) entry = length > 0 ? entry / length : 0;
  return direction;
}

std::optional<std::string> compare_slopes(const DescentRay& ray) {
  const double step = ray.step;
  const double claimed = ray.slope;
  if (!(claimed < 0)) return std::nullopt;
  const auto quotient = [&](double length) { return (ray.value_at(length) - ray.value) / length; };
  const double near = quotient(step);
  if (!std::isfinite(near)) return "the gradient points out of the domain, whose edge is next to x; give it as bounds";
  // Both extrapolations are free of the curvature term. Where they agree, they are the slope of the values.
  const double middle = quotient(2 * step);
  const double observed = 2 * near - middle;
  const double observed_farther = 2 * middle - quotient(4 * step);
  const double error = std::abs(observed - observed_farther) + 4 * rounding_of(ray.value) / step;
  const double gap = std::abs(observed - claimed);
  if (!(gap > kSlopeSafetyFactor * error && gap > kSlopeMismatch * std::abs(claimed))) return std::nullopt;
  return fmt::format(
      "value and gradient disagree: along the descent direction the gradient gives a slope of {:.3g} and the values "
      "give {:.3g}; the gradient is wrong, or the function has a kink here",
      claimed, observed);
}

std::optional<std::string> diagnose_on_manifold(Oracle& oracle, const Point& point) {
  const double length = point.norm(point.step_gradient());
  if (!(length > 0)) return std::nullopt;
  const auto value_at = [&](double step) {
    return oracle.probe(oracle.point_along(point, -step / length, point.step_gradient())->x);
  };
  return diagnose_stall(oracle.traits(),
                        {value_at, point.value, -length, kProbingStep * point.tangent->space->typical_distance()});
}

std::optional<std::string> find_wrong_jacobian(Oracle& oracle, const Point& point) {
  const PointRef copy = oracle.new_point(point.x);
  if (!oracle.probe_gradient(*copy)) return std::nullopt;
  const Buffer residuals(oracle.linearization().residuals);
  const Buffer jacobian(oracle.linearization().jacobian);
  const Compressed* pattern = oracle.traits().jacobian_pattern.get();
  const auto evaluate = [&](ConstVector x, Vector values) { return oracle.probe_residuals(x, values); };
  const auto for_each_entry = [&](EntryVisitor visit) {
    for (size_t i = 0; i < residuals.size(); ++i) {
      const Range line = pattern != nullptr ? pattern->line(i) : Range{0, point.x.size()};
      for (size_t k = line.begin; k < line.end; ++k)
        pattern != nullptr ? visit(i, pattern->indices[k], jacobian[k])
                           : visit(i, k, jacobian[k * residuals.size() + i]);
    }
  };
  return find_wrong_entry({point.x, residuals, box_of(oracle.bounds()), evaluate, for_each_entry, pattern == nullptr},
                          "residual");
}

}  // namespace

bool try_probing(FunctionRef<void()> probes) {
  try {
    probes();
    return true;
  } catch (const Ending&) {
    return false;
  }
}

double probing_step(ConstVector x) { return kProbingStep * std::max(1.0, kernels::max_norm(x)); }

std::optional<std::string> diagnose_stall(const FunctionTraits& traits, const DescentRay& ray) {
  if (!traits.gradient) return "finite differences are too coarse to go on; a gradient would help";
  if (traits.built_in || traits.formula) return std::nullopt;
  std::optional<std::string> finding;
  try_probing([&] { finding = compare_slopes(ray); });
  return finding;
}

std::optional<std::string> find_wrong_derivative(Oracle& oracle, const Point& point) {
  const FunctionTraits& traits = oracle.traits();
  if (!traits.gradient || traits.built_in || traits.formula || point.tangent) return std::nullopt;
  if (traits.residuals > 0) return find_wrong_jacobian(oracle, point);
  return find_wrong_gradient([&](ConstVector x) { return oracle.probe(x); }, point, oracle.bounds());
}

std::optional<std::string> find_wrong_gradient(ValueFunction value_at, const Point& point, const Bounds* bounds) {
  const auto evaluate = [&](ConstVector x, Vector values) { return std::isfinite(values[0] = value_at(x)); };
  const auto for_each_entry = [&](EntryVisitor visit) {
    for (size_t j = 0; j < point.x.size(); ++j) visit(0, j, point.gradient[j]);
  };
  return find_wrong_entry({point.x, {&point.value, 1}, box_of(bounds), evaluate, for_each_entry}, {});
}

std::optional<std::string> diagnose_stall(Oracle& oracle, const Point& point) {
  std::optional<std::string> finding;
  try_probing([&] { finding = find_wrong_derivative(oracle, point); });
  if (finding) return finding;
  if (point.tangent) return diagnose_on_manifold(oracle, point);
  const double step = probing_step(point.x);
  const Buffer direction = descent_direction(oracle, point, 4 * step);
  const PointRef moved = oracle.new_point();
  const auto value_at = [&](double length) {
    kernels::add_scaled(point.x, length, direction, moved->x);
    if (oracle.bounds() != nullptr) oracle.bounds()->project(moved->x);
    return oracle.probe(moved->x);
  };
  return diagnose_stall(oracle.traits(), {value_at, point.value, kernels::dot(direction, point.gradient), step});
}

}  // namespace thw
