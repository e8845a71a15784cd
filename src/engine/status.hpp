// These types say how a solve ends.
#pragma once

#include <string>
#include <string_view>

#include "base/types.hpp"

namespace thw {

// The values are those of the public THW_STATUS_* constants.
enum class Status : int32_t {
  kRunning = 0,
  kConverged = 1,
  kInfeasible = 2,
  kUnbounded = 3,
  kStalled = 4,
  kDiverged = 5,
  kIterationLimit = 6,
  kEvaluationLimit = 7,
  kTimeLimit = 8,
  kTargetReached = 9,
  kStopped = 10,
  kOracleFailed = 11,
};

// Returns null for a code that is not a status.
const char* status_name(Status status);

// These endings stand even if the best point happens to meet the tolerance.
inline bool is_cut_off(Status status) {
  return status == Status::kStopped || status == Status::kOracleFailed || status == Status::kDiverged;
}

// An ending is a status with its reason. Throwing it ends a step from any depth, and the driver catches it.
struct Ending {
  Status status = Status::kRunning;
  std::string message;
};

}  // namespace thw
