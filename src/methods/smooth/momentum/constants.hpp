// Methods without a line search set their steps from the bounds L and mu on the Hessian's eigenvalues.
#pragma once

#include "base/error.hpp"
#include "base/options.hpp"
#include "model/functions/function.hpp"

namespace thw {

// A constant is 0 if it is unknown.
struct Constants {
  double smoothness;
  double strong_convexity;
};

inline OptionSpec smoothness_option() {
  return real_option("smoothness", 0, 0, 1e300, "L, the gradient's Lipschitz constant; 0 has it estimated.");
}

inline OptionSpec strong_convexity_option() {
  return real_option("strong_convexity", 0, 0, 1e300, "mu, a lower bound on the curvature; 0 if it is not known.");
}

// Takes each constant from the options if it is set there, and otherwise from the function.
inline Constants known_constants(const Options& options, const FunctionTraits& traits) {
  const auto pick = [&](std::string_view name, double own) {
    return options.real(name) > 0 ? options.real(name) : own;
  };
  const Constants known{pick("smoothness", traits.smoothness), pick("strong_convexity", traits.strong_convexity)};
  require(known.smoothness == 0 || known.strong_convexity <= known.smoothness,
          "strong_convexity = {} cannot be above smoothness = {}", known.strong_convexity, known.smoothness);
  return known;
}

}  // namespace thw
