#include "engine/smooth/differences.hpp"

#include <bit>

namespace thw {
namespace {

// Extrapolation removes a term of the truncation error, so a verified Jacobian affords this longer relative step.
constexpr double kExtrapolatedStep = 4e-5;
// However large the function is, a relative step starts no longer than this.
constexpr double kLongestCentralStep = 1e-2;

// While truncation dominates the error, the step is divided by kRefinementFactor, for at most this many estimates.
constexpr int kMaxRefinements = 4;
constexpr double kRefinementFactor = 8;
// A step that is far too short or too long for the function changes by this factor, up to this many times at a point,
// and grows no further once it is kMaxStepFactor times the usual one.
constexpr double kRescaleFactor = 32;
constexpr int kMaxStepRescalings = 9;
constexpr double kMaxStepFactor = 1e12;

// Values count as lying on a parabola if they miss it by this fraction of their change, or if that change is only
// kNegligibleChange of the value.
constexpr double kParabolaTolerance = 1e-3;
constexpr double kNegligibleChange = 1e-4;

// Returns the value of the lowest bit that is set. Differences of values in single precision, or of values that were
// left by a cancellation, are multiples of a bit that is far above their own rounding error.
double lowest_bit(double value) {
  if (value == 0 || !std::isfinite(value)) return kInfinity;
  int exponent = 0;
  const auto digits = static_cast<std::uint64_t>(std::ldexp(std::frexp(std::abs(value), &exponent), 53));
  return std::ldexp(1.0, exponent - 53 + std::countr_zero(digits));
}

// This estimates the derivative of f by variable j, which is at x, where f has this value.
struct PartialDerivative {
  struct Neighbour {
    double offset;
    double change;
  };
  struct Estimate {
    double slope;
    double error = kInfinity;
    double amplification = 0;
    std::array<Neighbour, 2> neighbours{};
  };
  // Two estimates, of which one has half the step of the other, show this much of the function.
  struct Extrapolation {
    double error() const { return truncation_error + noise_error; }

    double slope;
    double truncation_error;
    double noise_error;
    // The signal is the largest change of the value, and the noise is the error of one value.
    double signal;
    double noise;
    bool is_parabolic;
  };

  // Rounding puts an error of eps |f| / h on a slope, so a large f calls for a longer step.
  double central_step() const {
    const double size = kernels::typical_size(x);
    const double longest =
        std::min(kLongestCentralStep, 4 * kernels::kCentralStep * std::cbrt(kernels::typical_size(value)));
    const double wanted = tolerance > 0 ? 16 * kEpsilon * std::abs(value) / (tolerance * size) : longest;
    return step_factor * (size * std::clamp(wanted, kernels::kCentralStep, longest));
  }

  Estimate forward() const {
    const bool is_found = stencil.first_order(j, step_factor * kernels::kForwardStep * kernels::typical_size(x));
    return {is_found ? stencil.change(0, 0) / stencil.offset(0) : kNaN};
  }

  // `step` becomes the spacing that was used. The error of the result covers rounding alone.
  Estimate second_order(double& step) const {
    // Bounds that are a few ulps apart leave room for one neighbour at most.
    if (!stencil.second_order(j, step)) return forward();
    const Neighbour a{stencil.offset(0), stencil.change(0, 0)};
    const Neighbour b{stencil.offset(1), stencil.change(1, 0)};
    const double size = std::abs(value) + std::max(std::abs(a.change), std::abs(b.change));
    Estimate estimate{0, kEpsilon * size * stencil.amplification(), stencil.amplification(), {a, b}};
    stencil.write_slopes({&estimate.slope, 1});
    return estimate;
  }

  // The highest divided difference of the values vanishes for a smooth function, and so measures their noise (More and
  // Wild, "Estimating computational noise", 2011).
  Extrapolation extrapolate(double& step) const {
    const Estimate coarse = second_order(step);
    double half = step / 2;
    const Estimate fine = second_order(half);
    std::vector<Neighbour> nodes{{0, 0}};
    double signal = 0;
    double quantum = kInfinity;
    for (const Neighbour& node : {coarse.neighbours[0], coarse.neighbours[1], fine.neighbours[0], fine.neighbours[1]}) {
      const auto is_same = [&](const Neighbour& other) { return std::abs(other.offset - node.offset) <= step / 8; };
      if (std::ranges::none_of(nodes, is_same)) nodes.push_back(node);
      signal = std::max(signal, std::abs(node.change));
      quantum = std::min(quantum, lowest_bit(node.change));
    }
    double difference = 0;
    double squares = 0;
    for (const Neighbour& node : nodes) {
      double weight = 1;
      for (const Neighbour& other : nodes) weight *= &other == &node ? 1 : step / (node.offset - other.offset);
      difference += weight * node.change;
      squares += weight * weight;
    }
    const double scatter = nodes.size() > 3 ? std::abs(difference) / std::sqrt(squares) : 0;
    const double noise = std::max({kEpsilon * std::abs(value), scatter, signal > 0 ? quantum / 2 : 0});
    const double correction = kernels::richardson_correction(coarse.slope, fine.slope);
    const bool is_parabolic = scatter <= kParabolaTolerance * signal || scatter <= 4 * quantum ||
                              signal <= kNegligibleChange * std::abs(value);
    const double noise_error = std::max(fine.error, noise * fine.amplification);
    return {fine.slope + correction, std::abs(correction), noise_error, signal, noise, is_parabolic};
  }

  // Adapts the step in three stages until the error is small enough, or as small as it will become.
  Estimate verified(double step) const {
    Extrapolation current = extrapolate(step);
    const auto is_enough = [&](double error) {
      return error <= std::max(tolerance / 4, relative_error * std::abs(current.slope));
    };
    const auto extrapolate_at = [&](double factor) {
      double changed = step * factor;
      return extrapolate(changed);
    };
    const auto adopt = [&](const Extrapolation& found, double factor) {
      current = found;
      step *= factor;
      step_factor *= factor;
    };
    // The step grows while the change of the value is lost in the noise, or the noise is what spoils the slope.
    const double width = stencil.distance_to_bound(j, 1) + stencil.distance_to_bound(j, -1);
    for (int k = 0; k < kMaxStepRescalings && kRescaleFactor * step < width && step_factor < kMaxStepFactor; ++k) {
      const bool is_hidden = current.signal <= 8 * current.noise;
      const bool is_noisy = current.noise > 16 * kEpsilon * std::abs(value) &&
                            current.noise_error > current.truncation_error / 4 && !is_enough(current.noise_error);
      if (!current.is_parabolic || !(is_hidden || is_noisy)) break;
      const Extrapolation longer = extrapolate_at(kRescaleFactor);
      const bool is_better = longer.error() < current.error() && longer.is_parabolic;
      if (!std::isfinite(longer.slope) || (current.signal > 0 && !is_better)) break;
      adopt(longer, kRescaleFactor);
    }
    // A step that is longer than the function's own features gives any slope, often a small one. It shrinks until the
    // values are near a parabola, or turn out to be a higher power whose slope vanishes with the step.
    const double first_slope = current.slope;
    const double first_factor = step_factor;
    for (int k = 0; !current.is_parabolic; ++k) {
      if (k == kMaxStepRescalings || step / kRescaleFactor < 8 * kEpsilon * std::abs(x)) {
        step_factor = first_factor;
        return {first_slope};
      }
      const Extrapolation shorter = extrapolate_at(1 / kRescaleFactor);
      if (shorter.error() < current.error() / kRescaleFactor && is_enough(current.error())) break;
      adopt(shorter, 1 / kRescaleFactor);
    }
    // The step is refined while the truncation error is too large and well above rounding.
    for (int k = 1; k < kMaxRefinements && !is_enough(current.error()); ++k) {
      const double rounding = kEpsilon * (std::abs(value) + current.signal) / step;
      if (is_enough(current.truncation_error) || current.truncation_error <= 32 * rounding) break;
      const Extrapolation shorter = extrapolate_at(1 / kRefinementFactor);
      if (!(shorter.error() < current.error()) || shorter.signal == 0) break;
      adopt(shorter, 1 / kRefinementFactor);
    }
    return {current.slope, current.error()};
  }

  Estimate estimate(Accuracy accuracy) const {
    if (!(stencil.distance_to_bound(j, 1) > 0 || stencil.distance_to_bound(j, -1) > 0)) return {0, 0};
    if (accuracy == Accuracy::kForward) return forward();
    double step = central_step();
    return accuracy == Accuracy::kVerified ? verified(step) : Estimate{second_order(step).slope};
  }

  kernels::CoordinateStencil& stencil;
  size_t j;
  double x;
  double value;
  double tolerance;
  double relative_error;
  double& step_factor;
};

}  // namespace

bool DifferenceGradient::differentiate(ValueFunction value_at, Accuracy accuracy, double tolerance, Point& point) {
  const auto f = [&](ConstVector x, Vector out) { return std::isfinite((out[0] = value_at(x)) - point.value); };
  kernels::CoordinateStencil stencil(f, box_of(bounds_), point.x, {&point.value, 1});
  if (point.gradient_error.empty()) point.gradient_error = Buffer(point.x.size());
  for (size_t j = 0; j < point.x.size(); ++j) {
    const PartialDerivative partial{stencil, j, point.x[j], point.value, tolerance, relative_error_, step_factors_[j]};
    const PartialDerivative::Estimate estimate = partial.estimate(accuracy);
    if (!std::isfinite(estimate.slope)) return false;
    point.gradient[j] = estimate.slope;
    point.gradient_error[j] = estimate.error;
  }
  return true;
}

bool difference_jacobian(kernels::VectorFunction f, kernels::BoxView box, ConstVector x, ConstVector values,
                         Accuracy accuracy, Vector jacobian, Vector error) {
  const size_t n = x.size();
  const bool is_verified = accuracy == Accuracy::kVerified;
  const bool is_forward = accuracy == Accuracy::kForward;
  const double relative_step = is_verified  ? kExtrapolatedStep
                               : is_forward ? kernels::kForwardStep
                                            : kernels::kCentralStep;
  kernels::CoordinateStencil stencil(f, box, x, values);
  Buffer coarse(values.size());
  Buffer fine(values.size());
  for (size_t j = 0; j < n; ++j) {
    if (is_fixed_within_rounding(x[j], box.upper[j] - box.lower[j])) continue;
    double step = relative_step * kernels::typical_size(x[j]);
    // The step shrinks while some entry's error is mostly truncation, and each entry keeps the best of its estimates.
    for (int round = 0, rounds = 1; round < rounds; ++round, step /= kRefinementFactor) {
      double spacing = step;
      if (!(is_forward ? stencil.first_order(j, step) : stencil.second_order(j, spacing))) return false;
      stencil.write_slopes(coarse);
      if (is_verified && !stencil.halve(j)) return false;
      stencil.write_slopes(fine);
      for (size_t i = 0; i < values.size(); ++i) {
        const double truncation = kernels::richardson_correction(coarse[i], fine[i]);
        const double rounding = kEpsilon * (std::abs(values[i]) + std::abs(fine[i] * x[j])) * stencil.amplification();
        if (round > 0 && !(std::abs(truncation) + rounding < error[i * n + j])) continue;
        jacobian[i * n + j] = fine[i] + truncation;
        if (is_verified) error[i * n + j] = std::abs(truncation) + rounding;
        if (std::abs(truncation) > 16 * rounding) rounds = std::min(round + 2, kMaxRefinements);
      }
    }
  }
  return true;
}

}  // namespace thw
