// A program shifted to another origin and scaled to its natural units, in which the absolute tolerances of a solver are
// meaningful. All units are powers of two, so the coefficients are exact, and each constant is rounded only once.
#pragma once

#include "model/program/natural_units.hpp"

namespace thw {

class Restatement {
 public:
  // Units within the factor `ordinary_range` of the user's are left as they are. An integer variable keeps its unit,
  // and needs an integral origin. The program must outlive this object.
  Restatement(const Program& program, std::vector<double> origin, double ordinary_range);

  // Returns whether a cone that bounds a sum of squares has constants that differ by more than the factor `least`.
  static bool has_unbalanced_cone(const Program& program, double least);

  const Program& program() const { return restated_; }

  // These map a point of the restated program to the user's x, and back.
  std::vector<double> users_point(ConstVector point) const;
  std::vector<double> restated_point(ConstVector x) const;
  std::vector<double> users_direction(ConstVector direction) const;
  // Maps multipliers or a Farkas vector of the restated program to those of the user's.
  std::vector<double> users_multipliers(ConstVector multipliers) const;

  // The user's objective is objective_at_origin() + objective_unit() times the restated one, which has no constant.
  double objective_at_origin() const { return objective_at_origin_; }
  double objective_unit() const { return objective_unit_; }

 private:
  // A second-order cone whose first two rows u0 and u1 have a constant difference u0 - sign u1 is a rotated cone. It
  // stays the same cone when that difference is multiplied by a factor and u0 + sign u1 is divided by it.
  struct ConeBalance {
    size_t row;
    double sign;  // The sign is 0 for a cone that the user stated as a rotated one.
    double factor;
  };

  static std::optional<ConeBalance> balance_for(const Program& users, const Cone& cone, ConstVector offset,
                                                double least);
  void shift();
  void shift_objective();
  void shift_matrix_inequalities();
  void balance_cones();
  void rescale(double ordinary_range);

  const Program& users_;
  Program restated_;
  std::vector<double> origin_;
  std::vector<ConeBalance> balances_;
  NaturalUnits units_;
  double objective_at_origin_ = 0;
  double objective_unit_ = 1;
};

// Returns the point within the bounds that is nearest to 0, with each entry below `least` in size set to 0.
std::vector<double> far_corner(const Program& program, double least);

// Returns whether the unit of a variable or constraint differs from the user's by more than the factor
// `ordinary_range`, or the unit of the objective is far below the user's.
bool has_extreme_units(const NaturalUnits& units, double ordinary_range);

}  // namespace thw
