// Programs in their users' own units, each with the answer that can be worked out by hand.
#include "support/support.hpp"

namespace testing_support::programs_test {

using namespace thalweg;

Matrix by_rows(std::int64_t rows, std::int64_t cols, const Doubles& values) {
  Doubles by_columns(values.size());
  for (std::int64_t k = 0; k < rows * cols; ++k) by_columns[k % cols * rows + k / cols] = values[k];
  return Matrix::from_dense(rows, cols, by_columns);
}

testing::AssertionResult has_optimum(const Result& result, double optimum, double share = 1e-6) {
  return result.converged() ? near({result.objective()}, {optimum}, share * (1 + std::abs(optimum)))
                            : converged(result);
}

testing::AssertionResult has_optimum_or_stalls(const Result& result, double optimum) {
  return result.status() == Status::stalled ? testing::AssertionSuccess() : has_optimum(result, optimum, 1e-4);
}

TEST(ProgramsInOwnUnits, ATinyDemandStillOpensItsDepot) {
  for (const double m : {1e6, 1e7, 1e9}) {
    Program program({3, 40}, by_rows(2, 2, {1, 0, 1, -m}), {0.5, -kInf}, {kInf, 0}, {0, 0}, {kInf, 1});
    EXPECT_TRUE(has_optimum(Solver().solve(program.set_integer(1)), 41.5)) << m;
  }
}

// The second and third source together cost 50 + 60 + 2 + 20, and the first alone 200 + 12.
TEST(ProgramsInOwnUnits, FixedChargesWithLargeMReachTheirOptimum) {
  Program program({1, 1, 2, 200, 50, 60}, by_rows(5, 6, {1,    1, 0, 0, 0, 0, 1, 0,    1, 0, 0, 0, 1, 0, 0,
                                                         -1e6, 0, 0, 0, 1, 0, 0, -1e6, 0, 0, 0, 1, 0, 0, -1e6}),
                  {2, 10, -kInf, -kInf, -kInf}, {kInf, kInf, 0, 0, 0}, Doubles(6, 0), {kInf, kInf, kInf, 1, 1, 1});
  EXPECT_TRUE(has_optimum(Solver().solve(program.set_integer(3).set_integer(4).set_integer(5)), 132));
}

// With u = x - K and v = y - K: 3u + 5v = 7 and u, v >= -4 leave (-1, 2) and (4, -1), and the first is better.
TEST(ProgramsInOwnUnits, IntegersFarFromZeroKeepTheirOptimum) {
  constexpr double kFar = 3e7;
  Program program({2, 1}, by_rows(3, 2, {3, 5, 1, 0, 0, 1}), {7 + 8 * kFar, kFar - 4, kFar - 4},
                  {7 + 8 * kFar, kInf, kInf}, {}, {});
  EXPECT_TRUE(has_optimum(Solver().solve(program.set_integer(0).set_integer(1).set_constant(-3 * kFar)), 0));
}

TEST(ProgramsInOwnUnits, AWholeUnitIsNoRoundingError) {
  const Program late({0, 1}, by_rows(1, 2, {-1, 1}), {61.0}, {}, {1.7e9, 1.7e9}, {1.7e9 + 60, 1.7e9 + 60});
  for (const char* method : {"simplex", "interior-point"}) {
    const Result result = Solver(method).solve(late);
    ASSERT_TRUE(ends_as(result, Status::infeasible)) << method;
    EXPECT_GT(result.get_double("certificate.radius"), 1e12);
  }
  EXPECT_EQ(late.check({.x = {1.7e9, 1.7e9 + 60}}).get_int("passed"), 0);
  Program odd({1}, by_rows(1, 1, {4}), {7e9 + 2}, {7e9 + 2}, {}, {});
  EXPECT_TRUE(ends_as(Solver().solve(odd.set_integer(0)), Status::infeasible));
}

TEST(ProgramsInOwnUnits, AnObjectiveThatCancelsKeepsItsDigits) {
  // (2x - 5y)^2 - 4 (2x - 5y) is least where the bracket is 2.
  for (const double side : {1e5, 1e8, 1e10}) {
    Program program({-8, 20}, by_rows(1, 2, {1, 1}), {}, {}, {0, 0}, {side, side});
    EXPECT_TRUE(has_optimum(Solver().solve(program.set_quadratic(by_rows(2, 2, {8, -20, -20, 50}))), -4)) << side;
  }
}

TEST(ProgramsInOwnUnits, ALargeValueGoesThroughACone) {
  // t >= (x - 3e5)^2 + (x - 1e5)^2, as |(1 - t, 2 (x - 3e5), 2 (x - 1e5))| <= 1 + t.
  Program squares;
  squares.add_variable(1, -kInf, kInf);
  squares.add_variable(0, -kInf, kInf);
  squares.add_cone(ConeKind::second_order, by_rows(4, 2, {1, 0, -1, 0, 0, 2, 0, 2}), {}, {1, 1, -6e5, -2e5});
  EXPECT_TRUE(has_optimum(Solver().solve(squares), 2e10));
  for (const ConeKind kind : {ConeKind::exponential, ConeKind::power}) {
    const bool is_power = kind == ConeKind::power;
    Program program;
    program.add_variable(1, -kInf, kInf);
    program.add_cone(kind, by_rows(3, 1, {1, 0, 0}), {}, {0, 1, is_power ? 2e3 : 28}, is_power ? 0.25 : 0);
    EXPECT_TRUE(has_optimum_or_stalls(Solver().solve(program), is_power ? 1.6e13 : std::exp(28)));
  }
}

// The rows x - y >= 2 and (1 + e) y - x >= 0 meet at y = 2 / e.
TEST(ProgramsInOwnUnits, NearlyParallelRowsProveNothing) {
  for (const char* method : {"simplex", "interior-point"}) {
    for (const double e : {0x1p-27, 0x1p-34, 0x1p-40}) {
      const Matrix a = by_rows(2, 2, {1, -1, -1, 1 + e});
      EXPECT_TRUE(has_optimum_or_stalls(Solver(method).solve(Program({0, 1}, a, {2, 0}, {}, {0, 0}, {})), 2 / e))
          << method;
      EXPECT_TRUE(has_optimum_or_stalls(Solver(method).solve(Program({0, -1}, a, {}, {2, 0}, {0, 0}, {})), -2 / e))
          << method;
    }
  }
  Problem scaled(Function::quadratic(by_rows(2, 2, {1, 0, 0, 1e-18})));
  scaled.set_equalities(by_rows(2, 2, {1, 1e-9, 1, -1e-9}), {4, 2});
  EXPECT_TRUE(has_optimum_or_stalls(Solver().solve(scaled), 5));
}

TEST(ProgramsInOwnUnits, ASlightlyIndefiniteQuadraticNeedsAFurtherProof) {
  const Matrix q = by_rows(2, 2, {1, -1.000004, -1.000004, 1});
  Program saddle({0, 0}, by_rows(1, 2, {1, 1}), {}, {}, {-1e5, -1e5}, {1e5, 1e5});
  const Result result = Solver().solve(saddle.set_quadratic(q));
  EXPECT_TRUE(ends_as(result, Status::stalled));
  EXPECT_TRUE(mentions(result.message(), "indefinite"));
  Program held({1, 1}, by_rows(1, 2, {1, 1}), {}, {}, {0, 0}, {10, 10});
  EXPECT_TRUE(has_optimum(Solver().solve(held.set_quadratic(q)), 0));
}

TEST(ProgramsInOwnUnits, ARowOfRoundingErrorsLeavesAQuadraticConvex) {
  Program program({1, -2}, by_rows(2, 2, {1, 0, 0, 1}), {-1, -3}, {1, 3}, {}, {});
  EXPECT_TRUE(has_optimum(Solver().solve(program.set_quadratic(by_rows(2, 2, {-3e-16, 1e-16, 1e-16, 1}))), -3));
}

TEST(ProgramsInOwnUnits, MultipliersOfZeroAreAnAnswer) {
  // The least |r|^2 with r = A x - b, for a regular A.
  Program fit({0, 0, 0, 0}, by_rows(2, 4, {2, 1, -1, 0, -1, 3, 0, -1}), {1.7, 0.4}, {1.7, 0.4}, {}, {});
  fit.set_quadratic(Matrix::from_triplets(4, 4, {2, 3}, {2, 3}, {2, 2}));
  EXPECT_TRUE(has_optimum(Solver().solve(fit), 0, 1e-12));
  Program idle({0}, by_rows(3, 1, {0, 0, 5}), {-kInf, -2, -6}, {0, 0, kInf}, {}, {});
  EXPECT_TRUE(has_optimum(Solver().solve(idle.set_quadratic(by_rows(1, 1, {4}))), 0));
}

TEST(ProgramsInOwnUnits, HugeCoefficientsEndWithoutACrash) {
  const Program program({1e300, 2}, by_rows(2, 2, {1e300, 2, 1, 1e300}), {3, 1}, {}, {0, 0}, {});
  for (const char* method : {"simplex", "interior-point"})
    EXPECT_TRUE(has_optimum_or_stalls(Solver(method).solve(program), 3));
}

}  // namespace testing_support::programs_test
