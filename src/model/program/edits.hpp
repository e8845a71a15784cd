// These functions build and change a Program. Each checks its numbers, keeps the basis complete, and changes nothing if
// it fails.
#pragma once

#include "model/program/program.hpp"

namespace thw {

using Indices = std::span<const int64_t>;
using Entries = std::vector<std::pair<int32_t, double>>;

// The affine function a'x + b, as the caller gave it.
struct Affine {
  Indices variables;
  ConstVector values;
  double constant = 0;
};

// An empty list of bounds means that they are all infinite, and a null matrix has no entries.
Program make_program(ConstVector cost, ConstVector lower, ConstVector upper, const MatrixPtr& matrix, size_t rows,
                     ConstVector row_lower, ConstVector row_upper);

// Entries may come in any order, and repeats are summed. Adding a row takes amortized time in its own length. Adding a
// variable with entries takes time in the number of entries from its first row to the end of the matrix.
void add_variable(Program& program, double cost, double lower, double upper, Indices rows = {},
                  ConstVector values = {});
void add_row(Program& program, double lower, double upper, Indices variables, ConstVector values);
void delete_rows(Program& program, Indices rows);
// Replaces the rows in program.equalities by Ax = target. Unlike the other edits, it may fail halfway.
void replace_equalities(Program& program, const Compressed& rows, ConstVector target);

// Makes each bound of size 1e20 or more infinite. A problem with a function may hold such bounds as finite numbers.
void normalize_bounds(Program& program);
bool has_crossed_bounds(const Program& program);
void set_bounds(Program& program, ConstVector lower, ConstVector upper);
void set_variable_bounds(Program& program, size_t variable, double lower, double upper);
void set_row_bounds(Program& program, size_t row, double lower, double upper);
// Sets an entry of A or G. The value 0 removes the entry.
void set_entry(Compressed& matrix, size_t row, size_t variable, double value);
// A null matrix removes the term.
void set_quadratic(Program& program, const MatrixPtr& matrix);

// Returns `value` as a Program stores it, and refuses one that is not finite. `role` names it in the error message, for
// example "the cost".
double checked_number(double value, std::string_view role);
// `kind` names what is indexed in the error message, for example "variable".
size_t checked_index(int64_t index, size_t count, std::string_view kind);
// Returns the entries sorted by index, with repeats summed and zeros left out.
Entries checked_entries(Indices indices, ConstVector values, size_t count, std::string_view kind);

}  // namespace thw
