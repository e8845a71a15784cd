#include "methods/auto.hpp"

#include <algorithm>

#include "engine/common_options.hpp"
#include "engine/linear/convexity.hpp"
#include "engine/population/space.hpp"
#include "engine/smooth/curvature.hpp"
#include "linalg/matrix.hpp"
#include "methods/registry.hpp"
#include "methods/solver.hpp"
#include "model/constraints.hpp"
#include "model/functions/quadratic.hpp"

namespace thw {
namespace {

// Past this order one dense factorization costs seconds.
constexpr size_t kDenseOrder = 3000;

struct Candidate {
  std::string_view method;
  std::string_view reason;
  std::string_view fallback = {};
};

// Past this order the master problems of cutting-plane cost more than many thousands of subgradient steps.
constexpr size_t kCutOrder = 200;

// Returns the candidates for a domain, a regularizer or a nonsmooth objective. If none fits, the refusal of the first
// says why.
std::vector<Candidate> composite_candidates(const Problem& problem, Features features) {
  std::vector<Candidate> all;
  const bool smooth = (features & kNonsmoothObjective) == 0;
  if (smooth && problem.regularizer()) {
    all = {{"fista", "the objective is smooth, and the regularizer has a prox"}};
  } else if (smooth) {
    all.push_back({"projected-gradient", "the objective is smooth, and the domain has a projection"});
    all.push_back({"frank-wolfe", "the objective is smooth, and the domain has linear minimization"});
    all.push_back({"fista", "the objective is smooth, and the domain has a projection"});
  }
  const std::string_view by_cuts = smooth ? "no exact prox is known here; the objective is taken to be convex"
                                          : "the objective is nonsmooth, and is taken to be convex";
  if (problem.dimension() <= kCutOrder) all.push_back({"cutting-plane", by_cuts});
  all.push_back({"subgradient", by_cuts});
  all.push_back({"cutting-plane", by_cuts});
  const Candidate first = all.front();
  std::erase_if(all, [&](const Candidate& c) { return !misfit(find_method(c.method), features).empty(); });
  return all.empty() ? std::vector{first} : all;
}

// Past this order a search of the whole box takes too many calls.
constexpr size_t kSampledOrder = 300;

std::string_view reason_to_sample(const Problem& problem, const FunctionTraits& traits, Features features) {
  if (traits.gradient || traits.residuals > 0 || (features & (kRows | kDomain | kRegularizer)) != 0) return {};
  if (traits.by_population) return "the objective's values come for many points at once";
  if (traits.nonsmooth) return "the objective gives values only, and is nonsmooth";
  const Program* box = problem.stored_program();
  const bool in_box =
      box != nullptr && std::max(kernels::max_norm(box->lower), kernels::max_norm(box->upper)) < population::kNoBound;
  return in_box && !traits.convex && problem.dimension() <= kSampledOrder
             ? "the objective gives values only, within a box"
             : "";
}

// The population methods are listed by the fraction of the bbob targets that they reach.
std::vector<Candidate> samplers(Features features, std::string_view reason) {
  std::vector<Candidate> all{{"differential-evolution", reason}, {"cma-es", reason}, {"annealing", reason}};
  if ((features & kNonsmoothObjective) == 0)
    all.push_back({"lbfgs", "the objective gives values only, and an option of this method is set"});
  return all;
}

// A quadratic function counts as a program only with parts that the methods for functions handle less well or not at
// all.
bool is_best_solved_as_program(const Problem& problem, Features features) {
  if ((features & (kIntegers | kCones)) != 0) return true;
  if ((features & kAllParts & ~kProgramParts) != 0) return false;
  return !problem.function() ||
         ((features & kInequalityRows) != 0 && convexity_of(*whole_program(problem)) != Convexity::kNot);
}

std::vector<Candidate> program_candidates(Features features) {
  if ((features & kIntegers) != 0) return {{"branch-and-bound", "the program has integer variables"}};
  if ((features & kCones) != 0) return {{"interior-point", "the program has cones or matrix inequalities"}};
  if ((features & kQuadraticObjective) != 0) return {{"interior-point", "the program has a quadratic objective"}};
  return {{"simplex", "the problem is a linear program"},
          {"interior-point", "the problem is a linear program, and an option of this method is set"}};
}

// From this many variables on, a sparse Hessian makes nonlinear-interior-point the best choice for any constraints.
constexpr size_t kLargeOrder = 50;

// The interior-point method is the faster and the more reliable of the two wherever it has exact first derivatives of
// nonlinear rows, and on large problems. Each takes over where the other stalls.
std::vector<Candidate> constrained_candidates(const Problem& problem, const FunctionTraits& traits,
                                              std::string_view reason) {
  const Candidate interior{"nonlinear-interior-point", reason, "augmented-lagrangian"};
  const Candidate penalty{"augmented-lagrangian", reason, "nonlinear-interior-point"};
  const Constraints* rows = problem.constraints();
  const bool is_large_and_sparse =
      problem.dimension() >= kLargeOrder && (traits.hessian_pattern || (rows != nullptr && rows->function().pattern));
  const bool has_exact_rows = traits.gradient && (rows != nullptr ? rows->function().has_jacobian : traits.formula);
  return is_large_and_sparse || has_exact_rows ? std::vector{interior, penalty} : std::vector{penalty, interior};
}

// Returns the candidates, with the best first.
std::vector<Candidate> candidates_for(const Problem& problem, Features features) {
  const auto has = [&](Features any) { return (features & any) != 0; };
  if (is_best_solved_as_program(problem, features)) return program_candidates(features);
  const FunctionPtr objective = minimized_objective(problem);
  const FunctionTraits& traits = objective->traits();
  if (problem.is_linear_system()) {
    if (is_diagonally_dominant(*static_cast<const Quadratic&>(*problem.function()).matrix())) {
      return {{"cg", "the matrix has a positive, dominant diagonal, so it has no negative eigenvalue"}};
    }
    return {{"minres", "the matrix is symmetric, and not known to be positive definite"}};
  }
  if (problem.moves() != nullptr) return {{"annealing", "the problem has a move callback"}};
  if (problem.manifold()) {
    if (has_second_derivatives(traits)) {
      return {{"riemannian-trust-region", "x lies on a manifold, and the objective has second derivatives"},
              {"riemannian-lbfgs", "x lies on a manifold, and an option of this method is set"}};
    }
    return {{"riemannian-lbfgs", "x lies on a manifold"},
            {"riemannian-trust-region", "x lies on a manifold, and an option of this method is set"}};
  }
  if (has(kRegularizer | kNonsmoothObjective) && misfit(find_method("proximal-newton"), features).empty()) {
    return {{"proximal-newton", "the objective is a linear model with a kink in its penalty or its loss"}};
  }
  if (problem.constraints() != nullptr)
    return constrained_candidates(problem, traits, "there are nonlinear constraints");
  if (traits.sampled)
    return {{"sgd", "the objective is known by samples alone"},
            {"svrg", "the objective is known by samples alone, and an option of this method is set"}};
  if (const std::string_view reason = reason_to_sample(problem, traits, features); !reason.empty())
    return samplers(features, reason);
  if (has(kDomain | kRegularizer | kNonsmoothObjective)) return composite_candidates(problem, features);
  if (has(kInequalityRows)) return constrained_candidates(problem, traits, "there are linear inequalities");
  if (has(kEqualityRows) && has(kBounds)) {
    return constrained_candidates(problem, traits, "there are linear equalities together with bounds");
  }
  if (has(kEqualityRows | kBounds) && !traits.built_in && traits.hessian_pattern &&
      problem.dimension() >= kLargeOrder) {
    const std::string_view reason = "there are bounds or equalities, and the objective has a sparse Hessian";
    return {{"nonlinear-interior-point", reason, "augmented-lagrangian"},
            {has(kBounds) ? "trust-region" : "newton", reason},
            {has(kBounds) ? "lbfgs" : "newton", reason}};
  }
  if (has(kEqualityRows)) return {{"newton", "there are linear equalities"}};
  const bool bounded = has(kBounds);
  const size_t n = problem.dimension();
  std::vector<Candidate> candidates;
  if (traits.residuals > 0 && (traits.jacobian_pattern || n <= kDenseOrder)) {
    candidates.push_back({"levenberg-marquardt", "the objective is a sum of squared residuals"});
  }
  if (traits.built_in) {
    // On the fits measured, lbfgs and newton-cg are about equally fast.
    candidates.push_back({"lbfgs", "the objective is built in, and preconditions itself"});
    candidates.push_back({"newton-cg", "the objective has exact Hessian products"});
  } else if (!bounded && (traits.hessian_pattern || (traits.hessian && n <= kDenseOrder))) {
    candidates.push_back({"newton", "the objective has a Hessian that can be factored, and there are no constraints"});
  } else if (has_second_derivatives(traits)) {
    candidates.push_back({"trust-region", "the objective has second derivatives to multiply by"});
  }
  candidates.push_back({"lbfgs", !traits.gradient
                                     ? "the objective gives values only, so its gradient comes from differences"
                                 : bounded ? "the objective has a gradient, and the only constraints are bounds"
                                           : "the objective has a gradient, and there are no constraints"});
  candidates.push_back({"cma-es", "an option of this method is set"});
  return candidates;
}

}  // namespace

// Methods that share the name of an option may differ in its choices; the table accepts them all.
void merge_option(const OptionSpec& spec, OptionTable& table) {
  const auto known =
      std::find_if(table.specs.begin(), table.specs.end(), [&](const OptionSpec& s) { return s.name == spec.name; });
  if (known == table.specs.end()) return table.specs.push_back(spec);
  std::vector<std::string_view> choices = known->choices;
  for (const std::string_view choice : spec.choices) {
    if (std::find(choices.begin(), choices.end(), choice) == choices.end()) choices.push_back(choice);
  }
  if (choices == known->choices) return;
  *known =
      choice_option(spec.name, std::move(choices), "Passed to the chosen method, which takes its own choices only.");
}

MethodInfo auto_method(std::span<const MethodInfo> others) {
  const CommonDefaults defaults{.tolerance_description =
                                    "Bounds the chosen method's measure of optimality. Unset, its own default holds."};
  OptionTable table = option_table("auto", {}, defaults);
  for (const std::string_view name : {"lbfgs",
                                      "newton",
                                      "newton-cg",
                                      "trust-region",
                                      "levenberg-marquardt",
                                      "cg",
                                      "simplex",
                                      "interior-point",
                                      "branch-and-bound",
                                      "proximal-newton",
                                      "augmented-lagrangian",
                                      "nonlinear-interior-point",
                                      "projected-gradient",
                                      "frank-wolfe",
                                      "fista",
                                      "subgradient",
                                      "cutting-plane",
                                      "sgd",
                                      "svrg",
                                      "riemannian-lbfgs",
                                      "riemannian-trust-region",
                                      "cma-es",
                                      "differential-evolution",
                                      "annealing"}) {
    const auto method = std::find_if(others.begin(), others.end(), [&](const MethodInfo& m) { return m.name == name; });
    for (const OptionSpec& spec : method->options.specs) merge_option(spec, table);
  }
  return {.name = "auto",
          .family = "any",
          .summary = "Picks a method from the structure of the problem, and says why.",
          .options = std::move(table),
          .create = nullptr};
}

Choice choose_method(const Problem& problem, Features features, const Options& options) {
  const std::vector<Candidate> candidates = candidates_for(problem, features);
  const auto unknown_setting = [&](const MethodInfo& method) {
    return std::find_if(options.settings().begin(), options.settings().end(),
                        [&](const Options::Setting& s) { return method.options.find(s.name) == nullptr; });
  };
  for (const Candidate& candidate : candidates) {
    const MethodInfo& method = find_method(candidate.method);
    if (unknown_setting(method) != options.settings().end()) continue;
    return {&method, std::string(candidate.reason),
            candidate.fallback.empty() ? nullptr : &find_method(candidate.fallback)};
  }
  const MethodInfo& method = find_method(candidates.front().method);
  return {&method, fmt::format("{}; it has no use for the option '{}'", candidates.front().reason,
                               unknown_setting(method)->name)};
}

}  // namespace thw
