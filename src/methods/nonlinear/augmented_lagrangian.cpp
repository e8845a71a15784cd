// The augmented Lagrangian method of Powell, Hestenes and Rockafellar. It minimizes  f(x) + sum of P_i(c_i(x))  within
// the bounds, moves the multipliers y to -P'(c), and raises the penalty when the violation does not fall fast enough.
// The safeguards follow Birgin and Martinez, "Practical Augmented Lagrangian Methods for Constrained
// Optimization" (2014).
//
// y is also updated, without a solved subproblem, whenever the distance from a solution has halved. Near a solution
// that happens at every step, and the method becomes stabilized sequential quadratic programming.
#include <array>

#include "base/random.hpp"
#include "kernels/vector.hpp"
#include "methods/factories.hpp"
#include "methods/nonlinear/nonlinear_method.hpp"
#include "methods/nonlinear/penalty_model.hpp"

namespace thw {
namespace {

// The penalty grows by this factor. It and the multipliers stay within these limits, which, like the next two
// constants, refer to scaled rows and a scaled objective.
constexpr double kPenaltyGrowth = 10;
constexpr double kLargestPenalty = 1e24;
constexpr double kLargestMultiplier = 1e16;
// A violation that a penalty this large reduces by less than kStationaryDecrease is at a stationary point.
constexpr double kDecisivePenalty = 1e10;
constexpr double kStationaryDecrease = 1e-4;
// The penalty is not raised for a residual below the first of these, and a violation below the second is feasible.
constexpr double kRoundingViolation = 1e-13;
constexpr double kNegligibleViolation = 1e3 * kRoundingViolation;

// A subproblem may leave this fraction of the violation without raising the penalty.
constexpr double kRequiredReduction = 0.1;
// A subproblem is solved once the predicted decrease of its step is below this fraction of what updating y gains.
constexpr double kSubproblemTolerance = 0.1;

// The solve stalls after this many failed line searches in a row, at an infeasible and at a feasible point.
constexpr int kMaxFailures = 30;
constexpr int kMaxFeasibleFailures = 3;
// The method restarts at most this often with new scales, and from a perturbed point.
constexpr int kMaxRescalings = 10;
constexpr int kMaxPerturbations = 3;
// Before it perturbs the point, it restarts with these multiples of the first penalty.
constexpr std::array kRetryFactors{1e-2, 1e2};

class AugmentedLagrangian final : public NonlinearMethod, private Merit {
 public:
  explicit AugmentedLagrangian(Context& context)
      : NonlinearMethod(context),
        penalty_{rows_, Array(rows_.count()), Array(rows_.count())},
        model_(penalty_, *hessian_, context.budget),
        random_(oracle_.objective().seed()),
        first_penalty_(context.options.real("penalty")) {}

  Step step() override {
    if (!iterate_) {
      begin_at(certifier_.start());
      if (context_.problem.has_start_multipliers())
        penalty_.multipliers = multipliers_ = context_.problem.start_multipliers();
    }
    for (;;) {
      if (is_locally_infeasible_)
        return retries_ < std::ssize(kRetryFactors) && oracle_.constraints() != nullptr ? restart_with_other_penalty()
                                                                                        : restart_perturbed();
      if (!searching_) {
        if (!compute_step()) continue;
        searching_ = true;
        if (certifier_.offer(iterate_, model_minimum_.multipliers)) return Step::kFinished;
      }
      NlpIteratePtr next = stagnation_.is_stuck() ? nullptr : search_.finish(*this);
      searching_ = false;
      if (next) return accept(std::move(next));
      if (!recover()) return Step::kStalled;
    }
  }

  void report(Result& result) const override {
    result.set("outer_iterations", updates_);
    result.set("penalty", penalty_parameter_);
    result.set_text("hessian", hessian_->name());
  }

 private:
  void begin_at(NlpIteratePtr start) {
    iterate_ = std::move(start);
    scales_ = Scales(rows_, *iterate_);
    hessian_->reset(scales_);
    // A start near the objective's own minimum has a gradient that says little of its size.
    objective_size_ = std::max(scales_.objective, std::min(1.0, std::abs(iterate_->value)));
    std::ranges::fill(penalty_.multipliers, 0);
    std::ranges::fill(multipliers_, 0);
    set_penalty(first_penalty_);
    max_violation_ = std::max(1.0, 2 * violation(*iterate_));
    last_residual_ = kInfinity;
    least_distance_.reset();
    prepared_ = is_locally_infeasible_ = false;
    failures_ = 0;
  }

  Step restart_at(NlpIteratePtr start) {
    begin_at(std::move(start));
    certifier_.offer(iterate_, multipliers_);
    return Step::kMoved;
  }

  void set_penalty(double parameter) {
    penalty_parameter_ = parameter;
    for (size_t i = 0; i < rows_.count(); ++i) {
      penalty_.weights[i] = parameter * objective_size_ / scales_.rows[i] / scales_.rows[i];
    }
  }

  void raise_penalty() {
    if (penalty_parameter_ < kLargestPenalty) set_penalty(kPenaltyGrowth * penalty_parameter_);
  }

  // Returns the largest scaled violation beyond rounding.
  double violation(const NlpIterate& at) const {
    double worst = 0;
    for (size_t i = 0; i < rows_.count(); ++i) {
      worst = std::max(worst, (std::abs(rows_.excess(at, i)) - rows_.rounding_error(at, i)) / scales_.rows[i]);
    }
    return worst;
  }

  // Far from the constraints a nonconvex objective can outgrow any penalty, so the violation of a trial point is
  // limited.
  bool admits(const NlpIterate& trial, double /*step*/) const override { return violation(trial) <= max_violation_; }

  double value(const NlpIterate& trial, double /*step*/) const override {
    double sum = 0;
    for (size_t i = 0; i < rows_.count(); ++i) sum += penalty_.term(i, penalty_.residual(i, trial.rows[i]));
    return trial.value + sum;
  }

  double slope(const NlpIterate& trial, double /*step*/, ConstVector tangent) const override {
    Array y(rows_.count());
    for (size_t i = 0; i < y.size(); ++i) y[i] = penalty_.estimate(i, penalty_.residual(i, trial.rows[i]));
    return kernels::dot(rows_.lagrangian_gradient(trial, y), tangent);
  }

  Array correction(ConstVector remainder) override {
    const auto corrected = model_.minimize(*iterate_, added(iterate_->rows, 1, remainder), model_minimum_.step);
    return corrected ? added(corrected->step, -1, model_minimum_.step) : Array();
  }

  // Minimizes the model, and returns the slope of the merit function along the step.
  double minimize_model() {
    for (;;) {
      auto found = model_.minimize(*iterate_, iterate_->rows, Array(rows_.variables()));
      const double found_slope = found ? slope(*iterate_, 0, found->step) : kNaN;
      if (found && (found_slope < 0 || kernels::dot(found->step, hessian_->multiply(found->step)) >= 0)) {
        model_minimum_ = std::move(*found);
        return found_slope;
      }
      regularize_hessian();
    }
  }

  // Takes the predicted decrease of the step, and returns true if the subproblem has changed.
  bool update_multipliers(double predicted_decrease) {
    THW_INVARIANT(penalty_parameter_ > 0 && model_minimum_.multipliers.size() == rows_.count());
    double gain = 0;
    double residual = 0;
    for (size_t i = 0; i < rows_.count(); ++i) {
      const double r = (penalty_.multipliers[i] - model_minimum_.multipliers[i]) / penalty_.weights[i];
      gain += penalty_.weights[i] * r * r;
      residual = std::max(residual, std::abs(r) / scales_.rows[i]);
    }
    // The sum of the two gains is a squared distance from a solution.
    const double distance = predicted_decrease + gain;
    const bool solved = std::exchange(search_failed_, false) || predicted_decrease <= kSubproblemTolerance * gain;
    const bool nearer = least_distance_ && distance <= *least_distance_ / 4;
    if (!least_distance_ || nearer) least_distance_ = distance;
    if (gain == 0 || !(solved || nearer)) return false;
    if (solved && residual > std::max(kRequiredReduction * last_residual_, kRoundingViolation)) {
      is_locally_infeasible_ =
          penalty_parameter_ >= kDecisivePenalty && !oracle_.is_feasible(*iterate_) &&
          violation(*iterate_) > std::max((1 - kStationaryDecrease) * last_violation_, kNegligibleViolation) &&
          residual > violation(*iterate_) / 2;
      raise_penalty();
    }
    last_residual_ = residual;
    last_violation_ = violation(*iterate_);
    for (size_t i = 0; i < rows_.count(); ++i) {
      const double largest = kLargestMultiplier * objective_size_ / scales_.rows[i];
      penalty_.multipliers[i] = std::clamp(model_minimum_.multipliers[i], -largest, largest);
    }
    ++updates_;
    context_.log(LogLevel::kDetail, "new multipliers; the violation is {:.3g} and the penalty {:.3g}",
                 iterate_->violation, penalty_parameter_);
    return true;
  }

  // Computes the step and begins the line search. Returns false if the iterate is a stationary point of the violation.
  bool compute_step() {
    prepare();
    double first_slope = minimize_model();
    if (update_multipliers(std::max(0.0, -first_slope))) first_slope = minimize_model();
    search_.begin(iterate_, model_minimum_.step, value(*iterate_, 0), first_slope);
    return !is_locally_infeasible_;
  }

  Step accept(NlpIteratePtr next) {
    // An iterate that approaches the limit on the violation needs a larger penalty.
    if (violation(*next) > std::max(max_violation_ / 2, violation(*iterate_))) raise_penalty();
    move_to(std::move(next), model_minimum_.multipliers);
    if (search_.decrease() > 0) failures_ = 0;
    if (rescalings_ < kMaxRescalings && scales_.are_outdated_by(Scales(rows_, *iterate_))) {
      ++rescalings_;
      begin_at(iterate_);
    }
    return Step::kMoved;
  }

  // Returns true if something changed that makes another line search worth trying.
  bool recover() {
    if (improve_derivatives()) {
      stagnation_.reset();
      return true;
    }
    const bool feasible = violation(*iterate_) <= kNegligibleViolation;
    if (++failures_ > (feasible ? kMaxFeasibleFailures : kMaxFailures)) return false;
    stagnation_.reset();
    search_failed_ = true;
    return (failures_ > 1 || rows_.count() == 0 ? hessian_->recover() : false) || rows_.count() > 0;
  }

  // A large penalty can lead straight to a local minimum of the violation, and a small one lets the objective draw x
  // into one. So the method restarts from the start once with each.
  Step restart_with_other_penalty() {
    first_penalty_ = context_.options.real("penalty") * kRetryFactors.at(retries_++);
    context_.log(LogLevel::kInfo, "the violation is stationary; starting again with penalty = {}", first_penalty_);
    return restart_at(certifier_.start());
  }

  // The violation may be stationary at a maximum or a saddle, as at the centre of a sphere, so the method restarts from
  // a few random points nearby, each farther than the last.
  Step restart_perturbed() {
    for (; perturbations_ < kMaxPerturbations; ++perturbations_) {
      Array x(rows_.variables());
      random_.fill_direction(x);
      for (size_t j = 0; j < x.size(); ++j) {
        x[j] *= std::max(1.0, std::abs(iterate_->x[j]));
        if (iterate_->x[j] == (x[j] > 0 ? rows_.bounds_upper[j] : rows_.bounds_lower[j])) x[j] = -x[j];
      }
      kernels::step_in_box(rows_.box(), iterate_->x, std::pow(10.0, perturbations_ + 1 - kMaxPerturbations), x, x);
      NlpIteratePtr moved = oracle_.constraints() != nullptr ? oracle_.evaluate(std::move(x)) : nullptr;
      if (!moved) continue;
      ++perturbations_;
      first_penalty_ = context_.options.real("penalty");
      return restart_at(std::move(moved));
    }
    certifier_.end_as_locally_infeasible();
  }

  Penalty penalty_;
  PenaltyModel model_;
  PenaltyModel::Minimum model_minimum_;
  Random random_;
  double first_penalty_;
  double objective_size_ = 1;
  double penalty_parameter_ = 0;
  double max_violation_ = 0;
  // These are the values at the last update of the multipliers.
  double last_residual_ = kInfinity;
  double last_violation_ = kInfinity;
  std::optional<double> least_distance_;
  int64_t updates_ = 0;
  int failures_ = 0;
  int rescalings_ = 0;
  int retries_ = 0;
  int perturbations_ = 0;
  bool searching_ = false;
  // This is set when the line search has failed, so that the subproblem counts as solved.
  bool search_failed_ = false;
  bool is_locally_infeasible_ = false;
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
