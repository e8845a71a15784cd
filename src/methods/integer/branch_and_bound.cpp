// The `branch-and-bound` method: LP-based branch and bound with cuts at the root. An iteration is one node. This file
// is the Host of the search: it maps points back to the user's program, has the certifier verify each incumbent, and
// handles infeasible and unbounded relaxations.
//
// Land and Doig, "An automatic method of solving discrete programming problems" (1960); Achterberg, "Constraint
// Integer Programming" (2007).
#include "base/interrupts.hpp"
#include "engine/common_options.hpp"
#include "engine/linear/integer_certifier.hpp"
#include "engine/run.hpp"
#include "methods/factories.hpp"
#include "methods/integer/search.hpp"
#include "methods/integer/search_units.hpp"
#include "methods/solver.hpp"

namespace thw {
namespace {

using namespace integer;

// If a point has a larger residual than this, its continuous variables are solved for again.
constexpr double kCleanResidual = 1e-10;
// This limits the rounds of cuts at the root. They end earlier if the bound stalls.
constexpr int kCutRounds = 100;

Program with_fixed_integers(Program program, ConstVector x) {
  for (size_t j = 0; j < x.size(); ++j) {
    if (program.integer[j] != 0) program.lower[j] = program.upper[j] = x[j];
  }
  return program;
}

class BranchAndBound final : public Method, private Host {
 public:
  explicit BranchAndBound(Context& context)
      : context_(context),
        program_(*context.problem.program()),
        certifier_(context.certifier_as<IntegerCertifier>()),
        start_(context.start.begin(), context.start.end()),
        known_optimum_(context.options.enabled("check_deductions")) {
    if (!known_optimum_) return;
    const auto is_solution = [&] {
      for (size_t j = 0; j < start_.size(); ++j) {
        if (program_.integer[j] != 0 && !is_integral(start_[j], 0)) return false;
      }
      return certifier_.check().feasibility(start_).primal.size <= IntegerCertifier::kFeasibility;
    };
    require(!start_.empty() && is_solution(), "check_deductions needs an optimal solution as the start");
  }

  Step step() override {
    // The search checks for interrupts itself, at the places where it can safely stop.
    const InterruptScope uninterrupted;
    const Step step = advance();
    if (pending_) std::rethrow_exception(std::exchange(pending_, nullptr));
    return step;
  }

  void report(Result& result) const override {
    result.set("open_nodes", static_cast<int64_t>(search_ ? search_->open_nodes() : 0));
    result.set("pivots", earlier_pivots_ + (search_ ? search_->pivots() : 0));
  }

 private:
  Step advance() {
    if (!search_) return begin();
    if (ended_) return Step::kStalled;
    const Search::Event event = search_->step();
    if (event == Search::Event::kUnbounded) return look_for_any_solution();
    ended_ = event == Search::Event::kEnded;
    if (ended_ && certifier_.best() == kInfinity && !search_->has_solved_root() && !has_ray_) examine_relaxation();
    const double bound = units_->users_objective(search_->bound());
    if (known_optimum_ && !has_ray_) require_below_known_optimum(bound);
    certifier_.raise_bound(bound);
    if (ended_ && bound < certifier_.cutoff() && !std::exchange(is_retry_, true)) {
      context_.log(LogLevel::kInfo, "some nodes are in doubt; starting again without presolve and cuts");
      ended_ = false;
      earlier_pivots_ += search_->pivots();
      start_search();
    }
    return event == Search::Event::kNode ? Step::kMoved : Step::kFinished;
  }

  Step begin() {
    units_.emplace(program_, [&] {
      const Result result = solve_relaxed(program_);
      return std::vector(result.array("x").begin(), result.array("x").end());
    });
    if (is_interrupted()) return Step::kFinished;
    if (!known_optimum_ && !start_.empty() && offer_users_point(start_) == kInfinity) {
      if (is_interrupted()) return Step::kFinished;
      context_.log(LogLevel::kWarning, "no solution has the integer values of the start, so it is not used");
    }
    if (units_->is_far() && context_.budget.has_default_tolerance())
      certifier_.set_reference(units_->users_objective(0));
    start_search();
    return Step::kFinished;
  }

  // The user's continuous values are rounded, which far from 0 would look like a violation of the shifted rows. They
  // are therefore solved for again.
  std::vector<double> exact_known_optimum() const {
    std::vector<double> x = units_->restatement().restated_point(start_);
    const Result result = solve_relaxed(with_fixed_integers(units_->restatement().program(), x));
    if (result.text("status") == "converged") std::ranges::copy(result.array("x"), x.begin());
    return x;
  }

  void require_below_known_optimum(double bound) const {
    const double known = units_->search_objective(program_.sense() * certifier_.check().feasibility(start_).objective);
    const double claimed = units_->search_objective(std::min(bound, certifier_.best()));
    if (!is_within_rounding(claimed - known - units_->objective_error(), kObjectiveErrorFactor * std::abs(known)))
      fail_optimum_cut_off("the bound of the search");
  }

  void start_search() {
    Mip mip = units_->model();
    if (has_ray_) std::ranges::fill(mip.lp.cost, 0.0);
    if (known_optimum_) mip.known_optimum = exact_known_optimum();
    std::vector<double> incumbent;
    if (certifier_.best() < kInfinity) incumbent = units_->restatement().restated_point(certifier_.standing().x);
    const Options& options = context_.options;
    SearchSettings settings{.presolve = options.enabled("presolve") && !is_retry_,
                            .heuristics = options.enabled("heuristics"),
                            .cut_rounds = options.enabled("cuts") && !is_retry_ ? kCutRounds : 0,
                            .reliability = static_cast<int>(options.integer("reliability")),
                            .seed = static_cast<std::uint64_t>(options.integer("seed")),
                            .log = [this](const std::string& line) { context_.log(LogLevel::kInfo, "{}", line); }};
    const int columns = mip.columns();
    search_ = std::make_unique<Search>(std::move(mip), std::move(settings), static_cast<Host&>(*this),
                                       std::move(incumbent), Pseudocosts(columns));
  }

  Result solve_relaxed(Program program) const {
    Solver solver("simplex");
    solver.options().set("relax_integers", int64_t{1});
    solver.hooks().cancel = context_.hooks.cancel;
    solver.options().set("time_limit", context_.budget.seconds_left());
    std::ranges::fill(program.integer, 0);
    return solver.solve(Problem(std::move(program)), {});
  }

  // Solves the relaxation of the user's own program, to get a Farkas vector or a ray that the certifier can check.
  void examine_relaxation() {
    const Result result = solve_relaxed(program_);
    if (result.find("farkas") != nullptr) certifier_.offer_farkas(result.array("farkas"));
    has_ray_ = result.find("ray") != nullptr && certifier_.offer_ray(result.array("ray"));
  }

  // If the relaxation is unbounded, the program is unbounded or infeasible. A search without costs tells which.
  Step look_for_any_solution() {
    examine_relaxation();
    ended_ = !has_ray_ && !is_interrupted();
    if (has_ray_) start_search();
    return Step::kFinished;
  }

  double primal_bound() const override { return units_->search_objective(certifier_.best()); }
  double gap_cutoff() const override { return units_->search_objective(certifier_.cutoff()); }

  bool is_interrupted() override {
    try {
      context_.budget.check_interrupts();
    } catch (const Ending&) {
      return true;
    }
    return pending_ != nullptr;
  }

  double offer(ConstVector x) override {
    return units_->search_objective(offer_users_point(units_->restatement().users_point(x)));
  }

  bool solve_with_fixed_integers(ConstVector given) override {
    std::vector<double> x = units_->restatement().users_point(given);
    const int64_t before = certifier_.solutions();
    const bool is_proven = complete(x).is_proven;
    if (certifier_.solutions() > before) announce_incumbent();
    return is_proven;
  }

  double offer_users_point(std::vector<double> x) {
    for (size_t j = 0; j < x.size(); ++j) {
      x[j] = std::max(program_.lower[j], std::min(x[j], program_.upper[j]));
      x[j] = (program_.integer[j] != 0 ? std::rint(x[j]) : x[j]) + 0.0;
    }
    const int64_t before = certifier_.solutions();
    std::optional<double> objective = certifier_.offer(x, kCleanResidual);
    if (!objective) objective = complete(x).objective;
    if (certifier_.solutions() > before) announce_incumbent();
    return objective.value_or(kInfinity);
  }

  struct Completion {
    std::optional<double> objective;
    // This is set if no solution with these integer values is better, or if there is none.
    bool is_proven;
  };

  // Fixes the integer variables at their values in x, and optimizes the continuous ones.
  Completion complete(std::vector<double>& x) {
    if (program_.integer_count() == x.size()) return {certifier_.offer(x), true};
    const Result result = solve_relaxed(with_fixed_integers(program_, x));
    if (result.text("status") == "infeasible") return {{}, true};
    for (size_t j = 0; j < x.size(); ++j) x[j] = program_.integer[j] != 0 ? x[j] : result.array("x")[j];
    const std::optional<double> objective = certifier_.offer(x);
    return {objective, objective && result.text("status") == "converged"};
  }

  // The search cannot stop in the middle of a step, so a stop or a failure of the callback is kept until the step ends.
  void announce_incumbent() {
    const Standing standing = certifier_.standing();
    context_.log(LogLevel::kDetail, "solution {} at node {} and {:.3f} s, with the bound {}", standing.objective,
                 context_.budget.iterations(), context_.budget.seconds(), standing.bound);
    if (!context_.hooks.incumbent || pending_) return;
    Result state;
    describe_standing(standing, context_.budget, state);
    try {
      if (!context_.hooks.incumbent(state)) throw Ending{Status::kStopped, "the incumbent callback asked to stop"};
    } catch (...) {
      pending_ = std::current_exception();
    }
  }

  Context& context_;
  const Program& program_;
  IntegerCertifier& certifier_;
  std::vector<double> start_;
  std::unique_ptr<Search> search_;
  std::exception_ptr pending_;
  bool known_optimum_;
  std::optional<SearchUnits> units_;
  int64_t earlier_pivots_ = 0;
  // This is set for the second search, which runs without presolve and cuts because the first left unresolved nodes.
  bool is_retry_ = false;
  bool ended_ = false;
  bool has_ray_ = false;
};

}  // namespace

MethodInfo branch_and_bound_method() {
  return {
      .name = "branch-and-bound",
      .family = "integer-programming",
      .summary = "Branch and bound with cuts, for linear programs with integer variables. An iteration is a node.",
      .options = option_table(
          "branch-and-bound",
          {switch_option("presolve", true, "Reduce and strengthen the model first, and again when much is fixed."),
           switch_option("cuts", true, "Add Gomory, rounding, cover and clique cuts at the root."),
           switch_option("heuristics", true, "Look for solutions by diving and by searching neighbourhoods."),
           integer_option("reliability", 4, 0, 1000,
                          "A variable is tried in both children until it has been branched on this often."),
           real_option("absolute_gap", 0, 0, kInfinity,
                       "The search also ends once |objective - bound| is at most this."),
           switch_option(
               "check_deductions", false,
               "For testing: take the start as a known optimum, and fail at the first deduction that cuts it off.")},
          {.tolerance = 1e-4,
           .tolerance_description = "The relative gap, |objective - bound| / |objective|, at which the search ends.",
           .max_iterations = kUnlimited}),
      .problem_class = ProblemClass::kInteger,
      .takes = kBounds | kRows | kIntegers | kNoVariables,
      .create = construct<BranchAndBound>};
}

}  // namespace thw
