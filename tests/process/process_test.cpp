// A solve gives the same bits whatever else the process does.
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

#include "support/support.hpp"

namespace testing_support::process_test {

using namespace thalweg;

Doubles small_solve(const std::function<void()>& meanwhile = [] {}) {
  const auto objective = [&](In x, Out gradient) {
    meanwhile();
    return rosenbrock(x, gradient);
  };
  return Solver().set("seed", 7).solve(Function(6, objective), rosenbrock_start(6)).x();
}

// Large enough for the workers.
Doubles large_solve(int threads, bool bounded = false) {
  constexpr int kSize = 70'001;
  Problem problem(Function(kSize, rosenbrock));
  if (bounded) problem.set_bounds({}, Doubles(kSize, 0.9));
  return Solver("lbfgs").set("threads", threads).set("max_iterations", 12).solve(problem, rosenbrock_start(kSize)).x();
}

TEST(Process, ASolveInsideAnOracle) {
  const Doubles alone = small_solve();
  EXPECT_EQ(small_solve([&] { EXPECT_EQ(small_solve(), alone); }), alone);
}

TEST(Process, AnOracleThatCallsRand) {
  EXPECT_EQ(small_solve([] { std::srand(std::rand()); }), small_solve());
}

TEST(Process, EightThreadsShareOneProblem) {
  Random random(1);
  const Problem problem(
      Function::linear_model("squared", Matrix::from_dense(3000, 40, random.vector(120'000)), random.vector(3000)));
  const auto solve = [&] { return Solver("lbfgs").set("preconditioner", "diagonal").solve(problem).x(); };
  std::vector<Doubles> results(8);
  std::vector<std::jthread> threads;
  threads.reserve(results.size());
  for (Doubles& result : results) threads.emplace_back([&] { result = solve(); });
  threads.clear();
  const Doubles alone = Solver("lbfgs").set("preconditioner", "diagonal").set("threads", 1).solve(problem).x();
  for (const Doubles& result : results) EXPECT_EQ(result, alone);
}

TEST(Process, TheNumberOfThreadsChangesNoBit) {
  for (const bool bounded : {false, true}) EXPECT_TRUE(large_solve(1, bounded) == large_solve(64, bounded));
}

TEST(Process, ASolveAfterFork) {
  const Doubles in_parent = large_solve(2);
  const pid_t child = fork();
  if (child == 0) _exit(large_solve(2) == in_parent ? 0 : 1);
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

}  // namespace testing_support::process_test
