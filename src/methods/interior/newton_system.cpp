#include "methods/interior/newton_system.hpp"

namespace thw::interior {

NewtonSystem::NewtonSystem(const ConicForm& form, Cones& cones, KktSystem& kkt, const Point& point,
                           const Residuals& residuals)
    : form_(form),
      cones_(cones),
      kkt_(kkt),
      point_(point),
      residuals_(residuals),
      tau_direction_(form, Point::Kind::kNoMatrices),
      scaled_residual_(form.blocks.empty() ? 0 : form.slacks()),
      dual_error_(form.variables()),
      primal_error_(form.slacks()),
      cone_rhs_(scaled_residual_.size()),
      second_rhs_(form.slacks()),
      nodes_(form.nodes()) {}

KktRhs NewtonSystem::kkt_rhs(double reduction, ConstVector cone_rhs) {
  kernels::scale(reduction, residuals_.dual, dual_error_);
  kernels::scale(reduction, residuals_.primal, primal_error_);
  if (form_.blocks.empty()) return {dual_error_, primal_error_, cone_rhs};
  kernels::add_scaled(cone_rhs, -reduction, scaled_residual_, cone_rhs_);
  return {dual_error_, primal_error_, cone_rhs_};
}

// Returns r_dual'dx - r_primal'dz. On the semidefinite slacks dz is not known yet, so -H^-1 (c + ds) takes its place.
double NewtonSystem::residual_product(const Point& fixed_tau, ConstVector block_rhs) const {
  const Range others{0, form_.semidefinite.begin};
  const ConstVector primal = residuals_.primal;
  double sum = kernels::dot(residuals_.dual, fixed_tau.x) - kernels::dot(others.of(primal), others.of(fixed_tau.z));
  if (form_.blocks.empty()) return sum;
  sum += kernels::dot(form_.semidefinite.of(ConstVector(scaled_residual_)), form_.semidefinite.of(fixed_tau.s));
  return sum + (block_rhs.empty() ? 0 : kernels::dot(form_.semidefinite.of(primal), block_rhs));
}

void NewtonSystem::add_tau_change(const NewtonRhs& rhs, Point& out) const {
  const Range others{0, form_.semidefinite.begin};
  const ConstVector cone_rhs = rhs.cones;
  const ConstVector block_rhs = form_.semidefinite.of(cone_rhs);
  const double cone_term = kernels::dot(others.of(point_.z), others.of(cone_rhs)) +
                           kernels::dot(form_.semidefinite.of(point_.s), block_rhs) + rhs.kappa;
  out.tau() = 0;
  out.kappa() = -rhs.kappa;
  out.add((residual_product(out, block_rhs) - cone_term + rhs.reduction * residuals_.complementarity) / tau_pivot_,
          tau_direction_);
}

// The semidefinite slacks are recomputed from dx, since much may have cancelled when the change of tau was added.
void NewtonSystem::complete(DirectionKind kind, double reduction, Point& out) {
  const Vector ds = form_.semidefinite.of(out.s);
  kernels::dot_lines(form_.block_matrix.view(), out.x.data(), ds.data());
  kernels::add_scaled(ds, out.tau(), form_.semidefinite.of(ConstVector(form_.offset)), ds);
  kernels::add_scaled(ds, -reduction, form_.semidefinite.of(ConstVector(residuals_.primal)), ds);
  cones_.semidefinite.complete(kind, out);
}

void NewtonSystem::predict(NewtonRhs& rhs, Point& out) {
  rhs.reduction = 1;
  rhs.kappa = point_.kappa();
  rhs.cones.assign(point_.s.begin(), point_.s.begin() + static_cast<std::ptrdiff_t>(form_.semidefinite.begin));
  const ConstVector block_z = form_.semidefinite.of(point_.z);
  rhs.cones.insert(rhs.cones.end(), block_z.begin(), block_z.end());
  cones_.semidefinite.apply_inverse_scaling(residuals_.primal, scaled_residual_);
  const KktRhs predictor = kkt_rhs(1, rhs.cones);
  kernels::add_scaled(predictor.cones, 1, rhs.cones, second_rhs_);
  kkt_.solve_two(predictor, out, {predictor.dual_error, predictor.primal_error, second_rhs_}, tau_direction_);
  // In exact arithmetic the pivot is kappa plus a sum of squares.
  const double block_part = 2 * kernels::dot(form_.semidefinite.of(ConstVector(residuals_.primal)), block_z);
  tau_pivot_ = std::max(point_.kappa(), residuals_.complementarity - residual_product(tau_direction_, {}) - block_part);
  tau_direction_.add(1, point_);
  tau_direction_.tau() = 1;
  tau_direction_.kappa() = -point_.kappa();
  kernels::fill(0, form_.semidefinite.of(tau_direction_.z));
  add_tau_change(rhs, out);
  complete(DirectionKind::kPredictor, 1, out);
}

void NewtonSystem::solve(const NewtonRhs& rhs, Point& out) {
  kkt_.solve(kkt_rhs(rhs.reduction, rhs.cones), out);
  add_tau_change(rhs, out);
  complete(DirectionKind::kCorrector, rhs.reduction, out);
}

void NewtonSystem::solve_for_error(ConstVector error, Point& out) {
  const size_t n = form_.variables();
  std::copy(error.begin() + static_cast<std::ptrdiff_t>(n), error.end(), primal_error_.begin());
  kernels::fill(0, form_.semidefinite.of(Vector(primal_error_)));
  kernels::fill(0, second_rhs_);
  kkt_.solve({error.first(n), primal_error_, second_rhs_}, out);
  out.tau() = out.kappa() = 0;
  out.add(residual_product(out, {}) / tau_pivot_, tau_direction_);
  complete(DirectionKind::kRefinement, 0, out);
}

void NewtonSystem::find_error(const Point& direction, double reduction, Vector error) {
  const size_t n = form_.variables();
  const Vector dual = error.first(n);
  const Vector primal = error.subspan(n);
  sum_multipliers(form_, direction.z, nodes_);
  kernels::add_lines(form_.matrix.view(), nodes_.data() + n, nodes_.data());
  kernels::add_lines(form_.block_matrix.view(), direction.z.data() + form_.semidefinite.begin, nodes_.data());
  kernels::fill(0, dual);
  kernels::dot_lines(form_.quadratic.view(), direction.x.data(), dual.data());
  const double t = direction.tau();
  for (size_t j = 0; j < n; ++j) dual[j] += t * form_.cost[j] - nodes_[j] + reduction * residuals_.dual[j];
  std::ranges::copy(direction.x, nodes_.begin());
  kernels::dot_lines(form_.matrix.view(), direction.x.data(), nodes_.data() + n);
  copy_to_slacks(form_, nodes_, primal);
  for (size_t i = 0; i < primal.size(); ++i)
    primal[i] = direction.s[i] - primal[i] - t * form_.offset[i] + reduction * residuals_.primal[i];
}

}  // namespace thw::interior
