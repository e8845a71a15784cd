// Each method's own operators, watched through ask and tell.
#include <algorithm>
#include <numeric>

#include "population/search_support.hpp"

namespace operators_test {

using namespace testing_support;
using thalweg::Function;
using thalweg::Solver;

double first_entry(In x) { return x[0]; }
double squares(In x) { return dot(x, x); }

double mean(const Batch& points, size_t i) {
  double sum = 0;
  for (const Doubles& x : points) sum += x[i];
  return sum / static_cast<double>(points.size());
}

double covariance(const Batch& points, size_t i, size_t j) {
  const double mean_i = mean(points, i);
  const double mean_j = mean(points, j);
  double sum = 0;
  for (const Doubles& x : points) sum += (x[i] - mean_i) * (x[j] - mean_j);
  return sum / static_cast<double>(points.size());
}

size_t differences(In a, In b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), size_t{0}, std::plus{}, std::not_equal_to{});
}

void sort_by(const Value& value, Batch& points) {
  std::sort(points.begin(), points.end(), [&](const Doubles& a, const Doubles& b) { return value(a) < value(b); });
}

// A run in [-5, 5]^n whose first population has its values.
struct Seeded {
  Seeded(const Solver& solver, std::int64_t n, const Value& value) : run(solver.start(in_box(Function::external(n)))) {
    members = answer(run, value);
    for (const Doubles& x : answer(run, value)) members.push_back(x);
  }
  thalweg::Run run;
  Batch members;
};

// The simplex (0, 0), (1, 0), (0, 1) with the values 1, 2, 3. The worst is reflected through (1/2, 0).
class SimplexMoves : public testing::Test {
 protected:
  SimplexMoves() {
    run.ask();
    run.tell({1.0});
    EXPECT_EQ(run.ask(), (Batch{{1, 0}, {0, 1}}));
    run.tell({2.0, 3.0});
    EXPECT_EQ(run.ask(), (Batch{{1, -1}}));
  }
  Batch after(double value) {
    run.tell({value});
    return run.ask();
  }
  thalweg::Run run = Solver("nelder-mead").start(in_box(Function::external(2)));
};

TEST_F(SimplexMoves, AMiddlingReflectionIsKept) { EXPECT_EQ(after(1.5), (Batch{{0, -1}})); }

TEST_F(SimplexMoves, ABestReflectionIsExpanded) {
  EXPECT_EQ(after(0), (Batch{{1.5, -2}}));
  EXPECT_EQ(after(-1), (Batch{{0.5, -2}}));
}

TEST_F(SimplexMoves, AFailedExpansionKeepsTheReflection) {
  after(0);
  EXPECT_EQ(after(0.5), (Batch{{0, -1}}));
}

TEST_F(SimplexMoves, APoorReflectionContractsOutside) {
  EXPECT_EQ(after(2.5), (Batch{{0.75, -0.5}}));
  EXPECT_EQ(after(2.4), (Batch{{0.25, 0.5}}));
}

TEST_F(SimplexMoves, TheWorstReflectionContractsInsideAndThenShrinks) {
  EXPECT_EQ(after(4), (Batch{{0.25, 0.5}}));
  EXPECT_EQ(after(5), (Batch{{0.5, 0}, {0, 0.5}}));
}

// Each move counts up the state, and costs the same.
TEST(Annealing, AcceptsAtTheRateOfMetropolis) {
  for (const double rise : {-1.0, 0.5, 2.0, 6.0}) {
    thalweg::Problem problem(Function(1, [&](In x) { return rise * x[0]; }));
    double taken = 0;
    problem.set_move([&](In x, std::int64_t, Out out) { out[0] = (taken = x[0]) + 1; });
    Solver solver("annealing");
    solver.set("temperature", 2).set("cooling", 1).set("max_evaluations", 20'001).set("stagnation", 1'000'000);
    solver.solve(problem, {0.0});
    const double rate = std::min(1.0, std::exp(-rise / 2));
    EXPECT_NEAR(taken / 20'000, rate, 4 * std::sqrt(rate * (1 - rate) / 20'000) + 1e-4) << rise;
  }
}

TEST(Annealing, CoolsByTheFactorAfterEachStage) {
  thalweg::Problem problem(Function(1, first_entry));
  Doubles states;
  problem.set_move([&](In x, std::int64_t, Out out) { out[0] = states.emplace_back(x[0]) + 1; });
  Solver solver("annealing");
  solver.set("temperature", 2).set("cooling", 0.5).set("stage_length", 10'000).set("max_evaluations", 30'002);
  solver.set("stagnation", 1'000'000).solve(problem, {0.0});
  for (size_t stage = 0; stage < 3; ++stage) {
    EXPECT_NEAR((states.at(10'000 * (stage + 1)) - states[10'000 * stage]) / 10'000, std::exp(-std::exp2(stage) / 2),
                0.02);
  }
}

// On a quadratic the covariance becomes a multiple of the inverse Hessian.
TEST(CmaEs, LearnsTheInverseHessian) {
  const Value valley = [](In x) { return std::pow(x[0] + x[1], 2) + 100 * std::pow(x[0] - x[1], 2); };
  thalweg::Run run = Solver("cma-es").set("population", 20).start(in_box(Function::external(2)), {1.0, -2.0});
  for (int generation = 0; generation < 15; ++generation) answer(run, valley);
  double doublings = 0;
  for (int generation = 0; generation < 20; ++generation) {
    Batch samples = answer(run, valley);
    for (Doubles& x : samples) x = {x[0] + x[1], x[0] - x[1]};
    doublings += std::log2(covariance(samples, 0, 0) / covariance(samples, 1, 1)) / 20;
  }
  EXPECT_NEAR(doublings, std::log2(100), 1);
}

TEST(CmaEs, SeesOnlyTheOrderOfTheValues) {
  thalweg::Run plain = Solver("cma-es").start(in_box(Function::external(3)));
  thalweg::Run warped = Solver("cma-es").start(in_box(Function::external(3)));
  for (int generation = 0; generation < 30; ++generation)
    ASSERT_EQ(answer(plain, ripples), answer(warped, [](In x) { return std::exp(ripples(x) / 9); }));
}

TEST(DifferentialEvolution, CrossesEachMemberAtTheFirstRate) {
  Seeded seeded(Solver("differential-evolution").set("population", 200), 50, squares);
  const Batch children = seeded.run.ask();
  ASSERT_EQ(children.size(), 200);
  double crossed = 0;
  for (size_t k = 0; k < 200; ++k) crossed += static_cast<double>(differences(children[k], seeded.members[k]));
  EXPECT_NEAR(crossed / (200 * 50), 0.8, 0.03);
}

TEST(DifferentialEvolution, AChildReplacesItsOwnParentUnlessItIsWorse) {
  Seeded seeded(Solver("differential-evolution").set("population", 10), 200, squares);
  const Batch children = seeded.run.ask();
  seeded.run.tell(Doubles{0, 1e9, 0, 1e9, 0, 1e9, 0, 1e9, 0, 1e9});
  const Batch next = seeded.run.ask();
  for (size_t k = 0; k < 10; ++k) {
    const auto& [kept, dropped] = k % 2 == 0 ? std::tie(children[k], std::as_const(seeded.members[k]))
                                             : std::tie(std::as_const(seeded.members[k]), children[k]);
    EXPECT_LE(differences(next[k], kept), differences(next[k], dropped)) << k;
  }
}

TEST(Generations, TheFirstIsALatinHypercube) {
  const Seeded seeded(Solver("genetic").set("population", 11), 3, squares);
  for (size_t i = 0; i < 3; ++i) {
    Doubles slices;
    for (size_t k = 1; k < 11; ++k) slices.push_back(std::floor(seeded.members[k][i] + 5));
    std::sort(slices.begin(), slices.end());
    EXPECT_EQ(slices, (Doubles{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}));
  }
}

// The lesser of two uniform numbers in [-5, 5] has the mean -5/3.
TEST(Genetic, TournamentsPickTheBetterOfTwo) {
  Seeded seeded(Solver("genetic").set("population", 4000).set("crossover_rate", 0).set("mutations", 0), 1, first_entry);
  EXPECT_NEAR(mean(seeded.run.ask(), 0), -5.0 / 3, 0.15);
}

TEST(Genetic, CrossoverKeepsTheMeanOfTwoParents) {
  Solver solver("genetic");
  solver.set("population", 20).set("crossover_rate", 1).set("crossover_index", 1000).set("mutations", 0);
  Seeded seeded(solver, 2, squares);
  const Batch children = seeded.run.ask();
  for (size_t k = 0; k < 20; k += 2) {
    double nearest = kInf;
    for (const Doubles& a : seeded.members) {
      for (const Doubles& b : seeded.members) {
        nearest = std::min(nearest, std::hypot(a[0] + b[0] - children[k][0] - children[k + 1][0],
                                               a[1] + b[1] - children[k][1] - children[k + 1][1]));
      }
    }
    EXPECT_LT(nearest, 1e-14);
  }
}

TEST(Genetic, MutatesAsManyVariablesAsAsked) {
  Seeded seeded(Solver("genetic").set("population", 300).set("crossover_rate", 0).set("mutations", 3), 30, squares);
  double mutated = 0;
  for (const Doubles& child : seeded.run.ask()) {
    size_t fewest = 30;
    for (const Doubles& member : seeded.members) fewest = std::min(fewest, differences(child, member));
    mutated += static_cast<double>(fewest);
  }
  EXPECT_NEAR(mutated / 300, 3, 0.35);
}

TEST(Bees, WorkersVisitEachSourceAndOnlookersTheFittestAndAScoutReplacesOne) {
  const Value fit_in_the_middle = [](In x) { return max_norm(x) == 0 ? -1e9 : 1.0; };
  Seeded seeded(Solver("bees").set("population", 8).set("abandon_after", 5), 6, fit_in_the_middle);
  const Batch employed = answer(seeded.run, [](In) { return 2.0; });
  for (size_t k = 0; k < 8; ++k) EXPECT_EQ(differences(employed[k], seeded.members[k]), 1);
  for (const Doubles& onlooker : answer(seeded.run, [](In) { return 2.0; }))
    EXPECT_EQ(differences(onlooker, seeded.members[0]), 1);
  const Batch scouts = seeded.run.ask();
  ASSERT_EQ(scouts.size(), 1);
  EXPECT_EQ(differences(scouts[0], seeded.members[0]), 6);
}

TEST(AntColony, DrawsAroundTheBestWithItsMeanDistance) {
  Solver solver("ant-colony");
  solver.set("population", 10).set("ants", 4000).set("locality", 1e-6).set("evaporation", 0.2);
  Seeded seeded(solver, 1, squares);
  double deviation = 0;
  for (const Doubles& member : seeded.members) deviation += 0.2 * std::abs(member[0]) / 9;
  const Batch ants = seeded.run.ask();
  EXPECT_NEAR(mean(ants, 0), 0, 0.07 * deviation);
  EXPECT_NEAR(std::sqrt(covariance(ants, 0, 0)), deviation, 0.05 * deviation);
}

TEST(Harmony, RecallsAndShiftsAtItsRates) {
  Solver solver("harmony");
  solver.set("population", 3).set("recall_rate", 0.7).set("pitch_rate", 0.4).set("bandwidth", 1e-6);
  Seeded seeded(solver, 5000, squares);
  const Doubles fresh = seeded.run.ask()[0];
  double recalled = 0;
  double unshifted = 0;
  for (size_t i = 0; i < 5000; ++i) {
    double nearest = kInf;
    for (const Doubles& member : seeded.members) nearest = std::min(nearest, std::abs(member[i] - fresh[i]));
    recalled += nearest <= 1e-5 ? 1 : 0;
    unshifted += nearest == 0 ? 1 : 0;
  }
  EXPECT_NEAR(recalled / 5000, 0.7, 0.025);
  EXPECT_NEAR(unshifted / recalled, 0.6, 0.03);
}

// Of 6 members the one of rank r gets 12 / r clones, rounded. A variable has 24 bits, each changed with e^(-4a) / 2.
TEST(Immune, BetterMembersGetMoreClonesThatChangeLess) {
  Solver solver("immune");
  solver.set("population", 6).set("clone_factor", 2).set("mutation_decay", 4).set("renewal", 0);
  Seeded seeded(solver, 1000, squares);
  sort_by(squares, seeded.members);
  const Batch clones = seeded.run.ask();
  ASSERT_EQ(clones.size(), 12 + 6 + 4 + 3 + 2 + 2);
  for (const auto& [clone, rank] : {std::pair<size_t, size_t>{0, 0}, {11, 0}, {12, 1}, {18, 2}, {28, 5}}) {
    const double rate = std::exp(-4 * (1 - static_cast<double>(rank) / 5)) / 2;
    EXPECT_NEAR(static_cast<double>(differences(clones[clone], seeded.members[rank])) / 1000,
                1 - std::pow(1 - rate, 24), 0.06);
  }
}

TEST(Gravitational, TheWorseOfTwoHasNoMassAndFallsStraightToTheBetter) {
  Seeded seeded(Solver("gravitational").set("population", 2).set("gravity", 0.01), 3, squares);
  const Batch moved = seeded.run.ask();
  EXPECT_EQ(moved[0], seeded.members[0]);
  const double kept = moved[1][0] / seeded.members[1][0];
  EXPECT_LT(kept, 1);
  for (size_t i = 0; i < 3; ++i) EXPECT_NEAR(moved[1][i], kept * seeded.members[1][i], 1e-14);
  EXPECT_LE(distance(moved[1], seeded.members[1]), 0.01 * 10);
}

// The reference set is the best of the sample, the point farthest from it, and the one farthest from both.
TEST(Scatter, CombinesAllPairsAndGoesOnBeyondAGain) {
  Seeded seeded(Solver("scatter").set("population", 3), 1, first_entry);
  ASSERT_EQ(seeded.members.size(), 30);
  sort_by(first_entry, seeded.members);
  const double worst = seeded.members.back()[0];
  const Batch children = seeded.run.ask();
  ASSERT_EQ(children.size(), 6);
  // The worst member's child by the best lies between the two.
  EXPECT_GT(children[2][0], seeded.members.front()[0]);
  EXPECT_LT(children[2][0], worst);
  seeded.run.tell(Doubles{9, 9, -9, 9, 9, 9});
  const Batch beyond = seeded.run.ask();
  ASSERT_EQ(beyond.size(), 1);
  EXPECT_LT(beyond[0][0], children[2][0]);
  EXPECT_GE(beyond[0][0], 2 * children[2][0] - worst);
}

// The best tenth of a uniform sample of [-5, 5] by |x - 2| is uniform on [1.5, 2.5].
TEST(CrossEntropy, FitsTheElite) {
  Seeded seeded(Solver("cross-entropy").set("population", 5000).set("smoothing", 1), 1,
                [](In x) { return std::abs(x[0] - 2); });
  const Batch samples = seeded.run.ask();
  EXPECT_NEAR(mean(samples, 0), 2, 0.02);
  EXPECT_NEAR(covariance(samples, 0, 0), 1.0 / 12, 0.006);
}

}  // namespace operators_test
