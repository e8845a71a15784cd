#include "engine/smooth/differences.hpp"

#include <bit>
#include <cmath>

namespace thw {
namespace {

// The steps that balance truncation against rounding when f and its derivatives are near 1: eps^(1/2), eps^(1/3).
constexpr double kForwardStep = 1.5e-8;
constexpr double kCentralStep = 6e-6;

// When neither side of a point is inside the domain, the step shrinks by this factor, this many times.
constexpr double kRetreat = 1.0 / 64;
constexpr int kRetreats = 5;

constexpr int kRefinements = 4;
// A step that is far too short or too long for the function changes by this factor, up to this many times.
constexpr double kLeap = 32;
constexpr int kLeaps = 9;

// The value of the lowest bit that is set. Differences of values in single precision, or of values that were left by
// a cancellation, are multiples of one that is far above their own rounding error.
double lowest_bit(double value) {
  if (value == 0 || !std::isfinite(value)) return kInfinity;
  int exponent = 0;
  const auto digits = static_cast<std::uint64_t>(std::ldexp(std::frexp(std::abs(value), &exponent), 53));
  return std::ldexp(1.0, exponent - 53 + std::countr_zero(digits));
}

// Rounding puts an error of eps |f| / h on a slope, so a large f calls for a longer step.
double central_step(double x, double value, double tolerance) {
  const double scale = std::max(1.0, std::abs(x));
  const double longest = std::min(1e-2, 4 * kCentralStep * std::cbrt(std::max(1.0, std::abs(value))));
  const double wanted = tolerance > 0 ? 16 * kEpsilon * std::abs(value) / (tolerance * scale) : longest;
  return scale * std::clamp(wanted, kCentralStep, longest);
}

}  // namespace

Differences::Differences(size_t dimension, const Bounds* bounds, double share)
    : bounds_(bounds), share_(share), moved_(dimension), stretch_(dimension) {
  stretch_.fill(1);
}

double Differences::room(const Point& point, size_t i, double sign) const {
  if (bounds_ == nullptr) return kInfinity;
  return sign > 0 ? bounds_->view().upper[i] - point.x[i] : point.x[i] - bounds_->view().lower[i];
}

// The offset returned is the one that rounding and the bounds left.
Differences::Sample Differences::sample(Probe probe, const Point& point, size_t i, double offset) {
  double moved = point.x[i] + offset;
  if (bounds_ != nullptr) moved = std::clamp(moved, bounds_->view().lower[i], bounds_->view().upper[i]);
  if (moved == point.x[i]) return {0, kNaN};
  moved_[i] = moved;
  const double value = probe(moved_);
  moved_[i] = point.x[i];
  return {moved - point.x[i], value - point.value};
}

double Differences::forward(Probe probe, const Point& point, size_t i) {
  double step = stretch_[i] * kForwardStep * std::max(1.0, std::abs(point.x[i]));
  if (room(point, i, 1) < std::min(step, room(point, i, -1))) step = -step;
  for (int retreat = 0; retreat < kRetreats; ++retreat, step *= kRetreat) {
    for (const double offset : {step, -step}) {
      const Sample near = sample(probe, point, i, offset);
      if (std::isfinite(near.rise)) return near.rise / near.offset;
    }
  }
  return kNaN;
}

// The slope of the parabola through the point and two neighbours: one on each side if possible, else two on one side.
// `step` becomes the spacing that was used, and the error is that of rounding alone.
Differences::Estimate Differences::second_order(Probe probe, const Point& point, size_t i, double& step) {
  const double sign = room(point, i, 1) >= room(point, i, -1) ? 1 : -1;
  if (room(point, i, -sign) < step) step = std::min(step, room(point, i, sign) / 2);
  for (int retreat = 0; retreat < kRetreats; ++retreat, step *= kRetreat) {
    Sample a = sample(probe, point, i, sign * step);
    Sample b = room(point, i, -sign) >= step ? sample(probe, point, i, -sign * step) : Sample{0, kNaN};
    if (!std::isfinite(a.rise)) std::swap(a, b);
    if (!std::isfinite(a.rise)) continue;
    if (!std::isfinite(b.rise)) b = sample(probe, point, i, 2 * a.offset);
    if (!std::isfinite(b.rise) || a.offset == b.offset) continue;
    const double weight_a = b.offset / (b.offset - a.offset) / a.offset;
    const double weight_b = a.offset / (a.offset - b.offset) / b.offset;
    const double size = std::abs(point.value) + std::max(std::abs(a.rise), std::abs(b.rise));
    const double weight = std::abs(weight_a) + std::abs(weight_b) + std::abs(weight_a + weight_b);
    return {weight_a * a.rise + weight_b * b.rise, kEpsilon * size * weight, weight, {a, b}};
  }
  // Bounds a few ulps apart leave room for one neighbour at most.
  const double slope = forward(probe, point, i);
  return {slope, kInfinity};
}

// Richardson: halving the step quarters the truncation error, so a third of the change estimates what is left. The
// highest divided difference of the values vanishes for a smooth function, and so measures their noise (More and Wild,
// "Estimating computational noise", 2011).
Differences::Survey Differences::survey(Probe probe, const Point& point, size_t i, double& step) {
  const Estimate coarse = second_order(probe, point, i, step);
  double half = step / 2;
  const Estimate fine = second_order(probe, point, i, half);
  std::vector<Sample> samples{{0, 0}};
  double signal = 0;
  double quantum = kInfinity;
  for (const Sample& sample : {coarse.samples[0], coarse.samples[1], fine.samples[0], fine.samples[1]}) {
    const auto is_same = [&](const Sample& other) { return std::abs(other.offset - sample.offset) <= step / 8; };
    if (std::ranges::none_of(samples, is_same)) samples.push_back(sample);
    signal = std::max(signal, std::abs(sample.rise));
    quantum = std::min(quantum, lowest_bit(sample.rise));
  }
  double difference = 0;
  double squares = 0;
  for (const Sample& sample : samples) {
    double weight = 1;
    for (const Sample& other : samples) weight *= &other == &sample ? 1 : step / (sample.offset - other.offset);
    difference += weight * sample.rise;
    squares += weight * weight;
  }
  const double scatter = samples.size() > 3 ? std::abs(difference) / std::sqrt(squares) : 0;
  const double noise = std::max({kEpsilon * std::abs(point.value), scatter, signal > 0 ? quantum / 2 : 0});
  return {.slope = fine.slope + (fine.slope - coarse.slope) / 3,
          .truncation = std::abs(fine.slope - coarse.slope) / 3,
          .noise_error = std::max(fine.error, noise * fine.weight),
          .signal = signal,
          .noise = noise,
          .is_parabolic = scatter <= 1e-3 * signal || scatter <= 4 * quantum || signal <= 1e-4 * std::abs(point.value)};
}

Differences::Estimate Differences::verified(Probe probe, const Point& point, size_t i, double step, double tolerance) {
  Survey now = survey(probe, point, i, step);
  const auto error_of = [](const Survey& found) { return found.truncation + found.noise_error; };
  const auto is_enough = [&](double error) { return error <= std::max(tolerance / 4, share_ * std::abs(now.slope)); };
  const auto survey_at = [&](double factor) {
    double changed = step * factor;
    return survey(probe, point, i, changed);
  };
  const auto adopt = [&](const Survey& found, double factor) {
    now = found;
    step *= factor;
    stretch_[i] *= factor;
  };
  // The step grows while the change of the value is lost in the noise, or the noise is what spoils the slope.
  const double width = room(point, i, 1) + room(point, i, -1);
  for (int leap = 0; leap < kLeaps && kLeap * step < width && stretch_[i] < 1e12; ++leap) {
    const bool is_hidden = now.signal <= 8 * now.noise;
    const bool is_noisy = now.noise > 16 * kEpsilon * std::abs(point.value) && now.is_parabolic &&
                          now.noise_error > now.truncation / 4 && !is_enough(now.noise_error);
    if (!(is_hidden && now.is_parabolic) && !is_noisy) break;
    const Survey longer = survey_at(kLeap);
    if (!std::isfinite(longer.slope) || (now.signal > 0 && !(error_of(longer) < error_of(now) && longer.is_parabolic)))
      break;
    adopt(longer, kLeap);
  }
  // A step that is longer than the function's own features gives any slope, often a small one. It shrinks until the
  // values are near a parabola, or turn out to be a higher power whose slope vanishes with the step.
  const Survey first = now;
  const double first_stretch = stretch_[i];
  for (int leap = 0; !now.is_parabolic; ++leap) {
    if (leap == kLeaps || step / kLeap < 8 * kEpsilon * std::abs(point.x[i])) {
      stretch_[i] = first_stretch;
      return {first.slope, kInfinity};
    }
    const Survey shorter = survey_at(1 / kLeap);
    if (error_of(shorter) < error_of(now) / kLeap && is_enough(error_of(now))) return {now.slope, error_of(now)};
    adopt(shorter, 1 / kLeap);
  }
  for (int refinement = 1; refinement < kRefinements; ++refinement) {
    const double rounding = kEpsilon * (std::abs(point.value) + now.signal) / step;
    if (is_enough(error_of(now)) || is_enough(now.truncation) || now.truncation <= 32 * rounding) break;
    const Survey shorter = survey_at(1.0 / 8);
    if (!(error_of(shorter) < error_of(now)) || shorter.signal == 0) break;
    adopt(shorter, 1.0 / 8);
  }
  return {now.slope, error_of(now)};
}

bool Differences::differentiate(Probe probe, Accuracy accuracy, double tolerance, Point& point) {
  const size_t n = point.x.size();
  moved_.assign(point.x);
  if (point.gradient_error.empty()) point.gradient_error = Buffer(n);
  for (size_t i = 0; i < n; ++i) {
    Estimate estimate{0, 0};
    if (room(point, i, 1) > 0 || room(point, i, -1) > 0) {
      double step = stretch_[i] * central_step(point.x[i], point.value, tolerance);
      if (accuracy == Accuracy::kVerified) {
        estimate = verified(probe, point, i, step, tolerance);
      } else {
        estimate = {
            accuracy == Accuracy::kForward ? forward(probe, point, i) : second_order(probe, point, i, step).slope,
            kInfinity};
      }
    }
    if (!std::isfinite(estimate.slope)) return false;
    point.gradient[i] = estimate.slope;
    point.gradient_error[i] = estimate.error;
  }
  return true;
}

}  // namespace thw
