#include "methods/solver.hpp"

#include <array>

#include "base/archive.hpp"
#include "base/error.hpp"
#include "base/interrupts.hpp"
#include "base/names.hpp"
#include "engine/distributed/distributed_sum.hpp"
#include "engine/keepsake.hpp"
#include "methods/auto.hpp"
#include "methods/registry.hpp"
#include "model/program/program.hpp"

namespace thw {
namespace {

constexpr std::array<std::pair<Features, std::string_view>, 8> kRefusals{{
    {kProgram, "takes no linear, quadratic or conic programs"},
    {kMoves, "takes no move callback"},
    {kManifold, "takes no manifold"},
    {kSampledObjective, "needs exact values, which a sampling oracle does not give"},
    {kDomain, "takes no domain"},
    {kRegularizer, "takes no regularizer"},
    {kNonsmoothObjective, "needs a smooth objective"},
    {kNonlinearConstraints, "takes no nonlinear constraints"},
}};

void require_fit(const MethodInfo& method, const Problem& problem) {
  const std::string_view lack = misfit(method, problem);
  if (lack.empty()) return;
  const bool has_integers = problem.program() != nullptr && problem.program()->integer_count() > 0;
  std::vector<std::string_view> fitting;
  for (const MethodInfo& other : all_methods()) {
    if (other.create != nullptr && misfit(other, problem).empty() &&
        (!has_integers || other.family == "integer-programming"))
      fitting.push_back(other.name);
  }
  if (fitting.empty()) fail(ErrorCode::kUnsupported, "{} {}, and no other method fits this problem", method.name, lack);
  fail(ErrorCode::kUnsupported, "{} {}. Methods that fit this problem: {}", method.name, lack, join_names(fitting));
}

}  // namespace

// A method's own test may assume that the problem has no feature that it does not take.
std::string_view misfit(const MethodInfo& method, const Problem& problem) {
  if ((method.takes & kProgram) != 0 && problem.program() == nullptr) return "needs a linear program";
  for (const auto& [feature, refusal] : kRefusals) {
    if ((problem.features() & ~method.takes & feature) != 0) return refusal;
  }
  return method.misfit(problem);
}

Solver::Solver(std::string_view method) : method_(&find_method(method)), options_(method_->options) {
  hooks_.keepsake = std::make_shared<Keepsake>();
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
  const bool automatic = method_->create == nullptr;
  Choice choice = automatic ? choose_method(problem, options_) : Choice{method_, "it was asked for by name"};
  require_fit(*choice.method, problem);
  Options options(choice.method->options);
  for (const auto& [name, value] : options_.settings()) {
    if (choice.method->options.find(name) != nullptr) options.set(name, value);
  }
  return std::make_unique<Run>(*choice.method, std::move(choice.reason), problem, std::move(options), hooks_, start);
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
  archive.require_sound(method.create != nullptr, "method");
  require_fit(method, problem);
  auto run = std::make_unique<Run>(method, reason, problem, archive.load_options(method.options), hooks_, start);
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
