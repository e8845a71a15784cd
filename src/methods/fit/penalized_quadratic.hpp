// Minimizes g'd + d'Hd / 2 plus the coordinate terms at x + d, by cyclic coordinate descent. Every few sweeps it tries
// a leap: Newton's step on the nonzero coordinates where H is formed, and else Anderson's extrapolation.
//
// Bertrand and Massias, "Anderson acceleration of coordinate descent" (2021).
#pragma once

#include "engine/composite/fit_dual.hpp"
#include "methods/fit/local_model.hpp"

namespace thw::fit {

class PenalizedQuadratic {
 public:
  // All of these outlive it. `next` comes in as x, and is x + d from then on.
  PenalizedQuadratic(LocalModel& model, std::span<const CoordinateTerm> terms, ConstVector diagonal,
                     ConstVector gradient, Vector next);

  // Ends when no coordinate is further than `accuracy` from its optimality condition, or after this many sweeps.
  void minimize(double accuracy, int most_sweeps);

 private:
  double sweep(std::span<const int> coordinates);
  void set(size_t j, double value);
  bool try_leap(ConstVector direction);
  void leap_by_newton();
  void leap_by_extrapolation();
  bool is_moving(size_t j) const;

  LocalModel& model_;
  std::span<const CoordinateTerm> terms_;
  ConstVector diagonal_;
  ConstVector gradient_;
  Vector next_;
  std::vector<int> moving_;                   // the coordinates that are off their kinks and bounds
  std::vector<std::vector<double>> history_;  // of their values, after each sweep
};

}  // namespace thw::fit
