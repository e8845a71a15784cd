// A mixed-integer program (MIP) in the form in which it is searched, and the interface to the caller of a search.
#pragma once

#include <cmath>
#include <optional>

#include "methods/presolve/lp.hpp"

namespace thw::integer {

// A value within this distance of an integer counts as integral.
inline constexpr double kIntegerTolerance = 1e-6;
// Two values that differ by no more than this count as equal, as in ties and in rounding the bounds of the input.
inline constexpr double kTieTolerance = 1e-9;
// A sum is assumed to be accurate to this fraction of the size of its terms.
inline constexpr double kRelativeRoundingError = 1e-12;
// An objective value is assumed to be accurate to this fraction of its size.
inline constexpr double kRelativeObjectiveError = 1e-9;
// A larger bound is treated as infinite in deductions and cuts, since it says little and its use would cost digits.
inline constexpr double kLargestUsefulBound = 1e9;
// A smaller cost or reduced cost is taken for 0.
inline constexpr double kNegligibleCost = 1e-6;

inline bool is_integral(double value, double tolerance = kTieTolerance) {
  return std::abs(value - std::rint(value)) <= tolerance;
}

// Keeps the elements with these increasing indices, as for the columns that presolve leaves.
template <class T>
void keep_only(std::vector<T>& list, std::span<const int> kept) {
  for (size_t j = 0; j < kept.size(); ++j) list[j] = list[kept[j]];
  list.resize(kept.size());
}

// The objective constant + cost'x is minimized.
struct Mip {
  int columns() const { return static_cast<int>(integer.size()); }
  int rows() const { return static_cast<int>(by_rows.lines()); }
  bool is_integer(int column) const { return integer[column] != 0; }
  double& row_lower(int row) { return lp.lower[columns() + row]; }
  double& row_upper(int row) { return lp.upper[columns() + row]; }
  double row_lower(int row) const { return lp.lower[columns() + row]; }
  double row_upper(int row) const { return lp.upper[columns() + row]; }

  // The terms must be sorted by column. update_columns() must be called after by_rows has changed.
  void add_row(std::span<const SparseEntry> terms, double lower, double upper);
  void update_columns() { lp.columns = transpose(by_rows, integer.size()); }

  Lp lp;
  Compressed by_rows;
  std::vector<char> integer;
  double constant = 0;
  // The objective values that the host reports may be off by this much, since it rounds them in the user's units.
  double objective_error = 0;
  // This is set once presolve has changed the rows. They may then admit points that the user's rows do not.
  bool is_presolved = false;
  // This is the point of the test mode that known_optimum.hpp describes.
  std::optional<std::vector<double>> known_optimum;
};

Mip to_mip(const Program& program);

// Returns the greatest number of which all values are integer multiples, or 0 if there is none of a useful size.
double common_divisor(ConstVector values);

// Returns the step for which the objective takes only the values constant + k step, or 0 if there is none.
double objective_step(const Mip& mip);

// The caller of a search, which owns the incumbent. All objective values are those of the searched model.
class Host {
 public:
  // Returns the primal bound, which is the objective of the incumbent, or infinity while there is none.
  virtual double primal_bound() const = 0;
  // Returns the dual bound from which on a node need not be processed, because the gap tolerance is met without it.
  virtual double gap_cutoff() const = 0;
  // Verifies a point whose integer variables are nearly integral. Returns the objective of the solution with those
  // integer values, or infinity if none was found.
  virtual double offer(ConstVector x) = 0;
  // Finds the best solution with the integer values of x, or proves that there is none. Returns false if it can do
  // neither.
  virtual bool solve_with_fixed_integers(ConstVector x) = 0;
  virtual bool is_interrupted() = 0;

 protected:
  ~Host() = default;
};

}  // namespace thw::integer
