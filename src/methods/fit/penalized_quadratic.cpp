#include "methods/fit/penalized_quadratic.hpp"

#include <array>
#include <numeric>

#include "base/interrupts.hpp"
#include "kernels/vector.hpp"

namespace thw::fit {
namespace {

// With a formed Hessian, a factorization costs about one sweep for every this many coordinates.
constexpr size_t kCoordinatesPerSweep = 30;

// Anderson extrapolation combines the results of this many sweeps.
constexpr size_t kExtrapolated = 5;

// Multiplies the diagonal by 1 + fraction and solves with the matrix. Returns false if it is still not positive
// definite.
bool solve_regularized(UpperTriangle matrix, double fraction, Vector x) {
  for (size_t j = 0; j < matrix.order; ++j) matrix.at(j, j) *= 1 + fraction;
  if (factor_cholesky(matrix) < matrix.order) return false;
  solve_upper_transposed(matrix, x);
  solve_upper(matrix, x);
  return true;
}

}  // namespace

PenalizedQuadratic::PenalizedQuadratic(LocalModel& model, std::span<const CoordinateTerm> terms, ConstVector diagonal,
                                       ConstVector gradient, Vector next)
    : model_(model), terms_(terms), diagonal_(diagonal), gradient_(gradient), next_(next) {
  model.reset_step();
}

bool PenalizedQuadratic::is_free(size_t j) const {
  return (next_[j] != 0 || terms_[j].l1 == 0) && next_[j] > terms_[j].lower && next_[j] < terms_[j].upper &&
         diagonal_[j] > 0;
}

void PenalizedQuadratic::set(size_t j, double value) {
  if (value != next_[j]) model_.move(j, value - std::exchange(next_[j], value));
}

// Minimizes over each of these coordinates in turn, and returns the largest optimality violation that it met.
double PenalizedQuadratic::sweep(std::span<const int> coordinates) {
  double worst = 0;
  for (const int j : coordinates) {
    const double slope = gradient_[j] + model_.step_product(j);
    const double violation = terms_[j].violation(next_[j], slope);
    if (violation == 0) continue;
    worst = std::max(worst, violation);
    const double value = terms_[j].minimizer(diagonal_[j] * next_[j] - slope, diagonal_[j]);
    if (std::isfinite(value)) set(j, value);
  }
  return worst;
}

// Tries a step along a direction in the free coordinates, none of which may cross its kink or a bound. The first trial
// is the full step with such coordinates clipped. If that does not descend, the step is shortened, finally to the first
// breakpoint. Returns false, with the point restored, if no trial descends.
bool PenalizedQuadratic::try_step(ConstVector direction) {
  THW_INVARIANT(direction.size() == free_.size());
  std::vector<double> from;
  std::vector<double> slopes;
  std::vector<double> stops;
  double first_stop = 1;
  for (size_t k = 0; k < free_.size(); ++k) {
    const CoordinateTerm& term = terms_[free_[k]];
    const double x = from.emplace_back(next_[free_[k]]);
    slopes.push_back(gradient_[free_[k]] + model_.step_product(free_[k]));
    const double stop = direction[k] > 0 ? (term.l1 > 0 && x <= 0 ? std::min(0.0, term.upper) : term.upper)
                                         : (term.l1 > 0 && x >= 0 ? std::max(0.0, term.lower) : term.lower);
    stops.push_back(stop);
    if (direction[k] != 0 && stop != x) first_stop = std::min(first_stop, (stop - x) / direction[k]);
  }
  for (const double step : {1.0, std::sqrt(first_stop), first_stop}) {
    for (size_t k = 0; k < free_.size(); ++k) {
      const bool stopped = step * (1 + 1e-12) * std::abs(direction[k]) >= std::abs(stops[k] - from[k]);
      set(free_[k], stopped ? stops[k] : from[k] + step * direction[k]);
    }
    // The trapezoid rule is exact for a quadratic.
    double change = 0;
    for (size_t k = 0; k < free_.size(); ++k) {
      const int j = free_[k];
      const double slope =
          (slopes[k] + gradient_[j] + model_.step_product(j) + terms_[j].l2 * (next_[j] + from[k])) / 2;
      change += slope * (next_[j] - from[k]) + terms_[j].l1 * (std::abs(next_[j]) - std::abs(from[k]));
    }
    if (change < 0) return true;
    if (first_stop == 1) break;
  }
  for (size_t k = 0; k < free_.size(); ++k) set(free_[k], from[k]);
  return false;
}

void PenalizedQuadratic::try_newton_step() {
  std::erase_if(free_, [&](int j) { return !is_free(j); });
  const size_t order = free_.size();
  std::vector<double> storage(order * order);
  const UpperTriangle matrix{storage.data(), order, order};
  std::vector<double> direction(order);
  for (size_t k = 0; k < order; ++k) {
    const int j = free_[k];
    for (size_t i = 0; i <= k; ++i) matrix.at(i, k) = model_.hessian()[j * next_.size() + free_[i]];
    matrix.at(k, k) += terms_[j].l2;
    direction[k] =
        -(gradient_[j] + model_.step_product(j) + terms_[j].l2 * next_[j] + std::copysign(terms_[j].l1, next_[j]));
  }
  if (solve_regularized(matrix, 1e-11, direction)) try_step(direction);
}

// Extrapolates to the affine combination of the last iterates whose weights minimize the norm of the same combination
// of their differences.
void PenalizedQuadratic::try_extrapolation() {
  THW_INVARIANT(history_.size() == kExtrapolated + 1);
  std::vector<std::vector<double>> changes(history_.begin() + 1, history_.end());
  std::array<double, kExtrapolated * kExtrapolated> storage{};
  const UpperTriangle products{storage.data(), kExtrapolated, kExtrapolated};
  for (size_t k = 0; k < kExtrapolated; ++k) {
    kernels::add_scaled(changes[k], -1, history_[k], changes[k]);
    for (size_t i = 0; i <= k; ++i) products.at(i, k) = kernels::dot(changes[i], changes[k]);
  }
  std::vector<double> weights(kExtrapolated, 1);
  if (!solve_regularized(products, 1e-12, weights)) return;
  std::vector<double> direction(free_.size());
  double earlier = 0;
  for (size_t k = 1; k < kExtrapolated; ++k) {
    earlier += weights[k - 1] / kernels::sum(weights);
    kernels::add_scaled(direction, -earlier, changes[k], direction);
  }
  if (kernels::max_norm(direction) < kInfinity) try_step(direction);
}

void PenalizedQuadratic::minimize(double accuracy, int max_sweeps) {
  std::vector<int> all(next_.size());
  std::iota(all.begin(), all.end(), 0);
  for (int sweeps = 1; sweep(all) > accuracy && sweeps < max_sweeps; ++sweeps) {
    check_interrupts();
    free_.clear();
    std::copy_if(all.begin(), all.end(), std::back_inserter(free_), [&](int j) { return is_free(j); });
    const bool formed = model_.hessian() != nullptr;
    const size_t period =
        formed ? 1 + free_.size() * free_.size() / (kCoordinatesPerSweep * all.size()) : kExtrapolated;
    history_.clear();
    for (size_t k = 0; k <= period; ++k, ++sweeps) {
      if (k > 0 && sweep(free_) <= accuracy) break;
      if (!formed) {
        std::vector<double>& values = history_.emplace_back();
        for (const int j : free_) values.push_back(next_[j]);
      }
      if (k == period) formed ? try_newton_step() : try_extrapolation();
    }
  }
}

}  // namespace thw::fit
