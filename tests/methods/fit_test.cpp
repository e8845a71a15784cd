// coordinate-descent and proximal-newton, beside closed forms and the interior-point method.
#include <numeric>

#include "support/conic_models.hpp"
#include "support/support.hpp"

namespace testing_support::fit_test {

using namespace thalweg;

struct FitCase {
  FitCase(std::uint64_t seed, std::string name, std::int64_t rows, std::int64_t cols)
      : loss(std::move(name)), random(seed) {
    const double density = seed % 2 == 0 ? 1 : 0.3;
    const Doubles truth = random.vector(3, -2, 2);
    for (std::int64_t i = 0; i < rows; ++i) {
      Doubles& row = samples.emplace_back(cols);
      for (std::int64_t j = 0; j < cols; ++j) row[j] = random.uniform(0, 1) < density ? random.uniform() + 0.3 : 0;
      const double value = dot(In(row).first(3), truth) + 2 * random.uniform();
      labels.push_back(loss != "logistic" && loss != "hinge" ? 2 * value : i < 2 ? 2.0 * i - 1 : value > 0 ? 1 : -1);
    }
    sparse = density < 1;
  }

  size_t features() const { return samples[0].size(); }

  Problem problem() const {
    Doubles entries;
    for (const Doubles& row : samples) entries.insert(entries.end(), row.begin(), row.end());
    Matrix matrix = by_rows(samples.size(), features(), entries);
    if (sparse) {
      const Triplets kept = matrix.to_triplets();
      matrix = Matrix::from_triplets(matrix.rows(), matrix.cols(), kept.rows, kept.cols, kept.values);
    }
    Problem made(Function::linear_model(loss, matrix, labels, {.l2 = l2, .intercept = intercept}));
    Doubles weights(features(), l1);
    Doubles lower(features(), lowest);
    if (intercept) weights.push_back(0), lower.push_back(-kInf);
    made.set_regularizer(Function::l1_norm(weights));
    made.set_bounds(lower, {});
    return made;
  }

  // The same as a conic program in the weights, the intercept, and bounds on the losses and the norm.
  double optimum() const {
    const auto n = static_cast<std::int64_t>(features());
    Program program;
    std::vector<std::int64_t> curved;
    Doubles curvatures;
    const auto add = [&](double cost, double lower, double curvature = 0) {
      curved.push_back(program.add_variable(cost, lower, kInf));
      curvatures.push_back(curvature);
      return curved.back();
    };
    for (std::int64_t j = 0; j < n; ++j) add(0, lowest, l2);
    const std::vector<std::int64_t> weights = curved;
    program.set_variable_bounds(add(0, -kInf), intercept ? -kInf : 0, intercept ? kInf : 0);
    const std::vector<std::int64_t> linear = curved;
    program.add_norm_bound(1, identity(n), weights, {}, {{add(l1, 0)}, {1}});
    const double share = 1.0 / samples.size();
    for (size_t i = 0; i < samples.size(); ++i) {
      std::vector<std::int64_t> variables = linear;
      Doubles row = samples[i];
      row.push_back(1);
      const auto join = [&](std::int64_t variable, double value) {
        variables.push_back(variable), row.push_back(value);
      };
      const double y = labels[i];
      if (loss == "squared" || loss == "huber") join(add(0, -kInf, share), -1);
      if (loss == "huber") join(add(share, 0), 1), join(add(share, 0), -1);
      if (loss == "hinge") join(add(share, 0), y), join(add(0, 0), -y);
      if (loss == "logistic") {
        // exp(-t) + exp(-y z - t) <= 1
        const std::int64_t z = add(0, -kInf), t = add(share, -kInf), u = add(0, 0);
        program.add_cone(ConeKind::exponential, by_rows(3, 2, {1, 0, 0, 0, 0, -1}), {u, t}, {0, 1, 0});
        program.add_cone(ConeKind::exponential, by_rows(3, 3, {-1, 0, 0, 0, 0, 0, 0, -1, -y}), {u, t, z}, {1, 1, 0});
        join(z, -1);
      }
      program.add_row(variables, row, loss == "logistic" ? 0 : y, loss == "logistic" ? 0 : y);
    }
    program.set_quadratic(Matrix::from_triplets(curved.size(), curved.size(), curved, curved, curvatures));
    const Result result = Solver("interior-point").solve(program);
    EXPECT_LT(result.measure(), 1e-7);
    return result.objective();
  }

  std::string loss;
  Random random;
  std::vector<Doubles> samples;
  Doubles labels;
  bool sparse = false;
  bool intercept = false;
  double l1 = 0.02;
  double l2 = 0;
  double lowest = -kInf;
};

class SparseFit : public testing::TestWithParam<std::string> {
 protected:
  Solver solver_{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Methods, SparseFit, testing::Values("proximal-newton", "coordinate-descent"), method_label);

TEST_P(SparseFit, EveryLossAgreesWithItsConicProgramAndTheGapBoundsTheError) {
  for (const char* loss : {"squared", "logistic", "huber", "hinge"}) {
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
      FitCase fit(seed, loss, seed % 3 == 0 ? 15 : 40, seed % 3 == 0 ? 40 : 12);
      fit.intercept = seed % 4 >= 2;
      fit.l2 = seed % 5 < 2 ? 0.01 : 0;
      fit.l1 = seed % 5 == 0 ? 0 : 0.02;
      fit.lowest = seed % 7 == 0 ? 0 : -kInf;
      const double optimum = fit.optimum();
      const Result result =
          solver_.set("working_set", seed % 2 == 0 ? 2 : 100).set("max_iterations", 1000).solve(fit.problem());
      EXPECT_TRUE(converged(result)) << loss << seed;
      EXPECT_NEAR(result.objective(), optimum, 1.1e-6 * std::max(1.0, optimum)) << loss << seed;
      const Result early = solver_.set("max_iterations", 1).solve(fit.problem());
      EXPECT_GE(early.get_double("certificate.gap"), early.objective() - optimum - 1e-7) << loss << seed;
    }
  }
}

TEST_P(SparseFit, OrthogonalFeaturesAreThresholded) {
  Problem problem(Function::least_squares(identity(4), {3, -0.5, -2, 1}));
  const Result result = solver_.solve(problem.set_regularizer(Function::l1_norm({1, 1, 1, 0.25})));
  EXPECT_TRUE(near(result.x(), {2, 0, -1, 0.75}, 1e-12));
}

TEST_P(SparseFit, TheHardCases) {
  FitCase fit(1, "squared", 20, 5);
  for (Doubles& row : fit.samples) row[3] = 0;
  EXPECT_TRUE(converged(solver_.solve(fit.problem())));
  EXPECT_EQ(solver_.solve(fit.problem(), Doubles(5, 1)).x()[3], 0);
  fit.l1 = 0;
  const Result plain = solver_.solve(fit.problem());
  EXPECT_TRUE(converged(plain));
  EXPECT_EQ(plain.get_string("certificate.kind"), "gradient_mapping");
  EXPECT_NEAR(plain.objective(), fit.optimum(), 1e-7);
  fit.l1 = 0.1;
  fit.labels.assign(20, 0);
  EXPECT_TRUE(converged(solver_.solve(fit.problem())));
  EXPECT_EQ(solver_.solve(fit.problem(), Doubles(5, 1)).x(), Doubles(5, 0));
}

TEST_P(SparseFit, ScreeningDropsOnlyFeaturesThatAreZero) {
  for (const char* loss : {"squared", "logistic"}) {
    FitCase fit(4, loss, 60, 800);
    fit.l1 = 0.05;
    fit.intercept = true;
    const Result whole = solver_.set("tolerance", 1e-12).set("screening", 0).solve(fit.problem());
    Doubles start = whole.x();
    for (double& weight : start) weight *= 1 + 1e-5;
    const Result screened = solver_.set("screening", 1).solve(fit.problem(), start);
    EXPECT_TRUE(converged(screened) && converged(whole));
    EXPECT_GT(screened.get_int("screened"), 600);
    EXPECT_EQ(whole.get_int("screened"), 0);
    EXPECT_TRUE(near(screened.x(), whole.x(), 1e-5));
  }
}

TEST_P(SparseFit, AWarmStartFromTheSolutionTakesNoIteration) {
  const FitCase fit(2, "logistic", 50, 30);
  const Result cold = solver_.solve(fit.problem());
  EXPECT_EQ(solver_.solve(fit.problem(), cold.x()).iterations(), 0);
}

TEST_P(SparseFit, LimitsHoldAndARunGoesOn) {
  const FitCase fit(2, "logistic", 50, 300);
  auto run = solver_.set("working_set", 2).set("max_evaluations", 2).start(fit.problem());
  EXPECT_EQ(run.finish(), Status::evaluation_limit);
  EXPECT_EQ(run.result().evaluations(), 2);
  EXPECT_EQ(run.set("max_evaluations", 1000).finish(), Status::converged);
  EXPECT_TRUE(ends_as(solver_.set("max_evaluations", 1000).set("tolerance", 0).solve(fit.problem()), Status::stalled));
  EXPECT_TRUE(ends_as(solver_.set("target", 0.6).solve(fit.problem()), Status::target_reached));
}

TEST(SparseFitChoice, AutoTakesNewtonAndOtherObjectivesAreRefused) {
  EXPECT_EQ(Solver().solve(FitCase(1, "hinge", 20, 5).problem()).get_string("method"), "proximal-newton");
  EXPECT_TRUE(refused([] { Solver("coordinate-descent").solve(Function(2, rosenbrock)); }, "needs a linear model"));
  EXPECT_TRUE(refused([] { Solver("lbfgs").solve(FitCase(1, "squared", 20, 5).problem()); }, "proximal-newton"));
}

}  // namespace testing_support::fit_test
