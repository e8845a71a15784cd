// A ConeGroup is all the cones of one kind. Each cone has a scaling matrix H with Hz = s, and linearizes
// complementarity as ds + H dz = -c. The right-hand side c is s for the predictor (affine-scaling) step, which heads
// straight for the solution.
#pragma once

#include "linalg/kkt/quasi_definite.hpp"
#include "methods/interior/point.hpp"

namespace thw::interior {

struct PrimalDual {
  double least() const { return std::min(primal, dual); }

  double primal;
  double dual;
};

// Complementarity products outside this band count as badly centred, and Gondzio's correctors move them toward it.
struct CentralityBand {
  // Returns the change that would bring a product into the band. A very large product is not moved all the way.
  double correction(double product) const { return std::max(std::min(std::max(product, low), high) - product, -high); }

  double low;
  double high;
};

class ConeGroup : public Interface {
 public:
  // Returns s'z at the centre, which is the degree of the barrier.
  virtual double degree() const = 0;
  // Adds multiples of the centre to s and z.
  virtual void add_centre(PrimalDual amounts, Point& point) const = 0;

  // Returns false if the point is not inside the cones. The members below use the scaling of the last point that was.
  virtual bool update_scaling(const Point& point) = 0;

  // Forms the corrector right-hand side, which aims at complementarity products of `mu` and corrects for `weight` times
  // the second-order term of the predictor.
  virtual void form_corrector_rhs(const Point& point, const Point& predictor, double weight, double mu,
                                  Vector cone_rhs) = 0;
  // Changes the right-hand side so that the products after these steps come nearer to the band.
  virtual void correct_centrality(const Point& /*point*/, const Point& /*direction*/, PrimalDual /*steps*/,
                                  CentralityBand /*band*/, Vector /*cone_rhs*/) {}

  // Shortens the steps so that they do not go beyond the boundary.
  virtual void limit_steps(const Point& point, const Point& direction, PrimalDual& steps) = 0;
};

// The rows of these cones stay in the KKT matrix, where they have the explicit block -H.
class ExplicitCones : public ConeGroup {
 public:
  // Slack i has the node first_node + i.
  virtual void declare_blocks(int first_node, QuasiDefinitePattern& pattern) = 0;
  virtual void write_blocks(int first_node, QuasiDefiniteValues& values) const = 0;
  // Computes ds = -H dz.
  virtual void slack_change(ConstVector dz, Vector ds) const = 0;
};

std::unique_ptr<ExplicitCones> make_second_order_cones(const ConicForm& form);
std::unique_ptr<ExplicitCones> make_nonsymmetric_cones(const ConicForm& form);

}  // namespace thw::interior
