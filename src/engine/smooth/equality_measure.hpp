// How far a point is from optimal under the constraints Ax = b.
#pragma once

#include "linalg/equality_system.hpp"
#include "model/problem.hpp"

namespace thw {

class EqualityMeasure {
 public:
  explicit EqualityMeasure(const Equalities& equalities);

  // b - Ax, valid until the next call.
  ConstVector residual(ConstVector x);
  // Whether the residual is no more than rounding explains, or than this share of the terms of its row.
  bool is_feasible(ConstVector x, double share_of_terms = 64 * kEpsilon);

  // |g - A'y| in the largest entry, for the least-squares multipliers y.
  double stationarity(ConstVector gradient);
  // That vector itself, until the next call.
  ConstVector projected_gradient() const { return work_; }
  ConstVector multipliers() const { return multipliers_; }

  // A unit vector y with A'y = 0 and b'y > 0, checked on the data, or nothing if the equations have a solution.
  std::vector<double> contradiction();
  // The size of x up to which that vector rules out a solution, with its residuals as they are.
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
