// This is the box lower <= x <= upper, whose bounds may be infinite. Copies share their arrays.
#pragma once

#include <memory>

#include "base/buffer.hpp"
#include "kernels/box.hpp"

namespace thw {

class Bounds {
 public:
  // Copies the bounds, where an empty array means infinite ones. It refuses NaN and crossed bounds, and names their
  // index.
  Bounds(size_t dimension, ConstVector lower, ConstVector upper);
  // Borrows the bounds from `owner`, without a check.
  Bounds(kernels::BoxView box, std::shared_ptr<const void> owner) : box_(box), owner_(std::move(owner)) {}

  kernels::BoxView view() const { return box_; }
  bool has_finite_bound() const;
  void project(Vector x) const;

 private:
  kernels::BoxView box_;
  std::shared_ptr<const void> owner_;
};

}  // namespace thw
