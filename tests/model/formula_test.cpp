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
  std::vector<std::string> texts{"x/y",           "x^y",           "pow(x*y, y)",    "atan2(x*y, y+x)",
                                 "max(x*y, x^3)", "min(x*y, x^3)", "acosh(1 + x*y)", "x^4 * y^-2.5",
                                 "3^(x*y)"};
  for (const char* name : {"-",   "abs",   "acos",  "asin", "atan", "cos",  "cosh", "erf", "exp",  "expm1", "ln",
                           "log", "log10", "log1p", "log2", "sin",  "sinh", "sqrt", "tan", "tanh", "asinh", "atanh"})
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

// The data are exact, so the right fit is the one that made them.
TEST(Curves, AreFlatWhereAPartOverflowsOrHasAPoleInItsData) {
  const auto expect_fit = [](const std::string& text, const Doubles& t, const Doubles& truth, const Doubles& start) {
    const thalweg::Function model = thalweg::Function::from_formula(text, {"a", "b", "c", "t"});
    Doubles observed;
    for (const double time : t) observed.push_back(model(Doubles{truth[0], truth[1], truth[2], time}));
    const Result result =
        Solver().solve(thalweg::Function::from_curve(text, {"a", "b", "c"},
                                                     thalweg::Matrix::from_dense(std::ssize(t), 1, t), {"t"}, observed),
                       start);
    EXPECT_TRUE(converged(result)) << text;
    EXPECT_TRUE(near(result.x(), truth, 1e-4)) << text;
  };
  expect_fit("a / (1 + (b/t)^c)", {0, 1, 3, 9, 27, 81}, {40, 7, 1.3}, {30, 5, 1});
  expect_fit("a / (1 + exp(b*(c - t)))", {0, 1490, 1495, 1500, 1505, 1510, 1600}, {8, 0.25, 1501}, {7, 0.8, 1500});
}

// The slope of 1 / (1 + 1/x) at 0 is 1, and nothing may pass it off as 0.
TEST(Formulas, HaveNoGradientAtAPoleThatAVariableReaches) {
  const Result result = Solver("lbfgs").solve(thalweg::Function::from_formula("1 / (1 + 1/x)", {"x"}), {0.0});
  EXPECT_TRUE(ends_as(result, thalweg::Status::oracle_failed));
}

TEST(Formulas, KeepACancellationAsItIsWritten) {
  EXPECT_EQ(value_of("0.1 * ((x + 1e15) - 1e15) + (y + 1e15 - 1e15)"), 0.1 * 3 + 2);
}

Result solve_in_quadrant(const std::string& method, const std::string& objective, const std::string& row,
                         const Doubles& start) {
  Problem problem(thalweg::Function::from_formula(objective, {"x", "y"}));
  return Solver(method).solve(problem.set_bounds({0, 0}, {}).set_formula_constraints({row}, {"x", "y"}), start);
}

TEST(FormulaConstraints, MayHaveAPoleOrAnInfiniteDerivativeOnABound) {
  for (const char* method : {"auto", "augmented-lagrangian"}) {
    // By the Cauchy-Schwarz inequality the least value is (2 + 3)^2.
    const Result pole = solve_in_quadrant(method, "x + y", "4/x + 9/y <= 1", {});
    EXPECT_TRUE(converged(pole)) << method;
    EXPECT_NEAR(pole.objective(), 25, 1e-4) << method;
    // A larger y costs and takes room from x, so the solution is (2, 0).
    const Result curved = solve_in_quadrant(method, "(x - 4)^2 + 3*y", "x + y^1.25 <= 2", {1, 1});
    EXPECT_TRUE(converged(curved)) << method;
    EXPECT_NEAR(curved.objective(), 4, 1e-5) << method;
  }
  // The cost is concave, so its minima are the corners, of which (16, 0) is near the start.
  const Result corner = solve_in_quadrant("auto", "sqrt(x) + 3*sqrt(y)", "x + y >= 16", {15, 2});
  EXPECT_TRUE(converged(corner));
  EXPECT_NEAR(corner.objective(), 4, 1e-5);
}

TEST(Formulas, FindAStartOffTheirPoles) {
  const Result result = Solver().solve(thalweg::Function::from_formula("x - log(x) - log(-y) - y", {"x", "y"}));
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1, -1}, 1e-5));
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
