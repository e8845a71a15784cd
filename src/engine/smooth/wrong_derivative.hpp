// This finds an entry of a gradient or a Jacobian that its function's values contradict. It compares the two along a
// random direction, and then bisects the columns, so it takes a logarithmic number of calls.
#pragma once

#include <optional>
#include <string>

#include "kernels/finite_differences.hpp"

namespace thw {

// This holds a function with m values at a point, and the derivatives that its callback gives there.
struct ClaimedJacobian {
  ConstVector x;
  ConstVector values;
  // No call leaves these bounds, which may be an empty box.
  kernels::BoxView bounds;
  kernels::VectorFunction evaluate;
  FunctionRef<void(FunctionRef<void(size_t row, size_t column, double value)>)> for_each_entry;
  bool is_dense = false;
};

// Returns a message that names a wrong entry, if there is one. `row_name` reads like "residual", and is empty for a
// gradient. An entry is named only if differences on both sides, and of two lengths, agree with each other and not with
// it, so a kink or noise is not taken for a mistake.
std::optional<std::string> find_wrong_entry(const ClaimedJacobian& claim, std::string_view row_name);

// This tells when a solve is making so little progress that its derivatives should be checked.
class SlowProgress {
 public:
  // Returns true at iterations 32, 64, 128 and so on, if the least measure has not halved since the previous such
  // check.
  bool is_slow(int64_t iteration, double measure) {
    least_measure_ = std::min(least_measure_, measure);
    if (iteration < next_check_) return false;
    next_check_ = 2 * iteration;
    return least_measure_ > std::exchange(previous_least_, least_measure_) / 2;
  }

 private:
  int64_t next_check_ = 16;
  double least_measure_ = kInfinity;
  double previous_least_ = kInfinity;
};

}  // namespace thw
