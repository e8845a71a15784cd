#include "model/formula/tokens.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "base/names.hpp"
#include "base/numbers.hpp"

namespace thw::formula {
namespace {

// Longer spellings come first, so that they match before their prefixes. The last ones are those of a word processor.
constexpr std::pair<std::string_view, std::string_view> kSigns[] = {
    {"**", "^"},     {"<=", "<="},     {">=", ">="},    {"==", "="},     {"<", "<="},     {">", ">="},
    {"=", "="},      {"+", "+"},       {"-", "-"},      {"*", "*"},      {"/", "/"},      {"^", "^"},
    {"(", "("},      {")", ")"},       {",", ","},      {"\u2212", "-"}, {"\u00d7", "*"}, {"\u00b7", "*"},
    {"\u00f7", "/"}, {"\u2264", "<="}, {"\u2265", ">="}};

// An error shows this many characters on either side of its place.
constexpr size_t kShown = 60;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xc0) == 0x80; }

size_t characters(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), is_continuation);
}

size_t first_character_size(std::string_view text) {
  return static_cast<size_t>(std::find_if_not(text.begin() + 1, text.end(), is_continuation) - text.begin());
}

// Outside ASCII, the UTF-8 blocks of scripts count as letters. Those of punctuation, superscripts and mathematical
// signs do not.
bool starts_with_letter(std::string_view text) {
  const auto c = static_cast<unsigned char>(text[0]);
  if (c < 0x80) return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  if (text.starts_with("\u00d7") || text.starts_with("\u00f7")) return false;
  return text.starts_with("\u00b5") || (c >= 0xc3 && c <= 0xed && c != 0xe2);
}

}  // namespace

Tokens::Tokens(std::string_view text) : text_(text), next_(scan()) {}

Token Tokens::take() { return std::exchange(next_, scan()); }

bool Tokens::take_if(std::string_view sign) {
  if (!next_.is(sign)) return false;
  take();
  return true;
}

Token Tokens::scan_number() {
  const size_t begin = position_;
  const auto skip_digits = [&](size_t from) {
    return std::min(text_.size(), text_.find_first_not_of("0123456789.", from));
  };
  position_ = skip_digits(begin);
  const std::string_view rest = text_.substr(position_);
  const size_t digit = rest.size() > 1 && (rest[1] == '+' || rest[1] == '-') ? 2 : 1;
  if (rest.size() > digit && (rest[0] == 'e' || rest[0] == 'E') && is_digit(rest[digit]))
    position_ = skip_digits(position_ + digit);
  const std::string_view word = text_.substr(begin, position_ - begin);
  const std::optional<double> number = parse_double(word);
  if (!number || !std::isfinite(*number)) refuse(begin, fmt::format("'{}' is no finite number", excerpt(word)));
  return {Token::Kind::kNumber, word, begin, *number};
}

Token Tokens::scan() {
  const size_t begin = position_ = std::min(text_.size(), text_.find_first_not_of(" \t\r\n", position_));
  const std::string_view rest = text_.substr(begin);
  if (rest.empty()) return {.offset = begin};
  if (is_digit(rest[0]) || rest[0] == '.') return scan_number();
  for (const auto& [spelling, sign] : kSigns) {
    if (!rest.starts_with(spelling)) continue;
    position_ += spelling.size();
    return {Token::Kind::kSign, sign, begin};
  }
  if (rest[0] == '`') {
    const size_t end = rest.find('`', 1);
    if (end == std::string_view::npos || end == 1) refuse(begin, "a name and a closing ` must follow this");
    position_ += end + 1;
    return {Token::Kind::kQuotedName, rest.substr(1, end - 1), begin};
  }
  while (position_ < text_.size() && (is_digit(text_[position_]) || starts_with_letter(text_.substr(position_))))
    position_ += first_character_size(text_.substr(position_));
  if (position_ == begin) refuse(begin, "this character has no meaning in a formula");
  return {Token::Kind::kName, rest.substr(0, position_ - begin), begin};
}

void Tokens::refuse(size_t offset, std::string_view cause) const {
  const std::string_view before = text_.substr(0, offset);
  const size_t line_begin = before.rfind('\n') + 1;
  size_t first = std::max(line_begin, offset - std::min(offset, kShown));
  size_t last = std::min({text_.size(), text_.find('\n', offset), offset + kShown});
  while (first < offset && is_continuation(text_[first])) ++first;
  while (last > offset && last < text_.size() && is_continuation(text_[last])) --last;
  std::string shown(text_.substr(first, last - first));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  const std::string line =
      line_begin == 0 ? "" : fmt::format("line {}, ", 1 + std::count(before.begin(), before.end(), '\n'));
  fail(ErrorCode::kFormat, "{}column {} of the formula: {}\n  {}\n  {}^", line,
       1 + characters(before.substr(line_begin)), cause, shown, std::string(characters(before.substr(first)), ' '));
}

}  // namespace thw::formula
