// Limits, callbacks, history, stepping and finite differences.
#include <chrono>
#include <thread>

#include "support/support.hpp"

namespace testing_support::driver_test {

using namespace thalweg;

class Driver : public testing::Test {
 protected:
  const Problem problem_{Function(2, rosenbrock)};
  const Doubles start_ = rosenbrock_start();
  Solver solver_{"lbfgs"};
};

TEST_F(Driver, EachLimitHasItsOwnStatusAndNamesItsOption) {
  const auto with = [&](const char* option, double value) {
    Result result = Solver("lbfgs").set(option, value).solve(problem_, start_);
    EXPECT_TRUE(mentions(result.message(), option));
    EXPECT_EQ(result.objective(), rosenbrock(result.x(), {}));
    return result;
  };
  EXPECT_TRUE(ends_as(with("max_iterations", 3), Status::iteration_limit));
  EXPECT_EQ(with("max_iterations", 3).iterations(), 3);
  EXPECT_EQ(with("max_iterations", 0).x(), start_);
  EXPECT_TRUE(ends_as(with("time_limit", 0), Status::time_limit));
  EXPECT_TRUE(ends_as(with("target", 0.5), Status::target_reached));
  EXPECT_LE(with("target", 0.5).objective(), 0.5);
  EXPECT_EQ(with("target", 100).evaluations(), 1);
}

TEST_F(Driver, TheClockRestartsWithEachSolve) {
  solver_.set("time_limit", 0.05).set("max_iterations", 0);
  const Function slow(2, [](In x, Out gradient) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    return rosenbrock(x, gradient);
  });
  for (int solve = 0; solve < 4; ++solve) {
    const auto before = std::chrono::steady_clock::now();
    const double seconds = solver_.solve(slow, start_).seconds();
    EXPECT_GE(seconds, 0.02);
    EXPECT_LE(seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - before).count());
  }
}

TEST_F(Driver, AnotherThreadCanCancel) {
  Cancel cancel;
  int calls = 0;
  const Function interrupted(2, [&](In x, Out gradient) {
    if (++calls == 5) std::thread([&] { cancel.request(); }).join();
    return rosenbrock(x, gradient);
  });
  const Result result = solver_.set_cancel(cancel).solve(interrupted, start_);
  EXPECT_TRUE(ends_as(result, Status::stopped));
  EXPECT_EQ(calls, 5);
  cancel.reset();
  EXPECT_TRUE(converged(solver_.solve(interrupted, start_)));
}

TEST_F(Driver, ProgressHistoryAndLogTellTheSameStory) {
  Doubles seen;
  std::string log;
  solver_.set("history", 1).on_log([&](LogLevel, std::string_view line) { log += line; });
  solver_.on_progress([&](const ResultView& state) {
    EXPECT_EQ(state.iterations(), std::ssize(seen));
    EXPECT_EQ(state.objective(), rosenbrock(state.x(), {}));
    seen.push_back(state.objective());
  });
  const Result result = solver_.solve(problem_, start_);
  EXPECT_EQ(result.get_array("history.objective"), seen);
  EXPECT_EQ(std::ssize(seen), result.iterations() + 1);
  EXPECT_EQ(result.get_array("history.measure").back(), result.measure());
  EXPECT_EQ(result.get_array("history.evaluations").back(), result.evaluations());
  EXPECT_LE(result.get_array("history.seconds").back(), result.seconds());
  EXPECT_TRUE(mentions(log, result.message()));
}

TEST_F(Driver, ProgressCanStopOrThrow) {
  solver_.on_progress([](const ResultView& state) { state.iterations() == 2 ? throw Stop() : void(); });
  EXPECT_TRUE(ends_as(solver_.solve(problem_, start_), Status::stopped));
  solver_.on_progress([](const ResultView&) { throw std::range_error("from progress"); });
  EXPECT_THROW(solver_.solve(problem_, start_), std::range_error);
}

TEST_F(Driver, SteppingAndRaisingLimitsRetraceOneSolve) {
  const Result whole = solver_.solve(problem_, start_);
  thalweg::Run stepped = solver_.start(problem_, start_);
  EXPECT_EQ(stepped.result().evaluations(), 0);
  EXPECT_EQ(stepped.step(0), Status::running);
  EXPECT_EQ(stepped.result().x(), start_);
  while (stepped.step() == Status::running) continue;
  thalweg::Run rationed = solver_.start(problem_, start_);
  for (int cap = 1; rationed.set("max_evaluations", cap).finish() == Status::evaluation_limit; ++cap) continue;
  for (const Result& result : {stepped.result(), rationed.result()}) {
    EXPECT_EQ(result.x(), whole.x());
    EXPECT_EQ(result.evaluations(), whole.evaluations());
  }
  EXPECT_EQ(stepped.set("tolerance", 1e-11).finish(), Status::converged);
  EXPECT_LE(stepped.result().measure(), 1e-11);
  EXPECT_TRUE(refused([&] { stepped.set("memory", 3); }, "fixed once a run exists"));
}

TEST_F(Driver, ResultFieldsAreCheckedByNameAndType) {
  const Result result = Solver().solve(problem_, start_);
  EXPECT_EQ(result.method(), "lbfgs");
  EXPECT_TRUE(mentions(result.get_string("reason"), "gradient"));
  EXPECT_EQ(result.get_double("certificate.stationarity"), max_norm(gradient_at(Function(2, rosenbrock), result.x())));
  EXPECT_TRUE(refused([&] { result.get_double("objectiv"); }, "did you mean 'objective'"));
  EXPECT_TRUE(refused([&] { result.get_int("objective"); }, "has type double"));
  EXPECT_TRUE(refused([&] { result.get_array("history.measure"); }, "set the option 'history'"));
  EXPECT_TRUE(refused([&] { solver_.solve(problem_, {1}); }, "needs 2"));
  EXPECT_TRUE(refused([&] { solver_.solve(problem_, {1, kInf}); }, "start[1]"));
}

TEST_F(Driver, DifferencesConvergeOnlyWhenTheTrueGradientIsSmall) {
  for (const double offset : {0.0, 1e3, 1e6, 1e12}) {
    const Result result = solver_.solve(Function(2, [=](In x) { return rosenbrock(x, {}) + offset; }), start_);
    EXPECT_TRUE(offset > 1e3 ? result.converged() || result.status() == Status::stalled : result.converged()) << offset;
    const double true_measure = max_norm(gradient_at(Function(2, rosenbrock), result.x()));
    EXPECT_TRUE(!result.converged() || true_measure <= 1e-6) << offset << " " << true_measure;
  }
}

TEST_F(Driver, DifferencesWorkInNarrowBoxesAndAtTheEdgeOfADomain) {
  Problem narrow(Function(2, [](In x) {
    EXPECT_TRUE(x[0] >= 0.5 && x[0] <= 0.5 + 1e-12 && x[1] <= 0.2);
    return rosenbrock(x, {});
  }));
  EXPECT_TRUE(converged(solver_.solve(narrow.set_bounds({0.5, -1}, {0.5 + 1e-12, 0.2}))));
  const Result edge = solver_.solve(Function(1, [](In x) { return std::pow(1 - x[0], 1.5) + 3 * x[0]; }), {1});
  EXPECT_TRUE(near(edge.x(), {-3}, 1e-5));
}

}  // namespace testing_support::driver_test
