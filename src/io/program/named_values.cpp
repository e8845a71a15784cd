#include "io/program/named_values.hpp"

#include <cmath>

#include "base/names.hpp"

namespace thw {

NamedValues::NamedValues(const Document& document, const Program& program, bool rows)
    : document_(document),
      kind_(rows ? "row" : "variable"),
      own_names_(rows ? program.row_names : program.variable_names),
      names_(rows ? plain_names(program).rows : plain_names(program).variables),
      index_(names_),
      values_(names_.size(), kNaN) {}

bool NamedValues::matches(std::string_view name, size_t position) const {
  if (position >= names_.size()) return false;
  if (own_names_.empty() || own_names_[position].empty() || name == names_[position]) return true;
  std::string packed = names_[position];
  std::erase_if(packed, is_blank);
  return name == packed || name == kFreeMpsNames.legalize(names_[position]);
}

void NamedValues::set(std::string_view name, std::string_view number, std::optional<size_t> position) {
  if (name.empty()) document_.refuse("a name and a value should stand here, not only '{}'", excerpt(number));
  const double value = document_.finite_number(number, "the value");
  const std::optional<size_t> place = position && matches(name, *position) ? position : index_.find(name);
  if (!place) document_.refuse("the model has no {} '{}'", kind_, excerpt(name));
  if (!std::isnan(std::exchange(values_[*place], value)))
    document_.refuse("{} '{}' is given twice", kind_, excerpt(name));
}

std::vector<double> NamedValues::take() {
  std::ranges::replace_if(
      values_, [](double value) { return std::isnan(value); }, 0.0);
  return std::exchange(values_, std::vector<double>(names_.size(), kNaN));
}

std::string_view take_last_token(std::string_view& line) {
  line = trimmed(line);
  const size_t start = line.find_last_of(" \t") + 1;
  const std::string_view token = line.substr(start);
  line = trimmed(line.substr(0, start));
  return token;
}

bool next_nonblank_line(Document& document, std::string_view& line) {
  while (document.next(line)) {
    line = trimmed(line);
    if (!line.empty()) return true;
  }
  return false;
}

Solution::Claim claim_in(std::string_view text) {
  Solution::Claim claim = Solution::Claim::kFeasible;
  for (std::string_view word = take_token(text); !word.empty(); word = take_token(text)) {
    if (is_word(word, "optimal")) claim = Solution::Claim::kOptimal;
    if (is_word(word, "infeasible")) claim = Solution::Claim::kInfeasible;
    if (is_word(word, "unbounded")) claim = Solution::Claim::kUnbounded;
  }
  return claim;
}

}  // namespace thw
