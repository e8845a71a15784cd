#include "methods/nonlinear/penalty_model.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// These limit the rounds of the two methods, each of which costs a factorization. Any decrease of the model gives a
// descent direction, so stopping early is safe.
constexpr int kMaxPrimalDualRounds = 20;
constexpr int kMaxPrimalRounds = 60;
// These limit the trial points of a projected search and the halvings of an exact line search.
constexpr int kMaxProjections = 8;
constexpr int kBisections = 100;

}  // namespace

PenaltyModel::PenaltyModel(const Penalty& penalty, const LagrangianHessian& hessian, const Budget& budget)
    : penalty_(penalty), rows_(penalty.rows), hessian_(hessian), budget_(budget), system_(rows_, hessian) {}

Array PenaltyModel::residuals(const Array& step) const {
  Array out = rows_.multiply(*at_, step);
  for (size_t i = 0; i < out.size(); ++i) out[i] = penalty_.residual(i, values_[i], out[i]);
  return out;
}

Array PenaltyModel::estimates(const Array& residuals) const {
  Array y(residuals.size());
  for (size_t i = 0; i < y.size(); ++i) y[i] = penalty_.estimate(i, residuals[i]);
  return y;
}

double PenaltyModel::value(const Array& step) const {
  double sum = kernels::dot(at_->gradient, step) + kernels::dot(step, hessian_.multiply(step)) / 2;
  const Array r = residuals(step);
  for (size_t i = 0; i < r.size(); ++i) sum += penalty_.term(i, r[i]);
  return sum;
}

// Frees the fixed variables whose negative gradient points away from their bounds. Returns false if there are none.
bool PenaltyModel::release(const Array& gradient) {
  bool any = false;
  for (size_t j = 0; j < fixed_.size(); ++j) {
    if (fixed_[j] == 0 || gradient[j] == 0 || is_at_bound(j, -gradient[j])) continue;
    fixed_[j] = 0;
    any = true;
  }
  return any;
}

// `smooth` is g + Bd. The residuals enter the second block of the right-hand side, where no weight magnifies their
// rounding errors.
std::optional<Array> PenaltyModel::newton_step(const Array& smooth, const Array& residuals) {
  Array weights(rows_.count());
  Array y(weights.size());
  Array v(weights.size());
  for (size_t i = 0; i < y.size(); ++i) {
    if (!penalty_.is_active(i, residuals[i])) continue;
    weights[i] = penalty_.weights[i];
    y[i] = penalty_.multipliers[i];
    v[i] = -residuals[i];
  }
  if (!system_.factor(*at_, fixed_, weights)) return std::nullopt;
  Array move = rows_.subtract_transposed(smooth, *at_, y);
  kernels::scale(-1, move, move);
  system_.solve(move, v);
  double curvature = kernels::dot(move, hessian_.multiply(move));
  const Array change = rows_.multiply(*at_, move);
  for (size_t i = 0; i < y.size(); ++i) curvature += weights[i] * change[i] * change[i];
  if (!(curvature >= 0 && curvature < kInfinity)) return std::nullopt;
  return move;
}

// The model is quadratic until a row switches pieces, and the result is infinite if none does. Otherwise bisection ends
// just beyond the zero of the slope, so that the next round sees the switch.
double PenaltyModel::minimize_along(const Array& smooth, const Array& move, double longest) const {
  const Array base = rows_.multiply(*at_, step_);
  const Array change = rows_.multiply(*at_, move);
  const auto residual = [&](size_t i, double t) { return penalty_.residual(i, values_[i], base[i] + t * change[i]); };
  bool switches = false;
  for (size_t i = 0; i < base.size(); ++i)
    switches = switches || penalty_.switches(i, residual(i, 0), residual(i, longest));
  if (!switches) return kInfinity;
  const double first_slope = kernels::dot(smooth, move);
  const double curvature = kernels::dot(move, hessian_.multiply(move));
  const auto decreases_at = [&](double t) {
    double slope = first_slope + t * curvature;
    for (size_t i = 0; i < base.size(); ++i) slope -= penalty_.estimate(i, residual(i, t)) * change[i];
    return slope < 0;
  };
  if (decreases_at(longest)) return longest;
  double low = 0;
  double high = longest;
  for (int round = 0; round < kBisections && high - low > 4 * kEpsilon * high; ++round) {
    const double middle = (low + high) / 2;
    (decreases_at(middle) ? low : high) = middle;
  }
  return high;
}

// Moves along the Newton step, and fixes the variables that reach a bound. Returns true if it reached the minimum on
// the face.
bool PenaltyModel::advance(const Array& smooth, const Array& move) {
  const kernels::BoxView box{lower_, upper_};
  const double room = kernels::longest_step(box, step_, move);
  const double found = minimize_along(smooth, move, std::min(room, 1.0));
  Array best(step_.size());
  kernels::step_in_box(box, step_, std::min({found, room, 1.0}), move, best);
  // A search along the projection of the step can reach many bounds for the price of one factorization.
  if (found >= room && room < 1) {
    const double to_beat = value(best);
    Array trial(step_.size());
    for (int k = 0; k < kMaxProjections && std::ldexp(1.0, -2 * k) > room; ++k) {
      kernels::step_in_box(box, step_, std::ldexp(1.0, -2 * k), move, trial);
      if (!(value(trial) < to_beat)) continue;
      best = trial;
      break;
    }
  }
  step_ = std::move(best);
  for (size_t j = 0; j < move.size(); ++j) {
    if (move[j] != 0 && is_at_bound(j, move[j])) fixed_[j] = kInfinity;
  }
  return found == kInfinity && room >= 1;
}

Array PenaltyModel::smooth_gradient() const { return added(hessian_.multiply(step_), 1, at_->gradient); }

Array PenaltyModel::gradient() const {
  return rows_.subtract_transposed(smooth_gradient(), *at_, estimates(residuals(step_)));
}

void PenaltyModel::start_from(Array step) {
  step_ = std::move(step);
  for (size_t j = 0; j < step_.size(); ++j) fixed_[j] = step_[j] <= lower_[j] || step_[j] >= upper_[j] ? kInfinity : 0;
  release(gradient());
}

// The primal-dual active-set method (Hintermueller, Ito and Kunisch, 2002) takes full Newton steps, after each of which
// all bounds and rows that disagree with the step change their state at once. It mostly ends in a few rounds whatever
// the size, but it can cycle. In that case the lowest point is kept.
PenaltyModel::Outcome PenaltyModel::primal_dual_active_set() {
  Array lowest = step_;
  double lowest_value = value(step_);
  for (int round = 0; round < kMaxPrimalDualRounds; ++round) {
    budget_.check_interrupts();
    const Array before = residuals(step_);
    const std::optional<Array> move = newton_step(smooth_gradient(), before);
    if (!move) return Outcome::kNotConvex;
    kernels::add_scaled(step_, 1, *move, step_);
    const Array after = residuals(step_);
    bool changed = release(gradient());
    for (size_t i = 0; i < after.size(); ++i) changed = changed || penalty_.switches(i, before[i], after[i]);
    for (size_t j = 0; j < step_.size(); ++j) {
      if (step_[j] >= lower_[j] && step_[j] <= upper_[j]) continue;
      step_[j] = std::clamp(step_[j], lower_[j], upper_[j]);
      fixed_[j] = kInfinity;
      changed = true;
    }
    const double reached = value(step_);
    // A first round that changes nothing has minimized one quadratic, even if rounding hides the gain.
    if (!changed && (round == 0 || reached <= lowest_value)) return Outcome::kDone;
    if (!changed) break;
    if (reached < lowest_value) {
      lowest = step_;
      lowest_value = reached;
    }
  }
  start_from(std::move(lowest));
  return Outcome::kUnfinished;
}

// The primal active-set method takes Newton steps that never leave the bounds or raise the model.
PenaltyModel::Outcome PenaltyModel::primal_active_set() {
  for (int round = 0; round < kMaxPrimalRounds; ++round) {
    budget_.check_interrupts();
    const Array smooth = smooth_gradient();
    const std::optional<Array> move = newton_step(smooth, residuals(step_));
    if (!move) return Outcome::kNotConvex;
    if (advance(smooth, *move) && !release(gradient())) return Outcome::kDone;
  }
  return Outcome::kUnfinished;
}

std::optional<PenaltyModel::Minimum> PenaltyModel::minimize(const NlpIterate& at, ConstVector values, Array start) {
  THW_INVARIANT(values.size() == rows_.count() && start.size() == rows_.variables());
  at_ = &at;
  values_ = values;
  for (size_t j = 0; j < start.size(); ++j) {
    lower_[j] = rows_.bounds_lower[j] - at.x[j];
    upper_[j] = rows_.bounds_upper[j] - at.x[j];
  }
  start_from(std::move(start));
  Outcome outcome = primal_dual_active_set();
  if (outcome == Outcome::kUnfinished) outcome = primal_active_set();
  if (outcome == Outcome::kNotConvex) return std::nullopt;
  return Minimum{step_, estimates(residuals(step_))};
}

}  // namespace thw
