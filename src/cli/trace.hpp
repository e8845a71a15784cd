// A trace is the history of one solve.
#pragma once

#include "cli/report.hpp"
#include "cli/subject.hpp"

namespace thalweg::cli {

struct Trace {
  // Reads the trace from what to_json gives.
  explicit Trace(const Json& result);

  std::string method;
  std::string status;
  std::string message;
  std::string certificate;
  std::string rate;
  double objective;
  std::int64_t iterations;
  std::int64_t evaluations;
  double seconds;
  // These have an entry for the start and one for each iteration.
  std::vector<double> objectives;
  std::vector<double> measures;
  std::vector<double> calls;
  std::vector<double> times;
  std::vector<Point> path;
  // These are the theoretical bounds on f - f*, which are empty unless the user gave the constants.
  std::vector<double> bounds;
};

struct TracedResult {
  Result result;
  Trace trace;
};

// `method` is the name that the solver was made with.
TracedResult trace_solve(Solver& solver, const std::string& method, const Subject& subject);

// Returns a row of headings, and one row for each trace.
std::vector<std::vector<std::string>> table_of(std::span<const Trace> traces);

}  // namespace thalweg::cli
