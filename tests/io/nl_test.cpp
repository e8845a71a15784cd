// AMPL's .nl format, in its text and binary forms.
#include <fmt/format.h>

#include <bit>
#include <cstring>
#include <fstream>
#include <sstream>

#include "fuzz/readers.hpp"
#include "support/support.hpp"

namespace testing_support::nl_test {

using namespace thalweg;

// These are the counts of a header that the tests vary.
struct Sizes {
  int variables = 1;
  int rows = 0;
  int jacobian_entries = 0;
  int gradient_entries = 0;
  std::string nonlinear_variables = "0 0 0";
  std::string discrete = "0 0 0 0 0";
  int defined = 0;
};

std::string header(const Sizes& sizes, char form = 'g', int arithmetic = 0) {
  std::ostringstream text;
  text << form << "3 1 1 0\n " << sizes.variables << ' ' << sizes.rows << " 1 0 0\n 0 0\n 0 0\n "
       << sizes.nonlinear_variables << "\n 0 0 " << arithmetic << " 1\n " << sizes.discrete << "\n "
       << sizes.jacobian_entries << ' ' << sizes.gradient_entries << "\n 0 0\n " << sizes.defined << " 0 0 0 0\n";
  return text.str();
}

// The segments are written with a bar in place of each line end.
std::string model_text(const Sizes& sizes, std::string segments) {
  std::ranges::replace(segments, '|', '\n');
  return header(sizes) + segments + "\n";
}

Program read(const std::string& content) { return Program::read(TemporaryFile(content, "model.nl").path()); }

double objective_at(const std::string& expression, double x, double y) {
  return read(model_text({2}, "O0 0|" + expression + "|b|3|3")).check_kkt({x, y}).objective();
}

std::string replaced(std::string text, const std::string& part, const std::string& by) {
  return text.replace(text.find(part), part.size(), by);
}

// The nearest point to (3, 4) of the disc of radius r is at the distance 5 - r, so the multiplier of r^2 = 4 is -3/2.
TEST(NlFiles, AModelKeepsItsStartAndTheOrderOfItsRows) {
  const Program model = Program::read(sample_of({"nl"}));
  EXPECT_EQ(model.start(), (Doubles{0.5, 0.5, 0}));
  EXPECT_EQ(model.nonlinear_rows(), 1);
  EXPECT_FALSE(model.is_program());
  const Result result = Solver().solve(model);
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.2, 1.6, -0.2}, 1e-6));
  EXPECT_TRUE(near(result.get_array("multipliers"), {-1.5, 0, 0}, 1e-6));
}

TEST(NlFiles, EachOperatorHasItsValue) {
  constexpr double kX = 0.6;
  constexpr double kY = 1.7;
  const std::pair<const char*, double> values[] = {{"o1|v0|v1", kX - kY},
                                                   {"o3|v0|v1", kX / kY},
                                                   {"o5|v0|v1", std::pow(kX, kY)},
                                                   {"o5|s2|v1", std::pow(2, kY)},
                                                   {"o6|v1|v0", kY - kX},
                                                   {"o6|v0|v1", 0},
                                                   {"o11|3|v1|l5|v0", kX},
                                                   {"o12|3|v1|l5|v0", 5},
                                                   {"o13|v1", 1},
                                                   {"o14|v1", 2},
                                                   {"o15|o16|v0", kX},
                                                   {"o37|v0", std::tanh(kX)},
                                                   {"o38|v0", std::tan(kX)},
                                                   {"o39|v0", std::sqrt(kX)},
                                                   {"o40|v0", std::sinh(kX)},
                                                   {"o41|v0", std::sin(kX)},
                                                   {"o42|v0", std::log10(kX)},
                                                   {"o43|v0", std::log(kX)},
                                                   {"o44|v0", std::exp(kX)},
                                                   {"o45|v0", std::cosh(kX)},
                                                   {"o46|v0", std::cos(kX)},
                                                   {"o47|v0", std::atanh(kX)},
                                                   {"o48|v0|v1", std::atan2(kX, kY)},
                                                   {"o49|v0", std::atan(kX)},
                                                   {"o50|v0", std::asinh(kX)},
                                                   {"o51|v0", std::asin(kX)},
                                                   {"o52|v1", std::acosh(kY)},
                                                   {"o53|v0", std::acos(kX)},
                                                   // The slope is 2 up to -1, then 3 up to 1, and then -1.
                                                   {"o64|3|n2|n-1|n3|n1|n-1|v1", 3 - (kY - 1)},
                                                   {"o64|3|n2|n-1|n3|n1|n-1|o16|v1", -3 - 2 * (kY - 1)}};
  for (const auto& [expression, value] : values)
    EXPECT_NEAR(objective_at(expression, kX, kY), value, 1e-15) << expression;

  const std::pair<std::string, bool> conditions[] = {
      {"o22|v0|v1", true},  {"o22|v0|v0", false}, {"o23|v0|v0", true},      {"o24|v0|v1", false},
      {"o28|v0|v1", false}, {"o29|v1|v0", true},  {"o30|v0|v1", true},      {"o34|v0", false},
      {"o20|n0|v0", true},  {"o21|n0|v0", false}, {"o70|3|v0|v1|n2", true}, {"o71|3|n0|n0|o22|v1|v0", false}};
  // The branch that is not taken has no value.
  for (const auto& [condition, holds] : conditions) {
    const std::string branches = holds ? "|v1|o43|o16|v0" : "|o43|o16|v0|v1";
    EXPECT_EQ(objective_at(fmt::format("o35|{}{}", condition, branches), kX, kY), kY) << condition;
  }
}

TEST(NlFiles, SimplerModelsGoToTheirOwnMethods) {
  // Maximize 1 + 3 x + 2 y with (x + 2) + 2 y <= 5.5, for x in [0, 2.5] and y >= 0. The row uses a defined variable.
  const std::string linear = "V2 1 0|0 1|n2|C0|v2|O0 1|n1|r|1 5.5|b|0 0 2.5|2 0|J0 1|1 2|G0 2|0 3|1 2";
  const Result relaxed = Solver().solve(read(model_text({2, 1, 1, 2, "0 0 0", "0 0 0 0 0", 1}, linear)));
  EXPECT_EQ(relaxed.method(), "simplex");
  EXPECT_TRUE(near(relaxed.x(), {2.5, 0.5}, 1e-9));
  EXPECT_NEAR(relaxed.objective(), 9.5, 1e-9);
  const Result whole = Solver().solve(read(model_text({2, 1, 1, 2, "0 0 0", "0 1 0 0 0", 1}, linear)));
  EXPECT_EQ(whole.method(), "branch-and-bound");
  EXPECT_NEAR(whole.objective(), 8.5, 1e-9);

  const std::string bowl = "o0|o5|o1|v0|n3|n2|o2|v1|o0|v1|v0";
  const Program convex = read(model_text({2}, "O0 0|" + bowl + "|b|3|3"));
  EXPECT_EQ(convex.quadratic().to_dense(), (Doubles{2, 1, 1, 2}));
  const Result least = Solver().solve(convex);
  EXPECT_EQ(least.method(), "interior-point");
  EXPECT_NEAR(least.objective(), -3, 1e-7);
  const Program concave = read(model_text({2}, "O0 1|" + bowl + "|b|0 0 1|0 0 1"));
  EXPECT_FALSE(concave.is_program());
  // The objective is (x - 3)^2 + y (y + x), which is greatest at (0, 1).
  EXPECT_NEAR(Solver().solve(concave, {0.5, 0.5}).objective(), 10, 1e-5);
}

TEST(NlFiles, EachGroupOfVariablesEndsWithItsIntegers) {
  const Sizes sizes{.variables = 9, .nonlinear_variables = "4 6 2", .discrete = "1 1 1 1 1"};
  const Program model = read(model_text(sizes, "O0 0|o41|v0|b|3|3|3|3|3|3|3|3|3"));
  EXPECT_EQ(model.integrality(), (std::vector<bool>{false, true, false, true, false, true, false, true, true}));
  EXPECT_TRUE(refused([&] { Solver().solve(model); }, "integer variables"));
}

// This minimizes (x - 3)^4 + 0.5 x - 7 + 70000 with x <= 2.
std::string binary_model(bool swaps_bytes) {
  const bool is_little = (std::endian::native == std::endian::little) != swaps_bytes;
  std::string bytes = header({.gradient_entries = 1}, 'b', is_little ? 1 : 2);
  const auto add = [&](auto... items) {
    const auto add_one = [&](auto item) {
      auto raw = std::bit_cast<std::array<char, sizeof item>>(item);
      if (swaps_bytes) std::ranges::reverse(raw);
      bytes.append(raw.begin(), raw.end());
    };
    (add_one(items), ...);
  };
  add('S', 0, 1, 2, 'i', 'd', 0, 12);
  add('O', 0, 0, 'o', 54, 3, 'o', 5, 'o', 1, 'v', 0, 'n', 3.0, 'n', 4.0, 's', std::int16_t{-7}, 'l', 70'000);
  add('x', 1, 0, 1.25, 'b', '1', 2.0, 'k', 0, 'G', 0, 1, 0, 0.5);
  return bytes;
}

TEST(NlFiles, TheBinaryFormIsReadInBothByteOrders) {
  for (const bool swaps_bytes : {false, true}) {
    const Program model = read(binary_model(swaps_bytes));
    EXPECT_EQ(model.start(), Doubles{1.25});
    EXPECT_NEAR(Solver().set("tolerance", 1e-9).solve(model).objective(), 69'995, 1e-7);
  }
}

TEST(NlFiles, AFileThatIsCutOffAnywhereIsNoticed) {
  const std::string binary = binary_model(false);
  for (size_t length = header({}).size(); length < binary.size(); ++length)
    EXPECT_TRUE(refused([&] { read(binary.substr(0, length)); }, "model.nl, offset ")) << length;
  const std::string text = read_file(sample_of({"nl"}));
  for (size_t length = 0; length + 1 < text.size(); ++length)
    EXPECT_TRUE(refused([&] { read(text.substr(0, length)); }, "model.nl, line ")) << length;
  Program::Warnings warnings;
  Program::read(TemporaryFile(text.substr(0, text.size() - 1), "open.nl").path(), {}, &warnings);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(mentions(warnings[0], "cut off"));
}

TEST(NlFiles, WhatIsDamagedOrUnsupportedIsNamed) {
  const std::string good = model_text({}, "O0 0|o41|v0|b|3");
  const std::pair<std::string, const char*> faults[] = {
      {replaced(good, "v0", "v1"), "line 13: the index of a variable is 1, but must be from 0 to 0"},
      {replaced(good, "o41", "o99"), "line 12: 99 is the code of no operator"},
      {replaced(good, "v0", "n1,5"), "line 13: a constant is '1,5', which is not a number"},
      {replaced(good, "v0", "v0 7"), "line 13: '7' is one item too many"},
      {replaced(good, "b\n3", "b\n2 nan"), "line 15: a bound is nan"},
      {replaced(good, " 1 0 1", " 2000000000 0 1"), "declares 2000000000 variables"},
      {good + "Q\n", "line 16: 'Q' begins no segment"},
      {model_text({.defined = 1}, "O0 0|v1|b|3"), "used before its V segment"},
      {replaced(good, "o41", "o57"), "line 12: expressions with 'round' are not supported"},
      {replaced(good, "O0 0", "F0 1 -1 gsl_sf_gamma\nO0 0"), "imported functions are not supported"},
      {replaced(good, "1 0 0\n", "1 0 0 2\n"), "logical constraints are not supported"},
      {model_text({1, 1}, "C0|n0|O0 0|n0|r|5 1 1|b|3"), "complementarity constraints are not supported"},
      {good + "S0 1 sosno\n0 1\n", "special ordered sets (SOS) are not supported"}};
  for (const auto& fault : faults) EXPECT_TRUE(refused([&] { read(fault.first); }, fault.second));
  EXPECT_TRUE(refused([&] { Program().write("model.nl"); }, "can be read, but not written"));
}

// Iterating x -> cos(x) converges to the Dottie number.
TEST(NlFiles, NoDepthOverflowsTheStack) {
  std::string nested;
  for (int k = 0; k < 200'000; ++k) nested += "o46|";
  EXPECT_NEAR(objective_at(nested + "v0", 0.3, 0), 0.7390851332151607, 1e-15);
}

TEST(NlFiles, NamesComeFromTheFilesBesideIt) {
  const TemporaryFile file(read_file(sample_of({"nl"})), "disc.nl");
  std::ofstream(file.folder() + "/disc.col") << "x\ny['a b']\nz\n";
  std::ofstream(file.folder() + "/disc.row") << "inside\nband\nsum\ndistance\n";
  const Program model = Program::read(file.path());
  EXPECT_EQ(model.variable_name(1), "y['a b']");
  EXPECT_EQ(model.row_name(0), "band");
}

}  // namespace testing_support::nl_test
