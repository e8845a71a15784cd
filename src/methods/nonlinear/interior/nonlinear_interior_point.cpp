// This is a primal-dual interior-point method with a filter line search. It takes Newton steps on the optimality
// conditions of a barrier problem whose parameter falls to 0, corrects the inertia of the KKT matrix so that the steps
// descend, and restores feasibility where the line search fails. Active-set steps finish a solve, and begin one from a
// warm start.
//
// Waechter and Biegler, "On the implementation of an interior-point filter line-search algorithm for large-scale
// nonlinear programming" (2006).
#include "methods/factories.hpp"
#include "methods/nonlinear/interior/active_set_newton.hpp"
#include "methods/nonlinear/interior/progress.hpp"
#include "methods/nonlinear/interior/restoration.hpp"
#include "methods/nonlinear/interior/starting_points.hpp"
#include "methods/nonlinear/nonlinear_method.hpp"

namespace thw {
namespace nonlinear_interior {
namespace {

// Active-set steps are first tried at this error of the scaled problem, and again each time it has fallen by the
// factor.
constexpr double kFinishingError = 1e-5;
constexpr double kFinishingRetry = 1e-2;
// A line search that fails at a smaller residual than this has nothing to restore.
constexpr double kFeasibleResidual = 1e-10;
// It is then tried again this often: with a smaller mu below the error given here, and else with a shorter step.
constexpr int kMaxRecoveries = 5;
constexpr double kNearlySolved = 1e-4;
// The barrier parameter of a warm start is this share of its residual.
constexpr double kWarmShare = 1e-2;
// The iterates have diverged once they are this many times as large as the start.
constexpr double kDivergedSize = 1e20;

class NonlinearInteriorPoint final : public Method {
 public:
  explicit NonlinearInteriorPoint(Context& context)
      : context_(context),
        certifier_(context.certifier_as<KktCertifier>()),
        oracle_(certifier_.oracle()),
        hessian_(make_lagrangian_hessian(oracle_, context.options, HessianShift::kNone)),
        system_(oracle_.rows(), *hessian_),
        tools_{context, oracle_, *hessian_, system_} {
    certifier_.defer_check_of_equalities();
  }

  // The two rules for mu fail on different problems, so the other one gets a second attempt from the start.
  Step step() override {
    Failure failure = take_step();
    if (failure != Failure::kNone && !is_second_attempt_ && !problem_->sides().empty() &&
        !certifier_.is_answered_after_stall()) {
      is_second_attempt_ = true;
      context_.log(LogLevel::kInfo, "starting again with the other barrier_update");
      earlier_updates_ = regular_->mu().changes();
      restoration_.reset();
      regular_.reset();
      problem_.reset();
      failure = take_step();
    }
    if (failure == Failure::kNone) return Step::kMoved;
    if (failure == Failure::kLocallyInfeasible) certifier_.end_as_locally_infeasible();
    return Step::kStalled;
  }

  // Each variable may be within the tolerance of its bound while all of them together still cost more than that.
  bool is_content() override {
    if (!regular_ || active_set_) return true;
    const PrimalDual& point = regular_->point();
    const double gap = kernels::dot(point.gaps, point.z) / problem_->objective_scale();
    return gap <= context_.budget.tolerance() * std::max(1.0, std::abs(point.at->value));
  }

  void report(Result& result) const override {
    result.set("outer_iterations", earlier_updates_ + (regular_ ? regular_->mu().changes() : 0));
    result.set("penalty", 0.0);
    result.set("restorations", restorations_);
    result.set("factorizations", system_.newton_system().factorizations());
    result.set_text("hessian", hessian_->name());
  }

 private:
  enum class Failure { kNone, kStalled, kLocallyInfeasible };

  Failure take_step() {
    if (!problem_) begin();
    if (active_set_ && step_on_active_set()) return Failure::kNone;
    if (!regular_) begin_warm();
    for (;;) {
      if (restoration_) return restore();
      const bool is_stuck = progress_.has_stopped();
      const auto outcome = is_stuck ? BarrierIteration::Outcome::kExhausted : regular_->step(goal());
      if (outcome == BarrierIteration::Outcome::kMoved) return offer_iterate();
      if (oracle_.refine_differences() || regular_->point().at->accuracy != Accuracy::kVerified) {
        progress_.forgive();
        regular_->search().clear_filter();
        if (!oracle_.add_derivatives(*regular_->point().at)) return Failure::kStalled;
      } else if (!is_stuck && regular_->error().primal > kFeasibleResidual &&
                 (outcome == BarrierIteration::Outcome::kFailed || restorations_ == 0)) {
        certifier_.check_equalities();
        restoration_.emplace(tools_, *problem_, *regular_);
        ++restorations_;
      } else if (!recover(outcome)) {
        return finish_or_stall();
      }
    }
  }

  // At this mu the products of the gaps and their multipliers are a tenth of the tolerance, in the user's units.
  double goal() const {
    constexpr double kToleranceInPlaceOfZero = 1e-9;
    const double tolerance = context_.budget.tolerance() > 0 ? context_.budget.tolerance() : kToleranceInPlaceOfZero;
    return std::min(1.0, problem_->objective_scale()) * tolerance / 10;
  }

  BarrierParameter first_parameter(double mu) const {
    return {mu, context_.options.choice("barrier_update") == (is_second_attempt_ ? "monotone" : "adaptive")};
  }

  void begin() {
    const bool is_warm = context_.problem.has_start_multipliers() && !is_second_attempt_;
    system_.forget_regularization();
    progress_ = {};
    finishing_error_ = kFinishingError;
    recoveries_ = 0;
    has_tried_last_steps_ = false;
    const NlpIteratePtr at = is_warm ? certifier_.start() : move_inside(oracle_, certifier_.start(), kColdPush);
    hessian_->reset(Scales(oracle_.rows(), *at));
    BarrierProblem problem(oracle_.rows(), *at);
    if (is_warm) {
      active_set_.emplace(tools_, problem_.emplace(std::move(problem)), at, context_.problem.start_multipliers());
      return;
    }
    PrimalDual start = cold_start(tools_, problem, at);
    regular_.emplace(tools_, problem_.emplace(std::move(problem)), std::move(start),
                     first_parameter(context_.options.real("barrier_parameter")));
  }

  void begin_warm() {
    const Array multipliers = context_.problem.start_multipliers();
    const double residual = ActiveSetNewton(tools_, *problem_, certifier_.start(), multipliers).residual();
    const double mu = std::min(context_.options.real("barrier_parameter"), std::max(kWarmShare * residual, goal()));
    regular_.emplace(tools_, *problem_, warm_start(tools_, *problem_, certifier_.start(), multipliers, mu),
                     first_parameter(mu));
  }

  bool step_on_active_set() {
    if (!active_set_->step(goal())) {
      active_set_.reset();
      return false;
    }
    certifier_.check_step_to(*active_set_->at());
    certifier_.offer(active_set_->at(), active_set_->multipliers());
    return true;
  }

  void begin_active_set() {
    const PrimalDual& point = regular_->point();
    active_set_.emplace(tools_, *problem_, point.at, regular_->multipliers());
    finishing_error_ = kFinishingRetry * regular_->error().for_parameter(0);
  }

  void free_pinned_sides() {
    const double mu = regular_->mu().value();
    if (!problem_->widen_pinned_sides(regular_->point(), mu)) return;
    PrimalDual point = regular_->point();
    problem_->complete(point);
    for (size_t k = 0; k < point.z.size(); ++k) point.z[k] *= regular_->point().gaps[k] / point.gaps[k];
    regular_->search().clear_filter();
    regular_->restart_at(std::move(point));
  }

  Failure offer_iterate() {
    free_pinned_sides();
    const PrimalDual& point = regular_->point();
    const double error = regular_->error().for_parameter(0);
    const double size = kernels::max_norm(point.at->x);
    if (size > kDivergedSize * std::max(1.0, kernels::max_norm(certifier_.start()->x))) {
      if (!oracle_.is_feasible(*point.at)) return Failure::kStalled;
      throw Ending{Status::kDiverged,
                   fmt::format("x grew to {:.3g}; the objective seems to have no lower bound", size)};
    }
    progress_.observe(point, regular_->error());
    certifier_.check_step_to(*point.at);
    // Where the objective is level, as in a system of equations, a feasible point needs no multipliers.
    const bool is_level = oracle_.is_feasible(*point.at) && kernels::max_norm(point.at->gradient) == 0;
    if (is_level && certifier_.offer(point.at, Array(point.at->rows.size()))) return Failure::kNone;
    const bool is_solved = certifier_.offer(point.at, regular_->multipliers()) && is_content();
    if (is_solved) offer_on_bounds(point);
    if (!is_solved && error <= finishing_error_ && !point.z.empty()) begin_active_set();
    return Failure::kNone;
  }

  // Variables that a bound holds are put exactly on it, if the point then remains a solution.
  void offer_on_bounds(const PrimalDual& point) {
    Array x = point.at->x;
    for (size_t k = 0; k < point.z.size(); ++k) {
      const Side& side = problem_->sides()[k];
      if (side.index >= std::ssize(x) || point.gaps[k] >= point.z[k]) continue;
      x[side.index] = (side.sign > 0 ? oracle_.rows().bounds_lower : oracle_.rows().bounds_upper)[side.index];
    }
    if (x == point.at->x) return;
    const NlpIteratePtr moved = oracle_.evaluate(std::move(x));
    if (moved && !certifier_.offer(moved, regular_->multipliers())) certifier_.offer(point.at, regular_->multipliers());
  }

  Failure restore() {
    const Restoration::Outcome outcome = restoration_->step();
    if (outcome == Restoration::Outcome::kRestored) {
      restoration_.reset();
      return offer_iterate();
    }
    if (outcome == Restoration::Outcome::kMoved) return Failure::kNone;
    if (const NlpIteratePtr last = oracle_.evaluate(restoration_->at()->x))
      certifier_.offer(last, Array(last->rows.size()));
    return outcome == Restoration::Outcome::kLocallyInfeasible ? Failure::kLocallyInfeasible : Failure::kStalled;
  }

  // The line search has failed at a feasible point. Returns true if something has changed that is worth another.
  bool recover(BarrierIteration::Outcome outcome) {
    if (outcome != BarrierIteration::Outcome::kFailed || ++recoveries_ > kMaxRecoveries) return false;
    regular_->search().clear_filter();
    if (!hessian_->is_computed() && hessian_->regularize()) return true;
    if (regular_->error().for_parameter(0) < kNearlySolved && !regular_->point().z.empty())
      return regular_->mu().force_decrease();
    system_.demand_more_regularization();
    return true;
  }

  Failure finish_or_stall() {
    if (!std::exchange(has_tried_last_steps_, true)) {
      begin_active_set();
      if (step_on_active_set()) return Failure::kNone;
    }
    certifier_.check_equalities();
    return Failure::kStalled;
  }

  Context& context_;
  KktCertifier& certifier_;
  ConstrainedOracle& oracle_;
  std::unique_ptr<LagrangianHessian> hessian_;
  PrimalDualSystem system_;
  Tools tools_;
  std::optional<BarrierProblem> problem_;
  // The regular phase waits while one of the other two is under way.
  std::optional<BarrierIteration> regular_;
  std::optional<Restoration> restoration_;
  std::optional<ActiveSetNewton> active_set_;
  Progress progress_;
  double finishing_error_ = 0;
  int64_t earlier_updates_ = 0;
  bool is_second_attempt_ = false;
  int64_t restorations_ = 0;
  int recoveries_ = 0;
  bool has_tried_last_steps_ = false;
};

// A function often has a pole on a bound, so no cold start is evaluated on one.
Array first_point(const Context& context, ConstVector start) {
  Array x = projected_start(context, start);
  const Bounds* bounds = context.problem.bounds();
  if (bounds == nullptr || context.problem.has_start_multipliers()) return x;
  const auto [lower, upper] = bounds->view();
  for (size_t j = 0; j < x.size(); ++j) {
    if (x[j] == lower[j] || x[j] == upper[j]) x[j] = pushed_inside(x[j], lower[j], upper[j], kColdPush);
  }
  return x;
}

}  // namespace
}  // namespace nonlinear_interior

MethodInfo nonlinear_interior_point_method() {
  return {
      .name = "nonlinear-interior-point",
      .family = "nonlinear",
      .summary = "A primal-dual filter method for large sparse problems with any smooth constraints, convex or not.",
      .options = option_table(
          "nonlinear-interior-point",
          {choice_option("barrier_update", {"adaptive", "monotone"},
                         "adaptive chooses the barrier parameter in each iteration; monotone lowers it once its "
                         "barrier problem is solved."),
           real_option("barrier_parameter", 0.1, 1e-20, 1e20,
                       "The first barrier parameter of the scaled problem. A warm start may take a smaller one."),
           lagrangian_hessian_option()},
          kNonlinearDefaults),
      .problem_class = ProblemClass::kNonlinear,
      .takes = kBounds | kRows | kNonlinearConstraints | kNonlinearEqualities,
      .first_point = nonlinear_interior::first_point,
      .create = construct<nonlinear_interior::NonlinearInteriorPoint>};
}

}  // namespace thw
