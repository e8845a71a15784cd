// Every finite difference in the library takes its steps and formulas from this file. They follow Nocedal and Wright,
// "Numerical Optimization" (2006), section 8.1.
//
// No function is evaluated outside its bounds. A box with empty arrays stands for a problem without bounds.
#pragma once

#include <array>
#include <cmath>

#include "base/buffer.hpp"
#include "base/function_ref.hpp"
#include "kernels/box.hpp"

namespace thw::kernels {

// These relative steps, eps^(1/2) and eps^(1/3), balance truncation against rounding when the function and its
// derivatives are near 1.
inline constexpr double kForwardStep = 1.5e-8;
inline constexpr double kCentralStep = 6e-6;

// A relative step is multiplied by this size of its variable.
inline double typical_size(double x) { return std::max(1.0, std::abs(x)); }

// Returns the distance from x to the upper bound of variable j if `sign` is positive, and else to its lower bound.
inline double distance_to_bound(BoxView box, size_t j, double x, double sign) {
  return box.lower.empty() ? kInfinity : sign > 0 ? box.upper[j] - x : x - box.lower[j];
}

// Returns the step of a one-sided difference, which goes backward if going forward would cross the upper bound.
inline double one_sided_step(double x, double step, double upper) { return x + step <= upper ? step : -step; }

// Halving the step of a second-order formula quarters its truncation error, so a third of the change estimates the
// error that is left. Adding this to `fine` is Richardson extrapolation.
inline double richardson_correction(double coarse, double fine) { return (fine - coarse) / 3; }

// Writes (F(to) - F(from)) / (to - from) for a vector function along a line or a curve. `f` returns an empty vector
// outside its domain, and then the result is false. Its two results must not share storage, but `out` may be either.
bool directional_difference(FunctionRef<ConstVector(double t)> f, double from, double to, Vector out);

// Writes the central difference at t = 0 of a function that writes its values, and returns false outside its domain.
// The values at `step` and `-step` stay in `ahead` and `behind`.
bool central_difference(FunctionRef<bool(double t, Vector values)> f, double step, Vector ahead, Vector behind,
                        Vector out);

// A function of this type writes F(x), and returns false outside its domain.
using VectorFunction = FunctionRef<bool(ConstVector x, Vector values)>;

// A stencil estimates one column of the Jacobian of F at a time, from x and two neighbours along that variable. Each
// formula places the neighbours and returns false if it finds too few inside the bounds and the domain. The accessors
// then describe the formula that was placed last. All formulas use the offsets that remain after rounding.
class CoordinateStencil {
 public:
  // `values` is F(x). The arguments must outlive the stencil.
  CoordinateStencil(VectorFunction f, BoxView box, ConstVector x, ConstVector values);

  double distance_to_bound(size_t j, double sign) const { return kernels::distance_to_bound(box_, j, x_[j], sign); }

  // Places the secant between these two offsets, clipped to the bounds. x itself replaces an end outside the domain.
  bool secant(size_t j, double ahead, double behind);
  // Places a forward difference, or a backward one if need be. It shortens the step until one is inside the domain.
  bool first_order(size_t j, double step);
  // Places a parabola, with one neighbour on each side if possible and else both on one side. It shortens `step` in
  // the same way, and leaves the spacing that it used there.
  bool second_order(size_t j, double& step);
  // Places the last parabola again with half its offsets, as Richardson extrapolation requires.
  bool halve(size_t j);

  void write_slopes(Vector out) const;
  // Returns the sum of the absolute weights of the values in a slope, which is the factor on their rounding errors.
  double amplification() const { return std::abs(weight_a_) + std::abs(weight_b_) + std::abs(weight_a_ + weight_b_); }
  // These return the offset of neighbour k, which is 0 or 1, and the change of F_i from x to it.
  double offset(size_t k) const { return neighbours_[k].offset; }
  double change(size_t k, size_t i) const { return values_at(k)[i] - values_[i]; }

 private:
  struct Neighbour {
    double requested_offset = 0;
    // The offset is 0 if the neighbour was not evaluated or is outside the domain.
    double offset = 0;
    Buffer values;
  };

  void evaluate(size_t k, size_t j, double offset);
  bool fit_parabola();
  ConstVector values_at(size_t k) const { return offset(k) != 0 ? ConstVector(neighbours_[k].values) : values_; }

  VectorFunction f_;
  BoxView box_;
  ConstVector x_;
  ConstVector values_;
  // This equals x between evaluations.
  Buffer moved_;
  std::array<Neighbour, 2> neighbours_;
  bool is_parabola_ = false;
  double weight_a_ = 0;
  double weight_b_ = 0;
};

}  // namespace thw::kernels
