// This is a fast path that reads the usual spellings of numbers in one scan. The text must end in a character that is
// no part of a number.
#pragma once

#include <array>
#include <charconv>

#include "base/types.hpp"

namespace thw {

// Appends the digits at `at` to `number`, which wraps around after 19 of them. Returns their end.
inline const char* scan_digits(const char* at, std::uint64_t& number) {
  for (unsigned digit = 0; (digit = static_cast<unsigned char>(*at) - unsigned{'0'}) < 10; ++at)
    number = 10 * number + digit;
  return at;
}

// Returns the end of the number at `at`, or null unless a finite one that starts with a digit or sign stands there.
// Up to 15 digits and their power of ten are exact as doubles, so one division rounds correctly.
inline const char* scan_number(const char* at, const char* end, double& value) {
  static constexpr std::array kPowers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  static constexpr std::array kSigns{1.0, -1.0};
  const bool negative = *at == '-';
  const char* const first = at + static_cast<int>(negative) + static_cast<int>(*at == '+');
  std::uint64_t digits = 0;
  const char* const point = scan_digits(first, digits);
  if (point == first) return nullptr;
  const char* stop = *point == '.' ? scan_digits(point + 1, digits) : point;
  if (stop - first <= 15 && (*stop | 0x20) != 'e') {
    value = static_cast<double>(static_cast<int64_t>(digits));
    if (stop != point) value /= kPowers[static_cast<size_t>(stop - point - 1)];
  } else {
    const std::from_chars_result read = std::from_chars(first, end, value);
    if (read.ec != std::errc{}) return nullptr;
    stop = read.ptr;
  }
  value *= kSigns[static_cast<size_t>(negative)];
  return stop;
}

}  // namespace thw
