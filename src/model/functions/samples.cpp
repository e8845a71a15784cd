#include "model/functions/samples.hpp"

#include <cmath>
#include <set>

#include "base/error.hpp"

namespace thw {

void check_samples(const Matrix& features, ConstVector labels, ConstVector weights) {
  require(labels.size() == features.rows(), "there are {} labels for a matrix of {} rows", labels.size(),
          features.rows());
  require_finite(labels, "labels");
  require_finite(weights, "weights");
  for (size_t i = 0; i < weights.size(); ++i)
    require(weights[i] >= 0, "weights[{}] is {}; a weight cannot be negative", i, weights[i]);
}

Samples weighted_samples(MatrixPtr features, ConstVector labels, ConstVector weights) {
  check_samples(*features, labels, weights);
  require(!labels.empty(), "there are no samples to fit");
  Samples samples{std::move(features), Buffer(labels), Buffer(labels.size())};
  weights.empty() ? samples.weights.fill(1) : samples.weights.assign(weights);
  double total = 0;
  for (const double weight : samples.weights) total += weight;
  require(total > 0 && std::isfinite(total), "the weights add up to {}; their sum must be positive and finite", total);
  for (double& weight : samples.weights) weight /= total;
  return samples;
}

double checked_ridge(double l2) {
  require(l2 >= 0 && std::isfinite(l2), "l2 is {}; it must be finite and not negative", l2);
  return l2;
}

std::vector<double> distinct_labels(ConstVector labels) {
  const std::set<double> distinct(labels.begin(), labels.end());
  return {distinct.begin(), distinct.end()};
}

void encode_two_classes(std::string_view loss, Vector labels) {
  const std::vector<double> classes = distinct_labels(labels);
  if (classes.size() == 1 && std::abs(classes[0]) == 1) return;
  require(classes.size() != 1, "the {} loss needs two classes, but every label is {}", loss, classes[0]);
  require(classes.size() == 2,
          "the {} loss needs two classes, but there are {} distinct labels, from {} to {}; "
          "softmax takes more",
          loss, classes.size(), classes.front(), classes.back());
  for (double& label : labels) label = label == classes[1] ? 1 : -1;
}

}  // namespace thw
