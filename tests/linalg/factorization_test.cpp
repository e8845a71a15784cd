// The public factorizations, on matrices whose answers are known by construction.
#include "support/support.hpp"

namespace testing_support::factorization_test {

using namespace thalweg;

Doubles product(In left, In right, size_t rows) {
  const size_t terms = left.size() / rows;
  Doubles out(rows * (right.size() / terms));
  for (size_t k = 0; k < out.size(); ++k) {
    for (size_t t = 0; t < terms; ++t) out[k] += left[t * rows + k % rows] * right[k / rows * terms + t];
  }
  return out;
}

Matrix by_rows(std::int64_t rows, Values values) {
  return Matrix::from_dense(rows, values.count() / rows, values, Layout::row_major);
}

// Its rows are in arithmetic progression, so the rank is 2, but no pivot comes out as exactly 0.
Matrix singular() { return by_rows(3, {0.1, 0.2, 0.3, 0.2, 0.3, 0.4, 0.3, 0.4, 0.5}); }

TEST(Factorizations, EveryKindThatSolvesTakesManyRightHandSides) {
  Random random(1);
  for (const std::int64_t n : {1, 7, 140}) {
    const Doubles a = matrix_with_spectrum(random.vector(n, 1, 10), random);
    const Doubles x = random.vector(3 * n);
    for (const char* kind : {"cholesky", "ldlt", "lu", "qr", "svd", "symmetric-eigen", "sparse-cholesky", "sparse-ldlt",
                             "sparse-lu", "sparse-qr"}) {
      Factorization factors(kind, Matrix::from_dense(n, n, a));
      EXPECT_TRUE(near(factors.solve(product(a, x, n), 3), x, 1e-12)) << kind;
      EXPECT_TRUE(factors.solve({}, 0).empty());
    }
  }
}

TEST(Factorizations, DeterminantsDoNotOverflow) {
  Random random(2);
  Doubles spectrum(40, 1e20);
  for (const int sign : {1, -1}) {
    spectrum[0] = sign * 2e20;
    const Matrix a = Matrix::from_dense(40, 40, matrix_with_spectrum(spectrum, random));
    for (const std::string kind :
         {"cholesky", "sparse-cholesky", "ldlt", "sparse-ldlt", "lu", "sparse-lu", "symmetric-eigen"}) {
      if (sign < 0 && kind.ends_with("cholesky")) {
        EXPECT_TRUE(refused([&] { Factorization(kind, a); }, "not positive definite"));
        continue;
      }
      Factorization factors(kind, a);
      EXPECT_NEAR(factors.get_double("log_determinant"), 40 * std::log(1e20) + std::log(2), 1e-10) << kind;
      EXPECT_EQ(factors.get_int("determinant_sign"), sign) << kind;
    }
  }
}

TEST(Factorizations, ConditionNumbers) {
  // The Hilbert matrix of order 3 has the norm 11/6, and its inverse 408.
  const Matrix hilbert = by_rows(3, {1, 1. / 2, 1. / 3, 1. / 2, 1. / 3, 1. / 4, 1. / 3, 1. / 4, 1. / 5});
  for (const char* kind : {"cholesky", "ldlt", "lu", "sparse-cholesky", "sparse-ldlt", "sparse-lu"}) {
    EXPECT_NEAR(Factorization(kind, hilbert).get_double("condition"), 748, 1e-8) << kind;
  }
  for (const char* kind : {"lu", "sparse-lu"}) {
    EXPECT_NEAR(Factorization(kind, by_rows(3, {1, 10, 10, 0, 1, 0, 0, 0, 1})).get_double("condition"), 121, 1e-10);
  }
  for (const char* kind : {"qr", "svd", "symmetric-eigen"}) {
    EXPECT_NEAR(Factorization(kind, by_rows(2, {2, 0, 0, -50})).get_double("condition"), 25, 1e-12) << kind;
  }
}

TEST(Factorizations, SingularIsRefusedAndBadlyScaledIsNot) {
  const Matrix scaled = by_rows(2, {2e40, 1e20, 1e20, 2});
  for (const char* kind : {"lu", "sparse-lu", "ldlt", "sparse-ldlt", "symmetric-eigen"}) {
    EXPECT_TRUE(refused([&] { Factorization(kind, singular()).solve({1, 2, 4}); }, "singular")) << kind;
    EXPECT_TRUE(refused([&] { Factorization(kind, by_rows(2, {0, 0, 0, 0})).solve({1, 2}); }, "singular")) << kind;
  }
  for (const char* kind : {"cholesky", "ldlt", "lu", "sparse-cholesky", "sparse-ldlt", "sparse-lu"}) {
    EXPECT_NEAR(Factorization(kind, scaled).solve({3e20, 3})[1], 1, 1e-14) << kind;
  }
}

TEST(Factorizations, Inertia) {
  Random random(3);
  const Matrix a = Matrix::from_dense(8, 8, matrix_with_spectrum(Doubles{-2, -1, 0, 0, 0, 1, 2, 3}, random));
  for (const char* kind : {"ldlt", "sparse-ldlt", "symmetric-eigen"}) {
    Factorization factors(kind, a);
    EXPECT_EQ(factors.get_int("positive"), 3);
    EXPECT_EQ(factors.get_int("negative"), 2);
    EXPECT_EQ(factors.get_int("zero"), 3);
    EXPECT_EQ(factors.get_int("determinant_sign"), 0);
  }
  Factorization graded("ldlt", by_rows(4, {1e30, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1e-30, 0, 0, 0, 0, 0}));
  EXPECT_EQ(graded.get_int("negative"), 1);
  EXPECT_EQ(graded.get_int("zero"), 2);
}

TEST(Factorizations, LeastSquaresOfAnyShapeAndRank) {
  for (const std::string kind : {"qr", "svd", "sparse-qr"}) {
    SCOPED_TRACE(kind);
    // The line nearest to (0, 6), (1, 0), (2, 0), and the shortest point of a plane.
    EXPECT_TRUE(near(Factorization(kind, by_rows(3, {1, 0, 1, 1, 1, 2})).solve({6, 0, 0}), {5, -3}, 1e-13));
    EXPECT_TRUE(near(Factorization(kind, by_rows(1, {1, 2, 2})).solve({9, 18}, 2), {1, 2, 2, 2, 4, 4}, 1e-13));
    EXPECT_EQ(Factorization(kind, singular()).get_int("rank"), 2);
    EXPECT_EQ(Factorization(kind, by_rows(1, {0, 0})).solve({1}), (Doubles{0, 0}));
    const Matrix repeated = by_rows(2, {1, 2, 2, 1, 2, 2});
    const Doubles x = Factorization(kind, repeated).solve({8, 10});
    EXPECT_TRUE(near(repeated.multiply(x), {9, 9}, 1e-13));
    EXPECT_TRUE(kind == "sparse-qr" || near(x, {1, 2, 2}, 1e-13));
  }
}

TEST(Factorizations, FactorsMultiplyBack) {
  Random random(4);
  const Doubles a = random.vector(15);
  Factorization qr("qr", Matrix::from_dense(5, 3, a));
  const Doubles columns = qr.get_array("permutation");
  const Doubles q_r = product(qr.get_array("q"), qr.get_array("r"), 5);
  for (size_t k = 0; k < 15; ++k) EXPECT_NEAR(q_r[k], a[static_cast<size_t>(columns[k / 5]) * 5 + k % 5], 1e-14);

  Factorization lu("lu", Matrix::from_dense(3, 3, In(a).first(9)));
  const Doubles rows = lu.get_array("permutation");
  const Doubles l_u = product(lu.get_array("l"), lu.get_array("u"), 3);
  for (size_t k = 0; k < 9; ++k) EXPECT_NEAR(l_u[k], a[k / 3 * 3 + static_cast<size_t>(rows[k % 3])], 1e-14);

  Factorization svd("svd", Matrix::from_dense(3, 5, a));
  Doubles u = svd.get_array("u");
  for (size_t k = 0; k < 9; ++k) u[k] *= svd.get_array("singular_values")[k / 3];
  EXPECT_TRUE(near(product(a, svd.get_array("v"), 3), u, 1e-14));

  EXPECT_EQ(Factorization("cholesky", by_rows(2, {4, 2, 2, 10})).get_array("r"), (Doubles{2, 0, 1, 3}));
}

TEST(Factorizations, PseudoInverseAndLowRank) {
  // The pseudo-inverse of u v' is v u' / (|u|^2 |v|^2).
  const Doubles inverse = Factorization("svd", by_rows(2, {1, 2, 2, 2, 4, 4})).get_array("pseudo_inverse");
  EXPECT_TRUE(near(inverse, {1. / 45, 2. / 45, 2. / 45, 2. / 45, 4. / 45, 4. / 45}, 1e-15));
  Factorization svd("svd", by_rows(2, {2, 1, 1, 2}));
  EXPECT_TRUE(near(svd.low_rank(0).to_dense(), Doubles(4), 0));
  EXPECT_TRUE(near(svd.low_rank(1).to_dense(), Doubles(4, 1.5), 1e-14));
  EXPECT_TRUE(near(svd.low_rank(9).to_dense(), {2, 1, 1, 2}, 1e-14));
}

TEST(Factorizations, ComplexEigenpairs) {
  // A cyclic shift has the cube roots of 1.
  const Matrix a = by_rows(3, {0, 1, 0, 0, 0, 1, 1, 0, 0});
  Factorization eigen("eigen", a);
  const Doubles re = eigen.get_array("eigenvalues");
  const Doubles im = eigen.get_array("eigenvalues_imaginary");
  const Doubles u = eigen.get_array("eigenvectors");
  const Doubles v = eigen.get_array("eigenvectors_imaginary");
  EXPECT_NEAR(dot(im, im), 1.5, 1e-14);
  EXPECT_NEAR(dot(u, u) + dot(v, v), 3, 1e-14);
  const Doubles a_u = product(a.to_dense(), u, 3);
  const Doubles a_v = product(a.to_dense(), v, 3);
  for (size_t k = 0; k < 9; ++k) {
    EXPECT_NEAR(a_u[k], re[k / 3] * u[k] - im[k / 3] * v[k], 1e-14);
    EXPECT_NEAR(a_v[k], re[k / 3] * v[k] + im[k / 3] * u[k], 1e-14);
  }
  EXPECT_TRUE(refused([&] { eigen.solve({1, 2, 3}); }, "use lu"));
}

TEST(Factorizations, RefactoringKeepsTheAnalysisOfAPattern) {
  for (const char* kind : {"sparse-cholesky", "sparse-ldlt", "sparse-lu", "sparse-qr"}) {
    Factorization factors(kind, by_rows(2, {2, 1, 1, 2}));
    factors.refactor(by_rows(2, {4, 1, 1, 3}));
    EXPECT_TRUE(near(factors.solve({6, 7}), {1, 2}, 1e-14));
    EXPECT_EQ(factors.get_int("analyses"), 1);
    factors.refactor(by_rows(2, {2, 0, 0, 4}));
    EXPECT_TRUE(near(factors.solve({2, 8}), {1, 2}, 1e-14));
    EXPECT_EQ(factors.get_int("analyses"), 2);
  }
}

TEST(Factorizations, AFailedRefactorLeavesNoStaleFactors) {
  for (const char* kind : {"cholesky", "lu", "sparse-cholesky", "sparse-lu"}) {
    Factorization factors(kind, by_rows(2, {2, 1, 1, 2}));
    EXPECT_THROW(factors.refactor(by_rows(2, {1, 1, 1, 1})), Error);
    EXPECT_TRUE(refused([&] { factors.solve({1, 1}); }, "no factors"));
    factors.refactor(by_rows(2, {4, 1, 1, 3}));
    EXPECT_TRUE(near(factors.solve({6, 7}), {1, 2}, 1e-14));
  }
}

TEST(Residuals, AreExactWhereAPlainProductGivesZero) {
  const double e = std::ldexp(1.0, -30);
  EXPECT_EQ(Matrix::from_dense(1, 1, {1 + e}).residual({1 - e}, {1}), Doubles{e * e});
  EXPECT_EQ(Matrix::from_triplets(1, 1, {0}, {0}, {1 + e}).residual({1 - e}, {1}), Doubles{e * e});
}

TEST(Factorizations, SolvesInPlace) {
  const Factorization factors("qr", by_rows(2, {1, 2, 3, 4}));
  Doubles b{5, 11};
  ASSERT_EQ(thw_factorization_solve(factors.handle(), 1, 2, b.data(), 2, b.data()), THW_OK);
  EXPECT_TRUE(near(b, {1, 2}, 1e-14));
}

TEST(Factorizations, MistakesAreNamed) {
  const Matrix a = by_rows(2, {1, 2, 3, 4});
  Factorization lu("lu", a);
  const Matrix spoiled = Matrix::from_callback(1, 1, [](bool, In, Out out) { out[0] = kNan; });
  EXPECT_TRUE(refused([&] { Factorization("colesky", a); }, "did you mean 'cholesky'"));
  EXPECT_TRUE(refused([&] { Factorization("cholesky", a); }, "not symmetric"));
  for (const Matrix& lopsided : {Matrix::from_triplets(2, 2, {0}, {1}, {1}), Matrix::from_triplets(2, 2, {1}, {0}, {1}),
                                 Matrix::from_triplets(2, 2, {0, 1}, {1, 0}, {1, 2})}) {
    EXPECT_TRUE(refused([&] { Factorization("sparse-cholesky", lopsided); }, "not symmetric"));
  }
  EXPECT_TRUE(refused([&] { Factorization("lu", by_rows(1, {1, 2})); }, "square"));
  EXPECT_TRUE(refused([&] { Factorization("svd", spoiled); }, "row 0, column 0 is nan"));
  EXPECT_TRUE(refused([&] { Factorization("svd", Matrix::from_dense(0, 3, {})); }, "nothing to factor"));
  EXPECT_TRUE(refused([&] { Factorization("sparse-cholesky", by_rows(3, {1, 0, 0, 0, -1, 0, 0, 0, 1})); }, "row 1"));
  EXPECT_TRUE(refused([&] { lu.solve({1, kNan}); }, "b[1] is nan"));
  EXPECT_TRUE(refused([&] { lu.solve({1, 2, 3}); }, "b_count"));
  EXPECT_TRUE(refused([&] { lu.refactor(singular()); }, "3 by 3"));
  EXPECT_TRUE(refused([&] { lu.get_int("rank"); }, "no field of lu"));
  EXPECT_TRUE(refused([&] { lu.get_int("condition"); }, "is a double"));
  EXPECT_TRUE(refused([&] { lu.low_rank(1); }, "svd"));
  EXPECT_TRUE(refused([&] { Factorization("lu", by_rows(1, {1e-300})).solve({1e300}); }, "overflows"));
}

}  // namespace testing_support::factorization_test
