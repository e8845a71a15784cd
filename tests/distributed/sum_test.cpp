// A sum across processes: its answers, and that all processes end together.
#include "distributed/threads.hpp"

namespace testing_support::sum_test {

using namespace thalweg;

constexpr int64_t kColumns = 5;
// Uneven parts, one of them empty. The labels are sorted, so most parts lack a class.
constexpr std::array<int64_t, 5> kCuts{0, 7, 7, 60, 90};

struct Rows {
  Rows(int64_t begin, int64_t end, int classes) {
    Random random(3);
    const Doubles all = random.vector(kCuts.back() * kColumns);
    const Doubles own(all.begin() + begin * kColumns, all.begin() + end * kColumns);
    features = Matrix::from_dense(end - begin, kColumns, own, Layout::row_major);
    for (int64_t i = begin; i < end; ++i) {
      const int64_t label = 2 + i * classes / kCuts.back();
      labels.push_back(static_cast<double>(label));
      weights.push_back(static_cast<double>(1 + i % 3));
    }
  }
  LinearModelOptions options() const { return {.l2 = 0.05, .intercept = true, .weights = weights}; }

  Matrix features;
  Doubles labels;
  Doubles weights;
};

Function whole_model(const std::string& loss = "logistic") {
  const Rows rows(0, kCuts.back(), loss == "softmax" ? 3 : 2);
  return Function::linear_model(loss, rows.features, rows.labels, rows.options());
}

Function shared_model(const Communicator& all, int rank, const std::string& loss = "logistic") {
  const Rows rows(kCuts[rank], kCuts[rank + 1], loss == "softmax" ? 3 : 2);
  return all.linear_model(loss, rows.features, rows.labels, rows.options());
}

// The mean of |x - i|^2 / 2 + |x|^4 / 4 over ten i. `visit` may throw.
Function quartic(const std::function<void()>& visit) {
  return Function::from_finite_sum(3, 10, [visit](In x, std::span<const int64_t> indices, Out gradient) {
    visit();
    const double squares = dot(x, x);
    double value = squares * squares / 4;
    for (size_t j = 0; j < gradient.size(); ++j) gradient[j] = squares * x[j];
    const auto count = static_cast<double>(indices.size());
    for (const int64_t i : indices) {
      for (size_t j = 0; j < x.size(); ++j) {
        const double miss = x[j] - static_cast<double>(i * static_cast<int64_t>(j + 1));
        value += miss * miss / (2 * count);
        if (!gradient.empty()) gradient[j] += miss / count;
      }
    }
    return value;
  });
}

TEST(DistributedSum, HasTheDerivativesOfTheWhole) {
  for (const std::string loss : {"logistic", "softmax", "squared"}) {
    const Function whole = whole_model(loss);
    const Doubles x = Random(1).vector(whole.dimension());
    const Doubles v = Random(2).vector(x.size());
    on_processes(4, [&](const Communicator& all, int rank) {
      const Function sum = shared_model(all, rank, loss);
      EXPECT_NEAR(sum(x), whole(x), 1e-14);
      EXPECT_TRUE(near(gradient_at(sum, x), gradient_at(whole, x), 1e-14));
      EXPECT_TRUE(near(sum.hessian_product(x, v), whole.hessian_product(x, v), 1e-14));
    });
  }
}

TEST(DistributedSum, RefusesOnAllWhatIsWrongOnOne) {
  on_processes(4, [](const Communicator& all, int rank) {
    const Function part = quartic([] {});
    EXPECT_TRUE(refused([&] { all.sum(3, part, rank == 2 ? -1 : 1); }, "not negative (on process 2)"));
    EXPECT_TRUE(refused([&] { all.sum(rank == 1 ? 4 : 3, Function()); }, "process 1 has 4"));
    EXPECT_TRUE(refused([&] { all.sum(3, Function()); }, "every process is empty"));
    const Function sum = all.sum(3, part);
    EXPECT_TRUE(refused([&] { Function::scale(sum, 2); }, "can only be an objective"));
    EXPECT_TRUE(refused([&] { Function::sum({sum, part}); }, "can only be an objective"));
    const Problem problem(sum);
    for (const char* method : {"sgd", "sag", "saga"})
      EXPECT_TRUE(refused([&] { Solver(method).solve(problem); }, "needs all terms in one process"));
    EXPECT_TRUE(refused([&] { Solver(rank == 3 ? "sag" : "lbfgs").solve(problem); }, "(on process 3)"));
    EXPECT_TRUE(refused([&] { Solver().solve(problem, {rank == 1 ? 1.0 : 0.0, 0, 0}); }, "out of step"));
    EXPECT_TRUE(converged(Solver().solve(problem)));
  });
}

TEST(DistributedSum, ACallOfTheOracleIsOneAllReduce) {
  const auto count = [](int64_t calls) {
    return on_processes(4, [&](const Communicator& all, int rank) {
      const Function sum = shared_model(all, rank);
      for (int64_t k = 0; k < calls; ++k) gradient_at(sum, Doubles(kColumns + 1));
    });
  };
  EXPECT_EQ(count(5) - count(0), 5);
}

TEST(DistributedSum, AFailedAllReduceIsAnError) {
  bool works = true;
  const auto all_reduce = [](void* user, int64_t, double*) { return *static_cast<bool*>(user) ? 0 : 7; };
  thw_communicator* handle = nullptr;
  ASSERT_EQ(thw_communicator_from_callback(0, 1, all_reduce, &works, nullptr, &handle), THW_OK);
  const Problem problem(Communicator(handle).sum(3, quartic([&] { works = false; })));
  EXPECT_TRUE(refused([&] { Solver().solve(problem); }, "all-reduce callback failed with code 7"));
}

class Distributed : public testing::TestWithParam<std::string> {
 protected:
  static Solver solver() {
    Solver made(GetParam());
    made.set("tolerance", 1e-8);
    return made;
  }

  // solve(communicator, rank) ends in the same way and at the same point on three processes.
  static void expect_ending(Status status, const std::string& message,
                            const std::function<Result(const Communicator&, int)>& solve) {
    std::array<Result, 3> results{Result(nullptr), Result(nullptr), Result(nullptr)};
    on_processes(3, [&](const Communicator& all, int rank) { results[rank] = solve(all, rank); });
    for (const Result& result : results) {
      EXPECT_TRUE(ends_as(result, status));
      EXPECT_TRUE(mentions(result.get_string("message"), message));
      EXPECT_EQ(result.x(), results[0].x());
      EXPECT_EQ(result.iterations(), results[0].iterations());
    }
  }
};

TEST_P(Distributed, FindsTheMinimumOfTheWhole) {
  for (const std::string loss : {"logistic", "softmax"}) {
    const auto solve = [&](const Function& objective) {
      Problem problem(objective);
      if (GetParam() == "fista" || GetParam() == "svrg")
        problem.set_regularizer(Function::l1_norm(Doubles(objective.dimension(), 0.01)));
      return solver().solve(problem);
    };
    const double expected = solve(whole_model(loss)).objective();
    on_processes(4, [&](const Communicator& all, int rank) {
      const Result result = solve(shared_model(all, rank, loss));
      EXPECT_TRUE(converged(result));
      EXPECT_NEAR(result.objective(), expected, 1e-8);
    });
  }
}

TEST_P(Distributed, TakesCallbacks) {
  expect_ending(Status::converged, "", [](const Communicator& all, int rank) {
    return solver().set("tolerance", 1e-5).solve(Problem(all.sum(3, rank == 0 ? Function() : quartic([] {}), rank)));
  });
}

TEST_P(Distributed, OneOracleStopsAll) {
  for (const int last_call : {1, 2, 3, 6}) {
    expect_ending(Status::stopped, "asked to stop (on process 1)", [&](const Communicator& all, int rank) {
      int calls = 0;
      return solver().solve(Problem(all.sum(3, quartic([&] {
                                              if (rank == 1 && ++calls == last_call) throw Stop();
                                            }))));
    });
  }
}

TEST_P(Distributed, OneExceptionFailsAll) {
  on_processes(3, [](const Communicator& all, int rank) {
    int calls = 0;
    const Problem problem(all.sum(3, quartic([&] {
                                    if (rank == 2 && ++calls == 4) throw std::range_error("broken");
                                  })));
    if (rank == 2) {
      EXPECT_THROW(solver().solve(problem), std::range_error);
    } else {
      const Result result = solver().solve(problem);
      EXPECT_TRUE(ends_as(result, Status::oracle_failed));
      EXPECT_TRUE(mentions(result.get_string("message"), "(on process 2)"));
    }
  });
}

TEST_P(Distributed, OneProgressCallbackOrCancellationStopsAll) {
  for (const bool cancels : {false, true}) {
    expect_ending(Status::stopped, cancels ? "cancelled (on process 2)" : "progress callback",
                  [&](const Communicator& all, int rank) {
                    Cancel cancel;
                    Solver own = solver();
                    own.set_cancel(cancel).on_progress([&](const ResultView& state) {
                      if (rank == 2 && state.iterations() == 1) cancels ? cancel.request() : throw Stop();
                    });
                    return own.solve(Problem(all.sum(3, quartic([] {}))));
                  });
  }
}

TEST_P(Distributed, OneLimitEndsAll) {
  expect_ending(Status::iteration_limit, "max_iterations = 1", [](const Communicator& all, int rank) {
    return solver().set("max_iterations", rank == 1 ? 1 : 100).solve(Problem(all.sum(3, quartic([] {}))));
  });
}

TEST_P(Distributed, OneClockEndsAllAndTheyCanGoOn) {
  expect_ending(Status::converged, "", [](const Communicator& all, int rank) {
    Solver own = solver();
    own.set("tolerance", 1e-5).set("time_limit", rank == 1 ? 1e-12 : kInf);
    thalweg::Run run = own.start(Problem(all.sum(3, quartic([] {}))));
    EXPECT_EQ(run.finish(), Status::time_limit);
    run.set("time_limit", kInf).finish();
    return run.result();
  });
}

INSTANTIATE_TEST_SUITE_P(, Distributed, testing::Values("lbfgs", "newton-cg", "fista", "svrg"), method_label);

TEST(DistributedSum, AFailureBetweenRoundsEndsAll) {
  on_processes(3, [](const Communicator& all, int rank) {
    int calls = 0;
    Function zero(3, [](In) { return 0.0; });
    zero.set_prox([&](In v, double, Out out) {
      if (rank == 1 && ++calls == 5) throw Stop();
      std::copy(v.begin(), v.end(), out.begin());
    });
    Problem problem(all.sum(3, quartic([] {})));
    problem.set_regularizer(zero.declare_convex());
    const Result result = Solver("fista").solve(problem);
    EXPECT_TRUE(ends_as(result, Status::stopped));
    EXPECT_TRUE(mentions(result.get_string("message"), "prox callback asked to stop (on process 1)"));
  });
}

}  // namespace testing_support::sum_test
