// This holds the variables of a formula, with what --start and --bounds say of them.
#pragma once

#include <thalweg/cpp/formula.hpp>

#include "cli/report.hpp"
#include "cli/subject.hpp"

namespace thalweg::cli {

struct Variables {
  // The variables are sorted by name, and those without a start get `usual`.
  Variables(Texts all, const FormulaArguments& arguments, double usual);

  // Sets the bounds and the constraints.
  void constrain(Problem& problem, const FormulaArguments& arguments) const;
  Subject subject(std::string title, const Problem& problem) const;
  // Returns a JSON object with a member for each variable.
  Json by_name(std::span<const double> values) const;

  Texts names;
  std::vector<double> start;
  std::vector<double> lower;
  std::vector<double> upper;
};

// Appends the names of a formula that are new.
void add_names(const std::string& formula, Texts& names);

// Writes the answer as JSON on standard output and to the file of --output, if those are asked for.
void deliver(const Json& answer, const SolveArguments& arguments);

}  // namespace thalweg::cli
