#include "io/ampl/nl_scanner.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "base/names.hpp"
#include "base/numbers.hpp"

namespace thw::ampl {
namespace {

bool ends_line(char c) { return c == '\n' || c == '\r'; }

}  // namespace

// Lines are counted only for a message, which keeps that work out of the reading.
std::string Scanner::placed(std::string_view cause) const {
  if (is_binary_) return fmt::format("{}, offset {}: {}", file_.name(), item_, cause);
  int64_t line = 1;
  for (size_t k = 0; k < item_; ++k) {
    if (content_[k] == '\r' || (content_[k] == '\n' && (k == 0 || content_[k - 1] != '\r'))) ++line;
  }
  return fmt::format("{}, line {}: {}", file_.name(), line, cause);
}

void Scanner::refuse_feature(std::string_view plural) const {
  throw Error(ErrorCode::kUnsupported, placed(fmt::format("{} are not supported", plural)));
}

void Scanner::begin_binary(bool swaps_bytes) {
  is_binary_ = true;
  swaps_bytes_ = swaps_bytes;
}

template <class T>
T Scanner::binary(std::string_view role) {
  item_ = position_;
  if (bytes_left() < sizeof(T)) refuse("{} is missing; is the file cut off?", role);
  std::array<char, sizeof(T)> bytes{};
  std::copy_n(&content_[position_], sizeof(T), bytes.begin());
  if (swaps_bytes_) std::ranges::reverse(bytes);
  position_ += sizeof(T);
  return std::bit_cast<T>(bytes);
}

bool Scanner::has_item() {
  while (bytes_left() > 0 && is_blank(content_[position_])) ++position_;
  return bytes_left() > 0 && !ends_line(content_[position_]) && content_[position_] != '#';
}

void Scanner::end_record(bool may_have_more) {
  if (is_binary_) return;
  if (!may_have_more && has_item()) refuse("'{}' is one item too many", excerpt(token("")));
  while (bytes_left() > 0 && !ends_line(content_[position_])) ++position_;
  has_open_end_ = bytes_left() == 0;
  position_ += content_.substr(position_).starts_with("\r\n") ? 2 : has_open_end_ ? 0 : 1;
  record_ = position_;
}

void Scanner::skip_blank_lines() {
  const bool was_open = has_open_end_;
  while (!is_binary_ && bytes_left() > 0 && !has_item()) end_record();
  has_open_end_ = was_open;
}

bool Scanner::has_ended() {
  skip_blank_lines();
  return bytes_left() == 0;
}

std::string_view Scanner::token(std::string_view role) {
  if (position_ == record_) skip_blank_lines();
  const bool is_present = has_item();
  item_ = position_;
  if (!is_present) refuse("{} is missing{}", role, bytes_left() == 0 ? "; is the file cut off?" : "");
  while (bytes_left() > 0 && !is_blank(content_[position_]) && !ends_line(content_[position_]) &&
         content_[position_] != '#')
    ++position_;
  return content_.substr(item_, position_ - item_);
}

char Scanner::letter(std::string_view role) {
  skip_blank_lines();
  return binary<char>(role);
}

int64_t Scanner::integer(std::string_view role, int64_t least, int64_t most) {
  int64_t value = 0;
  if (is_binary_) {
    value = binary<int32_t>(role);
  } else {
    const std::string_view text = token(role);
    const std::optional<int64_t> parsed = parse_integer(text);
    if (!parsed) refuse("{} is '{}', which is not a whole number", role, excerpt(text));
    value = *parsed;
  }
  if (most < least) refuse("{} is {}, but the header declares none", role, value);
  if (value < least || value > most) refuse("{} is {}, but must be from {} to {}", role, value, least, most);
  return value;
}

double Scanner::number(std::string_view role, bool is_finite) {
  double value = 0;
  if (is_binary_) {
    value = binary<double>(role);
  } else {
    const std::string_view text = token(role);
    const std::optional<double> parsed = parse_double(text);
    if (!parsed) refuse("{} is '{}', which is not a number", role, excerpt(text));
    value = *parsed;
  }
  if (std::isnan(value) || (is_finite && std::isinf(value))) refuse("{} is {}", role, value);
  return value;
}

double Scanner::short_number() { return is_binary_ ? binary<std::int16_t>("a constant") : number("a constant"); }

std::string_view Scanner::name(std::string_view role) {
  if (!is_binary_) return token(role);
  const int64_t length = integer("the length of a name", 0, std::numeric_limits<int32_t>::max());
  if (static_cast<size_t>(length) > bytes_left()) refuse("{} is missing; is the file cut off?", role);
  return content_.substr(std::exchange(position_, position_ + length), length);
}

}  // namespace thw::ampl
