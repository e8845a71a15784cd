#include "methods/integer/relaxation.hpp"

#include "methods/simplex/crash.hpp"

namespace thw::integer {
namespace {

// A solve fails if removing the cost shifts has left this many final bases dual infeasible.
constexpr int kMostCleanUps = 12;
// In this many first rounds, a dual infeasible boxed variable is just flipped to its other bound.
constexpr int kFlippingRounds = 2;
// A basis that is saved for many solves is refactored first if it has more updates than this.
constexpr int kMostSavedUpdates = 10;
// The solves check for interrupts once in this many pivots.
constexpr int kInterruptPeriod = 32;
// A solve that takes this many pivots, plus this many per variable, is restarted from a slack basis.
constexpr int64_t kBasePivotLimit = 10'000;
constexpr int64_t kPivotLimitPerVariable = 50;
// A computed reduced cost below kSolveNoise, or an entry of a Farkas row below kSolveNoise times the largest multiplier
// plus kCancellationNoise times its terms, is taken for a rounding error.
constexpr double kSolveNoise = 1e-13;
constexpr double kCancellationNoise = 1e-11;
// Beyond this size a bound would magnify such an error enough to spoil the dual bound.
constexpr double kDistantBound = 1e4;
// A Farkas row from updated factors must be violated by this multiple of the tolerance. After a refactorization the
// tolerance divided by this suffices.
constexpr double kFarkasMargin = 10;

}  // namespace

Relaxation::Relaxation(Mip mip, const Domain& domain, Host& host, std::uint64_t seed)
    : model_(std::move(mip)), domain_(domain), host_(host), seed_(seed) {
  build({});
}

void Relaxation::build(std::span<const BasisStatus> statuses) {
  dual_.reset();
  tableau_.reset();
  tableau_ = std::make_unique<Tableau>(model_.lp, SimplexSettings{.tolerance = tolerance_, .seed = seed_++});
  dual_ = std::make_unique<DualSimplex>(*tableau_);
  Tableau& t = *tableau_;
  is_cold_ = statuses.empty();
  is_cold_ ? t.load_basis(initial_basis(t)) : t.load_basis(statuses);
  t.refactor();
  t.compute_dual();
  inverse_units_ = t.units;
  for (double& unit : inverse_units_) unit = 1 / unit;
  reduced_.resize(t.variables());
  values_.resize(t.variables());
  last_weights_.assign(t.variables(), 1);
}

BasisStatus Relaxation::status_of(int j) const {
  return is_basic(j) ? BasisStatus::kBasic : tableau_->move[j] == kMoveDown ? BasisStatus::kUpper : BasisStatus::kLower;
}

void Relaxation::change_rows(std::span<const char> kept, FunctionRef<void(Mip&)> add) {
  const int n = model_.columns();
  const Mip old = model_;
  std::vector<BasisStatus> statuses(n);
  std::vector<double> weights(n, 1);
  const auto weight_of = [&](int j) { return is_basic(j) ? dual_->weights()[tableau_->slot_of[j]] : 1; };
  for (int j = 0; j < n; ++j) {
    statuses[j] = status_of(j);
    weights[j] = weight_of(j);
  }
  model_.by_rows = {};
  for (std::vector<double>* list : {&model_.lp.cost, &model_.lp.lower, &model_.lp.upper}) list->resize(n);
  for (int i = 0; i < old.rows(); ++i) {
    if (kept[i] == 0) continue;
    append_line(model_.by_rows, old.by_rows, i);
    model_.lp.cost.push_back(0);
    model_.lp.lower.push_back(old.row_lower(i));
    model_.lp.upper.push_back(old.row_upper(i));
    statuses.push_back(status_of(n + i));
    weights.push_back(weight_of(n + i));
  }
  add(model_);
  model_.update_columns();
  for (int j = 0; j < n; ++j) {
    if (!model_.is_integer(j)) continue;
    model_.lp.lower[j] = domain_.lower(j);
    model_.lp.upper[j] = domain_.upper(j);
  }
  statuses.resize(model_.lp.cost.size(), BasisStatus::kBasic);
  weights.resize(statuses.size(), 1);
  // If a nonbasic row has been removed, the statuses are no basis, and the next solve starts cold.
  if (std::count(statuses.begin(), statuses.end(), BasisStatus::kBasic) != model_.rows()) return build({});
  build(statuses);
  for (int slot = 0; slot < model_.rows(); ++slot) dual_->weights()[slot] = weights[tableau_->basic[slot]];
}

void Relaxation::load_domain_bounds() {
  Tableau& t = *tableau_;
  for (int j = 0; j < model_.columns(); ++j) {
    const double lower = domain_.lower(j) * inverse_units_[j];
    const double upper = domain_.upper(j) * inverse_units_[j];
    if ((lower == t.original_lower[j] && upper == t.original_upper[j]) || !model_.is_integer(j)) continue;
    const bool at_upper = t.move[j] == kMoveNone ? t.dual[j] < 0 : t.move[j] == kMoveDown;
    t.lower[j] = t.original_lower[j] = lower;
    t.upper[j] = t.original_upper[j] = upper;
    if (t.is_basic(j)) continue;
    t.set_nonbasic(j, at_upper);
    t.row.set_eligible(j, lower < upper);
  }
}

void Relaxation::save(Snapshot& snapshot, bool for_many_solves) {
  Tableau& t = *tableau_;
  if (t.needs_refactorization() || (for_many_solves && t.factor.updates() > kMostSavedUpdates)) {
    if (!t.refactor().empty()) t.compute_dual();
  }
  snapshot.factor = t.factor;
  snapshot.basic = t.basic;
  snapshot.move = t.move;
  snapshot.dual = t.dual;
  snapshot.weights = dual_->weights();
}

void Relaxation::restore(const Snapshot& snapshot) {
  Tableau& t = *tableau_;
  t.factor = snapshot.factor;
  for (const int j : t.basic) t.slot_of[j] = -1;
  t.basic = snapshot.basic;
  for (int slot = 0; slot < t.rows(); ++slot) t.slot_of[t.basic[slot]] = slot;
  THW_INVARIANT(t.basic.size() == t.basic_value.size() && snapshot.move.size() == t.move.size());
  t.dual = snapshot.dual;
  t.cost = t.original_cost;
  dual_->weights() = snapshot.weights;
  load_domain_bounds();
  for (int j = 0; j < t.variables(); ++j) {
    // Only a variable that has been basic, fixed or flipped since the snapshot needs to be set again.
    const NonbasicMove move = snapshot.move[j];
    if (move == t.move[j] && move != kMoveNone) continue;
    t.is_basic(j) ? void(t.move[j] = kMoveNone)
                  : t.set_nonbasic(j, move == kMoveNone ? t.dual[j] < 0 : move == kMoveDown);
    t.row.set_eligible(j, t.move[j] != kMoveNone);
  }
}

void Relaxation::set_reference_basis() {
  reference_.resize(tableau_->variables());
  for (int j = 0; j < tableau_->variables(); ++j) reference_[j] = status_of(j);
}

// Each entry holds a variable and, in its two lowest bits, the status.
void Relaxation::pack_basis(std::vector<int>& packed) const {
  packed.clear();
  for (int j = 0; j < tableau_->variables(); ++j) {
    if (status_of(j) != reference_[j]) packed.push_back(4 * j + static_cast<int>(status_of(j)));
  }
}

void Relaxation::unpack_basis(std::span<const int> packed) {
  Tableau& t = *tableau_;
  std::vector<BasisStatus> statuses = reference_;
  for (const int entry : packed) statuses[entry / 4] = static_cast<BasisStatus>(entry % 4);
  std::vector<double>& weights = dual_->weights();
  for (int slot = 0; slot < t.rows(); ++slot) last_weights_[t.basic[slot]] = weights[slot];
  load_domain_bounds();
  t.cost = t.original_cost;
  t.load_basis(statuses);
  t.refactor();
  t.compute_dual();
  for (int slot = 0; slot < t.rows(); ++slot) weights[slot] = last_weights_[t.basic[slot]];
}

void Relaxation::basis_inverse_row(int j, std::vector<SparseEntry>& weights) {
  Tableau& t = *tableau_;
  t.btran_row(t.slot_of[j]);
  weights.clear();
  for (const int i : t.inverse_row.nonzeros())
    weights.push_back({i, t.inverse_row[i] * t.units[j] * inverse_units_[model_.columns() + i]});
}

// Computes the reduced costs d of the original costs at this basis, and returns the minimum of d'v over the bounds,
// less its rounding error. A variable is taken at its current value instead of its bound if its reduced cost is within
// the tolerance and the bound is infinite, or if it is a rounding error and the bound is distant.
double Relaxation::compute_safe_bound() {
  Tableau& t = *tableau_;
  t.inverse_row.clear();
  for (int slot = 0; slot < t.rows(); ++slot) {
    if (t.original_cost[t.basic[slot]] != 0) t.inverse_row.push(slot, t.original_cost[t.basic[slot]]);
  }
  SolveStats dense{1};
  t.factor.btran(t.inverse_row, dense);
  double least = 0;
  for (int j = 0; j < t.variables(); ++j) {
    double cost = t.original_cost[j];
    double terms = 0;
    for_entries(t.columns, j, [&](int i, double value) {
      cost -= value * t.inverse_row[i];
      terms += std::abs(value * t.inverse_row[i]);
    });
    reduced_[j] = cost;
    if (cost == 0) continue;
    const double bound = cost > 0 ? t.original_lower[j] : t.original_upper[j];
    const bool is_noise =
        std::abs(cost) <= (std::isinf(bound) ? t.settings.tolerance : kSolveNoise) && std::abs(bound) > kDistantBound;
    const double value = is_noise ? t.value_of(j) : bound;
    least += cost * value - 2 * kEpsilon * terms * std::abs(value);
  }
  return model_.constant + t.cost_unit * least;
}

// Checks the Farkas proof. Every feasible point has y'[A -I] v = 0 for the row y of B^-1. That is impossible if the sum
// has one sign over all the bounds, by more than `margin` and the rounding errors. A coefficient that is only the error
// of the BTRAN is ignored where it meets an infinite bound.
bool Relaxation::proves_infeasibility(double margin) const {
  const Tableau& t = *tableau_;
  double length = 0;
  for (const int i : t.inverse_row.nonzeros()) length = std::max(length, std::abs(t.inverse_row[i]));
  double least = 0;
  double greatest = 0;
  for (int j = 0; j < t.variables(); ++j) {
    double weight = 0;
    double terms = 0;
    for_entries(t.columns, j, [&](int i, double value) {
      weight += value * t.inverse_row[i];
      terms += std::abs(value * t.inverse_row[i]);
    });
    if (weight == 0) continue;
    const bool is_noise = std::abs(weight) <= kCancellationNoise * terms + kSolveNoise * length;
    const auto term = [&](double bound, double sign) {
      return std::isinf(bound) ? (is_noise ? 0 : sign * kInfinity)
                               : weight * bound + sign * 4 * kEpsilon * terms * std::abs(bound);
    };
    least += term(weight > 0 ? t.lower[j] : t.upper[j], -1);
    greatest += term(weight > 0 ? t.upper[j] : t.lower[j], 1);
  }
  return std::max(least, -greatest) > margin;
}

bool Relaxation::may_pivot(int64_t last_pivot) {
  return pivots_ < last_pivot && (pivots_ % kInterruptPeriod != kInterruptPeriod - 1 || !host_.is_interrupted());
}

// The running objective includes cost shifts, so it only suggests a cutoff, which the safe bound must confirm. After
// each failed confirmation the wait for the next one doubles.
LpStatus Relaxation::run_dual(double cutoff, int64_t last_pivot) {
  Tableau& t = *tableau_;
  const double start = model_.constant + t.objective() - t.cost_unit * dual_->objective_gain();
  for (int64_t next_check = pivots_, wait = 1;; ++pivots_) {
    bound_ = start + t.cost_unit * dual_->objective_gain();
    if (bound_ > cutoff && pivots_ >= next_check && !dual_->in_phase_one()) {
      bound_ = compute_safe_bound();
      if (bound_ > cutoff) return LpStatus::kCutOff;
      next_check = pivots_ + (wait *= 2);
    }
    if (!may_pivot(last_pivot)) return LpStatus::kUnfinished;
    Outcome outcome = dual_->iterate();
    if (outcome == Outcome::kInfeasible && !proves_infeasibility(kFarkasMargin * t.settings.tolerance)) {
      t.settings.trust_updates = false;
      if (t.factor.updates() > 0) outcome = dual_->iterate();
      if (outcome == Outcome::kInfeasible && !proves_infeasibility(t.settings.tolerance / kFarkasMargin))
        return LpStatus::kFailed;
    }
    if (outcome == Outcome::kPivoted) continue;
    if (outcome != Outcome::kInfeasible) return outcome == Outcome::kOptimal ? LpStatus::kOptimal : LpStatus::kFailed;
    bound_ = kInfinity;
    return LpStatus::kCutOff;
  }
}

LpStatus Relaxation::run_primal(int64_t last_pivot) {
  Tableau& t = *tableau_;
  PrimalSimplex primal(t);
  primal.begin();
  Outcome outcome = Outcome::kPivoted;
  while (may_pivot(last_pivot) && (outcome = primal.iterate()) == Outcome::kPivoted) ++pivots_;
  t.remove_shifts();
  return outcome == Outcome::kPivoted     ? LpStatus::kUnfinished
         : outcome == Outcome::kUnbounded ? LpStatus::kUnbounded
                                          : LpStatus::kOptimal;
}

// Runs the dual method and removes its cost shifts. Dual infeasibilities that this uncovers are cleaned up by bound
// flips or by the primal method, and the dual method then runs again.
LpStatus Relaxation::solve_with_clean_up(double cutoff, int64_t last_pivot, bool prove_bound) {
  Tableau& t = *tableau_;
  t.cycles = {};
  t.numerical_troubles = 0;
  t.settings.tolerance = tolerance_;
  load_domain_bounds();
  for (int round = 0; round < kMostCleanUps; ++round) {
    t.settings.trust_updates = !is_cold_ && round <= kFlippingRounds;
    std::exchange(is_cold_, false) ? dual_->begin(DualSimplex::Start::kCold) : dual_->resume();
    if (const LpStatus status = run_dual(cutoff, last_pivot); status != LpStatus::kOptimal || !prove_bound)
      return status;
    bound_ = compute_safe_bound();
    t.cost = t.original_cost;
    bool boxed_infeasible = false;
    bool other_infeasible = false;
    for (int j = 0; j < t.variables(); ++j) {
      t.dual[j] = t.is_basic(j) ? 0 : reduced_[j];
      if (t.dual_violation(j) > t.settings.tolerance) (t.is_boxed(j) ? boxed_infeasible : other_infeasible) = true;
    }
    if (bound_ > cutoff) return LpStatus::kCutOff;
    if (!boxed_infeasible && !other_infeasible && bound_ > -kInfinity) return LpStatus::kOptimal;
    if (boxed_infeasible && !other_infeasible && round < kFlippingRounds) continue;
    if (!boxed_infeasible && !other_infeasible) t.refactor();
    if (const LpStatus status = run_primal(last_pivot); status != LpStatus::kOptimal) return status;
  }
  return LpStatus::kFailed;
}

LpStatus Relaxation::optimize(double cutoff, int64_t pivots, bool prove_bound) {
  ++solves_;
  const int64_t pivot_limit = kBasePivotLimit + kPivotLimitPerVariable * tableau_->variables();
  const int64_t last_pivot = pivots_ + std::min(pivots, pivot_limit);
  LpStatus status = solve_with_clean_up(cutoff, last_pivot, prove_bound);
  if (pivots == kUnlimited && (status == LpStatus::kFailed || pivots_ >= last_pivot)) {
    build({});
    status = solve_with_clean_up(cutoff, kUnlimited, prove_bound);
  }
  // Dual phase 1 uses artificial bounds, and cannot be resumed.
  if (dual_->in_phase_one()) build({});
  for (int j = 0; status == LpStatus::kOptimal && j < tableau_->variables(); ++j)
    values_[j] = tableau_->value_of(j) * tableau_->units[j];
  if ((status == LpStatus::kCutOff || (status == LpStatus::kOptimal && prove_bound)) &&
      domain_.contained_optimum() != nullptr) {
    const double known = known_objective(model_);
    if (!is_within_rounding(bound_ - known, kObjectiveErrorFactor * (std::abs(known) + std::abs(model_.constant))))
      fail_optimum_cut_off("the bound of a relaxation");
  }
  return status;
}

}  // namespace thw::integer
