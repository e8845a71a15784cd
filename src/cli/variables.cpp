#include "cli/variables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

namespace thalweg::cli {
namespace {

std::string_view trimmed(std::string_view text, std::string_view blanks = " \t") {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

// Returns NaN if the text is not a number.
double number_in(std::string_view text, double if_empty) {
  text = trimmed(text);
  if (text.empty()) return if_empty;
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? value : std::nan("");
}

// Calls take(variable, value) for each NAME=VALUE, which says whether the value has the right form.
void read_assignments(const char* flag, const char* form, const Texts& assignments, const Texts& names,
                      const std::function<bool(size_t, std::string_view)>& take) {
  std::set<size_t> seen;
  for (const std::string_view assignment : assignments) {
    const size_t equals = assignment.rfind('=');
    const std::string_view name = trimmed(assignment.substr(0, equals), " \t`");
    const auto variable = static_cast<size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (equals != std::string_view::npos && variable == names.size())
      throw std::runtime_error(
          fmt::format("{} names '{}', but the variables are {}", flag, name, fmt::join(names, ", ")));
    if (equals == std::string_view::npos || !take(variable, assignment.substr(equals + 1)))
      throw std::runtime_error(fmt::format("{} takes {}, not '{}'", flag, form, assignment));
    if (!seen.insert(variable).second) throw std::runtime_error(fmt::format("{} names '{}' twice", flag, name));
  }
}

// Sorts names so that x2 comes before x10.
Texts in_natural_order(Texts names) {
  const auto key = [](std::string_view name) {
    return std::tuple(name.substr(0, name.find_last_not_of("0123456789") + 1), name.size(), name);
  };
  std::sort(names.begin(), names.end(), [&](const std::string& a, const std::string& b) { return key(a) < key(b); });
  return names;
}

}  // namespace

Variables::Variables(Texts all, const FormulaArguments& arguments, double usual)
    : names(in_natural_order(std::move(all))),
      start(names.size(), usual),
      lower(names.size(), -HUGE_VAL),
      upper(names.size(), HUGE_VAL) {
  read_assignments("--start", "NAME=NUMBER", arguments.start, names, [&](size_t j, std::string_view text) {
    return std::isfinite(start[j] = number_in(text, HUGE_VAL));
  });
  read_assignments("--bounds", "NAME=LOWER:UPPER with the lower not above the upper", arguments.bounds, names,
                   [&](size_t j, std::string_view text) {
                     const size_t colon = text.find(':');
                     lower[j] = number_in(text.substr(0, colon), -HUGE_VAL);
                     upper[j] = number_in(text.substr(colon + 1), HUGE_VAL);
                     return colon != std::string_view::npos && lower[j] <= upper[j];
                   });
}

void Variables::constrain(Problem& problem, const FormulaArguments& arguments) const {
  if (!arguments.bounds.empty()) problem.set_bounds(lower, upper);
  problem.set_formula_constraints(arguments.constraints, names);
}

Subject Variables::subject(std::string title, const Problem& problem) const {
  Subject subject{std::move(title), problem, start};
  if (names.size() == 2) add_landscape(subject, names[0], names[1]);
  return subject;
}

Json Variables::by_name(std::span<const double> values) const {
  Json object = Json::object();
  for (size_t j = 0; j < names.size(); ++j) object[names[j]] = values[j];
  return object;
}

void add_names(const std::string& formula, Texts& names) {
  const std::set<std::string> known(names.begin(), names.end());
  for (std::string& name : formula_names(formula)) {
    if (!known.contains(name)) names.push_back(std::move(name));
  }
}

void deliver(const Json& answer, const SolveArguments& arguments) {
  if (arguments.json) fmt::print("{}", json_text(answer));
  if (!arguments.output.empty()) write_file(arguments.output, json_text(answer));
}

}  // namespace thalweg::cli
