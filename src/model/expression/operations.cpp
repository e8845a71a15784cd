#include "model/expression/operations.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace thw::expression {
namespace {

using enum Op;

constexpr auto kNamedOperations = std::to_array<NamedOperation>(
    {{"abs", kAbs, 1},     {"acos", kAcos, 1},   {"acosh", kAcosh, 1}, {"asin", kAsin, 1}, {"asinh", kAsinh, 1},
     {"atan", kAtan, 1},   {"atan2", kAtan2, 2}, {"atanh", kAtanh, 1}, {"cos", kCos, 1},   {"cosh", kCosh, 1},
     {"erf", kErf, 1},     {"exp", kExp, 1},     {"expm1", kExpm1, 1}, {"ln", kLog, 1},    {"log", kLog, 1},
     {"log10", kLog10, 1}, {"log1p", kLog1p, 1}, {"log2", kLog2, 1},   {"max", kMax, 2},   {"min", kMin, 2},
     {"pow", kPower, 2},   {"sin", kSin, 1},     {"sinh", kSinh, 1},   {"sqrt", kSqrt, 1}, {"tan", kTan, 1},
     {"tanh", kTanh, 1}});

// A factor that is 0 wins over a power or a logarithm of 0, as it does in the limit.
double times(double factor, double other) { return factor == 0 ? 0 : factor * other; }

// Returns factor * a^exponent, given the next higher power of a. A division is far cheaper than std::pow.
double lower_power(double factor, double a, double exponent, double higher) {
  return times(factor, std::isnormal(higher) ? higher / a : std::pow(a, exponent));
}

Partials constant_power(double a, double b) {
  if (b == 3) return {a * a * a, 3 * a * a};
  if (b == 4) return {(a * a) * (a * a), 4 * a * a * a};
  const double value = std::pow(a, b);
  return {value, lower_power(b, a, b - 1, value)};
}

Partials pick(bool first, double a, double b) {
  return {std::isnan(a) || std::isnan(b) ? kNaN : first ? a : b, first ? 1.0 : 0.0, first ? 0.0 : 1.0};
}

Partials truth(bool holds, double a, double b) { return {std::isnan(a) || std::isnan(b) ? kNaN : holds ? 1.0 : 0.0}; }

double squared(double a) { return a * a; }

}  // namespace

std::span<const NamedOperation> named_operations() { return kNamedOperations; }

Partials apply(Op op, double a, double b) {
  switch (op) {
    case kAdd:
      return {a + b, 1, 1};
    case kSubtract:
      return {a - b, 1, -1};
    case kNegate:
      return {-a, -1};
    case kMultiply:
      return {a * b, b, a};
    case kDivide:
      return {a / b, 1 / b, -(a / b) / b};
    case kPower: {
      const Partials power = constant_power(a, b);
      return {power.value, power.by_a, times(power.value, std::log(a))};
    }
    case kSquare:
      return {a * a, 2 * a};
    case kConstantPower:
      return constant_power(a, b);
    case kAtan2:
      return {std::atan2(a, b), b / (a * a + b * b), -a / (a * a + b * b)};
    case kSqrt:
      return {std::sqrt(a), 0.5 / std::sqrt(a)};
    case kExp:
      return {std::exp(a), std::exp(a)};
    case kExpm1:
      return {std::expm1(a), std::exp(a)};
    case kLog:
      return {std::log(a), 1 / a};
    case kLog1p:
      return {std::log1p(a), 1 / (1 + a)};
    case kLog2:
      return {std::log2(a), std::numbers::log2e / a};
    case kLog10:
      return {std::log10(a), std::numbers::log10e / a};
    case kSin:
      return {std::sin(a), std::cos(a)};
    case kCos:
      return {std::cos(a), -std::sin(a)};
    case kTan:
      return {std::tan(a), 1 + squared(std::tan(a))};
    case kAsin:
      return {std::asin(a), 1 / std::sqrt(1 - a * a)};
    case kAcos:
      return {std::acos(a), -1 / std::sqrt(1 - a * a)};
    case kAtan:
      return {std::atan(a), 1 / (1 + a * a)};
    case kSinh:
      return {std::sinh(a), std::cosh(a)};
    case kCosh:
      return {std::cosh(a), std::sinh(a)};
    case kTanh:
      return {std::tanh(a), 1 / squared(std::cosh(a))};
    case kAsinh:
      return {std::asinh(a), 1 / std::hypot(a, 1.0)};
    case kAcosh:
      return {std::acosh(a), 1 / std::sqrt(a * a - 1)};
    case kAtanh:
      return {std::atanh(a), 1 / (1 - a * a)};
    case kErf:
      return {std::erf(a), 2 * std::numbers::inv_sqrtpi * std::exp(-a * a)};
    case kAbs:
      return {std::abs(a), a > 0 ? 1.0 : a < 0 ? -1.0 : 0.0};
    case kMin:
      return pick(a <= b, a, b);
    case kMax:
      return pick(a >= b, a, b);
    case kFloor:
      return {std::floor(a)};
    case kCeil:
      return {std::ceil(a)};
    case kLess:
      return truth(a < b, a, b);
    case kLessEqual:
      return truth(a <= b, a, b);
    case kEqual:
      return truth(a == b, a, b);
    default:
      return {kNaN};
  }
}

// The formulas reuse the value and the first derivatives, so that few need another elementary function.
SecondPartials second_partials(Op op, double a, double b, const Partials& first) {
  const auto [value, slope, by_b] = first;
  switch (op) {
    case kMultiply:
      return {0, 1, 0};
    case kDivide:
      return {0, -1 / (b * b), -2 * by_b / b};
    case kPower:
      return {lower_power(b * (b - 1), a, b - 2, slope / b), times(std::pow(a, b - 1), 1 + b * std::log(a)),
              times(by_b, std::log(a))};
    case kSquare:
      return {2};
    case kConstantPower:
      return {lower_power(b * (b - 1), a, b - 2, slope / b)};
    case kAtan2:
      return {2 * slope * by_b, by_b * by_b - slope * slope, -2 * slope * by_b};
    case kSqrt:
      return {-slope / (2 * a)};
    case kExp:
    case kExpm1:
      return {slope};
    case kLog:
    case kLog2:
    case kLog10:
      return {-slope / a};
    case kLog1p:
      return {-slope * slope};
    case kSin:
    case kCos:
      return {-value};
    case kSinh:
    case kCosh:
      return {value};
    case kTan:
      return {2 * value * slope};
    case kTanh:
      return {-2 * value * slope};
    case kAsin:
    case kAcos:
      return {a * slope * slope * slope};
    case kAsinh:
    case kAcosh:
      return {-a * slope * slope * slope};
    case kAtan:
      return {-2 * a * slope * slope};
    case kAtanh:
      return {2 * a * slope * slope};
    case kErf:
      return {-2 * a * slope};
    default:
      return {};
  }
}

}  // namespace thw::expression
