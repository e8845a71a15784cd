// A builder for a program that is derived from another one, variable by variable and entry by entry.
#pragma once

#include "model/program/program.hpp"

namespace thw {

// `what` names the derived program in the error message, for example "the dual".
void require_no_cones(const Program& source, std::string_view what);

class DerivedProgram {
 public:
  // Refuses a source with integer variables or cones.
  DerivedProgram(const Program& source, std::string_view what);

  // Each returns the new index. If `name` is empty, the new variable or row has no name either.
  size_t add_variable(double cost, double lower, double upper, std::string_view name, std::string_view suffix = {});
  size_t add_row(double lower, double upper, std::string_view name, std::string_view suffix = {});
  void add_entry(size_t row, size_t variable, double value) { entries_.emplace_back(row, variable, value); }

  Program finish();

  Program program;

 private:
  std::string_view what_;
  std::vector<std::tuple<size_t, size_t, double>> entries_;
};

inline std::string_view name_at(const std::vector<std::string>& names, size_t i) {
  return names.empty() ? std::string_view() : names[i];
}

}  // namespace thw
