// The base of the methods that solve A x = b from products with a symmetric A.
#pragma once

#include "engine/linear_system/residual_certifier.hpp"
#include "methods/linear_system/preconditioner.hpp"

namespace thw {

class KrylovMethod : public Method {
 public:
  Step step() final;
  void report(Result& result) const final { preconditioner_.report(result); }

 protected:
  explicit KrylovMethod(Context& context);

  // Forgets the past steps; residual_ is the right-hand side of the new cycle.
  virtual void begin_cycle() = 0;
  virtual Step step_in_cycle() = 0;

  Workers& workers_;
  ResidualCertifier& certifier_;
  LinearOracle& oracle_;
  KrylovPreconditioner preconditioner_;
  Buffer residual_;  // by recurrence
};

MethodInfo krylov_method_info(std::string_view name, std::string_view summary, decltype(MethodInfo::create) create);

}  // namespace thw
