#pragma once

#include "base/options.hpp"

namespace thw {

struct CommonDefaults {
  double tolerance = 1e-6;
  std::string_view tolerance_description =
      "Converged when the largest entry of the projected gradient is at most this. 0 runs until no progress is "
      "possible.";
  int64_t max_iterations = 100'000;
};

// Returns the options that every method has, followed by the method's own.
OptionTable option_table(std::string_view method, std::vector<OptionSpec> own, const CommonDefaults& defaults = {});

// Returns whether an option only says when to stop, and so may change while a run is paused.
bool is_stopping_option(std::string_view name);

}  // namespace thw
