// The L-BFGS of each library behind one signature, with memory 10 and every stopping test but the gradient's off.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace bench {

using Objective = std::function<double(std::span<const double> x, std::span<double> gradient)>;

struct Task {
  Objective objective;
  std::vector<double> start;
  std::vector<double> lower;
  std::vector<double> upper;
  double tolerance = 0;
  int iterations = 100'000;
};

struct Outcome {
  std::vector<double> x;
  int iterations = 0;  // 0 for NLopt, which does not tell
};

Outcome run_thalweg(const Task& task, int threads = 1, const std::string& precision = "float64");
Outcome run_lbfgsb(const Task& task);
// These three take no bounds.
Outcome run_liblbfgs(const Task& task);
Outcome run_nlopt(const Task& task);
Outcome run_ceres(const Task& task);

}  // namespace bench
