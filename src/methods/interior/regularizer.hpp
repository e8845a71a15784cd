// This chooses the regularization of each factorization from the outcome of the last one. Too little loses pivots to
// rounding, and too much leaves errors that refinement removes only slowly.
#pragma once

#include "methods/interior/kkt_system.hpp"
#include "methods/interior/refinement.hpp"

namespace thw::interior {

// The dynamic regularization stays between epsilon and this.
inline constexpr double kMaxDynamicRegularization = 1e-10;
// The static regularization stays between these two.
inline constexpr double kMinStaticRegularization = 1e-14;
inline constexpr double kMaxStaticRegularization = 1e-7;

// A direction is usable if it allows a step of this length and its refined error is below these bounds. The stricter
// bound applies where pivots were lost, since more regularization is then likely to help.
inline constexpr double kMinUsableStep = 1e-3;
inline constexpr double kMaxUsableError = 1e6;
inline constexpr double kMaxErrorWithLostPivots = 1e4;
// A usable direction with a larger error than this still changes the regularization of the next factorization.
inline constexpr double kPoorError = 10;

class Regularizer {
 public:
  // Dropping a lost pivot suits a definite matrix, such as a Schur complement without any rows.
  explicit Regularizer(const ConicForm& form)
      : form_(form), dynamic_{.relative = kEpsilon, .drops_pivots = !form.blocks.empty() && form.matrix.lines() == 0} {}

  // The primal and dual parts are balanced so that they perturb their equations by the same relative amount, whatever
  // the sizes of x and z.
  Regularization at(const Point& point) const {
    const double primal = std::max(kernels::norm(point.x), 1e-3 * kernels::norm(point.s));
    const double dual =
        std::max(kernels::norm(point.z), 1e-3 * (form_.quadratic.lines() > 0 ? std::min(1.0, primal) : 1));
    const double ratio = primal > 0 && dual > 0 ? std::clamp(dual / primal, 1e-30, 1e30) : 1;
    return {level_ * ratio, level_ / ratio, dynamic_};
  }

  // Adapts the regularization, and returns whether the direction can be used. `tries` counts the directions of this
  // iteration that could not.
  bool update_from(size_t lost_pivots, const Refinement::Outcome& refinement, double step, int tries) {
    const bool lost = lost_pivots > 0;
    const bool usable = step > kMinUsableStep && refinement.error < (lost ? kMaxErrorWithLostPivots : kMaxUsableError);
    const bool poor = refinement.error > kPoorError;
    if (!usable || (lost && poor)) {
      dynamic_.relative = std::min(10 * dynamic_.relative, kMaxDynamicRegularization);
      if (!usable) level_ = std::min(10 * level_, kMaxStaticRegularization);
    } else if (!lost && (poor || refinement.steps >= 3)) {
      level_ = std::max(level_ / 10, kMinStaticRegularization);
      dynamic_.relative = std::max(dynamic_.relative / 3, kEpsilon);
    }
    dynamic_.drops_pivots = dynamic_.drops_pivots || (!usable && lost && tries >= 2 && !form_.blocks.empty());
    return usable;
  }

 private:
  const ConicForm& form_;
  // To be stable in any order of elimination, the product of the two static parts must be about epsilon.
  double level_ = 1e-8;
  DynamicRegularization dynamic_;
};

}  // namespace thw::interior
