#include "methods/nonlinear/interior/primal_dual_system.hpp"

#include "kernels/vector.hpp"

namespace thw::nonlinear_interior {
namespace {

// The first delta_w of a solve is kFirstShift, and grows by kFirstGrowth. Later ones begin at the last one divided by
// kShiftDecay, and grow by kShiftGrowth. These are the values of Waechter and Biegler.
constexpr double kFirstShift = 1e-4;
constexpr double kFirstGrowth = 100;
constexpr double kShiftDecay = 3;
constexpr double kShiftGrowth = 8;
// A shift that is this many times the last one grows as fast as a first one.
constexpr double kFarShift = 1e5;
constexpr double kLeastShift = 1e-40;
constexpr double kLargestShift = 1e30;
// delta_c is this times the fourth root of mu.
constexpr double kDualShift = 1e-8;
// Rows that were dependent in this many iterations in a row are taken to be so from the outset, and tested again
// as often.
constexpr int kIterationsToExpectDependence = 3;
// Pivots of order 2 are no longer tried on a singular matrix once they have failed this often.
constexpr int kMaxFailedEmphases = 3;

// The pivots begin with a threshold that delays few, and a Newton step needs no more accuracy than this.
constexpr LdltTolerances kTolerances{.pivot_threshold = 1e-6,
                                     .negligible_pivot = 1e-15,
                                     .backward_error = 1e-10,
                                     .normwise_share = 1e-2,
                                     .limits_delays = true};
// A solve that ends above this backward error is not accurate.
constexpr double kLargestBackwardError = 1e-6;

}  // namespace

PrimalDualSystem::PrimalDualSystem(const Rows& rows, const LagrangianHessian& hessian)
    : system_(rows, hessian, kTolerances, /*regularization=*/0),
      diagonal_(rows.variables()),
      weights_(rows.count()),
      row_rhs_(rows.count()) {}

double PrimalDualSystem::usual_dual_shift() const { return kDualShift * std::sqrt(std::sqrt(mu_)); }

double PrimalDualSystem::first_primal_shift() const {
  return last_primal_shift_ == 0 ? kFirstShift : std::max(kLeastShift, last_primal_shift_ / kShiftDecay);
}

// NewtonSystem has the Hessian and the Jacobian in the user's units, so the scales go on the diagonal blocks instead.
NewtonSystem::Outcome PrimalDualSystem::try_factor() {
  const BarrierProblem& problem = *problem_;
  const double scale = problem.objective_scale();
  for (size_t j = 0; j < diagonal_.size(); ++j)
    diagonal_[j] = problem.is_fixed(j) ? kInfinity : (sigma_[j] + primal_shift_) / scale;
  std::ranges::fill(weights_, dual_shift_);
  problem.for_each_row_variable([&](size_t k, size_t i, double) { weights_[i] += 1 / (sigma_[k] + primal_shift_); });
  for (size_t i = 0; i < weights_.size(); ++i) {
    const double row_scale = problem.row_scales()[i];
    weights_[i] = row_scale > 0 ? row_scale * row_scale / (scale * weights_[i]) : 0;
  }
  return system_.factor_for_descent(*point_->at, diagonal_, weights_);
}

// Rows that are only ill conditioned can look dependent, even with delta_c, and that shift would ruin their step.
bool PrimalDualSystem::factor_with_emphasis() {
  const double shift = std::exchange(dual_shift_, 0);
  system_.emphasize_jacobian(true);
  needs_emphasis_ = try_factor() == NewtonSystem::Outcome::kDescent && system_.is_regular();
  system_.emphasize_jacobian(false);
  if (needs_emphasis_) return true;
  ++failed_emphases_;
  dual_shift_ = shift;
  return false;
}

bool PrimalDualSystem::correct_inertia() {
  using enum NewtonSystem::Outcome;
  for (bool has_tried_emphasis = false;;) {
    const NewtonSystem::Outcome outcome = try_factor();
    if (outcome == kSingular && (dual_shift_ > 0 || needs_emphasis_) && !has_tried_emphasis &&
        failed_emphases_ < kMaxFailedEmphases) {
      has_tried_emphasis = true;
      if (factor_with_emphasis()) break;
    }
    if (outcome == kDescent) break;
    if (outcome == kSingular && dual_shift_ == 0 && !weights_.empty()) {
      dual_shift_ = usual_dual_shift();
    } else if (primal_shift_ == 0) {
      primal_shift_ = first_primal_shift();
    } else {
      primal_shift_ *= primal_shift_ > kFarShift * last_primal_shift_ ? kFirstGrowth : kShiftGrowth;
      if (primal_shift_ > kLargestShift) return false;
    }
  }
  if (primal_shift_ > 0) last_primal_shift_ = primal_shift_;
  return true;
}

bool PrimalDualSystem::factor(const BarrierProblem& problem, const PrimalDual& point, double mu) {
  problem_ = &problem;
  point_ = &point;
  mu_ = mu;
  sigma_.assign(problem.size(), 0);
  problem.add_curvature(mu, sigma_);
  for (size_t k = 0; k < point.z.size(); ++k) sigma_[problem.sides()[k].index] += point.z[k] / point.gaps[k];
  singular_iterations_ = dual_shift_ > 0 ? singular_iterations_ + 1 : 0;
  const bool expects_dependence = singular_iterations_ >= kIterationsToExpectDependence &&
                                  singular_iterations_ % (kIterationsToExpectDependence + 1) != 0;
  dual_shift_ = expects_dependence ? usual_dual_shift() : 0;
  primal_shift_ = std::exchange(least_primal_shift_, 0);
  return correct_inertia();
}

bool PrimalDualSystem::factor_more_stably() {
  if (!system_.tighten_pivots()) {
    if (dual_shift_ == 0 && !weights_.empty()) {
      dual_shift_ = usual_dual_shift();
    } else if (primal_shift_ == 0) {
      primal_shift_ = first_primal_shift();
    } else {
      return false;
    }
  }
  return correct_inertia();
}

void PrimalDualSystem::demand_more_regularization() {
  least_primal_shift_ = std::max(kFirstShift, kFirstGrowth * primal_shift_);
}

bool PrimalDualSystem::solve(ConstVector gradient, ConstVector residuals, ConstVector targets, PrimalDualStep& step) {
  const BarrierProblem& problem = *problem_;
  const std::vector<Side>& sides = problem.sides();
  const Array& gaps = point_->gaps;
  const double scale = problem.objective_scale();
  Array& primal = step.primal;
  primal.resize(problem.size());
  kernels::scale(-1, gradient, primal);
  for (size_t k = 0; k < sides.size(); ++k)
    primal[sides[k].index] += sides[k].sign * targets[k] * (1 / gaps[k] - sides[k].damping);
  kernels::scale(-1, residuals, row_rhs_);
  problem.for_each_row_variable([&](size_t k, size_t i, double coefficient) {
    row_rhs_[i] -= coefficient * primal[k] / (sigma_[k] + primal_shift_);
  });
  const Array& row_scales = problem.row_scales();
  for (size_t i = 0; i < row_rhs_.size(); ++i) row_rhs_[i] = row_scales[i] > 0 ? row_rhs_[i] / row_scales[i] : 0;
  const Vector dx = Vector(primal).first(problem.variables());
  kernels::scale(1 / scale, dx, dx);

  const double backward_error = system_.solve(dx, row_rhs_);

  step.y.resize(row_rhs_.size());
  for (size_t i = 0; i < row_rhs_.size(); ++i) step.y[i] = row_scales[i] > 0 ? -scale * row_rhs_[i] / row_scales[i] : 0;
  problem.for_each_row_variable([&](size_t k, size_t i, double coefficient) {
    primal[k] = (primal[k] + coefficient * step.y[i]) / (sigma_[k] + primal_shift_);
  });
  step.gaps.resize(sides.size());
  step.z.resize(sides.size());
  for (size_t k = 0; k < sides.size(); ++k) {
    step.gaps[k] = sides[k].sign * primal[sides[k].index];
    step.z[k] = (targets[k] - point_->z[k] * step.gaps[k]) / gaps[k] - point_->z[k];
  }
  return backward_error <= kLargestBackwardError;
}

}  // namespace thw::nonlinear_interior
