// The sparse indefinite factorization against LAPACK's dense one.
#include "linalg/kkt/sparse_ldlt.hpp"

#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/sparse_builder.hpp"
#include "support/support.hpp"

namespace testing_support::sparse_ldlt_test {

// Every second diagonal entry is missing, which calls for delays and pivots of order 2. A matching keeps it regular.
Doubles saddle_matrix(size_t n, size_t entries, Random& random) {
  Doubles a(n * n);
  for (size_t k = 0; k < entries; ++k) {
    const size_t i = random.below(n);
    const size_t j = random.below(n);
    if (i != j || i % 2 == 0) a[i * n + j] = a[j * n + i] = random.uniform();
  }
  for (size_t i = 0; i < n; i += 2) a[i * n + i + 1] = a[(i + 1) * n + i] = random.uniform(1, 2);
  return a;
}

thw::Compressed compressed(const Doubles& a, std::int64_t n) {
  thw::SparseBuilder builder(n, n);
  for (std::int64_t k = 0; k < n * n; ++k) {
    if (a[k] != 0) builder.add(k / n, k % n, a[k]);
  }
  return builder.build().by_rows();
}

TEST(SparseLdlt, SolvesAndCountsTheEigenvaluesOfEachSign) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const size_t n = seed % 50 == 0 ? 400 : 2 + 2 * random.below(40);
    Doubles a = saddle_matrix(n, n * random.below(6), random);
    const thw::Compressed rows = compressed(a, static_cast<std::int64_t>(n));
    thw::SparseLdlt ldlt(rows);
    ldlt.matrix().set_hessian(rows.values);
    ASSERT_TRUE(ldlt.factor()) << seed;
    const Doubles b = random.vector(n);
    Doubles x = b;
    ldlt.solve(x);
    for (size_t i = 0; i < n; ++i)
      EXPECT_NEAR(dot(In(a).subspan(i * n, n), x), b[i], 1e-13 * (1 + max_norm(x))) << seed;
    Doubles eigenvalues(n);
    thw::symmetric_eigen({a.data(), n, n}, eigenvalues);
    const auto positive =
        static_cast<size_t>(std::ranges::count_if(eigenvalues, [](double value) { return value > 0; }));
    EXPECT_TRUE((ldlt.inertia() == thw::Inertia{positive, n - positive, 0})) << seed;
  }
}

TEST(SparseLdlt, ASingularOrInfiniteMatrixIsRefused) {
  thw::Compressed rows = compressed({1, 2, 0, 2, 4, 0, 0, 0, -1}, 3);
  thw::SparseLdlt ldlt(rows);
  ldlt.matrix().set_hessian(rows.values);
  EXPECT_FALSE(ldlt.factor());
  EXPECT_TRUE((ldlt.inertia() == thw::Inertia{1, 1, 1}));
  rows.values[0] = kInf;
  ldlt.matrix().set_hessian(rows.values);
  EXPECT_FALSE(ldlt.factor());
}

// H = [-1 1; 1 0] is negative on the null space of A = [0 1], so the inertia is right only after a shift above 1.
TEST(KktMatrix, RefreshesItsValuesForAnInertiaCorrection) {
  const thw::Compressed hessian = compressed({-1, 1, 1, 0}, 2);
  const thw::Compressed jacobian{{0, 1}, {1}, {1}};
  thw::SparseLdlt ldlt(thw::KktMatrix(2, hessian, jacobian));
  ldlt.matrix().set_jacobian(jacobian.values);
  ldlt.matrix().set_hessian(hessian.values);
  ASSERT_TRUE(ldlt.factor());
  EXPECT_EQ(ldlt.inertia(), (thw::Inertia{1, 2, 0}));

  ldlt.matrix().set_hessian(hessian.values, 3);
  ldlt.matrix().scale(Doubles{1, 2, 4});
  ASSERT_TRUE(ldlt.factor());
  EXPECT_EQ(ldlt.inertia(), (thw::Inertia{2, 1, 0}));
  // The matrix is [2 2 0; 2 12 8; 0 8 0].
  Doubles x{6, 50, 16};
  ldlt.solve(x);
  EXPECT_TRUE(near(x, {1, 2, 3}, 1e-14));
}

}  // namespace testing_support::sparse_ldlt_test
