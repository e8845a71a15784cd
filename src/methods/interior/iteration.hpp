// This is Mehrotra's predictor-corrector iteration on the homogeneous self-dual embedding, with Gondzio's centrality
// correctors.
//
// The iterate stays strictly inside the cones. It is rescaled to tau = 1 after each step, so it is a candidate solution
// as it stands. If the program has no solution, x or z grows without bound, and its direction is the certificate of
// unboundedness or infeasibility.
//
// Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming" (1996).
#pragma once

#include <optional>

#include "methods/interior/regularizer.hpp"

namespace thw::interior {

struct IterationSettings {
  KktForm kkt_form = KktForm::kCheapest;
  // This limits the centrality correctors. With -1 the limit depends on the cost of a factorization.
  int correctors = -1;
  // A conservative iteration starts from a moderate point, takes equal and shorter primal and dual steps, and reduces
  // the residuals no faster than the complementarity.
  bool conservative = false;
};

struct StepRecord {
  PrimalDual steps{};
  int correctors = 0;
  size_t replaced_pivots = 0;
  Refinement::Outcome refinement;
};

// Finds a point well inside the cones, of about the size of a solution. `point` must be zero on entry.
void find_starting_point(const ConicForm& form, Cones& cones, KktSystem& kkt, bool moderate, Point& point);

class Iteration {
 public:
  Iteration(const ConicForm& form, const IterationSettings& settings, std::unique_ptr<KktAnalysis> earlier);

  // Both return false if no progress is possible. check_interrupts() may throw in either, and the call may then be
  // repeated.
  bool start();
  bool step(double tolerance);

  const Point& point() const { return point_; }
  const Residuals& residuals() const { return residuals_; }
  const StepRecord& last_step() const { return record_; }
  KktSystem& kkt() { return kkt_; }

 private:
  double mu() const { return residuals_.complementarity / (cones_.degree + 1); }
  PrimalDual max_steps(const Point& direction, double limit);
  void form_corrector_rhs(PrimalDual steps);
  void correct_centrality(PrimalDual steps);
  PrimalDual find_direction();
  double fraction_to_boundary(double step) const;
  bool move(PrimalDual steps);

  const ConicForm& form_;
  Cones cones_;
  KktSystem kkt_;
  Point point_;
  Point next_;
  Point direction_;
  std::optional<Point> trial_;
  Residuals residuals_;
  NewtonSystem newton_;
  Refinement refinement_;
  NewtonRhs rhs_;
  NewtonRhs trial_rhs_;
  Regularizer regularizer_;
  int max_correctors_;
  bool conservative_;
  bool separate_steps_;
  // This is Mehrotra's sigma: the complementarity that the corrector aims at, relative to the present one.
  double centering_ = 0;
  double last_step_ = 1;
  bool refines_predictor_ = false;
  // This tells whether a corrector right-hand side has been formed since the cones were last scaled.
  bool has_corrector_rhs_ = false;
  StepRecord record_;
};

}  // namespace thw::interior
