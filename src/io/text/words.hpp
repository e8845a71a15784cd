// These split a line into tokens at its blanks, and compare keywords regardless of case.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace thw {

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Removes and returns the first token of `rest`, which is empty when there is none.
inline std::string_view take_token(std::string_view& rest) {
  size_t begin = 0;
  while (begin < rest.size() && is_blank(rest[begin])) ++begin;
  size_t end = begin;
  while (end < rest.size() && !is_blank(rest[end])) ++end;
  const std::string_view token(rest.data() + begin, end - begin);
  rest.remove_prefix(end);
  return token;
}

// Returns whether `text` is `keyword` in any case. The keyword is given in lower case.
bool is_word(std::string_view text, std::string_view keyword);
bool is_any_word(std::string_view text, std::initializer_list<std::string_view> keywords);

std::string upper_case(std::string_view text);

}  // namespace thw
