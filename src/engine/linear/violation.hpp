// A Violation records the worst violation that a check of a program has met, and where it is.
#pragma once

#include "model/program/program.hpp"

namespace thw {

enum class Place { kVariable, kRow, kCone, kMatrix };

struct Violation {
  // Keeps the larger of the two violations. A NaN counts as infinite.
  void raise(double amount, Place kind, size_t where) {
    if (!(amount <= size)) *this = {amount == amount ? amount : kInfinity, kind, where};
  }

  double size = 0;
  Place place = Place::kVariable;
  size_t index = 0;
};

// Returns a description for a message, such as "variable 'x'", "row 3" or "cone 0".
std::string describe_place(const Program& program, const Violation& violation);

}  // namespace thw
