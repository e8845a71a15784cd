#include "io/program/mps_fields.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/names.hpp"
#include "base/utf8.hpp"
#include "io/program/formats.hpp"

namespace thw {
namespace {

// These columns lie between the fields, and must be blank. Columns 73 to 80 are ignored; they numbered punched cards.
constexpr size_t kGaps[] = {1, 4, 13, 14, 23, 24, 39, 48, 49, 72};

// A line of fixed MPS. Its columns count from 1, in bytes or in characters, depending on the program that wrote it.
class Card {
 public:
  Card(std::string_view line, bool by_characters, IsName is_name) : line_(line), by_characters_(by_characters) {
    for (const size_t start : {15, 40}) {
      if (at(start) == '$' && !is_name(columns(start, start + 7))) line_ = line_.substr(0, offset(start));
    }
  }

  bool has_tab() const { return line_.find('\t') != std::string_view::npos; }

  // Returns the first column between the fields that is not blank, or 0 if there is none.
  size_t first_filled_gap() const {
    const size_t* gap = std::find_if(std::begin(kGaps), std::end(kGaps), [&](size_t k) { return at(k) != ' '; });
    return gap == std::end(kGaps) ? 0 : *gap;
  }

  MpsFields fields() const {
    return {columns(2, 3), columns(5, 12), {{{columns(15, 22), columns(25, 38)}, {columns(40, 47), columns(50, 71)}}}};
  }

 private:
  size_t offset(size_t column) const {
    if (!by_characters_) return std::min(column - 1, line_.size());
    size_t byte = 0;
    while (byte < line_.size() && (continues_character(line_[byte]) || --column > 0)) ++byte;
    return byte;
  }
  char at(size_t column) const { return offset(column) < line_.size() ? line_[offset(column)] : ' '; }
  std::string_view columns(size_t first, size_t last) const {
    return trimmed(line_.substr(offset(first), offset(last + 1) - offset(first)));
  }

  std::string_view line_;
  bool by_characters_;
};

}  // namespace

MpsFields fixed_fields(const Document& document, std::string_view line, IsName is_name) {
  Card card(line, false, is_name);
  if (card.first_filled_gap() != 0) {
    card = Card(line, true, is_name);
    if (const size_t gap = card.first_filled_gap(); gap != 0 && !card.has_tab())
      document.refuse("column {} lies between the fields of fixed MPS, and must be blank", gap);
  }
  if (card.has_tab()) document.refuse("fixed MPS cannot have a tab");
  return card.fields();
}

MpsFields free_fields(const Document& document, std::string_view line, MpsSection section, IsName is_name) {
  const size_t most = section == MpsSection::kRows ? 2 : section == MpsSection::kBounds ? 4 : 5;
  std::array<std::string_view, 5> words;
  size_t count = 0;
  for (std::string_view word = take_token(line); !word.empty(); word = take_token(line)) {
    if (count >= 2 && word[0] == '$' && (count == most || !is_name(word))) break;
    if (count == most) document.refuse("'{}' is one field too many", excerpt(word));
    words[count++] = word;
  }
  if (section == MpsSection::kRows) return {words[0], words[1]};
  // The name of the set may be left out, which shows in the number of fields.
  if (section == MpsSection::kBounds) {
    const bool has_set =
        count == 4 || (count == 3 && (bound_needs_value(words[0]) ? !is_name(words[1]) && is_name(words[2])
                                                                  : is_name(words[2]) || !is_name(words[1])));
    if (has_set) return {words[0], words[1], {{{words[2], words[3]}}}};
    return {words[0], {}, {{{words[1], words[2]}}}};
  }
  if ((section == MpsSection::kRhs || section == MpsSection::kRanges) && count % 2 == 0 &&
      (is_name(words[0]) || !is_name(words[1])))
    return {{}, {}, {{{words[0], words[1]}, {words[2], words[3]}}}};
  return {{}, words[0], {{{words[1], words[2]}, {words[3], words[4]}}}};
}

double range_end(double rhs, double sign, double range, std::string_view digits) {
  constexpr std::ptrdiff_t kDigitsOfDouble = 17;
  digits.remove_prefix(std::min(digits.find_first_not_of("+-"), digits.size()));
  std::string_view mantissa = digits.substr(0, digits.find_first_of("eEdD"));
  mantissa.remove_prefix(std::min(mantissa.find_first_not_of("0."), mantissa.size()));
  if (std::ranges::count_if(mantissa, [](char c) { return c != '.'; }) > kDigitsOfDouble) {
    long double wide = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, wide);
    if (error == std::errc{} && stop == end) return static_cast<double>(rhs + sign * wide);
  }
  return rhs + sign * std::abs(range);
}

}  // namespace thw
