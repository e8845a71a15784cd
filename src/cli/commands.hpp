// These are the subcommands of the program. main.cpp reads their arguments, and each returns the exit code.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace thalweg::cli {

inline constexpr int kAnswered = 0;
inline constexpr int kUnanswered = 1;
inline constexpr int kBadInput = 2;

// Every command that solves has these flags.
struct SolveArguments {
  bool wants_pictures() const { return !report.empty() || !plot.empty() || !history.empty(); }

  std::string method = "auto";
  std::vector<std::string> settings;
  bool json = false;
  bool verbose = false;
  std::string output;
  std::string report;
  std::string plot;
  std::string history;
  // This is set under `thalweg compare`.
  bool compares = false;
  std::vector<std::string> compared;
};

struct FormulaArguments {
  std::string formula;
  std::vector<std::string> start;
  std::vector<std::string> bounds;
  std::vector<std::string> constraints;
  SolveArguments solve;
};

// Every command that reads samples has these flags.
struct DataArguments {
  std::string file;
  std::string format;
  std::optional<std::string> label;
  std::vector<std::string> features;
};

struct CurveFitArguments {
  DataArguments data;
  FormulaArguments model;
};

struct PredictArguments {
  std::string model;
  DataArguments data;
  bool probabilities = false;
  bool json = false;
  std::string output;
};

struct FitArguments {
  DataArguments data;
  std::string loss;
  std::optional<double> huber_delta;
  double l1 = 0;
  double l2 = 0;
  bool path = false;
  int path_points = 20;
  bool intercept = false;
  bool zero_based = false;
  SolveArguments solve;
};

struct LinsolveArguments {
  std::string file;
  std::string rhs;
  SolveArguments solve;
};

// Every command that reads a model has these flags.
struct ModelArguments {
  std::string file;
  std::string format;
  bool relax = false;
};

struct ModelSolveArguments {
  ModelArguments model;
  std::string start;
  std::string read_basis;
  std::string write_basis;
  SolveArguments solve;
};

struct ConvertArguments {
  ModelArguments model;
  std::string output;
  std::string output_format;
  bool dual = false;
  bool standard_form = false;
};

struct CheckArguments {
  ModelArguments model;
  std::string solution;
  double tolerance = 1e-6;
  bool json = false;
};

struct MethodsArguments {
  std::string method;
  bool json = false;
  bool markdown = false;
};

// The name of the C call that failed means nothing to a user of the program.
inline const char* without_call_name(const char* message) {
  const std::string_view text = message;
  const size_t colon = text.find(": ");
  return text.starts_with("thw_") && colon != std::string_view::npos ? message + colon + 2 : message;
}

int run_solve(const ModelSolveArguments& arguments);
int run_convert(const ConvertArguments& arguments);
int run_check(const CheckArguments& arguments);
int run_fit(const FitArguments& arguments);
int run_predict(const PredictArguments& arguments);
int run_linsolve(const LinsolveArguments& arguments);
int run_minimize(const FormulaArguments& arguments);
int run_curve_fit(const CurveFitArguments& arguments);
int run_methods(const MethodsArguments& arguments);

}  // namespace thalweg::cli
