#include "methods/interior/residuals.hpp"

#include <cmath>

namespace thw::interior {
namespace {

// One pass over the rows computes Gx, adds -G'z to `dual`, and sums the magnitudes of the terms of both. `rows` holds z
// on entry and Gx on return.
void multiply_and_transpose(const Compressed& matrix, ConstVector x, double* rows, double* row_terms, Vector dual,
                            Vector dual_terms) {
  for (size_t i = 0; i < matrix.lines(); ++i) {
    const double z = rows[i];
    double sum = 0;
    double terms = 0;
    for (int64_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      const int j = matrix.indices[k];
      const double value = matrix.values[k];
      sum += value * x[j];
      terms += std::abs(value * x[j]);
      dual[j] -= value * z;
      dual_terms[j] += std::abs(value * z);
    }
    rows[i] = sum;
    row_terms[i] = terms;
  }
}

// Inverts the sums of terms, and returns the largest relative entry of the residual.
double turn_terms_into_weights(ConstVector residual, Vector terms) {
  for (double& entry : terms) entry = 1 / entry;
  double largest = 0;
  for (size_t i = 0; i < terms.size(); ++i) largest = std::max(largest, std::abs(residual[i]) * terms[i]);
  return largest;
}

// A residual that is not far below the gain of the ray could hide a solution of moderate size, so it is weighted more
// heavily.
double ray_residual_of(ConstVector data, ConstVector proof, double residual) {
  const double gain = -kernels::dot(data, proof);
  if (!(gain > 0)) return kInfinity;
  double terms = 0;
  for (size_t i = 0; i < data.size(); ++i) terms += std::abs(data[i] * proof[i]);
  const double relative = residual / kernels::max_norm(proof);
  return relative * std::max(1.0, (relative > 1e-14 ? 1e-2 : 1e-5) * terms / gain);
}

}  // namespace

void sum_multipliers(const ConicForm& form, ConstVector z, Vector nodes) {
  std::ranges::fill(nodes, 0.0);
  std::copy_n(z.begin(), form.orthant.begin, nodes.data() + form.variables());
  for (size_t k = 0; k < form.bounds.size(); ++k)
    nodes[form.bounds[k].node] += form.bounds[k].sign * z[form.orthant.begin + k];
}

void copy_to_slacks(const ConicForm& form, ConstVector nodes, Vector slacks) {
  std::copy_n(nodes.data() + form.variables(), form.orthant.begin, slacks.begin());
  for (size_t k = 0; k < form.bounds.size(); ++k)
    slacks[form.orthant.begin + k] = form.bounds[k].sign * nodes[form.bounds[k].node];
}

Residuals::Residuals(const ConicForm& form)
    : primal(form.slacks()),
      dual(form.variables()),
      primal_weights(form.slacks()),
      dual_weights(form.variables()),
      nodes_(form.nodes()),
      node_terms_(form.nodes()),
      curvature_(form.variables()) {}

void Residuals::update(const ConicForm& form, const Point& point) {
  const size_t n = form.variables();
  const size_t first_bound = form.orthant.begin;
  sum_multipliers(form, point.z, nodes_);
  for (size_t j = 0; j < n; ++j) {
    dual[j] = -nodes_[j];
    dual_weights[j] = form.dual_units[j] + std::abs(form.cost[j]) + std::abs(nodes_[j]);
    nodes_[j] = point.x[j];
    node_terms_[j] = std::abs(point.x[j]);
  }
  multiply_and_transpose(form.matrix, point.x, nodes_.data() + n, node_terms_.data() + n, dual, dual_weights);
  copy_to_slacks(form, nodes_, primal);
  std::copy_n(node_terms_.data() + n, first_bound, primal_weights.begin());
  for (size_t k = 0; k < form.bounds.size(); ++k) primal_weights[first_bound + k] = node_terms_[form.bounds[k].node];
  const size_t first_block = form.semidefinite.begin;
  std::copy_n(point.z.data() + first_block, form.semidefinite.size(), primal.data() + first_block);
  multiply_and_transpose(form.block_matrix, point.x, primal.data() + first_block, primal_weights.data() + first_block,
                         dual, dual_weights);
  for (size_t j = 0; j < form.quadratic.lines(); ++j) {
    double sum = 0;
    double terms = 0;
    for (int64_t k = form.quadratic.starts[j]; k < form.quadratic.starts[j + 1]; ++k) {
      const double term = form.quadratic.values[k] * point.x[form.quadratic.indices[k]];
      sum += term;
      terms += std::abs(term);
    }
    curvature_[j] = sum;
    dual_weights[j] += terms;
  }
  kernels::add_scaled(point.s, -1, primal, primal);

  // At this point the residuals lack q and h, so they are those of the rays.
  const double linear = kernels::dot(form.cost, point.x);
  const double quadratic = kernels::dot(curvature_, point.x);
  farkas_residual = ray_residual_of(form.offset, point.z, kernels::max_norm(dual));
  ray_residual =
      ray_residual_of(form.cost, point.x, std::max(kernels::max_norm(primal), kernels::max_norm(curvature_)));

  for (size_t j = 0; j < n; ++j) dual[j] += form.cost[j] + curvature_[j];
  for (size_t i = 0; i < form.slacks(); ++i) {
    primal[i] -= form.offset[i];
    primal_weights[i] += form.primal_units[i] + std::abs(form.offset[i]);
  }
  primal_size = turn_terms_into_weights(primal, primal_weights);
  dual_size = turn_terms_into_weights(dual, dual_weights);
  objective = form.constant + linear + quadratic / 2;
  objective_size = form.objective_unit + std::abs(objective);
  const double slack_products = kernels::dot(point.s, point.z);
  complementarity = slack_products + point.kappa();
  gap = (slack_products + std::abs(kernels::dot(primal, point.z)) + std::abs(kernels::dot(dual, point.x))) /
        objective_size;
}

}  // namespace thw::interior
