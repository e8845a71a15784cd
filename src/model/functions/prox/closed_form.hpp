// These are the base classes of functions whose operations have closed forms and need no work space.
#pragma once

#include "base/function_ref.hpp"
#include "model/functions/function.hpp"

namespace thw::prox {

// Copies weights to the start of `out`, and refuses any that is negative or not finite.
void copy_weights(ConstVector weights, Vector out);

// Finds by bisection the largest a in [0, 1] for which `conjugate` is finite at a * y. Returns 0 if it is infinite at
// the origin.
double domain_scale_by_bisection(FunctionRef<double(ConstVector)> conjugate, ConstVector y);

// Returns the traits of a built-in nonsmooth convex function with a subgradient, a prox and a conjugate.
FunctionTraits nonsmooth_traits(double lipschitz);

// The operations of a ClosedForm mean the same as those of an Evaluator.
class ClosedForm : public Function {
 public:
  using Function::Function;

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const final;

  virtual double evaluate(ConstVector x, Vector gradient) const = 0;
  virtual void prox(ConstVector v, double step, Vector out) const = 0;
  virtual double conjugate(ConstVector y) const = 0;
  virtual double conjugate_domain_scale(ConstVector y) const = 0;
  virtual double dual_norm(ConstVector /*y*/) const { return kNaN; }
  // Returns the second derivative in variable i, for a smooth function with a diagonal Hessian.
  virtual double curvature(size_t /*i*/, double /*entry*/) const { return 0; }
};

// The conjugate of a norm is the indicator of the dual norm's unit ball.
class Norm : public ClosedForm {
 public:
  Norm(size_t n, double lipschitz) : ClosedForm(n, nonsmooth_traits(lipschitz)) {}

  double conjugate(ConstVector y) const final;
  double conjugate_domain_scale(ConstVector y) const final;
  double dual_norm(ConstVector y) const override = 0;
};

}  // namespace thw::prox
