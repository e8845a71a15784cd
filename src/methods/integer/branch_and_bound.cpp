// Branch and bound with cuts at the root. An iteration is one node. This file stands between the search and the user's
// own program.
//
// Land and Doig, "An automatic method of solving discrete programming problems" (1960); Achterberg, "Constraint
// Integer Programming" (2007).
#include "engine/common_options.hpp"
#include "engine/linear/integer_certifier.hpp"
#include "engine/run.hpp"
#include "methods/integer/methods.hpp"
#include "methods/integer/search.hpp"
#include "methods/solver.hpp"

namespace thw {
namespace {

using namespace integer;

// A point with a larger residual gets its continuous variables solved for again.
constexpr double kCleanResidual = 1e-10;
constexpr int kCutRounds = 100;

class BranchAndBound final : public Method, private Host {
 public:
  BranchAndBound(Context& context, ConstVector start)
      : context_(context),
        program_(*context.problem.program()),
        certifier_(context.install_certifier<IntegerCertifier>()),
        start_(start.begin(), start.end()) {}

  Step step() override {
    const Step step = advance();
    if (pending_) std::rethrow_exception(std::exchange(pending_, nullptr));
    return step;
  }

  void report(Result& result) const override {
    result.set("open_nodes", static_cast<int64_t>(search_ ? search_->open_nodes() : 0));
    result.set("pivots", search_ ? search_->pivots() : 0);
  }

 private:
  Step advance() {
    if (!search_) return begin();
    if (ended_) return Step::kStalled;
    const Search::Event event = search_->step();
    if (event == Search::Event::kUnbounded) return look_for_any_solution();
    ended_ = event == Search::Event::kEnded;
    if (ended_ && best() == kInfinity && !search_->has_solved_root() && !has_ray_) examine_relaxation();
    certifier_.raise_bound(std::min(search_->bound(), least_doubt_));
    return event == Search::Event::kNode ? Step::kMoved : Step::kFinished;
  }

  Step begin() {
    if (!start_.empty() && offer(start_) == kInfinity)
      context_.log(LogLevel::kWarning, "no solution has the integer values of the start, so it is not used");
    least_doubt_ = kInfinity;
    const ConstVector guide = best() < kInfinity ? certifier_.standing().x : ConstVector();
    start_search(to_mip(program_), {guide.begin(), guide.end()});
    return Step::kFinished;
  }

  void start_search(Mip mip, std::vector<double> guide) {
    const Options& options = context_.options;
    SearchSettings settings{.presolve = options.enabled("presolve"),
                            .heuristics = options.enabled("heuristics"),
                            .cut_rounds = options.enabled("cuts") ? kCutRounds : 0,
                            .reliability = static_cast<int>(options.integer("reliability")),
                            .seed = static_cast<std::uint64_t>(options.integer("seed")),
                            .log = [this](const std::string& line) { context_.log(LogLevel::kInfo, "{}", line); }};
    const int columns = mip.columns();
    search_ = std::make_unique<Search>(std::move(mip), std::move(settings), static_cast<Host&>(*this), std::move(guide),
                                       Pseudocosts(columns));
  }

  Result solve_relaxed(Program program, bool interruptible) const {
    Solver solver("simplex");
    solver.options().set("relax_integers", int64_t{1});
    if (interruptible) {
      solver.hooks().cancel = context_.hooks.cancel;
      solver.options().set("time_limit", context_.budget.seconds_left());
    }
    return solver.solve(Problem(std::move(program)), {});
  }

  // For a proof that anyone can check.
  void examine_relaxation() {
    const Result result = solve_relaxed(program_, true);
    if (result.find("farkas") != nullptr) certifier_.offer_farkas(result.array("farkas"));
    has_ray_ = result.find("ray") != nullptr && certifier_.offer_ray(result.array("ray"));
  }

  // If the relaxation is unbounded, so is the program, unless it has no solution at all.
  Step look_for_any_solution() {
    examine_relaxation();
    ended_ = !has_ray_ && !is_interrupted();
    if (!has_ray_) return Step::kFinished;
    Mip mip = to_mip(program_);
    std::fill(mip.lp.cost.begin(), mip.lp.cost.end(), 0.0);
    start_search(std::move(mip), {});
    return Step::kFinished;
  }

  double best() const override { return certifier_.best(); }
  double good_enough() const override { return certifier_.good_enough(); }

  bool is_interrupted() override {
    try {
      context_.budget.check_interrupts();
    } catch (const Ending&) {
      return true;
    }
    return pending_ != nullptr;
  }

  double offer(ConstVector given) override {
    std::vector<double> x(given.begin(), given.end());
    for (size_t j = 0; j < x.size(); ++j) {
      x[j] = std::max(program_.lower[j], std::min(x[j], program_.upper[j]));
      x[j] = (program_.integer[j] != 0 ? std::rint(x[j]) : x[j]) + 0.0;
    }
    const int64_t before = certifier_.solutions();
    std::optional<double> objective = certifier_.offer(x, kCleanResidual);
    if (!objective) objective = complete(x);
    if (certifier_.solutions() > before) announce();
    return objective.value_or(kInfinity);
  }

  // The best continuous values for these integer ones.
  std::optional<double> complete(std::vector<double>& x) {
    if (program_.integer_count() == x.size()) return certifier_.offer(x);
    Program fixed = program_;
    for (size_t j = 0; j < x.size(); ++j) {
      if (program_.integer[j] != 0) fixed.lower[j] = fixed.upper[j] = x[j];
    }
    const Result result = solve_relaxed(std::move(fixed), false);
    if (result.text("status") == "infeasible") return {};
    const double promised = program_.sense() * certifier_.check().feasibility(x).objective;
    for (size_t j = 0; j < x.size(); ++j) x[j] = program_.integer[j] != 0 ? x[j] : result.array("x")[j];
    if (result.text("status") == "stalled") least_doubt_ = std::min(least_doubt_, promised);
    return certifier_.offer(x);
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
  // The least objective of the points that could be neither completed nor refuted.
  double least_doubt_ = kInfinity;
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
                          "A variable is tried in both children until it has been branched on this often.")},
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
