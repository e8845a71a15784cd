// The guarantees of cg and minres, and how their solves end.
#include "support/support.hpp"

namespace testing_support::linear_system_test {

using namespace thalweg;

Matrix with_spectrum(In eigenvalues, Random& random) {
  return Matrix::from_dense(std::ssize(eigenvalues), std::ssize(eigenvalues),
                            matrix_with_spectrum(eigenvalues, random));
}

Matrix sparse_copy(const Matrix& a) {
  const Triplets all = a.to_triplets();
  return Matrix::from_triplets(a.rows(), a.cols(), all.rows, all.cols, all.values);
}

// `factor` times the five-point Laplacian of a grid.
Matrix laplacian(std::int64_t width, std::int64_t height, double factor = 1) {
  Triplets lower;
  for (std::int64_t i = 0; i < width * height; ++i) {
    for (const std::int64_t j : {i, i % width > 0 ? i - 1 : -1, i - width}) {
      if (j < 0) continue;
      lower.rows.push_back(i);
      lower.cols.push_back(j);
      lower.values.push_back(factor * (i == j ? 4 : -1));
    }
  }
  return Matrix::from_triplets(width * height, width * height, lower.rows, lower.cols, lower.values, Part::lower);
}

Doubles minus(Doubles a, In b) {
  for (size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

double relative_residual(const Matrix& a, In b, In x) {
  const Doubles r = minus(a.multiply(x), b);
  return std::sqrt(dot(r, r) / dot(b, b));
}

Solver plain(const std::string& method) { return std::move(Solver(method).set("preconditioner", "none")); }

class Krylov : public testing::TestWithParam<std::string> {
 protected:
  // The system of a_ and b_ through a callback that counts, and calls `hook` after each product.
  Problem counted(const std::function<void(Out)>& hook = [](Out) {}) {
    const auto product = [this, hook](bool, In in, Out out) {
      ++calls_;
      const Doubles image = a_.multiply(in);
      std::copy(image.begin(), image.end(), out.begin());
      hook(out);
    };
    return Problem::linear_system(Matrix::from_callback(a_.rows(), a_.rows(), product), b_);
  }

  Solver solver_{GetParam()};
  Random random_{1};
  Matrix a_ = laplacian(12, 12);
  Doubles b_ = random_.vector(144);
  Problem system_ = Problem::linear_system(a_, b_);
  int calls_ = 0;
};

INSTANTIATE_TEST_SUITE_P(Methods, Krylov, testing::Values("cg", "minres"), method_label);

TEST_P(Krylov, TakesAStepForEachDistinctEigenvalue) {
  for (const int distinct : {1, 2, 5, 8}) {
    Doubles spectrum(40);
    for (int i = 0; i < 40; ++i) spectrum[i] = 1 + i % distinct;
    const Result result =
        plain(GetParam()).solve(Problem::linear_system(with_spectrum(spectrum, random_), random_.vector(40)));
    EXPECT_TRUE(converged(result));
    EXPECT_EQ(result.iterations(), distinct);
  }
}

TEST(Cg, TheErrorObeysTheChebyshevBound) {
  Random random(2);
  for (const double kappa : {10.0, 100.0, 1000.0}) {
    Doubles spectrum = random.vector(80, 1, kappa);
    const Matrix a = with_spectrum(spectrum, random);
    const Doubles solution = random.vector(80);
    Doubles errors;
    Solver solver = plain("cg");
    solver.on_progress([&](const ResultView& state) {
      const Doubles error = minus(state.x(), solution);
      errors.push_back(std::sqrt(dot(error, a.multiply(error))));
    });
    EXPECT_TRUE(converged(solver.solve(Problem::linear_system(a, a.multiply(solution)))));
    const double rho = (std::sqrt(kappa) - 1) / (std::sqrt(kappa) + 1);
    for (size_t k = 0; k < errors.size(); ++k) EXPECT_LE(errors[k], 2 * std::pow(rho, k) * errors[0]);
  }
}

TEST(Minres, TrueResidualsFallOnAnIndefiniteSystem) {
  Random random(3);
  Doubles spectrum = random.vector(60, 1, 30);
  for (size_t i = 0; i < 25; ++i) spectrum[i] *= -1;
  const Matrix a = with_spectrum(spectrum, random);
  const Doubles b = random.vector(60);
  const Problem system = Problem::linear_system(a, b);
  double last = 1;
  Solver solver = plain("minres");
  solver.on_progress([&](const ResultView& state) {
    const double now = relative_residual(a, b, state.x());
    EXPECT_LE(now, last + 1e-14);
    last = now;
  });
  EXPECT_TRUE(converged(solver.solve(system)));
  EXPECT_LE(last, 1e-8);
  const Result automatic = Solver().solve(system);
  EXPECT_TRUE(converged(automatic));
  EXPECT_EQ(automatic.method(), "minres");
}

TEST(Cg, SaysThatAMatrixIsIndefinite) {
  Random random(4);
  const Matrix a = with_spectrum(Doubles{-3, 1, 2, 4, 5}, random);
  const Doubles b = random.vector(5);
  const Result system = Solver("cg").solve(Problem::linear_system(a, b));
  EXPECT_TRUE(ends_as(system, Status::stalled));
  EXPECT_TRUE(mentions(system.message(), "not positive definite"));
  EXPECT_NEAR(system.measure(), relative_residual(a, b, system.x()), 1e-12);

  const Result quadratic = Solver("cg").solve(Function::quadratic(a, b));
  ASSERT_TRUE(ends_as(quadratic, Status::unbounded));
  const Doubles ray = quadratic.get_array("certificate.direction");
  EXPECT_LT(dot(ray, a.multiply(ray)), 0);
}

// An iterate minimizes f over a space that holds it and all earlier ones, so its residual is orthogonal to them.
TEST(Cg, IncompleteCholeskyKeepsResidualsOrthogonalToTheIterates) {
  constexpr int kOrder = 40;
  Random random(5);
  Doubles entries = random.vector(size_t{kOrder} * kOrder, -2, 1);
  for (int i = 0; i < kOrder; ++i) {
    entries[i * kOrder + i] = 5;
    for (int j = 0; j < i; ++j)
      entries[j * kOrder + i] = entries[i * kOrder + j] = std::max(0.0, entries[i * kOrder + j]);
  }
  const Matrix a = sparse_copy(Matrix::from_dense(kOrder, kOrder, entries));
  const Doubles b = random.vector(kOrder);
  std::vector<Doubles> iterates;
  Solver solver("cg");
  solver.set("preconditioner", "incomplete-cholesky").on_progress([&](const ResultView& state) {
    iterates.push_back(state.x());
    for (const Doubles& x : iterates) EXPECT_NEAR(dot(minus(a.multiply(state.x()), b), x), 0, 1e-12);
  });
  EXPECT_TRUE(converged(solver.solve(Problem::linear_system(a, b))));
  EXPECT_GT(iterates.size(), 5U);
}

TEST(Cg, FindsNegativeCurvatureBehindAPositiveDiagonal) {
  const Matrix a = sparse_copy(Matrix::from_dense(3, 3, {1, 0, 2, 0, 1, 0, 2, 0, 1}));
  const Result result = Solver("cg").solve(Function::quadratic(a, {1, 2, 3}));
  ASSERT_TRUE(ends_as(result, Status::unbounded));
  EXPECT_EQ(result.get_string("preconditioner"), "incomplete-cholesky");
  const Doubles ray = result.get_array("certificate.direction");
  EXPECT_LT(dot(ray, a.multiply(ray)), 0);
}

TEST(Minres, GivesLeastSquaresForASingularSystem) {
  Random random(5);
  for (size_t n = 2; n < 40; ++n) {
    Doubles spectrum = random.vector(n, 1, 3);
    spectrum[0] = 0;
    const Matrix a = with_spectrum(spectrum, random);
    const Doubles b = random.vector(n);
    const Result result = plain("minres").solve(Problem::linear_system(a, b));
    EXPECT_TRUE(ends_as(result, Status::stalled));
    EXPECT_TRUE(mentions(result.message(), "singular"));
    EXPECT_NEAR(result.measure(), relative_residual(a, b, Factorization("svd", a).solve(b)), 1e-6);
    EXPECT_TRUE(ends_as(plain("cg").solve(Problem::linear_system(a, b)), Status::stalled));
  }
}

TEST_P(Krylov, EveryPreconditionerSolvesAndReportsTheTruth) {
  std::vector<std::int64_t> iterations;
  for (const char* name : {"none", "jacobi", "incomplete-cholesky"}) {
    const Result result = solver_.set("preconditioner", name).solve(system_);
    EXPECT_TRUE(converged(result));
    EXPECT_LE(result.measure(), 1e-8);
    EXPECT_NEAR(result.measure(), relative_residual(a_, b_, result.x()), 1e-15);
    EXPECT_EQ(result.get_string("preconditioner"), name);
    iterations.push_back(result.iterations());
  }
  EXPECT_EQ(iterations[0], iterations[1]);  // the diagonal is constant
  EXPECT_LT(iterations[2], iterations[0]);
}

TEST_P(Krylov, AnExactPreconditionerTakesOneStep) {
  // Nothing is dropped from the factor of a tridiagonal or a full matrix.
  EXPECT_EQ(solver_.solve(Problem::linear_system(laplacian(144, 1), b_)).iterations(), 1);
  const Matrix full = sparse_copy(with_spectrum(random_.vector(20, 1, 9), random_));
  EXPECT_EQ(solver_.solve(Problem::linear_system(full, random_.vector(20))).iterations(), 1);
  Factorization cholesky("sparse-cholesky", a_);
  system_.set_preconditioner(Matrix::from_callback(144, 144, [&](bool, In in, Out out) {
    const Doubles z = cholesky.solve(in);
    std::copy(z.begin(), z.end(), out.begin());
  }));
  const Result result = solver_.solve(system_);
  EXPECT_TRUE(converged(result));
  EXPECT_EQ(result.iterations(), 1);
}

TEST_P(Krylov, IncompleteCholeskyShiftsPastABreakdown) {
  // Kershaw's matrix is positive definite, and its last incomplete pivot is -5.
  const Matrix a = sparse_copy(Matrix::from_dense(4, 4, {3, -2, 0, 2, -2, 3, -2, 0, 0, -2, 3, -2, 2, 0, -2, 3}));
  const Result result = solver_.solve(Problem::linear_system(a, {1, 2, 3, 4}));
  EXPECT_TRUE(converged(result));
  EXPECT_GT(result.get_double("preconditioner_shift"), 0);
}

TEST_P(Krylov, RestartsWhenTheRecurrenceHasDrifted) {
  const Result result = solver_.solve(system_, random_.vector(144, -1e13, 1e13));
  EXPECT_TRUE(converged(result));
  EXPECT_GE(result.get_int("restarts"), 1);
  EXPECT_LE(relative_residual(a_, b_, result.x()), 1e-8);
}

TEST_P(Krylov, StallsAtTheFloor) {
  for (const double tolerance : {0.0, 1e-30}) {
    const Result result = solver_.set("tolerance", tolerance).solve(system_);
    EXPECT_TRUE(ends_as(result, Status::stalled));
    EXPECT_LT(relative_residual(a_, b_, result.x()), 1e-14);
    EXPECT_LT(result.iterations(), 500);
  }
}

TEST_P(Krylov, ScaleChangesNothing) {
  const std::int64_t iterations = solver_.solve(system_).iterations();
  for (const double factor : {1e-200, 1e200}) {
    Doubles b = b_;
    for (double& entry : b) entry *= factor;
    for (const double matrix_factor : {1.0, factor}) {
      const Result result = solver_.solve(Problem::linear_system(laplacian(12, 12, matrix_factor), b));
      EXPECT_TRUE(converged(result));
      EXPECT_EQ(result.iterations(), iterations);
    }
  }
  EXPECT_TRUE(converged(solver_.solve(Problem::linear_system(a_, Doubles(144)))));
}

TEST_P(Krylov, MinimizesQuadraticsToAGradientTolerance) {
  const Function fit = Function::least_squares(Matrix::from_dense(30, 10, random_.vector(300)), random_.vector(30));
  const Function bowl = Function::quadratic(a_, b_, 7);
  for (const Function* f : {&fit, &bowl}) {
    const Result result = solver_.set("history", 1).solve(*f);
    EXPECT_TRUE(converged(result));
    EXPECT_EQ(result.get_double("certificate.tolerance"), 1e-6);
    EXPECT_EQ(result.measure(), max_norm(gradient_at(*f, result.x())));
    // The objective by recurrence agrees with the recomputed one.
    const Result cut = Solver(GetParam()).set("max_iterations", 3).solve(*f);
    EXPECT_NEAR(result.get_array("history.objective")[3], cut.objective(), 1e-11);
    const Result aimed = Solver(GetParam()).set("target", cut.objective() + 1e-9).solve(*f);
    EXPECT_TRUE(ends_as(aimed, Status::target_reached));
    EXPECT_EQ(aimed.iterations(), 3);
  }
}

TEST_P(Krylov, TheCapOnProductsIncludesTheCertificate) {
  for (const int cap : {1, 2, 3, 10}) {
    calls_ = 0;
    const Result result = solver_.set("max_evaluations", cap).solve(counted(), Doubles(144, 1));
    EXPECT_TRUE(ends_as(result, Status::evaluation_limit));
    EXPECT_LE(calls_, cap);
    EXPECT_EQ(result.evaluations(), calls_);
    EXPECT_NEAR(result.measure(), relative_residual(a_, b_, result.x()), 1e-13);
  }
}

TEST_P(Krylov, ARunContinuesAsIfNeverLimited) {
  const Result whole = solver_.solve(system_);
  thalweg::Run run = solver_.set("max_evaluations", 4).start(system_);
  EXPECT_EQ(run.finish(), Status::evaluation_limit);
  EXPECT_EQ(run.set("max_evaluations", 1000).set("max_iterations", 7).finish(), Status::iteration_limit);
  EXPECT_NEAR(run.result().measure(), relative_residual(a_, b_, run.result().x()), 1e-14);
  EXPECT_EQ(run.set("max_iterations", 1000).finish(), Status::converged);
  EXPECT_EQ(run.result().x(), whole.x());
  EXPECT_TRUE(ends_as(solver_.set("time_limit", 0).solve(system_), Status::time_limit));
}

TEST_P(Krylov, NoProductFollowsAStopOrAFailure) {
  const std::vector<std::pair<Status, std::function<void(Out)>>> endings{
      {Status::stopped, [](Out) { throw Stop(); }},
      {Status::oracle_failed, [](Out) { throw OutsideDomain(); }},
      {Status::oracle_failed, [](Out out) { out[3] = kNan; }}};
  for (const auto& ending : endings) {
    calls_ = 0;
    const Result result = solver_.solve(counted([&](Out out) {
      if (calls_ == 10) ending.second(out);
    }));
    EXPECT_TRUE(ends_as(result, ending.first));
    EXPECT_EQ(calls_, 10);
    EXPECT_LT(relative_residual(a_, b_, result.x()), 1);
  }
}

TEST_P(Krylov, ThreadsChangeNoBit) {
  const Problem large = Problem::linear_system(laplacian(300, 230), random_.vector(69000));
  solver_.set("max_iterations", 5).set("preconditioner", "jacobi");
  EXPECT_EQ(solver_.set("threads", 1).solve(large).x(), solver_.set("threads", 4).solve(large).x());
}

TEST_P(Krylov, MistakesAreNamed) {
  EXPECT_TRUE(refused(
      [&] {
        Problem::linear_system(Matrix::from_dense(2, 2, {1, 2, 3, 4}), {1, 1});
      },
      "not symmetric"));
  EXPECT_TRUE(refused([&] { Problem::linear_system(a_, {1, 1}); }, "b has 2 entries"));
  EXPECT_TRUE(refused([&] { system_.set_bounds(b_, {}); }, "cannot have bounds"));
  EXPECT_TRUE(refused([&] { system_.set_preconditioner(laplacian(2, 2)); }, "order 4"));
  EXPECT_TRUE(refused([&] { solver_.solve(Function(2, rosenbrock)); }, "quadratic"));
  EXPECT_TRUE(refused([&] { solver_.set("preconditioner", "jacobi").solve(counted()); }, "only its products"));
  EXPECT_TRUE(refused([&] { solver_.set("preconditioner", "callback").solve(system_); }, "set_preconditioner"));
  const Result result = solver_.solve(system_.set_preconditioner(laplacian(12, 12, -1)));
  EXPECT_TRUE(ends_as(result, Status::oracle_failed));
  EXPECT_TRUE(mentions(result.message(), "the preconditioner must be"));
}

TEST(LinearSystems, AutoTakesCgForADominantDiagonalAndPassesOptionsOn) {
  const Result result =
      Solver().set("preconditioner", "jacobi").solve(Problem::linear_system(laplacian(5, 5), Doubles(25, 1)));
  EXPECT_EQ(result.method(), "cg");
  EXPECT_EQ(result.get_string("preconditioner"), "jacobi");
  EXPECT_EQ(result.get_double("certificate.tolerance"), 1e-8);
}

}  // namespace testing_support::linear_system_test
