#include "methods/simplex/tableau.hpp"

#include "methods/simplex/scaling.hpp"

namespace thw {
namespace {

// The ratio tests on fresh factors accept pivots down to this fraction of the tolerance, or kTightestTolerance if less.
constexpr double kFreshPivotFraction = 0.01;
// The two computed values of a pivot should agree to this relative error.
constexpr double kPivotAgreement = 1e-7;
// Fresh factors cannot be improved by refactoring, so with them this larger error is accepted.
constexpr double kFreshPivotAgreement = 1e-3;
// A disagreement within this many updates is blamed on the factorization, and doubles its threshold up to the limit.
constexpr int kFewUpdates = 10;
constexpr double kLargestPivotThreshold = 0.7;

// Returns the scaled matrix [A -I].
Compressed scaled_columns(const Lp& lp, ConstVector units) {
  const size_t n = lp.variables();
  // The fill-in of presolve and the two list nodes of each entry must also be countable in an int.
  if (lp.columns.values.size() + lp.cost.size() > kLargestDimension / 4)
    fail(ErrorCode::kUnsupported, "the program has too many nonzeros for simplex");
  Compressed columns = lp.columns;
  for (size_t j = 0; j < n; ++j) {
    for (int64_t k = columns.starts[j]; k < columns.starts[j + 1]; ++k)
      columns.values[k] *= units[j] / units[n + columns.indices[k]];
  }
  for (size_t i = 0; i < lp.rows(); ++i) {
    columns.add(i, -1);
    columns.end_line();
  }
  return columns;
}

}  // namespace

Tableau::Tableau(const Lp& lp, const SimplexSettings& chosen)
    : settings(chosen),
      random(chosen.seed),
      units(chosen.scale ? equilibrating_units(lp) : std::vector<double>(lp.cost.size(), 1)),
      cost_unit(objective_unit(lp, units)),
      columns(scaled_columns(lp, units)),
      original_cost(lp.cost),
      original_lower(lp.lower),
      original_upper(lp.upper),
      value(units.size()),
      dual(units.size()),
      move(units.size()),
      slot_of(units.size()),
      basic(lp.rows()),
      basic_value(lp.rows()),
      basic_lower(lp.rows()),
      basic_upper(lp.rows()),
      column(lp.rows()),
      inverse_row(lp.rows()),
      row(columns, lp.rows()) {
  for (size_t j = 0; j < units.size(); ++j) {
    original_cost[j] *= units[j] / cost_unit;
    original_lower[j] /= units[j];
    original_upper[j] /= units[j];
  }
  cost = original_cost;
  lower = original_lower;
  upper = original_upper;
}

void Tableau::set_nonbasic(int j, bool at_upper) {
  if (lower[j] == -kInfinity && upper[j] == kInfinity) {
    value[j] = 0;
    move[j] = kMoveFree;
    return;
  }
  at_upper = at_upper ? upper[j] < kInfinity : lower[j] == -kInfinity;
  value[j] = at_upper ? upper[j] : lower[j];
  move[j] = lower[j] == upper[j] || is_fixed(j) ? kMoveNone : at_upper ? kMoveDown : kMoveUp;
}

void Tableau::load_basis(std::span<const BasisStatus> statuses) {
  std::fill(slot_of.begin(), slot_of.end(), -1);
  int filled = 0;
  for (int j = 0; j < variables() && filled < rows(); ++j) {
    if (statuses[j] == BasisStatus::kBasic) basic[slot_of[j] = filled++] = j;
  }
  for (int j = structurals(); filled < rows(); ++j) {
    if (!is_basic(j)) basic[slot_of[j] = filled++] = j;
  }
  for (int j = 0; j < variables(); ++j) {
    is_basic(j) ? void(move[j] = kMoveNone) : set_nonbasic(j, statuses[j] == BasisStatus::kUpper);
    row.set_eligible(j, !is_basic(j) && !is_fixed(j));
  }
}

std::vector<int> Tableau::refactor() {
  std::vector<int> repaired;
  for (;;) {
    const std::vector<BasisFactor::Deficiency> deficiencies = factor.factor(columns, basic, pivot_threshold);
    THW_INVARIANT(std::ranges::all_of(basic, [&](int j) { return is_basic(j) && basic[slot_of[j]] == j; }));
    if (deficiencies.empty()) return repaired;
    ++numerical_troubles;
    for (const auto& [slot, uncovered] : deficiencies) {
      const int leaving = basic[slot];
      slot_of[leaving] = -1;
      set_nonbasic(leaving, upper[leaving] - basic_value[slot] < basic_value[slot] - lower[leaving]);
      row.set_eligible(leaving, !is_fixed(leaving));
    }
    for (const auto& [slot, uncovered] : deficiencies) {
      const int entering = basic[slot] = structurals() + uncovered;
      slot_of[entering] = slot;
      move[entering] = kMoveNone;
      row.set_eligible(entering, false);
      repaired.push_back(slot);
    }
  }
}

void Tableau::compute_primal(int passes) {
  std::fill(basic_value.begin(), basic_value.end(), 0.0);
  for (int pass = 0; pass < passes; ++pass) {
    column.clear();
    for (int j = 0; j < variables(); ++j) {
      const double x = value_of(j);
      if (x != 0) for_entries(columns, j, [&](int i, double entry) { column.add(i, -x * entry); });
    }
    SolveStats dense{1};
    factor.ftran(column, dense);
    for (const int slot : column.nonzeros()) basic_value[slot] += column[slot];
  }
  for (int slot = 0; slot < rows(); ++slot) {
    basic_lower[slot] = lower[basic[slot]];
    basic_upper[slot] = upper[basic[slot]];
  }
}

void Tableau::compute_dual(int passes) {
  dual = cost;
  for (int pass = 0; pass < passes; ++pass) {
    inverse_row.clear();
    for (int slot = 0; slot < rows(); ++slot) {
      if (dual[basic[slot]] != 0) inverse_row.push(slot, dual[basic[slot]]);
    }
    if (inverse_row.nonzeros().empty()) break;
    SolveStats dense{1};
    factor.btran(inverse_row, dense);
    for (int j = 0; j < variables(); ++j) dual[j] -= dot_line(columns, j, inverse_row);
  }
  for (const int j : basic) dual[j] = 0;
}

void Tableau::remove_shifts() {
  cost = original_cost;
  lower = original_lower;
  upper = original_upper;
  for (int j = 0; j < variables(); ++j) {
    if (!is_basic(j)) set_nonbasic(j, move[j] == kMoveDown);
  }
  compute_primal(2);
  compute_dual(2);
}

double Tableau::worst_primal_violation() const {
  double worst = 0;
  for (int slot = 0; slot < rows(); ++slot) worst = std::max(worst, primal_violation(slot));
  return worst;
}

double Tableau::worst_dual_violation() const {
  double worst = 0;
  for (int j = 0; j < variables(); ++j) worst = std::max(worst, dual_violation(j));
  return worst;
}

void Tableau::ftran_column(int j) {
  column.clear();
  for_entries(columns, j, [&](int i, double entry) { column.push(i, entry); });
  factor.ftran(column, column_stats);
}

void Tableau::btran_row(int slot) {
  inverse_row.clear();
  inverse_row.push(slot, 1);
  factor.btran(inverse_row, row_stats);
}

double Tableau::pivot_tolerance() const {
  return factor.updates() == 0 ? std::min(kTightestTolerance, kFreshPivotFraction * settings.tolerance)
                               : kUpdatedPivotTolerance;
}

bool Tableau::is_pivot_accurate(double from_column, double from_row) {
  const double error = std::abs(from_column - from_row) / std::min(std::abs(from_column), std::abs(from_row));
  if (error <= kPivotAgreement) return true;
  if (factor.updates() < kFewUpdates) pivot_threshold = std::min(kLargestPivotThreshold, 2 * pivot_threshold);
  if (factor.updates() > 0) return false;
  numerical_troubles += error <= kFreshPivotAgreement ? 0 : 1;
  return error <= kFreshPivotAgreement;
}

void Tableau::update_primals(double step) {
  for (const int slot : column.nonzeros()) basic_value[slot] -= step * column[slot];
}

void Tableau::update_duals(double step) {
  const double* entry = row.values();
  double* duals = dual.data();
  for (const int j : row.columns()) duals[j] -= step * *entry++;
}

void Tableau::exchange(int slot, int entering, double entering_value, bool leaves_at_upper) {
  THW_INVARIANT(!is_basic(entering) && slot_of[basic[slot]] == slot && move[basic[slot]] == kMoveNone);
  const int leaving = std::exchange(basic[slot], entering);
  slot_of[leaving] = -1;
  slot_of[entering] = slot;
  set_nonbasic(leaving, leaves_at_upper);
  move[entering] = kMoveNone;
  dual[entering] = 0;
  basic_value[slot] = entering_value;
  basic_lower[slot] = lower[entering];
  basic_upper[slot] = upper[entering];
  row.set_eligible(entering, false);
  row.set_eligible(leaving, !is_fixed(leaving));
  factor.update(slot, column[slot]);
  // Perturbation rules out cycling in exact arithmetic. A cycle that occurs anyway is chasing rounding errors above the
  // tolerance, so the tolerance is loosened tenfold. The fifth cycle ends the solve at the latest.
  if (cycles.record_exchange(entering, leaving)) {
    settings.tolerance *= 10;
    numerical_troubles += kMostTroubles / 4;
  }
}

LpPoint Tableau::point() const {
  LpPoint point{value, dual, std::vector<BasisStatus>(value.size(), BasisStatus::kBasic)};
  for (int j = 0; j < variables(); ++j) {
    point.values[j] = value_of(j) * units[j];
    point.duals[j] *= cost_unit / units[j];
    if (is_basic(j)) continue;
    const bool at_upper = move[j] == kMoveDown || (move[j] == kMoveNone && dual[j] < 0);
    point.basis[j] = move[j] == kMoveFree ? BasisStatus::kZero : at_upper ? BasisStatus::kUpper : BasisStatus::kLower;
  }
  return point;
}

double Tableau::objective() const {
  double sum = 0;
  for (int j = 0; j < structurals(); ++j) sum += original_cost[j] * value_of(j);
  return sum * cost_unit;
}

std::vector<double> Tableau::unscaled_multipliers(const SparseVector& by_rows, double sign) const {
  std::vector<double> multipliers(basic.size());
  for (const int i : by_rows.nonzeros()) multipliers[i] = sign * by_rows[i] / units[structurals() + i];
  return multipliers;
}

}  // namespace thw
