#include "methods/nonlinear/merit_search.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// A correction is of second order. It is used only if its length is between these multiples of the step's, and if it
// undoes no more than kMaxReversal of the step.
constexpr double kMinCorrection = 1e-8;
constexpr double kMaxCorrection = 2;
constexpr double kMaxReversal = 0.75;

}  // namespace

void MeritSearch::begin(NlpIteratePtr from, Array direction, double value, double slope) {
  from_ = std::move(from);
  direction_ = std::move(direction);
  correction_.assign(direction_.size(), 0);
  may_correct_ = oracle_.constraints() != nullptr;
  opening_ = {value, slope, 1, 1};
  floor_.begin(value, slope);
  search_.begin(opening_);
}

Trial MeritSearch::try_step(Merit& merit, NlpIteratePtr& iterate) {
  const double step = search_.step();
  const Trial outside{step, kInfinity, kNaN};
  if (!iterate || !merit.admits(*iterate, step)) return outside;
  if (!std::isnan(from_->value) && !oracle_.add_objective(iterate)) return outside;
  const double rise = merit.value(*iterate, step) - opening_.value;
  if (!std::isfinite(rise)) return outside;
  // Differences cost n calls or more, so they are skipped at a trial point that is too high to be accepted.
  if (!iterate->accuracy && !search_.could_accept(rise - floor_.noise())) return {step, rise, kNaN};
  if (!oracle_.add_derivatives(*iterate)) return outside;
  return {step, rise, merit.slope(*iterate, step, added(direction_, 2 * step, correction_))};
}

bool MeritSearch::try_second_order_correction(Merit& merit, const NlpIterate& trial) {
  const Rows& rows = oracle_.rows();
  Array remainder = rows.multiply(*from_, direction_);
  for (size_t i = 0; i < remainder.size(); ++i)
    remainder[i] = i < rows.linear ? 0 : trial.rows[i] - from_->rows[i] - remainder[i];
  Array correction = merit.correction(remainder);
  const double length = kernels::norm(correction);
  if (!(length > kMinCorrection * kernels::norm(direction_) && length < kMaxCorrection * kernels::norm(direction_)))
    return false;
  if (kernels::dot(correction, direction_) < -kMaxReversal * kernels::dot(direction_, direction_)) return false;
  correction_ = std::move(correction);
  return true;
}

NlpIteratePtr MeritSearch::finish(Merit& merit) {
  THW_INVARIANT(from_ != nullptr && direction_.size() == from_->x.size());
  decrease_ = 0;
  if (!(opening_.slope < 0 && opening_.slope > -kInfinity)) return nullptr;
  for (;;) {
    Array x = added(direction_, step(), correction_);
    kernels::step_in_box(oracle_.rows().box(), from_->x, step(), x, x);
    // Phase one has a variable of its own, which may move while x stays the same.
    if (x == from_->x && !std::isnan(from_->value)) return nullptr;
    NlpIteratePtr iterate = oracle_.evaluate_rows(std::move(x));
    const Trial trial = try_step(merit, iterate);
    if (floor_.learn(trial) && trial.step != 1) {
      search_.begin(opening_);
      continue;
    }
    const double rise = floor_.rise(trial);
    if (std::exchange(may_correct_, false) && iterate && !search_.could_accept(rise) &&
        try_second_order_correction(merit, *iterate)) {
      continue;
    }
    const Verdict verdict = search_.tell(rise, trial.slope);
    if (verdict == Verdict::kFail) return nullptr;
    if (verdict == Verdict::kContinue) continue;
    if (-trial.rise > floor_.noise()) decrease_ = -trial.rise;
    floor_.note_decrease(-trial.rise);
    return iterate;
  }
}

}  // namespace thw
