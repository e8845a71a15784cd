#include "base/names.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "base/error.hpp"
#include "base/utf8.hpp"

namespace thw {
namespace {

// A message quotes at most this many bytes, and lists the valid names only if there are at most this many.
constexpr size_t kLongestExcerpt = 40;
constexpr size_t kLongestList = 12;

// Case and the choice between '-' and '_' are the commonest slips, so they cost nothing.
char fold(char c) {
  if (c == '-') return '_';
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// Returns the Levenshtein distance, except that completing an abbreviation ("tol", "max_iter") costs one edit.
size_t distance(std::string_view typed, std::string_view valid) {
  std::vector<size_t> row(valid.size() + 1);
  std::iota(row.begin(), row.end(), size_t{0});
  for (const char letter : typed) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t replaced = diagonal + (fold(letter) == fold(valid[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return std::min(row.back(), *std::min_element(row.begin(), row.end()) + 1);
}

// Accepts printable ASCII and the Unicode blocks of letters. Between them lie controls, invisible marks, and signs that
// look like ASCII.
bool is_plainly_visible(char32_t code) {
  return (code >= ' ' && code <= '~') || (code >= 0xC0 && code < 0x2000) || (code > 0x3000 && code < 0xD800);
}

}  // namespace

std::string join_names(std::span<const std::string_view> names) {
  std::string joined;
  for (const std::string_view name : names) joined.append(joined.empty() ? "" : ", ").append(name);
  return joined;
}

void fail_unknown_name(std::string_view kind, std::string_view name, std::span<const std::string_view> valid) {
  std::string message = fmt::format("'{}' is no {}", excerpt(name), kind);
  if (!valid.empty()) {
    const std::string_view typed = name.substr(0, kLongestExcerpt);
    const auto nearer = [&](std::string_view a, std::string_view b) { return distance(typed, a) < distance(typed, b); };
    message += fmt::format("; did you mean '{}'?", *std::min_element(valid.begin(), valid.end(), nearer));
    if (valid.size() <= kLongestList) message += fmt::format(" (valid: {})", join_names(valid));
  }
  throw Error(ErrorCode::kName, message);
}

std::string excerpt(std::string_view text) {
  std::string shown;
  for (std::string_view rest = text.substr(0, kLongestExcerpt); !rest.empty();) {
    const Utf8Character next = first_character(rest);
    const bool is_kept = is_plainly_visible(next.code);
    shown += is_kept ? std::string(rest.substr(0, next.length))
                     : fmt::format("\\x{:02x}", static_cast<unsigned>(static_cast<unsigned char>(rest[0])));
    rest.remove_prefix(is_kept ? next.length : 1);
  }
  return text.size() > kLongestExcerpt ? shown + "..." : shown;
}

}  // namespace thw
