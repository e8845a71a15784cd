#include "methods/interior/refinement.hpp"

namespace thw::interior {
namespace {

// A direction may add this fraction of the iterate's own residuals.
constexpr double kAllowedError = 0.01;

// The stored corrections may take this many doubles, unless that allows fewer than two of them. The limit is lower
// where they include semidefinite matrices.
constexpr size_t kMaxStored = 4'000'000;
constexpr size_t kMaxStoredWithMatrices = 250'000;
// Refinement takes at most this many steps.
constexpr size_t kMaxSteps = 12;

// Refinement ends if orthogonalization leaves less than this fraction of a correction.
constexpr double kDependentCorrection = 1e-6;
// A step that leaves more than this fraction of the error is slow. One slow step ends refinement, or four in a row
// while the error is above kLargeError.
constexpr double kSlowReduction = 0.7;
constexpr double kLargeError = 30;

}  // namespace

void Refinement::set_weights(const Point& point, const Residuals& residuals, double floor) {
  // A residual that is already far smaller than the gap may grow a little.
  floor = std::max(floor, 1e-3 * std::min({residuals.gap, residuals.farkas_residual, residuals.ray_residual, 1.0}));
  const double per_gap = 1 / std::max(residuals.complementarity, floor * residuals.objective_size) / kAllowedError;
  const double per_dual = 1 / std::max(residuals.dual_size, floor) / kAllowedError;
  const double per_primal = 1 / std::max(residuals.primal_size, floor) / kAllowedError;
  const size_t n = form_.variables();
  for (size_t j = 0; j < n; ++j) weights_[j] = per_dual * residuals.dual_weights[j] + per_gap * std::abs(point.x[j]);
  for (size_t i = 0; n + i < weights_.size(); ++i)
    weights_[n + i] = per_primal * residuals.primal_weights[i] + per_gap * std::abs(point.z[i]);
}

Refinement::Outcome Refinement::refine(double reduction, Point& direction) {
  newton_.find_error(direction, reduction, error_);
  kernels::multiply(error_, weights_, weighted_);
  Outcome outcome;
  outcome.first_error = outcome.error = kernels::norm(weighted_);
  const size_t room = form_.blocks.empty() ? kMaxStored : kMaxStoredWithMatrices;
  const size_t most = std::clamp<size_t>(room / (direction.all().size() + error_.size()), 2, kMaxSteps);
  for (size_t step = 0, slow = 0; outcome.error > 1 && step < kMaxSteps && slow < (outcome.error > kLargeError ? 4 : 1);
       ++step) {
    const size_t k = step % most;
    if (k == corrections_.size())
      corrections_.push_back({Point(form_, Point::Kind::kDirection), std::vector<double>(error_.size())});
    auto& [change, image] = corrections_[k];
    newton_.solve_for_error(error_, change);
    newton_.find_error(change, 0, image);
    kernels::multiply(image, weights_, image);
    const double whole = kernels::norm(image);
    for (size_t earlier = 0; earlier < k; ++earlier) {
      const double overlap = kernels::dot(image, corrections_[earlier].image);
      kernels::add_scaled(image, -overlap, corrections_[earlier].image, image);
      change.add(-overlap, corrections_[earlier].change);
    }
    const double length = kernels::norm(image);
    if (!(length > kDependentCorrection * whole && length < kInfinity)) break;
    kernels::scale(1 / length, image, image);
    kernels::scale(1 / length, change.all(), change.all());
    const double amount = -kernels::dot(image, weighted_);
    direction.add(amount, change);
    kernels::add_scaled(weighted_, amount, image, weighted_);
    const double before = std::exchange(outcome.error, kernels::norm(weighted_));
    slow = outcome.error > kSlowReduction * before ? slow + 1 : 0;
    ++outcome.steps;
    // An error that has hardly changed would give the same correction again, so the last image takes its place.
    const ConstVector next = outcome.error > 0.9 * before ? image : weighted_;
    for (size_t i = 0; outcome.error > 1 && i < error_.size(); ++i) error_[i] = next[i] / weights_[i];
  }
  return outcome;
}

}  // namespace thw::interior
