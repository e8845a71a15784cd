// golden, parabolic and brent, and the line searches.
#include "methods/registry.hpp"
#include "methods/smooth/line_search/choice.hpp"
#include "support/support.hpp"

namespace testing_support::one_variable_test {

using namespace thalweg;

class OneVariable : public testing::TestWithParam<std::string> {
 protected:
  Result solve(const std::string& method, const std::function<double(double)>& f, double lower, double upper,
               Values start = {}) {
    calls_.clear();
    Problem problem(Function(1, [&](In x) {
      calls_.push_back(x[0]);
      return f(x[0]);
    }));
    return Solver(method).set("history", 1).solve(problem.set_bounds({lower}, {upper}), start);
  }

  Doubles calls_;
};

INSTANTIATE_TEST_SUITE_P(Methods, OneVariable, testing::Values("golden", "parabolic", "brent"), method_label);

double smooth_well(double x) { return std::exp(x) - 2 * x; }

TEST_P(OneVariable, BracketsByItselfAndProvesItsAnswer) {
  for (const auto& [lower, upper] : {std::pair(-kInf, kInf), {-5.0, kInf}, {-kInf, 30.0}, {0.0, 3.0}}) {
    for (const double start : {-40.0, 0.5, 25.0}) {
      const Result result = solve(GetParam(), smooth_well, lower, upper, {start});
      EXPECT_TRUE(converged(result));
      EXPECT_LT(result.get_double("certificate.lower"), std::log(2));
      EXPECT_GT(result.get_double("certificate.upper"), std::log(2));
      EXPECT_NEAR(result.x()[0], std::log(2), 1e-6);
      for (const double x : calls_) EXPECT_TRUE(x > lower && x < upper);
    }
  }
}

TEST_P(OneVariable, KeepsAValidBracketThroughout) {
  thalweg::Run run =
      Solver(GetParam()).start(Problem(Function(1, [](In x) { return smooth_well(x[0]); })).set_bounds({-3}, {4}));
  while (run.step() == Status::running) {
    const Result state = run.result();
    EXPECT_GT(smooth_well(state.get_double("certificate.lower")), state.objective());
    EXPECT_GT(smooth_well(state.get_double("certificate.upper")), state.objective());
  }
}

TEST_P(OneVariable, HardCases) {
  EXPECT_NEAR(solve(
                  GetParam(), [](double x) { return std::abs(x - 0.3) + 0.5 * x; }, -2, 5)
                  .x()[0],
              0.3, 1e-6);
  EXPECT_NEAR(solve(GetParam(), [](double x) { return x - std::log(x); }, -kInf, kInf, {50}).x()[0], 1, 1e-6);
  EXPECT_NEAR(solve(
                  GetParam(), [](double x) { return std::pow(x, 1.5) + x; }, 0, 1)
                  .x()[0],
              0, GetParam() == "golden" ? 1e-6 : 0);
  EXPECT_EQ(solve(GetParam(), smooth_well, 2, 2).evaluations(), 1);
  EXPECT_TRUE(ends_as(solve(
                          GetParam(), [](double x) { return -x; }, 0, kInf),
                      Status::diverged));
  EXPECT_TRUE(ends_as(solve(
                          GetParam(), [](double) { return kNan; }, 0, 1),
                      Status::oracle_failed));
  EXPECT_TRUE(ends_as(solve(
                          GetParam(), [](double x) { return 1e12 + x * x; }, -1, 2),
                      Status::stalled));
  EXPECT_TRUE(
      refused([&] { Solver(GetParam()).solve(Function(2, rosenbrock)); }, "one variable only. Methods that fit"));
}

TEST_F(OneVariable, GoldenShrinksByTheGoldenRatioAndAvoidsTheEnds) {
  const Doubles measures = solve(
                               "golden", [](double x) { return x; }, 0, 1)
                               .get_array("history.measure");
  for (size_t k = 1; k < measures.size(); ++k)
    EXPECT_NEAR(measures[k] / measures[k - 1], (std::sqrt(5.0) - 1) / 2, 1e-9);
  EXPECT_EQ(calls_.size(), measures.size());
  for (const double x : calls_) EXPECT_TRUE(x > 0 && x < 1);
}

TEST_F(OneVariable, ParabolasAreSuperlinearAndSaveMostCalls) {
  const std::int64_t golden_calls = solve("golden", smooth_well, -3, 4).evaluations();
  EXPECT_LT(2 * solve("brent", smooth_well, -3, 4).evaluations(), golden_calls);
  EXPECT_LT(2 * solve("parabolic", smooth_well, -3, 4).evaluations(), golden_calls);
  // Each error is about the product of the second and third before it, which is an order of 1.32.
  const auto error = [&](size_t k) { return std::abs(calls_[k] - std::log(2)); };
  for (size_t k = 6; k < calls_.size() && error(k - 1) > 1e-6; ++k)
    EXPECT_LE(error(k), error(k - 1) * error(k - 2) + error(k - 2) * error(k - 3)) << k;
}

TEST(LineSearch, TheStepThatIsReturnedMeetsItsConditions) {
  constexpr double kC1 = 0.01;
  constexpr double kC2 = 0.2;
  Random random(1);
  for (const std::string kind : {"armijo", "weak-wolfe", "strong-wolfe", "approximate-wolfe", "exact"}) {
    thw::Options options(thw::find_method("lbfgs").options);
    options.set("line_search", kind);
    options.set("wolfe_decrease", kC1);
    options.set("wolfe_curvature", kC2);
    const auto search = thw::make_line_search(options);
    for (int trial = 0; trial < 300; ++trial) {
      const double a = std::pow(10, random.uniform(-2, 2));
      const double w = random.uniform(1, 30);
      const auto rise = [&](double t) { return a * std::pow(t, 4) - t + 0.9 * (1 - std::cos(w * t)) / w; };
      const auto slope = [&](double t) { return 4 * a * std::pow(t, 3) - 1 + 0.9 * std::sin(w * t); };
      search->begin({1, -1, std::pow(10, random.uniform(-4, 3)), kInf});
      thw::Verdict verdict = thw::Verdict::kContinue;
      while (verdict == thw::Verdict::kContinue) verdict = search->tell(rise(search->step()), slope(search->step()));
      const double t = search->step();
      SCOPED_TRACE(kind + " " + std::to_string(trial));
      // Near its zero, the slope resolves more than the values do, and an exact search may end just short of its goal.
      EXPECT_TRUE(verdict == thw::Verdict::kAccept || kind == "exact");
      EXPECT_TRUE(rise(t) <= -kC1 * t || (kind == "exact" && rise(t) < 0) ||
                  (kind == "approximate-wolfe" && rise(t) <= 1e-6 && slope(t) <= 1 - 2 * kC1));
      EXPECT_TRUE(kind == "armijo" || slope(t) >= -kC2);
      EXPECT_LE(slope(t), kind == "strong-wolfe" ? kC2 : kInf);
      EXPECT_LE(std::abs(slope(t)), kind == "exact" ? 1e-6 : kInf);
    }
  }
}

TEST(LineSearch, EachServesEachDirection) {
  for (const char* method : {"gradient-descent", "nonlinear-cg", "newton", "newton-cg", "bfgs", "sr1", "lbfgs"}) {
    for (const char* search : {"armijo", "weak-wolfe", "strong-wolfe", "approximate-wolfe", "exact"}) {
      EXPECT_TRUE(
          converged(Solver(method).set("line_search", search).solve(Function(2, rosenbrock), rosenbrock_start())))
          << method << " " << search;
    }
  }
}

}  // namespace testing_support::one_variable_test
