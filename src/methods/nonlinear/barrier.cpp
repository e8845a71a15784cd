// The barrier method follows the central path. For growing tau, Newton's method minimizes tau f(x) - sum of
// log(-g_i(x)) subject to Ax = b, over the m finite inequalities g_i <= 0. On a convex problem that minimizer, the
// centre, has the multipliers -1 / (tau g_i), and f - f* <= m / tau. The code works with mu = 1 / tau.
//
// The method is that of Boyd and Vandenberghe, "Convex Optimization" (2004), chapter 11.
#include "kernels/vector.hpp"
#include "methods/factories.hpp"
#include "methods/nonlinear/barrier_step.hpp"
#include "methods/nonlinear/nonlinear_method.hpp"

namespace thw {
namespace {

// The start keeps this fraction of its size, or of its interval, away from each bound.
constexpr double kBoundPush = 0.01;
// The run ends when rounding has kept it from this many centres in a row, or mu has fallen by this factor.
constexpr int kMaxMissedCentres = 3;
constexpr double kMinMuReduction = 1e-40;
// Phase one only has to find a point, and it needs no accurate centres on the way.
constexpr double kPhaseOneCentering = 0.3;

// A multiplier that is predicted to change its sign shrinks by this factor instead.
constexpr double kWrongSignDecay = 0.1;

Array interior_start(const Context& context, ConstVector start) {
  const View& problem = context.problem;
  Array x = projected_start(context, start);
  for (size_t j = 0; problem.bounds() != nullptr && j < x.size(); ++j) {
    const double lower = problem.bounds()->view().lower[j];
    const double upper = problem.bounds()->view().upper[j];
    if (is_fixed(lower, upper)) continue;
    const double push = kBoundPush * std::min(std::max(1.0, std::abs(x[j])), upper - lower);
    x[j] = std::min(std::max(x[j], lower + push), upper - push);
    if (x[j] == lower || x[j] == upper) x[j] = lower / 2 + upper / 2;
  }
  return x;
}

class Barrier final : public NonlinearMethod {
 public:
  explicit Barrier(Context& context)
      : NonlinearMethod(context),
        newton_(rows_, *hessian_),
        inequalities_(static_cast<double>(newton_.terms().count())) {}

  Step step() override {
    if (!iterate_) begin_phase(certifier_.start());
    for (;;) {
      if (!in_phase_one() && std::isnan(iterate_->value)) return enter_phase_two();
      if (stage_ == Stage::kComputingStep) compute_step();
      if (stage_ == Stage::kCentred && examine_centre()) return Step::kFinished;
      if (stage_ == Stage::kRaisingTau && !raise_tau()) return stall();
      if (stage_ != Stage::kSearching) continue;
      NlpIteratePtr next = stagnation_.is_stuck() ? nullptr : search_.finish(newton_);
      stage_ = Stage::kComputingStep;
      if (next) return accept(std::move(next));
      if (!recover()) return stall();
    }
  }

  bool is_content() override { return inequalities_ == 0 || is_solved_; }

  void report(Result& result) const override {
    result.set("tau", iterate_ && !in_phase_one() ? 1 / mu_ : kNaN);
    result.set("inequalities", static_cast<int64_t>(inequalities_));
    result.set("outer_iterations", centres_);
    result.set("phase_one_iterations", phase_one_steps_);
    result.set_text("hessian", hessian_->name());
    if (!context_.options.enabled("history")) return;
    result.set("history.path_tau", path_tau_);
    result.set("history.path_objective", path_objective_);
    result.set("history.path_x", path_x_);
  }

 private:
  enum class Stage { kComputingStep, kSearching, kCentred, kRaisingTau };

  bool in_phase_one() const { return newton_.infeasibility() > 0; }

  // The first mu makes the bound m / tau about as large as the change of the objective when each variable moves by its
  // scale.
  void begin_phase(NlpIteratePtr start) {
    iterate_ = std::move(start);
    scales_ = Scales(rows_, *iterate_);
    double range = 0;
    for (size_t j = 0; j < rows_.variables(); ++j) range += std::abs(iterate_->gradient[j]) * scales_.variables[j];
    const double given = context_.options.real("tau");
    first_mu_ = mu_ =
        given > 0 && !std::isnan(iterate_->value) ? 1 / given : (range > 0 ? range : 1) / (1 + inequalities_);
    hessian_->reset(scales_);
    multipliers_ = newton_.begin(*iterate_, scales_, mu_);
    prepared_ = false;
    missed_centres_ = 0;
    stagnation_.reset();
  }

  Step enter_phase_two() {
    const NlpIteratePtr start = std::make_shared<NlpIterate>(*iterate_);
    if (!oracle_.add_objective(start) || !oracle_.add_derivatives(*start)) {
      throw Ending{Status::kOracleFailed,
                   "the objective cannot be evaluated at the first feasible point; give its domain as constraints"};
    }
    context_.log(LogLevel::kInfo, "phase one found a strictly feasible point in {} iterations", phase_one_steps_);
    begin_phase(start);
    certifier_.offer(iterate_, multipliers_);
    return Step::kFinished;
  }

  void compute_step() {
    prepare();
    while (!newton_.compute_step(*iterate_, multipliers_, mu_)) regularize_hessian();
    if (in_phase_one()) certifier_.offer_infeasibility(iterate_, newton_.multipliers());
    // The objective then differs from that of the centre by about this fraction of m / tau.
    const double centering = in_phase_one() ? kPhaseOneCentering : context_.options.real("centering");
    const bool centred = inequalities_ > 0 && newton_.decrement() <= centering * centering * inequalities_ &&
                         !(in_phase_one() && newton_.infeasibility_at(1) == 0);
    stage_ = centred ? Stage::kCentred : Stage::kSearching;
    if (!centred)
      search_.begin(iterate_, newton_.direction(), newton_.value(*iterate_, 0),
                    newton_.slope(*iterate_, 0, newton_.direction()));
  }

  // Offers the centre to the certifier, and returns true if it is a solution.
  bool examine_centre() {
    const double tolerance = context_.budget.tolerance();
    const bool close = inequalities_ * mu_ <= tolerance * std::max(1.0, std::abs(iterate_->value));
    if (!in_phase_one()) {
      is_solved_ = certifier_.offer(iterate_, newton_.multipliers()) && close;
      if (is_solved_ && rows_.count() == 0) snap_to_bounds();
      ++centres_;
    }
    if (!in_phase_one() && context_.options.enabled("history")) {
      path_tau_.push_back(1 / mu_);
      path_objective_.push_back(iterate_->value);
      path_x_.insert(path_x_.end(), iterate_->x.begin(), iterate_->x.end());
    }
    missed_centres_ = 0;
    stage_ = Stage::kRaisingTau;
    return is_solved_;
  }

  // With bounds alone, a variable that the gradient pushes against a nearby bound is moved onto it, if that is no
  // worse.
  void snap_to_bounds() {
    Array x = iterate_->x;
    for (size_t j = 0; j < x.size(); ++j) {
      const double bound = iterate_->gradient[j] > 0 ? rows_.bounds_lower[j] : rows_.bounds_upper[j];
      if (std::abs(x[j] - bound) < std::abs(iterate_->gradient[j])) x[j] = bound;
    }
    if (x == iterate_->x) return;
    const NlpIteratePtr snapped = oracle_.evaluate(std::move(x));
    if (snapped && snapped->value <= iterate_->value && !certifier_.offer(snapped, {})) certifier_.offer(iterate_, {});
  }

  bool raise_tau() {
    if (mu_ < kMinMuReduction * first_mu_) return false;
    mu_ /= context_.options.real("tau_growth");
    stage_ = Stage::kComputingStep;
    is_solved_ = false;
    stagnation_.reset();
    return true;
  }

  Step accept(NlpIteratePtr next) {
    phase_one_steps_ += in_phase_one() ? 1 : 0;
    newton_.accept(*next, search_.step());
    // A predicted multiplier of the wrong sign would make the Hessian of a convex problem indefinite.
    Array y = newton_.multipliers();
    for (size_t i = rows_.equalities; i < y.size(); ++i) {
      if (std::isinf(rows_.bound_for(i, y[i]))) y[i] = kWrongSignDecay * multipliers_[i];
    }
    move_to(std::move(next), y);
    return Step::kMoved;
  }

  // Returns true if something changed that makes another line search worth trying.
  bool recover() {
    const bool stuck = stagnation_.is_stuck();
    stagnation_.reset();
    certifier_.offer(iterate_, newton_.multipliers());
    if (improve_derivatives()) return true;
    if (!stuck && hessian_->recover()) return true;
    return inequalities_ > 0 && ++missed_centres_ < kMaxMissedCentres && raise_tau();
  }

  Step stall() const {
    if (!in_phase_one()) return Step::kStalled;
    throw Ending{
        Status::kStalled,
        "phase one found neither a strictly feasible point nor a proof that there is none; the constraints may "
        "have no interior, or not be convex; try augmented-lagrangian"};
  }

  BarrierStep newton_;
  double inequalities_;
  Stage stage_ = Stage::kComputingStep;
  double mu_ = 1;
  double first_mu_ = 1;
  bool is_solved_ = false;
  int missed_centres_ = 0;
  int64_t centres_ = 0;
  int64_t phase_one_steps_ = 0;
  Array path_tau_;
  Array path_objective_;
  Array path_x_;
};

}  // namespace

MethodInfo barrier_method() {
  return {.name = "barrier",
          .family = "nonlinear",
          .summary = "Follows the central path of convex inequalities, with linear equalities, from any start.",
          .options = option_table(
              "barrier",
              {real_option("tau", 0, 0, 1e100, "The first weight of the objective; 0 takes it from the gradient."),
               real_option("tau_growth", 20, 1.01, 1e4, "The factor on tau from one centre to the next."),
               real_option("centering", 0.03, 1e-10, 0.5,
                           "A centre is reached when Newton's decrement is at most this times the square root of the "
                           "number of inequalities."),
               lagrangian_hessian_option()},
              kNonlinearDefaults),
          .problem_class = ProblemClass::kStrictlyFeasible,
          .takes = kBounds | kRows | kNonlinearConstraints,
          .first_point = interior_start,
          .create = construct<Barrier>};
}

}  // namespace thw
