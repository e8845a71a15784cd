#include "methods/fit/penalized_quadratic.hpp"

#include <array>
#include <numeric>

#include "base/interrupts.hpp"
#include "kernels/vector.hpp"

namespace thw::fit {
namespace {

constexpr size_t kExtrapolated = 5;

// Solves with the matrix, whose diagonal first grows by this share. False if it is not definite even so.
bool solve_raised(UpperTriangle matrix, double share, Vector x) {
  for (size_t j = 0; j < matrix.order; ++j) matrix.at(j, j) *= 1 + share;
  if (factor_cholesky(matrix) < matrix.order) return false;
  solve_upper_transposed(matrix, x);
  solve_upper(matrix, x);
  return true;
}

}  // namespace

PenalizedQuadratic::PenalizedQuadratic(LocalModel& model, std::span<const CoordinateTerm> terms, ConstVector diagonal,
                                       ConstVector gradient, Vector next)
    : model_(model), terms_(terms), diagonal_(diagonal), gradient_(gradient), next_(next) {
  model.forget_step();
}

bool PenalizedQuadratic::is_moving(size_t j) const {
  return (next_[j] != 0 || terms_[j].l1 == 0) && next_[j] > terms_[j].lower && next_[j] < terms_[j].upper &&
         diagonal_[j] > 0;
}

void PenalizedQuadratic::set(size_t j, double value) {
  if (value != next_[j]) model_.move(j, value - std::exchange(next_[j], value));
}

// Returns the largest violation that it met.
double PenalizedQuadratic::sweep(std::span<const int> coordinates) {
  double worst = 0;
  for (const int j : coordinates) {
    const double slope = gradient_[j] + model_.curve(j);
    const double violation = terms_[j].violation(next_[j], slope);
    if (violation == 0) continue;
    worst = std::max(worst, violation);
    const double value = terms_[j].minimizer(diagonal_[j] * next_[j] - slope, diagonal_[j]);
    if (std::isfinite(value)) set(j, value);
  }
  return worst;
}

// Along a direction for the moving coordinates, none of which may pass its kink or a bound. First all that would are
// stopped there; if that gains nothing, the step ends where the first one stops.
bool PenalizedQuadratic::try_leap(ConstVector direction) {
  std::vector<double> from;
  std::vector<double> slopes;
  std::vector<double> stops;
  double first_stop = 1;
  for (size_t k = 0; k < moving_.size(); ++k) {
    const CoordinateTerm& term = terms_[moving_[k]];
    const double x = from.emplace_back(next_[moving_[k]]);
    slopes.push_back(gradient_[moving_[k]] + model_.curve(moving_[k]));
    const double stop = direction[k] > 0 ? (term.l1 > 0 && x <= 0 ? std::min(0.0, term.upper) : term.upper)
                                         : (term.l1 > 0 && x >= 0 ? std::max(0.0, term.lower) : term.lower);
    stops.push_back(stop);
    if (direction[k] != 0 && stop != x) first_stop = std::min(first_stop, (stop - x) / direction[k]);
  }
  for (const double step : {1.0, std::sqrt(first_stop), first_stop}) {
    for (size_t k = 0; k < moving_.size(); ++k) {
      const bool stopped = step * (1 + 1e-12) * std::abs(direction[k]) >= std::abs(stops[k] - from[k]);
      set(moving_[k], stopped ? stops[k] : from[k] + step * direction[k]);
    }
    // The trapezoid rule is exact for a quadratic.
    double change = 0;
    for (size_t k = 0; k < moving_.size(); ++k) {
      const int j = moving_[k];
      const double slope = (slopes[k] + gradient_[j] + model_.curve(j) + terms_[j].l2 * (next_[j] + from[k])) / 2;
      change += slope * (next_[j] - from[k]) + terms_[j].l1 * (std::abs(next_[j]) - std::abs(from[k]));
    }
    if (change < 0) return true;
    if (first_stop == 1) break;
  }
  for (size_t k = 0; k < moving_.size(); ++k) set(moving_[k], from[k]);
  return false;
}

void PenalizedQuadratic::leap_by_newton() {
  std::erase_if(moving_, [&](int j) { return !is_moving(j); });
  const size_t order = moving_.size();
  std::vector<double> storage(order * order);
  const UpperTriangle matrix{storage.data(), order, order};
  std::vector<double> direction(order);
  for (size_t k = 0; k < order; ++k) {
    const int j = moving_[k];
    for (size_t i = 0; i <= k; ++i) matrix.at(i, k) = model_.hessian()[j * next_.size() + moving_[i]];
    matrix.at(k, k) += terms_[j].l2;
    direction[k] = -(gradient_[j] + model_.curve(j) + terms_[j].l2 * next_[j] + std::copysign(terms_[j].l1, next_[j]));
  }
  if (solve_raised(matrix, 1e-11, direction)) try_leap(direction);
}

// The mean of the last iterates whose weights, applied to their differences, leave the least.
void PenalizedQuadratic::leap_by_extrapolation() {
  std::vector<std::vector<double>> changes(history_.begin() + 1, history_.end());
  std::array<double, kExtrapolated * kExtrapolated> storage{};
  const UpperTriangle products{storage.data(), kExtrapolated, kExtrapolated};
  for (size_t k = 0; k < kExtrapolated; ++k) {
    kernels::add_scaled(changes[k], -1, history_[k], changes[k]);
    for (size_t i = 0; i <= k; ++i) products.at(i, k) = kernels::dot(changes[i], changes[k]);
  }
  std::vector<double> weights(kExtrapolated, 1);
  if (!solve_raised(products, 1e-12, weights)) return;
  std::vector<double> direction(moving_.size());
  double earlier = 0;
  for (size_t k = 1; k < kExtrapolated; ++k) {
    earlier += weights[k - 1] / kernels::sum(weights);
    kernels::add_scaled(direction, -earlier, changes[k], direction);
  }
  if (kernels::max_norm(direction) < kInfinity) try_leap(direction);
}

void PenalizedQuadratic::minimize(double accuracy, int most_sweeps) {
  std::vector<int> all(next_.size());
  std::iota(all.begin(), all.end(), 0);
  for (int sweeps = 1; sweep(all) > accuracy && sweeps < most_sweeps; ++sweeps) {
    check_interrupts();
    moving_.clear();
    std::copy_if(all.begin(), all.end(), std::back_inserter(moving_), [&](int j) { return is_moving(j); });
    // With H, a factorization costs about as much as a sweep for every 30 coordinates.
    const bool formed = model_.hessian() != nullptr;
    const size_t between_leaps = formed ? 1 + moving_.size() * moving_.size() / (30 * all.size()) : kExtrapolated;
    history_.clear();
    for (size_t k = 0; k <= between_leaps; ++k, ++sweeps) {
      if (k > 0 && sweep(moving_) <= accuracy) break;
      if (!formed) {
        std::vector<double>& values = history_.emplace_back();
        for (const int j : moving_) values.push_back(next_[j]);
      }
      if (k == between_leaps) formed ? leap_by_newton() : leap_by_extrapolation();
    }
  }
}

}  // namespace thw::fit
