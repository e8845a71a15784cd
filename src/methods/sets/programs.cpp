// The linear and quadratic programs behind a polyhedron.
#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/equality_system.hpp"
#include "methods/sets/polyhedron.hpp"
#include "methods/solver.hpp"

namespace thw::sets {
namespace {

// Asked of both methods. One that stalls short of it is still accepted at the second.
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
  // A point far out on an open polyhedron is needed only to the accuracy of its largest entry.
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

// Constraints as equalities: those that a point violates or nearly meets.
class Face {
 public:
  explicit Face(const Program& program) : program_(program), held_(program.variables() + program.rows()) {}

  // Adds those with less than this much room at x, and returns the largest violation.
  double tighten(ConstVector x, double room) {
    double worst = 0;
    const auto consider = [&](size_t k, std::span<const int32_t> indices, ConstVector values, double lower,
                              double upper) {
      const double length = kernels::norm(values);
      if (length == 0) return;
      double activity = 0;
      for (size_t e = 0; e < values.size(); ++e) activity += values[e] * x[indices[e]];
      const double slack = std::min(activity - lower, upper - activity) / length;
      worst = std::max(worst, -slack);
      if (slack >= room || held_[k]) return;
      held_[k] = true;
      rows_.indices.insert(rows_.indices.end(), indices.begin(), indices.end());
      rows_.values.insert(rows_.values.end(), values.begin(), values.end());
      rows_.end_line();
      levels_.push_back(activity - lower < upper - activity ? lower : upper);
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

  // False if the equations cannot be factored.
  bool project(Vector y) const {
    if (levels_.empty()) return true;
    EqualitySystem system({}, std::make_shared<SparseMatrix>(y.size(), rows_));
    if (!system.factor({}, 1)) return false;
    // The second round removes the error of the first, which is relative to y and not to its projection.
    for (int round = 0; round < 2; ++round) {
      std::vector<double> levels = levels_;
      system.solve(y, levels);
    }
    return !std::isnan(kernels::max_norm(y));
  }

 private:
  const Program& program_;
  std::vector<bool> held_;
  Compressed rows_;
  std::vector<double> levels_;
};

// An interior point is only as near to the projection as the root of its gap. The projection on the face that it
// points to is exact, and replaces it if it is feasible and no farther from y.
void polish(const Program& program, ConstVector y, std::vector<double>& x) {
  // Half the difference of the squared distances, without their cancellation.
  const auto rise = [&](ConstVector point) {
    double sum = 0;
    for (size_t j = 0; j < y.size(); ++j) sum += (point[j] - x[j]) * ((point[j] + x[j]) / 2 - y[j]);
    return sum;
  };
  const double rounding = 100 * kEpsilon * std::max(1.0, kernels::max_norm(x));
  Face face(program);
  face.tighten(x, 10 * kTolerance);
  for (int round = 0; round < 8; ++round) {
    // A constraint with a small multiplier is left with much room, and joins once it is crossed.
    std::vector<double> trial(y.begin(), y.end());
    if (!face.project(trial)) return;
    if (face.tighten(trial, -rounding) > rounding) continue;
    if (rise(trial) <= 10 * kTolerance * std::max(1.0, kernels::norm(y))) x = std::move(trial);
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
  // A power of 2, so that scaling rounds nothing.
  unit = std::ldexp(1.0, std::ilogb(unit));
  for (std::vector<double>* bounds : {&program.lower, &program.upper, &program.row_lower, &program.row_upper}) {
    for (double& bound : *bounds) bound /= unit;
  }
  for (std::vector<double>* bounds : {&program.lower, &program.row_lower})
    std::ranges::replace_if(
        *bounds, [](double bound) { return bound <= -kInfiniteBound; }, -kInfinity);
  for (std::vector<double>* bounds : {&program.upper, &program.row_upper})
    std::ranges::replace_if(
        *bounds, [](double bound) { return bound >= kInfiniteBound; }, kInfinity);
  // For a far y this weight turns the program into a linear one, in place of shrinking the set to a point.
  const double size = std::max(kernels::max_norm(y), unit);
  const double weight = std::max(unit / size, 1e-30);
  std::vector<double> target(y.size());
  for (size_t j = 0; j < y.size(); ++j) {
    target[j] = unit / size < weight ? y[j] / size / weight : y[j] / unit;
    program.cost[j] = -y[j] / size;
    program.quadratic.indices.push_back(static_cast<int32_t>(j));
    program.quadratic.values.push_back(weight);
    program.quadratic.end_line();
  }
  std::vector<double> x = point_of(solve_by("interior-point", program), program);
  polish(program, target, x);
  for (size_t j = 0; j < x.size(); ++j) x[j] = unit * std::min(std::max(x[j], program.lower[j]), program.upper[j]);
  return x;
}

}  // namespace thw::sets
