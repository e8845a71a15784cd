// An iteration allocates nothing. This file replaces operator new, so it is a program of its own.
#include <atomic>

#include "support/support.hpp"

namespace {
std::atomic<long> allocations = 0;
}

void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return operator new(size); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  ++allocations;
  return std::aligned_alloc(static_cast<std::size_t>(alignment), size);
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept { std::free(block); }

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
      const long before = allocations;
      const thalweg::Status status = run.step(25);
      EXPECT_EQ(allocations, before);
      EXPECT_GT(before, 0);
      EXPECT_EQ(status, thalweg::Status::running);
    }
  }
}

}  // namespace testing_support
