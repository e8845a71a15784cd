// The readers for the solution files of other solvers.
#include <cmath>

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/program/named_values.hpp"

namespace thw {
namespace {

std::string_view needed_line(Document& document) {
  std::string_view line;
  if (!next_nonblank_line(document, line)) document.refuse("the file ends too early; is it cut off?");
  return line;
}

int64_t whole_number(const Document& document, std::string_view token) {
  const std::optional<int64_t> value = parse_integer(token);
  if (!value) document.refuse("'{}' is not a whole number", excerpt(token));
  return *value;
}

double last_number(const Document& document, std::string_view line) {
  return document.number(take_last_token(line), "the objective");
}

// Reads a heading such as "# Columns 3" and that many lines of name and value. A negative count means that zeros are
// left out, and that each line ends with its position.
std::vector<double> read_highs_list(Document& document, std::string_view heading, NamedValues& values) {
  const int64_t count = whole_number(document, take_last_token(heading));
  for (int64_t k = 0; k != count; k += count < 0 ? -1 : 1) {
    std::string_view line = needed_line(document);
    const int64_t position = count < 0 ? whole_number(document, take_last_token(line)) : k;
    const std::string_view number = take_last_token(line);
    values.set(line, number, position);
  }
  return values.take();
}

}  // namespace

Solution read_highs_solution(Document& document, const Program& program) {
  NamedValues variables(document, program, false);
  NamedValues rows(document, program, true);
  Solution solution;
  needed_line(document);
  solution.claim = claim_in(needed_line(document));
  bool dual = false;
  for (std::string_view line; next_nonblank_line(document, line) && line != "# Basis";) {
    if (line == "# Dual solution values") dual = true;
    if (line.starts_with("Objective ")) solution.objective = last_number(document, line);
    if (line.starts_with("# Columns ")) {
      std::vector<double> values = read_highs_list(document, line, variables);
      if (!dual) solution.x = std::move(values);
    } else if (line.starts_with("# Rows ")) {
      std::vector<double> values = read_highs_list(document, line, rows);
      if (dual) solution.multipliers = std::move(values);
    }
  }
  return solution;
}

// Each line has the index, status, lower bound, upper bound, primal value, dual value and name. An integer model has a
// type instead of the status and the dual value.
Solution read_highs_table(Document& document, const Program& program) {
  NamedValues variables(document, program, false);
  NamedValues rows(document, program, true);
  Solution solution;
  bool in_rows = false;
  bool has_duals = false;
  std::string_view line;
  while (!(line = needed_line(document)).starts_with("Model status")) {
    in_rows = in_rows || line == "Rows";
    const std::optional<int64_t> position = parse_integer(take_token(line));
    if (!position) continue;
    const std::string_view name = take_last_token(line);
    std::vector<std::string_view> numbers;
    for (std::string_view word = take_token(line); !word.empty(); word = take_token(line)) {
      if (parse_double(word)) numbers.push_back(word);
    }
    if (numbers.size() < 3) document.refuse("the bounds and the value of '{}' should stand here", excerpt(name));
    has_duals = numbers.size() > 3;
    if (!in_rows) variables.set(name, numbers[2], *position);
    if (in_rows && has_duals) rows.set(name, numbers[3], *position);
  }
  solution.claim = claim_in(line);
  solution.objective = last_number(document, needed_line(document));
  solution.x = variables.take();
  if (has_duals) solution.multipliers = rows.take();
  return solution;
}

// The status line is followed by lines of position, name, value and dual value, marked ** if out of bounds. If any rows
// are printed, all of them are, before the columns.
Solution read_coin_solution(Document& document, const Program& program) {
  struct Entry {
    int64_t line;
    size_t position;
    std::string_view name;
    std::string_view value;
    std::string_view dual;
  };
  NamedValues variables(document, program, false);
  NamedValues rows(document, program, true);
  Solution solution;
  std::string_view line = needed_line(document);
  solution.claim = claim_in(line);
  solution.objective = last_number(document, line);
  std::vector<Entry> entries;
  while (next_nonblank_line(document, line)) {
    if (line.starts_with("**")) line.remove_prefix(2);
    const auto position = static_cast<size_t>(whole_number(document, take_token(line)));
    const std::string_view dual = take_last_token(line);
    const std::string_view value = take_last_token(line);
    entries.push_back({document.line_number(), position, line, value, dual});
  }
  bool has_rows = entries.size() >= program.rows();
  bool all_columns = true;
  for (size_t k = 0; k < entries.size(); ++k) {
    if (k < program.rows()) has_rows = has_rows && entries[k].position == k && rows.matches(entries[k].name, k);
    all_columns = all_columns && variables.matches(entries[k].name, entries[k].position) &&
                  (k == 0 || entries[k - 1].position < entries[k].position);
  }
  has_rows = has_rows && (!all_columns || program.rows() == 0);
  for (size_t k = 0; k < entries.size(); ++k) {
    const Entry& entry = entries[k];
    document.point_at(entry.line);
    const bool is_row = has_rows && k < program.rows();
    (is_row ? rows : variables).set(entry.name, is_row ? entry.dual : entry.value, entry.position);
  }
  solution.x = variables.take();
  if (has_rows) solution.multipliers = rows.take();
  return solution;
}

Solution read_plain_solution(Document& document, const Program& program) {
  NamedValues variables(document, program, false);
  Solution solution;
  bool has_point = false;
  for (std::string_view line; next_nonblank_line(document, line);) {
    const auto starts = [&](std::string_view words) { return is_word(line.substr(0, words.size()), words); };
    if (starts("=obj=") || starts("# objective value") || starts("objective value:")) {
      solution.objective = last_number(document, line);
      has_point = true;
    } else if (starts("=infeas=")) {
      solution.claim = Solution::Claim::kInfeasible;
    } else if (starts("solution status:")) {
      solution.claim = claim_in(line);
    } else if (!starts("no solution available")) {
      line = line.substr(0, line.rfind("(obj:"));
      const bool marked = line.starts_with('#');
      const std::string_view number = take_last_token(line);
      if (marked && !variables.has(line)) continue;
      variables.set(line, number);
      has_point = true;
    }
  }
  if (has_point) solution.x = variables.take();
  if (!has_point && solution.claim == Solution::Claim::kFeasible) document.refuse("there is no solution in this file");
  return solution;
}

}  // namespace thw
