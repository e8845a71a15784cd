// Building and changing a Program. Each call checks its numbers, keeps the basis complete, and changes nothing if it
// fails.
#pragma once

#include "model/program/program.hpp"

namespace thw {

using Indices = std::span<const int64_t>;
using Entries = std::vector<std::pair<int32_t, double>>;

// a'x + b as a caller gave it.
struct Affine {
  Indices variables;
  ConstVector values;
  double constant = 0;
};

// An empty side has no bounds, and a null matrix no entries.
Program make_program(ConstVector cost, ConstVector lower, ConstVector upper, const MatrixPtr& matrix, size_t rows,
                     ConstVector row_lower, ConstVector row_upper);

// Entries may come in any order, and repeats are summed. A row takes amortized time in its own length, and a variable
// with entries takes time in all entries of the rows from its first on.
void add_variable(Program& program, double cost, double lower, double upper, Indices rows = {},
                  ConstVector values = {});
void add_row(Program& program, double lower, double upper, Indices variables, ConstVector values);
void delete_rows(Program& program, Indices rows);
// Puts the rows Ax = target in the place of program.equalities. Unlike the other edits, it may fail halfway.
void replace_equalities(Program& program, const Compressed& rows, ConstVector target);

// Makes each bound of size 1e20 or more infinite, which those of a problem with a function need not be.
void normalize_bounds(Program& program);
bool has_crossed_bounds(const Program& program);
void set_bounds(Program& program, ConstVector lower, ConstVector upper);
void set_variable_bounds(Program& program, size_t variable, double lower, double upper);
void set_row_bounds(Program& program, size_t row, double lower, double upper);
// For A or G. 0 removes the entry.
void set_entry(Compressed& matrix, size_t row, size_t variable, double value);
// A null matrix removes the term.
void set_quadratic(Program& program, const MatrixPtr& matrix);

// `value` as a Program stores it, refusing one that is not finite. `role` reads like "the cost".
double checked_number(double value, std::string_view role);
// `kind` reads like "variable".
size_t checked_index(int64_t index, size_t count, std::string_view kind);
// Sorted, with repeats summed and zeros left out.
Entries checked_entries(Indices indices, ConstVector values, size_t count, std::string_view kind);

}  // namespace thw
