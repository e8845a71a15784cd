#include <algorithm>

#include "population/search_support.hpp"

namespace multi_start_test {

using namespace testing_support;
using thalweg::Result;
using thalweg::Solver;
using thalweg::Status;

// f' = 4 (x + 2)(x - 0.5)(x - 1): the minima are f(1) = 2/3 and f(-2) = -52/3.
thalweg::Problem two_wells() {
  return in_box(curve([](double x) { return x * (4 + x * (-5 + x * (2.0 / 3 + x))); },
                      [](double x) { return 4 * (x + 2) * (x - 0.5) * (x - 1); }));
}

TEST(MultiStart, FindsTheWellThatOneStartMisses) {
  for (const std::string local : {"auto", "lbfgs", "projected-gradient", "nelder-mead"}) {
    Solver solver("multi-start");
    if (local == "nelder-mead") solver.set("initial_step", 0.01);
    const Result result = solver.set("local_method", local).set("starts", 8).solve(two_wells(), {1.0});
    EXPECT_TRUE(converged(result)) << local;
    EXPECT_NEAR(result.objective(), -52.0 / 3, 1e-9);
    const Doubles found = result.get_array("local_objectives");
    ASSERT_EQ(found.size(), 8);
    EXPECT_NEAR(found[0], 2.0 / 3, 1e-9);
  }
}

TEST(MultiStart, SharesOneBudget) {
  const Result result = Solver("multi-start").set("max_evaluations", 40).solve(two_wells());
  EXPECT_TRUE(ends_as(result, Status::evaluation_limit));
  EXPECT_EQ(result.evaluations(), 40);
}

TEST(MultiStart, PassesOptionsOn) {
  Solver solver("multi-start");
  EXPECT_EQ(solver.set("local_method", "lbfgs").set("memory", 2).solve(two_wells()).get_string("local_method"),
            "lbfgs");
  EXPECT_TRUE(refused([&] { solver.set("local_method", "nelder-mead").solve(two_wells()); }, "memory"));
}

TEST(MultiStart, SkipsStartsOutsideTheDomain) {
  const auto problem = in_box(curve([](double x) { return x - std::log(x); }, [](double x) { return 1 - 1 / x; }));
  const Result result = Solver("multi-start").solve(problem, {-1.0});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1.0}, 1e-5));
}

}  // namespace multi_start_test
