// The host survives deep and huge input, gets no thread that it did not ask for, and can end any stage of a solve.
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <thread>

#include "base/interrupts.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "support/support.hpp"

namespace testing_support::host_test {

using namespace thalweg;

Function bowl_at(const Doubles& centre) {
  return Function::shift(Function::squared_l2_norm(std::ssize(centre)), centre);
}

TEST(Host, ALongChainOfRulesIsFlattened) {
  constexpr int kTerms = 30'000;
  Function sum = bowl_at({0.0});
  Function moved = Function::add_linear(Function::l1_norm(1), {0.25}, 0);
  for (int k = 1; k < kTerms; ++k) {
    sum = Function::sum({sum, bowl_at({static_cast<double>(k % 3)})});
    moved = Function::add_linear(Function::shift(moved, {1.0}), {}, 2);
  }
  EXPECT_TRUE(near(Solver().solve(sum).x(), {1.0}, 1e-9));
  EXPECT_DOUBLE_EQ(moved({kTerms + 3.0}), 5 + 2.0 * (kTerms - 1));
}

TEST(Host, WhatCannotBeFlattenedIsRefused) {
  const auto nest = [](const std::function<Function(const Function&)>& rule) {
    return [rule] {
      Function f = bowl_at({1.0});
      for (int k = 0; k < 5000; ++k) f = rule(f);
    };
  };
  EXPECT_TRUE(refused(nest([](const Function& f) {
                        return Function::sum({Function::shift(f, {1.0}), bowl_at({0.0})});
                      }),
                      "nested"));
  EXPECT_TRUE(refused(nest([](const Function& f) { return Function::sum({f, f}); }), "parts"));
  EXPECT_TRUE(refused(
      [] {
        Set set = Set::orthant(1);
        for (int k = 0; k < 5000; ++k) set = Set::product({set, Set::l2_ball(1)});
      },
      "nested"));
}

TEST(Host, ASparseLuTakesEntriesWhoseSumOverflows) {
  Factorization lu("sparse-lu", Matrix::from_dense(2, 2, {1.5e308, 1, 1.5e308, 3}));
  EXPECT_NEAR(lu.get_double("log_determinant"), std::log(1.5e308) + std::log(2), 1e-9);
  EXPECT_EQ(lu.get_int("determinant_sign"), 1);
}

// Six entries in each row at random places, so that a factorization fills in.
Matrix scattered(std::int64_t rows, std::int64_t cols, Random& random) {
  std::vector<std::int64_t> i;
  std::vector<std::int64_t> j;
  for (std::int64_t k = 0; k < 6 * rows; ++k) {
    i.push_back(k / 6);
    j.push_back(static_cast<std::int64_t>(random.below(cols)));
  }
  return Matrix::from_triplets(rows, cols, i, j, random.vector(i.size(), 0.1, 1));
}

Program packing(std::int64_t n, Random& random) {
  return {random.vector(n, -1, 0), scattered(n, n, random), {}, Doubles(n, 1.2), Doubles(n, 0), Doubles(n, 1)};
}

// A positive definite matrix with the pattern of a random graph, whose diagonal does not dominate.
Matrix gram_of_pairs(std::int64_t n, Random& random) {
  std::vector<std::int64_t> i;
  std::vector<std::int64_t> j;
  for (std::int64_t k = 0; k < n; ++k) {
    const std::array group{k, static_cast<std::int64_t>(random.below(n)), static_cast<std::int64_t>(random.below(n)),
                           static_cast<std::int64_t>(random.below(n))};
    for (size_t e = 0; e < 16; ++e) {
      i.push_back(group[e / 4]);
      j.push_back(group[e % 4]);
    }
    i.push_back(k);
    j.push_back(k);
  }
  return Matrix::from_triplets(n, n, i, j, Doubles(i.size(), 1));
}

TEST(Host, OneThreadIsOneThreadAndAChildCanSolve) {
  Random random(1);
  Program program = packing(600, random);
  program.set_quadratic(gram_of_pairs(600, random));
  const auto threads = [] { return std::ranges::distance(std::filesystem::directory_iterator("/proc/self/task")); };
  const auto solves = [&] { return Solver().set("threads", 1).solve(program).converged(); };
  const auto before = threads();
  EXPECT_TRUE(solves());
  EXPECT_EQ(threads(), before);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(solves() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

// Each of these spends its first minutes in one factorization or one nested solve, so a solve that ends before its
// first iteration has been interrupted inside that.
TEST(Host, ALimitReachesEveryStage) {
  constexpr std::int64_t kSize = 20'000;
  Random random(2);
  const auto bowl = [](std::int64_t n) { return Problem(bowl_at(Doubles(n, 1))); };
  std::vector<std::tuple<std::string, Problem, Doubles>> cases;
  cases.emplace_back("interior-point", packing(kSize, random), Doubles());
  cases.emplace_back("interior-point", std::move(packing(kSize, random).set_quadratic(gram_of_pairs(kSize, random))),
                     Doubles());
  const Matrix rows = scattered(kSize, 2 * kSize, random);
  cases.emplace_back("augmented-lagrangian", std::move(bowl(2 * kSize).set_equalities(rows, Doubles(kSize, 1))),
                     Doubles());
  cases.emplace_back("nonlinear-interior-point", std::move(bowl(2 * kSize).set_equalities(rows, Doubles(kSize, 1))),
                     Doubles());
  Problem with_hessian(Function::quadratic(gram_of_pairs(2 * kSize, random)));
  cases.emplace_back("newton", std::move(with_hessian.set_equalities(rows, Doubles(kSize, 1))), Doubles());
  cases.emplace_back("projected-gradient", std::move(bowl(kSize).set_domain(Set::polyhedron(packing(kSize, random)))),
                     Doubles(kSize, 0.5));
  Program mixed = packing(kSize, random);
  mixed.add_row({1, 2}, {1, 1}, 0.5, kInf);
  cases.emplace_back("branch-and-bound", std::move(mixed.set_integer(0)), Doubles(kSize, 0));
  for (const auto& [method, problem, start] : cases) {
    const Result result = Solver(method).set("time_limit", 0.1).solve(problem, start);
    EXPECT_TRUE(ends_as(result, Status::time_limit)) << method;
    EXPECT_EQ(result.iterations(), 0) << method;
    Cancel cancel;
    std::jthread timer([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
      cancel.request();
    });
    EXPECT_TRUE(ends_as(Solver(method).set_cancel(cancel).solve(problem, start), Status::stopped)) << method;
  }
}

// R'R = A'A for any orthogonal factor.
TEST(Host, ALongDenseFactorizationIsSplitOrAnnounced) {
  constexpr size_t kOrder = 1300;
  Random random(3);
  const Doubles a = random.vector(kOrder * kOrder);
  Doubles r = a;
  int checks = 0;
  double announced = 0;
  const auto count = [&](double seconds) {
    ++checks;
    if ((announced = seconds) > 0) throw std::length_error("too long");
  };
  const thw::InterruptCheck check(count);
  const thw::InterruptScope scope(&check);
  thw::triangularize(kOrder, kOrder, r.data());
  EXPECT_GT(checks, 10);
  const auto column = [](const Doubles& matrix, size_t j, size_t length) {
    return In(matrix).subspan(j * kOrder, length);
  };
  for (const size_t j : {5, 700, 1299})
    EXPECT_NEAR(dot(column(r, j, j + 1), column(r, 1299, j + 1)), dot(column(a, j, kOrder), column(a, 1299, kOrder)),
                1e-9);
  Doubles eigenvalues(kOrder);
  EXPECT_THROW(thw::symmetric_eigen({r.data(), kOrder, kOrder}, eigenvalues), std::length_error);
}

}  // namespace testing_support::host_test
