#pragma once

#include "base/types.hpp"

namespace thw {

// Detects cycling, by Brent's algorithm (1980) on a hash of the set of basic variables.
class CycleDetector {
 public:
  // Returns true each time that the same basis has come back kReturnsPerAlarm times.
  bool record_exchange(int entering, int leaving) {
    hash_ ^= hash_of(entering) ^ hash_of(leaving);
    if (hash_ == saved_) return ++returns_ % kReturnsPerAlarm == 0;
    if (++since_saved_ >= period_) {
      saved_ = hash_;
      since_saved_ = returns_ = 0;
      period_ *= 2;
    }
    return false;
  }

 private:
  // A few returns to a basis are normal, with other bounds or in another phase.
  static constexpr int kReturnsPerAlarm = 10;

  static std::uint64_t hash_of(int variable) {
    const std::uint64_t mixed = (static_cast<std::uint64_t>(variable) + 1) * 0x9e3779b97f4a7c15;
    return (mixed ^ (mixed >> 31)) * 0xbf58476d1ce4e5b9;
  }

  std::uint64_t hash_ = 0;
  std::uint64_t saved_ = 0;
  int64_t since_saved_ = 0;
  int64_t period_ = 64;  // The saved basis is replaced after this many pivots.
  int64_t returns_ = 0;
};

}  // namespace thw
