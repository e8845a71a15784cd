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

// The status in a basis of a variable, or of the activity of a row. The values are those of THW_BASIS_*.
enum class BasisStatus : std::int8_t { kLower = 0, kBasic = 1, kUpper = 2, kZero = 3 };

// A solver completes or trims a basis with too few or too many basic entries, and corrects a status whose bound is
// infinite.
struct Basis {
  std::vector<BasisStatus> variables;
  std::vector<BasisStatus> rows;

  bool empty() const { return variables.empty() && rows.empty(); }
};

// A bound of this size or more is infinite, and all code that fills a Program stores it as infinity.
inline constexpr double kInfiniteBound = 1e20;

// No number is NaN. Only a lower bound may be -infinity, and only an upper bound +infinity. A lower bound may exceed
// its upper bound.
struct Program {
  size_t variables() const { return cost.size(); }
  size_t rows() const { return row_lower.size(); }
  double sense() const { return maximize ? -1 : 1; }
  bool is_quadratic() const { return !quadratic.values.empty(); }
  bool is_conic() const { return !cones.empty() || !matrix_inequalities.empty(); }
  // A vector of multipliers, like a Farkas vector, has one entry for each row, then one for each cone row, and then a
  // full symmetric matrix for each matrix inequality.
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
  std::vector<char> integer;  // Each variable has a 0 or a 1.
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  Compressed matrix;     // A is stored by rows, without zeros.
  Compressed quadratic;  // Q is stored with both triangles. It has a row for each variable, or none if it is zero.
  // These are the rows that set_equalities made, and that its next call replaces.
  Range equalities{0, 0};

  std::vector<Cone> cones;  // Their rows are consecutive.
  Compressed cone_matrix;   // G is stored by rows, without zeros.
  std::vector<double> cone_offset;
  std::vector<MatrixInequality> matrix_inequalities;

  // Each list of names is empty or complete. An empty string means that there is no name.
  std::string name;
  std::string objective_name;
  std::vector<std::string> variable_names;
  std::vector<std::string> row_names;

  // The simplex method starts from this basis, which is empty or complete.
  Basis basis;
};

}  // namespace thw
