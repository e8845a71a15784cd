// The dual, the standard form and the files of a linear program, held against its own solve.
#include <map>

#include "support/linear_models.hpp"

namespace testing_support::linear_conversions_test {

using namespace thalweg;

// Calls examine(model, result) on seeded models with small whole numbers, among which each ending is common.
void for_each_solved_model(int count, const std::function<void(Program&, const Result&)>& examine) {
  Random random(7);
  std::map<Status, int> endings;
  for (int trial = 0; trial < count; ++trial) {
    SCOPED_TRACE(trial);
    Program model = random_model(random, [&] { return std::round(random.uniform(-4, 4)); });
    const Result result = Solver("simplex").solve(model);
    ++endings[result.status()];
    examine(model, result);
  }
  EXPECT_EQ(endings.size(), 3U);
  for (const Status status : {Status::converged, Status::infeasible, Status::unbounded})
    EXPECT_GT(endings[status], count / 10);
}

TEST(LinearConversions, TheDualHasTheSameOptimumAndItsMultipliersSolveThePrimal) {
  for_each_solved_model(1000, [](Program& model, const Result& primal) {
    const Result dual = Solver("simplex").solve(model.to_dual());
    if (!primal.converged()) {
      EXPECT_TRUE(dual.status() == Status::infeasible ||
                  (primal.status() == Status::infeasible && dual.status() == Status::unbounded));
      return;
    }
    ASSERT_TRUE(converged(dual));
    EXPECT_NEAR(dual.objective(), primal.objective(), 1e-8);
    const Result verdict = model.check({.objective = primal.objective(), .x = dual.get_array("multipliers")}, 1e-9);
    EXPECT_EQ(verdict.get_int("passed"), 1) << verdict.message();
  });
}

TEST(LinearConversions, TheStandardFormEndsAlikeAndMapsBackToAnOptimum) {
  for_each_solved_model(1000, [](Program& model, const Result& original) {
    const Result form = Solver("simplex").solve(model.to_standard_form());
    ASSERT_TRUE(ends_as(form, original.status()));
    if (!form.converged()) return;
    EXPECT_NEAR(form.objective(), (model.maximizes() ? -1 : 1) * original.objective(), 1e-8);
    const Result verdict =
        model.check({.x = model.point_from_standard_form(form.x()), .proof = original.get_array("multipliers")}, 1e-9);
    EXPECT_EQ(verdict.get_string("proven"), "optimality") << verdict.message();
  });
}

TEST(LinearFiles, ASavedSolutionProvesItsStatusAndASavedBasisIsOptimal) {
  const std::map<Status, std::string> proofs{
      {Status::converged, "optimality"}, {Status::infeasible, "infeasibility"}, {Status::unbounded, "unboundedness"}};
  for_each_solved_model(300, [&](Program& model, const Result& result) {
    const TemporaryFile file("");
    model.write_solution(result, file.path());
    const Result verdict = model.check_file(file.path(), 1e-8);
    EXPECT_EQ(verdict.get_string("proven"), proofs.at(result.status())) << verdict.message();
    if (!result.converged()) return;
    model.warm_start(result).write_basis(file.path());
    const Result again = Solver("simplex").solve(model.clear_basis().read_basis(file.path()));
    EXPECT_TRUE(converged(again));
    EXPECT_EQ(again.iterations(), 0);
  });
}

TEST(LinearFiles, AWarmStartCoversWhatWasAppendedSinceTheSolve) {
  Program model = model_from(kMixText);
  const Result first = Solver().solve(model);
  model.add_row({0}, {1}, -kInf, 0.5);
  model.add_variable(9, 0, 1);
  const Basis basis = model.warm_start(first).basis();
  EXPECT_EQ(basis.rows.at(3), BasisStatus::basic);
  EXPECT_EQ(basis.variables.at(3), BasisStatus::lower);
  EXPECT_TRUE(near(Solver().solve(model).x(), {0.5, 3.5, 0, 0}, 1e-12));
  EXPECT_TRUE(refused([&] { model.delete_rows({0, 1}).warm_start(first); }, "before deleting rows"));
}

}  // namespace testing_support::linear_conversions_test
