#include "methods/linear_system/krylov_method.hpp"

#include "engine/common_options.hpp"

namespace thw {
namespace {

ResidualCertifier& install_certifier(Context& context, ConstVector start) {
  // The table's default is that of a linear system. A gradient has the same default under every method.
  if (!context.problem.is_linear_system()) {
    context.budget.set_default_tolerance(CommonDefaults().tolerance);
  }
  return context.install_certifier<ResidualCertifier>(start);
}

std::string_view misfit(const Problem& problem) {
  const FunctionTraits& traits = problem.objective().traits();
  if (!traits.quadratic || !traits.hessian_product) return "needs a linear system or a quadratic objective";
  if (problem.equalities() != nullptr) return "takes no equalities";
  return problem.bounds() != nullptr ? "takes no bounds" : "";
}

}  // namespace

KrylovMethod::KrylovMethod(Context& context, ConstVector start)
    : workers_(context.workers),
      certifier_(install_certifier(context, start)),
      oracle_(certifier_.oracle()),
      preconditioner_(context, oracle_),
      residual_(context.problem.dimension()) {}

Step KrylovMethod::step() {
  if (certifier_.cycle_is_new()) {
    preconditioner_.prepare();
    certifier_.first_residual(residual_);
    begin_cycle();
  }
  return step_in_cycle();
}

MethodInfo krylov_method_info(std::string_view name, std::string_view summary, decltype(MethodInfo::create) create) {
  const CommonDefaults defaults{
      .tolerance = 1e-8,
      .tolerance_description =
          "Converged when the relative residual of a linear system is at most this. For a quadratic objective it "
          "bounds the largest entry of the gradient, and is 1e-6 unless set. 0 runs until no progress is possible."};
  return {.name = name,
          .family = "linear-system",
          .summary = summary,
          .options = option_table(name, {KrylovPreconditioner::option()}, defaults),
          .misfit = misfit,
          .create = create};
}

}  // namespace thw
