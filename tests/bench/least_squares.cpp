// levenberg-marquardt beside Ceres on NIST's problems, with one callback for both: least_squares FOLDER
// Each code gets, for each run, its loosest tolerances that give 6 digits. Runs that either misses are left out.
#include <ceres/cost_function.h>
#include <ceres/jet.h>
#include <ceres/problem.h>
#include <ceres/solver.h>
#include <fmt/format.h>
#include <glog/logging.h>

#include <thalweg/thalweg.hpp>

#include "bench/timing.hpp"
#include "support/nist.hpp"

namespace {

using testing_support::NistProblem;
using Doubles = std::vector<double>;
using Jet = ceres::Jet<double, 9>;

class Residuals final : public ceres::CostFunction {
 public:
  explicit Residuals(const NistProblem& problem)
      : problem_(problem),
        plain_(testing_support::nist_model<double>(problem.name)),
        with_slopes_(testing_support::nist_model<Jet>(problem.name)) {
    set_num_residuals(static_cast<int>(problem.responses.size()));
    mutable_parameter_block_sizes()->push_back(static_cast<int>(problem.certified.size()));
  }

  void evaluate(const double* x, double* r, double* jacobian, bool by_rows) const {
    const size_t n = problem_.certified.size();
    const size_t m = problem_.responses.size();
    std::array<Jet, 9> b;
    for (size_t j = 0; j < n; ++j) b[j] = Jet(x[j], static_cast<int>(j));
    for (size_t i = 0; i < m; ++i) {
      const double* t = problem_.predictors[i].data();
      const Jet fitted = jacobian == nullptr ? Jet(plain_(x, t)) : with_slopes_(b.data(), t);
      r[i] = fitted.a - problem_.responses[i];
      for (size_t j = 0; jacobian != nullptr && j < n; ++j)
        jacobian[by_rows ? i * n + j : j * m + i] = fitted.v[static_cast<int>(j)];
    }
  }

  bool Evaluate(const double* const* x, double* r, double** jacobians) const override {
    evaluate(x[0], r, jacobians == nullptr ? nullptr : jacobians[0], true);
    return true;
  }

 private:
  const NistProblem& problem_;
  double (*plain_)(const double*, const double*);
  Jet (*with_slopes_)(const Jet*, const double*);
};

Doubles run_ceres(const NistProblem& problem, Doubles x, double tolerance) {
  ceres::Problem task;
  task.AddResidualBlock(new Residuals(problem), nullptr, x.data());
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.max_num_iterations = 10'000;
  options.parameter_tolerance = tolerance;
  options.function_tolerance = tolerance * tolerance;
  options.gradient_tolerance = 0;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &task, &summary);
  return x;
}

Doubles run_thalweg(const NistProblem& problem, Doubles x, double tolerance) {
  const Residuals residuals(problem);
  const auto function = thalweg::Function::from_residuals(
      std::ssize(x), std::ssize(problem.responses),
      [&](std::span<const double> at, std::span<double> r, std::span<double> jacobian) {
        residuals.evaluate(at.data(), r.data(), jacobian.empty() ? nullptr : jacobian.data(), false);
      });
  thalweg::Solver solver("levenberg-marquardt");
  x = solver.set("tolerance", 1e300).set("step_tolerance", tolerance).solve(function, x).x();
  return x;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return fmt::print(stderr, "usage: least_squares FOLDER\n"), 2;
  FLAGS_minloglevel = 3;
  Doubles ratios;
  std::array<double, 2> totals{};
  std::array<int, 2> solved{};
  for (const NistProblem& problem : testing_support::read_nist_folder(argv[1])) {
    for (const Doubles& start : problem.starts) {
      std::vector<std::function<double()>> contenders;
      for (const auto run : {run_thalweg, run_ceres}) {
        for (double tolerance = 1e-3; tolerance > 1e-17; tolerance /= 4) {
          if (testing_support::agreeing_digits(run(problem, start, tolerance), problem.certified) < 6) continue;
          contenders.emplace_back(
              [&, run, tolerance] { return bench::seconds_of([&] { run(problem, start, tolerance); }); });
          ++solved[run == run_ceres ? 1 : 0];
          break;
        }
      }
      if (contenders.size() < 2) continue;
      const Doubles times = bench::medians_in_turn(11, contenders);
      fmt::print("{:10}{:9.0f} us  Ceres{:9.0f} us\n", problem.name, 1e6 * times[0], 1e6 * times[1]);
      ratios.push_back(times[1] / times[0]);
      totals = {totals[0] + times[0], totals[1] + times[1]};
    }
  }
  fmt::print(
      "solved: {}, Ceres {}; total {:.1f} ms, Ceres {:.1f} ms; {:.2f} times as fast in geometric mean, {:.2f} at "
      "worst\n",
      solved[0], solved[1], 1e3 * totals[0], 1e3 * totals[1], bench::geometric_mean(ratios),
      *std::min_element(ratios.begin(), ratios.end()));
}
