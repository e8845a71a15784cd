// Calls to reach the optimum of each Hock-Schittkowski problem, beside NLopt.
//
// All solvers run with tolerances far tighter than the goal, and one judge watches their callbacks. It counts the
// points at which the objective or the constraints were evaluated, with or without derivatives, until one is within
// 1e-6 of feasible and within 1e-6 max(1, |f*|) of the optimum. So no solver's own stopping rule matters.
#include <fmt/format.h>
#include <nlopt.h>

#include <algorithm>
#include <array>

#include "support/hock_schittkowski.hpp"

namespace {

using testing_support::HockSchittkowski;
using Doubles = std::vector<double>;

constexpr double kAccuracy = 1e-6;
constexpr int kMostCalls = 20'000;

class Judge {
 public:
  explicit Judge(const HockSchittkowski& problem) : problem_(problem) {}

  void see(const Doubles& x) {
    if (reached_ || x == last_) return;
    last_ = x;
    ++points_;
    const double miss = std::abs(problem_.value(x, {}) - problem_.optimum);
    reached_ = miss <= kAccuracy * std::max(1.0, std::abs(problem_.optimum)) && problem_.violation(x) <= kAccuracy;
  }

  // The problem, with callbacks that report here.
  HockSchittkowski watched() {
    const auto report = [this](HockSchittkowski::Variables x) {
      Doubles values;
      for (size_t j = 1; j < x.size(); ++j) values.push_back(x[j].value);
      if (watching_) see(values);
    };
    HockSchittkowski copy = problem_;
    copy.objective = [=, this](HockSchittkowski::Variables x) { return report(x), problem_.objective(x); };
    copy.constraints = [=, this](HockSchittkowski::Variables x) { return report(x), problem_.constraints(x); };
    return copy;
  }

  void begin() { watching_ = true; }
  // 0 for a failure.
  int points() const { return reached_ ? points_ : 0; }

 private:
  const HockSchittkowski& problem_;
  Doubles last_;
  int points_ = 0;
  bool watching_ = false;
  bool reached_ = false;
};

int run_thalweg(const HockSchittkowski& given, const char* method) {
  Judge judge(given);
  const HockSchittkowski hs = judge.watched();
  const thalweg::Problem problem = hs.problem();
  judge.begin();
  thalweg::Solver(method).set("tolerance", 1e-10).set("max_evaluations", 2 * kMostCalls).solve(problem, hs.start);
  return judge.points();
}

struct Block {
  const HockSchittkowski* problem;
  size_t first;
  size_t rows;
};

double nlopt_objective(unsigned n, const double* x, double* gradient, void* data) {
  return static_cast<const HockSchittkowski*>(data)->value({x, n}, {gradient, gradient != nullptr ? n : 0});
}

// NLopt wants g <= 0, and the Jacobian by rows.
void nlopt_constraints(unsigned m, double* out, unsigned n, const double* x, double* gradient, void* data) {
  const Block& block = *static_cast<const Block*>(data);
  Doubles values(block.rows);
  Doubles jacobian(block.rows * n);
  block.problem->constrain({x, n}, values, jacobian);
  for (size_t i = 0; i < m; ++i) {
    out[i] = -values[block.first + i];
    for (size_t j = 0; gradient != nullptr && j < n; ++j)
      gradient[i * n + j] = -jacobian[j * block.rows + block.first + i];
  }
}

int run_nlopt(const HockSchittkowski& given, nlopt_algorithm algorithm) {
  Judge judge(given);
  HockSchittkowski hs = judge.watched();
  const auto n = static_cast<unsigned>(hs.variables());
  const auto rows = static_cast<size_t>(hs.rows());
  nlopt_opt solver = nlopt_create(algorithm, n);
  nlopt_opt inner = nlopt_create(NLOPT_LD_LBFGS, n);
  nlopt_set_xtol_rel(inner, 1e-12);
  nlopt_set_local_optimizer(solver, inner);
  nlopt_set_xtol_rel(solver, 1e-12);
  nlopt_set_maxeval(solver, kMostCalls);
  nlopt_set_min_objective(solver, nlopt_objective, &hs);
  Doubles x = hs.start;
  for (size_t j = 0; j < hs.lower.size(); ++j) x[j] = std::max(x[j], hs.lower[j]);
  for (size_t j = 0; j < hs.upper.size(); ++j) x[j] = std::min(x[j], hs.upper[j]);
  if (!hs.lower.empty()) nlopt_set_lower_bounds(solver, hs.lower.data());
  if (!hs.upper.empty()) nlopt_set_upper_bounds(solver, hs.upper.data());
  Block equalities{&hs, 0, rows};
  Block inequalities{&hs, hs.equalities, rows};
  const Doubles tolerances(rows, 1e-10);
  nlopt_add_equality_mconstraint(solver, hs.equalities, nlopt_constraints, &equalities, tolerances.data());
  nlopt_add_inequality_mconstraint(solver, rows - hs.equalities, nlopt_constraints, &inequalities, tolerances.data());
  judge.begin();
  double value = 0;
  nlopt_optimize(solver, x.data(), &value);
  nlopt_destroy(inner);
  nlopt_destroy(solver);
  return judge.points();
}

}  // namespace

int main() {
  constexpr std::array kNames{"augmented-lagrangian", "barrier", "NLopt AUGLAG", "NLopt SLSQP"};
  std::array<int, 4> tried{};
  std::array<int, 4> solved{};
  std::array<int, 4> shared{};
  std::array<double, 4> log_ratios{};
  fmt::print("{:>7}", "problem");
  for (const char* name : kNames) fmt::print("{:>22}", name);
  for (const HockSchittkowski& hs : testing_support::hock_schittkowski_problems()) {
    const std::array points{run_thalweg(hs, kNames[0]), hs.convex ? run_thalweg(hs, kNames[1]) : -1,
                            run_nlopt(hs, NLOPT_AUGLAG), run_nlopt(hs, NLOPT_LD_SLSQP)};
    fmt::print("\n{:>7}", hs.number);
    for (size_t k = 0; k < points.size(); ++k) {
      fmt::print("{:>22}", points[k] > 0 ? std::to_string(points[k]) : points[k] == 0 ? "failed" : "");
      tried[k] += points[k] >= 0 ? 1 : 0;
      solved[k] += points[k] > 0 ? 1 : 0;
      if (points[k] <= 0 || points[0] <= 0) continue;
      ++shared[k];
      log_ratios[k] += std::log(static_cast<double>(points[k]) / points[0]);
    }
  }
  fmt::print("\n\nGeometric means are over the problems that both solve.\n");
  for (size_t k = 0; k < kNames.size(); ++k) {
    fmt::print("{}: solves {} of {}, with {:.2f} times the points of {}\n", kNames[k], solved[k], tried[k],
               std::exp(log_ratios[k] / shared[k]), kNames[0]);
  }
}
