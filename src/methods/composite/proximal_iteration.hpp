// The loop of trials that the proximal methods share. By itself it steps from the iterate; momentum overrides that.
#pragma once

#include "engine/common_options.hpp"
#include "engine/composite/composite_certifier.hpp"
#include "methods/composite/prox_step.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw::composite {

class ProximalIteration : public CompositeMethod {
 public:
  ProximalIteration(Context& context, std::string_view usual_rule);

  Step step() override;
  void report(Result& result) const override { result.set("smoothness", prox_step_.smoothness()); }

 protected:
  // The evaluated point to take a step of this size from.
  virtual PointRef origin(double /*size*/) { return oracle_.iterate().point; }
  // Learns from a sound step, before the iterate moves. False discards it.
  virtual bool admit(const Point& /*origin*/, const Iterate& /*next*/, double /*size*/) { return true; }
  // Drops the momentum. False if there was none.
  virtual bool restart() { return false; }
  // How many more steps than usual it may take to see progress.
  virtual double patience() const { return 30; }

  double noise() const;

 private:
  bool search();

  ProxStep prox_step_;
  Stagnation stagnation_;
};

OptionSpec step_size_option();
OptionSpec duality_gap_option();
inline constexpr CommonDefaults kProximalDefaults{
    .tolerance_description =
        "Converged when the largest entry of the gradient mapping is at most this, or a duality gap at most this times "
        "max(1, |objective|). 0 runs until no progress is possible."};

}  // namespace thw::composite
