// A program while a reader collects it. Variables are found by name, and entries may come in any order.
#pragma once

#include <unordered_map>

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

struct Triplet {
  int32_t row;
  int32_t column;
  double value;
};

// Returns the matrix by rows, with repeats summed and zeros left out. It refuses the file if a sum is not finite.
Compressed compress_triplets(Document& document, const std::vector<Triplet>& entries, size_t rows, size_t columns,
                             Part part = Part::kFull);

class ProgramBuilder {
 public:
  explicit ProgramBuilder(Document& document) : document_(document) {}

  // The names must be views into the document, since they are kept.
  std::optional<size_t> find_variable(std::string_view name) const;
  // Adds the variable if it is new, with the bounds [0, inf).
  size_t variable(std::string_view name);
  size_t add_row(std::string_view name);

  // Repeated costs and entries are summed.
  void add_cost(size_t variable, double value);
  void add_entry(size_t row, size_t variable, double value);
  // Adds to Q[i][j] and, off the diagonal, to Q[j][i].
  void add_quadratic(size_t i, size_t j, double value);

  // These return a bound as a Program stores it. They refuse a lower bound of +infinity and an upper bound of
  // -infinity.
  double lower_bound(double value) const;
  double upper_bound(double value) const;

  Program finish();

  Program program;

 private:
  Document& document_;
  std::unordered_map<std::string_view, size_t> variables_;
  std::vector<Triplet> entries_;
  std::vector<Triplet> upper_triangle_;
};

}  // namespace thw
