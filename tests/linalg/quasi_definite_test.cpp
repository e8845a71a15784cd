// Every factorization of a quasi-definite matrix solves its system.
#include "linalg/kkt/quasi_definite.hpp"

#include "linalg/definiteness.hpp"
#include "linalg/kkt/elimination.hpp"
#include "linalg/kkt/supernodes.hpp"
#include "support/support.hpp"

namespace testing_support::quasi_definite_test {

using thw::KktForm;

struct System {
  // Half the nodes are positive. Within a sign there are entries only if `coupled`.
  System(Random& random, int order, int entries, bool coupled, int dense) {
    for (int node = 0; node < order; ++node)
      values.diagonal.push_back(pattern.signs[pattern.add_node(node % 2 == 0 ? 1 : -1)]);
    for (int k = 0; k < entries; ++k) {
      const int i = static_cast<int>(random.below(order));
      const int j = static_cast<int>(random.below(order));
      if (i == j || (!coupled && i % 2 == j % 2)) continue;
      pattern.add_entry(i, j);
      values.entries.push_back(random.uniform());
      if (i % 2 == j % 2) values.diagonal[i] += pattern.signs[i], values.diagonal[j] += pattern.signs[j];
    }
    for (int k = 0; k < dense; ++k) pattern.dense_nodes.push_back(2 * (dense - 1 - k));
  }

  // The dense term is a matrix of ones.
  Doubles times(const Doubles& x) const {
    Doubles y(x.size());
    for (size_t i = 0; i < x.size(); ++i) y[i] = values.diagonal[i] * x[i];
    for (size_t k = 0; k < values.entries.size(); ++k) {
      const auto [i, j] = pattern.entries[k];
      y[i] += values.entries[k] * x[j];
      y[j] += values.entries[k] * x[i];
    }
    for (const int i : pattern.dense_nodes) {
      for (const int j : pattern.dense_nodes) y[i] += x[j];
    }
    return y;
  }

  testing::AssertionResult is_solved_by(thw::QuasiDefiniteFactor& factor, Random& random) const {
    const auto add_ones = [](thw::DenseBlock block) {
      for (size_t j = 0; j < block.cols; ++j) {
        for (size_t i = j; i < block.rows; ++i) block.at(i, j) += 1;
      }
    };
    for (int twice = 0; twice < 2; ++twice) {
      if (factor.factor(values, add_ones) > 0) return testing::AssertionFailure() << "a pivot was replaced";
    }
    const Doubles first = random.vector(pattern.order());
    const Doubles second = random.vector(pattern.order());
    Doubles a = times(first);
    Doubles b = times(second);
    Doubles c = a;
    factor.solve_two(a, b);
    factor.solve(c);
    const double error = distance(a, first) + distance(b, second) + distance(c, first);
    return error < 1e-9 ? testing::AssertionSuccess()
                        : testing::AssertionFailure() << factor.name() << " errs by " << error;
  }

  thw::QuasiDefinitePattern pattern;
  thw::QuasiDefiniteValues values;
};

TEST(QuasiDefinite, EachFormSolvesSeededSystems) {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const int order = seed % 40 == 0 ? 900 : 1 + static_cast<int>(random.below(150));
    const bool coupled = seed % 3 == 0;
    const System system(random, order, static_cast<int>(order * random.uniform(0, 9)), coupled,
                        seed % 4 == 0 ? order / 3 : 0);
    const thw::EliminationOrder elimination(system.pattern);
    EXPECT_TRUE(system.is_solved_by(*make_supernodal_ldl(system.pattern, elimination), random)) << seed;
    if (!system.pattern.dense_nodes.empty()) continue;
    EXPECT_TRUE(system.is_solved_by(*make_simplicial_ldl(system.pattern, elimination), random)) << seed;
    const auto normal = make_quasi_definite_factor(system.pattern, KktForm::kNormal);
    EXPECT_TRUE(coupled || normal->name() == "normal-cholmod");
    EXPECT_TRUE(system.is_solved_by(*normal, random)) << seed;
  }
}

// Two cliques that share 60 nodes: one wide run has rows below it, and the other is the root.
TEST(QuasiDefinite, WideRunsAreStoredWithoutMostOfTheirUpperTriangles) {
  Random random(2);
  System system(random, 660, 0, true, 0);
  for (int j = 0; j < 660; ++j) {
    for (int i = j + 1; i < (j < 300 ? 360 : 660); ++i) {
      system.pattern.add_entry(i, j);
      system.values.entries.push_back(random.uniform(-1, 1) / 660);
    }
  }
  const thw::EliminationOrder order(system.pattern);
  EXPECT_LT(static_cast<double>(thw::Supernodes(system.pattern, order).value_count), 1.4 * order.entries);
  EXPECT_TRUE(system.is_solved_by(*make_supernodal_ldl(system.pattern, order), random));
}

TEST(QuasiDefinite, TheChoiceFollowsTheFill) {
  Random random(1);
  System arrow(random, 2000, 0, false, 0);
  // One full column would make the normal equations dense.
  for (int row = 1; row < 2000; row += 2) arrow.pattern.add_entry(row, 0);
  EXPECT_EQ(make_quasi_definite_factor(arrow.pattern, KktForm::kCheapest)->name(), "simplicial-ldl");
  EXPECT_EQ(make_quasi_definite_factor(System(random, 600, 6000, true, 0).pattern, KktForm::kCheapest)->name(),
            "supernodal-ldl");
}

TEST(QuasiDefinite, APivotOfTheWrongSignIsReplaced) {
  const thw::QuasiDefinitePattern pattern{{1, 1}, {{0, 1}}, {}};
  const auto factor = make_quasi_definite_factor(pattern, KktForm::kAugmented);
  EXPECT_EQ(factor->factor({{1, 1}, {1}}, [](thw::DenseBlock) {}), 1);
  Doubles x{2, 2};
  factor->solve(x);
  EXPECT_DOUBLE_EQ(x[0] + x[1], 2);
}

TEST(LeastEigenvalue, IsFoundWithinAPercent) {
  thw::LeastEigenvalue least;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const Doubles spectrum = random.vector(2 + seed, -3, 5);
    Doubles matrix = matrix_with_spectrum(spectrum, random);
    EXPECT_NEAR(least({matrix.data(), spectrum.size(), spectrum.size()}),
                *std::min_element(spectrum.begin(), spectrum.end()), 0.03);
  }
}

}  // namespace testing_support::quasi_definite_test
