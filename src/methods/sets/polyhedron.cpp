#include "methods/sets/polyhedron.hpp"

#include <cmath>
#include <numbers>

#include "kernels/vector.hpp"
#include "methods/sets/catalog.hpp"
#include "model/sets/parts.hpp"

namespace thw::sets {
namespace {

// A projection violates no constraint by more than this distance, unless the rounding of its entries forces it to.
constexpr double kLargestViolation = 1e-9;
// A step below this fraction of the size of a point would be lost in a solve whose unit is that size.
constexpr double kSmallCorrection = 1e-4;

// Returns the constraints on the step from `origin`.
Program translated(Program program, ConstVector origin) {
  std::vector<double> activities(program.rows());
  kernels::dot_lines(program.matrix.view(program.matrix.values.data()), origin.data(), activities.data());
  for (auto* bounds : {&program.lower, &program.upper}) kernels::add_scaled(*bounds, -1, origin, *bounds);
  for (auto* bounds : {&program.row_lower, &program.row_upper}) kernels::add_scaled(*bounds, -1, activities, *bounds);
  return program;
}

// A polyhedron has an interior if it is this thick, which is well above the feasibility tolerance of the simplex
// method.
constexpr double kMinThickness = 1e-7;

// Returns an upper bound on the diameter. Each variable is measured from one of its bounds, and a free variable first
// gets a bound from a linear program. One more program maximizes the sum of those distances, which is finite if and
// only if the polyhedron is bounded.
double diameter_bound(const Program& program) {
  const size_t n = program.variables();
  std::vector<double> cost(n);
  double boxed = 0;
  double origin = 0;
  for (size_t j = 0; j < n; ++j) {
    double lower = program.lower[j];
    const double upper = program.upper[j];
    if (std::isinf(lower) && std::isinf(upper)) {
      std::vector<double> axis(n);
      axis[j] = 1;
      const LinearOptimum least = minimize_on(program, axis);
      if (least.x.empty()) return kInfinity;
      lower = least.x[j];
    }
    if (std::isfinite(upper - lower)) {
      boxed = std::hypot(boxed, upper - lower);
    } else {
      cost[j] = std::isfinite(lower) ? -1 : 1;
      origin += std::isfinite(lower) ? -lower : upper;
    }
  }
  if (kernels::max_norm(cost) == 0) return boxed;
  const LinearOptimum farthest = minimize_on(program, cost);
  if (farthest.x.empty()) return kInfinity;
  return std::hypot(boxed, std::numbers::sqrt2 * (origin - kernels::dot(cost, farthest.x)));
}

// Returns whether a feasible point remains after every constraint has moved inward by this distance.
bool has_interior(Program program, double distance) {
  for (size_t j = 0; j < program.variables(); ++j) {
    program.lower[j] += distance;
    program.upper[j] -= distance;
    if (program.lower[j] >= program.upper[j]) return false;
  }
  for (size_t i = 0; i < program.rows(); ++i) {
    const double length = kernels::norm(program.matrix.line(i).of(ConstVector(program.matrix.values)));
    program.row_lower[i] += distance * length;
    program.row_upper[i] -= distance * length;
    if (length > 0 && program.row_lower[i] >= program.row_upper[i]) return false;
  }
  return !minimize_on(program, program.cost).infeasible;
}

}  // namespace

Polyhedron::Polyhedron(const Program& program, SetTraits traits, double extent)
    : Set(program.variables(), traits),
      program_(constraints_of(program)),
      extent_(extent),
      row_lengths_(program.rows()) {
  for (size_t i = 0; i < program.rows(); ++i)
    row_lengths_[i] = kernels::norm(program.matrix.line(i).of(ConstVector(program.matrix.values)));
}

Polyhedron::Violation Polyhedron::worst_violation(ConstVector x) const {
  Violation worst;
  const auto consider = [&](size_t constraint, double value, double lower, double upper, double length) {
    const double excess = (value - std::min(std::max(value, lower), upper)) / length;
    if (std::abs(excess) > std::abs(worst.excess)) worst = {constraint, excess};
  };
  for (size_t j = 0; j < x.size(); ++j) consider(j, x[j], program_.lower[j], program_.upper[j], 1);
  std::vector<double> activities(program_.rows());
  kernels::dot_lines(program_.matrix.view(program_.matrix.values.data()), x.data(), activities.data());
  for (size_t i = 0; i < activities.size(); ++i) {
    if (row_lengths_[i] > 0)
      consider(x.size() + i, activities[i], program_.row_lower[i], program_.row_upper[i], row_lengths_[i]);
  }
  return worst;
}

double Polyhedron::violation(ConstVector x) const { return std::abs(worst_violation(x).excess); }

void Polyhedron::project(ConstVector y, Vector out) const {
  if (std::isnan(kernels::max_norm(y))) return kernels::fill(kNaN, out);
  if (extent_ == 0) return kernels::fill(0, out);
  copy_entries(y, out);
  // A round is accurate relative to its unit, so after a far y it takes another to be inside. A small correction to a
  // large point is computed with the origin moved to that point, as in iterative refinement.
  for (int round = 0; round < 3; ++round) {
    const double size = kernels::max_norm(out);
    const double distance = violation(out);
    const double accepted = round == 0 ? 0 : std::min(1000 * kEpsilon * size, kLargestViolation);
    if (distance <= std::max(accepted, 4 * kEpsilon * size)) return;
    if (1000 * kEpsilon * size <= kLargestViolation || distance > kSmallCorrection * size) {
      copy_entries(nearest_point(program_, out, std::min(std::max(size, distance), extent_)), out);
    } else {
      const std::vector<double> origin(out.size());
      kernels::add_scaled(out, 1, nearest_point(translated(program_, out), origin, distance), out);
    }
  }
}

void Polyhedron::minimize_linear(ConstVector cost, Vertex& out) const {
  if (!traits().bounded) return Set::minimize_linear(cost, out);
  const LinearOptimum best = minimize_on(program_, cost);
  if (best.x.empty())
    throw SetOperationFailure(fmt::format("the simplex method found no vertex of this {}", traits().name));
  gather_vertex(best.x, out);
}

double Polyhedron::separate(ConstVector x, Vector normal) const {
  const Violation worst = worst_violation(x);
  kernels::fill(0, normal);
  if (worst.excess == 0) return -1;
  const double sign = std::copysign(1.0, worst.excess);
  if (worst.constraint < x.size()) {
    normal[worst.constraint] = sign;
  } else {
    const size_t row = worst.constraint - x.size();
    const Range line = program_.matrix.line(row);
    for (size_t k = line.begin; k < line.end; ++k)
      normal[program_.matrix.indices[k]] = sign * program_.matrix.values[k] / row_lengths_[row];
  }
  return std::abs(worst.excess);
}

double Polyhedron::support(ConstVector y, Vector point) const {
  if (traits().bounded) return Set::support(y, point);
  std::vector<double> cost(y.size());
  kernels::scale(-1, y, cost);
  const LinearOptimum best = minimize_on(program_, cost);
  if (best.x.empty()) return kInfinity;
  if (!point.empty()) copy_entries(best.x, point);
  return kernels::dot(y, best.x);
}

void Polyhedron::minimize_linear_near(ConstVector cost, ConstVector x, ConstVector lengths, Vector out) const {
  Program near = program_;
  for (size_t j = 0; j < x.size(); ++j) {
    near.lower[j] = std::max(near.lower[j], x[j] - lengths[j]);
    near.upper[j] = std::min(near.upper[j], x[j] + lengths[j]);
  }
  const LinearOptimum best = minimize_on(std::move(near), cost);
  copy_entries(best.x.empty() ? x : best.x, out);
}

SetPtr polyhedron(const Program& program) {
  checked_set_dimension(program.variables());
  if (program.is_conic())
    fail(ErrorCode::kUnsupported, "a polyhedron has rows and bounds only, but this program has cones");
  if (program.integer_count() > 0)
    fail(ErrorCode::kUnsupported,
         "a polyhedron is convex, but this program has integer variables; make them continuous");
  const Program constraints = constraints_of(program);
  const LinearOptimum any = minimize_on(constraints, constraints.cost);
  require(!any.infeasible, "the polyhedron is empty: no point meets the rows and bounds");
  const double diameter = diameter_bound(constraints);
  const bool bounded = diameter < kInfinity;
  const double thinnest = kMinThickness * std::max(1.0, kernels::max_norm(any.x));
  const SetTraits traits{.name = "polyhedron",
                         .projection = true,
                         .linear_minimization = bounded,
                         .polytope = bounded,
                         .bounded = bounded,
                         .has_interior = has_interior(constraints, thinnest),
                         .diameter = diameter};
  return std::make_shared<Polyhedron>(constraints, traits, kernels::max_norm(any.x) + diameter);
}

}  // namespace thw::sets
