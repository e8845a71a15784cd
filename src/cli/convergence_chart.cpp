#include <cmath>
#include <limits>

#include "cli/charts.hpp"
#include "cli/panel.hpp"

namespace thalweg::cli {
namespace {

// The axis of effort is logarithmic if the solves differ by more than this factor.
constexpr double kWidestLinearRange = 15;
// The chart reaches at most this many decades below its greatest value.
constexpr double kDeepest = 24;

// Only converged solves count if there are any, since the others need not be feasible.
double best_objective(const Subject& subject, std::span<const Trace> traces) {
  std::pair<bool, double> best{true, HUGE_VAL};
  const double sense = subject.maximize ? -1 : 1;
  for (const Trace& trace : traces) {
    if (std::isfinite(trace.objective)) best = std::min(best, {trace.status != "converged", sense * trace.objective});
  }
  return sense * best.second;
}

std::vector<Point> curve_of(const Trace& trace, Effort effort, std::span<const double> values, double origin) {
  std::vector<Point> curve;
  for (size_t k = 0; k < values.size(); ++k) {
    const double x = effort == Effort::iterations ? static_cast<double>(k)
                                                  : (effort == Effort::calls ? trace.calls : trace.times)[k];
    if (std::isfinite(values[k] - origin)) curve.push_back({x, std::abs(values[k] - origin)});
  }
  return curve;
}

}  // namespace

std::string convergence_chart(const Subject& subject, std::span<const Trace> traces, Progress progress, Effort effort) {
  const bool of_objective = progress == Progress::objective;
  const double origin = of_objective ? best_objective(subject, traces) : 0;
  Axis x{effort == Effort::iterations ? "iterations" : effort == Effort::calls ? "calls" : "seconds", HUGE_VAL, 0};
  Axis y{of_objective ? "objective, from the best" : "measure of optimality", HUGE_VAL, 0, true};
  double shortest = HUGE_VAL;
  std::vector<std::vector<Point>> curves;
  for (const Trace& trace : traces) {
    for (const auto& [spent, value] :
         curves.emplace_back(curve_of(trace, effort, of_objective ? trace.objectives : trace.measures, origin))) {
      x.low = spent > 0 ? std::min(x.low, spent) : x.low;
      x.high = std::max(x.high, spent);
      y.low = value > 0 ? std::min(y.low, value) : y.low;
      y.high = std::max(y.high, value);
    }
    if (!curves.back().empty() && curves.back().back()[0] > 0) shortest = std::min(shortest, curves.back().back()[0]);
  }
  if (x.high == 0 || y.high == 0) return {};
  x.logarithmic = x.high > kWidestLinearRange * shortest;
  if (!x.logarithmic) x.low = 0;
  const double top = std::min(308.0, std::floor(std::log10(y.high)) + 1);
  y.low = std::pow(10, std::max({-307.0, top - kDeepest, std::ceil(std::log10(y.low)) - 1}));
  y.high = std::max(10 * y.low, std::pow(10, top));

  Panel panel(x, y);
  for (size_t k = 0; k < traces.size(); ++k) {
    // A distance of zero is drawn at the bottom of the logarithmic axis.
    for (Point& point : curves[k]) point[1] = std::max(point[1], y.low);
    panel.add_line(curves[k], stroke_of(k), traces[k].method);
    if (of_objective)
      panel.add_line(curve_of(traces[k], effort, traces[k].bounds, 0), stroke_of(k, true),
                     "bound for " + traces[k].method);
  }
  return panel.svg();
}

}  // namespace thalweg::cli
