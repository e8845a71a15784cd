#include "methods/simplex/primal_simplex.hpp"

namespace thw {
namespace {

// After this many steps of length zero in a row, the bounds of basic variables are perturbed, from then on.
constexpr int kLongestPrimalStall = 30;

// They move by about this many times the tolerance, relatively.
constexpr double kBoundPerturbation = 10;

}  // namespace

void PrimalSimplex::begin() {
  degenerate_pivots_ = 0;
  perturbing_ = false;
  pricing_.reset_weights();
  recompute(true);
}

void PrimalSimplex::recompute(bool may_violate) {
  Tableau& t = tableau_;
  t.compute_primal();
  violators_ = 0;
  std::fill(t.cost.begin(), t.cost.end(), 0.0);
  // A violation far past the tolerance is no rounding error, and sends the method back to phase 1.
  may_violate = may_violate || t.worst_primal_violation() > 1e4 * t.settings.tolerance;
  for (int slot = 0; slot < t.rows(); ++slot) {
    if (t.primal_violation(slot) <= t.settings.tolerance) continue;
    const int j = t.basic[slot];
    const bool above = t.basic_value[slot] > t.upper[j];
    if (may_violate) {
      ++violators_;
      t.cost[j] = above ? 1 : -1;
      t.basic_lower[slot] = above ? t.upper[j] : -kInfinity;
      t.basic_upper[slot] = above ? kInfinity : t.lower[j];
    } else {
      const double room = (1 + t.random.uniform()) * t.settings.tolerance;
      (above ? t.basic_upper[slot] : t.basic_lower[slot]) = (above ? t.upper[j] : t.lower[j]) =
          t.basic_value[slot] + (above ? room : -room);
    }
  }
  if (violators_ == 0) t.cost = t.true_cost;
  t.compute_dual();
  pricing_.note_all();
}

void PrimalSimplex::rebuild() {
  const bool mended = !tableau_.refactor().empty();
  recompute(mended || in_phase_one());
}

void PrimalSimplex::perturb(int slot) {
  Tableau& t = tableau_;
  const int j = t.basic[slot];
  if (t.is_fixed(j) || (in_phase_one() && t.cost[j] != 0)) return;
  const auto amount = [&](double bound) {
    return kBoundPerturbation * t.settings.tolerance * (1 + t.random.uniform()) * (1 + 0.01 * std::abs(bound));
  };
  if (t.lower[j] == t.true_lower[j]) t.basic_lower[slot] = t.lower[j] -= amount(t.lower[j]);
  if (t.upper[j] == t.true_upper[j]) t.basic_upper[slot] = t.upper[j] += amount(t.upper[j]);
}

void PrimalSimplex::move_basics(double step) {
  for (const int slot : tableau_.column.nonzeros()) tableau_.basic_value[slot] -= step * tableau_.column[slot];
}

// False if the pivot is unsound, and nothing was changed.
bool PrimalSimplex::pivot(int entering, double direction, const Blocker& blocker) {
  Tableau& t = tableau_;
  const int slot = blocker.slot;
  const int leaving = t.basic[slot];
  t.compute_inverse_row(slot);
  double from_row = 0;
  for (int64_t k = t.columns.starts[entering]; k < t.columns.starts[entering + 1]; ++k)
    from_row += t.columns.values[k] * t.inverse_row[t.columns.indices[k]];
  if (!t.is_pivot_sound(t.column[slot], from_row)) return false;
  t.row.compute(t.inverse_row);

  // A violator stops on the near side of its bounds.
  const bool violator = in_phase_one() && t.cost[leaving] != 0;
  const bool at_upper = violator ? t.cost[leaving] > 0 : blocker.at_upper;
  const double step = std::max(0.0, blocker.step);
  move_basics(direction * step);
  // A value that is past its bound stays where it is, and the bound comes to it.
  const double resting = t.basic_value[slot];
  if (blocker.step < 0) {
    t.lower[leaving] = std::min(t.lower[leaving], resting);
    t.upper[leaving] = std::max(t.upper[leaving], resting);
  }
  degenerate_pivots_ = step < 1e-12 ? degenerate_pivots_ + 1 : 0;

  const double dual_step = t.dual[entering] / t.column[slot];
  t.step_duals(dual_step);
  t.dual[leaving] = -dual_step - (violator ? std::exchange(t.cost[leaving], 0) : 0);
  t.exchange(slot, entering, t.value[entering] + direction * step, at_upper);
  pricing_.advance(slot, leaving);
  if (perturbing_) perturb(slot);
  if (violator && --violators_ == 0) recompute(false);
  return true;
}

void PrimalSimplex::record_ray(int entering, double direction) {
  Tableau& t = tableau_;
  t.proof.assign(t.cost.size(), 0);
  t.proof[entering] = direction * t.units[entering];
  for (const int slot : t.column.nonzeros())
    t.proof[t.basic[slot]] = -direction * t.column[slot] * t.units[t.basic[slot]];
  t.proof.resize(t.structurals());
}

Outcome PrimalSimplex::iterate() {
  Tableau& t = tableau_;
  if (degenerate_pivots_ > kLongestPrimalStall && !std::exchange(perturbing_, true)) {
    for (int slot = 0; slot < t.rows(); ++slot) perturb(slot);
  }
  if (t.is_worn()) rebuild();
  while (!t.is_hopeless()) {
    const bool fresh = t.factor.updates() == 0;
    const int entering = pricing_.choose();
    if (entering < 0 && fresh) {
      if (!in_phase_one()) return Outcome::kOptimal;
      // Steps to a variable's other bound can leave a violator on its bound without a pivot.
      const int believed = violators_;
      recompute(true);
      if (violators_ != believed || pricing_.choose() >= 0) {
        ++t.troubles;
        continue;
      }
      t.proof = t.unscaled_multipliers(t.inverse_row, 1);
      return Outcome::kInfeasible;
    }
    if (entering >= 0) {
      const double direction = t.dual[entering] < 0 ? 1 : -1;
      t.compute_column(entering);
      const Blocker blocker = find_blocker(t, direction);
      const double span = t.upper[entering] - t.lower[entering];
      if (span <= blocker.step && span < kInfinity) {
        move_basics(direction * span);
        t.rest(entering, direction > 0);
        pricing_.note(entering);
        return Outcome::kPivoted;
      }
      if (blocker.slot >= 0 && pivot(entering, direction, blocker)) return Outcome::kPivoted;
      if (blocker.slot < 0 && fresh && !in_phase_one()) {
        record_ray(entering, direction);
        return Outcome::kUnbounded;
      }
    }
    // No conclusion is drawn from updated factors.
    fresh ? pricing_.pass_over(entering) : rebuild();
  }
  return Outcome::kFailed;
}

}  // namespace thw
