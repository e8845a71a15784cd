#include "engine/nonlinear/convex_infeasibility.hpp"

#include <cmath>

#include "base/random.hpp"
#include "engine/nonlinear/kkt_residuals.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// A slope below this fraction of its terms counts as 0, if the plane also stays positive up to kMinProofRadius times
// the size of x.
constexpr double kFlatSlope = 1e-8;
constexpr double kMinProofRadius = 1e8;

// Convexity is tested along this many random directions.
constexpr int kProbeDirections = 4;

// A linearized row may be off by this fraction of its change, as a Jacobian by differences is.
constexpr double kLinearizationError = 1e-7;

}  // namespace

ConvexFarkasProof check_convex_farkas(const Rows& rows, const NlpIterate& at, const NlpIterate& start, ConstVector y,
                                      double tolerance) {
  ConvexFarkasProof proof;
  for (size_t i = 0; i < rows.count(); ++i) {
    if (y[i] != 0)
      proof.margin += y[i] * (rows.bound_for(i, y[i]) - at.rows[i]) - std::abs(y[i]) * rows.rounding_error(at, i);
  }
  const Array slopes = rows.subtract_transposed(Array(at.x.size()), at, y);
  const Array error = lagrangian_gradient_error(rows, at, y);
  Array terms(at.x.size());
  rows.for_each_entry([&](size_t i, size_t j, size_t k) {
    terms[j] += std::abs(y[i]) * std::max(std::abs(at.jacobian[k]), std::abs(start.jacobian[k]));
  });
  double unbounded_slope = 0;
  double slope_sum = 0;
  for (size_t j = 0; j < slopes.size(); ++j) {
    const double room = kernels::distance_to_bound(rows.box(), j, at.x[j], slopes[j] > 0 ? -1 : 1);
    const double slope = std::abs(slopes[j]) + error[j];
    if (std::isfinite(room)) {
      proof.margin -= slope * room;
    } else if (slope > 0) {
      slope_sum += slope;
      unbounded_slope += slope * std::max(1.0, std::abs(at.x[j]));
      proof.residual = std::max(proof.residual, std::abs(slopes[j]) / std::max(terms[j], error[j]));
    }
  }
  proof.radius = proof.margin / slope_sum;
  // Linear rows that are nearly dependent leave a small slope too, yet meet far away. So their slope counts as 0 only
  // if it is a rounding error.
  const bool is_linear = kernels::max_norm(rows.nonlinear().of(y)) == 0;
  proof.holds = proof.margin > tolerance && proof.residual <= (is_linear ? 64 * kEpsilon : kFlatSlope) &&
                proof.margin > kMinProofRadius * unbounded_slope;
  return proof;
}

bool looks_convex(ConstrainedOracle& oracle, const NlpIterate& at, const NlpIterate& start, ConstVector y) {
  const Rows& rows = oracle.rows();
  const auto is_above_plane = [&](const NlpIterate& other) {
    const Array predicted = rows.multiply(at, added(other.x, -1, at.x));
    // The test goes row by row, so that a convex row cannot hide a concave one.
    for (size_t i = rows.linear; i < rows.count(); ++i) {
      const double remainder = other.rows[i] - at.rows[i] - predicted[i];
      const double noise = kLinearizationError * std::abs(predicted[i]) +
                           16 * (rows.rounding_error(at, i) + rows.rounding_error(other, i));
      if (y[i] * remainder > std::abs(y[i]) * noise) return false;
    }
    return true;
  };
  if (rows.nonlinear().size() == 0) return true;
  if (!is_above_plane(start)) return false;
  Random random(oracle.objective().seed());
  Array direction(at.x.size());
  for (int round = 0; round < kProbeDirections; ++round) {
    random.fill_direction(direction);
    for (size_t j = 0; j < direction.size(); ++j) direction[j] *= std::max(1.0, std::abs(at.x[j]));
    for (const double step : {1e-2, -1e-2, 1.0, -1.0, 1e1, -1e1, 1e3, -1e3}) {
      Array x(at.x.size());
      kernels::step_in_box(rows.box(), at.x, step, direction, x);
      const NlpIteratePtr probe = oracle.evaluate_rows(std::move(x));
      if (probe && !is_above_plane(*probe)) return false;
    }
  }
  return true;
}

}  // namespace thw
