#include <cstdlib>

#include "integer/small_models.hpp"

namespace enumeration_test {

using namespace testing_support;
using thalweg::Result;
using thalweg::Solver;
using thalweg::Status;

testing::AssertionResult agrees(const SmallModel& model, double optimum, const Result& result) {
  if (std::isnan(optimum)) return ends_as(result, Status::infeasible);
  if (!model.is_feasible(result.x())) return testing::AssertionFailure() << "x is not feasible: " << result.message();
  if (std::isinf(optimum)) return ends_as(result, Status::unbounded);
  if (!result.converged()) return converged(result);
  return near({model.objective(result.x()), result.objective(), result.get_double("bound")},
              {optimum, optimum, optimum}, 1e-6 * (1 + std::abs(optimum)));
}

// Heuristics would find the optimum before a wrong cut or reduction could lose it, so half the solves are without.
void expect_agreement(const SmallModel& model, std::uint64_t seed) {
  const double optimum = model.enumerated_optimum();
  const thalweg::Program program = model.program();
  for (int variant = 0; variant < 4; ++variant) {
    Solver solver("branch-and-bound");
    solver.set("tolerance", 0.0).set("presolve", variant % 2).set("cuts", variant / 2);
    solver.set("heuristics", seed % 2).set("reliability", seed % 3);
    EXPECT_TRUE(agrees(model, optimum, solver.solve(program))) << "seed " << seed << ", variant " << variant;
  }
}

// THALWEG_MODELS asks for a longer run.
TEST(Enumeration, AgreesOnSmallModels) {
  const char* stated = std::getenv("THALWEG_MODELS");
  const std::uint64_t count = stated != nullptr ? std::stoull(stated) : 3000;
  for (std::uint64_t seed = 0; seed < count; ++seed) expect_agreement(small_model(seed), seed);
}

TEST(Enumeration, AgreesOnKnapsacks) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) expect_agreement(knapsacks(15, 1 + seed % 5, seed), seed);
}

}  // namespace enumeration_test
