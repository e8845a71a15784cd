// Solves that run at the same time share problems, and give the bits that they give alone.
#include <thread>

#include "support/catalog.hpp"
#include "support/support.hpp"

namespace testing_support::concurrency_test {

using namespace thalweg;

// The threads go first, so that they also meet in whatever is set up at the first use.
void expect_the_same_on_threads(const std::function<Doubles()>& solve) {
  std::vector<Doubles> results(3);
  std::vector<std::jthread> threads;
  threads.reserve(results.size());
  for (Doubles& result : results) threads.emplace_back([&] { result = solve(); });
  threads.clear();
  const Doubles alone = solve();
  for (const Doubles& result : results) EXPECT_EQ(result, alone);
}

TEST(Concurrency, EveryMethodOnEveryKindOfProblem) {
  const Meddler idle = [] { return 0.0; };
  for (const std::string& method : all_methods()) {
    for (const Specimen& specimen : specimens_for(method)) {
      SCOPED_TRACE(method + " on " + specimen.name);
      const Problem problem = specimen.build(idle);
      expect_the_same_on_threads([&] { return brief_solver(method).solve(problem, specimen.start).x(); });
    }
  }
}

TEST(Concurrency, SolvesWithWorkersOfTheirOwn) {
  constexpr std::int64_t kRows = 60'000;
  constexpr std::int64_t kCols = 50;
  Random random(2);
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  for (std::int64_t k = 0; k < 8 * kRows; ++k) {
    rows.push_back(k / 8);
    cols.push_back(static_cast<std::int64_t>(random.below(kCols)));
  }
  const Matrix features = Matrix::from_triplets(kRows, kCols, rows, cols, random.vector(rows.size()));
  for (const char* method : {"lbfgs", "newton-cg", "coordinate-descent", "svrg"}) {
    SCOPED_TRACE(method);
    const Problem problem(Function::linear_model("squared", features, random.vector(kRows), {.l2 = 0.01}));
    expect_the_same_on_threads(
        [&] { return Solver(method).set("threads", 2).set("max_iterations", 2).solve(problem).x(); });
  }
}

TEST(Concurrency, AnObjectiveThatIsCalledOnSeveralThreads) {
  const Problem problem(Function::thread_safe(3, [](In x) { return rosenbrock(x, {}); }));
  expect_the_same_on_threads([&] { return brief_solver("cma-es").set("threads", 2).solve(problem).x(); });
}

TEST(Concurrency, ACancelFromAnotherThread) {
  Cancel cancel;
  std::jthread canceller;
  Solver solver("gradient-descent");
  solver.set("tolerance", 0).set_cancel(cancel).on_progress([&](const ResultView& state) {
    if (state.iterations() == 0) canceller = std::jthread([&] { cancel.request(); });
    if (state.iterations() == 200) canceller.join();
  });
  EXPECT_TRUE(ends_as(solver.solve(Function(2, rosenbrock), rosenbrock_start()), Status::stopped));
}

}  // namespace testing_support::concurrency_test
