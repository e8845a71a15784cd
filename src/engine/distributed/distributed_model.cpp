#include "engine/distributed/distributed_model.hpp"

#include <cmath>
#include <numeric>

#include "model/functions/catalog.hpp"
#include "model/functions/linear_model.hpp"

namespace thw::distributed {
namespace {

// Checks this process's samples and returns their total weight.
double checked_weight(const ModelPart& own) {
  check_samples(*own.features, own.labels, own.weights);
  return own.weights.empty() ? static_cast<double>(own.labels.size())
                             : std::reduce(own.weights.begin(), own.weights.end());
}

FunctionPtr part_of(const ModelPart& own, const std::vector<double>& classes, const std::vector<double>& signs) {
  Samples samples = weighted_samples(own.features, own.labels, own.weights);
  if (own.loss == "softmax") return softmax_model(std::move(samples), classes, own.l2, own.intercept);
  if (!signs.empty()) {
    for (double& label : samples.labels) label = label == classes.front() ? signs.front() : signs.back();
  }
  return std::make_shared<LinearModel>(find_loss(own.loss), std::move(samples), own.l2, own.intercept, own.huber_delta);
}

}  // namespace

FunctionPtr distributed_model(const std::shared_ptr<const Communicator>& communicator, const ModelPart& own) {
  const bool is_softmax = own.loss == "softmax";
  bool has_two_classes = false;
  double weight = 0;
  std::vector<double> classes;
  communicator->together([&] {
    has_two_classes = !is_softmax && find_loss(own.loss).two_classes;
    weight = checked_weight(own);
    if (is_softmax || has_two_classes) classes = distinct_labels(own.labels);
  });
  classes = distinct_labels(communicator->concatenate(classes));
  double total = weight;
  communicator->sum({&total, 1});
  FunctionPtr part;
  communicator->together([&] {
    require(total > 0 && std::isfinite(total), "the weights of all samples add up to {}; that must be positive", total);
    std::vector<double> signs = has_two_classes ? classes : std::vector<double>();
    if (has_two_classes) encode_two_classes(own.loss, signs);
    if (weight > 0) part = part_of(own, classes, signs);
  });
  const size_t outputs = is_softmax ? classes.size() : 1;
  return distributed_sum(communicator, outputs * (own.features->cols() + (own.intercept ? 1 : 0)), std::move(part),
                         weight / total);
}

}  // namespace thw::distributed
