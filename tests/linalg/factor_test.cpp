// The factorizations that the methods call, each against the product that defines it.
#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/factorization/dense_ldlt.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/factorization/sparse_lu.hpp"
#include "support/support.hpp"

namespace testing_support::factor_test {

using namespace thw;

Doubles times(In a, In x) {
  Doubles out(a.size() / x.size());
  for (size_t k = 0; k < a.size(); ++k) out[k % out.size()] += a[k] * x[k / out.size()];
  return out;
}

Compressed rows_of(In a, size_t n) {
  Compressed rows;
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j) {
      if (a[j * n + i] == 0) continue;
      rows.indices.push_back(static_cast<int32_t>(j));
      rows.values.push_back(a[j * n + i]);
    }
    rows.end_line();
  }
  return rows;
}

DenseLdlt factored(In a, size_t n) {
  DenseLdlt ldlt(n);
  std::copy(a.begin(), a.end(), ldlt.matrix().values);
  ldlt.factor();
  return ldlt;
}

TEST(Factor, SymmetricEigenFindsAKnownSpectrum) {
  Random random(1);
  const Doubles spectrum{-3, -1, 0, 2, 7};
  const Doubles a = matrix_with_spectrum(spectrum, random);
  Doubles vectors = a;
  Doubles found(5);
  symmetric_eigen({vectors.data(), 5, 5}, found);
  EXPECT_TRUE(near(found, spectrum, 1e-13));
  EXPECT_NEAR(dot(In(vectors).first(5), times(a, In(vectors).first(5))), -3, 1e-13);
  vectors[0] = kNan;
  EXPECT_TRUE(refused([&] { symmetric_eigen({vectors.data(), 5, 5}, found); }, "finite"));
}

// R'R has the factor R, and taking R[j, j]^2 + 1 off its diagonal makes pivot j equal to -1.
TEST(Factor, CholeskyRecoversAFactorAndNamesTheFirstBadPivot) {
  Random random(8);
  for (const size_t n : {20, 128, 129, 300}) {
    Doubles r = random.vector(n * n, -0.1, 0.1);
    for (size_t j = 0; j < n; ++j) {
      r[j * (n + 1)] = 2;
      std::fill_n(&r[j * (n + 1)] + 1, n - j - 1, 0.0);
    }
    Doubles a(n * n);
    for (size_t j = 0; j < n; ++j) {
      for (size_t i = 0; i <= j; ++i) a[j * n + i] = dot(In(r).subspan(i * n, n), In(r).subspan(j * n, n));
    }
    Doubles found = a;
    ASSERT_EQ(factor_cholesky({found.data(), n, n}), n);
    EXPECT_TRUE(near(found, r, 1e-13));
    for (const size_t j : {size_t{0}, n / 2, n - 1}) {
      for (const double change : {-5.0, kNan}) {
        found = a;
        found[j * (n + 1)] += change;
        EXPECT_EQ(factor_cholesky({found.data(), n, n}), j);
      }
    }
  }
}

TEST(Factor, LdltCountsSignsSolvesAndBecomesDefinite) {
  Random random(2);
  for (const size_t n : {2, 9, 150}) {
    Doubles spectrum = random.vector(n, 1, 2);
    for (size_t i = 0; i < n / 2; ++i) spectrum[i] *= -1;
    const Doubles a = matrix_with_spectrum(spectrum, random);
    DenseLdlt ldlt = factored(a, n);
    EXPECT_EQ(ldlt.inertia().negative, n / 2);
    EXPECT_EQ(ldlt.inertia().positive, n - n / 2);
    const Doubles b = random.vector(n);
    Doubles x = b;
    ldlt.solve(x);
    EXPECT_TRUE(near(times(a, x), b, 1e-11));
    EXPECT_TRUE(ldlt.floor_blocks(1e-8));
    EXPECT_EQ(ldlt.inertia().positive, n);
    x = b;
    ldlt.solve(x);
    EXPECT_GT(dot(x, b), 0);
  }
}

TEST(Factor, FlooredBlocksAreTheAbsoluteValue) {
  // |[0 2; 2 0]| = 2 I and |[1 3; 3 1]| = [3 1; 1 3].
  for (const auto& [a, b] : {std::pair<Doubles, Doubles>{{0, 2, 2, 0}, {2, 4}}, {{1, 3, 3, 1}, {5, 7}}}) {
    DenseLdlt ldlt = factored(a, 2);
    EXPECT_TRUE(ldlt.floor_blocks(0.1));
    Doubles x = b;
    ldlt.solve(x);
    EXPECT_TRUE(near(x, {1, 2}, 1e-14));
  }
  EXPECT_FALSE(factored(Doubles{2, 1, 1, 2}, 2).floor_blocks(0.1));
  EXPECT_EQ(factored(Doubles{1, 1, 1, 1}, 2).inertia().zero, 1);
}

TEST(Factor, TriangularizingKeepsTheGramMatrix) {
  Random random(3);
  for (const auto& [rows, cols] : {std::pair<size_t, size_t>{7, 3}, {3, 7}, {1, 1}, {60, 40}}) {
    const Doubles a = random.vector(rows * cols);
    Doubles r = a;
    triangularize(rows, cols, r.data());
    for (size_t j = 0; j < cols; ++j) {
      for (size_t i = 0; i <= j; ++i) {
        const size_t depth = std::min(i + 1, rows);
        EXPECT_NEAR(dot({&r[i * rows], depth}, {&r[j * rows], depth}), dot({&a[i * rows], rows}, {&a[j * rows], rows}),
                    1e-12);
      }
    }
  }
}

TEST(Factor, ThinSvdOfOrthogonalColumns) {
  Doubles a{0, 0, 2, 3, 4, 0};
  Doubles u(6);
  Doubles values(2);
  Doubles vt(4);
  thin_svd(3, 2, a.data(), u.data(), values.data(), vt.data());
  EXPECT_TRUE(near(values, {5, 2}, 1e-14));
  EXPECT_NEAR(u[1] * vt[2], 0.8, 1e-14);
}

// The small order takes the simplicial path, and the large one the supernodal path.
TEST(Factor, SparseCholeskyNeedsAShiftPastTheLowestEigenvalue) {
  Random random(4);
  for (const size_t n : {4, 150}) {
    Doubles spectrum(n, 2);
    spectrum[0] = -1;
    Doubles a = matrix_with_spectrum(spectrum, random);
    Compressed rows = rows_of(a, n);
    SparseCholesky cholesky(rows);
    EXPECT_FALSE(cholesky.factor(rows.values));
    EXPECT_FALSE(cholesky.factor(rows.values, 0.99));
    ASSERT_TRUE(cholesky.factor(rows.values, 2));
    EXPECT_NEAR(cholesky.determinant().log_magnitude, static_cast<double>(n - 1) * std::log(4), 1e-10);
    for (size_t i = 0; i < n; ++i) a[i * (n + 1)] += 2;
    const Doubles b = random.vector(n);
    Doubles x = b;
    cholesky.solve(x);
    EXPECT_TRUE(near(times(a, x), b, 1e-12));
    rows.values[0] = kNan;
    EXPECT_FALSE(cholesky.factor(rows.values, 2));
  }
}

TEST(Factor, AShiftReachesADiagonalThatThePatternLacks) {
  SparseCholesky cholesky(rows_of(Doubles(4), 2));
  EXPECT_FALSE(cholesky.factor({}));
  ASSERT_TRUE(cholesky.factor({}, 4));
  Doubles x{4, 8};
  cholesky.solve(x);
  EXPECT_EQ(x, (Doubles{1, 2}));
}

TEST(Factor, SparseLuSolvesAndNoticesSingularity) {
  const Compressed rows = rows_of(Doubles{1, 3, 2, 4}, 2);
  SparseLu lu(rows);
  EXPECT_FALSE(lu.factor(Doubles{1, 2, 2, 4}));
  ASSERT_TRUE(lu.factor(rows.values));
  Doubles x{5, 11};
  lu.solve(x);
  EXPECT_TRUE(near(x, {1, 2}, 1e-14));
  EXPECT_EQ(lu.determinant().sign, -1);
}

}  // namespace testing_support::factor_test
