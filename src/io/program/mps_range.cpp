#include <charconv>
#include <cmath>

#include "io/program/mps.hpp"

namespace thw {

double range_end(double rhs, double sign, double range, std::string_view digits) {
  constexpr std::ptrdiff_t kDigitsOfDouble = 17;
  digits.remove_prefix(std::min(digits.find_first_not_of("+-"), digits.size()));
  std::string_view mantissa = digits.substr(0, digits.find_first_of("eEdD"));
  mantissa.remove_prefix(std::min(mantissa.find_first_not_of("0."), mantissa.size()));
  if (std::count_if(mantissa.begin(), mantissa.end(), [](char c) { return c != '.'; }) > kDigitsOfDouble) {
    long double wide = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, wide);
    if (error == std::errc{} && stop == end) return static_cast<double>(rhs + sign * wide);
  }
  return rhs + sign * std::abs(range);
}

}  // namespace thw
