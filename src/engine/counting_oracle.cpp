#include "engine/counting_oracle.hpp"

#include "base/callback.hpp"
#include "kernels/vector.hpp"

namespace thw {

void CountingOracle::check_value(double value) const {
  if (value <= budget().target()) budget().end(Status::kTargetReached);
  check_not_unbounded(value, divergence_limit_);
  if (value > divergence_limit_)
    throw Ending{Status::kDiverged, fmt::format("the objective grew to {:.3g}; the steps are too long", value)};
}

bool check_gradient_output(ConstVector gradient, double norm) {
  if (std::isnan(norm)) require_written("objective", "gradient", gradient);
  return !std::isnan(norm);
}

std::string describe_fault(double value, ConstVector gradient) {
  if (value == kInfinity) return "it is outside the domain, or the value is infinite";
  if (!std::isfinite(value)) return fmt::format("the value is {}", value);
  const auto bad = std::ranges::find_if(gradient, [](double entry) { return !std::isfinite(entry); });
  // A finite gradient can still be unusable, if its conversion to a Riemannian gradient is not finite.
  if (bad == gradient.end()) return "the norm of the gradient is not finite";
  return fmt::format("gradient[{}] is {}", bad - gradient.begin(), *bad);
}

void fail_at_start(std::string_view part, std::string_view cause) {
  throw Ending{Status::kOracleFailed, fmt::format("the {} cannot be evaluated at the start: {}", part, cause)};
}

double divergence_limit(ConstVector x, double value, ConstVector gradient) {
  // The objective has diverged when it is this many times the size that the problem had at the start.
  constexpr double kDivergenceFactor = 1e30;
  const double size = std::max(1.0, kernels::max_norm(x));
  return kDivergenceFactor * std::max({1.0, std::abs(value), size * kernels::max_norm(gradient)});
}

void check_not_unbounded(double value, double limit) {
  if (!(value < -limit)) return;
  throw Ending{Status::kDiverged, fmt::format("the objective fell to {:.3g}; it seems to have no lower bound", value)};
}

}  // namespace thw
