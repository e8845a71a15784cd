#include "io/program/mps_fields.hpp"

#include "base/names.hpp"
#include "io/line_reader.hpp"

namespace thw {
namespace {

// Columns are counted from 1, and both ends belong to the field.
std::string_view columns(std::string_view line, size_t first, size_t last) {
  return line.size() < first ? std::string_view() : trimmed(line.substr(first - 1, last - first + 1));
}

}  // namespace

MpsFields fixed_fields(const Document& document, std::string_view line, IsName is_name) {
  for (const size_t start : {15, 40}) {
    if (line.size() >= start && line[start - 1] == '$' && !is_name(columns(line, start, start + 7)))
      line = line.substr(0, start - 1);
  }
  if (line.find('\t') != std::string_view::npos) document.refuse("fixed MPS cannot have a tab");
  // Columns 73 to 80 held the number of the punched card.
  for (const size_t gap : {1, 4, 13, 14, 23, 24, 39, 48, 49, 72}) {
    if (line.size() >= gap && line[gap - 1] != ' ')
      document.refuse("column {} lies between the fields of fixed MPS, and must be blank", gap);
  }
  return {columns(line, 2, 3),
          columns(line, 5, 12),
          {{{columns(line, 15, 22), columns(line, 25, 38)}, {columns(line, 40, 47), columns(line, 50, 71)}}}};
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
  // The name of a set may be left out, which the number of fields shows.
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

}  // namespace thw
