// The state that the dual and the primal simplex method share: the scaled program [A -I] v = 0 with bounds on v, a
// basis with its factorization, and the primal and dual values of that basis.
//
// The variables are the structurals and then one slack for each row, which equals the row's activity. `basic` maps each
// slot of the basis to its variable, and `slot_of` is its inverse, with -1 for a nonbasic variable. A basic variable
// has the move kMoveNone, and is not eligible in PRICE.
#pragma once

#include <cmath>

#include "base/random.hpp"
#include "methods/presolve/lp.hpp"
#include "methods/simplex/basis_factor.hpp"
#include "methods/simplex/cycle_detector.hpp"
#include "methods/simplex/pivot_row.hpp"

namespace thw {

// This is the default feasibility tolerance of the scaled program.
inline constexpr double kSimplexTolerance = 1e-7;
// The first attempt of a solve uses no tighter tolerance than this.
inline constexpr double kTightestTolerance = 1e-9;
// The ratio tests ignore smaller pivots once the factors have been updated.
inline constexpr double kUpdatedPivotTolerance = 1e-8;
// This larger limit applies to the dual ratio test after many updates, and to crossover.
inline constexpr double kAgedPivotTolerance = 1e-7;
// A pivot with a shorter step counts as degenerate.
inline constexpr double kDegenerateStep = 1e-12;
// The step of Harris's first pass is lengthened by this fraction, so that rounding cannot exclude the entry that set
// it.
inline constexpr double kStepRounding = 1e-12;
// A solve fails once its count of numerical troubles exceeds this.
inline constexpr int kMostTroubles = 200;

enum class Outcome { kPivoted, kOptimal, kInfeasible, kUnbounded, kFailed };

struct SimplexSettings {
  // This is the primal and the dual feasibility tolerance of the scaled program.
  double tolerance = kSimplexTolerance;
  bool scale = true;
  bool primal = false;
  bool devex = false;
  bool crash = false;
  // If this is set, the dual method ends without refactoring to confirm its outcome, and the caller must verify it.
  bool trust_updates = false;
  std::uint64_t seed = 0;
};

// The direction in which a nonbasic variable can leave its value. kMoveDown and kMoveUp also serve as signs.
using NonbasicMove = std::int16_t;
inline constexpr NonbasicMove kMoveDown = -1;
inline constexpr NonbasicMove kMoveNone = 0;
inline constexpr NonbasicMove kMoveUp = 1;
inline constexpr NonbasicMove kMoveFree = 2;

struct Tableau {
  Tableau(const Lp& lp, const SimplexSettings& chosen);

  int rows() const { return static_cast<int>(basic.size()); }
  int variables() const { return static_cast<int>(cost.size()); }
  int structurals() const { return variables() - rows(); }
  bool is_basic(int j) const { return slot_of[j] >= 0; }
  bool is_fixed(int j) const { return original_lower[j] == original_upper[j]; }
  bool is_boxed(int j) const { return upper[j] - lower[j] < kInfinity; }
  double value_of(int j) const { return is_basic(j) ? basic_value[slot_of[j]] : value[j]; }

  // Accepts any statuses, and trims or completes them to one basic variable per row. refactor() repairs a singular
  // basis.
  void load_basis(std::span<const BasisStatus> statuses);
  // Puts a nonbasic variable at the requested bound, or at its other bound if that one is infinite.
  void set_nonbasic(int j, bool at_upper);

  // Factors the basis, replaces dependent columns by slacks, and returns the slots that it has repaired.
  std::vector<int> refactor();
  // A refactorization is followed by recomputing the primal and dual values, which takes two passes over the matrix.
  bool needs_refactorization() const {
    return factor.needs_refactorization(2 * static_cast<double>(columns.values.size() + cost.size()));
  }
  // These compute the basic values by FTRAN, and the reduced costs by BTRAN. A second pass is iterative refinement.
  void compute_primal(int passes = 1);
  void compute_dual(int passes = 1);
  // Removes all shifts and perturbations of the costs and the bounds, and recomputes the values.
  void remove_shifts();

  // Returns the primal infeasibility of a slot, which is 0 or less if its value is within its bounds.
  double primal_violation(int slot) const {
    return std::max(basic_lower[slot] - basic_value[slot], basic_value[slot] - basic_upper[slot]);
  }
  // Returns the dual infeasibility of a variable, which is 0 or less if moving it cannot improve the objective.
  double dual_violation(int j) const { return move[j] == kMoveFree ? std::abs(dual[j]) : -move[j] * dual[j]; }
  double worst_primal_violation() const;
  double worst_dual_violation() const;

  // FTRAN sets `column` to the pivot column B^-1 a_j.
  void ftran_column(int j);
  // BTRAN sets `inverse_row` to the slot's row of B^-1.
  void btran_row(int slot);
  // Returns the size below which the ratio tests ignore a pivot.
  double pivot_tolerance() const;
  // Returns whether the pivot as computed by FTRAN agrees with the pivot as computed by BTRAN and PRICE.
  bool is_pivot_accurate(double from_column, double from_row);
  // These subtract `step` times the pivot column from the basic values, and the pivot row from the reduced costs.
  void update_primals(double step);
  void update_duals(double step);
  // Changes the basis and updates its factors. ftran_column(entering) and btran_row(slot) must have been called.
  void exchange(int slot, int entering, double entering_value, bool leaves_at_upper);

  // These return their values in the units of the program.
  LpPoint point() const;
  double objective() const;
  std::vector<double> unscaled_multipliers(const SparseVector& by_rows, double sign) const;

  SimplexSettings settings;
  Random random;
  std::vector<double> units;
  double cost_unit;
  Compressed columns;
  std::vector<double> original_cost;
  std::vector<double> original_lower;
  std::vector<double> original_upper;
  // The methods shift and perturb these working copies.
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;

  std::vector<double> value;  // It is valid for the nonbasic variables only.
  std::vector<double> dual;   // The reduced cost of a fixed variable is valid only just after compute_dual().
  std::vector<NonbasicMove> move;
  std::vector<int> slot_of;
  std::vector<int> basic;
  std::vector<double> basic_value;
  std::vector<double> basic_lower;
  std::vector<double> basic_upper;

  BasisFactor factor;
  // This threshold of the Markowitz pivots rises when the factors prove inaccurate.
  double pivot_threshold = 0.1;
  CycleDetector cycles;
  // This counts singular bases, inaccurate pivots and cycles.
  int numerical_troubles = 0;
  bool has_too_many_troubles() const { return numerical_troubles > kMostTroubles; }
  SparseVector column;
  SparseVector inverse_row;
  PivotRow row;
  SolveStats column_stats{0, true};
  SolveStats row_stats{0, true};

  // This holds the Farkas vector or the ray, in the units of the program.
  std::vector<double> certificate;
};

}  // namespace thw
