#include "bench/smooth_peers.hpp"

#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <lbfgs.h>
#include <nlopt.h>

#include <cmath>
#include <thalweg/thalweg.hpp>

extern "C" void setulb_(int* n, int* m, double* x, const double* lower, const double* upper, int* kinds, double* f,
                        double* g, double* factr, double* pgtol, double* work, int* integer_work, char* task,
                        int* print_level, char* saved_text, int* saved_flags, int* saved_integers, double* saved_reals,
                        size_t task_length, size_t saved_text_length);

namespace bench {
namespace {

constexpr int kMemory = 10;

class CeresObjective final : public ceres::FirstOrderFunction {
 public:
  explicit CeresObjective(const Task& task) : task_(task) {}
  bool Evaluate(const double* x, double* value, double* gradient) const override {
    *value = task_.objective({x, task_.start.size()}, {gradient, gradient == nullptr ? 0 : task_.start.size()});
    return true;
  }
  int NumParameters() const override { return static_cast<int>(task_.start.size()); }

 private:
  const Task& task_;
};

}  // namespace

Outcome run_thalweg(const Task& task, int threads, const std::string& precision) {
  thalweg::Problem problem(thalweg::Function(std::ssize(task.start), std::cref(task.objective)));
  problem.set_bounds(task.lower, task.upper);
  thalweg::Solver solver("lbfgs");
  solver.set("tolerance", task.tolerance).set("max_iterations", task.iterations).set("memory", kMemory);
  const thalweg::Result result =
      solver.set("threads", threads).set("memory_precision", precision).solve(problem, task.start);
  return {result.x(), static_cast<int>(result.iterations())};
}

Outcome run_lbfgsb(const Task& task) {
  Outcome outcome{task.start};
  const size_t size = task.start.size();
  int n = static_cast<int>(size);
  int m = kMemory;
  const std::vector<double> unused(task.lower.empty() ? size : 0);
  std::vector<int> kinds(size);
  for (size_t i = 0; i < task.lower.size(); ++i) {
    const bool capped = std::isfinite(task.upper[i]);
    kinds[i] = std::isfinite(task.lower[i]) ? (capped ? 2 : 1) : (capped ? 3 : 0);
  }
  std::vector<double> gradient(size);
  std::vector<double> work((2 * kMemory + 5) * size + size_t{11} * kMemory * kMemory + size_t{8} * kMemory);
  std::vector<int> integer_work(3 * size);
  std::string request = "START";
  request.resize(60, ' ');
  char saved_text[60];
  int saved_flags[4];
  int saved_integers[44];
  double saved_reals[29];
  double value = 0;
  double factr = 0;
  double tolerance = task.tolerance;
  int print_level = -1;
  while (outcome.iterations < task.iterations) {
    setulb_(&n, &m, outcome.x.data(), (task.lower.empty() ? unused : task.lower).data(),
            (task.upper.empty() ? unused : task.upper).data(), kinds.data(), &value, gradient.data(), &factr,
            &tolerance, work.data(), integer_work.data(), request.data(), &print_level, saved_text, saved_flags,
            saved_integers, saved_reals, 60, 60);
    if (request.starts_with("FG")) {
      value = task.objective(outcome.x, gradient);
    } else if (request.starts_with("NEW_X")) {
      ++outcome.iterations;
    } else {
      break;
    }
  }
  return outcome;
}

Outcome run_liblbfgs(const Task& task) {
  struct State {
    const Task& task;
    int iterations;
  } state{task, 0};
  const int n = static_cast<int>(task.start.size());
  lbfgs_parameter_t parameters;
  lbfgs_parameter_init(&parameters);
  parameters.m = kMemory;
  parameters.epsilon = task.tolerance;
  parameters.max_iterations = task.iterations;
  double* x = lbfgs_malloc(n);
  std::copy(task.start.begin(), task.start.end(), x);
  const auto evaluate = [](void* user, const double* at, double* gradient, int, double) {
    const Task& given = static_cast<State*>(user)->task;
    return given.objective({at, given.start.size()}, {gradient, given.start.size()});
  };
  const auto count = [](void* user, const double*, const double*, double, double, double, double, int, int k, int) {
    static_cast<State*>(user)->iterations = k;
    return 0;
  };
  lbfgs(n, x, nullptr, evaluate, count, &state, &parameters);
  Outcome outcome{{x, x + n}, state.iterations};
  lbfgs_free(x);
  return outcome;
}

Outcome run_nlopt(const Task& task) {
  Outcome outcome{task.start};
  nlopt_opt solver = nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(task.start.size()));
  const auto evaluate = [](unsigned n, const double* x, double* gradient, void* user) {
    return static_cast<const Task*>(user)->objective({x, n}, {gradient, gradient == nullptr ? 0 : n});
  };
  nlopt_set_min_objective(solver, evaluate, const_cast<Task*>(&task));
  nlopt_set_vector_storage(solver, kMemory);
  nlopt_set_maxeval(solver, task.iterations);
  double value = 0;
  nlopt_optimize(solver, outcome.x.data(), &value);
  nlopt_destroy(solver);
  return outcome;
}

Outcome run_ceres(const Task& task) {
  Outcome outcome{task.start};
  ceres::GradientProblemSolver::Options options;
  options.max_lbfgs_rank = kMemory;
  options.use_approximate_eigenvalue_bfgs_scaling = true;
  options.max_num_iterations = task.iterations;
  options.gradient_tolerance = task.tolerance;
  options.function_tolerance = options.parameter_tolerance = 0;
  options.logging_type = ceres::SILENT;
  ceres::GradientProblemSolver::Summary summary;
  ceres::Solve(options, ceres::GradientProblem(new CeresObjective(task)), outcome.x.data(), &summary);
  outcome.iterations = static_cast<int>(summary.iterations.size()) - 1;
  return outcome;
}

}  // namespace bench
