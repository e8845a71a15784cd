// KrylovMethod is the base of the methods that solve A x = b from products with a symmetric A. They run in cycles, and
// the certifier starts each cycle from the true residual.
#pragma once

#include "engine/common_options.hpp"
#include "engine/linear_system/residual_certifier.hpp"
#include "methods/linear_system/preconditioner.hpp"

namespace thw {

class KrylovMethod : public Method {
 public:
  Step step() final {
    if (certifier_.cycle_is_new()) {
      preconditioner_.prepare();
      certifier_.first_residual(residual_);
      begin_cycle();
    }
    return step_in_cycle();
  }

  void report(Result& result) const final { preconditioner_.report(result); }

 protected:
  explicit KrylovMethod(Context& context)
      : workers_(context.workers),
        certifier_(context.certifier_as<ResidualCertifier>()),
        oracle_(certifier_.oracle()),
        preconditioner_(context, oracle_),
        residual_(context.problem.dimension()) {}

  // Restarts the recurrence, with residual_ as the right-hand side of the new cycle.
  virtual void begin_cycle() = 0;
  virtual Step step_in_cycle() = 0;

  Workers& workers_;
  ResidualCertifier& certifier_;
  LinearOracle& oracle_;
  KrylovPreconditioner preconditioner_;
  // The residual is updated by recurrence, so it drifts from the true one.
  Buffer residual_;
};

inline MethodInfo krylov_method_info(std::string_view name, std::string_view summary,
                                     decltype(MethodInfo::create) create) {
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
