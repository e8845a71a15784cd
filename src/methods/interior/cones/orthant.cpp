#include "methods/interior/cones/orthant.hpp"

#include <array>

namespace thw::interior {
namespace {

double max_step(ConstVector change, ConstVector inverse, double limit) {
  // This is the ratio test. It keeps four independent minima, so that no comparison waits for the one before.
  std::array<double, 4> least{};
  size_t i = 0;
  for (; i + least.size() <= change.size(); i += least.size()) {
    for (size_t k = 0; k < least.size(); ++k) least[k] = std::min(least[k], change[i + k] * inverse[i + k]);
  }
  for (; i < change.size(); ++i) least[0] = std::min(least[0], change[i] * inverse[i]);
  const double fastest = -*std::min_element(least.begin(), least.end());
  return fastest * limit > 1 ? 1 / fastest : limit;
}

}  // namespace

void Orthant::add_centre(PrimalDual amounts, Point& point) const {
  for (double& entry : slacks_.of(point.s)) entry += amounts.primal;
  for (double& entry : slacks_.of(point.z)) entry += amounts.dual;
}

bool Orthant::update_scaling(const Point& point) {
  const ConstVector s = slacks_.of(point.s);
  const ConstVector z = slacks_.of(point.z);
  for (size_t i = 0; i < s.size(); ++i) {
    const double inverse_product = 1 / (s[i] * z[i]);
    inverse_s_[i] = z[i] * inverse_product;
    inverse_z_[i] = s[i] * inverse_product;
  }
  kernels::multiply(z, inverse_s_, weights_);
  bool inside = true;
  for (size_t i = 0; i < s.size(); ++i) inside &= std::min(s[i], weights_[i]) > 0;
  return inside && kernels::max_norm(weights_) < kInfinity;
}

void Orthant::form_corrector_rhs(const Point& point, const Point& predictor, double weight, double mu,
                                 Vector cone_rhs) {
  for (size_t i = slacks_.begin; i < slacks_.end; ++i)
    cone_rhs[i] = point.s[i] + (weight * predictor.s[i] * predictor.z[i] - mu) * inverse_z_[i - slacks_.begin];
}

void Orthant::correct_centrality(const Point& point, const Point& direction, PrimalDual steps, CentralityBand band,
                                 Vector cone_rhs) {
  for (size_t i = slacks_.begin; i < slacks_.end; ++i) {
    const double product = (point.s[i] + steps.primal * direction.s[i]) * (point.z[i] + steps.dual * direction.z[i]);
    cone_rhs[i] -= band.correction(product) * inverse_z_[i - slacks_.begin];
  }
}

void Orthant::limit_steps(const Point& /*point*/, const Point& direction, PrimalDual& steps) {
  steps.primal = max_step(slacks_.of(direction.s), inverse_s_, steps.primal);
  steps.dual = max_step(slacks_.of(direction.z), inverse_z_, steps.dual);
}

}  // namespace thw::interior
