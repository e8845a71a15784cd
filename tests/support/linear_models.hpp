// Small linear programs for the tests of models and files, and their comparison bit for bit.
#pragma once

#include <cstring>

#include "support/support.hpp"

namespace testing_support {

// min 2x + 3y + z with x + y >= 4, x - z <= 1 and x + z <= 100. The optimum 11 has the multipliers (3, -1, 0), and is
// reached at (1, 3, 0) and at (4, 0, 3).
inline constexpr std::string_view kMixText =
    "min\n 2 x + 3 y + z\nst\n need: x + y >= 4\n gap: x - z <= 1\n cap: x + z <= 100\nend\n";

inline thalweg::Program model_from(std::string_view text, const std::string& format = {},
                                   thalweg::Program::Warnings* warnings = nullptr) {
  return thalweg::Program::read(TemporaryFile(text).path(), format, warnings);
}

inline std::vector<std::string> names_of(const thalweg::Program& model) {
  std::vector<std::string> names{model.name(), model.objective_name()};
  for (std::int64_t j = 0; j < model.dimension(); ++j) names.push_back(model.variable_name(j));
  for (std::int64_t i = 0; i < model.rows(); ++i) names.push_back(model.row_name(i));
  return names;
}

inline Doubles entries_of(const thalweg::Program& model) { return model.matrix().to_dense(thalweg::Layout::row_major); }

inline testing::AssertionResult same_numbers(const thalweg::Program& a, const thalweg::Program& b) {
  const std::tuple<const char*, Doubles, Doubles> parts[] = {{"constant", {a.constant()}, {b.constant()}},
                                                             {"cost", a.cost(), b.cost()},
                                                             {"lower", a.lower(), b.lower()},
                                                             {"upper", a.upper(), b.upper()},
                                                             {"row_lower", a.row_lower(), b.row_lower()},
                                                             {"row_upper", a.row_upper(), b.row_upper()},
                                                             {"A", entries_of(a), entries_of(b)},
                                                             {"Q", a.quadratic().to_dense(), b.quadratic().to_dense()}};
  for (const auto& [name, first, second] : parts) {
    if (first != second ||
        (!first.empty() && std::memcmp(first.data(), second.data(), first.size() * sizeof(double)) != 0)) {
      return testing::AssertionFailure() << name << ": " << testing::PrintToString(first) << " and "
                                         << testing::PrintToString(second);
    }
  }
  if (a.maximizes() == b.maximizes() && a.integrality() == b.integrality() && a.nonzeros() == b.nonzeros())
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "the sense, the integer marks or the count of nonzeros differs";
}

// Free, one-sided, fixed or boxed, with sides from `draw`.
inline std::pair<double, double> random_sides(Random& random, const std::function<double()>& draw) {
  const double a = draw();
  const double b = draw();
  const std::pair<double, double> kinds[] = {{-kInf, kInf},
                                             {a, kInf},
                                             {-kInf, a},
                                             {a, a},
                                             {0, kInf},
                                             {-kInf, 0},
                                             {std::min(a, b), std::max(a, b)},
                                             {-std::abs(a), std::abs(b)}};
  return kinds[random.below(std::size(kinds))];
}

// Up to six variables and rows, all with names; some are empty.
inline thalweg::Program random_model(Random& random, const std::function<double()>& draw) {
  thalweg::Program model;
  model.set_name("a model").set_objective_name("cost").set_maximize(random.below(2) == 0).set_constant(draw());
  for (size_t count = random.below(7); count > 0; --count) {
    const auto [lower, upper] = random_sides(random, draw);
    model.set_variable_name(model.add_variable(draw(), lower, upper), "e" + std::to_string(count));
  }
  for (size_t count = random.below(7); count > 0; --count) {
    const auto [lower, upper] = random_sides(random, draw);
    const std::int64_t i = model.add_row({}, {}, lower, upper);
    model.set_row_name(i, "row[" + std::to_string(count) + "]");
    for (std::int64_t j = 0; j < model.dimension(); ++j) model.set_coefficient(i, j, random.below(2) == 0 ? draw() : 0);
  }
  return model;
}

}  // namespace testing_support
