#include "support/support.hpp"

namespace testing_support::matrix_market_test {

using namespace thalweg;

Matrix read(const std::string& text) { return Matrix::read_matrix_market(TemporaryFile(text).path()); }
Doubles rows_of(const std::string& after_object) {
  return read("%%MatrixMarket matrix " + after_object).to_dense(Layout::row_major);
}

TEST(MatrixMarket, ReadsEveryRealForm) {
  EXPECT_EQ(rows_of("coordinate real general\n2 3 3\n1 3 1.5\n2 1 -2e1\n1 3 1\n"), (Doubles{0, 0, 2.5, -20, 0, 0}));
  EXPECT_EQ(rows_of("coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 -1\n"), (Doubles{4, -1, -1, 0}));
  EXPECT_EQ(rows_of("coordinate pattern symmetric\n2 2 1\n1 2\n"), (Doubles{0, 1, 1, 0}));
  EXPECT_EQ(rows_of("coordinate real skew-symmetric\n2 2 1\n2 1 3\n"), (Doubles{0, -3, 3, 0}));
  EXPECT_EQ(rows_of("array real general\n2 2\n1\n2\n3\n4\n"), (Doubles{1, 3, 2, 4}));
  EXPECT_EQ(rows_of("array integer symmetric\n2 2\n1\n2\n3\n"), (Doubles{1, 2, 2, 3}));
  EXPECT_EQ(rows_of("array real skew-symmetric\n3 3\n1\n2\n3\n"), (Doubles{0, -1, -2, 1, 0, -3, 2, 3, 0}));
  EXPECT_EQ(rows_of("Coordinate REAL General \r\n% note\r\n\r\n 1\t1 1\r\n1 1 +7 % note\r\n\r\n"), Doubles{7});
}

TEST(MatrixMarket, RefusesWithTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"coordinate complex general\n1 1 1\n1 1 1 0\n", "line 1: the matrix is complex"},
      {"coordinate real hermitian\n", "line 1: the matrix is hermitian"},
      {"coordinate real\n", "line 1: the banner's symmetry"},
      {"array pattern general\n", "line 1: a pattern has no values"},
      {"coordinate real general\n", "sizes is missing"},
      {"coordinate real general\n2 -2 1\n", "line 2: the number of columns is -2"},
      {"coordinate real general\n2000000000 2000000000 1\n1 1 1\n", "line 2: a matrix of 2000000000"},
      {"coordinate real general\n2 2 999999999999999\n1 1 1\n", "line 2: the declared size is too large"},
      {"array real general\n2000000000 2000000000\n1\n", "line 2: the declared size is too large"},
      {"coordinate real symmetric\n2 3 0\n", "line 2: a matrix given by one triangle must be square"},
      {"coordinate real general\n2 2 2\n1 1 1\n", "line 3: the file ends after 1 of its 2 entries"},
      {"coordinate real general\n2 2 1\n1 1", "line 3: the value is missing"},
      {"coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "line 4: there are more entries"},
      {"coordinate real general\n2 2 1\n0 1 1\n", "line 3: the row is 0"},
      {"coordinate real general\n2 2 1\n1 3 1\n", "line 3: the column is 3"},
      {"coordinate real general\n2 2 1\n1 1 nan\n", "line 3: the value is 'nan'"},
      {"coordinate real general\n2 2 1\n1 1 1 2\n", "line 3: '2' follows an entry"},
      {"coordinate integer general\n2 2 1\n1 1 1.5\n", "not a whole number"},
      {"coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n", "line 4: there are entries on both sides"},
      {"coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "line 3: the diagonal"},
  };
  for (const auto& bad : cases) EXPECT_TRUE(refused([&] { rows_of(bad.first); }, bad.second));
  EXPECT_TRUE(refused([] { read(""); }, "starts with"));
  EXPECT_TRUE(refused([] { read("1 1 1\n1 1 1\n"); }, "starts with"));
}

TEST(MatrixMarket, WhatIsWrittenReadsBackExactly) {
  const Doubles values{0.1, 1.0 / 3, -5e-324, 1.7e308};
  for (const Matrix& matrix :
       {Matrix::from_dense(1, 4, values), Matrix::from_triplets(3, 4, {0, 0, 1, 2}, {0, 3, 1, 0}, values)}) {
    const TemporaryFile file("", "a.mtx.gz");
    matrix.write_matrix_market(file.path());
    const Matrix copy = Matrix::read_matrix_market(file.path());
    EXPECT_EQ(copy.rows(), matrix.rows());
    EXPECT_EQ(copy.to_dense(), matrix.to_dense());
  }
  const TemporaryFile file("");
  Matrix::from_triplets(2, 2, {0, 0}, {0, 1}, {2, 0.5}, Part::upper).write_matrix_market(file.path());
  EXPECT_EQ(file.content(), "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 2\n2 1 0.5\n");
}

}  // namespace testing_support::matrix_market_test
