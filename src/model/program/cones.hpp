// The conic constraints of a Program.
#pragma once

#include <vector>

#include "base/types.hpp"

namespace thw {

// The values are those of THW_CONE_*. The comments give each cone's definition in terms of its rows u.
enum class ConeKind : std::int8_t {
  kSecondOrder = 0,      // u0 >= |(u1, ...)|_2; one row or more
  kRotated = 1,          // 2 u0 u1 >= |(u2, ...)|_2^2 and u0, u1 >= 0; two rows or more
  kExponential = 2,      // u0 >= u1 exp(u2 / u1) and u1 >= 0
  kDualExponential = 3,  // u0 >= -u2 exp(u1 / u2 - 1) and u2 <= 0
  kPower = 4,            // u0^a u1^(1-a) >= |u2| and u0, u1 >= 0
  kDualPower = 5,        // (u0 / a)^a (u1 / (1-a))^(1-a) >= |u2| and u0, u1 >= 0
  kOneNorm = 6,          // u0 >= |(u1, ...)|_1; one row or more
  kMaxNorm = 7,          // u0 >= |(u1, ...)|_inf; one row or more
};

struct Cone {
  ConeKind kind;
  Range rows;           // These are rows of Program::cone_matrix.
  double exponent = 0;  // This is the a of the two power cones, strictly between 0 and 1.
};

// An entry has row <= col, and stands for both (row, col) and (col, row).
struct MatrixEntry {
  static constexpr int32_t kConstant = -1;

  int32_t variable;
  int32_t row;
  int32_t col;
  double value;
};

// F + sum_j x_j F_j is positive semidefinite. The order is at least 1. The entries are sorted by variable, column and
// row, without repeats and zeros.
struct MatrixInequality {
  size_t order = 0;
  std::vector<MatrixEntry> entries;
};

}  // namespace thw
