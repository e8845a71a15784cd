// Fits and smooth problems in their users' own units, each with a planted answer.
#include "support/support.hpp"

namespace testing_support::functions_test {

using namespace thalweg;

Doubles spaced(double first, double step, size_t count) {
  Doubles values(count);
  for (size_t i = 0; i < count; ++i) values[i] = first + step * static_cast<double>(i);
  return values;
}

Doubles mapped(Doubles values, const std::function<double(double)>& f) {
  for (double& value : values) value = f(value);
  return values;
}

Matrix column(const Doubles& values) { return Matrix::from_dense(std::ssize(values), 1, values); }

testing::AssertionResult has_parameters(const Result& result, const Doubles& right, double share) {
  if (!result.converged()) return converged(result);
  Doubles ratios = result.x();
  for (size_t j = 0; j < right.size(); ++j) ratios[j] /= right[j];
  return near(ratios, Doubles(right.size(), 1), share);
}

TEST(FunctionsInOwnUnits, ALineThroughTinyReadings) {
  const Doubles t = spaced(0, 500, 9);
  const Function line = Function::from_curve("a*t+b", {"a", "b"}, column(t), {"t"},
                                             mapped(t, [](double s) { return 7e-17 * s + 4e-14; }));
  EXPECT_TRUE(has_parameters(Solver().solve(line, {1, 1}), {7e-17, 4e-14}, 1e-6));
}

TEST(FunctionsInOwnUnits, ATinyObjectiveIsNotSolvedByItsStart) {
  const Function misfit(2, [](In p) {
    double sum = 0;
    for (const double t : spaced(0, 0.5, 12))
      sum += std::pow(p[0] * std::exp(-p[1] * t) - 6e-9 * std::exp(-0.8 * t), 2);
    return sum;
  });
  const Result result = Solver().solve(misfit, {5e-9, 1.2});
  EXPECT_TRUE(!result.converged() || has_parameters(result, {6e-9, 0.8}, 1e-3)) << result.message();
}

// Each abscissa is measured three times, with errors that add up to 0, so the planted parameters are the best fit.
TEST(FunctionsInOwnUnits, AFitAtItsRoundingFloorIsConverged) {
  const Doubles t = mapped(spaced(0, 1, 24), [](double k) { return 1960 + 5 * std::floor(k / 3); });
  Doubles counts = mapped(t, [](double year) { return 3.1e9 * std::exp(0.017 * (year - 1960)); });
  for (size_t i = 0; i < counts.size(); ++i) counts[i] += std::array{4e7 / 3, 1e7 / 7, -4e7 / 3 - 1e7 / 7}[i % 3];
  const Function growth = Function::from_curve("a*exp(b*(t-1960))", {"a", "b"}, column(t), {"t"}, counts);
  const Result result = Solver().solve(growth, {3e9, 0.01});
  EXPECT_TRUE(has_parameters(result, {3.1e9, 0.017}, 1e-7));
  EXPECT_EQ(result.get_string("certificate.kind"), "newton_decrement");
  EXPECT_TRUE(converged(Solver().solve(growth, result.x())));
  EXPECT_TRUE(ends_as(Solver().set("tolerance", 1e-6).solve(growth, {3e9, 0.01}), Status::stalled));
}

TEST(FunctionsInOwnUnits, SinglePrecisionIsNoticed) {
  const Function rounded(
      2, [](In x) { return double{static_cast<float>(500 + std::pow(x[0] - 3, 2) + std::pow(x[1] + 1, 2))}; });
  const Result result = Solver().solve(rounded, {0, 0});
  EXPECT_TRUE(near(result.x(), {3, -1}, 1e-2));
  EXPECT_TRUE(!result.converged() || near(result.x(), {3, -1}, 1e-5)) << result.message();
}

TEST(FunctionsInOwnUnits, AFlatStartIsNoMinimum) {
  const Function well(1, [](In x, Out gradient) {
    const double value = -std::exp(-std::pow(x[0] - 400, 2));
    if (!gradient.empty()) gradient[0] = -2 * (x[0] - 400) * value;
    return value;
  });
  for (const char* method : {"lbfgs", "trust-region", "fista", "augmented-lagrangian"})
    EXPECT_TRUE(ends_as(Solver(method).solve(well, {1.0}), Status::stalled)) << method;
  EXPECT_TRUE(mentions(Solver().solve(well, {1.0}).message(), "flat"));
  EXPECT_TRUE(converged(Solver().solve(well, {400.0})));
}

TEST(FunctionsInOwnUnits, ANarrowBoxIsSearched) {
  Problem problem(
      curve([](double x) { return std::pow(1e9 * x - 450, 2); }, [](double x) { return 2e9 * (1e9 * x - 450); }));
  problem.set_bounds({0.0}, {8e-7});
  for (const char* method : {"lbfgs", "brent"})
    EXPECT_TRUE(has_parameters(Solver(method).solve(problem, {2e-8}), {4.5e-7}, 1e-3)) << method;
}

TEST(FunctionsInOwnUnits, ATimestampIsAFeatureLikeAnyOther) {
  const Doubles stamps = spaced(1.8e9, 1, 20);
  const Doubles readings = spaced(5, 3, 20);
  for (const char* loss : {"squared", "huber"}) {
    const Function fit = Function::linear_model(loss, column(stamps), readings, {.intercept = true});
    Doubles last;
    Solver solver;
    solver.on_progress([&](const ResultView& state) { last = state.x(); });
    const Result result = solver.solve(fit);
    EXPECT_TRUE(has_parameters(result, {3, 5 - 5.4e9}, 1e-6)) << loss;
    EXPECT_EQ(last, result.x());
  }
  Doubles with_ones = stamps;
  with_ones.resize(40, 1);
  EXPECT_TRUE(has_parameters(Solver().solve(Function::least_squares(Matrix::from_dense(20, 2, with_ones), readings)),
                             {3, 5 - 5.4e9}, 1e-6));
  // The classes are 0, 1 and 2 in the order of time, with one stray on either side of each border.
  const Doubles classes{0, 0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 2, 1, 2, 2, 2, 2, 2, 2};
  const auto objective_for = [&](const Doubles& times) {
    const Result result =
        Solver().solve(Function::linear_model("softmax", column(times), classes, {.l2 = 0.01, .intercept = true}));
    return result.converged() ? result.objective() : kNan;
  };
  EXPECT_NEAR(objective_for(stamps), objective_for(spaced(-10, 1, 20)), 1e-8);
}

TEST(FunctionsInOwnUnits, AKinkOfAFormulaIsNoMinimum) {
  const auto least = [](const std::string& formula) {
    const Result result = Solver().solve(Function::from_formula(formula, {"x", "y"}), {0, 0});
    return result.converged() ? result.objective() : kNan;
  };
  EXPECT_NEAR(least("x^2-2*abs(x)+y^2"), -1, 1e-9);
  EXPECT_NEAR(least("(max(0,x)-2)^2+(y+1)^2"), 0, 1e-9);
  EXPECT_NEAR(least("(max(x,0)-2)^2+(y+1)^2"), 0, 1e-9);
  EXPECT_NEAR(least("x^2+abs(x)+y^2"), 0, 1e-9);
}

TEST(FunctionsInOwnUnits, NewtonKeepsToAnEqualityWithoutAGradient) {
  Problem problem(Function(2, [](In x) { return std::pow(x[0] - 4, 2) + std::pow(x[1] - 2, 2); }));
  problem.set_equalities(Matrix::from_dense(1, 2, {1, 1}), {2.0});
  const Result result = Solver().solve(problem, {0, 0});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {2, 0}, 1e-6));
}

// The estimates of two normal samples are their means and their deviations.
TEST(FunctionsInOwnUnits, ALikelihoodConvergesFromValuesAlone) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const std::array samples{random.vector(2000, 1, 4), random.vector(2000, -3, 2)};
    const Function likelihood(4, [&](In p) {
      double sum = 0;
      for (size_t k = 0; k < 2; ++k) {
        for (const double y : samples[k]) sum += p[k + 2] + std::pow((y - p[k]) / std::exp(p[k + 2]), 2) / 2;
      }
      return sum;
    });
    Doubles right(4);
    for (size_t k = 0; k < 2; ++k) {
      right[k] = dot(samples[k], Doubles(2000, 1)) / 2000;
      right[k + 2] = std::log(dot(samples[k], samples[k]) / 2000 - right[k] * right[k]) / 2;
    }
    const Result result = Solver().solve(likelihood, {0, 0, 0, 0});
    EXPECT_TRUE(converged(result)) << seed;
    EXPECT_TRUE(near(result.x(), right, 1e-6)) << seed;
    EXPECT_LE(result.evaluations(), 300) << seed;
  }
}

TEST(WrongDerivatives, AGradientEntryIsNamed) {
  const Function wrong(6, [](In x, Out gradient) {
    const double value = rosenbrock(x, gradient);
    if (!gradient.empty()) gradient[3] = -gradient[3];
    return value;
  });
  for (const char* method :
       {"lbfgs", "bfgs", "nonlinear-cg", "trust-region", "projected-gradient", "augmented-lagrangian"}) {
    const Result result = Solver(method).solve(wrong, rosenbrock_start(6));
    EXPECT_TRUE(ends_as(result, Status::stalled)) << method;
    EXPECT_TRUE(mentions(result.message(), "gradient[3]")) << method;
    EXPECT_LT(result.evaluations(), 3000) << method;
  }
}

TEST(WrongDerivatives, AConstraintsRowIsNamedEarly) {
  const Constraints wrong(2, 2, [](In x, Out values, Out jacobian) {
    values[0] = x[0] + x[1];
    values[1] = x[0] * x[0] + x[1] * x[1];
    if (!jacobian.empty()) std::ranges::copy(Doubles{1, 6 * x[0], 1, 6 * x[1]}, jacobian.begin());
  });
  Problem problem(Function(2, rosenbrock));
  const Result result = Solver().solve(problem.set_nonlinear_constraints(wrong, {-9, 1}, {9, 1}), {0.2, 0.7});
  EXPECT_TRUE(mentions(result.message(), "nonlinear constraint 1"));
  EXPECT_LT(result.evaluations(), 3000);
}

TEST(WrongDerivatives, ATransposedJacobianIsCalledSo) {
  const auto by_rows = [](In x, Out values, Out jacobian) {
    std::ranges::copy(Doubles{x[0] - 3 * x[1] - 1, x[0] * x[0] + x[1] - 2, 5 * x[1] - x[0]}, values.begin());
    if (!jacobian.empty()) std::ranges::copy(Doubles{1, -3, 2 * x[0], 1, -1, 5}, jacobian.begin());
  };
  EXPECT_TRUE(mentions(Solver().solve(Function::from_residuals(2, 3, by_rows), {2, 1}).message(), "looks transposed"));
  Problem problem(Function(2, rosenbrock));
  problem.set_nonlinear_constraints(Constraints(2, 3, by_rows), {0, -kInf, -kInf}, {0, 0, 9});
  EXPECT_TRUE(mentions(Solver().solve(problem, {2, 1}).message(), "looks transposed"));
}

}  // namespace testing_support::functions_test
