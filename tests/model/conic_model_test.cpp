// What the calls of conic.h store, and what they refuse.
#include "support/conic_models.hpp"

namespace testing_support::conic_model_test {

using namespace thalweg;

// R'R for the rows of the model's only cone after its first two.
Doubles gram_of_root(const Program& model) {
  const std::int64_t n = model.dimension();
  const Doubles g = cone_entries(model);
  Doubles gram(n * n);
  for (std::int64_t k = 2; k < model.cone_rows(); ++k) {
    for (std::int64_t i = 0; i < n * n; ++i) gram[i] += g[k * n + i / n] * g[k * n + i % n];
  }
  return gram;
}

Program with_quadratic_constraint(const Matrix& q) {
  Program model = free_model(Doubles(q.cols()));
  model.add_quadratic_constraint(q, {}, {}, {}, 1);
  return model;
}

TEST(ConicModel, ConesFollowEachOtherAndTakeTheirOwnVariables) {
  Program model = free_model({0, 0, 0});
  EXPECT_EQ(model.add_cone(ConeKind::power, by_rows(3, 2, {1, 2, 0, 3, 4, 0}), {2, 0}, {5, 6, 7}, 0.25), 0);
  EXPECT_EQ(model.add_norm_bound(kInf, by_rows(1, 2, {1, 2}), {1, 1}, {8}, {{2, 0, 2}, {1, 4, 1}, 9}), 1);
  EXPECT_EQ(model.cone(0), (Cone{ConeKind::power, 0.25, 0, 3}));
  EXPECT_EQ(model.cone(1), (Cone{ConeKind::linf_norm, 0, 3, 2}));
  EXPECT_EQ(cone_entries(model), (Doubles{2, 0, 1, 3, 0, 0, 0, 0, 4, 4, 0, 2, 0, 3, 0}));
  EXPECT_EQ(model.cone_offset(), (Doubles{5, 6, 7, 9, 8}));
  EXPECT_EQ(model.dimension(), 3);

  model.set_cone_offset(1, 1, -1).set_cone_coefficient(1, 0, 0, 0).set_cone_coefficient(0, 1, 1, 6);
  EXPECT_EQ(cone_entries(model), (Doubles{2, 0, 1, 3, 6, 0, 0, 0, 4, 0, 0, 2, 0, 3, 0}));
  EXPECT_EQ(model.cone_offset().back(), -1);
  EXPECT_EQ(model.cone_nonzeros(), 7);
}

TEST(ConicModel, AQuadraticConstraintBecomesARotatedCone) {
  Program model = free_model({0, 0});
  model.add_quadratic_constraint(by_rows(1, 1, {4}), {1}, {0}, {3}, 5);
  EXPECT_EQ(model.cone(0), (Cone{ConeKind::rotated, 0, 0, 3}));
  EXPECT_EQ(cone_entries(model), (Doubles{-3, 0, 0, 0, 0, 2}));
  EXPECT_EQ(model.cone_offset(), (Doubles{5, 1, 0}));
  EXPECT_EQ(with_quadratic_constraint(by_rows(2, 2, {0, 0, 0, 0})).cone_rows(), 2);
}

TEST(ConicModel, TheRootOfQHasItsRank) {
  Random random(1);
  for (const size_t rank : {1, 2, 7, 20, 29, 30}) {
    for (const double spread : {1.0, 1e-3, 1e-7}) {
      Doubles spectrum(30);
      for (size_t k = 0; k < rank; ++k) spectrum[k] = std::pow(spread, static_cast<double>(k) / 30);
      const Doubles q = matrix_with_spectrum(spectrum, random);
      const Program model = with_quadratic_constraint(by_rows(30, 30, q));
      EXPECT_TRUE(near(gram_of_root(model), q, 1e-10)) << rank << " " << spread;
      EXPECT_NEAR(model.cone_rows() - 2, rank, 1) << spread;
    }
  }
}

TEST(ConicModel, AQWithANegativeEigenvalueIsRefusedAtAnyScale) {
  Random random(2);
  for (const Doubles& q : {Doubles{1, 2, 2, 1}, Doubles{0, 1, 1, 0}, Doubles{1e9, 0, 0, -1e-9}, Doubles{1, 1, 1, 0},
                           Doubles{1e20, 1.001, 1.001, 1e-20}})
    EXPECT_TRUE(refused([&] { with_quadratic_constraint(by_rows(2, 2, q)); }, "not convex"));
  for (const Doubles& q : {matrix_with_spectrum(Doubles{1, 0, -1e-7}, random), Doubles{1, 1, 1, 1, 1, 0, 1, 0, 1}})
    EXPECT_TRUE(refused([&] { with_quadratic_constraint(by_rows(3, 3, q)); }, "not convex"));
  EXPECT_EQ(with_quadratic_constraint(by_rows(2, 2, {1e20, 0, 0, 1e-20})).cone_rows(), 4);
}

// The Laplacian of a tree is singular, and has a factor without fill if the leaves go first.
TEST(ConicModel, ASparseQStaysSparse) {
  constexpr std::int64_t kNodes = 5000;
  Random random(3);
  Triplets q;
  for (std::int64_t child = 1; child < kNodes; ++child) {
    const auto parent = static_cast<std::int64_t>(random.below(child));
    q.rows.insert(q.rows.end(), {parent, child, parent});
    q.cols.insert(q.cols.end(), {parent, child, child});
    q.values.insert(q.values.end(), {1, 1, -1});
  }
  const Program model =
      with_quadratic_constraint(Matrix::from_triplets(kNodes, kNodes, q.rows, q.cols, q.values, Part::upper));
  EXPECT_EQ(model.cone_rows() - 2, kNodes - 1);
  EXPECT_LE(model.cone_nonzeros(), 2.1 * kNodes);
}

// The sum of squared second differences has eigenvalues from 1 down to 1e-19.
TEST(ConicModel, AQWhoseEigenvaluesSinkBelowRoundingIsConvex) {
  constexpr std::int64_t kPoints = 100000;
  constexpr double kStencil[] = {1, -2, 1};
  Triplets q;
  for (std::int64_t first = 0; first + 2 < kPoints; ++first) {
    for (int k = 0; k < 9; ++k) {
      q.rows.push_back(first + k / 3);
      q.cols.push_back(first + k % 3);
      q.values.push_back(0.1 * kStencil[k / 3] * kStencil[k % 3]);
    }
  }
  const Matrix matrix = Matrix::from_triplets(kPoints, kPoints, q.rows, q.cols, q.values);
  const Matrix root = with_quadratic_constraint(matrix).cone_matrix();
  const Doubles x = Random(4).vector(kPoints);
  EXPECT_TRUE(near(root.multiply_transposed(root.multiply(x)), matrix.multiply(x), 1e-9));
  EXPECT_LE(root.nonzeros(), 4 * kPoints);
}

TEST(ConicModel, QIsTheSameFromEachDeclaredStorage) {
  const std::pair<Part, Doubles> forms[] = {
      {Part::upper, {2, 1, 0, 2}}, {Part::lower, {2, 0, 1, 2}}, {Part::full, {2, 1, 1, 2}}};
  for (const auto& given : forms) {
    for (const auto& declared : forms) {
      const auto q = [&](bool dense) {
        return dense ? Matrix::from_dense(2, 2, given.second, Layout::row_major, declared.first)
                     : Matrix::from_triplets(2, 2, {0, 0, 1, 1}, {0, 1, 0, 1}, given.second, declared.first);
      };
      for (const bool dense : {true, false}) {
        Program model = free_model({-3, -3});
        if (given.first == declared.first) {
          EXPECT_EQ(model.set_quadratic(q(dense)).quadratic().to_dense(), (Doubles{2, 1, 1, 2}));
          EXPECT_TRUE(near(gram_of_root(with_quadratic_constraint(q(dense))), {2, 1, 1, 2}, 1e-15));
        } else {
          EXPECT_TRUE(refused([&] { model.set_quadratic(q(dense)); }, "triangle"));
          EXPECT_TRUE(refused([&] { with_quadratic_constraint(q(dense)); }, "triangle"));
        }
      }
    }
  }
}

TEST(ConicModel, AMatrixInequalityIsTheSameFromEachDeclaredStorage) {
  const std::pair<Part, MatrixEntries> forms[] = {
      {Part::upper, {{0, 0, 1, 1}, {constant_term, 1, 1, 3}, {0, 0, 1, 1}, {0, 0, 0, 0}}},
      {Part::lower, {{0, 1, 0, 2}, {constant_term, 1, 1, 3}}},
      {Part::full, {{0, 1, 0, 2}, {0, 0, 1, 2}, {constant_term, 1, 1, 3}}}};
  for (const auto& given : forms) {
    for (const auto& declared : forms) {
      Program model = free_model({0});
      const auto add = [&] { return model.add_matrix_inequality(2, declared.first, given.second); };
      if (given.first == declared.first) {
        EXPECT_EQ(model.matrix_inequality_entries(add()), (MatrixEntries{{constant_term, 1, 1, 3}, {0, 0, 1, 2}}));
      } else {
        EXPECT_TRUE(refused(add, "triangle"));
      }
    }
  }
}

TEST(ConicModel, BoundsOnMatricesAndTheirEdits) {
  Program model = free_model({0, 0});
  model.add_eigenvalue_bound(2, Part::lower, {{0, 1, 0, 3}, {1, 0, 0, 2}}, {{1}, {2}, 5});
  model.add_spectral_norm_bound(1, 2, {{0, 0, 1, 7}}, 4);
  EXPECT_EQ(model.matrix_inequality_entries(0),
            (MatrixEntries{{-1, 0, 0, 5}, {-1, 1, 1, 5}, {0, 0, 1, -3}, {1, 1, 1, 2}}));
  EXPECT_EQ(model.matrix_inequality_entries(1),
            (MatrixEntries{{-1, 0, 0, 4}, {-1, 1, 1, 4}, {-1, 2, 2, 4}, {0, 0, 2, 7}}));
  EXPECT_EQ(model.matrix_inequality_order(1), 3);
  EXPECT_EQ(model.first_matrix_multiplier(1), 4);

  for (const MatrixEntry& entry : MatrixEntries{{0, 1, 0, 6}, {-1, 0, 0, 0}, {1, 0, 0, 8}, {1, 0, 1, 0}})
    model.set_matrix_inequality_entry(0, entry);
  EXPECT_EQ(model.matrix_inequality_entries(0),
            (MatrixEntries{{-1, 1, 1, 5}, {0, 0, 1, 6}, {1, 0, 0, 8}, {1, 1, 1, 2}}));
}

TEST(ConicModel, AnEditThatFailsChangesNothing) {
  Program m = mixed_model();
  const std::pair<std::function<void()>, const char*> faults[] = {
      {[&] { m.add_cone(ConeKind{8}, identity(3)); }, "THW_CONE_"},
      {[&] { m.add_cone(ConeKind::exponential, identity(2)); }, "must be 3"},
      {[&] { m.add_cone(ConeKind::rotated, identity(1)); }, "at least 2"},
      {[&] { m.add_cone(ConeKind::power, identity(3), {}, {}, 1); }, "between 0 and 1"},
      {[&] { m.add_cone(ConeKind::second_order, identity(3), {}, {}, 0.5); }, "must be 0"},
      {[&] { m.add_cone(ConeKind::second_order, identity(4)); }, "there are 3 variables"},
      {[&] {
         m.add_cone(ConeKind::second_order, identity(2), {0, 3});
       },
       "no variable 3"},
      {[&] { m.add_cone(ConeKind::second_order, identity(2), {0}); }, "2 columns"},
      {[&] { m.add_cone(ConeKind::second_order, identity(2), {}, {1}); }, "rows is 1"},
      {[&] {
         m.add_cone(ConeKind::second_order, identity(2), {}, {1, kNan});
       },
       "h[1]"},
      {[&] {
         m.add_cone(ConeKind::second_order, by_rows(2, 2, {1, 1, 1e308, 1e308}), {0, 0});
       },
       "finite"},
      {[&] { m.add_norm_bound(3, identity(2), {}, {}, 1); }, "1, 2 or infinity"},
      {[&] { m.add_norm_bound(2, identity(2), {}, {}, kInf); }, "b is inf"},
      {[&] { m.add_quadratic_constraint(by_rows(1, 1, {-1}), {}, {}, {}, 1); }, "not convex"},
      {[&] {
         m.add_quadratic_constraint(by_rows(1, 2, {1, 1}), {}, {}, {}, 1);
       },
       "square"},
      {[&] { m.add_matrix_inequality(0, Part::full, {}); }, "at least 1"},
      {[&] { m.add_matrix_inequality(1 << 28, Part::full, {}); }, "GB"},
      {[&] {
         m.add_matrix_inequality(2, Part::upper, {{0, 0, 2, 1}});
       },
       "outside a matrix of 2 by 2"},
      {[&] {
         m.add_matrix_inequality(2, Part::upper, {{-2, 0, 0, 1}});
       },
       "no variable -2"},
      {[&] {
         m.add_eigenvalue_bound(2, Part::upper, {{0, 0, 0, kNan}}, 1);
       },
       "finite"},
      {[&] {
         m.add_spectral_norm_bound(1, 2, {{0, 1, 0, 1}}, 1);
       },
       "outside a matrix of 1 by 2"},
      {[&] {
         m.add_spectral_norm_bound(1, 2, {}, {{5}, {1}});
       },
       "no variable 5"},
      {[&] { m.set_cone_offset(1, 0, 1); }, "no cone 1"},
      {[&] { m.set_cone_offset(0, 0, kInf); }, "finite"},
      {[&] { m.set_cone_coefficient(0, 3, 0, 1); }, "no cone row 3"},
      {[&] {
         m.set_matrix_inequality_entry(1, {0, 0, 0, 1});
       },
       "no matrix inequality 1"},
      {[&] {
         m.set_matrix_inequality_entry(0, {0, 0, -1, 1});
       },
       "outside"},
      {[&] { m.to_dual(); }, "cones"},
      {[&] { m.to_standard_form(); }, "cones"},
      {[&] { m.point_from_standard_form({}); }, "cones"}};
  for (const auto& [call, cause] : faults) {
    EXPECT_TRUE(refused(call, cause));
    ASSERT_TRUE(same_program(m, mixed_model())) << cause;
  }
  EXPECT_EQ(thw_problem_add_cone(m.handle(), 0, 0, nullptr, 0, nullptr, 0, nullptr), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_problem_get_cone(nullptr, 0, nullptr, nullptr, nullptr, nullptr), THW_ERROR_ARGUMENT);
}

TEST(ConicModel, EditsOfRowsAndVariablesLeaveTheConesAlone) {
  Program model = mixed_model();
  model.add_variable(1, 0, 1, {0}, {1});
  model.delete_rows({0}).set_cone_coefficient(0, 0, 3, 5);
  EXPECT_EQ(cone_entries(model), (Doubles{0, 0, 0, 5, 1, 0, 0, 0, 0, 1, 0, 0}));
  EXPECT_EQ(model.matrix_inequality_entries(0), mixed_model().matrix_inequality_entries(0));
}

}  // namespace testing_support::conic_model_test
