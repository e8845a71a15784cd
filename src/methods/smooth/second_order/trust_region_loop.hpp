// The iteration of every trust-region method: try the model's step, and adapt the radius to how well it foretold.
#pragma once

#include "engine/smooth/gradient_certifier.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/second_order/model_step.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {

OptionSpec radius_option();

class TrustRegionLoop : public SmoothMethod {
 public:
  Step step() override;

 protected:
  explicit TrustRegionLoop(Context& context);

  virtual ModelStep& model() = 0;
  // Gives an accepted point its gradient, for a function that has none. False outside the domain.
  virtual bool complete(const PointRef& point) { return oracle_.add_gradient(point); }
  // Makes the derivatives more accurate, if they can be.
  virtual bool sharpen() { return oracle_.sharpen(); }

  // Builds the model at the iterate, unless that is done.
  void prepare();

 private:
  bool try_step();
  double rise_at(const PointRef& point, const Prediction& prediction);

  double radius_;
  bool prepared_ = false;
  int rejections_ = 0;
  Buffer step_;
  RoundingFloor floor_;
  Stagnation stagnation_;
};

}  // namespace thw
