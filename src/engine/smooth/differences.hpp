// Gradients and Jacobians are estimated here from values alone, at three levels of accuracy. The formulas come from
// kernels::CoordinateStencil; this file chooses their steps and bounds their errors.
#pragma once

#include <vector>

#include "engine/smooth/point.hpp"
#include "kernels/finite_differences.hpp"
#include "model/bounds.hpp"

namespace thw {

// For each variable a forward difference takes one call and a central one two. A verified difference takes four or
// more, is extrapolated, and comes with a bound on its error.
enum class Accuracy { kForward, kCentral, kVerified };

inline Accuracy next_accuracy(Accuracy accuracy) {
  return accuracy == Accuracy::kForward ? Accuracy::kCentral : Accuracy::kVerified;
}

// Returns the box of `bounds`, or an empty box if that is null.
inline kernels::BoxView box_of(const Bounds* bounds) { return bounds != nullptr ? bounds->view() : kernels::BoxView{}; }

// A variable whose range is within rounding of 0 is fixed, and its derivatives have no effect.
inline bool is_fixed_within_rounding(double x, double range) { return range <= 16 * kEpsilon * std::abs(x); }

// A function of this type returns f(x), which is not finite outside the domain.
using ValueFunction = FunctionRef<double(ConstVector x)>;

class DifferenceGradient {
 public:
  // A verified slope may be off by `relative_error` times its size. Under constraints that must be 0, because a large
  // slope cancels against them.
  DifferenceGradient(size_t dimension, const Bounds* bounds, double relative_error)
      : bounds_(bounds), relative_error_(relative_error), step_factors_(dimension, 1) {}

  // Writes point.gradient and point.gradient_error, which is infinite unless the differences are verified. The steps
  // keep rounding errors below `tolerance`. Returns false if some variable has no neighbour inside the domain.
  bool differentiate(ValueFunction value_at, Accuracy accuracy, double tolerance, Point& point);

 private:
  const Bounds* bounds_;
  double relative_error_;
  // Each variable keeps the factor by which its step was adapted. It is below 1 where the truncation error was too
  // large, and above 1 where noise hid the change of the value.
  std::vector<double> step_factors_;
};

// Writes the dense Jacobian, by rows, of a function that has these values at x. For verified differences it also
// writes a bound on the error of each entry. Returns false if some variable has no neighbour inside the domain.
bool difference_jacobian(kernels::VectorFunction f, kernels::BoxView box, ConstVector x, ConstVector values,
                         Accuracy accuracy, Vector jacobian, Vector error);

}  // namespace thw
