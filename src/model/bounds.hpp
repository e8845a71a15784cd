#pragma once

#include "base/buffer.hpp"
#include "kernels/box.hpp"

namespace thw {

// lower <= x <= upper, entry by entry.
class Bounds {
 public:
  // An empty side is infinite. Refuses NaN, and a pair that no number satisfies, by index.
  Bounds(size_t dimension, ConstVector lower, ConstVector upper);

  kernels::BoxView view() const { return {lower_, upper_}; }
  bool has_finite_bound() const;
  void project(Vector x) const;

 private:
  Buffer lower_;
  Buffer upper_;
};

}  // namespace thw
