// A Krylov method's only way to a quadratic f with the Hessian A. It counts the products and checks what comes back.
#pragma once

#include "base/buffer.hpp"
#include "engine/counting_oracle.hpp"

namespace thw {

class LinearOracle : public CountingOracle {
 public:
  explicit LinearOracle(Context& context);

  // out = A v. Returns v'A v. It keeps the last call of the budget back, for the residual of the point to return.
  double multiply(ConstVector v, Vector out);
  // Counts a product that the caller is about to form from the entries of A, with the same reserve.
  void spend_unreserved_call();
  // The diagonal of A, for an objective that offers it.
  void diagonal(Vector out);

  // Writes the residual -grad f(x), and returns f(x). The caller has spent the call.
  double residual(ConstVector x, Vector out);
  // The same at 0 without a call, if the objective is a Quadratic.
  bool residual_at_zero(Vector out, double& objective) const;

  // Whether the last call failed or asked to stop, so that no other should follow.
  bool was_cut_off() const { return calling_; }

 private:
  Buffer origin_;  // where the constant Hessian is taken
  Buffer rhs_;     // b, if this is a linear system
  bool calling_ = false;
};

}  // namespace thw
