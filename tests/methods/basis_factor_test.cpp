// The factors of a basis, against the matrix itself.
#include "methods/simplex/basis_factor.hpp"

#include <numeric>

#include "support/support.hpp"

namespace testing_support::basis_factor_test {

using thw::BasisFactor;
using thw::Compressed;
using thw::SparseVector;

// Column j has a strong entry in row j mod m, so that the first m columns are independent.
Compressed random_columns(int m, int count, int entries, Random& random) {
  Compressed columns;
  for (int j = 0; j < count; ++j) {
    Doubles column(m);
    for (size_t k = random.below(entries + 1); k > 0; --k) column[random.below(m)] = random.uniform();
    column[j % m] = entries;
    for (int i = 0; i < m; ++i) {
      if (column[i] == 0) continue;
      columns.indices.push_back(i);
      columns.values.push_back(column[i]);
    }
    columns.end_line();
  }
  return columns;
}

Doubles dense_column(const Compressed& columns, int j, size_t m) {
  Doubles column(m);
  for (auto k = columns.starts[j]; k < columns.starts[j + 1]; ++k) column[columns.indices[k]] = columns.values[k];
  return column;
}

TEST(BasisFactor, SolvesBothWaysThroughManyUpdates) {
  for (const auto& [m, entries] : {std::pair(1, 1), {7, 3}, {130, 2}, {130, 5}, {40, 40}}) {
    Random random(m);
    const Compressed columns = random_columns(m, 3 * m, entries, random);
    std::vector<int> basic(m);
    std::iota(basic.begin(), basic.end(), 0);
    BasisFactor factor;
    ASSERT_TRUE(factor.factor(columns, basic, 0.1).empty());
    for (int update = 0; update < 60; ++update) {
      // Both the marking and the plain loops get their turns.
      thw::SolveStats stats{update % 2 == 0 ? 0.0 : 1.0, true};
      const auto entering = static_cast<int>(random.below(columns.lines()));
      const int slot = entering % m;
      SparseVector row(m);
      SparseVector column(m);
      row.push(slot, 1);
      for (auto k = columns.starts[entering]; k < columns.starts[entering + 1]; ++k)
        column.push(columns.indices[k], columns.values[k]);
      factor.btran(row, stats);
      factor.ftran(column, stats);
      Doubles rebuilt(m);
      for (int k = 0; k < m; ++k) {
        const Doubles member = dense_column(columns, basic[k], m);
        double product = 0;
        for (int i = 0; i < m; ++i) {
          rebuilt[i] += column[k] * member[i];
          product += row[i] * member[i];
        }
        ASSERT_NEAR(product, k == slot ? 1 : 0, 1e-10);
      }
      ASSERT_TRUE(near(rebuilt, dense_column(columns, entering, m), 1e-10));
      factor.update(slot, column[slot]);
      basic[slot] = entering;
    }
  }
}

TEST(BasisFactor, NamesAsManyDeficienciesAsTheRankLacks) {
  for (const int entries : {2, 30}) {
    Random random(entries);
    const Compressed columns = random_columns(30, 30, entries, random);
    std::vector<int> basic(30);
    std::iota(basic.begin(), basic.end(), 0);
    basic[4] = basic[9] = 20;
    EXPECT_EQ(BasisFactor().factor(columns, basic, 0.1).size(), 2);
  }
}

}  // namespace testing_support::basis_factor_test
