// The course of one solve.
#pragma once

#include "cli/report.hpp"
#include "cli/subject.hpp"

namespace thalweg::cli {

struct Trace {
  // From what to_json gives.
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
  // At the start, and after each iteration.
  std::vector<double> objectives;
  std::vector<double> measures;
  std::vector<double> calls;
  std::vector<double> times;
  std::vector<Point> path;
  // What theory allows the objective to exceed its minimum by; empty unless the constants were given.
  std::vector<double> bounds;
};

struct TracedResult {
  Result result;
  Trace trace;
};

// `method` is the name that the solver was made with.
TracedResult trace_solve(Solver& solver, const std::string& method, const Subject& subject);

// A row of headings, and one for each trace.
std::vector<std::vector<std::string>> table_of(std::span<const Trace> traces);

}  // namespace thalweg::cli
