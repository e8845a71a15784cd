// A DampedSystem solves min |A p + r|^2 + damping |p|^2 for one matrix A and many values of the damping.
#pragma once

#include "model/functions/function.hpp"

namespace thw {

class DampedSystem : public Interface {
 public:
  // Sets A to the Jacobian with column j multiplied by scales[j]. A zero scale fixes that variable.
  virtual void load(ConstVector jacobian, ConstVector scales, ConstVector residuals) = 0;

  // Returns false if A'A + damping I is singular to working precision.
  virtual bool solve(double damping, Vector p) = 0;

  // Computes v = (A'A + damping I)^-1 v for the damping of the last solve.
  virtual void apply_inverse(Vector v) = 0;
};

// A dense Jacobian is factored by QR, which does not square its condition number. A sparse one uses the normal
// equations.
std::unique_ptr<DampedSystem> make_damped_system(const FunctionTraits& traits, size_t dimension);

}  // namespace thw
