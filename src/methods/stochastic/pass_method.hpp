// What the stochastic methods share. An iteration is a pass of steps and then one evaluation of the whole objective, by
// which alone it is judged. Unless the user has set the step, a pass that makes things worse is taken back, and the
// step is shortened.
#pragma once

#include <deque>

#include "engine/composite/composite_certifier.hpp"

namespace thw::stochastic {

class PassMethod : public composite::CompositeMethod {
 public:
  Step step() final;
  void report(Result& result) const override;

 protected:
  // A pass is worse if it ends above each of the last `memory` points. With 0, or an objective that is an estimate, a
  // rise is taken for noise and shortens the step a little, and only a pass that ends above the start is worse.
  PassMethod(Context& context, size_t memory);

  // From the point `from`, which x comes in as. After a pass that was taken back or cut short, `restart` is set.
  // Returns the step, or NaN if a term was not finite.
  virtual double run_pass(const Point& from, bool restart, Vector x) = 0;

  size_t draws() const { return draws_; }
  int64_t taken_back() const { return taken_back_; }
  double step_for(double smoothness) const;
  bool adapts_;
  double share_ = 1;  // of the step that the smoothness suggests

 private:
  bool is_worse(double objective) const;
  void take_back();
  bool has_stalled();

  size_t memory_;
  size_t draws_;
  bool restart_ = true;
  composite::Iterate pending_;  // a pass's end that is still to be evaluated
  std::deque<double> recent_;
  double last_step_ = kNaN;
  int64_t taken_back_ = 0;
  double lowest_ = kInfinity;
  double least_measure_ = kInfinity;
  int64_t last_gain_ = 0;
};

}  // namespace thw::stochastic
