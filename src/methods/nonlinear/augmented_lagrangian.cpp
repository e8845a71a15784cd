// The augmented Lagrangian method of Powell, Hestenes and Rockafellar. It minimizes  f(x) + sum of P_i(c_i(x))  within
// the bounds, moves the multipliers y to -P'(c), and raises the penalty when the violation does not fall fast enough.
// The safeguards follow Birgin and Martinez, "Practical Augmented Lagrangian Methods for Constrained
// Optimization" (2014).
//
// y also moves, without a solved subproblem, whenever the distance from a solution has halved. Near one that is at
// every step, and the method becomes stabilized sequential quadratic programming.
#include <array>

#include "base/random.hpp"
#include "kernels/vector.hpp"
#include "methods/nonlinear/methods.hpp"
#include "methods/nonlinear/nonlinear_method.hpp"
#include "methods/nonlinear/penalty_model.hpp"
#include "methods/smooth/methods.hpp"

namespace thw {
namespace {

// These are for scaled rows and a scaled objective.
constexpr double kPenaltyGrowth = 10;
constexpr double kLargestPenalty = 1e24;
constexpr double kLargestMultiplier = 1e16;
// A violation that a penalty this large does not change is at a stationary point.
constexpr double kDecisivePenalty = 1e10;
constexpr double kRoundingViolation = 1e-13;

// The share of its violation that a subproblem may leave without raising the penalty.
constexpr double kWantedShare = 0.1;
// A subproblem is solved once its step promises less than this share of what moving y gains.
constexpr double kSolvedShare = 0.1;

constexpr int kMostFailures = 30;
constexpr int kMostRescalings = 10;
constexpr int kMostNudges = 3;
constexpr std::array kRetryFactors{1e-2, 1e2};

class AugmentedLagrangian final : public NonlinearMethod, private Merit {
 public:
  explicit AugmentedLagrangian(Context& context)
      : NonlinearMethod(context),
        penalty_{rows_, Array(rows_.count()), Array(rows_.count())},
        model_(penalty_, *hessian_, context.budget),
        random_(oracle_.objective().seed()),
        first_strength_(context.options.real("penalty")) {}

  Step step() override {
    if (!iterate_) begin_at(certifier_.start());
    for (;;) {
      if (trapped_) return retries_ < std::ssize(kRetryFactors) && oracle_.constraints() != nullptr ? retry() : nudge();
      if (!searching_) {
        if (!plan()) continue;
        searching_ = true;
        if (certifier_.offer(iterate_, plan_.multipliers)) return Step::kFinished;
      }
      SamplePtr next = stagnation_.is_stuck() ? nullptr : search_.finish(*this);
      searching_ = false;
      if (next) return accept(std::move(next));
      if (!recover()) return Step::kStalled;
    }
  }

  void report(Result& result) const override {
    result.set("outer_iterations", updates_);
    result.set("penalty", strength_);
    result.set_text("hessian", hessian_->name());
  }

 private:
  void begin_at(SamplePtr start) {
    iterate_ = std::move(start);
    scales_ = Scales(rows_, *iterate_);
    hessian_->reset(scales_);
    // A start near the objective's own minimum has a gradient that says little of its size.
    objective_size_ = std::max(scales_.objective, std::min(1.0, std::abs(iterate_->value)));
    std::ranges::fill(penalty_.multipliers, 0);
    std::ranges::fill(multipliers_, 0);
    set_strength(first_strength_);
    wall_ = std::max(1.0, 2 * violation(*iterate_));
    last_residual_ = kInfinity;
    record_.reset();
    prepared_ = trapped_ = false;
    failures_ = 0;
  }

  Step restart_at(SamplePtr start) {
    begin_at(std::move(start));
    certifier_.offer(iterate_, multipliers_);
    return Step::kMoved;
  }

  void set_strength(double strength) {
    strength_ = strength;
    for (size_t i = 0; i < rows_.count(); ++i) {
      penalty_.weights[i] = strength * objective_size_ / scales_.rows[i] / scales_.rows[i];
    }
  }

  void raise_penalty() {
    if (strength_ < kLargestPenalty) set_strength(kPenaltyGrowth * strength_);
  }

  // Scaled, and beyond rounding.
  double violation(const Sample& at) const {
    double worst = 0;
    for (size_t i = 0; i < rows_.count(); ++i) {
      worst = std::max(worst, (std::abs(rows_.excess(at, i)) - rows_.noise(at, i)) / scales_.rows[i]);
    }
    return worst;
  }

  // Far from the constraints a nonconvex objective can outgrow any penalty, so trials stay behind a wall.
  bool admits(const Sample& trial, double /*step*/) const override { return violation(trial) <= wall_; }

  double value(const Sample& trial, double /*step*/) const override {
    double sum = 0;
    for (size_t i = 0; i < rows_.count(); ++i) sum += penalty_.term(i, penalty_.residual(i, trial.rows[i]));
    return trial.value + sum;
  }

  double slope(const Sample& trial, double /*step*/, ConstVector tangent) const override {
    Array y(rows_.count());
    for (size_t i = 0; i < y.size(); ++i) y[i] = penalty_.estimate(i, penalty_.residual(i, trial.rows[i]));
    return kernels::dot(rows_.lagrangian_gradient(trial, y), tangent);
  }

  Array correction(ConstVector bend) override {
    const auto corrected = model_.minimize(*iterate_, added(iterate_->rows, 1, bend), plan_.step);
    return corrected ? added(corrected->step, -1, plan_.step) : Array();
  }

  // Returns the slope along the step.
  double minimize_model() {
    for (;;) {
      auto found = model_.minimize(*iterate_, iterate_->rows, Array(rows_.variables()));
      const double found_slope = found ? slope(*iterate_, 0, found->step) : kNaN;
      if (found && (found_slope < 0 || kernels::dot(found->step, hessian_->multiply(found->step)) >= 0)) {
        plan_ = std::move(*found);
        return found_slope;
      }
      regularize_hessian();
    }
  }

  // `promise` is the decrease that the planned step promises. True if the subproblem has changed.
  bool update_multipliers(double promise) {
    double gain = 0;
    double residual = 0;
    for (size_t i = 0; i < rows_.count(); ++i) {
      const double r = (penalty_.multipliers[i] - plan_.multipliers[i]) / penalty_.weights[i];
      gain += penalty_.weights[i] * r * r;
      residual = std::max(residual, std::abs(r) / scales_.rows[i]);
    }
    // Their sum is a squared distance from a solution.
    const double distance = promise + gain;
    const bool solved = std::exchange(exhausted_, false) || promise <= kSolvedShare * gain;
    const bool nearer = record_ && distance <= *record_ / 4;
    if (!record_ || nearer) record_ = distance;
    if (gain == 0 || !(solved || nearer)) return false;
    if (solved && residual > std::max(kWantedShare * last_residual_, kRoundingViolation)) {
      trapped_ = strength_ >= kDecisivePenalty && !oracle_.is_feasible(*iterate_) &&
                 violation(*iterate_) > std::max((1 - 1e-4) * last_violation_, 1e3 * kRoundingViolation) &&
                 residual > violation(*iterate_) / 2;
      raise_penalty();
    }
    last_residual_ = residual;
    last_violation_ = violation(*iterate_);
    for (size_t i = 0; i < rows_.count(); ++i) {
      const double largest = kLargestMultiplier * objective_size_ / scales_.rows[i];
      penalty_.multipliers[i] = std::clamp(plan_.multipliers[i], -largest, largest);
    }
    ++updates_;
    context_.log(LogLevel::kDetail, "new multipliers; the violation is {:.3g} and the penalty {:.3g}",
                 iterate_->violation, strength_);
    return true;
  }

  // False if the iterate is trapped.
  bool plan() {
    prepare();
    double first_slope = minimize_model();
    if (update_multipliers(std::max(0.0, -first_slope))) first_slope = minimize_model();
    search_.begin(iterate_, plan_.step, value(*iterate_, 0), first_slope);
    return !trapped_;
  }

  Step accept(SamplePtr next) {
    // An iterate that creeps up to the wall needs a stronger pull back.
    if (violation(*next) > std::max(wall_ / 2, violation(*iterate_))) raise_penalty();
    move_to(std::move(next), plan_.multipliers);
    if (search_.gain() > 0) failures_ = 0;
    if (rescalings_ < kMostRescalings && scales_.are_outdated_by(Scales(rows_, *iterate_))) {
      ++rescalings_;
      begin_at(iterate_);
    }
    return Step::kMoved;
  }

  // True if something changed that makes another search worth trying.
  bool recover() {
    if (improve_derivatives()) {
      stagnation_.forgive();
      return true;
    }
    const bool feasible = violation(*iterate_) <= 1e3 * kRoundingViolation;
    if (++failures_ > (feasible ? 3 : kMostFailures)) return false;
    stagnation_.forgive();
    exhausted_ = true;
    return (failures_ > 1 || rows_.count() == 0 ? hessian_->recover() : false) || rows_.count() > 0;
  }

  // A strong penalty can rush into a dead end of the constraints, and a weak one lets the objective drag x into one. So
  // the start gets another chance with each.
  Step retry() {
    first_strength_ = context_.options.real("penalty") * kRetryFactors.at(retries_++);
    context_.log(LogLevel::kInfo, "the violation is stationary; starting again with penalty = {}", first_strength_);
    return restart_at(certifier_.start());
  }

  // The violation may be stationary at a maximum or a saddle, as at the centre of a sphere, so a few random points
  // nearby, each farther than the last, get a fresh start.
  Step nudge() {
    for (; nudges_ < kMostNudges; ++nudges_) {
      Array x(rows_.variables());
      random_.fill_direction(x);
      for (size_t j = 0; j < x.size(); ++j) {
        x[j] *= std::max(1.0, std::abs(iterate_->x[j]));
        if (iterate_->x[j] == (x[j] > 0 ? rows_.bounds_upper[j] : rows_.bounds_lower[j])) x[j] = -x[j];
      }
      kernels::step_in_box(rows_.box(), iterate_->x, std::pow(10.0, nudges_ + 1 - kMostNudges), x, x);
      SamplePtr moved = oracle_.constraints() != nullptr ? oracle_.evaluate(std::move(x)) : nullptr;
      if (!moved) continue;
      ++nudges_;
      first_strength_ = context_.options.real("penalty");
      return restart_at(std::move(moved));
    }
    throw Ending{
        Status::kStalled,
        "x is at a local minimum of the violation; the constraints may have no solution, or only far from here"};
  }

  Penalty penalty_;
  PenaltyModel model_;
  PenaltyModel::Minimum plan_;
  Random random_;
  double first_strength_;
  double objective_size_ = 1;
  double strength_ = 0;
  double wall_ = 0;
  // At the last update of the multipliers.
  double last_residual_ = kInfinity;
  double last_violation_ = kInfinity;
  std::optional<double> record_;
  int64_t updates_ = 0;
  int failures_ = 0;
  int rescalings_ = 0;
  int retries_ = 0;
  int nudges_ = 0;
  bool searching_ = false;
  // The search has failed, so the subproblem counts as solved.
  bool exhausted_ = false;
  bool trapped_ = false;
};

}  // namespace

MethodInfo augmented_lagrangian_method() {
  return {.name = "augmented-lagrangian",
          .family = "nonlinear",
          .summary = "For any mix of bounds, linear equalities and nonlinear constraints, convex or not.",
          .options = option_table(
              "augmented-lagrangian",
              {real_option("penalty", 100, 1e-8, 1e12, "The first penalty, for the scaled objective and constraints."),
               lagrangian_hessian_option()},
              kNonlinearDefaults),
          .problem_class = ProblemClass::kNonlinear,
          .takes = kBounds | kRows | kNonlinearConstraints | kNonlinearEqualities,
          .first_point = projected_start,
          .create = construct<AugmentedLagrangian>};
}

}  // namespace thw
