// The helpers that the readers of solution files share.
#pragma once

#include "io/program/file_names.hpp"
#include "model/program/solution.hpp"

namespace thw {

// Collects a value for each variable or each row, given by name and in any order. A value that is not given is 0.
class NamedValues : NonCopyable {
 public:
  NamedValues(const Document& document, const Program& program, bool rows);

  // Returns whether `name` may refer to the variable or row at `position`. Other solvers invent a name where there is
  // none, and some remove the blanks.
  bool matches(std::string_view name, size_t position) const;
  bool has(std::string_view name) const { return index_.find(name).has_value(); }
  // Refuses an unknown name and a second value.
  void set(std::string_view name, std::string_view number, std::optional<size_t> position = {});
  // Returns the values, and clears them for another list.
  std::vector<double> take();

 private:
  const Document& document_;
  const char* kind_;
  const std::vector<std::string>& own_names_;
  std::vector<std::string> names_;
  NameIndex index_;
  std::vector<double> values_;  // A value is NaN until it is given.
};

// Removes the last word from `line` and returns it. What is left may be a name with blanks in it.
std::string_view take_last_token(std::string_view& line);

// Reads the next line that is not blank, and trims it. Returns false at the end of the file.
bool next_nonblank_line(Document& document, std::string_view& line);

// Finds the claim in a text such as "Optimal" or "solution status: infeasible". Any other text claims only feasibility.
Solution::Claim claim_in(std::string_view text);

Solution read_highs_solution(Document& document, const Program& program);
Solution read_highs_table(Document& document, const Program& program);
Solution read_coin_solution(Document& document, const Program& program);
// Reads the format of MIPLIB, Gurobi and SCIP.
Solution read_plain_solution(Document& document, const Program& program);

}  // namespace thw
