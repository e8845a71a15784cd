// Newton, trust-region and quasi-Newton methods.
#include <complex>

#include "engine/common_options.hpp"
#include "engine/smooth/curvature.hpp"
#include "model/functions/callback_function.hpp"
#include "model/functions/second_derivatives.hpp"
#include "support/known_quadratic.hpp"
#include "support/problems.hpp"
#include "support/support.hpp"

namespace testing_support::second_order_test {

using namespace thalweg;

// Chained Rosenbrock with its tridiagonal Hessian in the named form.
Function rosenbrock_with(const std::string& form, int n) {
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  for (int i = 0; i + 1 < n; ++i) {
    rows.insert(rows.end(), {i, i + 1, i + 1});
    cols.insert(cols.end(), {i, i, i + 1});
  }
  const auto entries = [](In x, Out out) {
    for (size_t i = 0; i + 1 < x.size(); ++i) {
      out[3 * i] = 1200 * x[i] * x[i] - 400 * x[i + 1] + 2;
      out[3 * i + 1] = -400 * x[i];
      out[3 * i + 2] = 200;
    }
  };
  const auto matrix = [=](In x) {
    Doubles values(rows.size());
    entries(x, values);
    return Matrix::from_triplets(n, n, rows, cols, values, Part::lower);
  };
  if (form == "values") return {n, [](In x) { return rosenbrock(x, {}); }};
  Function function(n, rosenbrock);
  if (form == "sparse") function.set_sparse_hessian(rows, cols, entries, Part::lower);
  if (form == "dense")
    function.set_hessian([=](In x, Out out) { std::copy_n(matrix(x).to_dense().begin(), out.size(), out.begin()); });
  if (form == "product")
    function.set_hessian_product(
        [=](In x, In v, Out out) { std::copy_n(matrix(x).multiply(v).begin(), n, out.begin()); });
  return function;
}

// The sum of exp(z) - 2z over z = Ax: strictly convex, and not quadratic.
Function smooth_bowl(const Matrix& a) {
  return {a.cols(), [&a](In x, Out gradient) {
            Doubles z = a.multiply(x);
            double value = 0;
            for (double& entry : z) {
              value += std::exp(entry) - 2 * entry;
              entry = std::exp(entry) - 2;
            }
            std::copy_n(a.multiply_transposed(z).begin(), gradient.size(), gradient.begin());
            return value;
          }};
}

std::string rate_of(Solver& solver, const Problem& problem, Values start, double tolerance = 1e-11) {
  const Result result = solver.set("history", 1).set("tolerance", tolerance).solve(problem, start);
  EXPECT_TRUE(converged(result));
  return estimate_rate(result.get_array("history.measure")).get_string("kind");
}

TEST(SecondOrder, EveryMethodUsesEveryFormOfHessian) {
  for (const char* method : {"newton", "newton-cg", "trust-region", "auto"}) {
    for (const std::string form : {"values", "gradient", "dense", "sparse", "product"}) {
      const Function function = rosenbrock_with(form, 12);
      const Result result = Solver(method).solve(function, Doubles(12, 0));
      EXPECT_TRUE(converged(result)) << method << " " << form;
      EXPECT_TRUE(near(result.x(), Doubles(12, 1), 1e-5)) << method << " " << form;
      EXPECT_EQ(result.get_int("hessian_evaluations") > 0, form != "values" && form != "gradient")
          << method << " " << form;
    }
  }
  EXPECT_EQ(Solver().solve(rosenbrock_with("sparse", 4)).method(), "newton");
  EXPECT_EQ(Solver().solve(rosenbrock_with("product", 4)).method(), "trust-region");
  EXPECT_EQ(Solver().set("memory", 3).solve(rosenbrock_with("sparse", 4)).method(), "lbfgs");
}

TEST(SecondOrder, ABrokenHessianFailsTheSolve) {
  Function function(2, rosenbrock);
  function.set_hessian([](In, Out out) { out[2] = kNan; });
  EXPECT_TRUE(mentions(Solver("newton").solve(function).message(), "the Hessian callback wrote nan to out[2]"));
  function.set_hessian_product([](In, In, Out) {});
  EXPECT_TRUE(ends_as(Solver("newton-cg").solve(function), Status::oracle_failed));
  EXPECT_TRUE(refused([&] { function.set_sparse_hessian({0}, {1}, [](In, Out) {}); }, "no mirror"));
}

TEST(SecondOrder, MostStandardProblemsAreSolvedFromGradientsAlone) {
  for (const char* method : {"newton", "newton-cg", "trust-region", "bfgs", "sr1", "nonlinear-cg"}) {
    for (const TestProblem& test : unconstrained_problems()) {
      // No double satisfies the tolerance on Meyer's problem.
      if (test.name == "meyer") continue;
      EXPECT_TRUE(converged(Solver(method).solve(Function(std::ssize(test.start), test), test.start)))
          << method << " " << test.name;
    }
  }
}

TEST(SecondOrder, BoundedProblemsAgreeWithLbfgs) {
  for (const TestProblem& test : bounded_problems()) {
    Problem problem(Function(std::ssize(test.start), [&](In x, Out gradient) {
      for (size_t i = 0; i < x.size(); ++i) EXPECT_TRUE(x[i] >= test.lower[i] && x[i] <= test.upper[i]);
      return test(x, gradient);
    }));
    const double expected = Solver("lbfgs").solve(problem.set_bounds(test.lower, test.upper), test.start).objective();
    for (const char* method : {"newton-cg", "trust-region"}) {
      const Result result = Solver(method).solve(problem, test.start);
      EXPECT_TRUE(converged(result)) << method << " " << test.name;
      EXPECT_LE(result.objective(), expected + 1e-5 * std::max(1.0, expected)) << method << " " << test.name;
    }
  }
}

TEST(SecondOrder, ASparseHessianScalesToManyVariables) {
  EXPECT_TRUE(converged(Solver("newton").solve(rosenbrock_with("sparse", 20'000), Doubles(20'000, 1.1))));
}

TEST(Newton, SolvesAQuadraticInOneStep) {
  const KnownQuadratic quadratic(spectrum_between(1, 1e6, 150), 1);
  const Result result = Solver("newton").solve(quadratic.built_in(), quadratic.start);
  EXPECT_EQ(result.iterations(), 1);
  EXPECT_TRUE(near(result.x(), quadratic.solution, 1e-8));
}

TEST(Newton, IsQuadraticAndAffineInvariant) {
  Random random(1);
  const Matrix a = Matrix::from_dense(12, 4, random.vector(48));
  const Matrix change = Matrix::from_dense(4, 4, matrix_with_spectrum(Doubles{0.1, 1, 5, 30}, random));
  const Function plain = smooth_bowl(a);
  const Function changed(4, [&](In z, Out gradient) {
    const Doubles x = change.multiply(z);
    std::copy_n(change.multiply_transposed(gradient_at(plain, x)).begin(), gradient.size(), gradient.begin());
    return plain(x);
  });
  const Doubles start = random.vector(4, -0.1, 0.1);
  Solver solver("newton");
  EXPECT_EQ(rate_of(solver, plain, change.multiply(start)), "quadratic");
  const auto in_x = iterates(solver, plain, change.multiply(start), 3);
  const auto in_z = iterates(solver, changed, start, 3);
  for (size_t k = 0; k <= 3; ++k) EXPECT_TRUE(near(change.multiply(in_z.at(k)), in_x.at(k), 1e-5));
}

TEST(Newton, EveryRepairAndTheExactTrustRegionLeaveASaddle) {
  Function saddle(2, [](In x, Out g) {
    if (!g.empty()) {
      g[0] = 2 * x[0];
      g[1] = 4 * std::pow(x[1], 3) - 2 * x[1];
    }
    return x[0] * x[0] - x[1] * x[1] + std::pow(x[1], 4);
  });
  for (const bool with_hessian : {false, true}) {
    if (with_hessian) {
      saddle.set_sparse_hessian({0, 1}, {0, 1}, [](In x, Out h) {
        h[0] = 2;
        h[1] = 12 * x[1] * x[1] - 2;
      });
    }
    for (const Doubles& start : {Doubles{1, 0}, Doubles{0, 0}, Doubles{1, 0.1}}) {
      for (const char* repair : {"shift", "eigenvalue", "ldlt"}) {
        EXPECT_NEAR(Solver("newton").set("repair", repair).solve(saddle, start).objective(), -0.25, 1e-12) << repair;
      }
      EXPECT_NEAR(Solver("trust-region").set("subproblem", "exact").solve(saddle, start).objective(), -0.25, 1e-12);
    }
  }
}

TEST(Newton, MaximizesEntropyFromAnInfeasibleStart) {
  const Function negative_entropy(4, [](In x, Out g) {
    double value = 0;
    for (size_t i = 0; i < x.size(); ++i) {
      value += x[i] * std::log(x[i]);
      if (!g.empty()) g[i] = std::log(x[i]) + 1;
    }
    return value;
  });
  Problem problem(negative_entropy);
  const Result result =
      Solver().solve(problem.set_equalities(Matrix::from_dense(1, 4, {1, 1, 1, 1}), {1}), {9, 0.01, 3, 1});
  EXPECT_TRUE(converged(result));
  EXPECT_TRUE(near(result.x(), Doubles(4, 0.25), 1e-6));
  // The optimum is b log(b / 4), whose derivative in b is the multiplier.
  EXPECT_TRUE(near(result.get_array("multipliers"), {std::log(0.25) + 1}, 1e-6));
  EXPECT_TRUE(refused([&] { Solver("lbfgs").solve(problem); }, "Methods that fit this problem: newton"));
}

TEST(Newton, TakesDependentEqualitiesAndProvesContradictoryOnes) {
  // Indefinite, but convex on x + y = 2.
  Problem problem(Function::quadratic(Matrix::from_dense(2, 2, {0, -1, -1, 0})));
  const Matrix twice = Matrix::from_dense(2, 2, {1, 3, 1, 3});
  const Result result = Solver("newton").solve(problem.set_equalities(twice, {2, 6}), {5, -3});
  EXPECT_EQ(result.iterations(), 1);
  EXPECT_TRUE(near(result.x(), {1, 1}, 1e-9));
  const Result impossible = Solver("newton").solve(problem.set_equalities(twice, {2, 7}));
  EXPECT_TRUE(ends_as(impossible, Status::infeasible));
  EXPECT_TRUE(near(twice.multiply_transposed(impossible.get_array("farkas")), {0, 0}, 1e-9));
  EXPECT_GT(dot(impossible.get_array("farkas"), Doubles{2, 7}), 0.1);
}

TEST(NewtonCg, TheForcingTermSetsTheRate) {
  Random random(2);
  const Matrix a = Matrix::from_dense(150, 100, random.vector(15'000, -0.2, 0.2));
  const auto rate = [&](const char* forcing) {
    Solver solver("newton-cg");
    return rate_of(solver.set("forcing", forcing).set("forcing_constant", 0.3).set("hessian_products", "central"),
                   smooth_bowl(a), {}, 1e-13);
  };
  EXPECT_EQ(rate("constant"), "linear");
  EXPECT_EQ(rate("superlinear"), "superlinear");
  EXPECT_EQ(rate("quadratic"), "quadratic");
}

TEST(NewtonCg, ProductErrorsAreNearTheirPowersOfEpsilon) {
  const auto objective = [](void*, int64_t, const double* x, double* value, double* gradient) {
    *value = gradient[0] = std::exp(x[0]);
    return 0;
  };
  const auto complex_gradient = [](void*, int64_t, const double* x, double* gradient) {
    const std::complex<double> slope = std::exp(std::complex(x[0], x[1]));
    gradient[0] = slope.real();
    gradient[1] = slope.imag();
    return 0;
  };
  const thw::Problem problem(thw::with_complex_gradient(
      std::make_shared<thw::CallbackFunction>(1, true, objective, nullptr), complex_gradient, nullptr));
  const thw::OptionTable table = thw::option_table("test", {});
  using Kind = thw::ProductKind;
  for (const auto& [kind, power] :
       {std::pair(Kind::kForward, 0.5), {Kind::kCentral, 2.0 / 3}, {Kind::kComplexStep, 1.0}}) {
    thw::Context context(thw::View(problem, thw::View::Form::kFunction), thw::Options(table), {});
    thw::Oracle oracle(context, Doubles{0.7});
    oracle.begin();
    thw::Curvature curvature(oracle, kind);
    curvature.move_to(*oracle.iterate());
    double product = 0;
    curvature.multiply(Doubles{3}, {&product, 1});
    EXPECT_NEAR(product / (3 * std::exp(0.7)), 1, 3 * std::pow(thw::kEpsilon, power));
  }
  using Complex = std::complex<double>;
  Function well = curve([](double x) { return std::exp(x) - 2 * x; }, [](double x) { return std::exp(x) - 2; });
  EXPECT_TRUE(refused([&] { Solver("newton-cg").set("hessian_products", "complex-step").solve(well); },
                      "set_complex_gradient"));
  well.set_complex_gradient<Complex>(
      [](std::span<const Complex> x, std::span<Complex> g) { g[0] = std::exp(x[0]) - 2.0; });
  EXPECT_TRUE(near(Solver("newton-cg").set("hessian_products", "complex-step").solve(well).x(), {std::log(2)}, 1e-6));
}

TEST(QuasiNewton, TheSecantEquationHolds) {
  const Function function(5, rosenbrock);
  for (const char* method : {"bfgs", "sr1"}) {
    thalweg::Run run = Solver(method).start(function, rosenbrock_start(5));
    run.step(0);
    for (int k = 0; k < 15; ++k) {
      Doubles s = run.result().x();
      Doubles y = gradient_at(function, s);
      run.step();
      const Doubles x = run.result().x();
      for (size_t i = 0; i < 5; ++i) {
        y[i] = gradient_at(function, x)[i] - y[i];
        s[i] = x[i] - s[i];
      }
      EXPECT_TRUE(near(Matrix::from_dense(5, 5, run.result().get_array("inverse_hessian")).multiply(y), s, 1e-10))
          << method << " " << k;
    }
  }
}

TEST(QuasiNewton, BfgsIsSuperlinearAndSr1LearnsAQuadratic) {
  Solver bfgs("bfgs");
  EXPECT_EQ(rate_of(bfgs, Function(2, rosenbrock), rosenbrock_start()), "superlinear");
  const KnownQuadratic quadratic(spectrum_between(1, 20, 6), 1);
  const Result result = Solver("sr1").set("tolerance", 1e-10).solve(quadratic.callback(), quadratic.start);
  const Matrix inverse = Matrix::from_dense(6, 6, result.get_array("inverse_hessian"));
  EXPECT_TRUE(near(inverse.multiply(quadratic.matrix.multiply(quadratic.start)), quadratic.start, 1e-6));
}

TEST(QuasiNewton, LbfgsWithFullMemoryEqualsBfgs) {
  const Function function(8, rosenbrock);
  for (const char* scaling : {"first", "none"}) {
    const auto dense = iterates(Solver("bfgs").set("initial_scaling", scaling), function, rosenbrock_start(8), 20);
    const auto limited =
        iterates(Solver("lbfgs").set("initial_scaling", scaling).set("secant", "plain").set("memory", 20), function,
                 rosenbrock_start(8), 20);
    for (size_t k = 0; k <= 20; ++k) EXPECT_TRUE(near(limited.at(k), dense.at(k), 1e-7)) << k;
  }
}

}  // namespace testing_support::second_order_test
