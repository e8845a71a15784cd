// This is the interior-point method for linear, quadratic and conic programs. The file decides which attempts to make:
// first a fast one, then a conservative one, then restarts about the best point, and for a linear program a crossover
// to the simplex method. iteration.hpp describes the algorithm itself.
#include "base/interrupts.hpp"
#include "engine/common_options.hpp"
#include "engine/linear/convexity.hpp"
#include "methods/factories.hpp"
#include "methods/interior/attempt.hpp"
#include "methods/simplex/attempts.hpp"
#include "methods/simplex/crossover.hpp"

namespace thw {
namespace {

using namespace interior;

// Restarts about the best point go on while each reduces the measure tenfold, up to this many.
constexpr int kMaxRestarts = 3;

// Another attempt is costly for a conic program with more nodes and matrix entries than this.
constexpr size_t kCostlySize = 500;
// No further attempt is made once the measure is this small. The first number is for costly programs.
constexpr double kCostlyFinalMeasure = 1e-5;
constexpr double kFinalMeasure = 1e-11;

class InteriorPoint final : public ProgramMethod {
 public:
  explicit InteriorPoint(Context& context)
      : ProgramMethod(context), program_(*context.problem.program()), working_(program_) {
    try {
      const auto check_budget = [&](double ahead) { context.budget.check_interrupts(ahead); };
      const InterruptCheck check(check_budget);
      const InterruptScope scope(&check);
      require_convexity();
    } catch (const Ending&) {
      // The first step meets the same limit, and examines Q again if that is raised.
    }
    const Options& options = context.options;
    if (options.enabled("crossover")) {
      if (!is_linear()) fail(ErrorCode::kUnsupported, "crossover needs a linear program: other programs have no basis");
      crossover_ = Crossover::kWanted;
    }
    if (options.enabled("scaling")) working_ = WorkingProgram::first_choice(program_, certifier_.check().units());
    choices_ = {.presolve = options.enabled("presolve"), .scale = options.enabled("scaling")};
    const std::string_view kkt = options.choice("kkt");
    settings_ = {.kkt_form = kkt == "auto"  ? KktForm::kCheapest
                             : kkt == "ldl" ? KktForm::kAugmented
                                            : KktForm::kNormal,
                 .correctors = static_cast<int>(options.integer("max_correctors"))};
  }

  Step step() override {
    if (!knows_convexity_) require_convexity();
    if (certifier_.is_only_stationary() && !attempt_) return Step::kStalled;
    if (crossover_ == Crossover::kWanted && (certifier_.is_optimal() || given_up_)) return cross_over();
    if (given_up_) return Step::kStalled;
    if (!attempt_) begin_attempt();
    if (!attempt_->step()) {
      end_attempt();
      return Step::kFinished;
    }
    standing_ = attempt_->standing();
    if (!attempt_->ray().empty()) {
      // It remains to find a feasible point, or to prove that there is none.
      ray_ = attempt_->ray();
      choices_.objective = false;
      attempt_.reset();
    }
    return Step::kMoved;
  }

  bool is_content() override { return crossover_ != Crossover::kWanted || !certifier_.is_optimal(); }

  Standing standing() override { return standing_; }

  void offer_current_point() override {
    if (attempt_) attempt_->offer_best_point();
  }

  void report(Result& result) const override {
    result.set("analyses", analyses_);
    result.set_text("factorization", factorization_);
    if (crossover_ == Crossover::kDone) result.set("crossover_pivots", pivots_);
  }

 private:
  enum class Crossover { kOff, kWanted, kDone };

  bool is_linear() const { return !program_.is_conic() && !program_.is_quadratic(); }

  void require_convexity() {
    const Convexity convexity = convexity_of(program_);
    if (convexity == Convexity::kNot) {
      fail(ErrorCode::kUnsupported,
           "the objective is not {}: Q is not {} semidefinite, and interior-point solves convex problems only. "
           "A local optimum can be found by augmented-lagrangian or, with bounds alone, by lbfgs",
           program_.maximize ? "concave, so its maximization is not convex" : "convex",
           program_.maximize ? "negative" : "positive");
    }
    if (convexity == Convexity::kNearly) {
      context_.log(LogLevel::kWarning, "Q is semidefinite only if its entries may be slightly off");
      certifier_.doubt_convexity();
    }
    knows_convexity_ = true;
  }

  void begin_attempt() {
    attempt_.emplace(context_, certifier_, working_, choices_, settings_);
    attempt_->pair_with_ray(ray_);
    analyses_ += attempt_->kkt().reused_analysis() ? 0 : 1;
    factorization_ = attempt_->kkt().factorization().name();
  }

  // The second attempt changes everything that may have gone wrong, and later ones correct the best point. A large
  // conic program that came near its solution gets no further attempt, because what stopped it is nearly always
  // rounding error.
  void end_attempt() {
    attempt_->offer_best_point();
    const ConicForm& form = attempt_->formulation().form();
    const bool costly = program_.is_conic() && form.nodes() + form.packed_size() > kCostlySize;
    const double measure = certifier_.measure();
    const bool may_restart = choices_.scale && restarts_ < kMaxRestarts && !(measure > measure_at_restart_ / 10);
    // A linear program that lacks only feasibility is a few pivots from its answer.
    const bool is_final = certifier_.lacks_only_feasibility()
                              ? is_linear() || (costly && !may_restart)
                              : measure <= (costly ? kCostlyFinalMeasure : kFinalMeasure);
    given_up_ = is_final || (settings_.conservative && !may_restart);
    attempt_.reset();
    if (certifier_.is_answered()) return;
    if (given_up_) return hand_over_if_linear();
    if (settings_.conservative || certifier_.lacks_only_feasibility()) {
      context_.log(LogLevel::kInfo, "taking natural units about the best point");
      working_ = WorkingProgram::centred_at(program_, certifier_.candidate().x);
      measure_at_restart_ = measure;
      ++restarts_;
    } else if (working_.is_restated()) {
      working_ = WorkingProgram(program_);
    }
    if (settings_.conservative) return;
    context_.log(LogLevel::kInfo, "starting again, without presolve and with shorter steps");
    choices_.presolve = false;
    settings_.conservative = true;
  }

  // The simplex method decides the linear programs that are barely feasible or barely infeasible.
  void hand_over_if_linear() {
    if (!is_linear() || !(certifier_.measure() < kInfinity)) return;
    context_.log(LogLevel::kInfo, "the iteration has stalled; the simplex method goes on from its best point");
    crossover_ = Crossover::kWanted;
  }

  // The pivots of the crossover do not count as iterations of this method.
  Step cross_over() {
    attempt_.reset();
    if (!simplex_) {
      const CandidateSolution& found = certifier_.candidate();
      std::vector<BasisStatus> basis = crossover_to_basis(program_, found.x, found.multipliers);
      simplex_.emplace(context_, certifier_, SimplexAttempts::Choices{}, std::move(basis));
    }
    for (Step step = Step::kMoved; step != Step::kStalled;) {
      context_.budget.check_interrupts();
      step = simplex_->step();
      pivots_ += step == Step::kMoved ? 1 : 0;
      if (step == Step::kFinished && certifier_.is_answered() && !certifier_.candidate().basis.empty()) break;
    }
    crossover_ = Crossover::kDone;
    given_up_ = true;
    return Step::kFinished;
  }

  const Program& program_;
  bool knows_convexity_ = false;
  WorkingProgram working_;
  int restarts_ = 0;
  double measure_at_restart_ = kInfinity;
  Formulation::Choices choices_;
  IterationSettings settings_;
  std::optional<Attempt> attempt_;
  bool given_up_ = false;
  Standing standing_;
  std::vector<double> ray_;
  Crossover crossover_ = Crossover::kOff;
  std::optional<SimplexAttempts> simplex_;
  int64_t pivots_ = 0;
  int64_t analyses_ = 0;
  std::string_view factorization_ = "none";
};

}  // namespace

MethodInfo interior_point_method() {
  return {
      .name = "interior-point",
      .family = "conic-programming",
      .summary = "A primal-dual method for linear, convex quadratic, conic and semidefinite programs.",
      .options = option_table(
          "interior-point",
          {switch_option("presolve", true, "Remove what needs no solver first."),
           switch_option("scaling", true, "Scale rows and columns so that the entries are near 1."),
           choice_option("kkt", {"auto", "ldl", "normal"},
                         "Factor the KKT matrix itself, or its normal equations where it has them; auto goes by the "
                         "predicted cost."),
           integer_option("max_correctors", -1, -1, 20,
                          "The most centrality correctors in an iteration; -1 goes by the cost of a factorization."),
           switch_option("crossover", false, "Go on from the solution of a linear program to an optimal basis."),
           switch_option("relax_integers", false, "Treat integer variables as continuous.")},
          {.tolerance = 1e-8,
           .tolerance_description = "Bounds the relative primal residual, dual residual and gap.",
           .max_iterations = 500}),
      .problem_class = ProblemClass::kProgram,
      .takes = kProgramParts & ~kIntegers,
      .create = construct<InteriorPoint>};
}

}  // namespace thw
