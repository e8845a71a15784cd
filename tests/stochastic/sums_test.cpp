// sgd, sag, saga and svrg: their guarantees in the mean over seeds, and the lazy steps beside the plain ones.
#include <utility>

#include "support/conic_models.hpp"
#include "support/support.hpp"

namespace testing_support::sums_test {

using namespace thalweg;
using Batch = std::span<const std::int64_t>;

struct Data {
  Data(std::uint64_t seed, size_t count, size_t width, double density, int classes) : features(width) {
    Random random(seed);
    for (size_t i = 0; i < count; ++i) {
      for (size_t j = 0; j < width; ++j) entries.push_back(random.uniform(0, 1) < density ? random.uniform() : 0);
      labels.push_back(classes > 0 ? static_cast<double>(i % classes) : random.uniform(-2, 2));
      weights.push_back(i % 7 == 0 ? 0 : i % 5 == 0 ? 30 : 1);
    }
  }

  In row(size_t i) const { return In(entries).subspan(i * features, features); }
  Matrix matrix() const { return by_rows(labels.size(), features, entries); }

  // Least squares with a ridge, by callback.
  Function callback(double l2) const {
    return Function::from_finite_sum(features, labels.size(), [this, l2](In x, Batch batch, Out gradient) {
      double value = l2 * dot(x, x) / 2;
      for (size_t j = 0; j < gradient.size(); ++j) gradient[j] = l2 * x[j];
      for (const std::int64_t i : batch) {
        const double residual = dot(row(i), x) - labels[i];
        value += residual * residual / (2.0 * batch.size());
        for (size_t j = 0; j < gradient.size(); ++j) gradient[j] += residual * row(i)[j] / batch.size();
      }
      return value;
    });
  }

  double largest_square() const {
    double largest = 0;
    for (size_t i = 0; i < labels.size(); ++i) largest = std::max(largest, dot(row(i), row(i)));
    return largest;
  }

  size_t features;
  Doubles entries;
  Doubles labels;
  Doubles weights;
};

Solver solver_with(const std::string& settings) {
  std::istringstream words(settings);
  std::string method;
  words >> method;
  Solver solver(method);
  for (std::string name, value; words >> name >> value;) solver.set(name, value);
  return solver;
}

Result exact(const Problem& problem) { return Solver().set("tolerance", 1e-11).solve(problem); }

// The iterate after each pass, whether it is the best so far or not.
std::vector<Doubles> iterates(Solver& solver, const Problem& problem, int passes) {
  std::vector<Doubles> points;
  solver.on_progress([&](const ResultView& state) { points.push_back(state.x()); });
  solver.set("tolerance", 0).set("max_iterations", passes).solve(problem);
  return points;
}

class Reduced : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Methods, Reduced, testing::Values("sag", "saga", "svrg"), method_label);

TEST_P(Reduced, ReachesTheOptimumOfEveryModelWithoutAStep) {
  for (const std::string loss : {"squared", "huber", "logistic", "softmax"}) {
    const Data data(1, 150, 12, 0.4, loss == "softmax" ? 3 : loss == "logistic" ? 2 : 0);
    for (const bool weighted : {false, true}) {
      const LinearModelOptions options{.l2 = 1e-3, .intercept = weighted, .weights = weighted ? data.weights : In()};
      const Function model = Function::linear_model(loss, data.matrix(), data.labels, options);
      const Result result = Solver(GetParam()).set("tolerance", 1e-9).solve(model);
      EXPECT_TRUE(converged(result)) << loss;
      EXPECT_LT(result.iterations(), 400) << loss;
      EXPECT_LE(max_norm(gradient_at(model, result.x())), 1e-9);
      EXPECT_NEAR(result.objective(), exact(model).objective(), 1e-13) << loss;
    }
  }
}

TEST_P(Reduced, APassThatIsTakenBackNearTheOptimumIsNoStall) {
  const Data data(1, 150, 12, 0.4, 0);
  const Function model = Function::linear_model("squared", data.matrix(), data.labels);
  const Function callback = data.callback(0);
  for (int seed = 0; seed < 20; ++seed) {
    for (const Function* sum : {&model, &callback})
      EXPECT_TRUE(converged(Solver(GetParam()).set("tolerance", 1e-11).set("seed", seed).solve(*sum))) << seed;
  }
}

TEST_P(Reduced, ACallbackNeedsNoStepAtAnyScale) {
  for (const double unit : {1e-4, 1.0, 1e4}) {
    Data data(2, 90, 6, 1, 0);
    for (double& entry : data.entries) entry *= unit;
    const Doubles optimum = Solver("newton")
                                .set("tolerance", 1e-12 * unit)
                                .solve(Function::linear_model("squared", data.matrix(), data.labels))
                                .x();
    for (const int batch : {0, 7}) {
      const Result result =
          Solver(GetParam()).set("batch_size", batch).set("tolerance", 1e-8 * unit).solve(data.callback(0));
      EXPECT_TRUE(converged(result)) << unit;
      EXPECT_TRUE(near(result.x(), optimum, 1e-6 / unit));
    }
  }
}

// The rates of the three papers, with their steps. For SVRG, 1/(10 L) and 50 L / mu steps halve the error.
TEST_P(Reduced, ConvergesAtItsLinearRate) {
  constexpr int kCount = 40;
  constexpr int kSeeds = 30;
  constexpr double kMu = 0.2;
  const Data data(3, kCount, 5, 1, 0);
  const Function model = Function::linear_model("squared", data.matrix(), data.labels, {.l2 = kMu});
  const Result optimum = exact(model);
  const double stiffest = data.largest_square() + kMu;
  const bool is_sag = GetParam() == "sag";
  const bool is_svrg = GetParam() == "svrg";
  const int length = is_svrg ? static_cast<int>(50 * stiffest / kMu) : 4 * kCount;
  const double step = 1 / (stiffest * (is_sag ? 16 : is_svrg ? 10 : 3));
  const double rate = is_svrg ? 0.5 : std::pow(1 - std::min(kMu * step, 1.0 / ((is_sag ? 8 : 4) * kCount)), length);
  const double first = model(Doubles(5)) - optimum.objective();
  const double squared_distance = dot(optimum.x(), optimum.x());
  const double constant = is_svrg  ? first
                          : is_sag ? first + (4 * stiffest / kCount) * squared_distance + 1.0 / 16
                                   : stiffest / 2 * (squared_distance + 2 * kCount * first / (3 * stiffest));
  for (const bool by_callback : {false, true}) {
    Doubles errors(21);
    for (int seed = 0; seed < kSeeds; ++seed) {
      Solver solver(GetParam());
      solver.set("seed", seed).set("step_size", step).set("sampling", "uniform").set("pass_length", length);
      const auto points = by_callback ? iterates(solver, data.callback(kMu), 20) : iterates(solver, model, 20);
      for (size_t k = 0; k < errors.size(); ++k) errors[k] += (model(points[k]) - optimum.objective()) / kSeeds;
    }
    for (size_t k = 1; k < errors.size(); ++k) EXPECT_LE(errors[k], constant * std::pow(rate, k)) << k;
    EXPECT_LT(errors.back(), 1e-8 * first);
  }
}

TEST_P(Reduced, OneSampleThatMattersIsNeverOverlooked) {
  const Function model = Function::linear_model("squared", by_rows(4, 1, {0, 0, 0, 2}), {0, 0, 0, 2});
  for (int seed = 0; seed < 100; ++seed) {
    for (const char* sampling : {"smoothness", "uniform"}) {
      const Result result = Solver(GetParam()).set("seed", seed).set("sampling", sampling).solve(model);
      EXPECT_TRUE(converged(result));
      EXPECT_NEAR(result.x()[0], 1, 1e-6);
    }
  }
}

TEST_P(Reduced, ALongStepDivergesAndToleranceZeroStalls) {
  const Data data(4, 30, 4, 1, 0);
  const Function model = Function::linear_model("squared", data.matrix(), data.labels);
  const Result result = Solver(GetParam()).set("step_size", 300).solve(model);
  EXPECT_TRUE(ends_as(result, Status::diverged));
  EXPECT_TRUE(std::isfinite(max_norm(result.x())));
  EXPECT_TRUE(ends_as(Solver(GetParam()).set("tolerance", 0).solve(model), Status::stalled));
}

class Stochastic : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Settings, Stochastic,
                         testing::Values("sag", "saga", "svrg", "sgd", "sgd step diminishing average 1 batch_size 3"),
                         method_label);

TEST_P(Stochastic, TheLazyStepsEqualThePlainOnes) {
  for (int kind = 0; kind < 24; ++kind) {
    const Data data(kind, 60, 25, 0.15, kind % 2 == 0 ? 2 : 3);
    const LinearModelOptions options{.l2 = kind % 3 == 0 ? 0 : 0.3, .intercept = kind % 4 < 2, .weights = data.weights};
    Problem problem(
        Function::linear_model(kind % 2 == 0 ? "logistic" : "softmax", data.matrix(), data.labels, options));
    const auto n = static_cast<size_t>(problem.dimension());
    if (kind >= 6 && GetParam() != "sag") {
      Random random(kind);
      problem.set_regularizer(kind < 16 ? Function::l1_norm(kind < 12 ? Doubles(n, 0.003) : random.vector(n, 0, 0.01))
                                        : Function::elastic_net(n, 0.003, 0.1));
      if (kind >= 20) problem.set_bounds(random.vector(n, -0.1, 0.02), random.vector(n, 0.02, 0.1));
    }
    const auto end = [&](int lazy) {
      Solver solver = solver_with(GetParam());
      return iterates(solver.set("lazy", lazy).set("step_size", 0.1).set("pass_length", 1500), problem, 3).back();
    };
    EXPECT_TRUE(near(end(1), end(0), 1e-10)) << kind;
  }
}

TEST_P(Stochastic, TheSeedDecidesTheBits) {
  const Data data(5, 200, 8, 0.5, 2);
  const Function model = Function::linear_model("logistic", data.matrix(), data.labels);
  const auto end = [&](int seed) {
    return solver_with(GetParam()).set("seed", seed).set("max_iterations", 3).solve(model).x();
  };
  EXPECT_EQ(end(1), end(1));
  EXPECT_NE(end(1), end(2));
}

TEST_P(Stochastic, NoCallComesAfterTheLimitOrAFailure) {
  const Data data(6, 10, 3, 1, 0);
  const Function inner = data.callback(0.1);
  for (int limit = 1; limit < 120; limit += 3) {
    int calls = 0;
    const Function counted = Function::from_finite_sum(3, 10, [&](In x, Batch, Out gradient) {
      if (++calls > limit) throw std::runtime_error("worn out");
      return inner(x, gradient);
    });
    Solver solver = solver_with(GetParam());
    const Result result = solver.set("tolerance", 0).set("max_evaluations", limit).solve(counted);
    EXPECT_TRUE(ends_as(result, Status::evaluation_limit));
    EXPECT_EQ(result.evaluations(), std::exchange(calls, 0));
    EXPECT_EQ(result.objective(), inner(result.x()));
    EXPECT_THROW(solver.set("max_evaluations", 1000).solve(counted), std::runtime_error);
    EXPECT_EQ(calls, limit + 1);
  }
}

TEST(Prox, SagaAndSvrgTakeRegularizersAndDomains) {
  const Data data(7, 80, 10, 0.5, 0);
  for (const char* method : {"saga", "svrg"}) {
    for (int kind = 0; kind < 6; ++kind) {
      Problem problem(kind % 2 == 0 ? Function::linear_model("squared", data.matrix(), data.labels, {.l2 = 0.01})
                                    : data.callback(0.01));
      if (kind / 2 == 0) problem.set_regularizer(Function::l1_norm(Doubles(10, 0.03)));
      if (kind / 2 == 1) problem.set_regularizer(Function::scale(Function::l2_norm(10), 0.05));
      if (kind / 2 == 2) problem.set_domain(Set::simplex(10, 1));
      const Result result = Solver(method).set("tolerance", 1e-10).solve(problem);
      EXPECT_TRUE(converged(result)) << kind;
      EXPECT_TRUE(near(result.x(), exact(problem).x(), 1e-4)) << kind;
    }
  }
  EXPECT_TRUE(refused([] { Solver("saga").solve(Function(2, rosenbrock)); }, "needs a finite sum"));
}

// The mean of |x - i| over i = 0, ..., 10 is least at 5, and no slope exceeds 1.
TEST(Sgd, TheAverageMeetsItsBound) {
  const Function deviation = Function::from_finite_sum(1, 11, [](In x, Batch batch, Out slope) {
    double value = 0;
    std::fill(slope.begin(), slope.end(), 0.0);
    for (const std::int64_t i : batch) {
      value += std::abs(x[0] - i) / batch.size();
      if (!slope.empty()) slope[0] += (x[0] > i ? 1.0 : -1.0) / batch.size();
    }
    return value;
  });
  for (const double decay : {0.0, 0.5, 0.8}) {
    Doubles errors(41);
    for (int seed = 0; seed < 50; ++seed) {
      Solver solver = solver_with("sgd step diminishing average 1 step_size 0.7");
      const auto points = iterates(solver.set("step_decay", decay).set("seed", seed), deviation, 40);
      for (size_t k = 0; k < errors.size(); ++k) errors[k] += (deviation(points[k]) - 30.0 / 11) / 50;
    }
    double steps = 0;
    double squares = 0;
    for (int k = 0; k <= 440; ++k) {
      steps += 0.7 * std::pow(k + 1, -decay);
      squares += 0.49 * std::pow(k + 1, -2 * decay);
      EXPECT_TRUE(k % 11 != 0 || errors[k / 11] <= (25 + squares) / (2 * steps)) << decay << " " << k;
    }
  }
}

TEST(Sgd, TheUpdatesFollowTheirFormulas) {
  const Function square = Function::from_finite_sum(1, 1, [](In x, Batch, Out slope) {
    if (!slope.empty()) slope[0] = x[0] - 1;
    return (x[0] - 1) * (x[0] - 1) / 2;
  });
  Solver momentum = solver_with("sgd update momentum momentum 0.5 step_size 0.1");
  EXPECT_NEAR(iterates(momentum, square, 2)[2][0], 0.05 + 0.1 * (0.25 + 0.5 * 0.95), 1e-15);
  Solver adam = solver_with("sgd update adam step_size 0.1");
  const double mean = (0.09 + 0.1 * 0.9) / 0.19;
  const double squares = (0.999e-3 + 1e-3 * 0.81) / (1 - 0.999 * 0.999);
  EXPECT_NEAR(iterates(adam, square, 2)[2][0], 0.1 + 0.1 * mean / std::sqrt(squares), 1e-8);
}

TEST(Sgd, EveryUpdateComesNearWithoutAStep) {
  const Data data(8, 400, 8, 0.6, 2);
  for (const char* loss : {"logistic", "hinge"}) {
    const Function model =
        Function::linear_model(loss, data.matrix(), data.labels, {.l2 = 0.01, .weights = data.weights});
    const double optimum = Solver().solve(model).objective();
    for (const char* update : {"plain", "momentum", "adam"})
      EXPECT_LT(Solver("sgd").set("update", update).solve(model).objective() - optimum,
                0.02 * (model(Doubles(8)) - optimum))
          << loss << update;
  }
}

TEST(Sampler, AnExpectationIsApproachedAndNeverCalledConverged) {
  const Function spread = Function::from_sampler(2, 50, [](In x, Batch seeds, Out gradient) {
    double value = 0;
    std::fill(gradient.begin(), gradient.end(), 0.0);
    for (const std::int64_t seed : seeds) {
      const double noise =
          std::ldexp(static_cast<double>(static_cast<std::uint64_t>(seed) * 0x9e3779b97f4a7c15), -63) - 1;
      for (size_t j = 0; j < 2; ++j) {
        value += std::pow(x[j] - 3.0 * j - noise, 2) / (2.0 * seeds.size());
        if (!gradient.empty()) gradient[j] += (x[j] - 3.0 * j - noise) / seeds.size();
      }
    }
    return value;
  });
  for (const char* settings : {"auto", "svrg max_iterations 60", "sgd step_decay 0.7 average 1 max_iterations 300"}) {
    const Result result = solver_with(settings).set("tolerance", 1).solve(spread);
    EXPECT_TRUE(ends_as(result, Status::iteration_limit));
    EXPECT_TRUE(near(result.x(), {0, 3}, 0.15)) << settings;
  }
  EXPECT_TRUE(refused([&] { Solver("lbfgs").solve(spread); }, "sgd, svrg"));
}

}  // namespace testing_support::sums_test
