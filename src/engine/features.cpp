#include "engine/features.hpp"

#include "engine/composite/region.hpp"
#include "engine/distributed/distributed_sum.hpp"
#include "engine/linear/convexity.hpp"
#include "model/constraints.hpp"
#include "model/functions/linear_model.hpp"
#include "model/functions/quadratic.hpp"

namespace thw {
namespace {

struct PartText {
  Features bit;
  std::string_view name;
  // Where this is empty, the refusal is "takes no" and the name without its article.
  std::string_view refusal;
};

// A refusal names the first of these that applies.
constexpr PartText kPartTexts[] = {
    {kMovesInBounds, "bounds with a move callback", "takes no bounds together with a move callback"},
    {kMaximizedRegularizer, "a regularizer in a maximization",
     "cannot maximize with a regularizer (minimize the negative of the objective instead)"},
    {kAlteredSpecialObjective, "a linear system or distributed sum that is maximized or has further terms",
     "cannot maximize a linear system or a distributed sum, or add terms to one"},
    {kOracleObjective, "an objective given as a function", "needs a linear program, or a quadratic one with entries"},
    {kMoves, "a move callback"},
    {kManifold, "a manifold"},
    {kSampledObjective, "a sampled objective", "needs exact values, which a sampling oracle does not give"},
    {kDomain, "a domain"},
    {kRegularizer, "a regularizer"},
    {kNonsmoothObjective, "a nonsmooth objective", "needs a smooth objective"},
    {kNonlinearConstraints, "nonlinear constraints"},
    {kNonlinearEqualities, "nonlinear equalities",
     "takes no equalities by callback, since they have no interior (linear ones go to thw_problem_set_equalities)"},
    {kLinearSystem, "a linear system", "minimizes, and does not solve linear systems"},
    {kCones, "cones or matrix inequalities"},
    {kQuadraticObjective, "a quadratic objective"},
    {kIntegers, "integer variables",
     "takes no integer variables (relax_integers = 1 makes auto, simplex and interior-point drop the marks)"},
    {kInequalityRows, "linear inequalities"},
    {kEqualityRows, "linear equalities", "takes no equalities"},
    {kBounds, "bounds"},
    {kNoVariables, "no variables", "needs at least one variable"}};

constexpr std::pair<Features, std::string_view> kCapabilityTexts[] = {
    {kOneVariable, "takes one variable only"},
    {kOnManifold, "needs a manifold"},
    {kResiduals, "needs a function made from residuals, as the whole objective of a minimization"},
    {kConstantHessian, "needs a linear system or a quadratic objective"},
    {kTermsInOneProcess, "needs all terms in one process, which svrg does not"},
    {kFiniteSum, "needs a finite sum: a linear model, or a callback for batches"},
    {kSeparableFit,
     "needs a linear model with one output, and no more than bounds and an l1 or elastic-net regularizer"},
    {kFeatureEntries, "needs the entries of the features, which a callback matrix does not give"},
    {kOverlappingBoxes, "finds no point that is both within the bounds and in the domain"},
    {kOneDomain, "takes no linear rows together with a domain"},
    {kSubgradients, "needs subgradients, which differences do not give at a kink"},
    {kPossiblyConvex, "needs a convex objective to minimize or a concave one to maximize, and this is neither"},
    {kSingleSet, "has no exact projection or linear minimization over bounds together with a domain that is no box"},
    {kProjection, "needs a domain that has a projection"},
    {kRegularizerProx, "needs a regularizer that has a prox"},
    {kJointProx,
     "has no exact prox for a regularizer together with rows or a domain that is no box, nor for bounds together with "
     "a regularizer other than l1, squared l2 or the elastic net"},
    {kRegularizerSubgradients, "needs a regularizer that has subgradients"},
    {kProxOrSubgradients, "needs a regularizer that has subgradients, or an exact prox within the constraints"},
    {kLinearMinimization, "needs a bounded domain that has linear minimization, or finite bounds on every variable"},
    {kSeparation, "needs a domain that has separation or a projection"},
    {kInterior, "needs a domain that is known to have an interior"}};

constexpr Features bit_if(bool condition, Features bit) { return condition ? bit : 0; }

Features program_parts(const Program* program) {
  if (program == nullptr) return 0;
  Features parts = bit_if(program->is_conic(), kCones) | bit_if(program->integer_count() > 0, kIntegers) |
                   bit_if(program->is_quadratic(), kQuadraticObjective) |
                   bit_if(program->variables() == 0, kNoVariables);
  for (size_t i = 0; i < program->rows(); ++i)
    parts |= program->row_lower[i] == program->row_upper[i] ? kEqualityRows : kInequalityRows;
  return parts;
}

// A stated domain may confine x to a subspace on which a quadratic function is convex, so there its user is believed.
bool is_known_nonconvex(const Problem& problem) {
  if (problem.function() && explicit_quadratic(problem) == nullptr)
    return problem.sense() < 0 && problem.function()->traits().convex;
  return !(problem.function() && problem.domain()) && convexity_of(*whole_program(problem)) == Convexity::kNot;
}

Features objective_features(const Problem& problem) {
  if (!problem.function()) return kSubgradients | kConstantHessian | kTermsInOneProcess;
  const Quadratic* quadratic = explicit_quadratic(problem);
  const distributed::DistributedSum* sum = distributed::sum_of(problem);
  const bool is_distributed = sum != nullptr && sum->share().total_terms > 0;
  const FunctionPtr objective = minimized_objective(problem);
  const FunctionTraits& traits = objective->traits();
  const auto* fit = dynamic_cast<const LinearModel*>(objective.get());
  const FunctionPtr& penalty = problem.regularizer();
  return (quadratic == nullptr ? kOracleObjective
                               : bit_if(quadratic->matrix()->stored_entries() > 0, kQuadraticObjective)) |
         bit_if(traits.nonsmooth, kNonsmoothObjective) | bit_if(traits.sampled, kSampledObjective) |
         bit_if(objective != problem.function() && (sum != nullptr || problem.is_linear_system()),
                kAlteredSpecialObjective) |
         bit_if(traits.gradient, kSubgradients) | bit_if(traits.residuals > 0, kResiduals) |
         bit_if(traits.quadratic && traits.hessian_product, kConstantHessian) |
         bit_if(!is_distributed, kTermsInOneProcess) | bit_if(traits.terms > 0 || is_distributed, kFiniteSum) |
         bit_if(fit != nullptr && (!penalty || penalty->traits().coordinate_penalty), kSeparableFit) |
         bit_if(fit != nullptr && fit->samples().features->has_entries(), kFeatureEntries);
}

// Rows make a polyhedron with the bounds. Whether it is bounded and has an interior is known only once it is built.
Features region_capabilities(const View& view, Features parts) {
  const composite::Region region(view);
  const Set* set = region.set();
  const bool has_rows = (parts & kRows) != 0;
  const FunctionTraits* penalty = view.regularizer() ? &view.regularizer()->traits() : nullptr;
  const bool has_prox = penalty == nullptr || penalty->prox;
  const bool has_joint_prox =
      penalty == nullptr || (set == nullptr && !has_rows && (region.box() == nullptr || penalty->coordinate_penalty));
  const bool has_subgradients = penalty == nullptr || penalty->gradient;
  return bit_if(!region.is_empty(), kOverlappingBoxes) | bit_if(!has_rows || !view.domain(), kOneDomain) |
         bit_if(!region.is_intersection(), kSingleSet) |
         bit_if(set == nullptr || set->traits().projection, kProjection) | bit_if(has_prox, kRegularizerProx) |
         bit_if(has_joint_prox, kJointProx) | bit_if(has_subgradients, kRegularizerSubgradients) |
         bit_if(has_subgradients || (has_prox && has_joint_prox), kProxOrSubgradients) |
         bit_if(has_rows || region.can_minimize(), kLinearMinimization) |
         bit_if(!view.domain() || view.domain()->can_separate(), kSeparation) |
         bit_if((set == nullptr || set->traits().has_interior) && (parts & kEqualityRows) == 0, kInterior);
}

}  // namespace

Features features_of(const Problem& problem, Features wanted) {
  const View view(problem, View::Form::kStated);
  const Constraints* nonlinear = problem.constraints();
  const Features parts =
      program_parts(problem.stored_program()) | bit_if(view.bounds() != nullptr, kBounds) |
      bit_if(nonlinear != nullptr, kNonlinearConstraints) |
      bit_if(nonlinear != nullptr && nonlinear->has_equality(), kNonlinearEqualities) |
      bit_if(problem.domain() != nullptr, kDomain) | bit_if(problem.regularizer() != nullptr, kRegularizer) |
      bit_if(problem.manifold() != nullptr, kManifold | kOnManifold) | bit_if(problem.moves() != nullptr, kMoves) |
      bit_if(problem.is_linear_system(), kLinearSystem) |
      bit_if(problem.moves() != nullptr && view.bounds() != nullptr, kMovesInBounds) |
      bit_if(problem.regularizer() && problem.sense() < 0, kMaximizedRegularizer);
  return parts | objective_features(problem) | region_capabilities(view, parts) |
         bit_if(problem.dimension() == 1, kOneVariable) |
         bit_if((wanted & kPossiblyConvex) == 0 || !is_known_nonconvex(problem), kPossiblyConvex);
}

std::string misfit(Features takes, Features needs, Features present) {
  for (const auto& [bit, name, refusal] : kPartTexts) {
    if ((present & ~takes & bit) == 0) continue;
    return refusal.empty() ? fmt::format("takes no {}", name.substr(name.starts_with("a ") ? 2 : 0))
                           : std::string(refusal);
  }
  for (const auto& [bit, refusal] : kCapabilityTexts) {
    if ((needs & ~present & bit) != 0) return std::string(refusal);
  }
  return {};
}

std::string describe_parts(Features parts) {
  std::string text;
  for (const PartText& part : kPartTexts) {
    if ((parts & part.bit) == 0) continue;
    parts &= ~part.bit;
    text += fmt::format("{}{}", text.empty() ? "" : (parts & kAllParts) == 0 ? " together with " : ", ", part.name);
  }
  return text;
}

}  // namespace thw
