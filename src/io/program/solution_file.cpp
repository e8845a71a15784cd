#include "io/program/solution_file.hpp"

#include <cmath>

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/file_writer.hpp"
#include "io/line_reader.hpp"
#include "io/program/named_values.hpp"

namespace thw {
namespace {

constexpr std::string_view kSignature = "thalweg-solution";
constexpr int64_t kVersion = 1;

struct List {
  std::string_view keyword;
  std::optional<std::vector<double>> Solution::*values;
  bool of_rows;
};

constexpr List kLists[] = {{"values", &Solution::x, false},
                           {"multipliers", &Solution::multipliers, true},
                           {"farkas", &Solution::farkas, true},
                           {"ray", &Solution::ray, false}};

std::vector<double> read_list(Document& document, const Program& program, bool of_rows, std::string_view stated) {
  const size_t count = of_rows ? program.rows() : program.variables();
  if (parse_integer(stated) != static_cast<int64_t>(count)) {
    document.refuse("the list has {} entries, but the model has {} {}", excerpt(stated), count,
                    of_rows ? "rows" : "variables");
  }
  NamedValues values(document, program, of_rows);
  for (size_t k = 0; k < count; ++k) {
    std::string_view line;
    if (!next_filled_line(document, line)) document.refuse("the list ends too early; is the file cut off?");
    const std::string_view number = take_last_token(line);
    values.set(line, number);
  }
  return values.take();
}

Solution read_own_solution(Document& document, const Program& program) {
  Solution solution;
  for (std::string_view rest; next_filled_line(document, rest);) {
    const std::string_view keyword = take_token(rest);
    rest = trimmed(rest);
    const auto* list = std::find_if(std::begin(kLists), std::end(kLists),
                                    [&](const List& known) { return is_word(keyword, known.keyword); });
    if (is_word(keyword, "end")) return solution;
    if (list != std::end(kLists)) {
      solution.*list->values = read_list(document, program, list->of_rows, rest);
    } else if (is_word(keyword, kSignature)) {
      if (parse_integer(rest) != kVersion)
        document.refuse("the format has version {}, but this library reads only version {}", excerpt(rest), kVersion);
    } else if (is_word(keyword, "status")) {
      solution.claim = claim_of_status(rest);
    } else if (is_word(keyword, "objective")) {
      solution.objective = document.number(rest, "the objective");
    } else {
      document.refuse("'{}' is no keyword of a solution file", excerpt(keyword));
    }
  }
  document.refuse("'end' is missing; is the file cut off?");
}

}  // namespace

Solution::Claim claim_of_status(std::string_view status) {
  return is_word(status, "converged") ? Solution::Claim::kOptimal : claim_in(status);
}

void write_solution(const Program& program, const Solution& solution, std::string_view status,
                    const std::string& path) {
  const FileNames names = plain_names(program);
  std::string text = fmt::format("{} {}\nstatus {}\n", kSignature, kVersion, status);
  if (solution.objective) text += fmt::format("objective {}\n", *solution.objective);
  for (const List& list : kLists) {
    const std::optional<std::vector<double>>& values = solution.*list.values;
    if (!values) continue;
    text += fmt::format("{} {}\n", list.keyword, values->size());
    for (size_t k = 0; k < values->size(); ++k)
      text += fmt::format("  {} {}\n", (list.of_rows ? names.rows : names.variables)[k], (*values)[k] + 0.0);
  }
  write_file(path, text + "end\n");
}

Solution read_solution(const Program& program, const std::string& path) {
  Document document(path);
  std::string_view first;
  next_filled_line(document, first);
  if (first.starts_with("{\"")) document.refuse("JSON is read only by the program, and only from a plain file");
  document.rewind();
  if (is_word(first.substr(0, kSignature.size()), kSignature)) return read_own_solution(document, program);
  if (first == "Model status") return read_highs_solution(document, program);
  if (first == "Columns") return read_highs_table(document, program);
  if (first.find(" - objective value ") != std::string_view::npos) return read_coin_solution(document, program);
  return read_plain_solution(document, program);
}

}  // namespace thw
