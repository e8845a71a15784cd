// These are the losses of linear models, with their first two derivatives with respect to the prediction z.
#pragma once

#include "base/types.hpp"

namespace thw::kernels {

// Each array has `count` entries. The outputs are multiplied by the weights, and `slopes` may be the same array as
// `predictions`.
struct LossBatch {
  size_t count;
  const double* predictions;
  const double* labels;
  const double* weights;
  double* slopes;
  double* curvatures;
  double huber_delta = 1;
};

// Returns the weighted sum of log(1 + exp(-y z)) for labels y = +-1. No finite z causes an overflow.
double logistic_loss(const LossBatch& batch);

// Returns the weighted sum of (z - y)^2 / 2.
double squared_loss(const LossBatch& batch);

// Returns the weighted sum of r^2 / 2 for r = |z - y| up to delta, and of delta (r - delta / 2) beyond.
double huber_loss(const LossBatch& batch);

// Returns the weighted sum of max(0, 1 - y z) for labels y = +-1. At the kink the slope is 0.
double hinge_loss(const LossBatch& batch);

// This is a dual point: the slopes as the losses above write them, multiplied by `share`.
struct SlopeBatch {
  size_t count;
  const double* slopes;
  const double* labels;
  const double* weights;
  double share;
};

// These return the convex conjugates of the weighted sums. That of the squared loss serves for Huber's loss too.
double logistic_conjugate(const SlopeBatch& batch);
double squared_conjugate(const SlopeBatch& batch);
double hinge_conjugate(const SlopeBatch& batch);

// Returns log(sum of exp(z_i)) without overflow, and replaces z by its gradient, exp(z_i) / sum. z is not empty.
double softmax(Vector z);

}  // namespace thw::kernels
