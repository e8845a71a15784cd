// These are the elementary operations of an expression, with their first and second partial derivatives.
#pragma once

#include <string_view>

#include "base/types.hpp"

namespace thw::expression {

// A comparison gives 1 or 0. kIfElse has three operands, and takes any nonzero condition as true.
enum class Op : std::uint8_t {
  // These four occur only in a graph. The tape has one weighted sum in their place.
  kConstant,
  kAdd,
  kSubtract,
  kNegate,
  kInput,
  kSum,
  kMultiply,
  kDivide,
  kPower,
  // These are the cases of kPower with the exponent 2 and with any other constant exponent.
  kSquare,
  kConstantPower,
  kAtan2,
  kSqrt,
  kExp,
  kExpm1,
  kLog,
  kLog1p,
  kLog2,
  kLog10,
  kSin,
  kCos,
  kTan,
  kAsin,
  kAcos,
  kAtan,
  kSinh,
  kCosh,
  kTanh,
  kAsinh,
  kAcosh,
  kAtanh,
  kErf,
  // The operations from here on are piecewise linear.
  kAbs,
  kMin,
  kMax,
  kIfElse,
  kFloor,
  kCeil,
  kLess,
  kLessEqual,
  kEqual,
};

constexpr bool is_piecewise(Op op) { return op >= Op::kAbs; }

struct NamedOperation {
  std::string_view name;
  Op op;
  int operands;
};

// Returns the functions that a formula can call, in alphabetical order.
std::span<const NamedOperation> named_operations();

// These are the value of an operation on a and b, and its partial derivatives by them.
struct Partials {
  double value = 0;
  double by_a = 0;
  double by_b = 0;
};

struct SecondPartials {
  double aa = 0;
  double ab = 0;
  double bb = 0;
};

// Neither takes kSum or kIfElse. An operation with one operand ignores b.
Partials apply(Op op, double a, double b);
SecondPartials second_partials(Op op, double a, double b, const Partials& first);

}  // namespace thw::expression
