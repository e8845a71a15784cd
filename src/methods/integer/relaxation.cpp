#include "methods/integer/relaxation.hpp"

#include "methods/simplex/crash.hpp"

namespace thw::integer {
namespace {

constexpr int kMostTurns = 12;
// In the first turns a boxed variable whose reduced cost is wrong goes to its other bound.
constexpr int kFlippingTurns = 2;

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
  is_cold_ ? t.load_basis(first_basis(t)) : t.load_basis(statuses);
  t.refactor();
  t.compute_dual();
  inverse_units_ = t.units;
  for (double& unit : inverse_units_) unit = 1 / unit;
  reduced_.resize(t.variables());
  values_.resize(t.variables());
  last_weights_.assign(t.variables(), 1);
}

BasisStatus Relaxation::status_of(int j) const {
  return is_basic(j) ? BasisStatus::kBasic : tableau_->way[j] == kDown ? BasisStatus::kUpper : BasisStatus::kLower;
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
  std::vector<Term> terms;
  for (int i = 0; i < old.rows(); ++i) {
    if (kept[i] == 0) continue;
    terms.clear();
    for_entries(old.by_rows, i, [&](int j, double value) { terms.push_back({j, value}); });
    model_.add_row(terms, old.row_lower(i), old.row_upper(i));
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
  // Without a row that binds, the basis is of no use.
  if (std::count(statuses.begin(), statuses.end(), BasisStatus::kBasic) != model_.rows()) return build({});
  build(statuses);
  for (int slot = 0; slot < model_.rows(); ++slot) dual_->weights()[slot] = weights[tableau_->basic[slot]];
}

void Relaxation::take_bounds() {
  Tableau& t = *tableau_;
  for (int j = 0; j < model_.columns(); ++j) {
    const double lower = domain_.lower(j) * inverse_units_[j];
    const double upper = domain_.upper(j) * inverse_units_[j];
    if ((lower == t.true_lower[j] && upper == t.true_upper[j]) || !model_.is_integer(j)) continue;
    const bool at_upper = t.way[j] == kStuck ? t.dual[j] < 0 : t.way[j] == kDown;
    t.lower[j] = t.true_lower[j] = lower;
    t.upper[j] = t.true_upper[j] = upper;
    if (t.is_basic(j)) continue;
    t.rest(j, at_upper);
    t.row.set_eligible(j, lower < upper);
  }
}

void Relaxation::save(Snapshot& snapshot, bool for_many_solves) {
  Tableau& t = *tableau_;
  if (t.is_worn() || (for_many_solves && t.factor.updates() > 10)) {
    if (!t.refactor().empty()) t.compute_dual();
  }
  snapshot.factor = t.factor;
  snapshot.basic = t.basic;
  snapshot.way = t.way;
  snapshot.dual = t.dual;
  snapshot.weights = dual_->weights();
}

void Relaxation::restore(const Snapshot& snapshot) {
  Tableau& t = *tableau_;
  t.factor = snapshot.factor;
  for (const int j : t.basic) t.slot_of[j] = -1;
  t.basic = snapshot.basic;
  for (int slot = 0; slot < t.rows(); ++slot) t.slot_of[t.basic[slot]] = slot;
  t.dual = snapshot.dual;
  t.cost = t.true_cost;
  dual_->weights() = snapshot.weights;
  take_bounds();
  for (int j = 0; j < t.variables(); ++j) {
    // Only a variable that has been basic meanwhile, or has moved, needs work.
    const Way way = snapshot.way[j];
    if (way == t.way[j] && way != kStuck) continue;
    t.is_basic(j) ? void(t.way[j] = kStuck) : t.rest(j, way == kStuck ? t.dual[j] < 0 : way == kDown);
    t.row.set_eligible(j, t.way[j] != kStuck);
  }
}

void Relaxation::set_reference_basis() {
  reference_.resize(tableau_->variables());
  for (int j = 0; j < tableau_->variables(); ++j) reference_[j] = status_of(j);
}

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
  take_bounds();
  t.cost = t.true_cost;
  t.load_basis(statuses);
  t.refactor();
  t.compute_dual();
  for (int slot = 0; slot < t.rows(); ++slot) weights[slot] = last_weights_[t.basic[slot]];
}

void Relaxation::tableau_weights(int j, std::vector<Term>& weights) {
  Tableau& t = *tableau_;
  t.compute_inverse_row(t.slot_of[j]);
  weights.clear();
  for (const int i : t.inverse_row.nonzeros())
    weights.push_back({i, t.inverse_row[i] * t.units[j] * inverse_units_[model_.columns() + i]});
}

// The reduced costs d of the true costs at this basis, and the least of d'v over the bounds, less its rounding error.
// An entry within the tolerance that points at a missing bound, or a rounding error that points at a distant one, is
// taken at the variable's present value.
double Relaxation::price() {
  Tableau& t = *tableau_;
  t.inverse_row.clear();
  for (int slot = 0; slot < t.rows(); ++slot) {
    if (t.true_cost[t.basic[slot]] != 0) t.inverse_row.push(slot, t.true_cost[t.basic[slot]]);
  }
  SolveKind dense{1};
  t.factor.solve_transposed(t.inverse_row, dense);
  double least = 0;
  for (int j = 0; j < t.variables(); ++j) {
    double cost = t.true_cost[j];
    double terms = 0;
    for_entries(t.columns, j, [&](int i, double value) {
      cost -= value * t.inverse_row[i];
      terms += std::abs(value * t.inverse_row[i]);
    });
    reduced_[j] = cost;
    if (cost == 0) continue;
    const double bound = cost > 0 ? t.true_lower[j] : t.true_upper[j];
    const bool is_noise = std::abs(cost) <= (std::isinf(bound) ? t.settings.tolerance : 1e-13) && std::abs(bound) > 1e4;
    const double value = !is_noise ? bound : t.is_basic(j) ? t.basic_value[t.slot_of[j]] : t.value[j];
    least += cost * value - 2 * kEpsilon * terms * std::abs(value);
  }
  return model_.constant + t.cost_unit * least;
}

// y'[A -I] v = 0 for the row y of the inverse, and that cannot be if it has one sign over all the bounds, by more than
// `margin` and the rounding errors. A weight that is only the error of solving for y may meet an infinite bound.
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
    const bool is_noise = std::abs(weight) <= 1e-11 * terms + 1e-13 * length;
    const auto term = [&](double bound, double side) {
      return std::isinf(bound) ? (is_noise ? 0 : side * kInfinity)
                               : weight * bound + side * 4 * kEpsilon * terms * std::abs(bound);
    };
    least += term(weight > 0 ? t.lower[j] : t.upper[j], -1);
    greatest += term(weight > 0 ? t.upper[j] : t.lower[j], 1);
  }
  return std::max(least, -greatest) > margin;
}

bool Relaxation::may_pivot(int64_t last_pivot) {
  return pivots_ < last_pivot && (pivots_ % 32 != 31 || !host_.is_interrupted());
}

LpStatus Relaxation::run_dual(double cutoff, int64_t last_pivot) {
  Tableau& t = *tableau_;
  const double start = model_.constant + t.objective() - t.cost_unit * dual_->gain();
  for (int64_t next_check = pivots_, wait = 1;; ++pivots_) {
    bound_ = start + t.cost_unit * dual_->gain();
    if (bound_ > cutoff && pivots_ >= next_check && !dual_->in_phase_one()) {
      bound_ = price();
      if (bound_ > cutoff) return LpStatus::kCutOff;
      next_check = pivots_ + (wait *= 2);
    }
    if (!may_pivot(last_pivot)) return LpStatus::kUnfinished;
    Outcome outcome = dual_->iterate();
    if (outcome == Outcome::kInfeasible && !proves_infeasibility(10 * t.settings.tolerance)) {
      t.settings.hasty = false;
      if (t.factor.updates() > 0) outcome = dual_->iterate();
      if (outcome == Outcome::kInfeasible && !proves_infeasibility(t.settings.tolerance / 10)) return LpStatus::kFailed;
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
  t.restore_truth();
  return outcome == Outcome::kPivoted     ? LpStatus::kUnfinished
         : outcome == Outcome::kUnbounded ? LpStatus::kUnbounded
                                          : LpStatus::kOptimal;
}

// The dual method shifts costs. When they are taken back, some reduced costs may have the wrong sign.
LpStatus Relaxation::take_turns(double cutoff, int64_t last_pivot, bool exactly) {
  Tableau& t = *tableau_;
  t.cycles = {};
  t.troubles = 0;
  t.settings.tolerance = tolerance_;
  take_bounds();
  for (int turn = 0; turn < kMostTurns; ++turn) {
    t.settings.hasty = !is_cold_ && turn <= kFlippingTurns;
    std::exchange(is_cold_, false) ? dual_->begin(DualSimplex::Start::kCold) : dual_->resume();
    if (const LpStatus status = run_dual(cutoff, last_pivot); status != LpStatus::kOptimal || !exactly) return status;
    bound_ = price();
    t.cost = t.true_cost;
    bool boxed_wrong = false;
    bool other_wrong = false;
    for (int j = 0; j < t.variables(); ++j) {
      t.dual[j] = t.is_basic(j) ? 0 : reduced_[j];
      if (t.dual_violation(j) > t.settings.tolerance) (t.is_boxed(j) ? boxed_wrong : other_wrong) = true;
    }
    if (bound_ > cutoff) return LpStatus::kCutOff;
    if (!boxed_wrong && !other_wrong && bound_ > -kInfinity) return LpStatus::kOptimal;
    if (boxed_wrong && !other_wrong && turn < kFlippingTurns) continue;
    if (!boxed_wrong && !other_wrong) t.refactor();
    if (const LpStatus status = run_primal(last_pivot); status != LpStatus::kOptimal) return status;
  }
  return LpStatus::kFailed;
}

LpStatus Relaxation::optimize(double cutoff, int64_t pivots, bool exactly) {
  ++solves_;
  // A solve that takes far more pivots than a cold one has lost its way.
  const int64_t patience = 10'000 + 50 * static_cast<int64_t>(tableau_->variables());
  const int64_t last_pivot = pivots_ + std::min(pivots, patience);
  LpStatus status = take_turns(cutoff, last_pivot, exactly);
  if (pivots == kUnlimited && (status == LpStatus::kFailed || pivots_ >= last_pivot)) {
    build({});
    status = take_turns(cutoff, kUnlimited, exactly);
  }
  // Phase 1 has bounds of its own, and cannot be resumed.
  if (dual_->in_phase_one()) build({});
  if (status == LpStatus::kOptimal) read_values();
  if ((status == LpStatus::kCutOff || (status == LpStatus::kOptimal && exactly)) && domain_.held_optimum() != nullptr) {
    const double known = known_objective(model_);
    if (!is_within_rounding(bound_ - known, 1e3 * (std::abs(known) + std::abs(model_.constant))))
      fail_cut_off("the bound of a relaxation");
  }
  return status;
}

void Relaxation::read_values() {
  const Tableau& t = *tableau_;
  for (int j = 0; j < t.variables(); ++j) values_[j] = t.value[j] * t.units[j];
  for (int slot = 0; slot < t.rows(); ++slot) values_[t.basic[slot]] = t.basic_value[slot] * t.units[t.basic[slot]];
}

}  // namespace thw::integer
