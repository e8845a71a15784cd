#include "io/program/solution_file.hpp"

#include <cmath>

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/file_writer.hpp"
#include "io/program/named_values.hpp"

namespace thw {
namespace {

constexpr std::string_view kSignature = "thalweg-solution";
// Version 2 adds the lists of conic programs, and is written only for those.
constexpr int64_t kVersion = 2;

struct List {
  std::string_view keyword;
  std::optional<std::vector<double>> Solution::*values;
  bool of_rows;
};

constexpr List kLists[] = {{"values", &Solution::x, false},
                           {"multipliers", &Solution::multipliers, true},
                           {"farkas", &Solution::farkas, true},
                           {"ray", &Solution::ray, false}};

// Cones and matrix inequalities have no names, so a line of their lists holds indices and a value: the cone and its
// row, or the inequality and the row and column in its upper triangle.
enum class ConicList { kCones, kMatrices };

// The conic lists follow a list of rows, under its keyword with a prefix.
constexpr std::pair<ConicList, std::string_view> kConicLists[] = {{ConicList::kCones, "cone_"},
                                                                  {ConicList::kMatrices, "matrix_"}};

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

// `all` has Program::multiplier_count() entries. The text starts with the length of the list, and is empty for 0.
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
    if (!next_nonblank_line(document, rest)) document.refuse("the list ends too early; is the file cut off?");
    for (const size_t index : indices) {
      if (const std::string_view token = take_token(rest); parse_integer(token) != static_cast<int64_t>(index))
        document.refuse("'{}' stands where the order of the list calls for the index {}", excerpt(token), index);
    }
    all[place] = all[mirror] = document.finite_number(trimmed(rest), "the value");
  });
}

std::vector<double> read_list(Document& document, const Program& program, bool of_rows, std::string_view stated) {
  const size_t count = of_rows ? program.rows() : program.variables();
  if (parse_integer(stated) != static_cast<int64_t>(count)) {
    document.refuse("the list has {} entries, but the model has {} {}", excerpt(stated), count,
                    of_rows ? "rows" : "variables");
  }
  NamedValues values(document, program, of_rows);
  for (size_t k = 0; k < count; ++k) {
    std::string_view line;
    if (!next_nonblank_line(document, line)) document.refuse("the list ends too early; is the file cut off?");
    const std::string_view number = take_last_token(line);
    values.set(line, number);
  }
  return values.take();
}

void read_conic_lists(Document& document, const Program& program, std::string_view keyword, std::vector<double>& all) {
  all.resize(program.multiplier_count());
  for (const auto& [list, prefix] : kConicLists) {
    if (list == ConicList::kCones ? program.cones.empty() : program.matrix_inequalities.empty()) continue;
    const std::string expected = std::string(prefix).append(keyword);
    std::string_view rest;
    if (!next_nonblank_line(document, rest) || !is_word(take_token(rest), expected))
      document.refuse("the model needs the list {} here", expected);
    read_conic_list(document, program, list, trimmed(rest), all);
  }
}

Solution read_own_solution(Document& document, const Program& program) {
  Solution solution;
  for (std::string_view rest; next_nonblank_line(document, rest);) {
    const std::string_view keyword = take_token(rest);
    rest = trimmed(rest);
    const auto* list = std::find_if(std::begin(kLists), std::end(kLists),
                                    [&](const List& known) { return is_word(keyword, known.keyword); });
    if (is_word(keyword, "end")) return solution;
    if (list != std::end(kLists)) {
      std::vector<double> values = read_list(document, program, list->of_rows, rest);
      if (list->of_rows) read_conic_lists(document, program, list->keyword, values);
      solution.*list->values = std::move(values);
    } else if (is_word(keyword, kSignature)) {
      if (const int64_t version = parse_integer(rest).value_or(0); version < 1 || version > kVersion)
        document.refuse("the format has version {}, but this library reads only 1 to {}", excerpt(rest), kVersion);
    } else if (is_word(keyword, "status")) {
      solution.claim = claim_of_status(rest);
    } else if (is_word(keyword, "objective")) {
      solution.objective = document.number(rest, "the objective");
    } else {
      document.refuse("'{}' is no keyword of a solution file for this model", excerpt(keyword));
    }
  }
  document.refuse("'end' is missing; is the file cut off?");
}

Solution read_foreign_solution(Document& document, const Program& program, std::string_view first) {
  if (first == "Model status") return read_highs_solution(document, program);
  if (first == "Columns") return read_highs_table(document, program);
  if (first.find(" - objective value ") != std::string_view::npos) return read_coin_solution(document, program);
  return read_plain_solution(document, program);
}

}  // namespace

Solution::Claim claim_of_status(std::string_view status) {
  return is_word(status, "converged") ? Solution::Claim::kOptimal : claim_in(status);
}

void write_solution(const Program& program, const Solution& solution, std::string_view status,
                    const std::string& path) {
  const FileNames names = plain_names(program);
  std::string text = fmt::format("{} {}\nstatus {}\n", kSignature, program.is_conic() ? kVersion : 1, status);
  if (solution.objective) text += fmt::format("objective {}\n", *solution.objective);
  for (const List& list : kLists) {
    const std::optional<std::vector<double>>& values = solution.*list.values;
    if (!values) continue;
    const std::vector<std::string>& labels = list.of_rows ? names.rows : names.variables;
    text += fmt::format("{} {}\n", list.keyword, labels.size());
    for (size_t k = 0; k < labels.size(); ++k) text += fmt::format("  {} {}\n", labels[k], (*values)[k] + 0.0);
    if (!list.of_rows) continue;
    for (const auto& [conic_list, prefix] : kConicLists) {
      const std::string lines = conic_list_text(program, conic_list, *values);
      if (!lines.empty()) text.append(prefix).append(list.keyword).append(" ").append(lines);
    }
  }
  write_file(path, text + "end\n");
}

Solution read_solution(const Program& program, const std::string& path) {
  Document document(path);
  std::string_view first;
  next_nonblank_line(document, first);
  if (first.starts_with("{\"")) document.refuse("JSON is read only by the program, and only from a plain file");
  document.rewind();
  if (is_word(first.substr(0, kSignature.size()), kSignature)) return read_own_solution(document, program);
  Solution solution = read_foreign_solution(document, program, first);
  // Other formats have multipliers for the rows alone, which prove nothing about cones.
  if (program.is_conic()) solution.multipliers.reset();
  return solution;
}

}  // namespace thw
