#include "engine/status.hpp"

#include <array>

namespace thw {

const char* status_name(Status status) {
  constexpr std::array kNames{"running",    "converged",      "infeasible",      "unbounded",
                              "stalled",    "diverged",       "iteration_limit", "evaluation_limit",
                              "time_limit", "target_reached", "stopped",         "oracle_failed"};
  const auto code = static_cast<size_t>(status);
  return code < kNames.size() ? kNames[code] : nullptr;
}

}  // namespace thw
