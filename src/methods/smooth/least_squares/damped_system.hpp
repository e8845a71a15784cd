// The problems  min |A p + r|^2 + damping |p|^2  for one matrix A and many dampings.
#pragma once

#include "model/functions/function.hpp"

namespace thw {

class DampedSystem {
 public:
  DampedSystem() = default;
  DampedSystem(const DampedSystem&) = delete;
  DampedSystem& operator=(const DampedSystem&) = delete;
  virtual ~DampedSystem() = default;

  // A is the Jacobian with column j times scales[j]. A zero scale freezes that variable.
  virtual void load(ConstVector jacobian, ConstVector scales, ConstVector residuals) = 0;

  // False if A'A + damping I is singular to rounding.
  virtual bool solve(double damping, Vector p) = 0;

  // v = (A'A + damping I)^-1 v, for the damping that was solved last.
  virtual void apply_inverse(Vector v) = 0;
};

// QR for a dense Jacobian, which does not square its condition; the normal equations for a sparse one.
std::unique_ptr<DampedSystem> make_damped_system(const FunctionTraits& traits, size_t dimension);

}  // namespace thw
