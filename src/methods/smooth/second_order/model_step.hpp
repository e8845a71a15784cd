#pragma once

#include "base/buffer.hpp"

namespace thw {

struct Prediction {
  double rise;    // of the model; negative for a useful step
  double length;  // in the norm of the radius
};

// Minimizes a model of the objective around the iterate, within a radius.
class ModelStep {
 public:
  ModelStep() = default;
  ModelStep(const ModelStep&) = delete;
  ModelStep& operator=(const ModelStep&) = delete;
  virtual ~ModelStep() = default;

  // Builds the model at the oracle's iterate.
  virtual void prepare() = 0;
  virtual Prediction solve(double radius, Buffer& step) = 0;
  // The radius to begin with.
  virtual double natural_radius() const = 0;
};

}  // namespace thw
