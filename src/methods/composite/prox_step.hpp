// ProxStep takes the proximal gradient step x' = prox(y - t g) and chooses the step size t.
//
// Backtracking accepts a step if f(x') <= f(y) + g'd + |d|^2 / (2t) for d = x' - y, which holds for every t <= 1/L. The
// spectral (Barzilai-Borwein) rule takes t = d'd / d'(g' - g), and asks only that f + h fall below the highest of its
// recent values: Wright, Nowak and Figueiredo, "Sparse reconstruction by separable approximation" (2009).
#pragma once

#include <array>

#include "engine/composite/composite_oracle.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"

namespace thw::composite {

class ProxStep {
 public:
  enum class Outcome { kAccepted, kRetry, kFailed };

  // Reads the options `step`, `step_size` and `smoothness`. `default_rule` applies if none of them is set.
  ProxStep(CompositeOracle& oracle, const Options& options, std::string_view default_rule);

  // Returns the t of the next attempt.
  double size();
  // Tries one step from y and updates size(). Under the spectral rule, y must be the iterate.
  Outcome attempt(const Point& y, Iterate& next);
  // Discards the estimate of the step size.
  void reset();

  bool is_fixed() const { return fixed_ > 0; }
  double noise() const { return floor_.noise(); }
  // Returns 1 / t for the last accepted step.
  double smoothness() const { return 1 / taken_; }

 private:
  Outcome reject(double curvature);
  double change_of(const Iterate& next, double bound) const;
  void prepare_next(double curvature, double change);

  CompositeOracle& oracle_;
  bool spectral_ = false;
  bool can_grow_ = true;
  double fixed_ = 0;
  double size_ = 0;
  double taken_ = kNaN;
  // Until the first rejection the step is only a guess, and doubles in each iteration.
  bool is_initial_guess_ = true;
  int rejections_ = 0;
  int idle_trials_ = 0;
  // These are the recent values of f + h minus the value at the iterate.
  std::array<double, 10> past_excess_{};
  RoundingFloor floor_;
  Buffer move_;
  Buffer gradient_change_;
};

}  // namespace thw::composite
