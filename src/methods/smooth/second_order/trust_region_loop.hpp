// All trust-region methods share this iteration (Nocedal and Wright, algorithm 4.1). It tries the model's step, and
// adapts the radius to the ratio of the actual to the predicted reduction. A rejected step leaves the model unchanged.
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
  // Computes the gradient at an accepted point of a function that has none of its own. Returns false outside the
  // domain.
  virtual bool complete(const PointRef& point) { return oracle_.add_gradient(point); }
  // Makes the derivatives more accurate, if they can be.
  virtual bool refine_differences() { return oracle_.refine_differences(); }

  // Builds the model at the iterate, unless it is already built.
  void prepare();

 private:
  bool try_step();
  double actual_change(const PointRef& point, const Prediction& prediction);

  double radius_;
  bool prepared_ = false;
  int rejections_ = 0;
  Buffer step_;
  RoundingFloor floor_;
  Stagnation stagnation_;
};

}  // namespace thw
