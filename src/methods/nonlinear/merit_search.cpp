#include "methods/nonlinear/merit_search.hpp"

#include "kernels/vector.hpp"

namespace thw {

void MeritSearch::begin(SamplePtr from, Array direction, double value, double slope) {
  from_ = std::move(from);
  direction_ = std::move(direction);
  correction_.assign(direction_.size(), 0);
  may_correct_ = oracle_.constraints() != nullptr;
  opening_ = {value, slope, 1, 1};
  floor_.begin(value, slope);
  search_.begin(opening_);
}

Trial MeritSearch::try_step(Merit& merit, SamplePtr& sample) {
  const double step = search_.step();
  const Trial outside{step, kInfinity, kNaN};
  if (!sample || !merit.admits(*sample, step)) return outside;
  if (!std::isnan(from_->value) && !oracle_.add_objective(sample)) return outside;
  const double rise = merit.value(*sample, step) - opening_.value;
  if (!std::isfinite(rise)) return outside;
  // Differences cost n calls or more, which a trial that is too high does not deserve.
  if (!sample->accuracy && !search_.could_accept(rise - floor_.noise())) return {step, rise, kNaN};
  if (!oracle_.add_derivatives(*sample)) return outside;
  return {step, rise, merit.slope(*sample, step, added(direction_, 2 * step, correction_))};
}

// A correction is of second order, so one that dwarfs the step, or undoes it, is not to be trusted.
bool MeritSearch::bend_toward(Merit& merit, const Sample& trial) {
  const Rows& rows = oracle_.rows();
  Array bend = rows.multiply(*from_, direction_);
  for (size_t i = 0; i < bend.size(); ++i) bend[i] = i < rows.linear ? 0 : trial.rows[i] - from_->rows[i] - bend[i];
  Array correction = merit.correction(bend);
  const double length = kernels::norm(correction);
  if (!(length > 1e-8 * kernels::norm(direction_) && length < 2 * kernels::norm(direction_))) return false;
  if (kernels::dot(correction, direction_) < -0.75 * kernels::dot(direction_, direction_)) return false;
  correction_ = std::move(correction);
  return true;
}

SamplePtr MeritSearch::finish(Merit& merit) {
  gain_ = 0;
  if (!(opening_.slope < 0 && opening_.slope > -kInfinity)) return nullptr;
  for (;;) {
    Array x = added(direction_, step(), correction_);
    kernels::step_in_box(oracle_.rows().box(), from_->x, step(), x, x);
    // Phase one has a variable of its own, which may move while x rests.
    if (x == from_->x && !std::isnan(from_->value)) return nullptr;
    SamplePtr sample = oracle_.evaluate_rows(std::move(x));
    const Trial trial = try_step(merit, sample);
    if (floor_.learn(trial) && trial.step != 1) {
      search_.begin(opening_);
      continue;
    }
    const double rise = floor_.rise(trial);
    if (std::exchange(may_correct_, false) && sample && !search_.could_accept(rise) && bend_toward(merit, *sample)) {
      continue;
    }
    const Verdict verdict = search_.tell(rise, trial.slope);
    if (verdict == Verdict::kFail) return nullptr;
    if (verdict == Verdict::kContinue) continue;
    if (-trial.rise > floor_.noise()) gain_ = -trial.rise;
    floor_.note_decrease(-trial.rise);
    return sample;
  }
}

}  // namespace thw
