#include "methods/solver.hpp"

#include "base/error.hpp"
#include "base/names.hpp"
#include "methods/auto.hpp"
#include "methods/registry.hpp"

namespace thw {
namespace {

// A method's own test may assume the kind of problem that its family takes.
std::string_view misfit(const MethodInfo& method, const Problem& problem) {
  const bool takes_programs = method.family == "linear-programming";
  if (takes_programs == (problem.program() != nullptr)) return method.misfit(problem);
  return takes_programs ? "needs a linear program" : "takes no linear programs";
}

void require_fit(const MethodInfo& method, const Problem& problem) {
  const std::string_view lack = misfit(method, problem);
  if (lack.empty()) return;
  std::vector<std::string_view> fitting;
  for (const MethodInfo& other : all_methods()) {
    if (other.create != nullptr && misfit(other, problem).empty()) fitting.push_back(other.name);
  }
  if (fitting.empty()) fail(ErrorCode::kUnsupported, "{} {}, and no other method fits this problem", method.name, lack);
  fail(ErrorCode::kUnsupported, "{} {}. Methods that fit this problem: {}", method.name, lack, join_names(fitting));
}

}  // namespace

Solver::Solver(std::string_view method) : method_(&find_method(method)), options_(method_->options) {}

std::unique_ptr<Run> Solver::start(const Problem& problem, ConstVector start) const {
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

Result Solver::solve(const Problem& problem, ConstVector start) const {
  const std::unique_ptr<Run> run = this->start(problem, start);
  run->advance(kUnlimited);
  return std::move(*run).finish();
}

}  // namespace thw
