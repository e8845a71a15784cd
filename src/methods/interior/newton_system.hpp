// This computes Newton directions in the homogeneous embedding, at an iterate that is scaled to tau = 1.
//
// A direction with dtau = t is t times the iterate plus a remainder d with tau fixed. The residuals r are homogeneous,
// so d solves the KKT system for the errors (reduction + t) r and the right-hand side c + 2 t s. The last equation of
// the embedding becomes
//
//   r_dual'dx - r_primal'dz = z'c + c_kappa + (t - reduction) (s'z + kappa).
//
// Neither q nor h appears, so every right-hand side vanishes with the residuals, and nothing large cancels.
//
// Xu, Hung and Ye, "A simplified homogeneous and self-dual linear programming algorithm and its implementation" (1996);
// Andersen and Ye, "On a homogeneous algorithm for the monotone complementarity problem" (1999).
#pragma once

#include "methods/interior/kkt_system.hpp"
#include "methods/interior/residuals.hpp"

namespace thw::interior {

// This is the right-hand side of the Newton equations. A full step removes the fraction `reduction` of the residuals.
// `cones` is the c of the linearized complementarity, and `kappa` is c_kappa.
struct NewtonRhs {
  double reduction;
  std::vector<double> cones;
  double kappa;
};

class NewtonSystem {
 public:
  NewtonSystem(const ConicForm& form, Cones& cones, KktSystem& kkt, const Point& point, const Residuals& residuals);

  // Computes the predictor (affine-scaling) direction, and sets `rhs` to its right-hand side. This must be the first
  // call after each factorization.
  void predict(NewtonRhs& rhs, Point& out);
  void solve(const NewtonRhs& rhs, Point& out);

  // The error of a direction is its residual in the dual equations, followed by that in the primal ones. The
  // semidefinite slacks are left out, since their equations hold by construction.
  size_t error_size() const { return form_.variables() + form_.semidefinite.begin; }
  void find_error(const Point& direction, double reduction, Vector error);
  // Computes the correction of a direction that would remove this error if the factors were exact.
  void solve_for_error(ConstVector error, Point& out);

 private:
  KktRhs kkt_rhs(double reduction, ConstVector cone_rhs);
  double residual_product(const Point& fixed_tau, ConstVector block_rhs) const;
  void add_tau_change(const NewtonRhs& rhs, Point& out) const;
  void complete(DirectionKind kind, double reduction, Point& out);

  const ConicForm& form_;
  Cones& cones_;
  KktSystem& kkt_;
  const Point& point_;
  const Residuals& residuals_;
  // A unit of dtau adds these to a direction and to the last equation.
  Point tau_direction_;
  double tau_pivot_ = 0;
  // This is H^-1 r_primal on the semidefinite slacks.
  std::vector<double> scaled_residual_;
  std::vector<double> dual_error_;
  std::vector<double> primal_error_;
  std::vector<double> cone_rhs_;
  std::vector<double> second_rhs_;
  std::vector<double> nodes_;
};

}  // namespace thw::interior
