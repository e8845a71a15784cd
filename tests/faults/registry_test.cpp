// Every method of the registry, on every kind of problem that it takes, meets every fault.
#include "faults/shortage.hpp"
#include "support/catalog.hpp"

namespace testing_support::registry_test {

using namespace thalweg;

constexpr double kNearEnough = 1e-4;

// One method on one problem, with handles that last through all that is done to them.
class Trial {
 public:
  Trial(const std::string& method, const Specimen& chosen)
      : specimen(chosen), solver(brief_solver(method)), problem(chosen.build(meddler)), clean(solve()), total(calls) {}

  Result solve() {
    calls = 0;
    const Result result = solver.solve(problem, specimen.start);
    EXPECT_TRUE(is_true(result)) << result.get_string("status") << " at " << result.objective() << ": "
                                 << result.message();
    return result;
  }

  // Each problem has an optimum, and each method keeps a finite point.
  bool is_true(const Result& result) const {
    if (result.status() == Status::infeasible || result.status() == Status::unbounded) return false;
    return !result.converged() || std::abs(result.objective() - specimen.optimum) <= kNearEnough;
  }

  // The first calls, ever fewer of the later ones, and the last.
  std::vector<long> chosen_calls() const {
    std::vector<long> chosen;
    for (long k = 1; k < total; k += 1 + k / 4) chosen.push_back(k);
    if (total > 0) chosen.push_back(total);
    return chosen;
  }

  const Specimen& specimen;
  long calls = 0;
  std::function<double()> fault;
  const Meddler meddler = [this] {
    ++calls;
    return fault ? fault() : 0;
  };
  Solver solver;
  const Problem problem;
  const Result clean;
  const long total;
};

class EveryMethod : public testing::TestWithParam<std::string> {
 protected:
  static void on_each_problem(const std::function<void(Trial&)>& test) {
    const std::vector<Specimen> specimens = specimens_for(GetParam());
    ASSERT_FALSE(specimens.empty()) << "add a problem for this method to support/catalog.cpp";
    for (const Specimen& specimen : specimens) {
      SCOPED_TRACE(specimen.name);
      Trial trial(GetParam(), specimen);
      test(trial);
      trial.fault = nullptr;
      const Result again = trial.solve();
      EXPECT_EQ(again.status(), trial.clean.status());
      EXPECT_EQ(again.x(), trial.clean.x());
    }
  }
};

INSTANTIATE_TEST_SUITE_P(Registry, EveryMethod, testing::ValuesIn(all_methods()), method_label);

TEST_P(EveryMethod, NanOnceOrFromSomeCallOn) {
  on_each_problem([](Trial& trial) {
    for (const long k : trial.chosen_calls()) {
      SCOPED_TRACE(k);
      for (const bool lasts : {false, true}) {
        trial.fault = [&] { return trial.calls == k || (lasts && trial.calls > k) ? kNan : 0; };
        const Result result = trial.solve();
        EXPECT_TRUE(std::isfinite(max_norm(result.x())));
        EXPECT_FALSE(lasts && k == 1 && result.converged());
      }
    }
  });
}

// With calls enough to get to its last check, a method must not take the best of its few values for a minimum.
TEST_P(EveryMethod, NanForGoodInALongSolve) {
  const Specimen specimen = specimens_for(GetParam()).at(0);
  Trial trial(GetParam(), specimen);
  trial.solver.set("max_iterations", 20'000).set("max_evaluations", 100'000);
  trial.fault = [&] { return trial.calls > 1 ? kNan : 0; };
  EXPECT_TRUE(!trial.solve().converged() || trial.total == 0);
}

TEST_P(EveryMethod, AFailedCallIsTheLast) {
  on_each_problem([](Trial& trial) {
    for (const long k : trial.chosen_calls()) {
      trial.fault = [&] { return trial.calls == k ? throw std::domain_error("no value") : 0; };
      trial.calls = 0;
      thalweg::Run run = trial.solver.start(trial.problem, trial.specimen.start);
      EXPECT_THROW(run.finish(), std::domain_error) << k;
      const Result result = run.result();
      EXPECT_TRUE(ends_as(result, Status::oracle_failed)) << k;
      EXPECT_EQ(trial.calls, k);
    }
  });
}

TEST_P(EveryMethod, ACallThatSaysStopIsTheLast) {
  on_each_problem([](Trial& trial) {
    for (const long k : trial.chosen_calls()) {
      trial.fault = [&] { return trial.calls == k ? throw Stop() : 0; };
      EXPECT_TRUE(ends_as(trial.solve(), Status::stopped)) << k;
      EXPECT_EQ(trial.calls, k);
    }
  });
}

// A solve that was about to end may do so in its own way.
void expect_cut_short(const Trial& trial, const Result& result, Status status) {
  EXPECT_TRUE(result.status() == status || result.converged() || result.status() == trial.clean.status())
      << result.get_string("status") << ": " << result.message();
}

TEST_P(EveryMethod, Cancelled) {
  on_each_problem([](Trial& trial) {
    Cancel cancel;
    trial.solver.set_cancel(cancel);
    cancel.request();
    EXPECT_TRUE(ends_as(trial.solve(), Status::stopped));
    for (const long k : trial.chosen_calls()) {
      SCOPED_TRACE(k);
      cancel.reset();
      trial.fault = [&] {
        if (trial.calls == k) cancel.request();
        return 0.0;
      };
      expect_cut_short(trial, trial.solve(), Status::stopped);
      EXPECT_LE(trial.calls, k + 2);
    }
    cancel.reset();
  });
}

TEST_P(EveryMethod, StoppedByItsProgressCallback) {
  on_each_problem([](Trial& trial) {
    for (std::int64_t last = 0; last < std::min<std::int64_t>(trial.clean.iterations(), 4); ++last) {
      trial.solver.on_progress([last](const ResultView& state) {
        if (state.iterations() >= last) throw Stop();
      });
      const Result result = trial.solve();
      EXPECT_TRUE(ends_as(result, Status::stopped));
      EXPECT_EQ(result.iterations(), last);
    }
    trial.solver.on_progress([](const ResultView&) {});
  });
}

TEST_P(EveryMethod, KeepsToEachLimit) {
  on_each_problem([](Trial& trial) {
    const auto solve_with = [&](const char* option, auto value) {
      SCOPED_TRACE(testing::Message() << option << " = " << value);
      const double usual = trial.solver.get_double(option);
      trial.solver.set(option, value);
      Result result = trial.solve();
      trial.solver.set(option, usual);
      return result;
    };
    for (std::int64_t most = 0; most < std::min<std::int64_t>(trial.clean.iterations(), 4); ++most) {
      const Result result = solve_with("max_iterations", most);
      expect_cut_short(trial, result, Status::iteration_limit);
      EXPECT_LE(result.iterations(), most);
    }
    for (std::int64_t most = 1; most < trial.clean.evaluations(); most += 1 + most / 4) {
      const Result result = solve_with("max_evaluations", most);
      expect_cut_short(trial, result, Status::evaluation_limit);
      EXPECT_LE(result.evaluations(), most);
      // An evaluation of a constrained problem has two callbacks.
      EXPECT_LE(trial.calls, trial.specimen.name == "disc" ? 2 * most : most);
    }
    EXPECT_TRUE(ends_as(solve_with("time_limit", 0.0), Status::time_limit));
    const double target = trial.specimen.optimum + 0.1;
    const Result result = solve_with("target", target);
    expect_cut_short(trial, result, Status::target_reached);
    EXPECT_TRUE(result.status() != Status::target_reached || result.objective() <= target);
  });
}

TEST_P(EveryMethod, AFailedAllocation) {
  on_each_problem([](Trial& trial) {
    long wrong = 0;
    expect_to_survive_shortages(
        [&] { wrong += trial.is_true(trial.solver.solve(trial.problem, trial.specimen.start)) ? 0 : 1; });
    EXPECT_EQ(wrong, 0);
  });
}

TEST(Catalog, AFailedAllocationWhileAProblemIsBuilt) {
  const Meddler idle = [] { return 0.0; };
  for (const Specimen& specimen : catalog()) {
    SCOPED_TRACE(specimen.name);
    expect_to_survive_shortages([&] { specimen.build(idle); });
  }
}

TEST(Catalog, AutoSolvesEachProblem) {
  const Meddler idle = [] { return 0.0; };
  for (const Specimen& specimen : catalog()) {
    const Result result = Solver().solve(specimen.build(idle), specimen.start);
    EXPECT_TRUE(converged(result)) << specimen.name;
    EXPECT_NEAR(result.objective(), specimen.optimum, kNearEnough) << specimen.name;
  }
}

}  // namespace testing_support::registry_test
