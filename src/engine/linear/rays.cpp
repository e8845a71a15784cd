#include "engine/linear/rays.hpp"

#include <cmath>

#include "engine/linear/conic_proofs.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

using enum Place;

// This accumulates the gain of a ray, and how much of it the residuals could take back for each unit of distance.
class RayObjective {
 public:
  // Adds the term entry * factor, whose magnitude is at most `size`, and which stems from a datum of the size of
  // `datum`.
  void add_gain(double entry, double factor, double size, double datum) {
    gain_.add_product(entry, factor);
    terms_ += size;
    moment_ += size * std::abs(datum);
  }
  void add_gain(double entry, double datum) { add_gain(entry, datum, std::abs(entry * datum), datum); }
  void add_residual(const Products& products, Place place, size_t index) {
    const double size = std::abs(products.value(index));
    if (size == 0) return;
    residual.raise(size / products.sizes[index], place, index);
    residual_sum_ += size;
  }

  RayCheck verdict(double length) const {
    if (!(moment_ > 0)) return {residual};
    const double gain = gain_.rounded();
    return {.residual = residual,
            .margin = gain / terms_,
            .normalized_gain = gain / length * (terms_ / moment_),
            .radius = gain > 0 ? gain / residual_sum_ : 0};
  }
  double gain() const { return gain_.rounded(); }

  Violation residual;

 private:
  kernels::CompensatedSum gain_{0};
  double terms_ = 0;
  double moment_ = 0;
  double residual_sum_ = 0;
};

}  // namespace

RayCheck check_farkas(const Program& program, ConstVector y) {
  const double length = kernels::max_norm(y);
  if (!(length > 0)) return {};
  RayObjective objective;
  // This is the gain that a violation of one unit in every constraint would make up for.
  double allowance = 0;
  for (size_t i = 0; i < program.rows(); ++i) {
    if (y[i] == 0) continue;
    const double bound = active_bound(y[i], program.row_lower[i], program.row_upper[i]);
    if (!std::isfinite(bound)) return {{kInfinity, kRow, i}};
    objective.add_gain(y[i], bound);
    allowance += std::abs(y[i]) * at_most_one(kernels::max_norm(program.matrix.values_of(i)));
  }
  for_each_conic_datum(program, [&](size_t multiplier, int32_t variable, double value) {
    if (variable != MatrixEntry::kConstant) return;
    objective.add_gain(y[multiplier], -value);
    allowance += std::abs(y[multiplier]);
  });
  examine_conic_farkas(program, y, objective.residual);
  const Products columns = weighted_columns(program, y);
  for (size_t j = 0; j < program.variables(); ++j) {
    const double weight = columns.value(j);
    if (weight == 0) continue;
    const double bound = active_bound(-weight, program.lower[j], program.upper[j]);
    if (std::isfinite(bound)) {
      objective.add_gain(-weight, bound, columns.sizes[j] * std::abs(bound), columns.largest[j] * bound);
    } else {
      objective.add_residual(columns, kVariable, j);
    }
  }
  RayCheck proof = objective.verdict(length);
  proof.min_violation = allowance > 0 ? objective.gain() / allowance : 0;
  return proof;
}

RayCheck check_ray(const Program& program, ConstVector ray) {
  const double length = kernels::max_norm(ray);
  if (!(length > 0)) return {};
  RayObjective objective;
  for (size_t j = 0; j < ray.size(); ++j) {
    if (ray[j] != 0 && has_wrong_sign(program, false, j, ray[j])) return {{kInfinity, kVariable, j}};
    objective.add_gain(ray[j], -program.sense() * program.cost[j]);
  }
  const Products rows = multiply(program.matrix, ray, program.rows());
  for (size_t i = 0; i < program.rows(); ++i) {
    if (std::isfinite(active_bound(-rows.value(i), program.row_lower[i], program.row_upper[i])))
      objective.add_residual(rows, kRow, i);
  }
  const Products curvature = multiply(program.quadratic, ray, ray.size());
  for (size_t j = 0; j < ray.size(); ++j) objective.add_residual(curvature, kVariable, j);
  examine_conic_ray(program, ray, objective.residual);
  return objective.verdict(length);
}

bool has_wrong_sign(const Program& program, bool farkas, size_t index, double entry) {
  return farkas ? !std::isfinite(active_bound(entry, program.row_lower[index], program.row_upper[index]))
                : std::isfinite(active_bound(-entry, program.lower[index], program.upper[index]));
}

Violation crossed_bounds(const Program& program) {
  Violation worst;
  const auto examine = [&](const std::vector<double>& lower, const std::vector<double>& upper, Place place) {
    for (size_t i = 0; i < lower.size(); ++i) {
      if (lower[i] > upper[i])
        worst.raise((lower[i] - upper[i]) / std::max(std::abs(lower[i]), std::abs(upper[i])), place, i);
    }
  };
  examine(program.lower, program.upper, kVariable);
  examine(program.row_lower, program.row_upper, kRow);
  return worst;
}

}  // namespace thw
