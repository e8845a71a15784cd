// SampleLosses presents a linear model to the stochastic methods, one sample at a time.
//
// Variable j * outputs + k is the weight of feature j in output k, and any intercepts follow the weights.
#pragma once

#include "linalg/matrix.hpp"

namespace thw {

struct SampleLosses {
  // Replaces the outputs z of one sample by the slopes of its loss. Returns the size of the curvature there.
  double differentiate(double label, double* z) const { return slopes(label, parameter, z); }

  MatrixPtr features;
  ConstVector labels;
  ConstVector weights;
  size_t outputs = 1;
  double ridge = 0;
  bool intercept = false;
  double largest_curvature = 1;
  double (*slopes)(double label, double parameter, double* z) = nullptr;
  double parameter = 0;
};

}  // namespace thw
