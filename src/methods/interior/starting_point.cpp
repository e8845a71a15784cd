// Where all cones are orthants or second-order cones, the start is Mehrotra's: the s and z of least norm that satisfy
// the linear equations are shifted into the cones. Otherwise s and z are multiples of the centre of the cones.
//
// Mehrotra, "On the implementation of a primal-dual interior point method" (1992).
#include "methods/interior/iteration.hpp"

namespace thw::interior {
namespace {

// The start is shifted into the cones by at least this fraction of the size of x, or of the costs.
constexpr double kMinRelativeShift = 1e-3;
// A start far out multiplies S and kappa by these factors.
constexpr double kFarSlack = 1e5;
constexpr double kFarKappa = 1e3;

struct Spectrum {
  double least = kInfinity;
  double trace = 0;
};

Spectrum spectrum_of(const ConicForm& form, ConstVector u) {
  Spectrum spectrum;
  for (const double entry : form.orthant.of(u)) spectrum = {std::min(spectrum.least, entry), spectrum.trace + entry};
  for (const Range cone : form.second_order_cones) {
    const double head = u[cone.begin];
    spectrum = {std::min(spectrum.least, head - kernels::norm(cone.of(u).subspan(1))), spectrum.trace + head};
  }
  return spectrum;
}

double size_or_one(ConstVector values) {
  const double size = kernels::max_norm(values);
  return size > 0 ? size : 1;
}

void move_inside(const ConicForm& form, const Cones& cones, Point& point) {
  // The shifts have a floor, since s or z may come out as 0 or as mere rounding error.
  const PrimalDual least{kernels::max_norm(form.offset) > 0 ? kMinRelativeShift * size_or_one(point.x) : 1,
                         kernels::max_norm(form.cost) > 0 ? kMinRelativeShift * size_or_one(form.cost) : 1};
  cones.add_centre({std::max(-1.5 * spectrum_of(form, point.s).least, least.primal),
                    std::max(-1.5 * spectrum_of(form, point.z).least, least.dual)},
                   point);
  const double complementarity = kernels::dot(point.s, point.z) * 0.5;
  cones.add_centre(
      {complementarity / spectrum_of(form, point.z).trace, complementarity / spectrum_of(form, point.s).trace}, point);
}

void start_by_least_squares(const ConicForm& form, Cones& cones, KktSystem& kkt, Point& point) {
  cones.add_centre({1, 1}, point);
  cones.update_scaling(point);
  kkt.factor({1e-8, 1e-8, {1e-14}});
  const std::vector<double> zeros(std::max(form.variables(), form.slacks()));
  std::vector<double> primal_error(form.slacks());
  kernels::scale(-1, form.offset, primal_error);
  Point dual(form, Point::Kind::kNoMatrices);
  kkt.solve_two({zeros, primal_error, zeros}, point, {form.cost, zeros, zeros}, dual);
  // A quadratic term couples the primal and the dual problem, so their solutions are added.
  form.quadratic.lines() > 0 ? point.add(1, dual) : void(std::copy(dual.z.begin(), dual.z.end(), point.z.begin()));
  if (cones.degree > 0) move_inside(form, cones, point);
}

}  // namespace

// Semidefinite relaxations often leave Z no interior. S then grows without bound, and the error of the objective is
// about the inverse of its size; from a start far out it has that size already. A large kappa keeps tau from scaling it
// back.
void find_starting_point(const ConicForm& form, Cones& cones, KktSystem& kkt, bool moderate, Point& point) {
  const bool far = !moderate && !form.blocks.empty() && form.orthant.begin == form.zero.end;
  if (form.nonsymmetric.size() > 0 || !form.blocks.empty()) {
    cones.add_centre({(far ? kFarSlack : 1) * size_or_one(form.offset), size_or_one(form.cost)}, point);
  } else {
    start_by_least_squares(form, cones, kkt, point);
  }
  point.tau() = 1;
  point.kappa() = cones.degree > 0 ? (far ? kFarKappa : 1) * kernels::dot(point.s, point.z) / cones.degree : 1;
}

}  // namespace thw::interior
