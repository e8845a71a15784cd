// A linear, quadratic or conic program as its user stated it:
//
//   minimize or maximize  constant + cost'x + x'Qx / 2
//   subject to  row_lower <= Ax <= row_upper,  lower <= x <= upper,  Gx + h in cones,  and matrix inequalities.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "linalg/sparse_matrix.hpp"
#include "model/program/cones.hpp"

namespace thw {

// Where a variable, or the activity of a row, stands in a basis. The values are those of THW_BASIS_*.
enum class BasisStatus : std::int8_t { kLower = 0, kBasic = 1, kUpper = 2, kZero = 3 };

// A solver completes or trims one that has too few or too many basic entries, and moves one off a bound that is gone.
struct Basis {
  std::vector<BasisStatus> variables;
  std::vector<BasisStatus> rows;

  bool empty() const { return variables.empty() && rows.empty(); }
};

// A bound of this size or more is infinite. Whatever fills a Program stores it so.
inline constexpr double kInfiniteBound = 1e20;

// No number is NaN, and only bounds are infinite, each on its own side. A lower bound may exceed its upper one.
struct Program {
  size_t variables() const { return cost.size(); }
  size_t rows() const { return row_lower.size(); }
  double sense() const { return maximize ? -1 : 1; }
  bool is_quadratic() const { return !quadratic.values.empty(); }
  bool is_conic() const { return !cones.empty() || !matrix_inequalities.empty(); }
  // A vector of multipliers has one for each row, then one for each cone row, then a full symmetric matrix for each
  // matrix inequality. So has a Farkas vector.
  Range cone_multipliers() const { return {rows(), rows() + cone_offset.size()}; }
  size_t multiplier_count() const {
    size_t count = cone_multipliers().end;
    for (const MatrixInequality& inequality : matrix_inequalities) count += inequality.order * inequality.order;
    return count;
  }
  size_t integer_count() const { return static_cast<size_t>(std::count(integer.begin(), integer.end(), 1)); }

  bool maximize = false;
  double constant = 0;
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<char> integer;  // 0 or 1 for each variable
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  Compressed matrix;     // A by rows, without stored zeros
  Compressed quadratic;  // Q with both triangles, and a line for each variable unless it has no entries
  // The rows that set_equalities made, and that its next call replaces.
  Range equalities{0, 0};

  std::vector<Cone> cones;  // their rows follow each other
  Compressed cone_matrix;   // G by rows, without stored zeros
  std::vector<double> cone_offset;
  std::vector<MatrixInequality> matrix_inequalities;

  // Each list is empty or complete. An empty name is none.
  std::string name;
  std::string objective_name;
  std::vector<std::string> variable_names;
  std::vector<std::string> row_names;

  // Where the simplex method starts: empty, or complete.
  Basis basis;
};

}  // namespace thw
