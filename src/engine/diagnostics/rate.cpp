#include "engine/diagnostics/diagnostics.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"

namespace thw {
namespace {

// Errors that have fallen by this factor may have reached rounding.
constexpr double kRoundingReduction = 1e-13;

// A rate counts as quadratic if the last gains grow by ratios within these limits around 2.
constexpr double kMinGainRatio = 1.7;
constexpr double kMinLastGainRatio = 1.75;
constexpr double kMaxLastGainRatio = 3.5;

// A rate counts as superlinear or sublinear if the later gains are beyond these multiples of the earlier ones.
constexpr double kSuperlinearRatio = 1.15;
constexpr double kSublinearRatio = 0.55;

// Returns the logarithms of the lowest error so far, up to the last new minimum. NaN leaves the minimum as it is, and a
// zero ends the sequence.
std::vector<double> log_envelope(ConstVector errors) {
  std::vector<double> logs;
  size_t length = 0;
  double lowest = kInfinity;
  for (size_t k = 0; k < errors.size() && errors[k] != 0; ++k) {
    require(!(errors[k] < 0), "errors[{}] is {}; an error cannot be negative", k, errors[k]);
    if (errors[k] < lowest) {
      lowest = errors[k];
      length = logs.size() + 1;
    }
    if (lowest < kInfinity) logs.push_back(std::log(lowest));
  }
  logs.resize(length);
  return logs;
}

Result verdict(std::string_view kind, double constant, const std::string& detail = {}) {
  Result result;
  result.set_text("kind", kind);
  result.set("constant", constant);
  result.set_text("message", std::string(kind) + detail);
  return result;
}

}  // namespace

// The gain of a step, log(e_k / e_k+1), falls like 1/k for a sublinear rate, is constant for a linear one, grows for
// a superlinear one, and doubles for a quadratic one.
Result estimate_rate(ConstVector errors) {
  std::vector<double> logs = log_envelope(errors);
  const auto gain = [&](size_t steps_back) {
    return logs[logs.size() - steps_back - 2] - logs[logs.size() - steps_back - 1];
  };
  // Rounding cuts short the last steps of a fast sequence.
  for (int cut = 0; cut < 2 && logs.size() > 4 && logs.back() - logs.front() < std::log(kRoundingReduction) &&
                    gain(0) < kMinGainRatio * gain(1) && gain(1) > 4;
       ++cut) {
    logs.pop_back();
  }
  if (logs.size() < 4) return verdict("unknown", kNaN, ": too few steps");
  const size_t steps = logs.size() - 1;
  if (gain(2) > 0 && gain(1) >= kMinGainRatio * gain(2) && gain(0) >= kMinLastGainRatio * gain(1) &&
      gain(0) <= kMaxLastGainRatio * gain(1) && gain(0) > 2) {
    return verdict("quadratic", std::exp(logs[steps] - 2 * logs[steps - 1]));
  }
  const auto mean_gain = [&](size_t from, size_t to) {
    return (logs[from] - logs[to]) / static_cast<double>(to - from);
  };
  const size_t half = steps / 2;
  const double earlier = mean_gain(steps / 4, half);
  const double later = mean_gain(steps - std::max<size_t>(steps / 4, 1), steps);
  bool always_rising = later > kSuperlinearRatio * earlier;
  for (size_t back = 0; always_rising && back < steps - half; ++back) always_rising = gain(back) > gain(back + 1);
  const double last = mean_gain(steps - std::min<size_t>(3, steps - half), steps);
  if (always_rising || (last > 1.5 && last > 2 * mean_gain(0, steps - std::min<size_t>(3, steps - half)))) {
    return verdict("superlinear", kNaN);
  }
  if (steps >= 8 && later < kSublinearRatio * earlier && later < 0.5) {
    const double power =
        (logs[half] - logs[steps]) / std::log(static_cast<double>(steps + 1) / static_cast<double>(half + 1));
    return verdict("sublinear", power, fmt::format(", like k^-{:.2g}", power));
  }
  const double factor = std::exp(-mean_gain(half, steps));
  return verdict("linear", factor, fmt::format(", by a factor of {:.{}g} a step", factor, factor > 0.99 ? 6 : 3));
}

}  // namespace thw
