// Building, editing and converting linear programs.
#include "support/linear_models.hpp"

namespace testing_support::linear_model_test {

using namespace thalweg;

TEST(LinearModel, BulkRowsAndColumnsBuildTheSameModel) {
  const Program bulk({2, 3, 1}, Matrix::from_dense(3, 3, {1, 1, 0, 1, 0, -1, 1, 0, 1}, Layout::row_major),
                     {4, -1e20, -kInf}, {1e30, 1, 100}, {0, 0, 0}, {});
  EXPECT_TRUE(same_numbers(bulk, model_from(kMixText)));
  Program by_rows;
  for (const double cost : {2, 3, 1}) by_rows.add_variable(cost, 0, kInf);
  by_rows.add_row({1, 0, 2, 2}, {1, 1, 5, -5}, 4, kInf);
  by_rows.add_row({0, 2}, {1, -1}, -kInf, 1);
  EXPECT_EQ(by_rows.add_row({0, 2, 0}, {0.5, 1, 0.5}, -kInf, 100), 2);
  EXPECT_TRUE(same_numbers(by_rows, bulk));
  Program by_columns({}, Matrix::from_dense(3, 0, {}), bulk.row_lower(), bulk.row_upper(), {}, {});
  by_columns.add_variable(2, 0, kInf, {2, 1, 0}, {1, 1, 1});
  by_columns.add_variable(3, 0, kInf, {0}, {1});
  by_columns.add_variable(1, 0, kInf, {1, 2}, {-1, 1});
  EXPECT_TRUE(same_numbers(by_columns, bulk));
}

TEST(LinearModel, EditsOfTheMatrixMatchThoseOfADenseCopy) {
  Random random(1);
  Program model;
  std::vector<Doubles> dense;
  for (int step = 0; step < 400; ++step) {
    const auto n = static_cast<size_t>(model.dimension());
    const size_t action = random.below(8);
    Doubles values(action == 0 ? dense.size() : n);
    std::vector<std::int64_t> indices;
    for (double& value : values) {
      value = random.below(2) == 0 ? 0 : random.uniform();
      indices.push_back(std::ssize(indices));
    }
    if (action == 0) {
      model.add_variable(0, 0, 1, indices, values);
      for (size_t i = 0; i < dense.size(); ++i) dense[i].push_back(values[i]);
    } else if (action <= 2 || dense.empty() || n == 0) {
      model.add_row(indices, values, 0, 1);
      dense.push_back(values);
    } else if (const auto i = static_cast<std::int64_t>(random.below(dense.size())); action == 3) {
      model.delete_rows({i, i});
      dense.erase(dense.begin() + i);
    } else {
      const size_t j = random.below(n);
      model.set_coefficient(i, static_cast<std::int64_t>(j), dense[i][j] = values[j]);
    }
    Doubles expected;
    for (const Doubles& row : dense) expected.insert(expected.end(), row.begin(), row.end());
    ASSERT_EQ(entries_of(model), expected) << step;
    ASSERT_EQ(model.nonzeros(), std::ssize(expected) - std::count(expected.begin(), expected.end(), 0));
  }
}

TEST(LinearModel, NamesAndTheBasisFollowTheEdits) {
  using enum BasisStatus;
  Program model = model_from(kMixText);
  model.set_basis({{basic, basic, lower}, {lower, upper, basic}})
      .set_quadratic(Matrix::from_triplets(3, 3, {0}, {0}, {2}));
  model.add_variable(0, -kInf, 1);
  model.add_variable(0, -kInf, kInf);
  model.add_row({3}, {1}, 0, 1);
  model.delete_rows({2, 0});
  EXPECT_EQ(model.basis(), (Basis{{basic, basic, lower, upper, zero}, {upper, basic}}));
  EXPECT_EQ(names_of(model), (std::vector<std::string>{"", "", "x", "y", "z", "", "", "gap", ""}));
  EXPECT_EQ(model.quadratic().rows(), 5);
  EXPECT_FALSE(model.clear_basis().has_basis());
  EXPECT_EQ(model.set_quadratic(Matrix()).quadratic_nonzeros(), 0);
}

TEST(LinearModel, AFailedEditChangesNothing) {
  Program model = model_from(kMixText);
  const std::pair<std::function<void()>, const char*> edits[] = {
      {[&] {
         model.add_row({0, 3}, {1, 1}, 0, 1);
       },
       "there is no variable 3"},
      {[&] {
         model.add_row({0, 0}, {1e308, 1e308}, 0, 1);
       },
       "must be finite"},
      {[&] { model.add_variable(1, 0, 1, {0}, {kNan}); }, "values[0]"},
      {[&] { model.add_variable(1, 1e20, kInf); }, "lower bound of variable 3"},
      {[&] {
         model.delete_rows({0, -1});
       },
       "there is no row -1"},
      {[&] { model.set_cost(0, kInf); }, "the cost is inf"},
      {[&] { model.set_row_bounds(0, 1, kNan); }, "upper bound of row 0"},
      {[&] { model.set_variable_bounds(3, 0, 1); }, "out of range"},
      {[&] {
         model.set_bounds({1, 1, kNan}, {});
       },
       "variable 2"},
      {[&] { model.set_quadratic(Matrix::from_triplets(3, 3, {0}, {1}, {1})); }, "not symmetric"},
      {[&] {
         model.set_basis({std::vector(3, BasisStatus{4}), std::vector(3, BasisStatus::basic)});
       },
       "THW_BASIS"},
      {[&] { model.set_row_name(0, "a\nb"); }, "control character"},
      {[&] {
         model.set_equalities(Matrix::from_dense(1, 3, {1, 1, 1}), {1e25});
       },
       "below 1e20"}};
  for (const auto& [edit, cause] : edits) {
    EXPECT_TRUE(refused(edit, cause));
    EXPECT_TRUE(same_numbers(model, model_from(kMixText))) << cause;
  }
  EXPECT_FALSE(model.has_basis());
  model.set_bounds({2, -1e25, 0}, {1, 1, 1});
  EXPECT_EQ(model.lower(), (Doubles{2, -kInf, 0}));
  const Problem smooth(Function(2, rosenbrock));
  EXPECT_EQ(thw_problem_add_variable(smooth.handle(), 1, 0, 1, 0, nullptr, nullptr), THW_ERROR_UNSUPPORTED);
}

TEST(LinearModel, TheDualIsThatOfTheTextbook) {
  const Program dual = model_from(kMixText).to_dual();
  EXPECT_TRUE(same_numbers(dual, model_from("max\n 4 a + b + 100 c\nst\n a + b + c <= 2\n a <= 3\n - b + c <= 1\n"
                                            "bounds\n -inf <= b <= 0\n -inf <= c <= 0\nend")));
  EXPECT_EQ(dual.variable_name(0), "need");
  EXPECT_TRUE(same_numbers(dual.to_dual(), model_from(kMixText)));
  EXPECT_TRUE(refused([] { model_from(kMixText).set_integer(0).to_dual(); }, "continuous variables"));
  EXPECT_TRUE(refused([] { model_from("min\n [ x^2 ]\nend").to_dual(); }, "quadratic"));
}

TEST(LinearModel, TheStandardFormKeepsTheObjectiveAtEachPoint) {
  const Program model = model_from(
      "max\n a + 2 b + 3 c + 5 + [ 2 a^2 + 4 b * c ] / 2\nst\n 1 <= a + b + c <= 9\n a - c <= 8\n a >= -1e30\n"
      "bounds\n 1 <= a <= 4\n -inf <= b <= 2\n c free\nend");
  const Program form = model.to_standard_form();
  // (3, 1, -2): the three variables, the negative part of c, two slacks, and the room below two upper sides.
  const Doubles z{2, 1, 0, 2, 1, 3, 1, 7};
  EXPECT_EQ(model.point_from_standard_form(z), (Doubles{3, 1, -2}));
  EXPECT_EQ(form.matrix().multiply(z), form.row_lower());
  EXPECT_EQ(form.row_lower(), form.row_upper());
  EXPECT_EQ(form.lower(), Doubles(8, 0));
  EXPECT_EQ(form.upper(), Doubles(8, kInf));
  EXPECT_FALSE(form.maximizes());
  EXPECT_EQ(form.check({.x = z}).objective(), -(3 + 2 - 6 + 5 + 9 - 4));
  EXPECT_TRUE(refused([&] { model.point_from_standard_form({1, 2}); }, "has 8 variables"));
}

}  // namespace testing_support::linear_model_test
