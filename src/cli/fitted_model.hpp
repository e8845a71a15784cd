// This is a linear model as `fit` saves it and `predict` reads it.
#pragma once

#include <string>
#include <vector>

#include "cli/report.hpp"

namespace thalweg::cli {

struct FittedModel {
  bool classifies() const { return loss == "logistic" || loss == "hinge" || loss == "softmax"; }
  size_t outputs() const { return loss == "softmax" ? classes.size() : 1; }
  // Sets the weights and the intercepts from the variables of the objective.
  void unpack(const std::vector<double>& x, size_t features);
  std::string class_text(size_t k) const;

  Json to_json(const Result& result) const;
  static FittedModel read(const std::string& path);

  std::string loss;
  double huber_delta = 1;
  double l1 = 0;
  double l2 = 0;
  int first_index = 1;
  std::vector<double> classes;
  // These three are empty unless the data was a table, and the last unless its labels were text.
  std::vector<std::string> feature_names;
  std::string label;
  std::vector<std::string> class_names;
  // There is one vector of weights for each output.
  std::vector<std::vector<double>> weights;
  std::vector<double> intercepts;
};

}  // namespace thalweg::cli
