// The restoration phase follows a line search that has failed. It lowers the violation of the rows, by the same
// iteration on the elastic form, until the filter of the regular phase admits the point (Waechter and Biegler,
// section 3.3). If it converges first, it has found a local minimum of the violation.
#pragma once

#include "methods/nonlinear/interior/barrier_iteration.hpp"
#include "methods/nonlinear/interior/progress.hpp"

namespace thw::nonlinear_interior {

class Restoration : NonCopyable {
 public:
  enum class Outcome { kMoved, kRestored, kLocallyInfeasible, kFailed };

  Restoration(const Tools& tools, const BarrierProblem& problem, BarrierIteration& regular);

  // Takes one step. With kRestored, the regular iteration has been moved to the new point.
  Outcome step();
  const NlpIteratePtr& at() const { return iteration_.point().at; }

 private:
  bool hand_back(bool ignores_filter);

  Tools tools_;
  const BarrierProblem& problem_;
  BarrierIteration& regular_;
  BarrierProblem elastic_;
  BarrierIteration iteration_;
  Progress progress_;
  // An interrupt may come between a step and its examination.
  bool has_stepped_ = false;
  int failures_ = 0;
};

}  // namespace thw::nonlinear_interior
