#include "methods/presolve/postsolve.hpp"

#include <cmath>

namespace thw {
namespace {

using Terms = std::span<const SparseEntry>;
using enum BasisStatus;

// Chooses the dual feasible status for a row or column whose bounds are equal.
BasisStatus status_for_dual(double dual) { return dual < 0 ? kUpper : kLower; }

BasisStatus mapped_status(BasisStatus status, bool same_direction) {
  return (status == kLower) == same_direction ? kLower : kUpper;
}

// Values that are not restored yet are 0, so the entry of the row or column being restored adds nothing to the sum.
double weighted_sum(Terms terms, const std::vector<double>& weights) {
  double sum = 0;
  for (const auto& [index, value] : terms) sum += value * weights[index];
  return sum;
}

bool is_at_tightened_bound(const Reduction& step, BasisStatus status) {
  return (status == kLower && step.tightened_lower) || (status == kUpper && step.tightened_upper);
}

void make_basic(int index, LpPoint& point) {
  point.basis[index] = kBasic;
  point.duals[index] = 0;
}

void undo_singleton_row(const Reduction& step, LpPoint& point) {
  if (!is_at_tightened_bound(step, point.basis[step.column])) return;
  point.duals[step.row] = point.duals[step.column] / step.entry;
  point.basis[step.row] = mapped_status(point.basis[step.column], step.entry > 0);
  make_basic(step.column, point);
}

// The row gets the smallest multiplier that makes the reduced costs of all its columns dual feasible. The column that
// determines it becomes basic.
void undo_forcing_row(const Reduction& step, Terms row, LpPoint& point) {
  const double sign = step.status == kLower ? 1 : -1;
  double multiplier = 0;
  int basic_column = -1;
  for (const auto& [column, value] : row) {
    if (sign * point.duals[column] / value <= sign * multiplier) continue;
    multiplier = point.duals[column] / value;
    basic_column = column;
  }
  if (basic_column < 0) return;
  for (const auto& [column, value] : row) point.duals[column] -= value * multiplier;
  point.duals[step.row] = multiplier;
  point.basis[step.row] = step.status;
  make_basic(basic_column, point);
}

// If the partner is at a bound that came from the substituted column, the partner becomes basic and that column
// nonbasic.
void undo_doubleton_equation(const Reduction& step, LpPoint& point) {
  const auto [partner, partner_entry] = step.partner;
  if (!is_at_tightened_bound(step, point.basis[partner])) return;
  const double change = point.duals[partner] / partner_entry;
  point.duals[step.row] += change;
  point.basis[step.row] = status_for_dual(point.duals[step.row]);
  point.duals[step.column] = -step.entry * change;
  point.basis[step.column] = mapped_status(point.basis[partner], step.entry * partner_entry < 0);
  make_basic(partner, point);
}

void undo_slack_column(const Reduction& step, Terms row, LpPoint& point) {
  const BasisStatus status = point.basis[step.row];
  point.values[step.column] = (step.value - weighted_sum(row, point.values)) / step.entry;
  point.duals[step.column] = -step.entry * point.duals[step.row];
  point.basis[step.column] = status == kBasic || status == kZero ? status : mapped_status(status, step.entry < 0);
  point.duals[step.row] += step.cost / step.entry;
  point.basis[step.row] = status_for_dual(point.duals[step.row]);
}

void undo(const Reduction& step, Terms row, Terms column, LpPoint& point) {
  using enum Reduction::Kind;
  switch (step.kind) {
    case kFixedColumn:
      point.values[step.column] = step.value;
      point.duals[step.column] = step.cost - weighted_sum(column, point.duals);
      point.basis[step.column] = step.status == kBasic ? status_for_dual(point.duals[step.column]) : step.status;
      return;
    case kSingletonRow:
      return undo_singleton_row(step, point);
    case kForcingRow:
      return undo_forcing_row(step, row, point);
    case kSubstitution:
      point.values[step.column] = (step.value - weighted_sum(row, point.values)) / step.entry;
      point.duals[step.row] = (step.cost - weighted_sum(column, point.duals)) / step.entry;
      point.basis[step.row] = step.status == kBasic ? status_for_dual(point.duals[step.row]) : step.status;
      return;
    case kDoubletonEquation:
      return undo_doubleton_equation(step, point);
    case kSlackColumn:
      return undo_slack_column(step, row, point);
  }
}

}  // namespace

LpPoint Postsolve::restore(const LpPoint& reduced, bool as_ray) const {
  THW_INVARIANT(reduced.values.size() >= kept.size() && reduced.basis.size() >= kept.size());
  LpPoint point{std::vector<double>(original_size), std::vector<double>(original_size),
                std::vector(original_size, kBasic)};
  for (size_t k = 0; k < kept.size(); ++k) {
    point.values[kept[k]] = reduced.values[k];
    point.duals[kept[k]] = reduced.duals[k];
    point.basis[kept[k]] = reduced.basis[k];
  }
  for (size_t k = reductions.size(); k-- > 0;) {
    Reduction step = reductions[k];
    THW_INVARIANT(step.row_terms.end <= terms.size() && step.column_terms.end <= terms.size());
    if (as_ray) step.cost = step.value = 0;
    undo(step, step.row_terms.of(Terms(terms)), step.column_terms.of(Terms(terms)), point);
  }
  return point;
}

}  // namespace thw
