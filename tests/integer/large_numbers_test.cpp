// Big-M rows and variables far from 0, against enumeration. THALWEG_MODELS=20000 gives the full run.
#include <cstdlib>

#include "integer/small_models.hpp"
#include "methods/integer/domain.hpp"
#include "methods/integer/strengthen.hpp"

namespace large_numbers_test {

using namespace testing_support;
using thalweg::Result;
using thalweg::Solver;
using thalweg::Status;

std::uint64_t model_count() {
  const char* stated = std::getenv("THALWEG_MODELS");
  return stated != nullptr ? std::stoull(stated) : 600;
}

// Binary switches come first. Each either opens a quantity, by x <= M y, or enforces a row, by a'x <= b + M (1 - y).
SmallModel big_m_model(std::uint64_t seed) {
  Random random(seed);
  const auto whole = [&](int low, int high) { return low + static_cast<double>(random.below(high - low + 1)); };
  const size_t switches = 1 + random.below(4);
  const size_t quantities = 1 + random.below(4);
  const bool are_whole = seed % 3 == 0;
  const size_t n = switches + quantities;
  SmallModel model{.integers = are_whole ? n : switches, .lower = Doubles(n, 0), .upper = Doubles(n, 1)};
  const auto add_row = [&](Doubles row, double lower, double upper) {
    model.rows.push_back(std::move(row));
    model.row_lower.push_back(lower);
    model.row_upper.push_back(upper);
  };
  const auto random_row = [&](int low) {
    Doubles row(n);
    for (size_t j = switches; j < n; ++j) row[j] = whole(low, 5);
    return row;
  };
  for (size_t k = 0; k < switches; ++k) {
    const double m = std::pow(10, whole(3, 9)) / (random.below(3) == 0 ? 4 : 1);
    const bool opens = random.below(3) != 0;
    Doubles row = opens ? Doubles(n) : random_row(-5);
    if (opens) row[switches + k % quantities] = 1;
    row[k] = opens ? -m : m;
    add_row(std::move(row), -kInf, opens ? 0 : m + whole(-5, 20));
    model.cost.push_back(opens ? whole(1, 700) : whole(-200, 20));
  }
  for (size_t j = switches; j < n; ++j) {
    model.upper[j] = are_whole ? whole(2, 6) : random.below(2) == 0 ? kInf : whole(5, 60);
    model.cost.push_back(whole(model.upper[j] < kInf ? -10 : 0, 25));
  }
  for (size_t k = 1 + random.below(3); k > 0; --k) {
    const double demand = whole(1, are_whole ? 15 : 40);
    add_row(random_row(random.below(4) == 0 ? -3 : 0), demand, random.below(5) == 0 ? demand : kInf);
  }
  if (random.below(3) == 0) {
    Doubles count(n);
    std::fill_n(count.begin(), switches, 1.0);
    add_row(std::move(count), whole(0, 1), whole(1, 2));
  }
  return model;
}

// The same model with whole numbers for all its data, so that a shift is exact.
SmallModel in_whole_numbers(SmallModel model) {
  const auto multiply = [](Doubles& values) {
    for (double& value : values) value = std::round(20 * value);
  };
  for (Doubles& row : model.rows) multiply(row);
  for (Doubles* values : {&model.row_lower, &model.row_upper, &model.cost}) multiply(*values);
  return model;
}

// Half the time the integer variables have their bounds as rows, so that no bound shows where they lie.
SmallModel shifted(SmallModel model, In shift, bool hides_bounds) {
  for (size_t i = 0; i < model.rows.size(); ++i) {
    model.row_lower[i] += dot(model.rows[i], shift);
    model.row_upper[i] += dot(model.rows[i], shift);
  }
  model.constant -= dot(model.cost, shift);
  for (size_t j = 0; j < shift.size(); ++j) {
    model.lower[j] += shift[j];
    model.upper[j] += shift[j];
    if (!hides_bounds || j >= model.integers) continue;
    model.rows.emplace_back(shift.size())[j] = 1;
    model.row_lower.push_back(std::exchange(model.lower[j], -kInf));
    model.row_upper.push_back(std::exchange(model.upper[j], kInf));
  }
  return model;
}

class Tally {
 public:
  // `slack` is what rounding of the continuous variables may change the objective by.
  void solve(const SmallModel& model, double optimum, In x, double slack, std::uint64_t seed) {
    const thalweg::Program program = model.program();
    Solver solver("branch-and-bound");
    if (seed % 4 >= 2) solver.set("heuristics", 0).set("presolve", seed % 8 != 7).set("cuts", seed % 8 != 6);
    try {
      if (std::isfinite(optimum)) solver.set("check_deductions", 1).solve(program, x);
    } catch (const thalweg::Error& error) {
      ADD_FAILURE() << "seed " << seed << ": " << error.what();
    }
    const Result result = solver.set("check_deductions", 0).solve(program);
    ++solves_;
    if (result.status() == Status::stalled) return;
    ++answers_;
    const Status right = std::isnan(optimum)   ? Status::infeasible
                         : std::isinf(optimum) ? Status::unbounded
                                               : Status::converged;
    ASSERT_TRUE(ends_as(result, right)) << "seed " << seed;
    if (right != Status::converged) return;
    const double sense = model.maximize ? -1 : 1;
    slack += 1e-6 * (1 + std::abs(optimum));
    ASSERT_NEAR(result.objective(), optimum, slack + 1e-4 * std::abs(optimum)) << "seed " << seed;
    ASSERT_LE(sense * (result.get_double("bound") - optimum), slack) << "seed " << seed;
  }

  void expect_enough_answers() const {
    std::cout << answers_ << " of " << solves_ << " models were answered\n";
    EXPECT_GE(100 * answers_, 98 * solves_);
  }

 private:
  int solves_ = 0;
  int answers_ = 0;
};

TEST(LargeNumbers, BigMModelsAgreeWithEnumeration) {
  Tally tally;
  for (std::uint64_t seed = 0; seed < model_count(); ++seed) {
    const SmallModel model = big_m_model(seed);
    Doubles x;
    const double optimum = model.enumerated_optimum(&x);
    tally.solve(model, optimum, x, 0, seed);
  }
  tally.expect_enough_answers();
}

TEST(LargeNumbers, ShiftedModelsAgreeWithEnumeration) {
  Tally tally;
  for (std::uint64_t seed = 0; seed < model_count(); ++seed) {
    const SmallModel model = in_whole_numbers(small_model(seed));
    Random random(seed);
    const double size = seed % 5 == 0 ? 2e9 : std::pow(10, random.uniform(4, 9.3));
    Doubles shift(model.cost.size());
    double slack = 0;
    for (size_t j = 0; j < shift.size(); ++j) {
      shift[j] = random.below(4) == 0 ? 0 : std::round(random.below(3) == 0 ? size * random.uniform() : size);
      if (j >= model.integers) slack += 1e-14 * std::abs(model.cost[j]) * size;
    }
    Doubles x;
    const double optimum = model.enumerated_optimum(&x);
    for (size_t j = 0; j < x.size(); ++j) x[j] += shift[j];
    tally.solve(shifted(model, shift, random.below(2) == 0), optimum, x, slack, seed);
  }
  tally.expect_enough_answers();
}

TEST(LargeNumbers, TheTestModeNeedsASolution) {
  thalweg::Program program({1, 1, 1}, thalweg::Matrix::from_dense(1, 3, {2, 3, 4}), {5.0}, {}, {0, 0, 0}, {1, 1, 1});
  program.set_integer(0).set_integer(1).set_integer(2);
  Solver solver("branch-and-bound");
  solver.set("check_deductions", 1);
  EXPECT_TRUE(converged(solver.solve(program, {1, 1, 0})));
  EXPECT_TRUE(refused([&] { solver.solve(program, {1, 0, 0}); }, "needs an optimal solution"));
}

// The point (1, 1) misses the row x + y <= 1, so the deductions that follow from the row must be caught cutting it off.
TEST(LargeNumbers, TheTestModeNamesTheFirstDeductionThatCutsOffItsPoint) {
  thw::integer::Mip mip = thw::integer::to_mip({.cost = {-1, -1},
                                                .lower = {1, 0},
                                                .upper = {1, 1},
                                                .integer = {1, 1},
                                                .row_lower = {-kInf},
                                                .row_upper = {1},
                                                .matrix = {{0, 2}, {0, 1}, {1, 1}}});
  mip.known_optimum = {1, 1};
  EXPECT_TRUE(refused([&] { thw::integer::Domain(mip).propagate(); }, "propagation cuts off the known optimum"));
  EXPECT_TRUE(refused([&] { thw::integer::Domain(mip).deduce({1, true, 0}, "probing"); }, "probing cuts off"));
  EXPECT_TRUE(refused([&] { thw::integer::require_known_optimum(mip, kInf, "presolve"); }, "presolve cuts off"));
}

// The side of x + y >= 2e-17 is what rounding left of a 0, and must not become x + y >= 1.
TEST(LargeNumbers, ARoundingErrorInASideIsNotStrengthenedIntoAConstraint) {
  thw::integer::Mip mip = thw::integer::to_mip({.cost = {1, 1},
                                                .lower = {0, 0},
                                                .upper = {1, 1},
                                                .integer = {1, 1},
                                                .row_lower = {2e-17},
                                                .row_upper = {kInf},
                                                .matrix = {{0, 2}, {0, 1}, {1, 1}}});
  mip.known_optimum = {0, 0};
  ASSERT_TRUE(thw::integer::strengthen(mip, [] { return false; }));
  EXPECT_NO_THROW(thw::integer::require_known_optimum(mip, kInf, "strengthening"));
}

TEST(LargeNumbers, AnAbsoluteGapEndsTheSearch) {
  const SmallModel model = knapsacks(18, 4, 1);
  const double optimum = model.enumerated_optimum();
  const Result exact = Solver("branch-and-bound").set("tolerance", 0.0).solve(model.program());
  const Result rough =
      Solver("branch-and-bound").set("tolerance", 0.0).set("absolute_gap", 150.0).solve(model.program());
  ASSERT_TRUE(converged(rough));
  EXPECT_TRUE(mentions(rough.message(), "absolute_gap"));
  EXPECT_LT(rough.iterations(), exact.iterations());
  EXPECT_GE(rough.objective(), optimum - 150);
  EXPECT_GE(rough.get_double("bound"), optimum - 1e-9);
}

}  // namespace large_numbers_test
