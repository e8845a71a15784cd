// Solution files of conic programs, and their check.
#include "support/conic_models.hpp"

namespace testing_support::conic_solutions_test {

using namespace thalweg;

constexpr char kPoint[] = "status converged\nvalues 3\nx0 -1\nx1 -1\nx2 1\n";
constexpr char kRowsAndCones[] = "multipliers 1\nr0 0\ncone_multipliers 3\n0 0 1.4142135623730951\n0 1 1\n0 2 1\n";

Result checked(const std::string& lists, int version = 2) {
  const std::string text = "thalweg-solution " + std::to_string(version) + "\n" + kPoint + lists + "end\n";
  return mixed_model().check_file(TemporaryFile(text).path());
}

TEST(ConicSolutions, AllThreeListsMakeTheProof) {
  const std::string lists = std::string(kRowsAndCones) + "matrix_multipliers 3\n0 0 0 0.5\n";
  EXPECT_EQ(checked(lists + "0 0 1 -0.5\n0 1 1 0.5\n").get_string("proven"), "optimality");
  EXPECT_EQ(checked(lists + "0 0 1 0.5\n0 1 1 0.5\n").get_int("passed"), 0);
  EXPECT_EQ(checked("", 1).get_string("proven"), "feasibility");
  EXPECT_TRUE(refused([&] { checked(lists + "0 1 1 0.5\n"); }, "line 15: '1' stands where"));
  EXPECT_TRUE(refused([&] { checked(kRowsAndCones); }, "line 13: the model needs the list matrix_multipliers"));
  EXPECT_TRUE(refused([&] { checked("multipliers 1\nr0 0\ncone_multipliers 2\n"); }, "the model needs 3"));
}

TEST(ConicSolutions, TheMultipliersOfAnotherSolverAreLeftAside) {
  const TemporaryFile file(
      "Model status\nOptimal\n# Columns 3\nx0 -1\nx1 -1\nx2 1\n# Dual solution values\n# Rows 1\nr0 0\n");
  EXPECT_EQ(mixed_model().check_file(file.path()).get_string("proven"), "feasibility");
}

TEST(ConicSolutions, ArraysAreCheckedAndAFaultIsPlaced) {
  const Program model = mixed_model();
  EXPECT_EQ(model.check({.x = {-1, -1, 1}, .proof = mixed_multipliers()}).get_string("proven"), "optimality");
  EXPECT_TRUE(refused([&] { model.check({.x = {-1, -1, 1}, .proof = {0}}); }, "the problem needs 8"));
  EXPECT_TRUE(mentions(model.check({.x = {-2, -1, 1}}).message(), "cone 0 is violated"));
  EXPECT_TRUE(mentions(model.check({.x = {-1, -1, 0.5}}).message(), "matrix inequality 0 is violated"));
  // The same reduced costs, from a matrix that is not semidefinite.
  Doubles proof = mixed_multipliers();
  proof[4] += 1;
  proof[7] -= 1;
  EXPECT_TRUE(mentions(model.check({.x = {-1, -1, 1}, .proof = proof}).message(), "outside the dual cone"));
}

TEST(ConicSolutions, EachAnswerPassesTheCheckOfItsFile) {
  const auto proven = [](const Program& model) {
    const TemporaryFile file("");
    model.write_solution(Solver().solve(model), file.path());
    EXPECT_TRUE(file.content().starts_with("thalweg-solution 2\n"));
    return model.check_file(file.path()).get_string("proven");
  };
  EXPECT_EQ(proven(mixed_model()), "optimality");
  EXPECT_EQ(proven(mixed_model().set_row_bounds(0, 3, kInf)), "infeasibility");
  EXPECT_EQ(proven(mixed_model().set_variable_bounds(2, 0, 0.5)), "infeasibility");
  EXPECT_EQ(proven(mixed_model().set_maximize()), "unboundedness");
}

}  // namespace testing_support::conic_solutions_test
