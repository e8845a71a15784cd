#include "io/program/conic_lists.hpp"

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/program/named_values.hpp"

namespace thw {
namespace {

// Calls visit(indices, place, mirror) for each line, with the two places of its value among all multipliers.
template <class Visit>
void for_each_line(const Program& program, ConicList list, const Visit& visit) {
  using Indices = std::initializer_list<size_t>;
  if (list == ConicList::kCones) {
    for (size_t k = 0, place = program.rows(); k < program.cones.size(); ++k) {
      for (size_t i = 0; i < program.cones[k].rows.size(); ++i, ++place) visit(Indices{k, i}, place, place);
    }
    return;
  }
  for (size_t k = 0, first = program.cone_multipliers().end; k < program.matrix_inequalities.size(); ++k) {
    const size_t order = program.matrix_inequalities[k].order;
    for (size_t j = 0; j < order; ++j) {
      for (size_t i = 0; i <= j; ++i) visit(Indices{k, i, j}, first + j * order + i, first + i * order + j);
    }
    first += order * order;
  }
}

size_t length_of(const Program& program, ConicList list) {
  size_t length = 0;
  for_each_line(program, list, [&](const auto&...) { ++length; });
  return length;
}

}  // namespace

std::string conic_list_text(const Program& program, ConicList list, ConstVector all) {
  const size_t length = length_of(program, list);
  std::string text = length == 0 ? "" : fmt::format("{}\n", length);
  for_each_line(program, list, [&](const auto& indices, size_t place, size_t /*mirror*/) {
    text += "  ";
    for (const size_t index : indices) text.append(std::to_string(index)).push_back(' ');
    text += fmt::format("{}\n", all[place] + 0.0);
  });
  return text;
}

void read_conic_list(Document& document, const Program& program, ConicList list, std::string_view stated_length,
                     Vector all) {
  if (const size_t length = length_of(program, list); parse_integer(stated_length) != static_cast<int64_t>(length))
    document.refuse("the list has {} entries, but the model needs {}", excerpt(stated_length), length);
  for_each_line(program, list, [&](const auto& indices, size_t place, size_t mirror) {
    std::string_view rest;
    if (!next_filled_line(document, rest)) document.refuse("the list ends too early; is the file cut off?");
    for (const size_t index : indices) {
      if (const std::string_view token = take_token(rest); parse_integer(token) != static_cast<int64_t>(index))
        document.refuse("'{}' stands where the order of the list calls for the index {}", excerpt(token), index);
    }
    all[place] = all[mirror] = document.finite_number(trimmed(rest), "the value");
  });
}

}  // namespace thw
