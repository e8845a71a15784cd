// This measures how far a point is from optimal under the constraints Ax = b.
#pragma once

#include "linalg/equality_system.hpp"
#include "model/problem.hpp"

namespace thw {

class EqualityMeasure {
 public:
  explicit EqualityMeasure(const Equalities& equalities);

  // Returns b - Ax, which is valid until the next call.
  ConstVector residual(ConstVector x);
  // Returns whether each residual is within rounding, or within this fraction of the sum of the terms of its row.
  bool is_feasible(ConstVector x, double relative_tolerance = 64 * kEpsilon);

  // Returns the largest entry of |g - A'y| for the least-squares multipliers y.
  double stationarity(ConstVector gradient);
  // These return g - A'y and y, which are valid until the next call.
  ConstVector projected_gradient() const { return work_; }
  ConstVector multipliers() const { return multipliers_; }

  // Returns a Farkas certificate: a unit vector y with A'y = 0 and b'y > 0, checked on the data. It is empty if the
  // equations have a solution.
  std::vector<double> farkas_certificate();
  // Returns the size of x up to which that certificate, with its rounding errors, rules out a solution.
  double radius() const { return radius_; }

 private:
  void project(Vector u, Vector v);

  const Equalities& equalities_;
  EqualitySystem projection_;
  bool is_factored_ = false;
  Buffer row_norms_{equalities_.target.size()};
  Buffer terms_{equalities_.target.size()};
  Buffer residual_{equalities_.target.size()};
  Buffer multipliers_{equalities_.target.size()};
  Buffer work_;
  double radius_ = 0;
};

}  // namespace thw
