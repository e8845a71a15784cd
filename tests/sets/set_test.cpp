#include <algorithm>
#include <numeric>

#include "sets/instances.hpp"

namespace testing_support::set_test {

using thalweg::Function;
using thalweg::Matrix;
using thalweg::Problem;
using thalweg::Program;
using thalweg::Set;

// Calls check(instance, y, z, error) with two points of many kinds and sizes, and the error allowed at that size.
void for_all_sets(const std::function<void(const SetInstance&, In, In, double)>& check) {
  for (const SetInstance& own : set_instances()) {
    Random random(7);
    for (const double size : {1e-100, 1e-7, 0.1, 1.0, 30.0, 1e6, 1e17, 1e100}) {
      for (int round = 0; round < 10; ++round) {
        SCOPED_TRACE(testing::Message() << own.name << " at size " << size << " in round " << round);
        const Doubles y = awkward_point(random, own.set.dimension(), size, round);
        const Doubles z = awkward_point(random, own.set.dimension(), round < 5 ? size : 1, round);
        EXPECT_NO_THROW(check(own, y, z, own.accuracy * (1 + length(y) + length(z))));
      }
    }
  }
}

TEST(SetLaws, ProjectionIsInsideAndIdempotent) {
  for_all_sets([](const SetInstance& own, In y, In, double error) {
    const Doubles p = own.set.project(y);
    // However far y is, its projection on a bounded set is inside to the accuracy of that set's own size.
    if (own.set.diameter() < kInf) error = own.accuracy * (1 + length(p));
    EXPECT_TRUE(own.set.contains(p, error)) << own.set.violation(p);
    EXPECT_TRUE(near(own.set.project(p), p, error));
  });
}

TEST(SetLaws, ProjectionIsNonExpansiveAndMakesAnObtuseAngle) {
  for_all_sets([](const SetInstance& own, In y, In z, double error) {
    const Doubles p = own.set.project(y);
    const Doubles x = own.set.project(z);
    const Doubles away = combined(1, y, -1, p);
    const Doubles along = combined(1, x, -1, p);
    EXPECT_LE(length(along), length(combined(1, y, -1, z)) + error);
    EXPECT_LE(dot(away, along), error * (length(away) + length(along)));
    EXPECT_LE(length(along), own.set.diameter() * (1 + 1e-9));
  });
}

// The second check takes the worst x of the angle's law, and so proves both operations at once.
TEST(SetLaws, LinearMinimizationIsInsideAndBeatsEveryPoint) {
  for_all_sets([](const SetInstance& own, In y, In z, double error) {
    if (own.set.diameter() == kInf) {
      EXPECT_TRUE(refused([&] { own.set.minimize_linear(y); }, "not known to be bounded"));
      return;
    }
    const Doubles v = own.set.minimize_linear(y);
    EXPECT_TRUE(own.set.contains(v, 10 * own.accuracy));
    EXPECT_LE(dot(y, combined(1, v, -1, own.set.project(z))), 10 * own.accuracy * length(y));
    const Doubles p = own.set.project(y);
    const Doubles toward = combined(1, p, -1, y);
    EXPECT_NEAR(dot(toward, combined(1, p, -1, own.set.minimize_linear(toward))), 0, 10 * error);
  });
}

TEST(SetLaws, ACutKeepsTheSetAndOnlyAPointOutsideHasOne) {
  for_all_sets([](const SetInstance& own, In y, In z, double error) {
    Doubles normal(y.size());
    const double depth = own.set.separate(y, normal);
    if (depth < 0) {
      EXPECT_LE(own.set.violation(y), error);
    } else if (own.set.violation(y) > error) {
      EXPECT_GT(depth, 0);
      EXPECT_LE(dot(normal, combined(1, own.set.project(z), -1, y)),
                -depth + 100 * error * (1 + length(normal) + length(y)));
    } else {
      EXPECT_LE(distance(y, own.set.project(y)), 100 * error);
    }
  });
}

TEST(Sets, OperationsAgreeWithTheInteriorPointMethod) {
  for (const SetInstance& own : set_instances()) {
    Random random(3);
    for (int round = 0; round < 4 && own.constrain; ++round) {
      SCOPED_TRACE(own.name);
      Doubles y = random.vector(static_cast<size_t>(own.set.dimension()), round < 2 ? -2 : 0, 2);
      const Doubles p = own.set.project(y);
      EXPECT_TRUE(near(p, nearest_by_interior_point(y, own.constrain), 5e-5));
      if (own.set.diameter() < kInf) {
        Program program;
        for (const double cost : y) program.add_variable(cost, -kInf, kInf);
        own.constrain(program);
        EXPECT_NEAR(dot(y, own.set.minimize_linear(y)), thalweg::Solver("interior-point").solve(program).objective(),
                    1e-6);
      }
      ASSERT_EQ(thw_set_project(own.set.handle(), std::ssize(y), y.data(), y.data()), THW_OK);
      EXPECT_EQ(y, p);
    }
  }
}

TEST(Simplex, KeepsItsDigitsAmongHugeEntries) {
  EXPECT_EQ(Set::simplex(3).project({1e17, 1e17, 0}), (Doubles{0.5, 0.5, 0}));
  EXPECT_EQ(Set::simplex(3).project({1.7e308, -1.7e308, 1.7e308}), (Doubles{0.5, 0, 0.5}));
  EXPECT_EQ(Set::l1_ball(3).project({1e308, -1e308, 0}), (Doubles{0.5, -0.5, 0}));
  EXPECT_TRUE(near(Set::simplex(3, 1.5e308).project({0, -1.2e308, -1.2e308}), {1.3e308, 1e307, 1e307}, 1e294));
}

// Entries that fall ever faster let a pass of Michelot's method drop only one of them.
TEST(Simplex, AgreesWithSortingOnLongAndHostileLists) {
  Random random(5);
  std::vector<Doubles> lists{random.vector(20000, 0, 1e-5), random.vector(20000), random.vector(20000, 0, 1e-6)};
  lists.back()[17] = 0.9;
  // Ties, and first entries that say all or nothing about the rest.
  lists.push_back(random.vector(2000));
  for (double& entry : lists.back()) entry = std::floor(10 * entry) / 20;
  lists.push_back(random.vector(2000, 0, 0.1));
  std::ranges::sort(lists.back());
  lists.push_back(random.vector(2000, 0, 0.1));
  std::ranges::sort(lists.back(), std::greater<>());
  lists.push_back({0, 0});
  for (int k = 0; k < 12; ++k) lists.back().push_back(-0.5 - std::ldexp(0.25, -4 * k));
  for (const Doubles& y : lists) {
    Doubles sorted = y;
    std::ranges::sort(sorted, std::greater<>());
    long double sum = -1;
    size_t count = 0;
    while (count < y.size() && sorted[count] * static_cast<long double>(count) > sum) sum += sorted[count++];
    Doubles expected = y;
    for (double& entry : expected) entry = static_cast<double>(std::max(entry - sum / count, 0.0L));
    const Doubles p = Set::simplex(std::ssize(y)).project(y);
    EXPECT_TRUE(near(p, expected, 1e-14));
    EXPECT_NEAR(static_cast<double>(std::accumulate(p.begin(), p.end(), 0.0L)), 1, 1e-12);
  }
}

TEST(BirkhoffPolytope, FindsTheBestOfAllPermutations) {
  Random random(11);
  for (int round = 0; round < 20; ++round) {
    const Doubles cost = awkward_point(random, 36, 1, round);
    std::vector<size_t> rows{0, 1, 2, 3, 4, 5};
    double best = kInf;
    for (bool more = true; more; more = std::ranges::next_permutation(rows).found) {
      double sum = 0;
      for (size_t j = 0; j < 6; ++j) sum += cost[6 * j + rows[j]];
      best = std::min(best, sum);
    }
    EXPECT_NEAR(dot(cost, Set::birkhoff_polytope(6).minimize_linear(cost)), best, 1e-13);
  }
}

TEST(NuclearBall, FindsTheTopPairOfSparseAndClusteredMatrices) {
  const size_t n = 200;
  for (const double spacing : {1e-2, 1e-8}) {
    Doubles cost(n * n);
    for (size_t k = 0; k < n; ++k) cost[k * n + (7 * k) % n] = 1 / (1 + spacing * static_cast<double>(k * k));
    EXPECT_NEAR(dot(cost, Set::nuclear_ball(n, n, 2).minimize_linear(cost)), -2, 1e-11);
  }
}

TEST(FlowPolytope, FollowsShortestPathsAndFillsANegativeCycle) {
  const Set flows = Set::flow_polytope({2, 0, -2}, {0, 1, 0, 1}, {1, 2, 2, 0});
  EXPECT_EQ(flows.minimize_linear({1, 1, 3, 0}), (Doubles{2, 2, 0, 0}));
  EXPECT_EQ(flows.minimize_linear({1, 1, 1, 0}), (Doubles{0, 0, 2, 0}));
  EXPECT_EQ(flows.minimize_linear({1, 1, 1, -5}), (Doubles{2, 0, 2, 2}));
}

TEST(Sets, RefuseBadInput) {
  EXPECT_TRUE(refused([] { Set::simplex(0); }, "1 to"));
  EXPECT_TRUE(refused([] { Set::simplex(2, -1); }, "the total"));
  EXPECT_TRUE(refused([] { Set::box({0, 2}, {1, 1}); }, "lower[1]"));
  EXPECT_TRUE(refused([] { Set::l2_ball(2, kNan); }, "the radius"));
  EXPECT_TRUE(refused([] { Set::l1_ball(2, 1, {0, kInf}); }, "center[1]"));
  EXPECT_TRUE(refused([] { Set::lp_ball(2, 0.5); }, "convex"));
  EXPECT_TRUE(refused([] { Set::half_space({0, 0}, 1); }, "must not be 0"));
  EXPECT_TRUE(refused([] { Set::affine_subspace(Matrix::from_dense(2, 2, {1, 2, 1, 2}), {1, 3}); }, "empty"));
  EXPECT_TRUE(refused([] { Set::psd_cone(1 << 20); }, "1 to"));
  EXPECT_TRUE(refused([] { Set::flow_polytope({1, -2}, {0}, {1}); }, "add up to 0"));
  EXPECT_TRUE(refused([] { Set::flow_polytope({1, -1}, {0}, {2}); }, "heads[0]"));
  EXPECT_TRUE(refused([] { Set::flow_polytope({1, -1}, {1}, {0}); }, "empty"));
  EXPECT_TRUE(refused([] { Set::flow_polytope({1, -1}, {0}, {1}, {0.5}); }, "empty"));
  EXPECT_TRUE(refused([] { Set::product({Set::simplex(1), Set()}); }, "sets[1] is NULL"));
  EXPECT_TRUE(refused([] { Set::simplex(2).project({1, kNan}); }, "y[1]"));
  EXPECT_TRUE(refused([] { Set::simplex(2).project({1, 2, 3}); }, "the set"));
  Program p;
  p.add_variable(0, 0, 1);
  p.add_row({0}, {1}, 2, kInf);
  EXPECT_TRUE(refused([&] { Set::polyhedron(p); }, "empty"));
  EXPECT_TRUE(refused([&] { Set::polyhedron(p.set_integer(0)); }, "integer"));
  EXPECT_TRUE(refused([&] { p.set_domain(Set::simplex(2)); }, "the domain has 2 variables"));
}

TEST(CallbackSet, OffersWhatItsCallbacksAllow) {
  EXPECT_TRUE(refused([] { Set::from_callbacks(1, {}); }, "at least one"));
  const Set corners =
      Set::from_callbacks(1, {.minimize_linear = [](In cost, Out out) { out[0] = cost[0] < 0 ? 1 : 0; }});
  EXPECT_EQ(corners.minimize_linear({-1}), Doubles{1});
  EXPECT_TRUE(refused([&] { corners.project({2}); }, "no projection"));
  EXPECT_TRUE(refused([&] { corners.contains({2}); }, "cannot tell"));
  const Set ray = Set::from_callbacks(1, {.separate = [](In x, Out normal) {
                                        normal[0] = 2;
                                        return x[0] <= 1 ? -1 : 2 * (x[0] - 1);
                                      }});
  EXPECT_EQ(ray.violation({4}), 3);
  EXPECT_TRUE(ray.contains({1}, 0));
  EXPECT_TRUE(refused([&] { Function::support(ray); }, "linear minimization"));
  EXPECT_TRUE(
      refused([] { Set::from_callbacks(1, {.project = [](In, Out) {}}).project({1}); }, "without writing out[0]"));
  EXPECT_THROW(Set::from_callbacks(1, {.project = [](In, Out) { throw std::range_error("own"); }}).project({1}),
               std::range_error);
}

TEST(KktCheck, RefusesADomainOrARegularizerUntilItIsRemoved) {
  Problem problem(Function::squared_l2_norm(2));
  EXPECT_TRUE(refused([&] { problem.set_domain(Set::simplex(3)); }, "3 variables"));
  EXPECT_TRUE(refused([&] { problem.set_domain(Set::simplex(2)).check_kkt({0, 0}); }, "domain"));
  problem.set_domain(Set());
  EXPECT_TRUE(refused([&] { problem.set_regularizer(Function::l1_norm(2)).check_kkt({0, 0}); }, "regularizer"));
  EXPECT_NO_THROW(problem.set_regularizer(Function()).check_kkt({0, 0}));
}

}  // namespace testing_support::set_test
