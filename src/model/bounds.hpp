// The box lower <= x <= upper, whose sides may be infinite. Copies share their arrays.
#pragma once

#include <memory>

#include "base/buffer.hpp"
#include "kernels/box.hpp"

namespace thw {

class Bounds {
 public:
  // Copies the sides, of which an empty one is infinite. Refuses NaN, and a pair that no number satisfies, by index.
  Bounds(size_t dimension, ConstVector lower, ConstVector upper);
  // Borrows the sides from `owner`, without a check.
  Bounds(kernels::BoxView box, std::shared_ptr<const void> owner) : box_(box), owner_(std::move(owner)) {}

  kernels::BoxView view() const { return box_; }
  bool has_finite_bound() const;
  void project(Vector x) const;

 private:
  kernels::BoxView box_;
  std::shared_ptr<const void> owner_;
};

}  // namespace thw
