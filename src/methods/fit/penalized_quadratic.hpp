// PenalizedQuadratic minimizes g'd + d'Hd / 2 plus the separable penalty at x + d, by cyclic coordinate descent. Every
// few sweeps it tries an accelerating step, which is Newton's step on the free coordinates if H is formed, and Anderson
// extrapolation otherwise. Such a step is kept only if it lowers the objective.
//
// Bertrand and Massias, "Anderson acceleration of coordinate descent" (2021).
#pragma once

#include "engine/composite/fit_dual.hpp"
#include "methods/fit/local_model.hpp"

namespace thw::fit {

class PenalizedQuadratic {
 public:
  // The arguments must outlive this object. `next` holds x on entry, and x + d from then on.
  PenalizedQuadratic(LocalModel& model, std::span<const CoordinateTerm> terms, ConstVector diagonal,
                     ConstVector gradient, Vector next);

  // Ends when no coordinate is further than `accuracy` from its optimality condition, or after this many sweeps.
  void minimize(double accuracy, int max_sweeps);

 private:
  double sweep(std::span<const int> coordinates);
  void set(size_t j, double value);
  bool try_step(ConstVector direction);
  void try_newton_step();
  void try_extrapolation();
  bool is_free(size_t j) const;

  LocalModel& model_;
  std::span<const CoordinateTerm> terms_;
  ConstVector diagonal_;
  ConstVector gradient_;
  Vector next_;
  // The free coordinates are those that are at neither a kink nor a bound.
  std::vector<int> free_;
  // This holds their values after each sweep.
  std::vector<std::vector<double>> history_;
};

}  // namespace thw::fit
