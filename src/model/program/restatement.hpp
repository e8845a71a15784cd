// The same program about another origin and in other units, in which a solver's absolute tolerances mean what they
// should. All units are powers of two, so the coefficients are exact, and each constant is rounded only once.
#pragma once

#include "model/program/natural_units.hpp"

namespace thw {

class Restatement {
 public:
  // Units that differ from the user's by less than the factor `slack` are left as they are. An integer variable keeps
  // its unit, and needs a whole origin. The program must outlive this.
  Restatement(const Program& program, std::vector<double> origin, double slack);

  // Whether a cone that bounds a sum of squares has constants that differ by more than the factor `least`.
  static bool has_unbalanced_cone(const Program& program, double least);

  const Program& program() const { return restated_; }

  // The user's x from a point of the restated program, and back.
  std::vector<double> users_point(ConstVector point) const;
  std::vector<double> restated_point(ConstVector x) const;
  std::vector<double> users_direction(ConstVector direction) const;
  // The user's multipliers, or a Farkas vector of the user's program.
  std::vector<double> users_multipliers(ConstVector multipliers) const;

  // The user's objective is objective_at_origin() + objective_unit() times the restated one, which has no constant.
  double objective_at_origin() const { return objective_at_origin_; }
  double objective_unit() const { return objective_unit_; }

 private:
  // A second-order cone whose first two rows u0 and u1 have u0 - sign u1 constant is a rotated one, and stays the same
  // cone when that difference is multiplied by a factor and u0 + sign u1 divided by it.
  struct Boost {
    size_t row;
    double sign;  // 0 for a cone that is stated as a rotated one
    double factor;
  };

  static std::optional<Boost> boost_for(const Program& users, const Cone& cone, ConstVector offset, double least);
  void shift();
  void shift_objective();
  void shift_matrix_inequalities();
  void balance_cones();
  void rescale(double slack);

  const Program& users_;
  Program restated_;
  std::vector<double> origin_;
  std::vector<Boost> boosts_;
  NaturalUnits units_;
  double objective_at_origin_ = 0;
  double objective_unit_ = 1;
};

// The point of the variables' bounds that is nearest to 0, without its entries that are below `least` in size.
std::vector<double> far_corner(const Program& program, double least);

// Whether a unit of a variable or a constraint is more than the factor `slack` from the user's, or the objective's is
// far below it.
bool has_extreme_units(const NaturalUnits& units, double slack);

}  // namespace thw
