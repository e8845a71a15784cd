// thalweg fit
#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>
#include <thalweg/cpp/dataset.hpp>

#include "cli/report.hpp"
#include "cli/solving.hpp"

namespace thalweg::cli {
namespace {

constexpr int kModelFormatVersion = 1;

struct Model {
  std::string loss;
  std::vector<double> classes;
  // For each output of the model: one for each class with softmax, and else one in all.
  std::vector<std::vector<double>> weights;
  std::vector<double> intercepts;
};

// A few whole numbers that each stand many times are classes.
std::string default_loss(const std::set<double>& distinct, size_t samples) {
  if (distinct.size() == 2) return "logistic";
  const bool whole =
      std::all_of(distinct.begin(), distinct.end(), [](double label) { return label == std::floor(label); });
  return whole && distinct.size() > 2 && distinct.size() <= std::min<size_t>(100, samples / 2) ? "softmax" : "squared";
}

void unpack(const std::vector<double>& x, size_t features, Model& model) {
  const size_t outputs = model.loss == "softmax" ? model.classes.size() : 1;
  model.weights.assign(outputs, std::vector<double>(features));
  model.intercepts.assign(outputs, 0);
  for (size_t i = 0; i < x.size(); ++i) {
    (i / outputs < features ? model.weights[i % outputs][i / outputs] : model.intercepts[i % outputs]) = x[i];
  }
}

Json model_json(const Model& model, const FitArguments& arguments, const Result& result) {
  Json json{{"format", "thalweg-model"},
            {"version", kModelFormatVersion},
            {"loss", model.loss},
            {"l2", arguments.l2},
            {"first_index", arguments.zero_based ? 0 : 1},
            {"status", status_name(result.status())},
            {"objective", result.objective()}};
  if (!model.classes.empty()) json["classes"] = model.classes;
  json["intercepts"] = model.intercepts;
  json["weights"] = model.weights;
  return json;
}

void print_model(const Model& model, const FitArguments& arguments, const Matrix& features, const Result& result) {
  print_row("data",
            fmt::format("{} samples, {} features, {} nonzeros", features.rows(), features.cols(), features.nonzeros()));
  std::string classes;
  if (model.loss == "logistic") classes = fmt::format(", label {} is positive", model.classes.back());
  if (model.loss == "softmax") classes = fmt::format(", {} classes", model.classes.size());
  print_row("model", fmt::format("{} loss, l2 {}{}", model.loss, arguments.l2, classes));
  print_summary(result);
  for (size_t k = 0; k < model.weights.size(); ++k) {
    print_row(model.weights.size() == 1 ? "weights" : fmt::format("class {}", model.classes[k]),
              preview(model.weights[k]));
  }
  if (arguments.intercept) print_row("intercept", preview(model.intercepts));
}

}  // namespace

int run_fit(const FitArguments& arguments) {
  Solver solver = make_solver(arguments.solve);
  std::error_code missing;
  if (std::filesystem::equivalent(arguments.file, arguments.solve.output, missing)) {
    throw std::runtime_error("--output names the data file, which it would replace");
  }
  const Dataset data = Dataset::read_libsvm(arguments.file, arguments.zero_based ? 0 : 1);
  const Matrix features = data.features();
  const std::vector<double> labels = data.labels();
  const std::set<double> distinct(labels.begin(), labels.end());
  if (features.cols() == 0 && !arguments.intercept) {
    throw std::runtime_error(fmt::format("{} has labels but no features, so there is nothing to fit", arguments.file));
  }

  Model model;
  model.loss = arguments.loss.empty() ? default_loss(distinct, labels.size()) : arguments.loss;
  const Result result = solve_interactively(
      solver,
      Function::linear_model(model.loss, features, labels, {.l2 = arguments.l2, .intercept = arguments.intercept}));
  if (model.loss != "squared")
    model.classes = distinct.size() > 1 ? std::vector(distinct.begin(), distinct.end()) : std::vector{-1.0, 1.0};
  unpack(result.x(), static_cast<size_t>(features.cols()), model);

  if (arguments.solve.json) {
    Json json = to_json(result);
    json["loss"] = model.loss;
    fmt::print("{}", json_text(json));
  } else {
    print_model(model, arguments, features, result);
  }
  if (!arguments.solve.output.empty())
    write_file(arguments.solve.output, json_text(model_json(model, arguments, result)));
  return exit_code(result);
}

}  // namespace thalweg::cli
