#include "io/text/place.hpp"

#include <cmath>

#include "base/names.hpp"
#include "base/numbers.hpp"

namespace thw {
namespace {

std::optional<double> parse_with_fortran_exponent(std::string_view token) {
  const std::optional<double> value = parse_double(token);
  const size_t mark = value ? std::string_view::npos : token.find_first_of("dD");
  if (mark == std::string_view::npos) return value;
  return parse_double(fmt::format("{}e{}", token.substr(0, mark), token.substr(mark + 1)));
}

}  // namespace

std::string Place::placed(int64_t line, const std::string& cause) const {
  return line == 0 ? fmt::format("{}: {}", name_, cause) : fmt::format("{}, line {}: {}", name_, line, cause);
}

void Place::refuse_at(int64_t line, const std::string& cause) const {
  throw Error(ErrorCode::kFormat, placed(line, cause));
}

void Place::refuse_token(std::string_view token, std::string_view role, std::string_view kind) const {
  if (token.empty()) refuse("{} is missing; is the file cut off?", role);
  refuse("{} is '{}', which is not a {}{}", role, excerpt(token), kind,
         token.find(',') != std::string_view::npos ? "; use a decimal point, and blanks between fields" : "");
}

double Place::number(std::string_view token, std::string_view role) const {
  const std::optional<double> value = parse_with_fortran_exponent(token);
  if (!value || std::isnan(*value)) refuse_token(token, role, "number");
  return *value;
}

double Place::finite_number(std::string_view token, std::string_view role) const {
  const std::optional<double> value = parse_with_fortran_exponent(token);
  if (!value || !std::isfinite(*value)) refuse_token(token, role, "finite number");
  return *value;
}

int64_t Place::whole_number(std::string_view token, std::string_view role) const {
  const std::optional<int64_t> value = parse_integer(token);
  if (!value) refuse_token(token, role, "whole number");
  return *value;
}

int64_t Place::whole_number(std::string_view token, std::string_view role, int64_t least, int64_t most) const {
  const int64_t value = whole_number(token, role);
  if (most < least) refuse("{} is {}, but none has been declared", role, value);
  if (value < least || value > most) refuse("{} is {}, but must be from {} to {}", role, value, least, most);
  return value;
}

}  // namespace thw
