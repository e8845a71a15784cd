#include "faults/shortage.hpp"
#include "fuzz/readers.hpp"

namespace testing_support {

TEST(Lbfgs, AnIterationAllocatesNothing) {
  for (const bool bounded : {false, true}) {
    for (const int n : {50, 20'000}) {
      thalweg::Problem problem(thalweg::Function(n, rosenbrock));
      if (bounded) problem.set_bounds(Doubles(n, -1), Doubles(n, 1.01));
      thalweg::Solver solver("lbfgs");
      solver.set("threads", 1).on_progress([](const thalweg::ResultView&) {});
      thalweg::Run run = solver.start(problem, rosenbrock_start(n));
      run.step(0);
      const long before = heap::allocations();
      const thalweg::Status status = run.step(25);
      EXPECT_EQ(heap::allocations(), before);
      EXPECT_GT(before, 0);
      EXPECT_EQ(status, thalweg::Status::running);
    }
  }
}

TEST(Readers, AFailedAllocation) {
  for (const Reader& reader : readers()) {
    SCOPED_TRACE(reader.name);
    // The JSON library allocates in a destructor. Only the program uses it.
    if (reader.name == "model") continue;
    const std::string path = sample_of(reader);
    expect_to_survive_shortages([&] { reader.read(path); });
  }
}

TEST(Factorization, AFailedAllocation) {
  const auto a = thalweg::Matrix::from_dense(3, 3, {4, 1, 0, 1, 4, 1, 0, 1, 4});
  for (const char* kind :
       {"cholesky", "sparse-cholesky", "ldlt", "symmetric-eigen", "lu", "sparse-lu", "qr", "sparse-qr", "svd"}) {
    SCOPED_TRACE(kind);
    double worst = 0;
    expect_to_survive_shortages([&] {
      for (const double entry : thalweg::Factorization(kind, a).solve({5, 6, 5}))
        worst = std::max(worst, std::abs(entry - 1));
    });
    EXPECT_LT(worst, 1e-14);
  }
}

}  // namespace testing_support
