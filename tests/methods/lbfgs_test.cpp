// L-BFGS on standard problems, and against the dense formulas that it abbreviates.
#include "methods/smooth/limited_memory/box_direction.hpp"
#include "methods/smooth/limited_memory/free_direction.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace testing_support::lbfgs_test {

using namespace thalweg;

Result solve_standard(const TestProblem& test, Solver& solver) {
  Problem problem(Function(std::ssize(test.start), test));
  return solver.solve(problem.set_bounds(test.lower, test.upper), test.start);
}

bool is_published_minimum(const TestProblem& test, double value) {
  return test.minima.empty() || std::any_of(test.minima.begin(), test.minima.end(), [&](double minimum) {
           return std::abs(value - minimum) <= 1e-5 * std::abs(minimum) + 1e-6;
         });
}

TEST(Lbfgs, ReachesThePublishedMinima) {
  Solver solver("lbfgs");
  for (const auto& set : {unconstrained_problems(), bounded_problems()}) {
    for (const TestProblem& test : set) {
      const Result result = solve_standard(test, solver);
      // One ulp in the first variable of Meyer's problem moves its gradient by 1e-4.
      // Whether its Newton decrement can be measured there depends on the processor's rounding.
      const bool stalls = test.name == "meyer" && result.get_string("certificate.kind") != "newton_decrement";
      EXPECT_TRUE(ends_as(result, stalls ? Status::stalled : Status::converged)) << test.name;
      EXPECT_TRUE(is_published_minimum(test, result.objective())) << test.name << " " << result.objective();
    }
  }
}

TEST(Lbfgs, WorksWithAnyMemoryAndASinglePrecisionHistory) {
  for (const int memory : {1, 3, 17}) {
    for (const char* precision : {"float64", "float32"}) {
      Solver solver("lbfgs");
      solver.set("memory", memory).set("memory_precision", precision);
      Problem problem(Function(37, rosenbrock));
      EXPECT_TRUE(converged(solver.solve(problem, rosenbrock_start(37))));
      EXPECT_TRUE(converged(solver.solve(problem.set_bounds({}, Doubles(37, 0.8)), rosenbrock_start(37))));
    }
  }
}

// B after the BFGS updates of theta I by the last `memory` pairs.
Doubles dense_bfgs(const std::vector<Doubles>& steps, const std::vector<Doubles>& changes, size_t memory) {
  const size_t n = steps[0].size();
  Doubles b(n * n);
  for (size_t i = 0; i < n; ++i) b[i * n + i] = dot(changes.back(), changes.back()) / dot(steps.back(), changes.back());
  for (size_t k = steps.size() - std::min(memory, steps.size()); k < steps.size(); ++k) {
    const Doubles bs = Matrix::from_dense(std::ssize(steps[k]), std::ssize(steps[k]), b).multiply(steps[k]);
    for (size_t e = 0; e < b.size(); ++e) {
      b[e] +=
          changes[k][e / n] * changes[k][e % n] / dot(steps[k], changes[k]) - bs[e / n] * bs[e % n] / dot(steps[k], bs);
    }
  }
  return b;
}

TEST(Lbfgs, BothDirectionsSolveTheDenseBfgsSystem) {
  constexpr size_t kSize = 19;
  constexpr size_t kMemory = 4;
  Random random(1);
  const Matrix hessian = Matrix::from_dense(kSize, kSize, matrix_with_spectrum(random.vector(kSize, 1, 50), random));
  const Doubles lower(kSize, -1e6);
  const Doubles upper(kSize, 1e6);
  thw::Workers workers(1);
  thw::FreeLbfgsDirection without_bounds({kSize, kMemory, false, workers}, {});
  thw::BoxLbfgsDirection with_bounds({kSize, kMemory, false, workers}, {lower, upper}, {});
  for (thw::Direction* direction_rule : std::array<thw::Direction*, 2>{&without_bounds, &with_bounds}) {
    std::vector<Doubles> steps;
    std::vector<Doubles> changes;
    thw::Buffer x(random.vector(kSize));
    for (int k = 0; k < 11; ++k) {
      steps.push_back(random.vector(kSize));
      changes.push_back(hessian.multiply(steps.back()));
      thw::Buffer next(kSize);
      thw::kernels::add_scaled(x, 1, steps.back(), next);
      const thw::Buffer gradient(hessian.multiply(next));
      direction_rule->update({{x, thw::Buffer(hessian.multiply(x))}, {next, gradient}, kNan, -1, 0});
      x.swap(next);
      thw::Buffer direction(kSize);
      const double slope = direction_rule->propose({x, gradient}, direction).slope;
      EXPECT_NEAR(slope, dot(direction, gradient), 1e-9);
      thw::kernels::scale(-1, direction, direction);
      EXPECT_TRUE(near(Matrix::from_dense(kSize, kSize, dense_bfgs(steps, changes, kMemory)).multiply(direction),
                       gradient, 1e-10));
    }
  }
}

TEST(Lbfgs, FindsThePlantedSolutionOfBoxQuadratics) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const size_t n = 1 + random.below(60);
    const Matrix p = Matrix::from_dense(static_cast<int>(n), static_cast<int>(n),
                                        matrix_with_spectrum(random.vector(n, 1, 1000), random));
    const Doubles solution = random.vector(n);
    Doubles lower = random.vector(n, -3, -1);
    Doubles upper = random.vector(n, 1, 3);
    Doubles linear = p.multiply(solution);
    for (size_t i = 0; i < n; ++i) {
      const double multiplier = random.below(2) == 0 ? 0 : random.uniform(-50, 50);
      if (multiplier != 0) (multiplier > 0 ? lower : upper)[i] = solution[i];
      linear[i] = multiplier - linear[i];
    }
    Problem problem(Function::quadratic(p, linear));
    Solver solver("lbfgs");
    solver.set("tolerance", 1e-9).set("preconditioner", seed % 2 == 0 ? "none" : "auto");
    const Result result = solver.solve(problem.set_bounds(lower, upper), random.vector(n, -3, 3));
    EXPECT_TRUE(converged(result)) << seed;
    EXPECT_TRUE(near(result.x(), solution, 1e-8)) << seed;
    EXPECT_LT(result.evaluations(), 250) << seed;
  }
}

TEST(Lbfgs, ABuiltInModelSurvivesAColumnOfSize1e7) {
  constexpr size_t kRows = 400;
  Random random(4);
  Doubles columns = random.vector(kRows * 5, 0, 10);
  Doubles labels;
  for (size_t i = 0; i < kRows; ++i) {
    columns[i] *= 1e6;
    labels.push_back(columns[kRows + i] + random.uniform(-4, 4) > 5 ? 1 : 0);
  }
  const Function model =
      Function::linear_model("logistic", Matrix::from_dense(kRows, 5, columns), labels, {.l2 = 1e-3});
  for (const char* preconditioner : {"auto", "diagonal", "hessian"}) {
    const Result result = Solver("lbfgs").set("preconditioner", preconditioner).solve(model);
    EXPECT_TRUE(converged(result)) << preconditioner;
    EXPECT_LE(max_norm(gradient_at(model, result.x())), 1e-6);
    EXPECT_LE(result.get_double("certificate.gap"), 5 * 1e-12 / 2e-3);
    EXPECT_LT(result.evaluations(), 150);
  }
  EXPECT_TRUE(converged(Solver("lbfgs").solve(Problem(model).set_bounds(Doubles(5, -0.05), {}))));
}

}  // namespace testing_support::lbfgs_test
