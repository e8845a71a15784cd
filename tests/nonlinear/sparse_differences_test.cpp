// Callbacks that give a pattern and no derivatives.
#include "engine/smooth/column_groups.hpp"
#include "support/support.hpp"

namespace testing_support::sparse_differences_test {

using namespace thalweg;

constexpr std::int64_t kCount = 600;

// Row i has the variables i - 1, i and i + 1.
struct Band {
  Band() {
    for (std::int64_t i = 0; i < kCount; ++i) {
      for (std::int64_t j = std::max<std::int64_t>(i - 1, 0); j < std::min(i + 2, kCount); ++j) {
        rows.push_back(i);
        cols.push_back(j);
        pattern.add(j, 0);
      }
      pattern.end_line();
    }
  }

  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  thw::Compressed pattern;
};

// The root is all ones.
void chain(In x, Out values) {
  for (size_t i = 0; i < x.size(); ++i)
    values[i] = 3 * x[i] * x[i] * x[i] - (i > 0 ? x[i - 1] : 1) - std::sqrt(i + 1 < x.size() ? x[i + 1] : 1) - 1;
}

TEST(ColumnGroups, ABandTakesThreeMovesThatKeepToTheBounds) {
  const Band band;
  const thw::ColumnGroups groups(band.pattern, kCount);
  EXPECT_EQ(groups.count(), 3);
  Random random(1);
  const Doubles x = random.vector(kCount, 0.5, 2);
  Doubles lower(kCount, 0);
  Doubles upper(kCount, kInf);
  for (size_t j = 0; j < kCount; j += 7) (j % 2 == 0 ? lower : upper)[j] = x[j];
  Doubles values(kCount);
  chain(x, values);
  const auto evaluate = [&](In at, Out out) {
    for (size_t j = 0; j < at.size(); ++j) EXPECT_TRUE(lower[j] <= at[j] && at[j] <= upper[j]);
    chain(at, out);
    return true;
  };
  Doubles jacobian(band.rows.size());
  Doubles error(band.rows.size());
  ASSERT_TRUE(groups.differentiate(evaluate, {lower, upper}, x, values, thw::Accuracy::kVerified, jacobian, error));
  for (size_t k = 0; k < jacobian.size(); ++k) {
    const double at = x[band.cols[k]];
    const double exact = band.cols[k] < band.rows[k]    ? -1
                         : band.cols[k] == band.rows[k] ? 9 * at * at
                                                        : -0.5 / std::sqrt(at);
    EXPECT_NEAR(jacobian[k], exact, error[k]) << k;
    EXPECT_LT(error[k], 1e-7) << k;
  }
}

TEST(SparseDifferences, AWholeSolveTakesFewerCallsThanOneDenseJacobian) {
  const Band band;
  Problem constrained(Function::squared_l2_norm(kCount));
  constrained.set_nonlinear_constraints(Constraints(kCount, kCount, band.rows, band.cols, chain), Doubles(kCount), {});
  const Problem fit(Function::from_sparse_residuals(kCount, kCount, band.rows, band.cols, chain));
  for (const Problem* problem : {&std::as_const(constrained), &fit}) {
    const Result result = Solver().solve(*problem, Doubles(kCount, 2));
    EXPECT_TRUE(converged(result));
    EXPECT_EQ(result.get_string("certificate.derivatives"), "differences");
    EXPECT_TRUE(near(result.x(), Doubles(kCount, 1), 1e-5));
    EXPECT_LT(result.evaluations(), kCount);
  }
}

}  // namespace testing_support::sparse_differences_test
