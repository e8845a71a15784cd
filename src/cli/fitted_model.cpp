#include "cli/fitted_model.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace thalweg::cli {
namespace {

constexpr int kFormatVersion = 1;

// Says why the parts of a model do not fit together. It is empty if they do.
std::string fault_of(const FittedModel& model) {
  if (!model.classifies() && model.loss != "squared" && model.loss != "huber") return "its loss is not known";
  if (model.classifies() && (model.loss == "softmax" ? model.classes.empty() : model.classes.size() != 2))
    return "the number of its classes does not suit its loss";
  if (!model.class_names.empty() && model.class_names.size() != model.classes.size())
    return "not every class has a name";
  if (model.weights.size() != model.outputs() || model.intercepts.size() != model.outputs())
    return "it does not have weights and an intercept for each output";
  const size_t features = model.feature_names.empty() ? model.weights[0].size() : model.feature_names.size();
  for (const std::vector<double>& weights : model.weights) {
    if (weights.size() != features) return "it does not have a weight for each feature";
  }
  return {};
}

}  // namespace

void FittedModel::unpack(const std::vector<double>& x, size_t features) {
  const size_t count = outputs();
  weights.assign(count, std::vector<double>(features));
  intercepts.assign(count, 0);
  for (size_t i = 0; i < x.size(); ++i)
    (i / count < features ? weights[i % count][i / count] : intercepts[i % count]) = x[i];
}

std::string FittedModel::class_text(size_t k) const {
  return class_names.empty() ? fmt::format("{}", classes[k]) : class_names[k];
}

Json FittedModel::to_json(const Result& result) const {
  Json json{{"format", "thalweg-model"},
            {"version", kFormatVersion},
            {"loss", loss},
            {"l1", l1},
            {"l2", l2},
            {"first_index", first_index},
            {"status", status_name(result.status())},
            {"objective", result.objective()}};
  if (loss == "huber") json["huber_delta"] = huber_delta;
  if (!classes.empty()) json["classes"] = classes;
  if (!class_names.empty()) json["class_names"] = class_names;
  if (!label.empty()) json["label"] = label;
  if (!feature_names.empty()) json["feature_names"] = feature_names;
  json["intercepts"] = intercepts;
  json["weights"] = weights;
  return json;
}

FittedModel FittedModel::read(const std::string& path) {
  const auto refusal = [&](std::string_view cause) {
    return std::runtime_error(fmt::format("{} is no model from 'thalweg fit': {}", path, cause));
  };
  FittedModel model;
  try {
    const nlohmann::json json = read_json(path);
    if (json.value("format", "") != "thalweg-model") throw refusal("its format is not \"thalweg-model\"");
    if (const nlohmann::json& version = json.at("version"); version != kFormatVersion) {
      throw std::runtime_error(fmt::format("{} has format version {}, and this program reads version {}", path,
                                           version.dump(), kFormatVersion));
    }
    const auto take = [&](const char* key, auto& value) { value = json.value(key, value); };
    json.at("loss").get_to(model.loss);
    json.at("weights").get_to(model.weights);
    json.at("intercepts").get_to(model.intercepts);
    take("first_index", model.first_index);
    take("classes", model.classes);
    take("class_names", model.class_names);
    take("label", model.label);
    take("feature_names", model.feature_names);
  } catch (const Json::exception& error) {
    throw refusal(cause_of(error));
  } catch (const std::invalid_argument& error) {
    throw refusal(error.what());
  }
  if (const std::string fault = fault_of(model); !fault.empty()) throw refusal(fault);
  return model;
}

}  // namespace thalweg::cli
