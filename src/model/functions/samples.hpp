// Samples are the data that a linear model is fitted to.
#pragma once

#include <vector>

#include "base/buffer.hpp"
#include "linalg/matrix.hpp"

namespace thw {

struct Samples {
  // Each row holds the features of one sample.
  MatrixPtr features;
  Buffer labels;
  Buffer weights;
};

// Refuses a wrong number of labels, an entry that is not finite, or a negative weight.
void check_samples(const Matrix& features, ConstVector labels, ConstVector weights);

// Checks and copies the data. The weights are equal if none are given, and are scaled to sum to 1.
Samples weighted_samples(MatrixPtr features, ConstVector labels, ConstVector weights);

// Refuses a penalty that is negative or not finite.
double checked_ridge(double l2);

// Returns the distinct labels in increasing order.
std::vector<double> distinct_labels(ConstVector labels);

// Turns two classes into -1 and +1, the larger label becoming +1.
void encode_two_classes(std::string_view loss, Vector labels);

}  // namespace thw
