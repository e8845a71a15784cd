// Multi-start runs a local method from the user's start, and then from the points of a Latin hypercube or from random
// points of the manifold. An iteration is one whole local solve. The answer is the best local result, with the
// certificate that its own solve gave it.
#include "methods/multi_start.hpp"

#include "engine/best_of_runs.hpp"
#include "engine/certifiers.hpp"
#include "engine/common_options.hpp"
#include "engine/population/space.hpp"
#include "methods/auto.hpp"
#include "methods/registry.hpp"
#include "methods/solver.hpp"
#include "model/manifolds/manifold.hpp"

namespace thw {
namespace {

constexpr size_t kStartsInSample = 64;

bool is_own_option(std::string_view name) {
  return name == "local_method" || name == "starts" || name == "max_local_iterations" || name == "history" ||
         name == "max_iterations";
}

class MultiStart final : public Method {
 public:
  explicit MultiStart(Context& context)
      : context_(context),
        space_(context.problem, context.start, context.options.real("search_radius")),
        best_(context.certifier_as<BestOfRuns>()),
        random_(context.options.integer("seed")),
        starts_(context.options.integer("starts")),
        solver_(local_method().name),
        sample_(space_.dimension()),
        x_(space_.expanded_start) {
    const OptionTable& table = local_method().options;
    for (const auto& [name, value] : context.options.settings()) {
      if (is_own_option(name) || (name == "search_radius" && table.find(name) == nullptr)) continue;
      solver_.options().set(name, value);
    }
    solver_.options().set("max_iterations", context.options.integer("max_local_iterations"));
    solver_.hooks().cancel = context.hooks.cancel;
    if (context.start.empty() && context.problem.manifold()) draw_start();
    run_ = solver_.start(context.problem.model(), x_);
  }

  Step step() override {
    if (objectives_.size() == starts_) return Step::kStalled;
    if (!run_) {
      draw_start();
      run_ = solver_.start(context_.problem.model(), x_);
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
    const Problem& problem = context_.problem.model();
    const Features features = features_of(problem);
    const MethodInfo& chosen = *choose_method(problem, features, Options(find_method("auto").options)).method;
    if (is_local(chosen)) return chosen;
    for (const std::string_view fallback : {"lbfgs", "nelder-mead", "augmented-lagrangian", "fista"}) {
      if (misfit(find_method(fallback), features).empty()) return find_method(fallback);
    }
    return find_method("cutting-plane");
  }

  void draw_start() {
    if (const auto& manifold = context_.problem.manifold()) return manifold->random_point(random_, x_);
    if (sample_.size() == 0) {
      sample_.resize(std::min(kStartsInSample, starts_ - objectives_.size()));
      space_.latin_hypercube(sample_, random_);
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
    run_->set_option("target", context_.options.real("target"));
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

bool is_local(const MethodInfo& method) {
  return form_of(method.problem_class) == View::Form::kFunction && method.family != "linear-system" &&
         method.family != "stochastic" && (method.family != "derivative-free" || method.name == "nelder-mead");
}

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
  Features takes = 0;
  for (const MethodInfo& method : others) {
    if (!is_local(method)) continue;
    takes |= method.takes;
    for (const OptionSpec& spec : method.options.specs) merge_option(spec, table);
  }
  return {.name = "multi-start",
          .family = "global",
          .summary = "Runs a local method from many starts, and keeps the best answer.",
          .options = std::move(table),
          .problem_class = ProblemClass::kNested,
          .takes = takes,
          .first_point =
              [](const Context& context, ConstVector start) {
                return population::Space(context.problem, start, context.options.real("search_radius")).expanded_start;
              },
          .create = construct<MultiStart>};
}

}  // namespace thw
