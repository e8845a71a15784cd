// Limits, starts, callbacks and refusals of branch-and-bound, and models that mislead a search.
#include "integer/small_models.hpp"

namespace search_test {

using namespace testing_support;
using thalweg::Program;
using thalweg::Result;
using thalweg::ResultView;
using thalweg::Solver;
using thalweg::Status;

Program parse(const std::string& text, const std::string& name = "model.lp") {
  return Program::read(TemporaryFile(text, name).path());
}

class Search : public testing::Test {
 protected:
  static inline const SmallModel kModel = knapsacks(17, 4, 1);
  static double optimum() {
    static const double kOptimum = kModel.enumerated_optimum();
    return kOptimum;
  }
  Program program = kModel.program();
  Solver solver{"auto"};
};

TEST_F(Search, IsChosenByAutoAndProvesItsGap) {
  const Result result = solver.solve(program);
  EXPECT_EQ(result.method(), "branch-and-bound");
  EXPECT_TRUE(converged(result));
  EXPECT_LE(result.measure(), 1e-4);
  EXPECT_GE(result.get_double("bound"), optimum() - 1e-9);
  EXPECT_NEAR(result.objective(), optimum(), 1e-4 * optimum());
}

TEST_F(Search, HoldsASolutionAndABoundAtEveryNodeLimit) {
  thalweg::Run run = solver.set("max_iterations", 1).set("tolerance", 0.0).start(program);
  std::int64_t nodes = 1;
  for (; run.finish() == Status::iteration_limit; run.set("max_iterations", ++nodes)) {
    const Result result = run.result();
    EXPECT_EQ(result.iterations(), nodes);
    EXPECT_TRUE(kModel.is_feasible(result.x()));
    EXPECT_GE(result.get_double("bound"), optimum() - 1e-9);
  }
  EXPECT_GT(nodes, 10);
  EXPECT_TRUE(converged(run.result()));
  EXPECT_NEAR(run.result().objective(), optimum(), 1e-9);
}

TEST_F(Search, ALooseGapEndsSoonerAndCanBeTightened) {
  thalweg::Run run = solver.set("tolerance", 0.2).start(program);
  EXPECT_EQ(run.finish(), Status::converged);
  const Result loose = run.result();
  EXPECT_GT(loose.measure(), 1e-4);
  EXPECT_EQ(run.set("tolerance", 0.0).finish(), Status::converged);
  EXPECT_GT(run.result().iterations(), loose.iterations());
  EXPECT_NEAR(run.result().objective(), optimum(), 1e-9);
}

TEST_F(Search, WithoutTimeHasNoSolutionAndNoBound) {
  const Result result = solver.set("time_limit", 0.0).solve(program);
  EXPECT_TRUE(ends_as(result, Status::time_limit));
  EXPECT_TRUE(std::isnan(result.objective()));
  EXPECT_EQ(result.get_double("bound"), kInf);
}

TEST_F(Search, ShowsEachBetterSolutionAndTheBound) {
  Doubles objectives{-kInf};
  Doubles bounds{kInf};
  solver.on_incumbent([&](const ResultView& state) {
    EXPECT_TRUE(kModel.is_feasible(state.x()));
    EXPECT_GT(state.objective(), objectives.back());
    objectives.push_back(state.objective());
  });
  solver.on_progress([&](const ResultView& state) {
    EXPECT_LE(state.get_double("bound"), bounds.back());
    bounds.push_back(state.get_double("bound"));
  });
  const Result result = solver.solve(program);
  EXPECT_EQ(std::ssize(objectives) - 1, result.get_int("solutions"));
  EXPECT_EQ(objectives.back(), result.objective());
  EXPECT_EQ(std::ssize(bounds), result.iterations() + 2);
}

// Each stop falls into the middle of a heuristic or a node.
TEST_F(Search, GoesOnAfterEveryStop) {
  for (const int heuristics : {0, 1}) {
    solver.set("heuristics", heuristics).on_incumbent([](const ResultView&) { throw thalweg::Stop(); });
    thalweg::Run run = solver.set("tolerance", 0.0).start(program);
    int stops = 0;
    while (run.finish() == Status::stopped) ++stops;
    EXPECT_GT(stops, 0);
    EXPECT_TRUE(converged(run.result()));
    EXPECT_NEAR(run.result().objective(), optimum(), 1e-9);
  }
}

TEST_F(Search, StopsAtATargetInTheModelsOwnSense) {
  const Result result = solver.set("target", 0.5 * optimum()).solve(program);
  EXPECT_TRUE(ends_as(result, Status::target_reached));
  EXPECT_GE(result.objective(), 0.5 * optimum());
}

TEST(Starts, AreCompletedOrElseSetAsideWithAWarning) {
  const Program program = parse("min\n 10 a + 3 b + y\nst\n y + 4 a + 2 b >= 5.5\n a + b <= 1\nbinary\n a b\nend\n");
  Solver solver("auto");
  Doubles objectives;
  std::string warnings;
  solver.on_incumbent([&](const ResultView& state) { objectives.push_back(state.objective()); });
  solver.on_log([&](thalweg::LogLevel level, std::string_view line) {
    if (level == thalweg::LogLevel::warning) warnings += line;
  });
  EXPECT_EQ(solver.solve(program, {1.0, 0.0, 0.0}).objective(), 5.5);
  EXPECT_EQ(objectives.at(0), 11.5);
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(solver.solve(program, {1.0, 1.0, 0.0}).objective(), 5.5);
  EXPECT_TRUE(mentions(warnings, "not used"));
}

class Traps : public testing::TestWithParam<int> {
 protected:
  Result solve(const std::string& text) const { return Solver("auto").set("presolve", GetParam()).solve(parse(text)); }
};

// The relaxation opens the plant by 1e-9, which looks like 0.
TEST_P(Traps, AHugeCoefficientDoesNotMakeAFixedCostVanish) {
  const Result result = solve("min\n 100 y + x + 500 z\nst\n x - 1e9 y <= 0\n x + z >= 1\nbinary\n y\nend\n");
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.0, 1.0, 0.0}, 1e-9));
}

TEST_P(Traps, AnInfeasibleRelaxationGivesAFarkasVector) {
  const Result result = solve("min\n x\nst\n x + y >= 5\n x + y <= 4\ngeneral\n x y\nend\n");
  EXPECT_TRUE(ends_as(result, Status::infeasible));
  EXPECT_EQ(result.get_string("certificate.kind"), "farkas");
}

TEST_P(Traps, BoundsMayHoldNoInteger) {
  EXPECT_TRUE(ends_as(solve("min\n x\nst\nbounds\n 0.2 <= x <= 0.8\ngeneral\n x\nend\n"), Status::infeasible));
}

TEST_P(Traps, AnUnboundedRelaxationNeedsASolutionToo) {
  const std::string rest = "\nbinary\n a b\nend\n";
  const Result unbounded = solve("max\n x\nst\n 2 a + 2 b = 2\n x - a >= 0" + rest);
  EXPECT_TRUE(ends_as(unbounded, Status::unbounded));
  EXPECT_GT(unbounded.get_array("ray")[0], 0);
  EXPECT_TRUE(ends_as(solve("max\n x\nst\n 2 a + 2 b = 1\n x - a >= 0" + rest), Status::infeasible));
}

// 29 is the Frobenius number of 6, 10 and 15.
TEST_P(Traps, IntegersNeedNoUpperBounds) {
  const std::string rest = "\ngeneral\n x y z\nend\n";
  EXPECT_TRUE(ends_as(solve("min\n x + y + z\nst\n 6 x + 10 y + 15 z = 29" + rest), Status::infeasible));
  EXPECT_EQ(solve("min\n x + y + z\nst\n 6 x + 10 y + 15 z = 31" + rest).objective(), 3);
}

TEST_P(Traps, TinyCostsStillCount) {
  const Result result = solve("max\n 5e-9 a + 4e-9 b + 4e-9 c\nst\n 3 a + 2 b + 2 c <= 4\nbinary\n a b c\nend\n");
  EXPECT_TRUE(near(result.x(), {0.0, 1.0, 1.0}, 0));
}

INSTANTIATE_TEST_SUITE_P(Presolve, Traps, testing::Values(0, 1));

TEST(Presolve, SeesThatAnEvenSumIsNeverOdd) {
  const Program program = parse("min\n x\nst\n 2 x - 2 y + 4 z = 1\ngeneral\n x y z\nend\n");
  EXPECT_TRUE(ends_as(Solver("auto").solve(program), Status::infeasible));
}

TEST(Refusals, NameWhatIsNotSolved) {
  const auto is_refused = [](const std::string& text, const std::string& part) {
    return refused([&] { Solver("auto").solve(parse(text)); }, part);
  };
  EXPECT_TRUE(is_refused("min\n [ x ^ 2 ] / 2\nst\n x >= 1\ngeneral\n x\nend\n", "quadratic objective"));
  EXPECT_TRUE(is_refused("min\n x\nst\n x + y >= 1\nsos\n s1: S1:: x:1 y:2\nend\n", "SOS"));
  EXPECT_TRUE(is_refused("min\n x\nst\n x >= 1\nsemi-continuous\n x\nend\n", "semi-continuous"));
  Program conic = parse("min\n x\nst\n x + y >= 1\ngeneral\n x\nend\n");
  conic.add_cone(thalweg::ConeKind::second_order, thalweg::Matrix::from_dense(2, 2, Doubles{1, 0, 0, 1}));
  EXPECT_TRUE(refused([&] { Solver("auto").solve(conic); }, "cones"));
}

}  // namespace search_test
