#pragma once

#include <cstring>

#include "base/buffer.hpp"

namespace thw {

// LastPoint records the point to which an evaluator's cached by-products belong. Second derivatives are usually wanted
// at the point that was evaluated last, and then need no extra pass over the data.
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
