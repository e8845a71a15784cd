// Multi-start: a local method from the start, and then from points of a Latin hypercube or random points of the
// manifold. An iteration is one whole local solve. The answer is the best of theirs, with the certificate that its own
// solve gave it.
#include "methods/multi_start.hpp"

#include "engine/common_options.hpp"
#include "engine/population/space.hpp"
#include "methods/auto.hpp"
#include "methods/registry.hpp"
#include "methods/solver.hpp"
#include "model/manifolds/manifold.hpp"

namespace thw {
namespace {

constexpr size_t kStartsInSample = 64;
// Objectives that differ by less than this share are taken for one minimum.
constexpr double kSameMinimum = 1e-8;

bool is_local(const MethodInfo& method) {
  return (method.takes & kProgram) == 0 && method.family != "linear-system" && method.family != "stochastic" &&
         method.family != "global" && (method.family != "derivative-free" || method.name == "nelder-mead");
}

bool is_own_option(std::string_view name) {
  return name == "local_method" || name == "starts" || name == "max_local_iterations" || name == "history" ||
         name == "max_iterations";
}

std::string_view misfit_of_all(const Problem& problem) {
  for (const MethodInfo& method : all_methods()) {
    if (method.create != nullptr && is_local(method) && misfit(method, problem).empty()) return "";
  }
  return "needs a local method that fits";
}

class BestOfRuns final : public Certifier {
 public:
  BestOfRuns(Context& context, ConstVector start)
      : constrained_(context.problem.constraints() != nullptr || context.problem.equalities() != nullptr) {
    best_.set("objective", kNaN);
    best_.set("measure", kNaN);
    best_.set_array("x", start);
    best_.set_text("certificate.kind", "none");
  }

  void offer(const Result& result) {
    if (best_.find("status") != nullptr && !is_better(result)) return;
    Result copy;
    for (const Result::Field& field : result.fields()) copy.set(field);
    best_ = std::move(copy);
  }
  void finish() { finished_ = true; }

  void begin() override {}
  Standing standing() const override { return {best_.real("objective"), best_.real("measure"), best_.array("x")}; }
  bool is_answered() override { return finished_ && has_converged(best_); }

  Ending conclude(Ending cause) override {
    if (cause.status != Status::kConverged && cause.status != Status::kStalled) return cause;
    const auto status = static_cast<Status>(best_.integer("status_code"));
    return {status == Status::kIterationLimit ? Status::kStalled : status,
            "in the best of the local solves, " + best_.text("message")};
  }

  void report(Result& result) const override {
    for (const Result::Field& field : best_.fields()) {
      if (result.find(field.name) == nullptr) result.set(field);
    }
    if (best_.find("method") != nullptr) result.set_text("local_method", best_.text("method"));
  }

 private:
  static bool has_converged(const Result& result) { return result.text("status") == "converged"; }

  // Under constraints only a converged point is known to be feasible.
  bool is_better(const Result& result) const {
    const double value = result.real("objective");
    const double best = best_.real("objective");
    if (std::isnan(value) || std::isnan(best)) return !std::isnan(value);
    const bool tied = std::abs(value - best) <= kSameMinimum * std::max(1.0, std::abs(best));
    return has_converged(result) != has_converged(best_) && (constrained_ || tied) ? has_converged(result)
                                                                                   : value < best;
  }

  bool constrained_;
  Result best_;
  bool finished_ = false;
};

class MultiStart final : public Method {
 public:
  MultiStart(Context& context, ConstVector start)
      : context_(context),
        space_(context.problem, start, context.options.real("search_radius")),
        best_(context.install_certifier<BestOfRuns>(space_.whole_start)),
        random_(context.options.integer("seed")),
        starts_(context.options.integer("starts")),
        solver_(local_method().name),
        sample_(space_.dimension()),
        x_(space_.whole_start) {
    const OptionTable& table = local_method().options;
    for (const auto& [name, value] : context.options.settings()) {
      if (is_own_option(name) || (name == "search_radius" && table.find(name) == nullptr)) continue;
      solver_.options().set(name, value);
    }
    solver_.options().set("max_iterations", context.options.integer("max_local_iterations"));
    solver_.hooks().cancel = context.hooks.cancel;
    if (start.empty() && context.problem.manifold()) draw_start();
    run_ = solver_.start(context.problem, x_);
  }

  Step step() override {
    if (objectives_.size() == starts_) return Step::kStalled;
    if (!run_) {
      draw_start();
      run_ = solver_.start(context_.problem, x_);
      run_calls_ = 0;
      run_seconds_ = 0;
    }
    const Result result = advance();
    const auto status = static_cast<Status>(result.integer("status_code"));
    const double objective = result.real("objective");
    best_.offer(result);
    if (status == Status::kEvaluationLimit || status == Status::kTimeLimit || status == Status::kTargetReached)
      context_.budget.end(status);
    // A start outside the domain is only a poor start.
    const bool is_outside =
        status == Status::kOracleFailed && result.text("message").find("at the start") != std::string::npos;
    if ((is_cut_off(status) && !is_outside) || status == Status::kInfeasible)
      throw Ending{status, result.text("message")};
    context_.log(LogLevel::kDetail, "start {} ended as {} at {}", objectives_.size(), result.text("status"), objective);
    objectives_.push_back(objective);
    run_.reset();
    if (objectives_.size() == starts_) best_.finish();
    return Step::kMoved;
  }

  void report(Result& result) const override { result.set_array("local_objectives", objectives_); }

 private:
  const MethodInfo& local_method() const {
    const std::string_view name = context_.options.choice("local_method");
    if (name != "auto") return find_method(name);
    const MethodInfo& chosen = *choose_method(context_.problem, Options(find_method("auto").options)).method;
    return is_local(chosen) ? chosen : find_method(context_.problem.features() == 0 ? "lbfgs" : "nelder-mead");
  }

  void draw_start() {
    if (const auto& manifold = context_.problem.manifold()) return manifold->random_point(random_, x_);
    if (sample_.size() == 0) {
      sample_.resize(std::min(kStartsInSample, starts_ - objectives_.size()));
      space_.spread(sample_, random_);
    }
    space_.expand(sample_[sample_.size() - 1], x_);
    sample_.resize(sample_.size() - 1);
  }

  // The local run gets what is left of the limits.
  Result advance() {
    Budget& budget = context_.budget;
    if (budget.calls_left() <= 0) budget.end(Status::kEvaluationLimit);
    run_->set_option("max_evaluations", run_calls_ + budget.calls_left());
    run_->set_option("time_limit", run_seconds_ + budget.seconds_left());
    run_->set_option("target", budget.target());
    run_->advance(kUnlimited);
    Result result = run_->result();
    budget.count_calls(result.integer("evaluations") - run_calls_);
    run_calls_ = result.integer("evaluations");
    run_seconds_ = result.real("seconds");
    return result;
  }

  Context& context_;
  population::Space space_;
  BestOfRuns& best_;
  Random random_;
  size_t starts_;
  Solver solver_;
  population::Points sample_;
  std::vector<double> x_;
  std::unique_ptr<Run> run_;
  int64_t run_calls_ = 0;
  double run_seconds_ = 0;
  std::vector<double> objectives_;
};

}  // namespace

MethodInfo multi_start_method(std::span<const MethodInfo> others) {
  std::vector<std::string_view> names{"auto"};
  for (const MethodInfo& method : others) {
    if (is_local(method)) names.push_back(method.name);
  }
  OptionTable table = option_table(
      "multi-start",
      {choice_option("local_method", std::move(names),
                     "The method that runs from each start. Its own options are passed on to it."),
       integer_option("starts", 20, 1, 1'000'000'000, "The number of local solves."),
       integer_option("max_local_iterations", 10'000, 1, kUnlimited, "The most iterations of one of them."),
       population::search_radius_option()},
      {.tolerance_description = "Bounds the local method's measure of optimality. Unset, its own default holds.",
       .max_iterations = kUnlimited});
  for (const MethodInfo& method : others) {
    if (!is_local(method)) continue;
    for (const OptionSpec& spec : method.options.specs) merge_option(spec, table);
  }
  return {.name = "multi-start",
          .family = "global",
          .summary = "Runs a local method from many starts, and keeps the best answer.",
          .options = std::move(table),
          .takes = kDomain | kRegularizer | kNonsmoothObjective | kNonlinearConstraints | kManifold,
          .misfit = misfit_of_all,
          .create = [](Context& context, ConstVector start) -> std::unique_ptr<Method> {
            return std::make_unique<MultiStart>(context, start);
          }};
}

}  // namespace thw
