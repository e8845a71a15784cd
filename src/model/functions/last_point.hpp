#pragma once

#include <cstring>

#include "base/buffer.hpp"

namespace thw {

// The point that an evaluator's by-products belong to. Second derivatives are mostly wanted at the point that was
// evaluated last, and then need no pass of their own.
class LastPoint {
 public:
  explicit LastPoint(size_t dimension) : x_(dimension) {}

  void forget() { known_ = false; }
  void remember(ConstVector x) {
    x_.assign(x);
    known_ = true;
  }
  bool is(ConstVector x) const { return known_ && std::memcmp(x.data(), x_.data(), x.size_bytes()) == 0; }

 private:
  Buffer x_;
  bool known_ = false;
};

}  // namespace thw
