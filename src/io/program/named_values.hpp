// What the readers of solution files share.
#pragma once

#include "io/program/file_names.hpp"
#include "model/program/solution.hpp"

namespace thw {

// A value for each variable or each row, given by name and in any order. One that is not given is 0.
class NamedValues {
 public:
  NamedValues(const Document& document, const Program& program, bool rows);
  NamedValues(const NamedValues&) = delete;
  NamedValues& operator=(const NamedValues&) = delete;

  // Whether `name` may stand for the part at `position`. Other programs make up a name for a part that has none, and
  // some take the blanks out.
  bool matches(std::string_view name, size_t position) const;
  bool has(std::string_view name) const { return index_.find(name).has_value(); }
  // Refuses an unknown name and a second value.
  void set(std::string_view name, std::string_view number, std::optional<size_t> position = {});
  // Gives the values, and starts anew.
  std::vector<double> take();

 private:
  const Document& document_;
  const char* kind_;
  const std::vector<std::string>& own_names_;
  std::vector<std::string> names_;
  NameIndex index_;
  std::vector<double> values_;  // NaN until given
};

// Takes the last word off `line`. What is left may be a name with blanks in it.
std::string_view take_last_token(std::string_view& line);

// The next line that is not blank, trimmed.
bool next_filled_line(Document& document, std::string_view& line);

// From words such as "Optimal" and "solution status: infeasible". A solver that is not sure claims only its point.
Solution::Claim claim_in(std::string_view text);

Solution read_highs_solution(Document& document, const Program& program);
Solution read_highs_table(Document& document, const Program& program);
Solution read_coin_solution(Document& document, const Program& program);
// MIPLIB, Gurobi and SCIP.
Solution read_plain_solution(Document& document, const Program& program);

}  // namespace thw
