// Branch and bound with cuts at the root. An iteration is one node. This file stands between the search and the user's
// own program.
//
// Land and Doig, "An automatic method of solving discrete programming problems" (1960); Achterberg, "Constraint
// Integer Programming" (2007).
#include "base/interrupts.hpp"
#include "engine/common_options.hpp"
#include "engine/linear/integer_certifier.hpp"
#include "engine/run.hpp"
#include "kernels/vector.hpp"
#include "methods/integer/methods.hpp"
#include "methods/integer/search.hpp"
#include "methods/solver.hpp"
#include "model/program/restatement.hpp"

namespace thw {
namespace {

using namespace integer;

// A point with a larger residual gets its continuous variables solved for again.
constexpr double kCleanResidual = 1e-10;
constexpr int kCutRounds = 100;
// Beyond this distance from 0 the tolerances of the search come near the rounding errors of the rows.
constexpr double kFarOrigin = 1e5;
// Counting from a bound costs nothing, so that is done from this smaller distance on.
constexpr double kFarBound = 100;
// The search's absolute tolerances suit units within this factor of the natural ones.
constexpr double kOrdinaryUnits = 0x1p17;

Program with_fixed_integers(Program program, ConstVector x) {
  for (size_t j = 0; j < x.size(); ++j) {
    if (program.integer[j] != 0) program.lower[j] = program.upper[j] = x[j];
  }
  return program;
}

class BranchAndBound final : public Method, private Host {
 public:
  BranchAndBound(Context& context, ConstVector start)
      : context_(context),
        program_(*context.problem.program()),
        certifier_(context.install_certifier<IntegerCertifier>()),
        start_(start.begin(), start.end()),
        known_optimum_(context.options.enabled("check_deductions")) {
    if (!known_optimum_) return;
    const auto is_solution = [&] {
      for (size_t j = 0; j < start.size(); ++j) {
        if (program_.integer[j] != 0 && !is_whole(start[j], 0)) return false;
      }
      return certifier_.check().feasibility(start).primal.size <= IntegerCertifier::kFeasibility;
    };
    require(!start.empty() && is_solution(), "check_deductions needs an optimal solution as the start");
  }

  Step step() override {
    // The search asks for interrupts itself, where it can be left.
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
    const double bound = users_objective(search_->bound());
    if (known_optimum_ && !has_ray_) require_below_known_optimum(bound);
    certifier_.raise_bound(bound);
    if (ended_ && bound < certifier_.good_enough() && !std::exchange(is_careful_, true)) {
      context_.log(LogLevel::kInfo, "some nodes are in doubt; starting again without presolve and cuts");
      ended_ = false;
      earlier_pivots_ += search_->pivots();
      start_search();
    }
    return event == Search::Event::kNode ? Step::kMoved : Step::kFinished;
  }

  Step begin() {
    std::vector<double> origin = find_origin();
    if (is_interrupted()) return Step::kFinished;
    if (!known_optimum_ && !start_.empty() && offer_users_point(start_) == kInfinity) {
      if (is_interrupted()) return Step::kFinished;
      context_.log(LogLevel::kWarning, "no solution has the integer values of the start, so it is not used");
    }
    double terms = 0;
    for (size_t j = 0; j < origin.size(); ++j)
      terms += program_.integer[j] != 0 ? 0 : std::abs(program_.cost[j] * origin[j]);
    const bool is_shifted = kernels::max_norm(origin) >= kFarOrigin;
    restatement_.emplace(program_, std::move(origin), kOrdinaryUnits);
    const double offset = program_.sense() * restatement_->objective_at_origin();
    objective_error_ = 4 * kEpsilon * (terms + std::abs(offset)) / restatement_->objective_unit();
    if (is_shifted && !context_.options.is_set("tolerance")) certifier_.set_reference(offset);
    start_search();
    return Step::kFinished;
  }

  // The search counts from 0 or from the bounds, unless the constraints keep the variables so far away that digits
  // would be lost. It then counts from whole numbers near the solution of the relaxation.
  std::vector<double> find_origin() const {
    bool is_far = kernels::max_norm(far_corner(program_, kFarOrigin)) > 0;
    for (size_t i = 0; i < program_.rows(); ++i) {
      const ConstVector row = program_.matrix.line(i).of(ConstVector(program_.matrix.values));
      const double miss = std::max(program_.row_lower[i], -program_.row_upper[i]);
      is_far = is_far || (!row.empty() && miss > kFarOrigin * kernels::max_norm(row) * static_cast<double>(row.size()));
    }
    std::vector<double> origin = far_corner(program_, kFarBound);
    for (double& entry : origin) entry = std::rint(entry);
    if (!is_far) return origin;
    const Result result = solve_relaxed(program_);
    for (size_t j = 0; j < origin.size(); ++j) {
      const double value = result.array("x")[j];
      if (std::abs(value) >= kFarBound && std::abs(value) < kInfiniteBound) origin[j] = std::rint(value);
    }
    return origin;
  }

  // The two directions between the objective of the search and that of the user's minimization.
  double users_objective(double objective) const {
    return program_.sense() * restatement_->objective_at_origin() + restatement_->objective_unit() * objective;
  }
  double search_objective(double objective) const {
    return (objective - program_.sense() * restatement_->objective_at_origin()) / restatement_->objective_unit();
  }

  // The user's continuous values are rounded, and far from 0 that would look like a violation of the search's rows.
  std::vector<double> exact_known_optimum() const {
    std::vector<double> x = restatement_->restated_point(start_);
    const Result result = solve_relaxed(with_fixed_integers(restatement_->program(), x));
    if (result.text("status") == "converged") std::ranges::copy(result.array("x"), x.begin());
    return x;
  }

  void require_below_known_optimum(double bound) const {
    const double known = search_objective(program_.sense() * certifier_.check().feasibility(start_).objective);
    const double claimed = search_objective(std::min(bound, certifier_.best()));
    if (!is_within_rounding(claimed - known - objective_error_, 1e3 * std::abs(known)))
      fail_cut_off("the bound of the search");
  }

  void start_search() {
    Mip mip = to_mip(restatement_->program());
    mip.objective_error = objective_error_;
    if (has_ray_) std::ranges::fill(mip.lp.cost, 0.0);
    if (known_optimum_) mip.known_optimum = exact_known_optimum();
    std::vector<double> guide;
    if (certifier_.best() < kInfinity) guide = restatement_->restated_point(certifier_.standing().x);
    const Options& options = context_.options;
    SearchSettings settings{.presolve = options.enabled("presolve") && !is_careful_,
                            .heuristics = options.enabled("heuristics"),
                            .cut_rounds = options.enabled("cuts") && !is_careful_ ? kCutRounds : 0,
                            .reliability = static_cast<int>(options.integer("reliability")),
                            .seed = static_cast<std::uint64_t>(options.integer("seed")),
                            .log = [this](const std::string& line) { context_.log(LogLevel::kInfo, "{}", line); }};
    const int columns = mip.columns();
    search_ = std::make_unique<Search>(std::move(mip), std::move(settings), static_cast<Host&>(*this), std::move(guide),
                                       Pseudocosts(columns));
  }

  Result solve_relaxed(Program program) const {
    Solver solver("simplex");
    solver.options().set("relax_integers", int64_t{1});
    solver.hooks().cancel = context_.hooks.cancel;
    solver.options().set("time_limit", context_.budget.seconds_left());
    std::ranges::fill(program.integer, 0);
    return solver.solve(Problem(std::move(program)), {});
  }

  // For a proof that anyone can check.
  void examine_relaxation() {
    const Result result = solve_relaxed(program_);
    if (result.find("farkas") != nullptr) certifier_.offer_farkas(result.array("farkas"));
    has_ray_ = result.find("ray") != nullptr && certifier_.offer_ray(result.array("ray"));
  }

  // If the relaxation is unbounded, so is the program, unless it has no solution at all.
  Step look_for_any_solution() {
    examine_relaxation();
    ended_ = !has_ray_ && !is_interrupted();
    if (!has_ray_) return Step::kFinished;
    start_search();
    return Step::kFinished;
  }

  double best() const override { return search_objective(certifier_.best()); }
  double good_enough() const override { return search_objective(certifier_.good_enough()); }

  bool is_interrupted() override {
    try {
      context_.budget.check_interrupts();
    } catch (const Ending&) {
      return true;
    }
    return pending_ != nullptr;
  }

  double offer(ConstVector x) override { return search_objective(offer_users_point(restatement_->users_point(x))); }

  bool settle(ConstVector given) override {
    std::vector<double> x = restatement_->users_point(given);
    const int64_t before = certifier_.solutions();
    const bool is_settled = complete(x).is_proven;
    if (certifier_.solutions() > before) announce();
    return is_settled;
  }

  double offer_users_point(std::vector<double> x) {
    for (size_t j = 0; j < x.size(); ++j) {
      x[j] = std::max(program_.lower[j], std::min(x[j], program_.upper[j]));
      x[j] = (program_.integer[j] != 0 ? std::rint(x[j]) : x[j]) + 0.0;
    }
    const int64_t before = certifier_.solutions();
    std::optional<double> objective = certifier_.offer(x, kCleanResidual);
    if (!objective) objective = complete(x).objective;
    if (certifier_.solutions() > before) announce();
    return objective.value_or(kInfinity);
  }

  struct Completion {
    std::optional<double> objective;
    // Whether no solution with these integers is better, or none exists.
    bool is_proven;
  };

  // The best continuous values for these integer ones.
  Completion complete(std::vector<double>& x) {
    if (program_.integer_count() == x.size()) return {certifier_.offer(x), true};
    const Result result = solve_relaxed(with_fixed_integers(program_, x));
    if (result.text("status") == "infeasible") return {{}, true};
    for (size_t j = 0; j < x.size(); ++j) x[j] = program_.integer[j] != 0 ? x[j] : result.array("x")[j];
    const std::optional<double> objective = certifier_.offer(x);
    return {objective, objective && result.text("status") == "converged"};
  }

  // The search cannot be left in the middle, so a stop or a failure waits for the end of the step.
  void announce() {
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
  std::optional<Restatement> restatement_;
  double objective_error_ = 0;
  int64_t earlier_pivots_ = 0;
  // Whether this is the second search, which does without presolve and cuts.
  bool is_careful_ = false;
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
      .takes = kProgram,
      .misfit = [](const Problem& problem) -> std::string_view {
        if (problem.program()->is_conic()) return "takes no cones or matrix inequalities with integer variables";
        return problem.program()->is_quadratic() ? "takes no quadratic objective with integer variables" : "";
      },
      .create = [](Context& context, ConstVector start) -> std::unique_ptr<Method> {
        return std::make_unique<BranchAndBound>(context, start);
      }};
}

}  // namespace thw
