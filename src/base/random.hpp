#pragma once

#include <bit>

#include "base/types.hpp"

namespace thw {

// This is the generator xoshiro256** of Blackman and Vigna, seeded by SplitMix64. One seed gives the same numbers on
// every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) {
    for (std::uint64_t& word : state_) {
      word = seed += 0x9e3779b97f4a7c15;
      word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
      word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
      word ^= word >> 31;
    }
  }

  std::uint64_t bits() {
    const std::uint64_t result = std::rotl(state_[1] * 5, 7) * 9;
    const std::uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return result;
  }

  // Returns a number in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  // Returns an integer in [0, count). The bias is negligible for a count far below 2^64.
  size_t below(size_t count) { return bits() % count; }

  // Writes entries of either sign with sizes between 1/2 and 1, so that no coordinate is negligible.
  void fill_direction(Vector out) {
    for (double& entry : out) {
      const double draw = uniform();
      entry = draw < 0.5 ? draw - 1 : draw;
    }
  }

 private:
  std::uint64_t state_[4];
};

}  // namespace thw
