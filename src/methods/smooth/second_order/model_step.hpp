#pragma once

#include "base/buffer.hpp"

namespace thw {

// A Prediction gives the change in the model, which is negative for a useful step, and the step's length in the norm of
// the trust region.
struct Prediction {
  double rise;
  double length;
};

// A ModelStep solves the trust-region subproblem: it minimizes a model of the objective within a radius of the iterate.
class ModelStep : public Interface {
 public:
  // Builds the model at the oracle's iterate.
  virtual void prepare() = 0;
  virtual Prediction solve(double radius, Buffer& step) = 0;
  // Returns the initial trust radius.
  virtual double initial_radius() const = 0;
};

}  // namespace thw
