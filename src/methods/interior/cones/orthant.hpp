// This is the nonnegative orthant, whose scaling is H = diag(s / z).
#pragma once

#include "methods/interior/cones/cone_group.hpp"

namespace thw::interior {

class Orthant final : public ConeGroup {
 public:
  explicit Orthant(const ConicForm& form)
      : slacks_(form.orthant), weights_(slacks_.size()), inverse_s_(slacks_.size()), inverse_z_(slacks_.size()) {}

  // Returns z / s, which is the diagonal of H^-1.
  ConstVector weights() const { return weights_; }

  double degree() const override { return static_cast<double>(slacks_.size()); }
  void add_centre(PrimalDual amounts, Point& point) const override;
  bool update_scaling(const Point& point) override;
  void form_corrector_rhs(const Point& point, const Point& predictor, double weight, double mu,
                          Vector cone_rhs) override;
  void correct_centrality(const Point& point, const Point& direction, PrimalDual steps, CentralityBand band,
                          Vector cone_rhs) override;
  void limit_steps(const Point& point, const Point& direction, PrimalDual& steps) override;

 private:
  Range slacks_;
  std::vector<double> weights_;
  std::vector<double> inverse_s_;
  std::vector<double> inverse_z_;
};

}  // namespace thw::interior
