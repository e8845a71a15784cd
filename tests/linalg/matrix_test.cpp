// Matrices in every storage.
#include "support/support.hpp"

namespace testing_support::matrix_test {

using namespace thalweg;

// [1 0 2]
// [0 3 4]
std::vector<Matrix> one_matrix_in_every_storage() {
  static const Doubles by_rows{1, 0, 2, 0, 3, 4};
  std::vector<Matrix> all;
  all.push_back(Matrix::from_dense(2, 3, {1, 0, 0, 3, 2, 4}));
  all.push_back(Matrix::from_dense(2, 3, by_rows, Layout::row_major));
  all.push_back(Matrix::borrow_dense(2, 3, by_rows, Layout::row_major));
  all.push_back(Matrix::from_csc(2, 3, {0, 1, 2, 4}, {0, 1, 1, 0}, {1, 3, 4, 2}));
  all.push_back(Matrix::from_csr(2, 3, {0, 3, 5}, {2, 0, 2, 1, 2}, {0.5, 1, 1.5, 3, 4}));
  all.push_back(Matrix::from_triplets(2, 3, {1, 0, 1, 0, 1}, {2, 2, 1, 0, 2}, {5, 2, 3, 1, -1}));
  all.push_back(Matrix::from_callback(2, 3, [](bool transposed, In v, Out out) {
    const Doubles product =
        transposed ? Doubles{v[0], 3 * v[1], 2 * v[0] + 4 * v[1]} : Doubles{v[0] + 2 * v[2], 3 * v[1] + 4 * v[2]};
    std::copy(product.begin(), product.end(), out.begin());
  }));
  return all;
}

TEST(Matrix, EveryStorageGivesTheSameEntriesAndProducts) {
  for (const Matrix& matrix : one_matrix_in_every_storage()) {
    EXPECT_EQ(matrix.to_dense(), (Doubles{1, 0, 0, 3, 2, 4}));
    EXPECT_EQ(matrix.to_dense(Layout::row_major), (Doubles{1, 0, 2, 0, 3, 4}));
    EXPECT_EQ(matrix.multiply({1, 10, 100}), (Doubles{201, 430}));
    EXPECT_EQ(matrix.multiply_transposed({1, 10}), (Doubles{1, 30, 42}));
    const Triplets entries = matrix.to_triplets();
    EXPECT_EQ(entries.values.size(), 4);
    EXPECT_EQ(Matrix::from_triplets(2, 3, entries.rows, entries.cols, entries.values).to_dense(), matrix.to_dense());
  }
}

TEST(Matrix, ATriangleStandsForTheSymmetricMatrix) {
  const Doubles full{2, 1, 1, 3};
  EXPECT_EQ(Matrix::from_dense(2, 2, {2, 0, 1, 3}, Layout::column_major, Part::upper).to_dense(), full);
  EXPECT_EQ(Matrix::from_dense(2, 2, {2, 0, 1, 3}, Layout::row_major, Part::lower).to_dense(), full);
  EXPECT_EQ(Matrix::from_triplets(2, 2, {0, 1, 1}, {0, 0, 1}, {2, 1, 3}, Part::lower).to_dense(), full);
  EXPECT_TRUE(refused([&] { Matrix::from_dense(2, 2, full, Layout::column_major, Part::upper); }, "row 1, column 0"));
  EXPECT_TRUE(refused([] { Matrix::from_triplets(2, 2, {0}, {1}, {1}, Part::lower); }, "outside the lower triangle"));
  EXPECT_TRUE(refused([] { Function::quadratic(Matrix::from_triplets(2, 2, {0}, {1}, {1})); }, "not symmetric"));
}

TEST(Matrix, BadInputIsRefusedByPlace) {
  EXPECT_TRUE(refused([] { Matrix::from_dense(2, 1, {1, kNan}); }, "row 1, column 0 is nan"));
  EXPECT_TRUE(refused([] { Matrix::from_dense(2, 2, {1, 2, 3}); }, "has 4 values, not 3"));
  EXPECT_TRUE(refused([] { Matrix::from_dense(-1, 2, {}); }, "negative"));
  EXPECT_TRUE(refused([] { Matrix::from_dense(1LL << 32, 1LL << 32, {}); }, "too large"));
  EXPECT_TRUE(refused([] { Matrix::from_dense(2'000'000'000, 2'000'000'000, {}); }, "overflows"));
  EXPECT_TRUE(refused([] { Matrix::from_triplets(2, 2, {2}, {0}, {1}); }, "row 2, column 0 is outside"));
  EXPECT_TRUE(refused([] { Matrix::from_triplets(2, 2, {0}, {-1}, {1}); }, "column -1 is outside"));
  EXPECT_TRUE(refused([] { Matrix::from_triplets(1, 1, {0, 0}, {0, 0}, {1e308, 1e308}); }, "must be finite"));
  EXPECT_TRUE(refused([] { Matrix::from_csr(2, 2, {0, 5, 1}, {0}, {1}); }, "starts[2]"));
  EXPECT_TRUE(refused([] { Matrix::from_csr(1, 2, {0, 5}, {0}, {1}); }, "the count is 1"));
  EXPECT_TRUE(refused([] { Matrix::from_dense(1, 1, {1}).multiply({1, 2}); }, "in_count is 2"));
  EXPECT_TRUE(refused([] { Matrix::from_callback(1, 1, [](bool, In, Out) {}).multiply({1}); }, "without writing"));
}

}  // namespace testing_support::matrix_test
