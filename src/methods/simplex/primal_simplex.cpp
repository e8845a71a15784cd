#include "methods/simplex/primal_simplex.hpp"

namespace thw {
namespace {

// After this many degenerate pivots in a row, the bounds of every variable that is or becomes basic are perturbed.
constexpr int kLongestPrimalStall = 30;

// A bound is perturbed by about kBoundPerturbation times the tolerance times (1 + kRelativePerturbation |bound|).
constexpr double kBoundPerturbation = 10;
constexpr double kRelativePerturbation = 0.01;

// An infeasibility above this multiple of the tolerance is no rounding error, and sends the method back to phase 1.
constexpr double kLargestShift = 1e4;

}  // namespace

void PrimalSimplex::begin() {
  degenerate_pivots_ = 0;
  perturbing_ = false;
  pricing_.reset_weights();
  recompute(true);
}

// Recomputes the primal and dual values. An infeasible variable gets its phase 1 cost, or else has its bound shifted.
void PrimalSimplex::recompute(bool allow_phase_one) {
  Tableau& t = tableau_;
  t.compute_primal();
  infeasibilities_ = 0;
  std::fill(t.cost.begin(), t.cost.end(), 0.0);
  allow_phase_one = allow_phase_one || t.worst_primal_violation() > kLargestShift * t.settings.tolerance;
  for (int slot = 0; slot < t.rows(); ++slot) {
    if (t.primal_violation(slot) <= t.settings.tolerance) continue;
    const int j = t.basic[slot];
    const bool above = t.basic_value[slot] > t.upper[j];
    if (allow_phase_one) {
      ++infeasibilities_;
      t.cost[j] = above ? 1 : -1;
      t.basic_lower[slot] = above ? t.upper[j] : -kInfinity;
      t.basic_upper[slot] = above ? kInfinity : t.lower[j];
    } else {
      const double margin = (1 + t.random.uniform()) * t.settings.tolerance;
      (above ? t.basic_upper[slot] : t.basic_lower[slot]) = (above ? t.upper[j] : t.lower[j]) =
          t.basic_value[slot] + (above ? margin : -margin);
    }
  }
  if (infeasibilities_ == 0) t.cost = t.original_cost;
  t.compute_dual();
  pricing_.update_all_candidates();
}

void PrimalSimplex::rebuild() {
  const bool repaired = !tableau_.refactor().empty();
  recompute(repaired || in_phase_one());
}

void PrimalSimplex::perturb(int slot) {
  Tableau& t = tableau_;
  const int j = t.basic[slot];
  if (t.is_fixed(j) || (in_phase_one() && t.cost[j] != 0)) return;
  const auto amount = [&](double bound) {
    return kBoundPerturbation * t.settings.tolerance * (1 + t.random.uniform()) *
           (1 + kRelativePerturbation * std::abs(bound));
  };
  if (t.lower[j] == t.original_lower[j]) t.basic_lower[slot] = t.lower[j] -= amount(t.lower[j]);
  if (t.upper[j] == t.original_upper[j]) t.basic_upper[slot] = t.upper[j] += amount(t.upper[j]);
}

// Returns false, and changes nothing, if the pivot is inaccurate.
bool PrimalSimplex::pivot(int entering, double direction, const BlockingRow& blocking) {
  Tableau& t = tableau_;
  const int slot = blocking.slot;
  const int leaving = t.basic[slot];
  t.btran_row(slot);
  if (!t.is_pivot_accurate(t.column[slot], dot_line(t.columns, entering, t.inverse_row))) return false;
  t.row.price(t.inverse_row);

  // An infeasible variable leaves at the bound that it violated.
  const bool is_infeasible = in_phase_one() && t.cost[leaving] != 0;
  const bool at_upper = is_infeasible ? t.cost[leaving] > 0 : blocking.at_upper;
  const double step = std::max(0.0, blocking.step);
  t.update_primals(direction * step);
  // A variable that is past its bound keeps its value, and the bound is shifted to it.
  const double final_value = t.basic_value[slot];
  if (blocking.step < 0) {
    t.lower[leaving] = std::min(t.lower[leaving], final_value);
    t.upper[leaving] = std::max(t.upper[leaving], final_value);
  }
  degenerate_pivots_ = step < kDegenerateStep ? degenerate_pivots_ + 1 : 0;

  const double dual_step = t.dual[entering] / t.column[slot];
  t.update_duals(dual_step);
  t.dual[leaving] = -dual_step - (is_infeasible ? std::exchange(t.cost[leaving], 0) : 0);
  t.exchange(slot, entering, t.value[entering] + direction * step, at_upper);
  pricing_.update(slot, leaving);
  if (perturbing_) perturb(slot);
  if (is_infeasible && --infeasibilities_ == 0) recompute(false);
  return true;
}

void PrimalSimplex::record_ray(int entering, double direction) {
  Tableau& t = tableau_;
  t.certificate.assign(t.cost.size(), 0);
  t.certificate[entering] = direction * t.units[entering];
  for (const int slot : t.column.nonzeros())
    t.certificate[t.basic[slot]] = -direction * t.column[slot] * t.units[t.basic[slot]];
  t.certificate.resize(t.structurals());
}

Outcome PrimalSimplex::iterate() {
  Tableau& t = tableau_;
  if (degenerate_pivots_ > kLongestPrimalStall && !std::exchange(perturbing_, true)) {
    for (int slot = 0; slot < t.rows(); ++slot) perturb(slot);
  }
  if (t.needs_refactorization()) rebuild();
  while (!t.has_too_many_troubles()) {
    const bool fresh = t.factor.updates() == 0;
    const int entering = pricing_.choose_column();
    if (entering < 0 && fresh) {
      if (!in_phase_one()) return Outcome::kOptimal;
      // Bound flips can make an infeasible variable feasible without a pivot, so the infeasibilities are counted again.
      const int counted = infeasibilities_;
      recompute(true);
      if (infeasibilities_ != counted || pricing_.choose_column() >= 0) {
        ++t.numerical_troubles;
        continue;
      }
      t.certificate = t.unscaled_multipliers(t.inverse_row, 1);
      return Outcome::kInfeasible;
    }
    if (entering >= 0) {
      const double direction = t.dual[entering] < 0 ? 1 : -1;
      t.ftran_column(entering);
      const BlockingRow blocking = primal_ratio_test(t, direction);
      const double span = t.upper[entering] - t.lower[entering];
      if (span <= blocking.step && span < kInfinity) {
        t.update_primals(direction * span);
        t.set_nonbasic(entering, direction > 0);
        pricing_.update_candidate(entering);
        return Outcome::kPivoted;
      }
      if (blocking.slot >= 0 && pivot(entering, direction, blocking)) return Outcome::kPivoted;
      if (blocking.slot < 0 && fresh && !in_phase_one()) {
        record_ray(entering, direction);
        return Outcome::kUnbounded;
      }
    }
    // Updated factors may be the cause of the failure, so they are rebuilt. With fresh factors the column is rejected.
    fresh ? pricing_.reject(entering) : rebuild();
  }
  return Outcome::kFailed;
}

}  // namespace thw
