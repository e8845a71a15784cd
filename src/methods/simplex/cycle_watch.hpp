#pragma once

#include "base/types.hpp"

namespace thw {

// Notices a basis that keeps coming back, by Brent's cycle detection on a hash of its members.
class CycleWatch {
 public:
  // True on every tenth return to one basis. A few returns are normal, with other bounds or in another phase.
  bool note_exchange(int entering, int leaving) {
    hash_ ^= scrambled(entering) ^ scrambled(leaving);
    if (hash_ == saved_) return ++returns_ % 10 == 0;
    if (++since_saved_ >= patience_) {
      saved_ = hash_;
      since_saved_ = returns_ = 0;
      patience_ *= 2;
    }
    return false;
  }

 private:
  static std::uint64_t scrambled(int variable) {
    const std::uint64_t mixed = (static_cast<std::uint64_t>(variable) + 1) * 0x9e3779b97f4a7c15;
    return (mixed ^ (mixed >> 31)) * 0xbf58476d1ce4e5b9;
  }

  std::uint64_t hash_ = 0;
  std::uint64_t saved_ = 0;
  int64_t since_saved_ = 0;
  int64_t patience_ = 64;
  int64_t returns_ = 0;
};

}  // namespace thw
