// The worst violation that a check of a program has met, and where it is.
#pragma once

#include "model/program/program.hpp"

namespace thw {

enum class Place { kVariable, kRow, kCone, kMatrix };

struct Violation {
  // A NaN counts as infinite.
  void raise(double amount, Place kind, size_t where) {
    if (!(amount <= size)) *this = {amount == amount ? amount : kInfinity, kind, where};
  }

  double size = 0;
  Place place = Place::kVariable;
  size_t index = 0;
};

// "variable 'x'", "row 3" or "cone 0", for a message.
std::string describe_place(const Program& program, const Violation& violation);

}  // namespace thw
