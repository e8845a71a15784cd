// With default options, a change of units gives an answer that is just as right, or no claim. This holds every method
// of the registry to that, on every kind of problem that it takes. THALWEG_SEEDS asks for a longer run.
#include <cstdlib>

#include "support/catalog.hpp"
#include "units/restated_problems.hpp"

namespace testing_support::rule_test {

using thalweg::Status;

// The problems' objectives fall by 1 to 25, and the default tolerances are 1e-6 or less.
constexpr double kAccuracy = 2e-5;

thalweg::Solver bounded_solver(const std::string& method) {
  thalweg::Solver solver(method);
  solver.set("max_evaluations", 2500).set("max_iterations", 2500).set("threads", 1);
  for (const thalweg::MethodInfo& info : thalweg::methods()) {
    // Without restarts a search comes to its claim in a few thousand calls.
    if (info.name == method && info.family == "derivative-free")
      solver.set("max_restarts", 0).set("max_evaluations", 8000).set("max_iterations", 8000);
  }
  return solver;
}

std::optional<thalweg::Result> solve_unless_refused(thalweg::Solver& solver, const RestatedProblem& restated) {
  try {
    return solver.solve(restated.problem, restated.start);
  } catch (const thalweg::Error& error) {
    if (error.code() != THW_ERROR_UNSUPPORTED) throw;
    return std::nullopt;
  }
}

class RuleOfUnits : public testing::TestWithParam<std::string> {};

TEST_P(RuleOfUnits, AClaimIsRightInAnyUnits) {
  const char* stated = std::getenv("THALWEG_SEEDS");
  const bool needs_convexity =
      GetParam() == "cutting-plane" || GetParam() == "ellipsoid" || GetParam() == "subgradient";
  thalweg::Solver solver = bounded_solver(GetParam());
  int solves = 0;
  for (std::uint64_t seed = 0; seed < (stated != nullptr ? std::stoull(stated) : 2); ++seed) {
    for (const Units& units : changes_of_units(seed)) {
      for (const RestatedProblem& restated : restated_problems(units, seed)) {
        if (needs_convexity && restated.name.starts_with("valley")) continue;
        // These methods project on rows by a quadratic program in each iteration, so they get fewer there.
        const bool has_rows = restated.name.ends_with("program") || restated.name == "plane";
        if (GetParam() == "cutting-plane" || GetParam() == "subgradient")
          solver.set("max_iterations", has_rows ? 300 : 2500);
        const std::optional<thalweg::Result> result = solve_unless_refused(solver, restated);
        if (!result) continue;
        ++solves;
        const std::string where =
            restated.name + " with " + units.name + ", seed " + std::to_string(seed) + ": " + result->message();
        const Status status = result->status();
        if (status == Status::converged) {
          EXPECT_LE(restated.error(result->x()), kAccuracy + 100 * units.noise) << where;
        } else if (status == Status::infeasible || status == Status::unbounded) {
          EXPECT_TRUE(status == restated.disproof) << where;
        }
      }
    }
  }
  EXPECT_GT(solves, 0);
}

// In turn: a first step overshoots by far; a point stops just short of a bound; a probe is lost in rounding; a gap is
// as large as is allowed; and a row is active at the start with no terms.
TEST(RuleOfUnitsAtOtherSeeds, AClaimIsStillRight) {
  const std::tuple<std::string, std::string, std::uint64_t> cases[] = {
      {"ellipsoid", "quadratic", 5},
      {"nonlinear-interior-point", "box", 11},
      {"barrier", "plane", 8},
      {"barrier", "nonlinear row", 34},
      {"augmented-lagrangian", "quadratic program", 17}};
  for (const auto& [method, name, seed] : cases) {
    for (const Units& units : changes_of_units(seed)) {
      for (const RestatedProblem& restated : restated_problems(units, seed)) {
        if (restated.name != name) continue;
        const thalweg::Result result = bounded_solver(method).solve(restated.problem, restated.start);
        EXPECT_TRUE(!result.converged() || restated.error(result.x()) <= kAccuracy + 100 * units.noise)
            << method << ", " << units.name;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Registry, RuleOfUnits, testing::ValuesIn(all_methods()), method_label);

}  // namespace testing_support::rule_test
