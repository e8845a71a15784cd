// The LP dual. Each finite bound of a row or variable gets a multiplier, whose cost is that bound. The rows are A'y + z
// = cost. In a minimization the multiplier of a lower bound is >= 0 and that of an upper bound is <= 0; in a
// maximization the signs are reversed. The multiplier z of a variable bound of 0 has no cost, so it is left out and
// becomes the slack of its row.
#include <cmath>

#include "base/error.hpp"
#include "model/program/conversions.hpp"
#include "model/program/derived.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

struct Multiplier {
  double cost;
  double lower;
  double upper;
  const char* suffix;
};

std::vector<Multiplier> multipliers_of(double lower, double upper, bool maximize) {
  if (lower == upper) return {{lower, -kInfinity, kInfinity, "_fixed"}};
  const auto one_sided = [](double bound, bool positive, const char* suffix) {
    return Multiplier{bound, positive ? 0 : -kInfinity, positive ? kInfinity : 0, suffix};
  };
  std::vector<Multiplier> multipliers;
  if (std::isfinite(lower)) multipliers.push_back(one_sided(lower, !maximize, "_lower"));
  if (std::isfinite(upper)) multipliers.push_back(one_sided(upper, maximize, "_upper"));
  return multipliers;
}

}  // namespace

Program dual_program(const Program& program) {
  if (program.is_quadratic())
    fail(ErrorCode::kUnsupported, "the dual needs a linear objective, but this one is quadratic");
  DerivedProgram dual(program, "the dual");
  dual.program.maximize = !program.maximize;
  dual.program.constant = program.constant;
  const auto add_for_row = [&](size_t i, const Multiplier& y, std::string_view suffix) {
    const size_t column = dual.add_variable(y.cost, y.lower, y.upper, name_at(program.row_names, i), suffix);
    for_entries(program.matrix, i, [&](size_t j, double value) { dual.add_entry(j, column, value); });
  };
  std::vector<std::pair<size_t, Multiplier>> second_multipliers;
  for (size_t i = 0; i < program.rows(); ++i) {
    const std::vector<Multiplier> multipliers =
        multipliers_of(program.row_lower[i], program.row_upper[i], program.maximize);
    add_for_row(i, multipliers.empty() ? Multiplier{0, 0, 0} : multipliers[0], "");
    if (multipliers.size() == 2) second_multipliers.emplace_back(i, multipliers[1]);
  }
  for (const auto& [i, y] : second_multipliers) add_for_row(i, y, y.suffix);
  for (size_t j = 0; j < program.variables(); ++j) {
    const std::string_view name = name_at(program.variable_names, j);
    double lower = program.cost[j];
    double upper = program.cost[j];
    for (const Multiplier& z : multipliers_of(program.lower[j], program.upper[j], program.maximize)) {
      if (z.cost == 0) {
        lower -= z.upper;
        upper -= z.lower;
      } else {
        dual.add_entry(j, dual.add_variable(z.cost, z.lower, z.upper, name, z.suffix), 1);
      }
    }
    dual.add_row(lower, upper, name);
  }
  return dual.finish();
}

}  // namespace thw
