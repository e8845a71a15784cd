#include "engine/nonlinear/kkt_check.hpp"

#include <cmath>

#include "engine/common_options.hpp"
#include "engine/linear/proofs.hpp"
#include "engine/nonlinear/active_set.hpp"
#include "engine/nonlinear/constrained_oracle.hpp"
#include "engine/nonlinear/kkt_residuals.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

struct Findings {
  double objective;
  double measure;
  KktResiduals residuals;
  Array multipliers;
  Array reduced_costs;
  ActiveSet active;
};

Array copy_of(ConstVector multipliers, size_t count) {
  require(multipliers.size() == count, "there are {} multipliers, but the problem has {}", multipliers.size(), count);
  require_finite(multipliers, "multipliers");
  return {multipliers.begin(), multipliers.end()};
}

Findings examine_function(const View& problem, ConstVector x, std::optional<ConstVector> given, double tolerance) {
  const OptionTable table = option_table("the KKT check", {});
  Options options(table);
  options.set("tolerance", tolerance);
  Context context(problem, std::move(options), {});
  ConstrainedOracle oracle(context);
  const Rows& rows = oracle.rows();
  Array y = given ? problem.to_view_order(copy_of(*given, rows.count())) : Array();
  kernels::scale(problem.sign(), y, y);
  // No callback is called outside the bounds, so such a point is examined at its projection.
  Array inside(x.begin(), x.end());
  if (problem.bounds() != nullptr) problem.bounds()->project(inside);
  oracle.refine_differences(Accuracy::kVerified);
  const NlpIteratePtr at = oracle.evaluate(inside);
  if (!at) fail(ErrorCode::kNumerical, "x is outside the domain of the objective or of the constraints");
  ActiveSet active(rows, *at, tolerance);
  if (!given) y = active.estimate_multipliers(at->gradient);
  KktResiduals residuals = kkt_residuals(rows, *at, y);
  residuals.feasibility = std::max(residuals.feasibility, kernels::max_norm(added(inside, -1, x)));
  Array reduced_costs = rows.lagrangian_gradient(*at, y);
  for (Array* sensitivities : {&y, &reduced_costs}) kernels::scale(problem.sign(), *sensitivities, *sensitivities);
  return {problem.sign() * at->value, residuals.measure(), residuals,
          problem.to_users_order(y),  reduced_costs,       std::move(active)};
}

Findings examine_program(const View& problem, ConstVector x, std::optional<ConstVector> given, double tolerance) {
  const Program& program = *problem.program();
  if (program.is_conic() && !given) {
    fail(ErrorCode::kUnsupported, "the multipliers of cones and matrix inequalities are not estimated; give them");
  }
  const ProgramCheck check(program, tolerance, ProgramCheck::Units::kUsers);
  const Rows rows(problem);
  const NlpIterate at = rows.linear_part({x.begin(), x.end()});
  ActiveSet active(rows, at, tolerance);
  Array y = given ? copy_of(*given, program.multiplier_count()) : Array(rows.count());
  if (!given) {
    // Without multipliers the reduced costs are the gradient. The signs are those of minimizing.
    Array gradient = check.optimality(x, y).reduced_costs;
    kernels::scale(program.sense(), gradient, gradient);
    kernels::scale(program.sense(), active.estimate_multipliers(gradient), y);
  }
  Optimality found = check.optimality(x, y);
  KktResiduals residuals{found.dual.size, found.primal.size, 0, found.gap};
  // This is for information only: the dual residual already covers wrong signs, each relative to its terms.
  for (size_t i = 0; i < rows.count(); ++i) {
    if (std::isinf(rows.bound_for(i, program.sense() * y[i])))
      residuals.signs = std::max(residuals.signs, std::abs(y[i]));
  }
  return {found.objective, found.measure(), residuals, y, std::move(found.reduced_costs), std::move(active)};
}

}  // namespace

Result check_kkt(const Problem& problem, ConstVector x, std::optional<ConstVector> multipliers, double tolerance) {
  require_finite(x, "x");
  require(tolerance >= 0 && tolerance < kInfinity, "the tolerance must be finite and not negative, not {}", tolerance);
  if (problem.manifold())
    fail(ErrorCode::kUnsupported, "the KKT check takes no manifold; thw_manifold_gradient measures stationarity there");
  if (problem.domain() || problem.regularizer()) {
    fail(
        ErrorCode::kUnsupported,
        "the KKT conditions are checked for bounds, equalities and constraints, and would leave out this problem's {}; "
        "state it as constraints, or read the certificate of a solve",
        problem.domain() ? "domain" : "regularizer");
  }
  const Features parts = features_of(problem) & kAllParts;
  if ((parts & kIntegers) != 0) fail(ErrorCode::kUnsupported, "integer variables have no first-order conditions");
  // A program is measured as the method that "auto" picks would measure it, and any other problem as the nonlinear
  // methods would.
  const bool is_program = (parts & ~kProgramParts) == 0 && (!problem.function() || (parts & kCones) != 0);
  if (!is_program && (parts & kCones) != 0)
    fail(ErrorCode::kUnsupported, "the KKT check takes no {}", describe_parts(parts & (kCones | ~kProgramParts)));
  const View view(problem, is_program ? View::Form::kProgram : View::Form::kFunction);
  const Findings found = (is_program ? examine_program : examine_function)(view, x, multipliers, tolerance);
  const KktResiduals& residuals = found.residuals;
  const bool passed = found.measure <= tolerance;
  const size_t rank = found.active.rank();
  const bool independent = rank == found.active.count();
  std::string message = fmt::format(
      "the conditions {} tolerance = {}: stationarity {:.3g}, feasibility {:.3g}, signs {:.3g}, complementarity {:.3g}",
      passed ? "hold within" : "fail at", tolerance, residuals.stationarity, residuals.feasibility, residuals.signs,
      residuals.complementarity);
  if (!independent) {
    message += fmt::format("; the {} active gradients have rank {}, so multipliers need not exist or be unique",
                           found.active.count(), rank);
  }
  if ((parts & kCones) != 0) {
    message += "; the active set and its rank cover the rows and bounds only, not the cones";
  }
  Result result;
  result.set("passed", int64_t{passed ? 1 : 0});
  result.set_text("message", message);
  result.set("objective", found.objective);
  result.set("measure", found.measure);
  result.set("stationarity", residuals.stationarity);
  result.set("primal_residual", residuals.feasibility);
  result.set("signs", residuals.signs);
  result.set("complementarity", residuals.complementarity);
  result.set("multipliers", found.multipliers);
  result.set("reduced_costs", found.reduced_costs);
  result.set("active_rows", view.to_users_order(found.active.row_states()));
  result.set("active_bounds", found.active.bound_states());
  result.set("active_count", static_cast<int64_t>(found.active.count()));
  result.set("rank", static_cast<int64_t>(rank));
  result.set("independent", int64_t{independent ? 1 : 0});
  return result;
}

}  // namespace thw
