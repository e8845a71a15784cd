// The command `thalweg fit` fits a regression or classification model to samples.
#include "cli/fit.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "cli/data_file.hpp"
#include "cli/fit_report.hpp"
#include "cli/solving.hpp"
#include "cli/subject.hpp"

namespace thalweg::cli {
namespace {

// Without --l1, a regularization path ends at this fraction of the penalty at which all weights are 0.
constexpr double kPathDepth = 0.01;

constexpr size_t kMostDefaultClasses = 100;

// Contours take thousands of passes over the data.
constexpr size_t kMostDrawnSamples = 20'000;

// Labels count as classes if they are a few whole numbers that each occur many times.
std::string default_loss(const std::set<double>& distinct, size_t samples, bool named) {
  if (distinct.size() == 2) return "logistic";
  const bool whole =
      std::all_of(distinct.begin(), distinct.end(), [](double label) { return label == std::floor(label); });
  const bool few = distinct.size() > 2 && distinct.size() <= std::min(kMostDefaultClasses, samples / 2);
  return named || (whole && few) ? "softmax" : "squared";
}

Dataset read_data(const FitArguments& arguments, const Processes* processes) {
  const DataArguments& data = arguments.data;
  if (processes != nullptr) {
    if (is_table(data)) throw std::runtime_error("several processes can share LIBSVM text, but not a table");
    return processes->communicator.read_libsvm_part(data.file, arguments.zero_based ? 0 : 1);
  }
  if (!is_table(data)) {
    if (data.label) throw std::runtime_error("--label chooses a column of a table; LIBSVM text has its label first");
    return Dataset::read_libsvm(data.file, arguments.zero_based ? 0 : 1);
  }
  if (arguments.zero_based) throw std::runtime_error("--zero-based is for LIBSVM text; a table has no indices");
  return read_labelled_table(data);
}

class Fit {
 public:
  // `processes` is null if there is only this one.
  Fit(const FitArguments& arguments, const Processes* processes)
      : arguments_(arguments),
        processes_(processes),
        prints_(processes == nullptr || processes->is_first),
        solver_(make_solver(arguments.solve)),
        data_(read_data(arguments, processes)),
        features_(data_.features()),
        samples_(total(features_.rows())),
        nonzeros_(total(features_.nonzeros())) {
    if (!prints_) solver_.on_log([](LogLevel, std::string_view) {});
    if (features_.cols() == 0 && !arguments.intercept)
      throw std::runtime_error(
          fmt::format("{} has labels but no features, so there is nothing to fit", arguments.data.file));
    const std::vector<double> labels = data_.labels();
    describe_model(labels);
    objective_ = make_objective(labels);
  }

  int run() {
    if (arguments_.solve.compares) return compare(subject_of(penalized(arguments_.l1), {}), arguments_.solve);
    const Result result = arguments_.path ? follow_path() : solve(arguments_.l1, {}, true);
    model_.unpack(result.x(), static_cast<size_t>(features_.cols()));
    if (prints_) arguments_.solve.json ? print_json(result) : print_text(result);
    if (!arguments_.solve.output.empty()) write_file(arguments_.solve.output, json_text(model_.to_json(result)));
    return std::max(exit_code(result), path_code_);
  }

 private:
  size_t total(std::int64_t own) const {
    if (processes_ == nullptr) return static_cast<size_t>(own);
    const std::vector<double> counts = processes_->concatenate({static_cast<double>(own)});
    return static_cast<size_t>(std::reduce(counts.begin(), counts.end()));
  }

  // Gathers the distinct labels of all processes. Unless they are to be classes, it is enough to know that there are
  // too many for that.
  std::set<double> distinct_labels(const std::vector<double>& labels) const {
    std::set<double> distinct;
    for (const double label : labels) {
      if (distinct.size() > kMostDefaultClasses && arguments_.loss != "softmax") break;
      distinct.insert(label);
    }
    if (processes_ == nullptr) return distinct;
    const std::vector<double> all = processes_->concatenate({distinct.begin(), distinct.end()});
    return {all.begin(), all.end()};
  }

  Function make_objective(const std::vector<double>& labels) const {
    const LinearModelOptions options{.l2 = arguments_.l2, .intercept = arguments_.intercept};
    if (processes_ != nullptr) {
      const Communicator& all = processes_->communicator;
      return model_.loss == "huber" ? all.huber_model(model_.huber_delta, features_, labels, options)
                                    : all.linear_model(model_.loss, features_, labels, options);
    }
    return model_.loss == "huber" ? Function::huber_model(model_.huber_delta, features_, labels, options)
                                  : Function::linear_model(model_.loss, features_, labels, options);
  }

  void describe_model(const std::vector<double>& labels) {
    const std::set<double> distinct = distinct_labels(labels);
    model_ = {.loss = arguments_.loss,
              .huber_delta = arguments_.huber_delta.value_or(1),
              .l2 = arguments_.l2,
              .first_index = arguments_.zero_based ? 0 : 1,
              .feature_names = data_.names("features"),
              .class_names = data_.names("classes")};
    for (const std::string& name : data_.names("label")) model_.label = name;
    if (model_.loss.empty()) model_.loss = default_loss(distinct, samples_, !model_.class_names.empty());
    if (arguments_.huber_delta && model_.loss != "huber") throw std::runtime_error("--huber-delta needs --loss huber");
    if (!model_.class_names.empty() && (model_.loss == "squared" || model_.loss == "huber"))
      throw std::runtime_error(
          fmt::format("the {} loss needs numbers for labels, and column '{}' has text", model_.loss, model_.label));
    if (!model_.class_names.empty() && distinct.size() < 2)
      throw std::runtime_error(
          fmt::format("every label is '{}', so there is nothing to tell apart", model_.class_names[0]));
    if (model_.classifies())
      model_.classes = distinct.size() > 1 ? std::vector(distinct.begin(), distinct.end()) : std::vector{-1.0, 1.0};
  }

  // In the variables, the intercepts come after the weights.
  size_t weight_count() const { return static_cast<size_t>(features_.cols()) * model_.outputs(); }

  Problem penalized(double l1) {
    model_.l1 = l1;
    Problem problem(objective_);
    std::vector<double> weights(static_cast<size_t>(objective_.dimension()));
    std::fill_n(weights.begin(), weight_count(), l1);
    if (l1 > 0) problem.set_regularizer(Function::l1_norm(weights));
    return problem;
  }

  Subject subject_of(const Problem& problem, const std::vector<double>& start) const {
    Subject subject{fmt::format("{} loss on {}", model_.loss, arguments_.data.file), problem, start};
    if (problem.dimension() != 2 || model_.outputs() != 1 || processes_ != nullptr || samples_ > kMostDrawnSamples)
      return subject;
    for (size_t j = 0; j < 2; ++j) {
      subject.axes[j] = j == weight_count()            ? "intercept"
                        : model_.feature_names.empty() ? fmt::format("weight {}", j + model_.first_index)
                                                       : model_.feature_names[j];
    }
    subject.landscape = [this](const Point& w) {
      return Height{objective_(w) + model_.l1 * (std::abs(w[0]) + (weight_count() == 2 ? std::abs(w[1]) : 0)), true};
    };
    return subject;
  }

  // A report shows only the last solve of a path.
  Result solve(double l1, const std::vector<double>& start, bool is_last) {
    const Problem problem = penalized(l1);
    return is_last ? solve_subject(solver_, subject_of(problem, start), arguments_.solve)
                   : solve_interactively(solver_, problem, start);
  }

  // The least penalty at which all weights are 0 is the largest derivative of the loss at zero weights.
  Result follow_path() {
    Result result = solve(1e100, {}, false);
    std::vector<double> gradient(result.x().size());
    result.has("loss_gradient") ? void(gradient = result.get_array("loss_gradient"))
                                : void(objective_(result.x(), gradient));
    double top = 0;
    for (size_t j = 0; j < weight_count(); ++j) top = std::max(top, std::abs(gradient[j]));
    const double bottom = arguments_.l1 > 0 ? arguments_.l1 : kPathDepth * top;
    const int points = top > bottom ? arguments_.path_points : 1;
    for (int k = 1; k <= points && result.status() != Status::stopped; ++k) {
      result =
          solve(k == points ? bottom : top * std::pow(bottom / top, (k - 1.0) / (points - 1)), result.x(), k == points);
      path_.push_back(path_point(result, model_.l1, weight_count()));
      path_code_ = std::max(path_code_, exit_code(result));
      if (prints_ && !arguments_.solve.json) print_path_point(path_.back(), k == 1);
    }
    return result;
  }

  void print_json(const Result& result) const {
    Json json = to_json(result);
    json["loss"] = model_.loss;
    if (!model_.feature_names.empty()) json["names"] = {{"features", model_.feature_names}, {"label", model_.label}};
    if (arguments_.path) json["path"] = path_;
    fmt::print("{}", json_text(json));
  }

  void print_text(const Result& result) const {
    print_row("data", fmt::format("{} samples, {} features, {} nonzeros{}", samples_, features_.cols(), nonzeros_,
                                  model_.label.empty() ? "" : fmt::format("; the label is column '{}'", model_.label)));
    print_row("model", describe(model_));
    print_summary(result);
    print_weights(model_, arguments_.intercept);
  }

  const FitArguments& arguments_;
  const Processes* processes_;
  bool prints_;
  Solver solver_;
  Dataset data_;
  Matrix features_;
  size_t samples_;
  size_t nonzeros_;
  FittedModel model_;
  Function objective_;
  Json path_ = Json::array();
  int path_code_ = kAnswered;
};

}  // namespace

void check_fit(const FitArguments& arguments) {
  require_outputs(arguments.solve, {arguments.data.file});
  if (!(arguments.l1 >= 0 && std::isfinite(arguments.l1)))
    throw std::runtime_error(fmt::format("--l1 is {}; it must be finite and not negative", arguments.l1));
}

int run_fit(const FitArguments& arguments) {
  check_fit(arguments);
  return Fit(arguments, nullptr).run();
}

int run_distributed_fit(const FitArguments& arguments, const Processes& processes) {
  FitArguments own = arguments;
  if (!processes.is_first) own.solve = {.method = own.solve.method, .settings = own.solve.settings};
  return Fit(own, &processes).run();
}

}  // namespace thalweg::cli
