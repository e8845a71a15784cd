#include "cli/fit_report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace thalweg::cli {
namespace {

// The weights are listed with their names if they have any, and a sparse model lists only its nonzeros.
std::string weights_text(const FittedModel& model, const std::vector<double>& weights) {
  if (model.feature_names.empty() && model.l1 == 0) return preview(weights);
  std::string text;
  size_t count = 0;
  for (size_t j = 0; j < weights.size(); ++j) {
    if (weights[j] == 0 || ++count > kPreviewLength) continue;
    const std::string name =
        model.feature_names.empty() ? std::to_string(j + model.first_index) : model.feature_names[j];
    text += fmt::format("{}{}: {:.6g}", count > 1 ? ", " : "", name, weights[j]);
  }
  if (count == 0) return "all are 0";
  return text + fmt::format("{} ({} of {} are not 0)", count > kPreviewLength ? ", ..." : "", count, weights.size());
}

}  // namespace

std::string describe(const FittedModel& model) {
  std::string details = model.l1 > 0 ? fmt::format(", l1 {}", model.l1) : "";
  if (model.classifies())
    details += model.loss == "softmax" ? fmt::format(", {} classes", model.classes.size())
                                       : fmt::format(", label {} is positive", model.class_text(1));
  return fmt::format("{} loss, l2 {}{}", model.loss, model.l2, details);
}

void print_weights(const FittedModel& model, bool with_intercept) {
  for (size_t k = 0; k < model.outputs(); ++k)
    print_row(model.outputs() == 1 ? "weights" : fmt::format("class {} ", model.class_text(k)),
              weights_text(model, model.weights[k]));
  if (with_intercept) print_row("intercept", preview(model.intercepts));
}

Json path_point(const Result& result, double l1, size_t weights) {
  const std::vector<double> x = result.x();
  Json indices = Json::array();
  Json values = Json::array();
  for (size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) indices.push_back(j), values.push_back(x[j]);
  }
  const auto nonzeros =
      std::count_if(x.begin(), x.begin() + static_cast<std::ptrdiff_t>(weights), [](double w) { return w != 0; });
  return {{"l1", l1},
          {"status", status_name(result.status())},
          {"objective", result.objective()},
          {"nonzeros", nonzeros},
          {"iterations", result.iterations()},
          {"seconds", result.seconds()},
          {"indices", std::move(indices)},
          {"values", std::move(values)}};
}

void print_path_point(const Json& point, bool is_first) {
  if (is_first) fmt::print("{:>12} {:>9} {:>16} {:>10}  status\n", "l1", "nonzeros", "objective", "seconds");
  const auto number = [&](const char* key) { return point.at(key).get<double>(); };
  fmt::print("{:12.5g} {:9} {:16.10g} {:10.3g}  {}\n", number("l1"), point.at("nonzeros").get<std::int64_t>(),
             number("objective"), number("seconds"), point.at("status").get<std::string>());
}

}  // namespace thalweg::cli
