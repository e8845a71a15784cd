// Derivative checks, and estimates of constants and rates.
#include "support/known_quadratic.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace testing_support::diagnostics_test {

using namespace thalweg;

TEST(DerivativeCheck, PassesRightGradientsAndNamesAWrongEntry) {
  for (const TestProblem& test : unconstrained_problems()) {
    const Result right = check_derivative(Function(std::ssize(test.start), test), "gradient", test.start);
    EXPECT_EQ(right.get_int("passed"), 1) << test.name << ": " << right.message();
  }
  for (const int n : {5, 3000}) {
    const Doubles x = Random(1).vector(n);
    const Function spoiled(n, [](In at, Out gradient) {
      const double value = rosenbrock(at, gradient);
      if (!gradient.empty()) gradient[3] += 5;
      return value;
    });
    const Result wrong = check_derivative(spoiled, "gradient", x);
    EXPECT_EQ(wrong.get_int("passed"), 0);
    EXPECT_TRUE(mentions(wrong.message(), "wrong at entry 3"));
    EXPECT_NEAR(wrong.get_double("given") - wrong.get_double("estimated"), 5, 1e-4);
    EXPECT_NEAR(check_derivative(Function(n, rosenbrock), "gradient", x).get_double("order"), 2, 0.1);
    EXPECT_NEAR(wrong.get_double("order"), 1, 0.3);
  }
}

TEST(DerivativeCheck, NamesTheRowAndColumnOfAHessianOrJacobian) {
  for (const double slip : {0.0, 1e-3}) {
    Function function(2, rosenbrock);
    function.set_hessian(
        [=](In x, Out h) {
          h[0] = 1200 * x[0] * x[0] - 400 * x[1] + 2;
          h[1] = -400 * x[0];
          h[3] = 200 * (1 + slip);
        },
        Part::lower);
    const Result hessian = check_derivative(function, "hessian", {0.3, -2});
    const auto residuals = [=](In x, Out r, Out jacobian) {
      r[0] = x[0];
      r[1] = 0;
      r[2] = x[0] * std::sin(x[1]);
      if (jacobian.empty()) return;
      jacobian[0] = 1;
      jacobian[2] = std::sin(x[1]);
      jacobian[5] = x[0] * std::cos(x[1]) + slip;
    };
    const Result jacobian = check_derivative(Function::from_residuals(2, 3, residuals), "jacobian", {0.3, -2});
    EXPECT_TRUE(mentions(hessian.message(), slip == 0 ? "agrees" : "row 1, column 1"));
    EXPECT_TRUE(mentions(jacobian.message(), slip == 0 ? "agrees" : "row 2, column 1"));
  }
  EXPECT_TRUE(refused([] { check_derivative(Function(2, rosenbrock), "hessian", {0, 0}); }, "no Hessian"));
  EXPECT_TRUE(refused([] { check_derivative(Function(2, rosenbrock), "jacobian", {0, 0}); }, "no residuals"));
}

TEST(Constants, AreTheEndsOfTheSpectrum) {
  const KnownQuadratic quadratic(spectrum_between(0.5, 200, 40), 1);
  for (const Function& function : {quadratic.built_in(), quadratic.callback()}) {
    const Result result = estimate_constants(function, quadratic.start);
    EXPECT_NEAR(result.get_double("smoothness"), 200, 1e-4);
    EXPECT_NEAR(result.get_double("strong_convexity"), 0.5, 1e-5);
    EXPECT_NEAR(result.get_double("condition"), 400, 1e-2);
  }
  // Here the Hessian is diag(-398, 200).
  const Result indefinite = estimate_constants(Function(2, rosenbrock), {0, 1});
  EXPECT_NEAR(indefinite.get_double("strong_convexity"), -398, 1e-5);
  EXPECT_EQ(indefinite.get_double("condition"), kInf);
}

void expect_rate(int count, const std::function<double(double)>& error, const std::string& kind,
                 double constant = kNan) {
  Doubles errors;
  for (int k = 0; k < count; ++k) errors.push_back(error(k));
  const Result rate = estimate_rate(errors);
  EXPECT_EQ(rate.get_string("kind"), kind) << count;
  EXPECT_TRUE(std::isnan(constant) || std::abs(rate.get_double("constant") / constant - 1) < 0.01) << rate.message();
}

TEST(Rate, TellsTheKindsApart) {
  expect_rate(
      100, [](double k) { return 1 / (k + 1); }, "sublinear", 1);
  expect_rate(
      30, [](double k) { return std::pow(k + 1, -2); }, "sublinear", 2);
  expect_rate(
      20, [](double k) { return std::pow(0.5, k); }, "linear", 0.5);
  expect_rate(
      6, [](double k) { return std::pow(0.01, k); }, "linear", 0.01);
  expect_rate(
      900, [](double k) { return std::pow(0.99, k) * (1.5 + std::sin(k)); }, "linear", 0.99);
  expect_rate(
      100, [](double k) { return std::max(1e-16, std::pow(0.3, k)); }, "linear");
  expect_rate(
      15, [](double k) { return 1 / std::tgamma(k + 2); }, "superlinear");
  expect_rate(
      9, [](double k) { return std::pow(0.5, std::pow(1.618, k)); }, "superlinear");
  expect_rate(
      6, [](double k) { return std::pow(0.5, std::pow(2, k)) / 3; }, "quadratic", 3);
  expect_rate(
      9, [](double k) { return std::max(1e-16, std::pow(0.5, std::pow(2, k))); }, "quadratic", 1);
  expect_rate(
      2, [](double k) { return 1 - k / 2; }, "unknown");
  expect_rate(
      20, [](double k) { return k + 1; }, "unknown");
  EXPECT_TRUE(refused([] { estimate_rate({1, -1}); }, "errors[1]"));
}

}  // namespace testing_support::diagnostics_test
