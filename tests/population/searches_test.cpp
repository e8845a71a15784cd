// What holds for every method without derivatives.
#include <algorithm>
#include <numbers>

#include "population/search_support.hpp"

namespace searches_test {

using namespace testing_support;
using thalweg::Function;
using thalweg::Problem;
using thalweg::Result;
using thalweg::Solver;
using thalweg::Status;

class Searches : public testing::TestWithParam<std::string> {
 protected:
  Solver solver{GetParam()};
};

TEST(SearchMethods, AreTwelve) { EXPECT_EQ(search_methods().size(), 12); }

TEST_P(Searches, LeaveAStartOnTheBound) {
  const Result result = solver.solve(in_box(
                                         1, [](In x) { return std::pow(x[0] - 1, 2); }, 0, 3),
                                     {3.0});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.0}, 1e-6));
  EXPECT_EQ(result.get_string("certificate.kind"), "poll");
  EXPECT_TRUE(mentions(result.message(), "does not prove a global minimum"));
}

TEST(NelderMead, GoesOnFromAFirstSimplexWithEqualValues) {
  Solver solver("nelder-mead");
  const Problem problem = in_box(
      1, [](In x) { return std::pow(x[0] - 1, 2); }, 0, 4);
  const Result result = solver.set("initial_step", 0.25).solve(problem, {0.5});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.0}, 1e-6));
}

// The minimum solves 1 / (2 sqrt x) + 2 (x - 2) = 0.
TEST_P(Searches, RankNaNWorst) {
  const Result result = solver.solve(in_box(1, [](In x) { return std::sqrt(x[0]) + std::pow(x[0] - 2, 2); }), {-1.0});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.8144020186}, 1e-5));
}

TEST_P(Searches, TreatOutsideTheDomainAsNaN) {
  solver.set("max_evaluations", 2000);
  const Result with_nan = solver.solve(in_box(2, [](In x) { return x[0] < 1 ? kNan : ripples(x); }));
  const Result with_code =
      solver.solve(in_box(2, [](In x) { return x[0] < 1 ? throw thalweg::OutsideDomain() : ripples(x); }));
  EXPECT_GE(with_nan.x()[0], 1);
  EXPECT_EQ(with_nan.x(), with_code.x());
}

TEST_P(Searches, SayWhenNoValueIsFinite) {
  const Result result = solver.set("stagnation", 500).solve(in_box(2, [](In) { return kNan; }));
  EXPECT_TRUE(ends_as(result, Status::oracle_failed));
}

TEST_P(Searches, NeverLeaveTheBounds) {
  const Doubles lower{-1, 2, -kInf, 0.5};
  const Doubles upper{1, 2, -3, kInf};
  int outside = 0;
  Problem problem(Function(4, [&](In x) {
    for (size_t i = 0; i < 4; ++i) outside += x[i] >= lower[i] && x[i] <= upper[i] ? 0 : 1;
    return std::pow(x[0] - 4, 2) + dot(x, x);
  }));
  const Result result = solver.solve(problem.set_bounds(lower, upper), {9.0, 9.0, 9.0, 9.0});
  EXPECT_EQ(outside, 0);
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.0, 2.0, -3.0, 0.5}, 1e-5));
}

TEST_P(Searches, ASpentBudgetIsNeverConverged) {
  for (const std::int64_t budget : {1, 2, 17, 60}) {
    std::int64_t calls = 0;
    double least = kInf;
    const Result result = solver.set("max_evaluations", budget).solve(in_box(2, [&](In x) {
      ++calls;
      least = std::min(least, dot(x, x));
      return dot(x, x);
    }));
    EXPECT_TRUE(ends_as(result, Status::evaluation_limit));
    EXPECT_EQ(calls, budget);
    EXPECT_EQ(result.objective(), least);
  }
}

TEST_P(Searches, StopAtTheTarget) {
  const Result result = solver.set("target", 0.5).solve(in_box(2, [](In x) { return dot(x, x); }), {4.0, 3.0});
  EXPECT_TRUE(ends_as(result, Status::target_reached));
  EXPECT_LE(result.objective(), 0.5);
}

TEST_P(Searches, StallOnAPlateau) {
  const Result result = solver.set("stagnation", 300).solve(in_box(2, [](In) { return 7.0; }));
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_LT(result.evaluations(), 1000);
}

TEST_P(Searches, PolishToFullAccuracy) {
  const Problem problem = in_box(3, [](In x) { return rosenbrock(x, {}); });
  const Result result = solver.set("polish", "end").set("stagnation", 300).set("max_restarts", 0).solve(problem);
  EXPECT_TRUE(near(result.x(), {1.0, 1.0, 1.0}, 1e-5));
}

// Of z = A (x - optimum), with a dense A of condition 3, and an optimum near a corner.
std::vector<Value> shifted_and_rotated(Random& random) {
  const Doubles a = matrix_with_spectrum(Doubles{1, -1.5, 2, -2.5, 3}, random);
  Doubles optimum = random.vector(5, 3, 4.2);
  for (double& entry : optimum) entry *= random.below(2) == 0 ? 1 : -1;
  const auto sum_of = [=](const std::function<double(double)>& term) -> Value {
    return [=](In x) {
      double sum = 0;
      for (size_t i = 0; i < 5; ++i)
        sum += term(dot(In(a).subspan(5 * i, 5), x) - dot(In(a).subspan(5 * i, 5), optimum));
      return sum;
    };
  };
  return {sum_of([](double z) { return z * z; }), sum_of([](double z) { return std::abs(z); }),
          sum_of([](double z) { return z * z + (1 - std::cos(2 * std::numbers::pi * z)) / 2; })};
}

TEST_P(Searches, BeatRandomSearchWithoutPolish) {
  constexpr int kBudget = 5000;
  std::array<Doubles, 3> ratios;
  for (int seed = 1; seed <= 7; ++seed) {
    Random random(seed);
    const std::vector<Value> functions = shifted_and_rotated(random);
    for (size_t k = 0; k < 3; ++k) {
      double by_chance = kInf;
      for (int call = 0; call < kBudget; ++call) by_chance = std::min(by_chance, functions[k](random.vector(5, -5, 5)));
      solver.set("seed", seed).set("polish", "none").set("max_evaluations", kBudget);
      ratios[k].push_back(solver.solve(in_box(5, functions[k])).objective() / by_chance);
    }
  }
  for (Doubles& of_function : ratios) {
    std::sort(of_function.begin(), of_function.end());
    EXPECT_LT(of_function[3], 0.33);
  }
}

INSTANTIATE_TEST_SUITE_P(All, Searches, testing::ValuesIn(search_methods()), method_label);

TEST(Auto, SamplesWhereDifferencesWouldBeWrongOrLocal) {
  Solver solver("auto");
  solver.set("max_evaluations", 10);
  EXPECT_EQ(solver.solve(in_box(2, ripples)).method(), "differential-evolution");
  EXPECT_EQ(solver.solve(Problem(Function(2, ripples))).method(), "lbfgs");
  EXPECT_EQ(solver.solve(in_box(Function(2, rosenbrock))).method(), "lbfgs");
  EXPECT_EQ(solver.set("cooling", 0.5).solve(in_box(2, ripples)).method(), "annealing");
}

// Twelve towns on a circle, whose shortest tour is the polygon.
TEST(Moves, LeadAnnealingToTheShortestTour) {
  Problem problem(Function(12, [](In tour) {
    double length = 0;
    for (size_t k = 0; k < 12; ++k)
      length += 2 * std::abs(std::sin((tour[k] - tour[(k + 1) % 12]) * std::numbers::pi / 12));
    return length;
  }));
  problem.set_move([](In, std::int64_t random, Out out) {
    const std::int64_t a = random % 12;
    const std::int64_t b = random / 12 % 12;
    std::reverse(out.begin() + std::min(a, b), out.begin() + std::max(a, b) + 1);
  });
  const Result result = Solver("auto").solve(problem, Doubles{0, 5, 10, 3, 8, 1, 6, 11, 4, 9, 2, 7});
  EXPECT_EQ(result.method(), "annealing");
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_NEAR(result.objective(), 24 * std::sin(std::numbers::pi / 12), 1e-12);
  EXPECT_TRUE(refused([&] { Solver("annealing").solve(problem); }, "needs a start"));
  EXPECT_TRUE(refused([&] { Solver("cma-es").solve(problem); }, "move"));
}

}  // namespace searches_test
