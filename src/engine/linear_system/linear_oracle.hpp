// A Krylov method reaches a quadratic f with the Hessian A only through this oracle. Each product counts as a call.
#pragma once

#include "base/buffer.hpp"
#include "engine/counting_oracle.hpp"

namespace thw {

class LinearOracle : public CountingOracle {
 public:
  explicit LinearOracle(Context& context);

  // Writes out = A v and returns v'A v. It keeps the last call of the budget in reserve, for the residual of the point
  // to return.
  double multiply(ConstVector v, Vector out);
  // Counts a product that the caller is about to form from the entries of A, with the same reserve.
  void spend_unreserved_call();
  // Writes the diagonal of A, which the objective must offer.
  void diagonal(Vector out);

  // Writes the residual -grad f(x), and returns f(x). The caller must have charged the call.
  double residual(ConstVector x, Vector out);
  // Does the same at 0 without a call. Returns false unless the objective is a Quadratic.
  bool residual_at_zero(Vector out, double& objective) const;

  // Returns whether the last call failed or asked to stop, so that no other should follow.
  bool was_cut_off() const { return calling_; }

 private:
  // The Hessian is constant, and is taken at this point.
  Buffer origin_;
  // This is b, if the problem is a linear system.
  Buffer rhs_;
  bool calling_ = false;
};

}  // namespace thw
