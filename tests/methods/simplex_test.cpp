// The simplex method: worked cases, and thousands of seeded programs whose certificates are checked here.
#include <map>

#include "methods/simplex/cycle_detector.hpp"
#include "support/random_lp.hpp"
#include "support/support.hpp"

namespace testing_support::simplex_test {

using namespace thalweg;

// The parameter lists the options that differ from their defaults.
class Simplex : public testing::TestWithParam<std::string> {
 protected:
  Simplex() {
    std::istringstream words(GetParam());
    for (std::string name, value; words >> name >> value;) solver_.set(name, value);
  }

  Result solve(const DenseLp& lp) {
    Result result = solver_.solve(lp.problem());
    EXPECT_TRUE(is_proven(lp, result));
    return result;
  }

  Solver solver_{"simplex"};
};

INSTANTIATE_TEST_SUITE_P(Settings, Simplex,
                         testing::Values("presolve 1", "presolve 0", "algorithm primal", "algorithm primal presolve 0",
                                         "pricing devex crash on presolve 0",
                                         "algorithm primal crash off scaling 0 presolve 0"),
                         method_label);

const DenseLp kTextbook{false,       {1, 2}, {0, 0}, {kInf, kInf}, {{1, -1}, {1, -2}, {1, 1}}, {-kInf, -kInf, 2},
                        {1, 0, kInf}};

TEST_P(Simplex, TheTextbookExample) {
  const Result result = solve(kTextbook);
  EXPECT_NEAR(result.objective(), 8.0 / 3, 1e-14);
  EXPECT_TRUE(near(result.x(), {4.0 / 3, 2.0 / 3}, 1e-14));
}

TEST_P(Simplex, UnboundedNeedsAFeasiblePoint) {
  EXPECT_TRUE(ends_as(solve({false, {-1, 0}, {0, -kInf}, {kInf, kInf}, {{0, 1}, {0, 1}}, {2, -kInf}, {kInf, 1}}),
                      Status::infeasible));
  EXPECT_TRUE(ends_as(solve({false, {-1, 0}, {0, -kInf}, {kInf, kInf}, {{0, 1}}, {2}, {kInf}}), Status::unbounded));
}

TEST_P(Simplex, ATinyEntryIsNoZero) {
  const Result result = solver_.solve(DenseLp{false, {1}, {0}, {kInf}, {{1e-9}}, {1}, {kInf}}.problem());
  EXPECT_TRUE(converged(result));
  EXPECT_DOUBLE_EQ(result.x()[0], 1e9);
}

TEST_P(Simplex, RowsThatAgreeUpToRoundingAreFeasible) {
  EXPECT_TRUE(converged(solve({false, {1, 2}, {0, 0}, {kInf, kInf}, {{1, 1}, {3, 3}}, {0.3, 0.9}, {0.3, 0.9}})));
}

TEST_P(Simplex, BealesExampleDoesNotCycle) {
  const DenseLp beale{false,
                      {-0.75, 150, -0.02, 6},
                      Doubles(4, 0),
                      Doubles(4, kInf),
                      {{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}},
                      Doubles(3, -kInf),
                      {0, 0, 1}};
  EXPECT_NEAR(solve(beale).objective(), -0.05, 1e-14);
}

TEST_P(Simplex, EmptyProgramsAndHugeBounds) {
  EXPECT_EQ(solve({false, {1, -1}, {2, 0}, {3, 5}, {}, {}, {}}).x(), (Doubles{2, 5}));
  Program nothing;
  nothing.set_constant(7);
  EXPECT_TRUE(converged(solver_.solve(nothing)));
  EXPECT_EQ(solver_.solve(nothing).objective(), 7);
  EXPECT_TRUE(ends_as(solve({false, {1}, {0}, {1}, {{0}}, {-kInf}, {-1}}), Status::infeasible));
  EXPECT_TRUE(ends_as(solver_.solve(DenseLp{false, {-1}, {0}, {1e30}, {}, {}, {}}.problem()), Status::unbounded));
  EXPECT_TRUE(
      mentions(solver_.solve(DenseLp{false, {1}, {2}, {1}, {}, {}, {}}.problem()).message(), "variable 0 is above"));
}

TEST_P(Simplex, MultipliersAreSensitivitiesInTheUsersSense) {
  EXPECT_EQ(solve({false, {2, 3}, {0, 0}, {kInf, kInf}, {{1, 1}}, {4}, {4}}).get_array("multipliers")[0], 2);
  EXPECT_EQ(solve({true, {-2, -3}, {0, 0}, {kInf, kInf}, {{1, 1}}, {4}, {4}}).get_array("multipliers")[0], -2);
}

TEST_P(Simplex, SeededProgramsEndWithAProof) {
  std::map<Status, int> counts;
  for (std::uint64_t seed = 0; seed < 4000; ++seed) {
    Random random(seed);
    const DenseLp lp = random_lp(random, seed % 20 == 0 ? 70 : 10);
    const Result result = solver_.solve(lp.problem());
    ASSERT_TRUE(is_proven(lp, result)) << seed;
    ++counts[result.status()];
  }
  for (const Status status : {Status::converged, Status::infeasible, Status::unbounded}) EXPECT_GT(counts[status], 300);
}

TEST_P(Simplex, ScalingRowsAndColumnsChangesNoAnswer) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    DenseLp lp = random_lp(random, 14);
    const Result plain = solver_.solve(lp.problem());
    ASSERT_TRUE(is_proven(lp, plain)) << seed;
    for (size_t j = 0; j < lp.cost.size(); ++j) {
      const double unit = std::pow(10, random.uniform(-3, 3));
      lp.cost[j] *= unit;
      lp.lower[j] /= unit;
      lp.upper[j] /= unit;
      for (Doubles& row : lp.rows) row[j] *= unit;
    }
    for (size_t i = 0; i < lp.rows.size(); ++i) {
      const double unit = std::pow(10, random.uniform(-3, 3));
      lp.row_lower[i] *= unit;
      lp.row_upper[i] *= unit;
      for (double& entry : lp.rows[i]) entry *= unit;
    }
    const Result scaled = solver_.solve(lp.problem());
    ASSERT_TRUE(ends_as(scaled, plain.status())) << seed;
    ASSERT_TRUE(!plain.converged() || near({scaled.objective()}, {plain.objective()}, 1e-6)) << seed;
  }
}

TEST_P(Simplex, EachEditCanStartFromTheLastBasis) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    DenseLp lp = random_lp(random, 20);
    Program problem = lp.problem();
    for (int edit = 0; edit < 5; ++edit) {
      const Result result = solver_.solve(problem);
      ASSERT_TRUE(is_proven(lp, result)) << seed << " " << edit;
      problem.warm_start(result);
      const auto j = static_cast<int>(random.below(lp.cost.size()));
      if (edit == 0) problem.set_cost(j, lp.cost[j] -= 3);
      if (edit == 1) problem.set_variable_bounds(j, lp.lower[j] = -1, lp.upper[j] = 0.5);
      if (edit == 2) {
        lp.rows.emplace_back(lp.cost.size())[j] = 2;
        problem.add_row({j}, {2}, lp.row_lower.emplace_back(0.5), lp.row_upper.emplace_back(kInf));
      }
      if (edit == 3) {
        problem.delete_rows({0});
        lp.rows.erase(lp.rows.begin());
        for (Doubles* side : {&lp.row_lower, &lp.row_upper}) side->erase(side->begin());
      }
    }
  }
}

TEST(Presolve, RestoresABasisThatNeedsNoFurtherPivot) {
  int optimal = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    const DenseLp lp = random_lp(random, 12);
    Program problem = lp.problem();
    std::string log;
    Solver solver;
    const Result result = solver.on_log([&](LogLevel, std::string_view line) { log += line; }).solve(problem);
    ASSERT_TRUE(is_proven(lp, result)) << seed;
    if (!result.converged()) continue;
    ++optimal;
    ASSERT_EQ(log.find("original program"), std::string::npos) << seed;
    problem.warm_start(result);
    ASSERT_EQ(Solver().solve(problem).iterations(), 0) << seed;
  }
  EXPECT_GT(optimal, 1000);
}

// Inside its range a datum changes the objective linearly, with no pivot. Just outside, the basis is no longer optimal.
TEST(Ranging, IsWhereTheBasisStaysOptimal) {
  int finite_ends = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const DenseLp lp = random_lp(random, 8);
    const Result base = Solver().set("ranging", 1).solve(lp.problem());
    if (!base.converged()) continue;
    const auto keeps_basis = [&](const DenseLp& changed) {
      Program problem = changed.problem();
      problem.warm_start(base);
      const Result result = Solver().solve(problem);
      return result.converged() && result.iterations() == 0 ? result.objective() : kNan;
    };
    const auto probe = [&](double centre, double end, double slope, const std::function<DenseLp(double)>& with) {
      const double inside = std::isfinite(end) ? end : std::copysign(100, end);
      EXPECT_NEAR(keeps_basis(with(inside)), base.objective() + slope * (inside - centre), 1e-7) << seed;
      finite_ends += std::isfinite(end) ? 1 : 0;
    };
    for (const double side : {-1.0, 1.0}) {
      for (size_t j = 0; j < lp.cost.size(); ++j) {
        const double end = base.get_array(side < 0 ? "ranging.cost_lower" : "ranging.cost_upper")[j];
        const auto with = [&](double cost) {
          DenseLp changed = lp;
          changed.cost[j] = cost;
          return changed;
        };
        probe(lp.cost[j], end, base.x()[j], with);
        EXPECT_TRUE(!std::isfinite(end) || std::isnan(keeps_basis(with(end + side * 0.01)))) << seed;
      }
      for (size_t i = 0; i < lp.rows.size(); ++i) {
        if (lp.row_lower[i] != lp.row_upper[i]) continue;
        const double end = base.get_array(side < 0 ? "ranging.rhs_lower" : "ranging.rhs_upper")[i];
        const auto with = [&](double target) {
          DenseLp changed = lp;
          changed.row_lower[i] = changed.row_upper[i] = target;
          return changed;
        };
        probe(lp.row_lower[i], end, base.get_array("multipliers")[i], with);
        EXPECT_TRUE(!std::isfinite(end) || std::isnan(keeps_basis(with(end + side * 0.01)))) << seed;
      }
    }
  }
  EXPECT_GT(finite_ends, 500);
}

TEST(Ranging, OfInequalitiesInTheTextbookExample) {
  const Result result = Solver().set("ranging", 1).solve(kTextbook.problem());
  // With x - 2y <= a and x + y >= b binding, x = (a + 2b) / 3, y = (b - a) / 3, and x - y = (2a + b) / 3 <= 1.
  EXPECT_TRUE(near(result.get_array("ranging.rhs_lower"), {2.0 / 3, -4, 0}, 1e-12));
  EXPECT_TRUE(near(result.get_array("ranging.rhs_upper"), {kInf, 0.5, 3}, 1e-12));
}

// Nearly every pivot is degenerate.
DenseLp assignment(size_t order, Random& random) {
  DenseLp lp{false,
             {},
             Doubles(order * order, 0),
             Doubles(order * order, kInf),
             std::vector(2 * order, Doubles(order * order)),
             Doubles(2 * order, 1),
             Doubles(2 * order, 1)};
  for (size_t k = 0; k < order * order; ++k) {
    lp.cost.push_back(static_cast<double>(random.below(8)) + (k % order < 5 ? 0 : 3));
    lp.rows[k / order][k] = lp.rows[order + k % order][k] = 1;
  }
  return lp;
}

TEST_P(Simplex, LargeDegenerateAndDensePrograms) {
  Random random(1);
  EXPECT_TRUE(converged(solve(assignment(50, random))));
  DenseLp dense{true, random.vector(150, 0, 1), Doubles(150, -1),        Doubles(150, 3),
                {},   Doubles(120, -kInf),      random.vector(120, 0, 1)};
  while (dense.rows.size() < 120) dense.rows.push_back(random.vector(150));
  EXPECT_TRUE(converged(solve(dense)));
}

TEST_P(Simplex, ALimitGivesAPointAndTheRunGoesOn) {
  Random random(2);
  const DenseLp lp = assignment(15, random);
  thalweg::Run run = solver_.start(lp.problem());
  for (const int limit : {0, 3, 6}) {
    EXPECT_EQ(run.set("max_iterations", limit).finish(), Status::iteration_limit);
    EXPECT_EQ(run.result().iterations(), limit);
    EXPECT_NEAR(run.result().objective(), dot(lp.cost, run.result().x()), 1e-9);
  }
  run.set("max_iterations", 100'000).finish();
  EXPECT_TRUE(is_proven(lp, run.result()));
  EXPECT_TRUE(ends_as(solver_.set("time_limit", 0).solve(lp.problem()), Status::time_limit));
}

TEST(CycleDetector, ReportsACycleAndNotProgress) {
  thw::CycleDetector detector;
  for (int k = 0; k < 1000; ++k) EXPECT_FALSE(detector.record_exchange(k + 1, k));
  int rings = 0;
  for (int k = 0; k < 2000; ++k) rings += detector.record_exchange(1000 + (k + 1) % 7, 1000 + k % 7) ? 1 : 0;
  EXPECT_GT(rings, 0);
}

TEST(SimplexFit, OtherMethodsAndProblemsAreRefusedByName) {
  EXPECT_TRUE(refused([] { Solver("lbfgs").solve(kTextbook.problem()); }, "Methods that fit this problem: simplex"));
  EXPECT_TRUE(refused([] { Solver("simplex").solve(Function(2, rosenbrock)); }, "needs a linear program"));
  const TemporaryFile file("max\n x\nst\n 2 x <= 3\ngeneral\n x\nend\n", "model.lp");
  EXPECT_TRUE(refused([&] { Solver("simplex").solve(Program::read(file.path())); }, "relax_integers"));
  EXPECT_EQ(Solver().set("relax_integers", 1).solve(Program::read(file.path())).objective(), 1.5);
}

}  // namespace testing_support::simplex_test
