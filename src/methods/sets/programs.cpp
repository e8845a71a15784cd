// This file solves the linear and quadratic programs behind the operations of a polyhedron.
#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/equality_system.hpp"
#include "methods/sets/polyhedron.hpp"
#include "methods/solver.hpp"

namespace thw::sets {
namespace {

// The polish adds violated constraints at most this many times.
constexpr int kMaxPolishRounds = 8;

// Both solvers are asked for the first tolerance. A solve that stalls is still accepted if it meets the second.
constexpr double kTolerance = 1e-10;
constexpr double kAcceptable = 1e-7;

Result solve_by(std::string_view method, Program program) {
  Solver solver(method);
  solver.options().set("tolerance", kTolerance);
  solver.options().set("threads", int64_t{1});
  return solver.solve_nested(Problem(std::move(program)));
}

std::vector<double> point_of(const Result& result, const Program& program) {
  const ConstVector found = result.array("x");
  // A distant point of an unbounded polyhedron is needed only to the accuracy of its largest entry.
  const auto is_accurate = [&] {
    return result.real("certificate.primal_residual") <= kAcceptable + 1e3 * kEpsilon * kernels::max_norm(found) &&
           std::max(result.real("certificate.dual_residual"), result.real("certificate.gap")) <= kAcceptable;
  };
  if (result.find("certificate.gap") == nullptr || !is_accurate())
    throw SetOperationFailure("a program on this polyhedron has no answer: " + result.text("message"));
  std::vector<double> x(found.size());
  for (size_t j = 0; j < x.size(); ++j) x[j] = std::min(std::max(found[j], program.lower[j]), program.upper[j]);
  return x;
}

// A Face holds the constraints that a point violates or nearly meets, as equalities.
class Face {
 public:
  explicit Face(const Program& program) : program_(program), active_(program.variables() + program.rows()) {}

  // Adds the constraints whose slack at x is below `min_slack`, and returns the largest violation.
  double add_active(ConstVector x, double min_slack) {
    double worst = 0;
    const auto consider = [&](size_t k, std::span<const int32_t> indices, ConstVector values, double lower,
                              double upper) {
      const double length = kernels::norm(values);
      if (length == 0) return;
      double activity = 0;
      for (size_t e = 0; e < values.size(); ++e) activity += values[e] * x[indices[e]];
      const double slack = std::min(activity - lower, upper - activity) / length;
      worst = std::max(worst, -slack);
      if (slack >= min_slack || active_[k]) return;
      active_[k] = true;
      rows_.indices.insert(rows_.indices.end(), indices.begin(), indices.end());
      rows_.values.insert(rows_.values.end(), values.begin(), values.end());
      rows_.end_line();
      right_side_.push_back(activity - lower < upper - activity ? lower : upper);
    };
    const double one = 1;
    for (int32_t j = 0; j < std::ssize(x); ++j) consider(j, {&j, 1}, {&one, 1}, program_.lower[j], program_.upper[j]);
    for (size_t i = 0; i < program_.rows(); ++i) {
      const Range line = program_.matrix.line(i);
      consider(x.size() + i, line.of(std::span(program_.matrix.indices)), line.of(std::span(program_.matrix.values)),
               program_.row_lower[i], program_.row_upper[i]);
    }
    return worst;
  }

  // Projects y on the face. Returns false if the equations cannot be factored.
  bool project(Vector y) const {
    if (right_side_.empty()) return true;
    EqualitySystem system({}, std::make_shared<SparseMatrix>(y.size(), rows_));
    if (!system.factor({}, 1)) return false;
    // The second round removes the error of the first, which is relative to y and not to its projection.
    for (int round = 0; round < 2; ++round) {
      std::vector<double> right_side = right_side_;
      system.solve(y, right_side);
    }
    return !std::isnan(kernels::max_norm(y));
  }

 private:
  const Program& program_;
  std::vector<bool> active_;
  Compressed rows_;
  std::vector<double> right_side_;
};

// The error of an interior-point solution is the square root of its gap. The projection on the face that it identifies
// is exact, and replaces it if it is feasible and no farther from y.
void polish(const Program& program, ConstVector y, std::vector<double>& x) {
  // This is half the difference of the squared distances to y, in a form that avoids cancellation.
  const auto distance_change = [&](ConstVector point) {
    double sum = 0;
    for (size_t j = 0; j < y.size(); ++j) sum += (point[j] - x[j]) * ((point[j] + x[j]) / 2 - y[j]);
    return sum;
  };
  const double rounding = 100 * kEpsilon * std::max(1.0, kernels::max_norm(x));
  Face face(program);
  face.add_active(x, 10 * kTolerance);
  for (int round = 0; round < kMaxPolishRounds; ++round) {
    // An active constraint with a small multiplier has a large slack at x, so it is added only once it is violated.
    std::vector<double> trial(y.begin(), y.end());
    if (!face.project(trial)) return;
    if (face.add_active(trial, -rounding) > rounding) continue;
    if (distance_change(trial) <= 10 * kTolerance * std::max(1.0, kernels::norm(y))) x = std::move(trial);
    return;
  }
}

}  // namespace

Program constraints_of(const Program& program) {
  return {.cost = std::vector<double>(program.variables()),
          .lower = program.lower,
          .upper = program.upper,
          .integer = std::vector<char>(program.variables()),
          .row_lower = program.row_lower,
          .row_upper = program.row_upper,
          .matrix = program.matrix};
}

LinearOptimum minimize_on(Program program, ConstVector cost) {
  const double top = kernels::max_norm(cost);
  if (std::isnan(top)) fail(ErrorCode::kNumerical, "a cost on this polyhedron is not finite");
  for (size_t j = 0; j < cost.size(); ++j) program.cost[j] = top > 0 ? cost[j] / top : 0;
  const Result result = solve_by("simplex", program);
  if (result.text("status") == "infeasible") return {.infeasible = true};
  if (result.text("status") == "unbounded") return {.unbounded = true};
  return {.x = point_of(result, program)};
}

std::vector<double> nearest_point(Program program, ConstVector y, double unit) {
  // The unit is rounded to a power of 2, so that scaling is exact.
  unit = std::ldexp(1.0, std::ilogb(unit));
  const auto rescale = [&](Vector bounds, double sign) {
    for (double& bound : bounds) bound = sign * bound / unit >= kInfiniteBound ? sign * kInfinity : bound / unit;
  };
  for (std::vector<double>* lower : {&program.lower, &program.row_lower}) rescale(*lower, -1);
  for (std::vector<double>* upper : {&program.upper, &program.row_upper}) rescale(*upper, 1);
  // For a distant y this weight makes the program nearly linear. Scaling by |y| instead would shrink the set to a
  // point.
  const double size = std::max(kernels::max_norm(y), unit);
  const double weight = std::max(unit / size, 1e-30);
  std::vector<double> target(y.size());
  for (size_t j = 0; j < y.size(); ++j) {
    target[j] = unit / size < weight ? y[j] / size / weight : y[j] / unit;
    program.cost[j] = -y[j] / size;
    program.quadratic.add(j, weight);
    program.quadratic.end_line();
  }
  std::vector<double> x = point_of(solve_by("interior-point", program), program);
  polish(program, target, x);
  for (size_t j = 0; j < x.size(); ++j) x[j] = unit * std::min(std::max(x[j], program.lower[j]), program.upper[j]);
  return x;
}

}  // namespace thw::sets
