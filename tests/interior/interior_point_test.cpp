// The interior-point method: linear programs beside the simplex method, its options, and what it keeps between solves.
#include "support/conic_models.hpp"
#include "support/random_lp.hpp"
#include "support/support.hpp"

namespace testing_support::interior_point_test {

using namespace thalweg;

Result solve(const DenseLp& lp) { return Solver("interior-point").solve(lp.problem()); }

// The parameter lists the options that differ from their defaults.
class InteriorLp : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Settings, InteriorLp,
                         testing::Values("presolve 1", "presolve 0", "kkt normal max_correctors 3",
                                         "scaling 0 max_correctors 0", "crossover 1"),
                         method_label);

TEST_P(InteriorLp, SeededProgramsEndAsUnderTheSimplexMethod) {
  Solver solver("interior-point");
  std::istringstream words(GetParam());
  for (std::string name, value; words >> name >> value;) solver.set(name, value);
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const DenseLp lp = random_lp(random, seed % 20 == 0 ? 70 : 10);
    const Result vertex = Solver("simplex").solve(lp.problem());
    ASSERT_TRUE(is_proven(lp, vertex)) << seed;
    const Result result = solver.solve(lp.problem());
    EXPECT_TRUE(ends_as(result, vertex.status())) << seed;
    if (!result.converged()) continue;
    EXPECT_NEAR(result.objective(), vertex.objective(), 1e-7 * (1 + std::abs(vertex.objective()))) << seed;
    if (!result.has("crossover_pivots")) continue;
    EXPECT_TRUE(is_proven(lp, result)) << seed;
    EXPECT_EQ(Solver("simplex").solve(lp.problem().warm_start(result)).iterations(), 0) << seed;
  }
}

TEST(InteriorPoint, TheHardLinearCases) {
  EXPECT_TRUE(ends_as(solve({false, {-1, 0}, {0, -kInf}, {kInf, kInf}, {{0, 1}, {0, 1}}, {2, -kInf}, {kInf, 1}}),
                      Status::infeasible));
  EXPECT_TRUE(ends_as(solve({false, {-1, 0}, {0, -kInf}, {kInf, kInf}, {{0, 1}}, {2}, {kInf}}), Status::unbounded));
  EXPECT_TRUE(near(solve({false, {1}, {0}, {kInf}, {{1e-9}}, {1}, {kInf}}).x(), {1e9}, 10));
  EXPECT_TRUE(converged(solve({false, {1, 2}, {0, 0}, {kInf, kInf}, {{1, 1}, {3, 3}}, {0.3, 0.9}, {0.3, 0.9}})));
  EXPECT_EQ(solve({false, {1, -1}, {2, 0}, {3, 5}, {}, {}, {}}).x(), (Doubles{2, 5}));
  EXPECT_TRUE(ends_as(solve({false, {1}, {0}, {1}, {{0}}, {-kInf}, {-1}}), Status::infeasible));
  EXPECT_TRUE(ends_as(solve({false, {-1}, {0}, {1e30}, {}, {}, {}}), Status::unbounded));
  const Result nothing = Solver("interior-point").solve(Program().set_constant(7));
  EXPECT_TRUE(converged(nothing));
  EXPECT_EQ(nothing.objective(), 7);
  for (const double sense : {1.0, -1.0}) {
    const Result result = solve({sense < 0, {2 * sense, 3 * sense}, {0, 0}, {kInf, kInf}, {{1, 1}}, {4}, {4}});
    EXPECT_TRUE(near(result.get_array("multipliers"), {2 * sense}, 1e-7));
  }
}

TEST(InteriorPoint, WithoutCrossoverItEndsInTheMiddleOfTheOptimalFace) {
  const Program face = DenseLp{false, {1, 1, 1}, {0, 0, 0}, {1, 1, 1}, {{1, 1, 1}}, {1}, {kInf}}.problem();
  EXPECT_TRUE(near(Solver("interior-point").solve(face).x(), Doubles(3, 1.0 / 3), 1e-7));
  const Result vertex = Solver("interior-point").set("crossover", 1).solve(face);
  EXPECT_EQ(max_norm(vertex.x()), 1);
  EXPECT_EQ(vertex.get_int("crossover_pivots"), 0);
  EXPECT_TRUE(
      refused([] { Solver("interior-point").set("crossover", 1).solve(mixed_model()); }, "needs a linear program"));
}

TEST(InteriorPoint, ANonconvexObjectiveIsRefused) {
  Program program;
  program.add_variable(0, -1, 2);
  program.set_quadratic(by_rows(1, 1, {-2}));
  EXPECT_TRUE(refused([&] { Solver("interior-point").solve(program); }, "not convex"));
  EXPECT_NEAR(Solver("auto").solve(program.set_maximize()).objective(), 0, 1e-8);
  // No scaling hides the negative eigenvalue.
  Program saddle = free_model({0, 0});
  saddle.set_quadratic(by_rows(2, 2, {1e12, 1.01, 1.01, 1e-12}));
  EXPECT_TRUE(refused([&] { Solver("interior-point").solve(saddle); }, "not convex"));
}

// The projection of cos(i) on the convex sequences has multipliers of the order n^2, and a matrix of condition n^4.
TEST(InteriorPoint, AnIllConditionedProjectionIsNotTakenForSolvedEarly) {
  constexpr int kCount = 4000;
  Program program;
  std::vector<std::int64_t> diagonal;
  double line = 0;
  double constant = 0;
  for (int i = 0; i < kCount; ++i) {
    // A concave, symmetric sequence projects on its mean.
    const double target = std::sin(M_PI * (i + 0.5) / kCount);
    diagonal.push_back(program.add_variable(-target, -kInf, kInf));
    line += target / kCount;
    constant += target * target / 2;
    if (i >= 2) program.add_row({i - 2, i - 1, i}, {1, -2, 1}, 0, kInf);
  }
  program.set_constant(constant).set_quadratic(
      Matrix::from_triplets(kCount, kCount, diagonal, diagonal, Doubles(kCount, 1)));
  const Result result = Solver("interior-point").solve(program);
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near({result.objective()}, {constant - kCount * line * line / 2}, 1e-6));
}

// The distance from a point to the plane sum x = 0. A dense block for this cone would take 20 GB.
TEST(InteriorPoint, ALargeSecondOrderConeStaysSparse) {
  constexpr int kCount = 50'000;
  Program program = free_model(Doubles(kCount, 0));
  std::vector<std::int64_t> all(kCount);
  for (int i = 0; i < kCount; ++i) all[i] = i;
  program.add_row(all, Doubles(kCount, 1), 0, 0);
  const std::int64_t bound = program.add_variable(1, -kInf, kInf);
  program.add_norm_bound(2, Matrix::from_triplets(kCount, kCount, all, all, Doubles(kCount, 1)), all,
                         Doubles(kCount, -1), {{bound}, {1}});
  EXPECT_TRUE(near({Solver("auto").solve(program).objective()}, {std::sqrt(kCount)}, 1e-8 * std::sqrt(kCount)));
}

// The max-cut bound of an odd cycle is n (1 + cos(pi / n)) / 2. As it is stated, the Schur complement has order 20,301.
TEST(InteriorPoint, AMatrixOfVariablesIsSolvedThroughItsDual) {
  constexpr int kOrder = 201;
  Program program;
  MatrixEntries entries;
  for (int j = 0; j < kOrder; ++j) {
    for (int i = 0; i <= j; ++i) {
      const bool edge = j - i == 1 || j - i == kOrder - 1;
      entries.push_back({program.add_variable(edge ? -0.5 : 0, i == j ? 1 : -kInf, i == j ? 1 : kInf), i, j, 1});
    }
  }
  program.set_maximize().set_constant(kOrder / 2.0).add_matrix_inequality(kOrder, Part::upper, entries);
  const Result result = Solver("auto").solve(program);
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near({result.objective()}, {kOrder * (1 + std::cos(M_PI / kOrder)) / 2}, 1e-8 * kOrder));
}

// min sum t_i with [t_i, x_i - x_(i+1); ., 1] semidefinite, x_0 = 0 and x_n = n, is n. The cliques form a chain.
TEST(InteriorPoint, ManySmallMatricesGiveASparseComplement) {
  constexpr int kCount = 3000;
  Program program;
  for (int i = 0; i <= kCount; ++i) program.add_variable(0, i % kCount == 0 ? i : -kInf, i % kCount == 0 ? i : kInf);
  for (int i = 0; i < kCount; ++i) {
    const std::int64_t t = program.add_variable(1, -kInf, kInf);
    program.add_matrix_inequality(2, Part::upper,
                                  {{t, 0, 0, 1}, {i, 0, 1, 1}, {i + 1, 0, 1, -1}, {constant_term, 1, 1, 1}});
  }
  const Result result = Solver("auto").solve(program);
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.get_string("factorization"), "simplicial-ldl");
  EXPECT_TRUE(near({result.objective()}, {kCount}, 1e-8 * kCount));
}

// The distribution of greatest entropy with a given mean is geometric.
TEST(InteriorPoint, GreatestEntropy) {
  constexpr int kCount = 400;
  constexpr double kRatio = 0.97;
  Program program;
  std::vector<std::int64_t> shares;
  Doubles levels;
  Doubles expected;
  for (int i = 0; i < kCount; ++i) {
    shares.push_back(program.add_variable(0, -kInf, kInf));
    const std::int64_t term = program.add_variable(1, -kInf, kInf);
    program.add_cone(ConeKind::exponential, by_rows(3, 2, {0, 0, 1, 0, 0, 1}), {shares.back(), term}, {1, 0, 0});
    levels.push_back(i);
    expected.push_back(std::pow(kRatio, i) * (1 - kRatio) / (1 - std::pow(kRatio, kCount)));
  }
  const double mean = dot(levels, expected);
  program.add_row(shares, Doubles(kCount, 1), 1, 1);
  program.add_row(shares, levels, mean, mean);
  const Result result = Solver("auto").solve(program.set_maximize());
  EXPECT_TRUE(converged(result));
  EXPECT_LT(result.iterations(), 40);
  EXPECT_NEAR(result.objective(), -std::log(expected[0]) - mean * std::log(kRatio), 1e-7);
  EXPECT_NEAR(result.get_array("multipliers")[1], -std::log(kRatio), 1e-5);
}

TEST(InteriorPoint, NewDataReusesTheAnalysisAndGivesTheSameBits) {
  Solver solver("interior-point");
  Program program = mixed_model();
  EXPECT_EQ(solver.solve(program).get_int("analyses"), 1);
  program.set_cost(0, 3).set_cone_offset(0, 0, 2);
  const Result again = solver.solve(program);
  EXPECT_EQ(again.get_int("analyses"), 0);
  EXPECT_EQ(again.x(), Solver("interior-point").solve(program).x());
  program.add_row({0, 1, 2}, {1, 1, 1}, 0, 0);
  EXPECT_EQ(solver.solve(program).get_int("analyses"), 1);
}

TEST(InteriorPoint, ALimitKeepsTheBestPointAndTheRunGoesOn) {
  const Result whole = Solver("interior-point").solve(mixed_model());
  auto run = Solver("interior-point").set("max_iterations", 2).start(mixed_model());
  EXPECT_EQ(run.step(100), Status::iteration_limit);
  EXPECT_TRUE(std::isfinite(run.result().objective()));
  run.set("max_iterations", 100);
  EXPECT_EQ(run.step(100), Status::converged);
  EXPECT_EQ(run.result().x(), whole.x());
}

TEST(InteriorPoint, ToleranceZeroStallsAtTheLimitOfTheArithmetic) {
  const Result result = Solver("interior-point").set("tolerance", 0).solve(mixed_model());
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_NEAR(result.objective(), -1, 1e-11);
  EXPECT_LT(result.iterations(), 60);
}

}  // namespace testing_support::interior_point_test
