// The command `thalweg predict` applies a saved model to samples.
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <thalweg/cpp/dataset.hpp>

#include "cli/data_file.hpp"
#include "cli/fitted_model.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {
namespace {

using Table = std::vector<std::vector<double>>;

Dataset read_data(const DataArguments& data, const FittedModel& model) {
  if (!is_table(data)) return Dataset::read_libsvm(data.file, model.first_index);
  if (!model.feature_names.empty())
    return Dataset::read_csv(data.file, data.label.value_or(model.label), model.feature_names);
  Dataset table = Dataset::read_csv(data.file, data.label);
  if (static_cast<size_t>(table.features().cols()) == model.weights[0].size()) return table;
  throw std::runtime_error(
      fmt::format("{} has {} columns beside its label, and the model has {} features without names", data.file,
                  table.features().cols(), model.weights[0].size()));
}

// A feature that the model has never seen has no weight.
Table scores_of(const FittedModel& model, const Matrix& features) {
  Table scores;
  for (size_t k = 0; k < model.outputs(); ++k) {
    std::vector<double> weights = model.weights[k];
    weights.resize(static_cast<size_t>(features.cols()));
    for (double& score : scores.emplace_back(features.multiply(weights))) score += model.intercepts[k];
  }
  // With two classes there is one score, which is the margin of the second class.
  if (model.classifies() && model.loss != "softmax") scores.emplace(scores.begin(), scores[0].size(), 0.0);
  return scores;
}

class Predictions {
 public:
  Predictions(const FittedModel& model, const Dataset& data)
      : model_(model), scores_(scores_of(model, data.features())) {
    for (size_t i = 0; model.classifies() && i < samples(); ++i) {
      const auto by_score = [&](const auto& a, const auto& b) { return a[i] < b[i]; };
      winners_.push_back(std::max_element(scores_.begin(), scores_.end(), by_score) - scores_.begin());
    }
  }

  size_t samples() const { return scores_[0].size(); }

  Json value(size_t i) const {
    if (!model_.classifies()) return scores_[0][i];
    return model_.class_names.empty() ? Json(model_.classes[winners_[i]]) : Json(model_.class_names[winners_[i]]);
  }

  std::string cell(size_t i) const {
    if (!model_.classifies()) return fmt::format("{}", scores_[0][i]);
    return model_.class_names.empty() ? model_.class_text(winners_[i]) : csv_text(model_.class_text(winners_[i]));
  }

  std::vector<double> probabilities(size_t i) const {
    std::vector<double> shares;
    double sum = 0;
    for (const std::vector<double>& scores : scores_)
      sum += shares.emplace_back(std::exp(scores[i] - scores_[winners_[i]][i]));
    for (double& share : shares) share /= sum;
    return shares;
  }

  // Returns the accuracy of a classifier, or the root mean squared error of a regression.
  double quality(const std::vector<double>& labels, const std::vector<std::string>& names) const {
    double sum = 0;
    for (size_t i = 0; i < samples(); ++i) {
      const Json truth = names.empty() ? Json(labels[i]) : Json(names[static_cast<size_t>(labels[i])]);
      sum += model_.classifies() ? (value(i) == truth ? 1 : 0) : std::pow(scores_[0][i] - labels[i], 2);
    }
    sum /= static_cast<double>(samples());
    return model_.classifies() ? sum : std::sqrt(sum);
  }

 private:
  const FittedModel& model_;
  Table scores_;
  std::vector<size_t> winners_;
};

std::string as_csv(const FittedModel& model, const Predictions& predictions, bool probabilities) {
  std::string text = "prediction";
  for (size_t k = 0; probabilities && k < model.classes.size(); ++k)
    text.append(",").append(csv_text(fmt::format("p({})", model.class_text(k))));
  for (size_t i = 0; i < predictions.samples(); ++i) {
    text.append("\n").append(predictions.cell(i));
    for (const double share : probabilities ? predictions.probabilities(i) : std::vector<double>())
      text += fmt::format(",{}", share);
  }
  return text + "\n";
}

}  // namespace

int run_predict(const PredictArguments& arguments) {
  for (const std::string& input : {arguments.model, arguments.data.file})
    require_output("--output", arguments.output, input);
  const FittedModel model = FittedModel::read(arguments.model);
  if (arguments.probabilities && model.loss != "logistic" && model.loss != "softmax")
    throw std::runtime_error(fmt::format(
        "--probabilities needs the logistic or the softmax loss, and the model has the {} loss", model.loss));
  const Dataset data = read_data(arguments.data, model);
  const Predictions predictions(model, data);
  const std::vector<double> labels = data.labels();
  const std::vector<std::string> names = data.names("classes");
  const bool comparable = !labels.empty() && names.empty() == model.class_names.empty();
  const char* quality_name = model.classifies() ? "accuracy" : "root_mean_squared_error";
  const double quality = comparable ? predictions.quality(labels, names) : 0;

  if (!arguments.output.empty()) write_file(arguments.output, as_csv(model, predictions, arguments.probabilities));
  if (!arguments.json) {
    if (arguments.output.empty()) fmt::print("{}", as_csv(model, predictions, arguments.probabilities));
    if (comparable) fmt::print(stderr, "{} samples, {} {:.6g}\n", predictions.samples(), quality_name, quality);
    return kAnswered;
  }
  Json json{{"samples", predictions.samples()}};
  if (comparable) json[quality_name] = quality;
  for (size_t i = 0; i < predictions.samples(); ++i) {
    json["predictions"].push_back(predictions.value(i));
    if (arguments.probabilities) json["probabilities"].push_back(predictions.probabilities(i));
  }
  fmt::print("{}", json_text(json));
  return kAnswered;
}

}  // namespace thalweg::cli
