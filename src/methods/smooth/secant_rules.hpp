// The quasi-Newton methods share these rules for the initial matrix gamma I and for the secant equation H y = s.
#pragma once

#include <cmath>

#include "base/options.hpp"
#include "methods/smooth/direction.hpp"

namespace thw {

// The first choice is the default.
inline OptionSpec initial_scaling_option(std::vector<std::string_view> choices) {
  return choice_option("initial_scaling", std::move(choices),
                       "The step whose s'y/y'y scales the first matrix; none keeps the scale of the very first step.");
}

inline OptionSpec secant_option(std::vector<std::string_view> choices) {
  return choice_option("secant", std::move(choices),
                       "plain asks for H y = s; cubic first scales y to the curvature at the end of the step.");
}

class SecantRules {
 public:
  SecantRules() = default;
  SecantRules(const Options& options, bool well_scaled)
      : well_scaled_(well_scaled),
        cubic_(options.choice("secant") == "cubic"),
        scale_first_(options.choice("initial_scaling") != "none"),
        scale_later_(options.choice("initial_scaling") == "latest") {}

  double first_scale(const Buffer& x, ConstVector gradient) const {
    return well_scaled_ ? 1 : first_step_length(x) / kernels::norm(gradient);
  }

  // Returns gamma after a step whose s'y / y'y is `fitted`.
  double next_scale(bool first_step, double fitted, double current) const {
    return (first_step ? scale_first_ : scale_later_) ? fitted : current;
  }

  // s'y measures the mean curvature over a step. The cubic through both values and both slopes gives the curvature at
  // the end of the step, and scaling y by this factor matches it (Biggs, 1971). The factor is 1 on a quadratic. On
  // other functions it saves 5 to 10% of the calls.
  double factor(const Move& move) const {
    const double ratio =
        1 + 3 * (move.first_slope + move.last_slope - 2 * move.rise) / (move.last_slope - move.first_slope);
    return cubic_ && std::isfinite(ratio) ? std::clamp(ratio, 0.1, 10.0) : 1;
  }

 private:
  bool well_scaled_ = false;
  bool cubic_ = true;
  bool scale_first_ = true;
  bool scale_later_ = true;
};

}  // namespace thw
