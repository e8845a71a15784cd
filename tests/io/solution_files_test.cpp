// Solution and basis files, and the verdict on a solution.
#include "support/linear_models.hpp"

namespace testing_support::solution_files_test {

using namespace thalweg;

Result checked(const std::string& solution) { return model_from(kMixText).check_file(TemporaryFile(solution).path()); }

testing::AssertionResult judged(const Result& verdict, bool passed, const std::string& proven,
                                const std::string& words = "") {
  if (verdict.get_int("passed") != (passed ? 1 : 0) || verdict.get_string("proven") != proven)
    return testing::AssertionFailure() << verdict.get_string("proven") << ": " << verdict.message();
  return mentions(verdict.message(), words);
}

TEST(SolutionFiles, FormatsWithMultipliersProveOptimality) {
  for (const char* text :
       {"thalweg-solution 1\nstatus converged\nobjective 11\nvalues 3\ny 3\nx 1\nz 0\nmultipliers 3\nneed 3\ngap "
        "-1\ncap 0\nend",
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 11\n# Columns 3\nx 4\ny 0\nz 3\n"
        "# Rows 3\nneed 4\ngap 1\ncap 7\n\n# Dual solution values\nFeasible\n# Columns 3\nx 0\ny 0\nz 0\n"
        "# Rows 3\nneed 3\ngap -1\ncap 0\n\n# Basis\nHiGHS_basis_file v2\nValid\n# Columns 3\nx 1\n",
        "Columns\n Index Status Lower Upper Primal Dual Name\n 0 BS 0 inf 4 0 x\n 1 LB 0 inf 0 0 y\n 2 BS 0 inf 3 0 z\n"
        "Rows\n Index Status Lower Upper Primal Dual Name\n 0 LB 4 inf 4 3 need\n 1 UB -inf 1 1 -1 gap\n"
        " 2 BS -inf 100 7 -0 cap\n\nModel status: Optimal\n\nObjective value: 11\n",
        "Optimal - objective value 11\n 0 need 4 3\n 1 gap 1 -1\n 2 cap 1 0\n 0 x 1 0\n 1 y 3 0\n"}) {
    EXPECT_TRUE(judged(checked(text), true, "optimality")) << text;
    EXPECT_EQ(checked(text).objective(), 11);
  }
}

TEST(SolutionFiles, ValuesAloneProveOnlyFeasibility) {
  for (const char* text :
       {"x 1\ny 3", "=obj= 11\nx 1\ny 3\n", "# Solution\n# Objective value = 11\nx 1\ny 3\nz 0\n",
        "solution status: optimal solution found\nobjective value: 11\nx 1 \t(obj:2)\ny 3 \t(obj:3)\n",
        "Optimal - objective value 11.0\n 0 x 1 0\n 1 y 3 0\n 2 z 0 0\n",
        "Model status\nOptimal\n# Primal solution values\nFeasible\n# Columns -2\nx 4 0\nz 3 2\n"}) {
    EXPECT_TRUE(judged(checked(text), true, "feasibility", "optimality is not proven")) << text;
    EXPECT_EQ(checked(text).objective(), 11);
  }
}

TEST(SolutionFiles, FaultsAreRefusedWithLineAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "no solution"},
      {"x 1\nw 2", "line 2: the model has no variable 'w'"},
      {"x 1\nx 2", "line 2: variable 'x' is given twice"},
      {"x nan", "not a finite number"},
      {"thalweg-solution 3\nend", "version 3"},
      {"thalweg-solution 1\nvalues 2\n", "the model has 3 variables"},
      {"thalweg-solution 1\nvalues 3\nx 1\ny 3\nz 0\n", "line 5: 'end' is missing"},
      {"Model status\nOptimal\n# Columns 3\nx 1\n", "cut off"}};
  for (const auto& fault : cases) EXPECT_TRUE(refused([&] { checked(fault.first); }, fault.second));
}

TEST(SolutionCheck, AFalseClaimFailsAndNamesItsPlace) {
  Program model = model_from(kMixText);
  EXPECT_TRUE(judged(checked("x 1\ny 2"), false, "nothing", "row 'need' is 3, outside [4, inf]"));
  EXPECT_EQ(checked("x -1\ny 5").get_string("worst"), "variable 'x'");
  EXPECT_TRUE(judged(checked("=obj= 10\nx 1\ny 3"), false, "feasibility", "is 11, not the claimed 10"));
  EXPECT_TRUE(judged(checked("=infeas="), false, "nothing", "no Farkas vector"));
  EXPECT_TRUE(judged(model.check({.x = {0, 4, 0}, .proof = {3, -1, 0}}), false, "feasibility", "gap"));
  EXPECT_TRUE(judged(model.check({.x = {1, 3, 0}, .proof = {3, -1, 1}}), false, "feasibility", "wrong sign"));
  EXPECT_TRUE(
      judged(model.check({.status = Status::time_limit, .x = {0, 4, 0}, .proof = {3, -1, 0}}), true, "feasibility"));
  EXPECT_TRUE(
      judged(model.set_integer(1).check({.x = {1, 3.5, 0}}), false, "nothing", "'y' is 3.5, which is no integer"));
  EXPECT_TRUE(refused([&] { model.check({.x = {1, 3}}); }, "x has 2 entries"));
  EXPECT_TRUE(refused([&] { model.check({.x = {1, 3, 0}}, kNan); }, "tolerance"));
}

TEST(SolutionCheck, FarkasVectorsRaysAndStationaryPoints) {
  const Program empty = model_from("min\n x\nst\n x + y >= 2\n x + y <= 1\nend");
  EXPECT_TRUE(judged(empty.check({.status = Status::infeasible, .proof = {1, -1}}), true, "infeasibility"));
  EXPECT_TRUE(
      judged(empty.check({.status = Status::infeasible, .proof = {1, 0}}), false, "nothing", "fails at variable"));
  EXPECT_TRUE(judged(model_from(kMixText).set_row_bounds(1, 2, 1).check({.status = Status::infeasible}), true,
                     "infeasibility"));
  const Program open = model_from("max\n x\nst\n r: x - y = 1\nend");
  EXPECT_TRUE(judged(open.check({.status = Status::unbounded, .x = {1, 0}, .proof = {1, 1}}), true, "unboundedness"));
  EXPECT_TRUE(
      judged(open.check({.status = Status::unbounded, .x = {1, 0}, .proof = {1, 0}}), false, "feasibility", "row 'r'"));
  EXPECT_TRUE(judged(open.check({.status = Status::unbounded, .x = {0, 0}, .proof = {1, 1}}), false, "nothing"));
  // 0 is the maximum of this objective.
  EXPECT_TRUE(
      judged(model_from("min\n [ - x^2 ]\nend").check({.x = {0}}), true, "stationarity", "if the objective is convex"));
}

TEST(BasisFiles, ABasisIsWrittenAsItsDifferenceFromTheSlackBasis) {
  using enum BasisStatus;
  Program model = model_from(kMixText);
  const TemporaryFile file("");
  EXPECT_TRUE(refused([&] { model.write_basis(file.path()); }, "has no basis"));
  const Basis basis{{basic, basic, upper}, {lower, upper, basic}};
  model.set_variable_bounds(2, 0, 5).set_basis(basis).write_basis(file.path());
  EXPECT_EQ(file.content(), "NAME\n XL x         need\n XU y         gap\n UL z         _dummy_\nENDATA\n");
  EXPECT_EQ(model.clear_basis().read_basis(file.path()).basis(), basis);
  model.set_variable_name(0, "x one").set_row_name(1, "a gap");
  EXPECT_EQ(
      model.read_basis(TemporaryFile(" XL x one     need   1.\n XU y         a gap\n UL z\nENDATA").path()).basis(),
      basis);
  EXPECT_EQ(model.read_basis(TemporaryFile(" XL xone need\n XU y agap\n UL z\nENDATA").path()).basis(), basis);
  EXPECT_TRUE(refused([&] { model.read_basis(TemporaryFile("NAME\n XL y w\nENDATA").path()); },
                      "line 2: the model has no row 'w'"));
  EXPECT_TRUE(refused([&] { model.read_basis(TemporaryFile(" UL z\n").path()); }, "cut off"));
  EXPECT_EQ(model.basis(), basis);
  EXPECT_TRUE(refused([&] { model.delete_rows({0}).write_basis(file.path()); }, "3 basic entries for 2 rows"));
}

}  // namespace testing_support::solution_files_test
