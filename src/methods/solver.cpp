#include "methods/solver.hpp"

#include "base/archive.hpp"
#include "base/interrupts.hpp"
#include "base/names.hpp"
#include "engine/certifiers.hpp"
#include "engine/distributed/distributed_sum.hpp"
#include "engine/factorization_cache.hpp"
#include "methods/auto.hpp"
#include "methods/multi_start.hpp"
#include "methods/preparation.hpp"
#include "methods/registry.hpp"
#include "model/default_start.hpp"
#include "model/sets/set.hpp"

namespace thw {
namespace {

Features parts_taken(const MethodInfo& method) {
  const bool solves_programs = form_of(method.problem_class) == View::Form::kProgram;
  return method.takes | (solves_programs ? 0 : kQuadraticObjective | kOracleObjective);
}

// Returns a minimal set of these parts that no method takes together, or 0 if some method takes them all.
Features conflicting_parts(Features parts) {
  const auto is_taken = [](Features set) {
    return std::ranges::any_of(all_methods(), [&](const MethodInfo& method) {
      return method.create != nullptr && method.problem_class != ProblemClass::kNested &&
             (set & ~parts_taken(method)) == 0;
    });
  };
  if (is_taken(parts)) return 0;
  for (Features bit = 1; bit <= parts; bit <<= 1) {
    if (!is_taken(parts & ~bit)) parts &= ~bit;
  }
  return parts;
}

// The option relax_integers drops the integer marks, under the methods that have it.
Features features_under(const Options& options, const MethodInfo& method, const Problem& problem, Features wanted) {
  const bool relaxes = method.options.find("relax_integers") != nullptr && options.enabled("relax_integers");
  return features_of(problem, wanted) & ~(relaxes ? kIntegers : 0);
}

void require_fit(const MethodInfo& method, const Problem& problem, Features features) {
  const std::string lack = misfit(method, features);
  if (lack.empty()) return;
  features &= features_of(problem, kPossiblyConvex);
  std::vector<std::string_view> fitting;
  for (const MethodInfo& other : all_methods()) {
    if (other.create != nullptr && misfit(other, features).empty()) fitting.push_back(other.name);
  }
  if (!fitting.empty())
    fail(ErrorCode::kUnsupported, "{} {}. Methods that fit this problem: {}", method.name, lack, join_names(fitting));
  const Features conflict = conflicting_parts(features & kAllParts);
  fail(ErrorCode::kUnsupported, "{} {}, and no other method fits this problem{} {}", method.name, lack,
       conflict != 0 ? ": none takes" : ", which has", describe_parts(conflict != 0 ? conflict : features & kAllParts));
}

std::unique_ptr<Run> run_of(const MethodInfo& method, std::string reason, const Problem& problem, Features features,
                            Options options, const Hooks& hooks, ConstVector start) {
  require_fit(method, problem, features);
  PreparedView prepared = prepare_view(method, problem, options, hooks);
  // Only the finished polyhedron knows whether it is bounded and has an interior.
  if (const Set* polyhedron = problem.domain() ? nullptr : prepared.view.domain().get()) {
    const SetTraits& traits = polyhedron->traits();
    require_fit(method, problem,
                features & ~(traits.bounded ? 0 : kLinearMinimization) & ~(traits.has_interior ? 0 : kInterior));
  }
  return std::make_unique<Run>(method, std::move(reason), std::move(prepared), std::move(options), hooks, start);
}

}  // namespace

std::string misfit(const MethodInfo& method, Features features) {
  std::string lack = misfit(parts_taken(method), method.needs, features);
  if (!lack.empty() || method.problem_class != ProblemClass::kNested) return lack;
  const auto serves = [&](const MethodInfo& other) {
    return other.create != nullptr && is_local(other) && misfit(other, features).empty();
  };
  return std::ranges::any_of(all_methods(), serves) ? "" : "needs a local method that fits";
}

Solver::Solver(std::string_view method) : method_(&find_method(method)), options_(method_->options) {
  hooks_.cache = std::make_shared<FactorizationCache>();
}

std::unique_ptr<Run> Solver::start(const Problem& problem, ConstVector start) const {
  const distributed::DistributedSum* sum = distributed::sum_of(problem);
  if (sum == nullptr) return make_run(problem, start);
  std::unique_ptr<Run> run;
  sum->lockstep().section([&] { run = make_run(problem, start); });
  return run;
}

std::unique_ptr<Run> Solver::make_run(const Problem& problem, ConstVector start) const {
  require(start.empty() || start.size() == problem.dimension(),
          "the start has {} entries, but the problem has {} variables", start.size(), problem.dimension());
  if (start.empty()) start = problem.start();
  const bool automatic = method_->create == nullptr;
  const Features features = features_under(options_, *method_, problem, method_->needs);
  Choice choice = automatic ? choose_method(problem, features, options_) : Choice{method_, "it was asked for by name"};
  const Features withheld =
      automatic && (choice.method->needs & kPossiblyConvex) != 0 ? ~features_of(problem, kPossiblyConvex) : 0;
  const std::vector<double> found = start.empty() ? find_start_in_domain(problem) : std::vector<double>();
  auto run = run_of(*choice.method, std::move(choice.reason), problem, features & ~withheld,
                    options_.for_table(choice.method->options), hooks_, found.empty() ? start : found);
  if (choice.fallback != nullptr) run->set_fallback(*choice.fallback);
  return run;
}

std::unique_ptr<Run> Solver::resume(const Problem& problem, Archive& archive) const {
  std::string name;
  std::string reason;
  std::vector<double> start;
  archive.enter("run");
  archive.text("method", name);
  archive.text("reason", reason);
  archive.enter("problem");
  archive.list("start", start, 1);
  require(start.size() == problem.dimension(), "the saved run has {} variables, but this problem has {}", start.size(),
          problem.dimension());
  const MethodInfo& method = find_method(name);
  archive.require_valid(method.create != nullptr, "method");
  auto run = run_of(method, reason, problem, features_of(problem, method.needs), archive.load_options(method.options),
                    hooks_, start);
  run->persist(archive);
  return run;
}

Result Solver::solve_nested(const Problem& problem) const {
  Solver nested = *this;
  nested.hooks_.outer_check = InterruptScope::current();
  Result result = nested.solve(problem, {});
  if (result.text("status") == "time_limit" || result.text("status") == "stopped") {
    check_interrupts();
    throw Ending{Status::kTimeLimit, "the next factorization would overrun time_limit"};
  }
  return result;
}

Result Solver::solve(const Problem& problem, ConstVector start) const {
  const std::unique_ptr<Run> run = this->start(problem, start);
  run->advance(kUnlimited);
  return std::move(*run).finish();
}

}  // namespace thw
