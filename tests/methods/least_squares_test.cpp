// levenberg-marquardt. NIST's problems are in reference/nist.cpp.
#include "support/support.hpp"

namespace testing_support::least_squares_test {

using namespace thalweg;

// Residuals of a exp(-b t) against exact data from a = 2, b = 0.3.
void decay(In x, Out r, Out jacobian) {
  for (size_t i = 0; i < r.size(); ++i) {
    const auto t = static_cast<double>(i);
    r[i] = x[0] * std::exp(-x[1] * t) - 2 * std::exp(-0.3 * t);
    if (jacobian.empty()) continue;
    jacobian[i] = std::exp(-x[1] * t);
    jacobian[r.size() + i] = -t * x[0] * jacobian[i];
  }
}

Function decay_in(const std::string& form, const std::function<void(In, Out, Out)>& residuals = decay) {
  if (form == "dense") return Function::from_residuals(2, 5, residuals);
  if (form == "values") return Function::from_residuals(2, 5, [=](In x, Out r) { residuals(x, r, {}); });
  return Function::from_sparse_residuals(2, 5, {0, 1, 2, 3, 4, 0, 1, 2, 3, 4}, {0, 0, 0, 0, 0, 1, 1, 1, 1, 1},
                                         residuals);
}

class LeastSquares : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Jacobians, LeastSquares, testing::Values("dense", "sparse", "values"), method_label);

TEST_P(LeastSquares, RecoversTheParameters) {
  for (const Doubles& start : {Doubles{0, 0}, Doubles{50, 3}, Doubles{-1, -1}}) {
    const Result result = Solver().solve(decay_in(GetParam()), start);
    EXPECT_EQ(result.method(), "levenberg-marquardt");
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), {2, 0.3}, 1e-7));
  }
}

TEST_P(LeastSquares, KeepsToTheBounds) {
  Problem problem(decay_in(GetParam(), [](In x, Out r, Out jacobian) {
    EXPECT_TRUE(x[0] <= 5 && x[1] >= 0.5);
    decay(x, r, jacobian);
  }));
  const Result result = Solver().solve(problem.set_bounds({-kInf, 0.5}, {5, kInf}), {5, 2});
  // With b on its bound, a is a linear fit.
  double product = 0;
  double squares = 0;
  for (int t = 0; t < 5; ++t) {
    product += 2 * std::exp(-0.8 * t);
    squares += std::exp(-t);
  }
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {product / squares, 0.5}, 1e-7));
}

TEST_P(LeastSquares, TheCovarianceIsThatOfLinearRegression) {
  const Function line = decay_in(GetParam(), [](In x, Out r, Out jacobian) {
    const Doubles y{1, 3, 2, 5, 4};
    for (size_t i = 0; i < 5; ++i) {
      r[i] = x[0] + x[1] * static_cast<double>(i) - y[i];
      if (jacobian.empty()) continue;
      jacobian[i] = 1;
      jacobian[5 + i] = static_cast<double>(i);
    }
  });
  const Result result = Solver().solve(line);
  // The residual variance is 3.6 / 3, and the inverse of [5 10; 10 30] is [0.6 -0.2; -0.2 0.1].
  EXPECT_TRUE(near(result.x(), {1.4, 0.8}, 1e-8));
  EXPECT_TRUE(near(result.get_array("covariance"), {0.72, -0.24, -0.24, 0.12}, 1e-8));
  EXPECT_TRUE(near(result.get_array("standard_errors"), {std::sqrt(0.72), std::sqrt(0.12)}, 1e-8));
}

TEST_P(LeastSquares, TheCapOnCallsHoldsAndARunCanGoOn) {
  for (int cap = 1; cap < 25; ++cap) {
    thalweg::Run run = Solver().set("max_evaluations", cap).start(decay_in(GetParam()), {50, 3});
    run.finish();
    EXPECT_LE(run.result().evaluations(), cap);
    EXPECT_EQ(run.set("max_evaluations", 10'000).finish(), Status::converged);
    EXPECT_TRUE(near(run.result().x(), {2, 0.3}, 1e-7));
  }
}

TEST(LevenbergMarquardt, TakesDependentColumnsAndFewerResidualsThanVariables) {
  const auto circle = [](In x, Out r) { r[0] = x[0] * x[0] + x[1] * x[1] + 0 * x[2] - 4; };
  const Result result = Solver().solve(Function::from_residuals(3, 1, circle), {3, 1, 7});
  EXPECT_TRUE(converged(result));
  EXPECT_LT(result.objective(), 1e-12);
  EXPECT_FALSE(result.has("covariance"));
}

TEST(LevenbergMarquardt, BadResidualsAreNamed) {
  EXPECT_TRUE(mentions(Solver().solve(Function::from_residuals(1, 2, [](In, Out r) { r[0] = 1; })).message(),
                       "without writing residuals[1]"));
  const auto backward = [](In x, Out r, Out jacobian) {
    r[0] = x[0];
    if (!jacobian.empty()) jacobian[0] = -1;
  };
  EXPECT_TRUE(mentions(Solver().solve(Function::from_residuals(1, 1, backward), {1}).message(), "disagree"));
  EXPECT_TRUE(refused([] { Solver("levenberg-marquardt").solve(Function(2, rosenbrock)); }, "made from residuals"));
}

TEST(LevenbergMarquardt, ASparseJacobianScalesToManyVariables) {
  constexpr int kSize = 20'000;
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  for (int i = 0; i < kSize; ++i) {
    rows.insert(rows.end(), {i, i});
    cols.insert(cols.end(), {i, (i + 1) % kSize});
  }
  const auto ring = [](In x, Out r, Out jacobian) {
    for (size_t i = 0; i < x.size(); ++i) {
      r[i] = std::pow(x[i], 3) + x[(i + 1) % x.size()] - 10;
      if (jacobian.empty()) continue;
      jacobian[2 * i] = 3 * x[i] * x[i];
      jacobian[2 * i + 1] = 1;
    }
  };
  const Result result =
      Solver().solve(Function::from_sparse_residuals(kSize, kSize, rows, cols, ring), Random(1).vector(kSize, 1, 4));
  EXPECT_TRUE(near(result.x(), Doubles(kSize, 2), 1e-8));
}

}  // namespace testing_support::least_squares_test
