#include "cli/trace.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/solving.hpp"

namespace thalweg::cli {
namespace {

double number(const Json& value) { return value.is_number() ? value.get<double>() : std::nan(""); }

std::string rate_text(const Json& result) {
  const std::string kind = result.contains("rate") ? result["rate"]["kind"].get<std::string>() : "unknown";
  if (kind == "linear" || kind == "sublinear")
    return fmt::format("{}, {}{:.3g}", kind, kind == "linear" ? "" : "k^-", number(result["rate"]["constant"]));
  return kind == "unknown" ? "-" : kind;
}

// Returns the theoretical bound on f - f* after k steps, for a convex f with the user's L and mu and the distance R
// from the start to the answer. A bound on the distance gives one on f by f - f* <= L |x - x*|^2 / 2.
std::function<double(double)> guarantee(const Solver& solver, const std::string& method, double squared_distance) {
  const bool accelerates = method == "nesterov" || method == "fista";
  if (!accelerates && method != "gradient-descent" && method != "proximal-gradient" && method != "chebyshev") return {};
  const double smoothness = solver.get_double("smoothness");
  const bool is_composite = method == "fista" || method == "proximal-gradient";
  const double ratio = is_composite ? 0 : solver.get_double("strong_convexity") / smoothness;
  const double scale = smoothness * squared_distance / 2;
  if (smoothness == 0) return {};
  if (method == "chebyshev") {
    const double rho = (1 - std::sqrt(ratio)) / (1 + std::sqrt(ratio));
    if (ratio > 0) return [=](double k) { return 4 * scale * std::pow(rho, 2 * k); };
    return {};
  }
  const std::string step = method == "nesterov" ? "inverse-smoothness" : solver.get_string("step");
  if (step == "optimal" && ratio > 0)
    return [=](double k) { return scale * std::pow((1 - ratio) / (1 + ratio), 2 * k); };
  if (step != "inverse-smoothness" || (accelerates && solver.get_string("restart") != "none")) return {};
  if (!accelerates)
    return [=](double k) { return scale * std::min(1 / k, is_composite ? 1 / k : std::pow(1 - ratio, k)); };
  if (ratio > 0) return [=](double k) { return (1 + ratio) * scale * std::exp(-k * std::sqrt(ratio)); };
  return [=](double k) { return 4 * scale / std::pow(k + 1, 2); };
}

}  // namespace

Trace::Trace(const Json& result)
    : method(result.at("method").get<std::string>()),
      status(result.at("status").get<std::string>()),
      message(result.at("message").get<std::string>()),
      rate(rate_text(result)),
      objective(number(result.at("objective"))),
      iterations(result.at("iterations").get<std::int64_t>()),
      evaluations(result.at("evaluations").get<std::int64_t>()),
      seconds(number(result.at("seconds"))) {
  const double measure = number(result.at("measure"));
  certificate =
      result.at("certificate").value("kind", "") + (std::isfinite(measure) ? fmt::format(" {:.2g}", measure) : "");
  if (!result.contains("history")) return;
  for (const auto& [name, column] :
       {std::pair{"objective", &objectives}, {"measure", &measures}, {"evaluations", &calls}, {"seconds", &times}}) {
    for (const Json& value : result["history"][name]) column->push_back(number(value));
  }
}

TracedResult trace_solve(Solver& solver, const std::string& method, const Subject& subject) {
  std::vector<Point> path;
  const auto follow = [&](const ResultView& state) {
    const std::vector<double> x = state.x();
    path.push_back(x.size() == 2 ? Point{x[0], x[1]} : Point{std::nan(""), std::nan("")});
  };
  solver.set("history", 1);
  Result result =
      solve_interactively(solver, subject.problem, subject.start, subject.landscape ? Watcher(follow) : Watcher());
  Trace trace(to_json(result));
  const std::vector<double> x = result.x();
  if (subject.landscape) path.push_back({x[0], x[1]});
  trace.path = std::move(path);
  double squares = 0;
  for (size_t j = 0; j < x.size(); ++j) squares += std::pow(x[j] - (subject.start.empty() ? 0 : subject.start[j]), 2);
  // Only a run that has converged reveals the distance to the minimizer.
  if (const auto bound = result.converged() ? guarantee(solver, method, squares) : nullptr) {
    for (size_t k = 0; k < trace.objectives.size(); ++k) trace.bounds.push_back(bound(static_cast<double>(k)));
  }
  return {std::move(result), std::move(trace)};
}

std::vector<std::vector<std::string>> table_of(std::span<const Trace> traces) {
  std::vector<std::vector<std::string>> rows{
      {"method", "status", "objective", "certificate", "iterations", "calls", "seconds", "rate"}};
  for (const Trace& trace : traces) {
    rows.push_back({trace.method, trace.status, fmt::format("{:.10g}", trace.objective), trace.certificate,
                    std::to_string(trace.iterations), std::to_string(trace.evaluations),
                    fmt::format("{:.3g}", trace.seconds), trace.rate});
  }
  return rows;
}

}  // namespace thalweg::cli
