// PassMethod is the base of the stochastic methods. An iteration is a pass of stochastic steps followed by one
// evaluation of the whole objective, which alone decides whether the pass is kept. Unless the user has set the step, a
// pass that makes the objective worse is rejected, and the step is halved.
#pragma once

#include <deque>

#include "engine/composite/composite_certifier.hpp"

namespace thw::stochastic {

class PassMethod : public composite::CompositeMethod {
 public:
  Step step() final;
  void report(Result& result) const override;

 protected:
  // A pass is worse if it ends above each of the last `memory` iterates. If `memory` is 0 or the objective is an
  // estimate, an increase counts as noise and shortens the step a little, and only a pass that ends above the start is
  // worse.
  PassMethod(Context& context, size_t memory);

  // Runs a pass from `from`, of which x is a copy on entry. `restart` is set after a pass that was rejected or
  // interrupted. Returns the step size, or NaN if a term was not finite.
  virtual double run_pass(const Point& from, bool restart, Vector x) = 0;

  size_t draws() const { return draws_; }
  int64_t rejected_passes() const { return rejected_passes_; }
  double step_for(double smoothness) const;
  bool adapts_;
  // The step is this fraction of the one that the smoothness constant suggests.
  double step_fraction_ = 1;

 private:
  bool is_worse(double objective) const;
  void reject_pass();
  bool has_stalled();

  size_t memory_;
  size_t draws_;
  bool restart_ = true;
  // This is the end point of a pass that has not been evaluated yet.
  composite::Iterate pending_;
  std::deque<double> recent_;
  double last_step_ = kNaN;
  int64_t rejected_passes_ = 0;
  double lowest_ = kInfinity;
  double least_measure_ = kInfinity;
  int64_t last_progress_ = 0;
};

}  // namespace thw::stochastic
