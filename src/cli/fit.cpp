// thalweg fit
#include <fmt/core.h>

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
  std::vector<double> weights;
  double intercept = 0;
};

Json model_json(const Model& model, const FitArguments& arguments, const Result& result) {
  Json json{{"format", "thalweg-model"},
            {"version", kModelFormatVersion},
            {"loss", model.loss},
            {"l2", arguments.l2},
            {"first_index", arguments.zero_based ? 0 : 1},
            {"status", status_name(result.status())},
            {"objective", result.objective()}};
  if (!model.classes.empty()) json["classes"] = model.classes;
  // One list of weights and one intercept for each output of the model.
  json["intercepts"] = Json::array({model.intercept});
  json["weights"] = Json::array({model.weights});
  return json;
}

void print_model(const Model& model, const FitArguments& arguments, const Matrix& features, const Result& result) {
  print_row("data",
            fmt::format("{} samples, {} features, {} nonzeros", features.rows(), features.cols(), features.nonzeros()));
  const std::string positive = model.classes.empty() ? "" : fmt::format(", label {} is positive", model.classes.back());
  print_row("model", fmt::format("{} loss, l2 {}{}", model.loss, arguments.l2, positive));
  print_summary(result);
  print_row("weights", preview(model.weights));
  if (arguments.intercept) print_row("intercept", fmt::format("{:.6g}", model.intercept));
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
  model.loss = !arguments.loss.empty() ? arguments.loss : distinct.size() == 2 ? "logistic" : "squared";
  const Result result = solve_interactively(
      solver,
      Function::linear_model(model.loss, features, labels, {.l2 = arguments.l2, .intercept = arguments.intercept}));
  if (model.loss == "logistic") {
    model.classes = distinct.size() == 2 ? std::vector(distinct.begin(), distinct.end()) : std::vector{-1.0, 1.0};
  }
  model.weights = result.x();
  if (arguments.intercept) {
    model.intercept = model.weights.back();
    model.weights.pop_back();
  }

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
