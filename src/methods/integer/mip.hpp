// A linear program with integer variables, in the form in which it is searched, and the party that wants it solved.
#pragma once

#include <cmath>
#include <optional>

#include "methods/presolve/lp.hpp"

namespace thw::integer {

// A value this near to an integer is taken for one.
inline constexpr double kIntegrality = 1e-6;

inline bool is_whole(double value, double tolerance = 1e-9) { return std::abs(value - std::rint(value)) <= tolerance; }

// Whether a quotient is whole but for its rounding errors. A tiny one is not, however near it is to 0.
inline bool is_whole_quotient(double quotient) {
  return is_whole(quotient, std::min(1e-11, 1e-13 * std::abs(quotient)));
}

struct Term {
  int column;
  double value;
};

template <class Visit>
void for_entries(const Compressed& matrix, int line, const Visit& visit) {
  for (int64_t k = matrix.starts[line]; k < matrix.starts[line + 1]; ++k) visit(matrix.indices[k], matrix.values[k]);
}

// The objective is constant + cost'x, and is minimized.
struct Mip {
  int columns() const { return static_cast<int>(integer.size()); }
  int rows() const { return static_cast<int>(by_rows.lines()); }
  bool is_integer(int column) const { return integer[column] != 0; }
  double& row_lower(int row) { return lp.lower[columns() + row]; }
  double& row_upper(int row) { return lp.upper[columns() + row]; }
  double row_lower(int row) const { return lp.lower[columns() + row]; }
  double row_upper(int row) const { return lp.upper[columns() + row]; }

  // The terms are in the order of their columns. update_columns() must follow changes of by_rows.
  void add_row(std::span<const Term> terms, double lower, double upper);
  void update_columns() { lp.columns = transpose(by_rows, integer.size()); }

  Lp lp;
  Compressed by_rows;
  std::vector<char> integer;
  double constant = 0;
  // Objectives that the host reports may be off by this much, since it rounds them in the user's own units.
  double objective_error = 0;
  // Whether presolve has changed the rows. They may then allow points that the user's rows do not.
  bool is_presolved = false;
  // See known_optimum.hpp.
  std::optional<std::vector<double>> known_optimum;
};

Mip to_mip(const Program& program);

// The greatest number of which all these are multiples, or 0 if they have no such number of a useful size.
double common_divisor(ConstVector values);

// The objective takes only the values constant + k step; 0 if there is no such step.
double objective_step(const Mip& mip);

class Host {
 public:
  // The objective of the best solution; infinite while there is none.
  virtual double best() const = 0;
  // A node whose bound is this or more can wait, since the gap is met without it.
  virtual double good_enough() const = 0;
  // Verifies a point whose integer variables are nearly whole. Returns the objective of the solution that has those
  // integers, or infinity if none was found.
  virtual double offer(ConstVector x) = 0;
  // Finds the best solution that has the integers of x, or proves that there is none. False if it can do neither.
  virtual bool settle(ConstVector x) = 0;
  virtual bool is_interrupted() = 0;

 protected:
  ~Host() = default;
};

}  // namespace thw::integer
