// Faults that users of other solvers have met, on every method that minimizes a smooth callback.
#include "support/support.hpp"

namespace testing_support::hard_cases_test {

using namespace thalweg;

class HardCases : public testing::TestWithParam<std::string> {
 protected:
  Result solve(std::int64_t n, const Objective& objective, Values start) {
    const auto counted = [&](In x, Out gradient) {
      ++calls_;
      return objective(x, gradient);
    };
    return solver_.solve(Function(n, counted), start);
  }

  Solver solver_{GetParam()};
  int calls_ = 0;
};

class BoundedHardCases : public HardCases {};

// The nonsmooth methods need convexity. They and those without derivatives have hard cases of their own.
std::vector<std::string> smooth_methods_for(const Problem& problem) {
  std::vector<std::string> names = methods_for(problem);
  std::erase_if(names, [](const std::string& name) {
    const std::string family = describe_method(name).family;
    return family == "nonsmooth" || family == "derivative-free";
  });
  return names;
}

INSTANTIATE_TEST_SUITE_P(Methods, HardCases, testing::ValuesIn(smooth_methods_for(Function(2, rosenbrock))),
                         method_label);
INSTANTIATE_TEST_SUITE_P(Methods, BoundedHardCases,
                         testing::ValuesIn(smooth_methods_for(Problem(Function(2, rosenbrock)).set_bounds({0, 0}, {}))),
                         method_label);

Objective scaled_rosenbrock(double factor, double offset) {
  return [=](In x, Out gradient) {
    const double value = rosenbrock(x, gradient);
    for (double& entry : gradient) entry *= factor;
    return factor * value + offset;
  };
}

TEST_P(HardCases, NanAtTheStartFailsAfterOneCall) {
  for (const bool in_gradient : {false, true}) {
    calls_ = 0;
    const auto spoiled = [&](In x, Out gradient) {
      const double value = rosenbrock(x, gradient);
      if (in_gradient) gradient[1] = kNan;
      return in_gradient ? value : kNan;
    };
    const Result result = solve(2, spoiled, {1, 1});
    EXPECT_TRUE(ends_as(result, Status::oracle_failed));
    EXPECT_TRUE(mentions(result.message(), in_gradient ? "gradient[1] is nan" : "the value is nan"));
    EXPECT_EQ(calls_, 1);
    EXPECT_EQ(result.x(), (Doubles{1, 1}));
  }
}

TEST_P(HardCases, ATrialOutsideTheDomainShortensTheStep) {
  for (const bool by_code : {false, true}) {
    const auto value = [&](double x) { return by_code && x <= 0 ? throw OutsideDomain() : x - std::log(x); };
    const Result result = solver_.solve(curve(value, [](double x) { return 1 - 1 / x; }), {50});
    EXPECT_TRUE(converged(result));
    EXPECT_TRUE(near(result.x(), {1}, 2e-6));
  }
}

TEST_P(HardCases, AGradientLeftUnwrittenFailsWheneverItHappens) {
  for (const int lazy_call : {1, 4}) {
    calls_ = 0;
    const auto lazy = [&](In x, Out gradient) { return rosenbrock(x, calls_ >= lazy_call ? Out() : gradient); };
    const Result result = solve(2, lazy, rosenbrock_start());
    EXPECT_TRUE(ends_as(result, Status::oracle_failed));
    EXPECT_TRUE(mentions(result.message(), "without writing gradient[0]"));
  }
}

TEST_P(HardCases, AnExceptionComesBackAndTheHandlesStayUsable) {
  const Problem problem(Function(1, [&](In x, Out gradient) {
    if (++calls_ == 2) throw std::domain_error("from the objective");
    if (!gradient.empty()) gradient[0] = 2 * x[0];
    return x[0] * x[0];
  }));
  EXPECT_THROW(solver_.solve(problem, {3}), std::domain_error);
  EXPECT_EQ(calls_, 2);
  EXPECT_TRUE(converged(solver_.solve(problem, {3})));
}

TEST_P(HardCases, AWrongGradientIsNamed) {
  for (const double start : {1.0, -30.0, 0.01}) {
    const Result result =
        solver_.solve(curve([](double x) { return x * x; }, [](double x) { return -2 * x; }), {start});
    EXPECT_FALSE(result.converged());
    EXPECT_TRUE(mentions(result.message(), "value and gradient disagree"));
  }
}

TEST_P(HardCases, AHugeConstantGivesTheMinimumOrAnHonestStall) {
  const Result result = solve(2, scaled_rosenbrock(1, 1e12), rosenbrock_start());
  EXPECT_EQ(result.measure(), max_norm(gradient_at(Function(2, rosenbrock), result.x())));
  EXPECT_TRUE(result.converged() ? near(result.x(), {1, 1}, 1e-5) : ends_as(result, Status::stalled));
}

TEST_P(HardCases, ScalingTheObjectiveChangesNothing) {
  for (const double factor : {1e-12, 1.0, 1e12}) {
    solver_.set("tolerance", 1e-6 * factor);
    const Result result = solve(2, scaled_rosenbrock(factor, 0), rosenbrock_start());
    EXPECT_TRUE(converged(result)) << factor;
    EXPECT_TRUE(near(result.x(), {1, 1}, 1e-5)) << factor;
  }
}

TEST_P(HardCases, ToleranceZeroStallsSoonAtTheBestPoint) {
  const auto bowl = [](In x, Out gradient) {
    double sum = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      const auto weight = static_cast<double>(i + 1);
      sum += weight * (x[i] - 0.1) * (x[i] - 0.1);
      if (!gradient.empty()) gradient[i] = 2 * weight * (x[i] - 0.1);
    }
    return 1e6 + sum;
  };
  solver_.set("tolerance", 0);
  const Result result = solve(10, bowl, Doubles(10, 1));
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_EQ(result.objective(), 1e6);
  EXPECT_TRUE(near(result.x(), Doubles(10, 0.1), 1e-12));
  EXPECT_LT(result.iterations(), 500);
}

TEST_P(HardCases, TheCapOnCallsIsHardAndTheBestPairComesBack) {
  for (const bool values_only : {false, true}) {
    for (int cap = 1; cap <= 40; ++cap) {
      calls_ = 0;
      double lowest = kInf;
      const auto watched = [&](In x, Out gradient) {
        ++calls_;
        lowest = std::min(lowest, rosenbrock(x, {}));
        return rosenbrock(x, gradient);
      };
      const Function function = values_only ? Function(2, [&](In x) { return watched(x, {}); }) : Function(2, watched);
      const Result result = solver_.set("max_evaluations", cap).solve(function, rosenbrock_start());
      EXPECT_LE(calls_, cap);
      EXPECT_EQ(result.evaluations(), calls_);
      EXPECT_EQ(result.objective(), rosenbrock(result.x(), {}));
      if (result.converged()) continue;
      EXPECT_TRUE(ends_as(result, Status::evaluation_limit));
      EXPECT_EQ(result.objective(), lowest) << cap;
    }
  }
}

TEST_P(HardCases, ARunGoesOnAfterALimitAtAnyCall) {
  thalweg::Run run = solver_.start(Function(2, rosenbrock), rosenbrock_start());
  for (int cap = 1; cap < 60; ++cap) {
    const Status status = run.set("max_evaluations", cap).finish();
    ASSERT_TRUE(status == Status::evaluation_limit || status == Status::converged) << cap;
  }
  EXPECT_EQ(run.set("max_evaluations", kInf).finish(), Status::converged);
}

TEST_P(HardCases, OneNanAtAnyCallDoesNoHarm) {
  for (int spoiled = 2; spoiled < 20; ++spoiled) {
    calls_ = 0;
    const auto bowl = [&](In x, Out gradient) {
      for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = std::sinh(x[i] - static_cast<double>(i));
      return calls_ == spoiled ? kNan : std::cosh(x[0]) + std::cosh(x[1] - 1);
    };
    const Result result = solve(2, bowl, {3, -2});
    EXPECT_TRUE(converged(result)) << spoiled;
    EXPECT_TRUE(near(result.x(), {0, 1}, 2e-6)) << spoiled;
  }
}

TEST_P(HardCases, ValuesAloneAreEnough) {
  const auto bowl = [](In x) { return std::cosh(x[0] - x[1]) + std::pow(x[1] - 2, 2) + std::exp(x[2]) - x[2]; };
  const Result result = solver_.solve(Function(3, bowl), {-1, 0, 2});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {2, 2, 0}, 1e-5));
}

TEST_P(HardCases, AnUnboundedValleyDiverges) {
  const auto valley = [](In x, Out gradient) {
    if (!gradient.empty()) {
      gradient[0] = -1;
      gradient[1] = 2 * x[1];
    }
    return x[1] * x[1] - x[0];
  };
  // Methods that zigzag across the valley go down it too slowly to tell.
  const Result result = solver_.set("max_iterations", 3000).solve(Function(2, valley), {0, 1});
  EXPECT_TRUE(result.status() == Status::diverged || ends_as(result, Status::iteration_limit)) << result.message();
  EXPECT_LT(max_norm(result.x()), kInf);
}

TEST_P(HardCases, TheOracleCanStopTheSolve) {
  const auto stopping = [&](In x, Out gradient) { return calls_ == 3 ? throw Stop() : rosenbrock(x, gradient); };
  const Result result = solve(2, stopping, rosenbrock_start());
  EXPECT_TRUE(ends_as(result, Status::stopped));
  EXPECT_EQ(calls_, 3);
  EXPECT_EQ(result.objective(), rosenbrock(result.x(), {}));
  EXPECT_LE(result.objective(), rosenbrock(rosenbrock_start(), {}));
}

TEST_P(HardCases, AGradientThatDoesNotChangeDoesNoHarm) {
  const Function huber = curve([](double x) { return std::abs(x) <= 1 ? x * x / 2 : std::abs(x) - 0.5; },
                               [](double x) { return std::clamp(x, -1.0, 1.0); });
  const Result result = solver_.solve(huber, {100});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {0}, 1e-6));
}

TEST_P(HardCases, AnOptimalStartTakesNoIteration) {
  const Result result = solve(2, rosenbrock, {1, 1});
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.iterations(), 0);
}

TEST_P(HardCases, AnUnboundedObjectiveDivergesWithAFinitePoint) {
  const Result result = solver_.solve(curve([](double x) { return -x; }, [](double) { return -1; }), {0});
  EXPECT_TRUE(ends_as(result, Status::diverged));
  EXPECT_LT(max_norm(result.x()), kInf);
}

TEST_P(BoundedHardCases, NoCallLeavesTheBoundsEvenForDifferences) {
  for (const double start : {0.0, 0.3, 1.0}) {
    Problem problem(Function(1, [](In x) {
      EXPECT_TRUE(x[0] >= 0 && x[0] <= 1) << x[0];
      return std::pow(x[0], 1.5) + x[0];
    }));
    const Result result = solver_.solve(problem.set_bounds({0}, {1}), {start});
    EXPECT_TRUE(converged(result));
    EXPECT_EQ(result.x()[0], 0);
  }
}

TEST_P(BoundedHardCases, FixedVariablesAndStartsOutside) {
  Problem problem(Function(2, rosenbrock));
  const Result one_fixed = solver_.solve(problem.set_bounds({0.5, -kInf}, {0.5, kInf}), {9, 9});
  EXPECT_TRUE(converged(one_fixed));
  EXPECT_TRUE(near(one_fixed.x(), {0.5, 0.25}, 1e-8));
  const Result all_fixed = solver_.solve(problem.set_bounds({2, 3}, {2, 3}));
  EXPECT_TRUE(converged(all_fixed));
  EXPECT_EQ(all_fixed.evaluations(), 1);
  EXPECT_EQ(all_fixed.x(), (Doubles{2, 3}));
  EXPECT_TRUE(refused([&] { problem.set_bounds({0, 2}, {1, 1}); }, "lower[1] = 2 and upper[1] = 1"));
  EXPECT_TRUE(refused([&] { problem.set_bounds({kNan, 0}, {}); }, "lower[0]"));
}

}  // namespace testing_support::hard_cases_test
