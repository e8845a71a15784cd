// This is the primal-dual active-set method, which is Newton's method on the optimality conditions in the form
// min(gap, multiplier) = 0 (Hintermueller, Ito and Kunisch, 2002). A bound counts as active if its multiplier exceeds
// its gap, and each step solves the KKT system in which the active bounds are equations and the others are absent.
//
// It converges quadratically near a solution, even where a gap and its multiplier both vanish, which an interior method
// approaches only linearly. It has no safeguard but that each step must lower the residual. So it serves to finish a
// solve and to begin one from a warm start, and the barrier method goes on if it fails.
#pragma once

#include "methods/nonlinear/interior/barrier_iteration.hpp"

namespace thw::nonlinear_interior {

class ActiveSetNewton {
 public:
  // The multipliers are in the user's units.
  ActiveSetNewton(const Tools& tools, const BarrierProblem& problem, NlpIteratePtr at, Array multipliers);

  // Returns false, and stays where it is, if the step does not lower the residual enough. A residual below `goal` is
  // expected to meet the tolerance.
  bool step(double goal);

  const NlpIteratePtr& at() const { return point_.at; }
  const Array& multipliers() const { return point_.multipliers; }
  double residual() const { return point_.residual; }

 private:
  struct Point {
    NlpIteratePtr at;
    Array multipliers;
    // For each variable and then each row, this is -1 or 1 if its lower or its upper bound is active, and else 0.
    std::vector<std::int8_t> active;
    // This is the largest entry of the optimality conditions, in the scaled problem.
    double residual = 0;
  };

  Point classify(NlpIteratePtr at, Array multipliers) const;
  Array active_multipliers(const Point& point) const;
  static bool have_same_matrix(const Point& first, const Point& second);
  bool factor();
  std::optional<Point> step_from(const Point& from);

  Tools tools_;
  const BarrierProblem& problem_;
  Point point_;
  double least_residual_;
  bool has_been_forgiven_ = false;
};

}  // namespace thw::nonlinear_interior
