#include <numbers>

#include "support/support.hpp"

namespace formula_test {

using namespace testing_support;
using thalweg::Problem;
using thalweg::Result;
using thalweg::Solver;

double value_of(const std::string& text) { return thalweg::Function::from_formula(text, {"x", "y"})(Doubles{3, 2}); }

TEST(Formulas, FollowTheUsualPrecedence) {
  EXPECT_EQ(value_of("x - y - 1"), 0);
  EXPECT_EQ(value_of("12 / x / y"), 2);
  EXPECT_EQ(value_of("-x^2"), -9);
  EXPECT_EQ(value_of("y^x^2"), 512);
  EXPECT_EQ(value_of("y**-1 * 4 + +x"), 5);
  EXPECT_EQ(value_of("(-x)^y + .5e1 + 2."), 16);
  EXPECT_EQ(value_of("max(1, x, y) - min(x, 7)"), 0);
  EXPECT_EQ(value_of("x \u2212 2 \u00d7 `y`"), -1);
  EXPECT_EQ(value_of("pi"), std::numbers::pi);
}

TEST(Formulas, HaveRosenbrocksExactDerivatives) {
  const thalweg::Function f = thalweg::Function::from_formula("100*(y-x^2)^2+(1-x)^2", {"x", "y"});
  EXPECT_TRUE(near(gradient_at(f, Doubles{-1.2, 1}), {-215.6, -88.0}, 1e-12));
  EXPECT_TRUE(near(f.hessian_product({-1.2, 1.0}, {1.0, -1.0}), {1330.0 - 480, 480.0 - 200}, 1e-11));
  EXPECT_TRUE(near(Solver().solve(Problem(f), {-1.2, 1.0}).x(), {1.0, 1.0}, 1e-6));
}

TEST(Formulas, HaveTheRightDerivativesOfEveryOperation) {
  std::vector<std::string> texts{"x/y", "x^y", "pow(x*y, y)", "atan2(x*y, y+x)", "max(x*y, x^3)", "min(x*y, x^3)"};
  for (const char* name : {"-",  "abs", "acos",  "asin",  "atan", "cos", "cosh", "erf",  "exp", "expm1",
                           "ln", "log", "log10", "log1p", "log2", "sin", "sinh", "sqrt", "tan", "tanh"})
    texts.push_back(std::string("y * ") + name + "(x * y + 0.1)");
  for (const std::string& text : texts) {
    for (const char* derivative : {"gradient", "hessian"}) {
      const Result check = check_derivative(thalweg::Function::from_formula(text, {"x", "y"}), derivative, {0.4, 0.7});
      EXPECT_EQ(check.get_int("passed"), 1) << text << ": " << check.message();
    }
  }
}

TEST(Formulas, HaveDerivativesWhereOnlyAnIdlePartHasNone) {
  EXPECT_EQ(gradient_at(thalweg::Function::from_formula("x^2 + y^1 + max(1, sqrt(x))", {"x", "y"}), Doubles{0, 0}),
            (Doubles{0, 1}));
  EXPECT_EQ(thalweg::Function::from_formula("x^2 + y^1", {"x", "y"}).hessian_product({0.0, 0.0}, {1.0, 1.0}),
            (Doubles{2, 0}));
  const thalweg::Function weibull = thalweg::Function::from_curve(
      "exp(-(t/a)^b)", {"a", "b"}, thalweg::Matrix::from_dense(1, 1, {0.0}), {"t"}, {0.0});
  EXPECT_EQ(gradient_at(weibull, Doubles{2, 0.5}), (Doubles{0, 0}));
}

TEST(Formulas, ListTheirNames) {
  EXPECT_EQ(thalweg::formula_names("b*exp(-\u03bb*t) + b*pi <= `rate (1/s)`"),
            (thalweg::Texts{"b", "\u03bb", "t", "rate (1/s)"}));
}

TEST(Formulas, PointAtTheColumnOfAMistake) {
  const std::pair<std::string, std::string> mistakes[] = {
      {"x + * y", "column 5 of the formula: expected a number, a name or '(', but found '*'\n  x + * y\n      ^"},
      {"2x", "column 2 of the formula: expected an operator, but found 'x'; a product needs a *"},
      {"(x + y", "column 7 of the formula: expected ')', but found the end"},
      {"x \u00d7 z", "column 5 of the formula: 'z' is unknown; the names are x, y"},
      {"x\u00b2", "column 2 of the formula: this character has no meaning"},
      {"x +\n sinn(y)", "line 2, column 2 of the formula: 'sinn' is no function"},
      {"sin(x, y)", "column 6"},
      {"atan2(x)", "a second argument"},
      {"x + 1/0", "column 6 of the formula: this has no finite value"},
      {"1.2.3", "no finite number"},
      {"x <= 1", "column 3"},
      {"", "column 1"},
      {std::string(100'000, '(') + "x", "nested more than 500 deep"}};
  for (const auto& mistake : mistakes) EXPECT_TRUE(refused([&] { value_of(mistake.first); }, mistake.second));
}

TEST(Formulas, MayBeLong) {
  std::string text = "x";
  for (int k = 0; k < 50'000; ++k) text += "+y";
  EXPECT_EQ(value_of(text), 100'003);
}

// Over x^2 + y^2 <= c the least x + y is -sqrt(2c), whose derivative at c = 2 is -1/2.
TEST(FormulaConstraints, KeepTheirConstantSideAsTheBound) {
  const std::pair<const char*, double> forms[] = {{"x^2 + y^2 <= 2", -0.5},
                                                  {"2 >= x^2 + y^2", -0.5},
                                                  {"x^2 + y^2 == 1 + 1", -0.5},
                                                  {"1 <= x^2 + y^2 <= 2", -0.5},
                                                  {"2 - x^2 >= y^2", 0.5}};
  Problem problem(thalweg::Function::from_formula("x + y", {"x", "y"}));
  for (const auto& [text, multiplier] : forms) {
    problem.set_formula_constraints({text}, {"x", "y"});
    const Result result = Solver().solve(problem, {-0.5, -1.5});
    EXPECT_TRUE(near(result.x(), {-1.0, -1.0}, 1e-5)) << text;
    EXPECT_TRUE(near(result.get_array("multipliers"), {multiplier}, 1e-5)) << text;
  }
  EXPECT_TRUE(refused([&] { problem.set_formula_constraints({"x + y"}, {"x", "y"}); }, "needs <=, >= or ="));
  EXPECT_TRUE(refused([&] { problem.set_formula_constraints({"0 <= x <= y"}, {"x", "y"}); }, "must be constant"));
}

// The line through (0, 1), (1, 3), (2, 2), (3, 4) is 1.3 + 0.8 t, with s^2 = 1.8 / 2 and the sum of squares 5 about t's
// mean.
TEST(Curves, HaveTheStandardErrorsOfARegression) {
  const auto curve_of = [](const std::string& text, const thalweg::Texts& parameters) {
    return thalweg::Function::from_curve(text, parameters, thalweg::Matrix::from_dense(4, 1, Doubles{0, 1, 2, 3}),
                                         {"t"}, Doubles{1, 3, 2, 4});
  };
  const thalweg::Function line = curve_of("a + b*t", {"a", "b"});
  const Doubles fit = Solver().solve(Problem(line)).x();
  EXPECT_TRUE(near(fit, {1.3, 0.8}, 1e-6));
  const Result spread = estimate_covariance(line, fit);
  EXPECT_TRUE(near(spread.get_array("covariance"), {0.63, -0.27, -0.27, 0.18}, 1e-9));
  EXPECT_EQ(spread.get_int("degrees_of_freedom"), 2);

  const Doubles errors =
      estimate_covariance(curve_of("a + c + b*t", {"a", "b", "c"}), {1.0, 0.8, 0.3}).get_array("standard_errors");
  EXPECT_EQ(errors[0], kInf);
  EXPECT_NEAR(errors[1], std::sqrt(0.18), 1e-9);
}

}  // namespace formula_test
