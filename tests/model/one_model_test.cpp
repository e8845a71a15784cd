// Any part on any problem: the same model, built from a function or as a program, has the same answer.
#include "support/catalog.hpp"
#include "support/support.hpp"

namespace one_model_test {

using namespace testing_support;
using namespace thalweg;

struct Row {
  Doubles entries;
  double lower;
  double upper;
};

// cost'x + x'Qx / 2, with Q dense. The optima and the multipliers are from the KKT conditions, solved by hand.
struct Model {
  std::string name;
  Doubles q;
  Doubles cost;
  Doubles lower;
  Doubles upper;
  std::vector<Row> rows;
  bool maximize;
  double optimum;
  Doubles multipliers;
  // Some methods that must solve it.
  std::vector<std::string> solved_by;

  Matrix hessian() const { return q.empty() ? Matrix::from_triplets(2, 2, {}, {}, {}) : Matrix::from_dense(2, 2, q); }

  void constrain(Problem& problem) const {
    problem.set_bounds(lower, upper).set_maximize(maximize);
    for (const Row& row : rows) problem.add_row({0, 1}, row.entries, row.lower, row.upper);
  }

  Problem as_program() const {
    Program program;
    for (const double entry : cost) program.add_variable(entry, -kInf, kInf);
    constrain(program.set_quadratic(hessian()));
    return program;
  }

  Problem as_quadratic() const {
    Problem problem(Function::quadratic(hessian(), cost));
    constrain(problem);
    return problem;
  }

  Problem as_callback() const {
    Problem problem(Function(2, [this](In x, Out gradient) {
      double value = 0;
      for (size_t i = 0; i < 2; ++i) {
        const double product = q.empty() ? 0 : q[i] * x[0] + q[i + 2] * x[1];
        value += x[i] * (cost[i] + product / 2);
        if (!gradient.empty()) gradient[i] = cost[i] + product;
      }
      return value;
    }));
    constrain(problem);
    return problem;
  }
};

const std::vector<Model>& models() {
  const Doubles bowl{2, 1, 1, 2};
  const Doubles dome{-2, -1, -1, -2};
  static const std::vector<Model> all{
      {"free", bowl, {-3, -3}, {}, {}, {}, false, -3, {}, {"cg", "newton", "bfgs", "interior-point", "nelder-mead"}},
      {"dome", dome, {3, 3}, {}, {}, {}, true, 3, {}, {"cg", "newton", "lbfgs", "interior-point", "cma-es"}},
      {"box", bowl, {-3, -3}, {-2, -2}, {0.5, 3}, {}, false, -2.8125, {}, {"lbfgs", "fista", "interior-point"}},
      {"equality",
       bowl,
       {-3, -3},
       {},
       {},
       {{{1, 1}, 1, 1}},
       false,
       -2.25,
       {-1.5},
       {"newton", "barrier", "interior-point"}},
      {"mixed rows",
       dome,
       {3, 3},
       {-5, -5},
       {5, 5},
       {{{1, 0}, -kInf, 0}, {{1, 1}, 1, 1}, {{0, 1}, -4, 4}},
       true,
       2,
       {1, 1, 0},
       {"augmented-lagrangian", "barrier", "interior-point", "projected-gradient", "frank-wolfe"}},
      {"linear",
       {},
       {5, 4},
       {0, 0},
       {},
       {{{6, 4}, -kInf, 24}, {{1, 2}, -kInf, 6}},
       true,
       21,
       {0.75, 0.5},
       {"simplex", "interior-point", "augmented-lagrangian", "barrier", "frank-wolfe", "cutting-plane"}},
      {"linear in a box", {}, {1, -2}, {-1, -1}, {2, 2}, {}, false, -5, {}, {"simplex", "lbfgs", "projected-gradient"}},
      // The objective falls along x all over the box, so the only local minimum is at (2, 1).
      {"nonconvex", {-2, 0, 0, 2}, {-1, -2}, {0, -3}, {2, 3}, {}, false, -7, {}, {"lbfgs", "trust-region", "fista"}},
      {"nonconvex with a row",
       {-2, 0, 0, 2},
       {-5, -2},
       {0, -3},
       {2, 3},
       {{{1, 1}, -kInf, 2}},
       false,
       -14,
       {-2},
       {"augmented-lagrangian", "projected-gradient"}}};
  return all;
}

std::optional<Result> attempt(const std::string& method, const Problem& problem) {
  try {
    return Solver(method).set("max_evaluations", 5000).set("max_iterations", 500).solve(problem, {0.25, 0.5});
  } catch (const Error& error) {
    EXPECT_EQ(error.code(), THW_ERROR_UNSUPPORTED) << error.what();
    return std::nullopt;
  }
}

void expect_true_of(const Model& model, const Result& result) {
  EXPECT_NE(result.status(), Status::infeasible);
  EXPECT_NE(result.status(), Status::unbounded);
  if (!result.converged()) return;
  EXPECT_NEAR(result.objective(), model.optimum, 1e-4);
  if (result.has("multipliers")) {
    EXPECT_TRUE(near(result.get_array("multipliers"), model.multipliers, 1e-3));
  }
}

class OneModel : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Registry, OneModel, testing::ValuesIn(all_methods()), method_label);

TEST_P(OneModel, AProgramAndAFunctionHaveTheSameAnswer) {
  for (const Model& model : models()) {
    SCOPED_TRACE(model.name);
    const std::optional<Result> of_program = attempt(GetParam(), model.as_program());
    const std::optional<Result> of_function = attempt(GetParam(), model.as_quadratic());
    const std::optional<Result> of_callback = attempt(GetParam(), model.as_callback());
    for (const std::optional<Result>* result : {&of_program, &of_function, &of_callback}) {
      if (*result) expect_true_of(model, **result);
    }
    // The choice of auto depends on how the objective was given.
    if (GetParam() == "auto" || GetParam() == "multi-start") {
      EXPECT_TRUE(of_function && of_function->converged() && of_callback && of_callback->converged());
      continue;
    }
    if (std::ranges::count(model.solved_by, GetParam()) > 0) {
      ASSERT_TRUE(of_program);
      EXPECT_TRUE(converged(*of_program));
    }
    ASSERT_EQ(of_program.has_value(), of_function.has_value());
    if (!of_program) continue;
    EXPECT_EQ(of_program->status(), of_function->status());
    if (of_program->converged()) {
      EXPECT_TRUE(near(of_program->x(), of_function->x(), 1e-3));
    }
  }
}

// Maximizing the negative of a problem's function must repeat the minimization, with the signs of the user's sense.
TEST_P(OneModel, AMaximizationMirrorsTheMinimization) {
  const auto signed_bowl = [](double sign) {
    Problem problem(Function(2, [sign](In x, Out gradient) {
      for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = sign * (std::exp(x[i]) - 2);
      return sign * (std::exp(x[0]) + std::exp(x[1]) - 2 * (x[0] + x[1]));
    }));
    return std::move(problem.set_maximize(sign < 0));
  };
  for (const bool in_box : {false, true}) {
    Problem up = signed_bowl(-1);
    Problem down = signed_bowl(1);
    for (Problem* problem : {&up, &down}) problem->set_bounds({-3, in_box ? -3 : -kInf}, {in_box ? 0.5 : kInf, 2});
    if (!in_box) {
      up.set_bounds({}, {});
      down.set_bounds({}, {});
    }
    const std::optional<Result> highest = attempt(GetParam(), up);
    const std::optional<Result> lowest = attempt(GetParam(), down);
    ASSERT_EQ(highest.has_value(), lowest.has_value());
    if (!highest) continue;
    EXPECT_EQ(highest->x(), lowest->x());
    EXPECT_EQ(highest->objective(), -lowest->objective());
    for (const char* name : {"bound", "certificate.bound"}) {
      if (lowest->has(name)) {
        EXPECT_EQ(highest->get_double(name), -lowest->get_double(name));
      }
    }
    if (lowest->has("gradient") && lowest->converged()) {
      EXPECT_EQ(highest->get_array("gradient")[0], -lowest->get_array("gradient")[0]);
    }
  }
}

TEST_P(OneModel, CrossedBoundsOfAProgramAreInfeasible) {
  Program program({1, 1}, Matrix::from_triplets(0, 2, {}, {}, {}), {}, {}, {0, 3}, {1, 2});
  if (const std::optional<Result> result = attempt(GetParam(), program)) {
    EXPECT_TRUE(ends_as(*result, Status::infeasible));
  }
}

// The sum of (x_i - 2)^2 over four variables.
Function squares() {
  return {4, [](In x, Out gradient) {
            double value = 0;
            for (size_t i = 0; i < x.size(); ++i) value += std::pow(x[i] - 2, 2);
            for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = 2 * (x[i] - 2);
            return value;
          }};
}

Constraints square_of_third() {
  return {4, 1, [](In x, Out values, Out jacobian) {
            values[0] = x[2] * x[2];
            if (!jacobian.empty()) jacobian[2] = 2 * x[2];
          }};
}

TEST(AnyPart, AddedRowsComeAfterTheEqualitiesAndTheNonlinearRows) {
  Problem problem(squares());
  problem.add_row({1}, {1.0}, -kInf, 0.5);
  problem.set_equalities(Matrix::from_dense(2, 4, {1, 0, 0, 1, 0, 0, 0, 0}), {7, 7});
  problem.set_nonlinear_constraints(square_of_third(), {}, {1.0});
  problem.add_row({3}, {1.0}, 5, 5);
  problem.set_equalities(Matrix::from_dense(1, 4, {1, 0, 0, 0}), {0.0});
  EXPECT_EQ(problem.rows(), 3);
  for (const char* method : {"auto", "barrier", "multi-start"}) {
    const Result result = Solver(method).solve(problem);
    ASSERT_TRUE(converged(result)) << method;
    EXPECT_TRUE(near(result.get_array("activities"), {0, 1, 0.5, 5}, 1e-5));
    EXPECT_TRUE(near(result.get_array("multipliers"), {-4, -1, -3, 6}, 1e-4));
    EXPECT_EQ(problem.check_kkt(result.x(), result.get_array("multipliers"), 1e-4).get_int("passed"), 1);
  }
  problem.delete_rows({0}).set_equalities(Matrix(), {});
  EXPECT_EQ(problem.rows(), 2);
}

TEST(AnyPart, AProgramTakesNonlinearRowsAfterItsOwn) {
  Program program({0, 1, 1, 0}, Matrix::from_dense(1, 4, {0, 2, 0, 0}), {}, {6.0}, {0, 0, -9, 0}, {0, 9, 9, 0});
  program.set_maximize().set_nonlinear_constraints(square_of_third(), {}, {4.0});
  const Result result = Solver().solve(program);
  ASSERT_TRUE(converged(result));
  EXPECT_NEAR(result.objective(), 5, 1e-5);
  EXPECT_TRUE(near(result.get_array("multipliers"), {0.5, 0.25}, 1e-4));
  const Result check = program.check_kkt(result.x(), {}, 1e-4);
  EXPECT_EQ(check.get_int("passed"), 1);
  EXPECT_TRUE(near(check.get_array("multipliers"), {0.5, 0.25}, 1e-4));
  EXPECT_TRUE(refused([&] { program.add_variable(1, 0, 1); }, "no variable can be added"));
  EXPECT_TRUE(refused([&] { program.to_dual(); }, "it has nonlinear constraints"));
}

TEST(AnyPart, CostsAndQAddToAFunction) {
  thw_problem* handle = nullptr;
  ASSERT_EQ(thw_problem_create(squares().handle(), &handle), 0);
  Program problem(handle);
  problem.set_cost(0, 2).set_constant(10).set_quadratic(Matrix::from_triplets(4, 4, {1}, {1}, {2.0}));
  const Result result = Solver().solve(problem);
  ASSERT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), {1, 1, 2, 2}, 1e-5));
  EXPECT_NEAR(result.objective(), 15, 1e-9);
}

TEST(AnyPart, ALinearFunctionTakesIntegers) {
  Problem problem = models()[5].as_quadratic();
  EXPECT_NEAR(Solver().solve(problem.set_integer(0).set_integer(1)).objective(), 20, 1e-9);
}

TEST(AnyPart, WhatNoMethodSolvesIsRefusedByItsParts) {
  Problem mixed(squares());
  mixed.set_bounds({0, 0, 0, 0}, {}).set_integer(1).add_row({0, 1}, {1, 1}, 0, 3);
  for (const char* method : {"auto", "lbfgs", "branch-and-bound"}) {
    EXPECT_TRUE(refused([&] { Solver(method).solve(mixed); },
                        "none takes an objective given as a function together with integer variables"));
  }
  EXPECT_TRUE(converged(Solver().set("relax_integers", 1).solve(mixed)));
  Problem penalized(squares());
  penalized.set_regularizer(Function::l1_norm({1, 1, 1, 1})).set_maximize();
  EXPECT_TRUE(refused([&] { Solver().solve(penalized); }, "cannot maximize with a regularizer"));
  Problem curved(squares());
  curved.set_manifold(Manifold("sphere", 4)).add_row({0}, {1.0}, 0, 1);
  EXPECT_TRUE(refused([&] { Solver().solve(curved); }, "a manifold together with linear inequalities"));
}

TEST(AnyPart, NoLowerBoundIsClaimedOfWhatIsKnownNotToBeConvex) {
  Problem norm(Function::l1_norm({1, 2}));
  norm.set_bounds({-1, -3}, {2, 1}).set_maximize();
  for (const char* method : {"cutting-plane", "ellipsoid", "subgradient"}) {
    EXPECT_TRUE(refused([&] { Solver(method).solve(models()[7].as_program()); }, "needs a convex objective"));
    EXPECT_TRUE(refused([&] { Solver(method).solve(norm); }, "needs subgradients"));
  }
  EXPECT_NEAR(Solver().solve(norm).objective(), 8, 1e-5);
}

TEST(AnyPart, RowsWithoutAPointAreInfeasibleForTheMethodsOverADomain) {
  Problem problem(squares());
  problem.add_row({0, 1}, {1, 1}, 3, kInf);
  problem.add_row({0, 1}, {1, 1}, -kInf, 1);
  const Result result = Solver("projected-gradient").solve(problem);
  ASSERT_TRUE(ends_as(result, Status::infeasible));
  const Doubles farkas = result.get_array("farkas");
  EXPECT_GT(farkas[0], 0);
  EXPECT_NEAR(farkas[1], -farkas[0], 1e-12);
  problem.set_row_bounds(1, -kInf, 5);
  EXPECT_TRUE(ends_as(Solver("projected-gradient").set("time_limit", 0.0).solve(problem), Status::time_limit));
  EXPECT_TRUE(refused([&] { Solver("frank-wolfe").solve(problem); }, "needs a bounded domain"));
}

TEST(AnyPart, AMaximizationKeepsItsSenseInTargetsProgressAndToldValues) {
  Problem problem = models()[1].as_callback();
  Solver solver("gradient-descent");
  const Result reached = solver.set("target", 2.0).set("history", 1).solve(problem, {-9, 4});
  ASSERT_TRUE(ends_as(reached, Status::target_reached));
  EXPECT_GE(reached.objective(), 2);
  EXPECT_TRUE(mentions(reached.message(), "target = 2"));
  EXPECT_TRUE(std::ranges::is_sorted(reached.get_array("history.objective")));

  thalweg::Run run = Solver("nelder-mead").start(problem, {0, 0});
  for (auto points = run.ask(); !points.empty(); points = run.ask()) {
    Doubles values;
    for (const Doubles& x : points) values.push_back(7 - std::hypot(x[0] - 1, x[1] - 2, 1));
    run.tell(values);
  }
  EXPECT_NEAR(run.result().objective(), 6, 1e-8);
}

TEST(AnyPart, BoundsKeepTheRulesOfHowTheProblemWasMade) {
  Problem function(Function::quadratic(Matrix::from_triplets(1, 1, {}, {}, {}), {-1.0}));
  EXPECT_TRUE(refused([&] { function.set_bounds({1.0}, {0.0}); }, "no number lies between"));
  function.set_bounds({0.0}, {1e21});
  EXPECT_EQ(Solver("frank-wolfe").solve(function).x(), Doubles{1e21});
  const Program program({-1.0}, Matrix::from_triplets(0, 1, {}, {}, {}), {}, {}, {0.0}, {1e21});
  EXPECT_TRUE(ends_as(Solver().solve(program), Status::unbounded));
}

}  // namespace one_model_test
