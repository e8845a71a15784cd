// Finds an entry of a gradient or a Jacobian that its function's values contradict, in a logarithmic number of calls.
#pragma once

#include <optional>
#include <string>

#include "kernels/finite_differences.hpp"

namespace thw {

// A function with m values at a point, and what its callback says of its derivatives there.
struct ClaimedJacobian {
  ConstVector x;
  ConstVector values;
  // No call leaves these bounds, unless there are none.
  kernels::BoxView bounds;
  // False outside the domain.
  kernels::VectorFunction evaluate;
  FunctionRef<void(FunctionRef<void(size_t row, size_t column, double value)>)> for_each_entry;
  bool is_dense = false;
};

struct WrongEntry {
  size_t row;
  size_t column;
  double claimed;
  double observed;
  // Whether the values agree with a dense Jacobian that was written by rows instead of by columns.
  bool looks_transposed;
};

// An entry is named only if differences on both sides, and of two lengths, agree with each other and not with it. So a
// kink or noise is not taken for a mistake.
std::optional<WrongEntry> find_wrong_entry(const ClaimedJacobian& claim);

// `row_name` reads like "residual"; it is empty for a gradient.
std::string describe(const WrongEntry& wrong, std::string_view row_name);

// Says when a solve is making so little progress that its derivatives deserve a look.
class SlowProgress {
 public:
  // True at iterations 32, 64, 128 and so on, if the least measure has not halved since the one before.
  bool is_noticed(int64_t iteration, double measure) {
    least_ = std::min(least_, measure);
    if (iteration < next_) return false;
    next_ = 2 * iteration;
    return least_ > std::exchange(earlier_, least_) / 2;
  }

 private:
  int64_t next_ = 16;
  double least_ = kInfinity;
  double earlier_ = kInfinity;
};

}  // namespace thw
