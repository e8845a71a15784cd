#include "methods/simplex/dual_simplex.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// The relative perturbation of a cost is about this multiple of the tolerance.
constexpr double kPerturbation = 10;
// The cost of a basic slack is perturbed by only this much, which just breaks ties.
constexpr double kSlackPerturbation = 1e-12;
// The perturbation grows with the largest cost, but above this size only with its fourth root.
constexpr double kLargeCost = 100;
// It does not grow at all if fewer than one in this many variables is boxed.
constexpr int kFewBoxed = 100;

// This many degenerate pivots in a row count as stalling, and the costs are perturbed. The short solves of branch and
// bound, which set trust_updates, wait less.
constexpr int kLongestStall = 100;
constexpr int kLongestResolveStall = 15;

// In phase 1 a free variable has this bound and any other has 1, so that free variables enter the basis first.
constexpr double kFreeBound = 1000;

// Dual infeasibilities below this are removed by cost shifting instead of phase 1, and are left to the clean-up.
constexpr double kShiftableViolation = 1e-4;

}  // namespace

DualSimplex::DualSimplex(Tableau& tableau)
    : tableau_(tableau), pricing_(tableau), ratio_test_(tableau.cost.size()), flipped_(tableau.basic.size()) {}

// Each cost is perturbed in the direction that keeps its variable at its present bound, or for a basic variable at a
// bound that it has.
void DualSimplex::perturb_costs() {
  Tableau& t = tableau_;
  double size = kernels::max_norm(t.original_cost);
  size = size > kLargeCost ? std::sqrt(std::sqrt(size)) : std::max(size, 1.0);
  int boxed = 0;
  for (int j = 0; j < t.variables(); ++j) boxed += t.is_boxed(j) ? 1 : 0;
  const double base = kPerturbation * t.settings.tolerance * (kFewBoxed * boxed < t.variables() ? 1 : size);
  for (int j = 0; j < t.variables(); ++j) {
    const bool free = t.original_lower[j] == -kInfinity && t.original_upper[j] == kInfinity;
    if (free || t.is_fixed(j)) continue;
    const bool upward =
        t.move[j] == kMoveUp || t.move[j] == kMoveDown ? t.move[j] == kMoveUp : t.original_lower[j] > -kInfinity;
    const double amount = j < t.structurals() ? base * (1 + std::abs(t.original_cost[j]))
                          : t.is_basic(j)     ? kSlackPerturbation
                                              : base;
    t.cost[j] += (upward ? 1 : -1) * (1 + t.random.uniform()) * amount;
  }
}

bool DualSimplex::needs_phase_one() const {
  for (int j = 0; j < tableau_.variables(); ++j) {
    if (!tableau_.is_boxed(j) && tableau_.dual_violation(j) > kShiftableViolation) return true;
  }
  return false;
}

void DualSimplex::set_phase(bool one) {
  Tableau& t = tableau_;
  phase_one_ = one;
  t.lower = t.original_lower;
  t.upper = t.original_upper;
  for (int j = 0; j < t.variables(); ++j) {
    if (one) {
      const double bound = t.lower[j] == -kInfinity && t.upper[j] == kInfinity ? kFreeBound : 1;
      t.lower[j] = t.lower[j] == -kInfinity ? -bound : 0;
      t.upper[j] = t.upper[j] == kInfinity ? bound : 0;
    }
    if (!t.is_basic(j)) t.set_nonbasic(j, t.dual[j] < 0);
  }
}

// Restores dual feasibility: a boxed variable flips to its other bound, and any other has its cost shifted.
void DualSimplex::correct_duals() {
  Tableau& t = tableau_;
  for (int j = 0; j < t.variables(); ++j) {
    if (t.dual_violation(j) <= t.settings.tolerance) continue;
    if (t.is_boxed(j)) {
      t.set_nonbasic(j, t.dual[j] < 0);
      continue;
    }
    const double wanted = t.move[j] == kMoveFree ? 0 : t.move[j] * (1 + t.random.uniform()) * t.settings.tolerance;
    t.cost[j] += wanted - std::exchange(t.dual[j], wanted);
  }
}

void DualSimplex::recompute() {
  correct_duals();
  tableau_.compute_primal();
  for (int slot = 0; slot < tableau_.rows(); ++slot) pricing_.update_candidate(slot);
}

void DualSimplex::rebuild() {
  for (const int slot : tableau_.refactor()) pricing_.reset_weight(slot);
  tableau_.compute_dual();
  recompute();
}

void DualSimplex::begin(Start start) {
  Tableau& t = tableau_;
  degenerate_pivots_ = 0;
  pricing_.reset_weights(start == Start::kCold && t.settings.crash);
  t.compute_dual();
  if (start == Start::kCold) {
    set_phase(false);
    perturb_costs();
    t.compute_dual();
  }
  if (start != Start::kCleanUp && needs_phase_one()) set_phase(true);
  recompute();
}

void DualSimplex::resume() {
  degenerate_pivots_ = 0;
  objective_gain_ = 0;
  recompute();
}

// Applies the bound flips of the ratio test. One FTRAN of the sum of their columns updates the basic values.
void DualSimplex::flip_bounds() {
  Tableau& t = tableau_;
  if (ratio_test_.flips().empty()) return;
  flipped_.clear();
  for (const int j : ratio_test_.flips()) {
    const double before = t.value[j];
    t.set_nonbasic(j, t.move[j] == kMoveUp);
    objective_gain_ += t.dual[j] * (t.value[j] - before);
    for_entries(t.columns, j, [&](int row, double entry) { flipped_.add(row, (t.value[j] - before) * entry); });
  }
  t.factor.ftran(flipped_, flip_stats_);
  for (const int slot : flipped_.nonzeros()) {
    t.basic_value[slot] -= flipped_[slot];
    pricing_.update_candidate(slot);
  }
}

void DualSimplex::pivot(int slot, const DualRatioTest::Choice& choice, bool leaves_at_upper) {
  Tableau& t = tableau_;
  const int entering = choice.entering;
  double dual_step = t.dual[entering] / choice.pivot;
  // A slightly infeasible reduced cost would give a backward step, so cost shifting makes it zero.
  if (leaves_at_upper ? dual_step <= 0 : dual_step >= 0) {
    t.cost[entering] -= t.dual[entering];
    dual_step = 0;
  }
  degenerate_pivots_ = std::abs(dual_step) < kDegenerateStep ? degenerate_pivots_ + 1 : 0;
  if (dual_step != 0) t.update_duals(dual_step);
  t.dual[t.basic[slot]] = -dual_step;
  const double target = (leaves_at_upper ? t.basic_upper : t.basic_lower)[slot];
  objective_gain_ += dual_step * (t.basic_value[slot] - target);
  flip_bounds();
  const double step = (t.basic_value[slot] - target) / t.column[slot];
  pricing_.update(slot, entering, step);
  t.exchange(slot, entering, t.value[entering] + step, leaves_at_upper);
  pricing_.update_candidate(slot);
}

Outcome DualSimplex::iterate() {
  Tableau& t = tableau_;
  if (degenerate_pivots_ > (t.settings.trust_updates ? kLongestResolveStall : kLongestStall)) {
    degenerate_pivots_ = 0;
    perturb_costs();
    rebuild();
  }
  if (t.needs_refactorization()) rebuild();
  while (!t.has_too_many_troubles()) {
    const bool fresh = t.factor.updates() == 0;
    const int slot = pricing_.choose_row();
    if (slot < 0 && (fresh || t.settings.trust_updates)) {
      if (!phase_one_) return Outcome::kOptimal;
      // Any remaining dual infeasibility means that the dual has no feasible point. Cost shifting hides it, and phase 2
      // then either proves infeasibility or gives the primal method a feasible point from which to find the ray.
      set_phase(false);
      recompute();
      continue;
    }
    if (slot >= 0) {
      const bool above = t.basic_value[slot] > t.basic_upper[slot];
      t.row.price(t.inverse_row);
      const DualRatioTest::Choice choice =
          ratio_test_.choose_column(t, t.basic_value[slot] - (above ? t.basic_upper : t.basic_lower)[slot]);
      if (choice.entering >= 0) {
        t.ftran_column(choice.entering);
        if (t.is_pivot_accurate(t.column[slot], choice.pivot)) {
          pivot(slot, choice, above);
          return Outcome::kPivoted;
        }
      } else if (t.settings.trust_updates) {
        return Outcome::kInfeasible;
      } else if (fresh && !phase_one_) {
        t.certificate = t.unscaled_multipliers(t.inverse_row, above ? 1 : -1);
        return Outcome::kInfeasible;
      }
    }
    // Updated factors may be the cause of the failure, so they are rebuilt. With fresh factors the row is rejected.
    fresh ? pricing_.reject(slot) : rebuild();
  }
  return Outcome::kFailed;
}

}  // namespace thw
