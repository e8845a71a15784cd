// The KKT residuals say how far a point with multipliers y is from the first-order conditions, in the problem's own
// units.
#pragma once

#include "engine/nonlinear/rows.hpp"

namespace thw {

struct KktResiduals {
  double measure() const { return std::max({stationarity, feasibility, signs, complementarity}); }

  // This is the largest entry of the projected gradient of f - y'c, at its worst within the error of verified
  // differences.
  double stationarity = 0;
  // This is the largest violation of a bound of a row or of a variable.
  double feasibility = 0;
  // This is the largest |y_i| max(1, |gradient of c_i|) among multipliers whose sign belongs to an infinite row bound.
  double signs = 0;
  // This is the largest |y_i| times the distance, beyond rounding, of c_i from the bound that y_i belongs to. The
  // product does not change when a row is scaled, so no scaling can make an inactive row look active.
  double complementarity = 0;
};

KktResiduals kkt_residuals(const Rows& rows, const NlpIterate& at, ConstVector y);

// Returns a bound on the error that differences put into each entry of the gradient of f - y'c.
Array lagrangian_gradient_error(const Rows& rows, const NlpIterate& at, ConstVector y);

}  // namespace thw
