#include "methods/smooth/second_order/exact_step.hpp"

#include <cmath>

#include "base/error.hpp"
#include "kernels/products.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/symmetric_eigen.hpp"

namespace thw {

ExactStep::ExactStep(Oracle& oracle)
    : oracle_(oracle),
      curvature_(oracle, ProductKind::kCentralIfNeeded),
      vectors_(checked_product(oracle.dimension(), oracle.dimension())),
      eigenvalues_(oracle.dimension()),
      gradient_(oracle.dimension()),
      parts_(oracle.dimension()) {}

void ExactStep::prepare() {
  const size_t n = parts_.size();
  curvature_.move_to(*oracle_.iterate());
  curvature_.write_dense({vectors_.data(), n, n});
  symmetric_eigen({vectors_.data(), n, n}, eigenvalues_);
  kernels::dot_lines(kernels::DenseLines{vectors_.data(), n, n, n}, oracle_.iterate()->gradient.data(),
                     gradient_.data());
}

double ExactStep::natural_radius() const { return std::max(1.0, kernels::norm(oracle_.iterate()->x)); }

bool ExactStep::has_negative_curvature() const {
  return eigenvalues_[0] < -std::max(1e-10, 10 * curvature_.accuracy()) * kernels::max_norm(eigenvalues_);
}

// The step for a shift of `excess` above the least allowed. Returns s'(H + shift I)^-1 s.
double ExactStep::solve_shifted(double excess) {
  const double lowest = std::min(0.0, eigenvalues_[0]);
  double form = 0;
  for (size_t i = 0; i < parts_.size(); ++i) {
    const double curvature = eigenvalues_[i] - lowest + excess;
    parts_[i] = gradient_[i] == 0 ? 0 : -gradient_[i] / curvature;
    if (gradient_[i] != 0) form += parts_[i] * parts_[i] / curvature;
  }
  return form;
}

Prediction ExactStep::solve(double radius, Buffer& step) {
  const size_t n = parts_.size();
  // No single part may pass the radius, which gives a shift from which Newton's method on 1/|s| rises to the root.
  double excess = 0;
  for (size_t i = 0; i < n; ++i) {
    excess = std::max(excess, std::abs(gradient_[i]) / radius - (eigenvalues_[i] - std::min(0.0, eigenvalues_[0])));
  }
  double length = 0;
  for (int round = 0; round < 50; ++round) {
    const double form = solve_shifted(excess);
    length = kernels::norm(parts_);
    if (length <= radius * (1 + 1e-8)) break;
    excess += (length / radius - 1) * length * length / form;
  }
  if (excess == 0 && length < radius && has_negative_curvature()) {
    parts_[0] = std::sqrt(radius * radius - length * length);
    length = radius;
  }
  double rise = 0;
  for (size_t i = 0; i < n; ++i) rise += parts_[i] * (gradient_[i] + eigenvalues_[i] * parts_[i] / 2);
  step.fill(0);
  kernels::add_lines(kernels::DenseLines{vectors_.data(), n, n, n}, parts_.data(), step.data());
  return {rise, length};
}

}  // namespace thw
