#include "engine/smooth/endings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "kernels/vector.hpp"

namespace thw {
namespace {

// A value this many times the problem's size at the start has run away.
constexpr double kRunawayFactor = 1e30;

}  // namespace

void fail_at_start(const Point& start, double value, bool by_differences) {
  std::string cause;
  if (value == kInfinity) {
    cause = "it is outside the domain, or the value is infinite";
  } else if (!std::isfinite(value)) {
    cause = fmt::format("the value is {}", value);
  } else if (by_differences) {
    cause = "it has no neighbours inside the domain to take differences with";
  } else {
    const double* bad =
        std::find_if(start.gradient.begin(), start.gradient.end(), [](double g) { return !std::isfinite(g); });
    cause = fmt::format("gradient[{}] is {}", bad - start.gradient.begin(), *bad);
  }
  throw Ending{Status::kOracleFailed, fmt::format("the objective cannot be evaluated at the start: {}", cause)};
}

double runaway_from(const Point& start, double value) {
  const double reach = std::max(1.0, kernels::max_norm(start.x));
  return kRunawayFactor * std::max({1.0, std::abs(value), reach * kernels::max_norm(start.gradient)});
}

void check_objective(const Budget& budget, double value, double runaway) {
  if (value <= budget.target()) budget.end(Status::kTargetReached);
  if (value < -runaway) {
    throw Ending{Status::kDiverged,
                 fmt::format("the objective fell to {:.3g}; it seems to have no lower bound", value)};
  }
  if (value > runaway) {
    throw Ending{Status::kDiverged, fmt::format("the objective grew to {:.3g}; the steps are too long", value)};
  }
}

}  // namespace thw
