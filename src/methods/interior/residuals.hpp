// The residuals tell how far an iterate with tau = 1 is from a solution.
#pragma once

#include "methods/interior/point.hpp"

namespace thw::interior {

struct Residuals {
  explicit Residuals(const ConicForm& form);

  void update(const ConicForm& form, const Point& point);
  double measure() const { return std::max({primal_size, dual_size, gap}); }

  // The primal residual is s - Gx - h, and the dual residual is Px + q - G'z.
  std::vector<double> primal;
  std::vector<double> dual;
  // The weight of an entry is 1 over the sum of the magnitudes of its terms.
  std::vector<double> primal_weights;
  std::vector<double> dual_weights;

  double objective = 0;
  double objective_size = 0;
  // This is s'z + kappa.
  double complementarity = 0;
  // These three are relative, much as the certifier will find them.
  double primal_size = 0;
  double dual_size = 0;
  double gap = 0;

  // These are the relative residuals of z as a Farkas ray and of x as an unbounded ray. Each is infinite if the vector
  // proves nothing.
  double farkas_residual = kInfinity;
  double ray_residual = kInfinity;

 private:
  std::vector<double> nodes_;
  std::vector<double> node_terms_;
  std::vector<double> curvature_;
};

// Writes for each variable and row of the matrix the sum of the multipliers of its slacks, each with its sign.
void sum_multipliers(const ConicForm& form, ConstVector z, Vector nodes);
// This is the transpose of sum_multipliers(): each slack before the semidefinite ones gets the signed value of its
// variable or row.
void copy_to_slacks(const ConicForm& form, ConstVector nodes, Vector slacks);

}  // namespace thw::interior
