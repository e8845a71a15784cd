// A program while a reader collects it: variables found by name, and entries in any order.
#pragma once

#include <unordered_map>

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

class Draft {
 public:
  explicit Draft(Document& document) : document_(document) {}

  // Names are views of the document.
  std::optional<size_t> find_variable(std::string_view name) const;
  // Adds the variable if it is new, with the bounds [0, inf).
  size_t variable(std::string_view name);
  size_t add_row(std::string_view name);

  // Repeats are summed.
  void add_cost(size_t variable, double value);
  void add_entry(size_t row, size_t variable, double value);
  // Adds to Q[i][j] and, off the diagonal, to its mirror.
  void add_quadratic(size_t i, size_t j, double value);

  // A bound as a Program stores it. Each refuses the infinity of the other side.
  double lower_bound(double value) const;
  double upper_bound(double value) const;

  Program finish();

  Program program;

 private:
  struct Entry {
    int32_t row;
    int32_t column;
    double value;
  };

  Compressed compress(const std::vector<Entry>& entries, size_t rows, Part part) const;

  Document& document_;
  std::unordered_map<std::string_view, size_t> variables_;
  std::vector<Entry> entries_;
  std::vector<Entry> upper_triangle_;
};

}  // namespace thw
