#include "base/numbers.hpp"

#include <charconv>

namespace thw {
namespace {

template <class T>
std::errc parse_whole(std::string_view text, T& value) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return stop == end ? error : std::errc::invalid_argument;
}

// from_chars does not say on which side a number left the range. Its order of magnitude does.
double out_of_range_value(std::string_view text) {
  const size_t mark = std::min(text.find_first_of("eE"), text.size());
  const size_t point = std::min(text.find('.'), mark);
  double order = static_cast<double>(point) - static_cast<double>(text.find_first_of("123456789"));
  if (mark < text.size()) order += parse_double(text.substr(mark + 1)).value_or(0);
  const double magnitude = order > 0 ? kInfinity : 0.0;
  return text[0] == '-' ? -magnitude : magnitude;
}

}  // namespace

std::optional<double> parse_double(std::string_view text) {
  double value = 0;
  const std::errc error = parse_whole(text, value);
  if (error == std::errc::result_out_of_range) return out_of_range_value(text);
  return error == std::errc{} ? std::optional(value) : std::nullopt;
}

std::optional<int64_t> parse_integer(std::string_view text) {
  int64_t value = 0;
  return parse_whole(text, value) == std::errc{} ? std::optional(value) : std::nullopt;
}

}  // namespace thw
