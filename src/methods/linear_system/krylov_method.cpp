#include "methods/linear_system/krylov_method.hpp"

#include "engine/common_options.hpp"

namespace thw {

KrylovMethod::KrylovMethod(Context& context)
    : workers_(context.workers),
      certifier_(context.certifier_as<ResidualCertifier>()),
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
          .problem_class = ProblemClass::kLinearSystem,
          .takes = kLinearSystem,
          .needs = kConstantHessian,
          .create = create};
}

}  // namespace thw
