// Mehrotra's predictor-corrector iteration on the homogeneous embedding, with Gondzio's centrality correctors.
//
// The iterate is scaled to tau = 1 after each step, so it is a candidate solution as it stands. If there is none, x or
// z grows without bound, and its direction is the proof.
//
// Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming" (1996).
#pragma once

#include <optional>

#include "methods/interior/regularizer.hpp"

namespace thw::interior {

struct IterationSettings {
  KktForm kkt_form = KktForm::kCheapest;
  int correctors = -1;  // -1: by the cost of a factorization
  // Equal and shorter steps from a moderate start, with the residuals falling no faster than the products.
  bool careful = false;
};

struct StepRecord {
  PrimalDual steps{};
  int correctors = 0;
  size_t replaced_pivots = 0;
  Refinement::Outcome refinement;
};

class Iteration {
 public:
  Iteration(const ConicForm& form, const IterationSettings& settings, std::unique_ptr<KktAnalysis> earlier);

  // In both, check_interrupts() may throw, and the call may then be repeated. False if there is no way forward.
  bool start();
  bool step(double tolerance);

  const Point& point() const { return point_; }
  const Residuals& residuals() const { return residuals_; }
  const StepRecord& last_step() const { return record_; }
  KktSystem& kkt() { return kkt_; }

 private:
  double mu() const { return residuals_.products / (cones_.degree + 1); }
  PrimalDual longest_steps(const Point& direction, double limit);
  void aim_corrector(PrimalDual steps);
  void recentre(PrimalDual steps);
  PrimalDual find_direction();
  double share_of_longest_step(double reach) const;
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
  Goal goal_;
  Goal trial_goal_;
  Regularizer regularizer_;
  int most_correctors_;
  bool careful_;
  bool separate_steps_;
  double centering_ = 0;  // the products that the corrector aims at, over the present ones
  double last_step_ = 1;
  bool refines_predictor_ = false;
  bool has_aimed_ = false;  // since the cones were last scaled
  StepRecord record_;
};

}  // namespace thw::interior
