// Dual numbers, so that test problems are written once, as formulas, and get exact derivatives.
#pragma once

#include <cmath>

namespace testing_support {

struct Dual {
  Dual(double v = 0, double d = 0) : value(v), slope(d) {}

  double value;
  double slope;
};

inline Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.slope + b.slope}; }
inline Dual operator-(Dual a, Dual b) { return {a.value - b.value, a.slope - b.slope}; }
inline Dual operator-(Dual a) { return {-a.value, -a.slope}; }
inline Dual operator*(Dual a, Dual b) { return {a.value * b.value, a.slope * b.value + a.value * b.slope}; }
inline Dual operator/(Dual a, Dual b) { return {a.value / b.value, (a.slope - a.value / b.value * b.slope) / b.value}; }
inline Dual& operator+=(Dual& a, Dual b) { return a = a + b; }

inline Dual square(Dual a) { return a * a; }
inline Dual exp(Dual a) { return {std::exp(a.value), std::exp(a.value) * a.slope}; }
inline Dual log(Dual a) { return {std::log(a.value), a.slope / a.value}; }
inline Dual sqrt(Dual a) { return {std::sqrt(a.value), a.slope / (2 * std::sqrt(a.value))}; }
inline Dual sin(Dual a) { return {std::sin(a.value), std::cos(a.value) * a.slope}; }
inline Dual cos(Dual a) { return {std::cos(a.value), -std::sin(a.value) * a.slope}; }
inline Dual atan(Dual a) { return {std::atan(a.value), a.slope / (1 + a.value * a.value)}; }
inline Dual abs(Dual a) { return a.value < 0 ? -a : a; }
inline Dual pow(Dual a, Dual b) { return exp(b * log(a)); }

}  // namespace testing_support
