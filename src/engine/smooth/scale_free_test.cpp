#include "engine/smooth/scale_free_test.hpp"

#include <array>
#include <cmath>

#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// These are the least gains that matter, as fractions of the objective's scale. The first is about what a gradient of
// 1e-6 leaves in a problem whose sizes are near 1. The second is for other problems, where one direction may show far
// less than there is.
constexpr double kOrdinaryGain = 1e-8;
constexpr double kStrictGain = 1e-13;
// Slopes that have never been larger than this do not come from such an ordinary problem.
constexpr double kTinySlope = 1e-4;
// Variables are probed together if their largest slopes lie within 2 to this power of each other.
constexpr int kGroupExponent = 13;
constexpr int kGroups = 8;
constexpr size_t kFewVariables = 100;
// A probe moves some variable by at least this share of its size, so that it is not lost in rounding.
constexpr double kLeastMove = 16 * kEpsilon;
// A probe moves no farther than this many times the size of x, so that the objective does not overflow.
constexpr double kLongestMove = 1e30;
// Past this many variables, the two calls for each that look for a kink cost too much.
constexpr size_t kMostKinkProbes = 2000;
// A solve has made progress once the value has changed by this fraction of itself.
constexpr double kProgress = 1e-4;
// A value is mostly a constant if it exceeds the objective's scale by this factor. The tolerance on a gap is then
// absolute, as far as rounding allows.
constexpr double kMostlyConstant = 10;

double size_of(double x) { return std::max(1.0, std::abs(x)); }

}  // namespace

bool ScaleFreeTest::has_progressed(double value) const {
  return std::abs(first_value_ - value) > kProgress * std::abs(value);
}

void ScaleFreeTest::observe(double value, ConstVector gradient) {
  if (largest_slopes_.empty()) {
    first_value_ = value;
    largest_slopes_ = Buffer(gradient.size());
  }
  for (size_t j = 0; j < gradient.size(); ++j) largest_slopes_[j] = std::max(largest_slopes_[j], std::abs(gradient[j]));
  largest_slope_ = kernels::max_norm(largest_slopes_);
}

// The tolerance stays for gradients that have been 0.1 or more, and falls to 1e-7 times those below 1e-4. Near a
// solution small gradients are no sign of small units, and there the value hardly changes.
double ScaleFreeTest::gradient_share(double value) const {
  if (!has_progressed(value)) return 1;
  return std::clamp(10 * largest_slope_ * std::clamp(100 * largest_slope_, 0.01, 1.0), 1e-250, 1.0);
}

// A shift of the variables adds g'shift to a linear objective, so the part of a value that the terms g_j x_j explain
// is no measure of the problem. Those terms also keep the tolerance above the rounding error of a tangent plane. A
// start at a minimum of 0 shows no scale but its derivatives, which count once nothing more can be gained.
double ScaleFreeTest::gap_share(double value, ConstVector x, bool has_stalled) const {
  double terms = 0;
  for (size_t j = 0; j < largest_slopes_.size(); ++j) terms += largest_slopes_[j] * std::abs(x[j]);
  const double scale = objective_scale(value, terms);
  double share = 10 * scale * std::clamp(100 * scale, 0.1, 1.0);
  if (has_stalled) {
    const bool has_stayed = std::abs(first_value_ - value) <= 1e-6 * terms;
    share = 10 * share + (has_stayed ? std::min(terms > 0 ? terms : largest_slope_, 1.0) : 0);
  }
  share += std::min(1e-8 * terms, 1.0);
  const double most = std::abs(value) > kMostlyConstant * scale ? std::min(scale, 1e-9 * terms) : scale;
  share = std::min(share, std::max(1.0, most)) / std::max(1.0, std::abs(value));
  return share < 1 ? std::max(share, 1e-250) : 1;
}

Buffer ScaleFreeTest::natural_lengths(double value) const {
  Buffer lengths(largest_slopes_.size());
  const double scale = objective_scale(value) > 0 ? objective_scale(value) : largest_slope_;
  for (size_t j = 0; j < lengths.size(); ++j)
    lengths[j] = largest_slopes_[j] > 0 ? scale / largest_slopes_[j] : kInfinity;
  return lengths;
}

double ScaleFreeTest::least_gain(double value) const {
  const double scale = objective_scale(value);
  return 16 * kEpsilon * std::abs(value) +
         scale * (has_odd_units_ ? kStrictGain : std::clamp(10 * kOrdinaryGain * scale, kStrictGain, kOrdinaryGain));
}

void ScaleFreeTest::drop_held_slopes(kernels::BoxView box, ConstVector x, double gain, Vector slopes) {
  for (size_t j = 0; j < x.size(); ++j) {
    const double room = slopes[j] > 0 ? x[j] - box.lower[j] : box.upper[j] - x[j];
    if (std::abs(slopes[j]) * room <= gain) slopes[j] = 0;
  }
}

bool ScaleFreeTest::descends(const Candidate& at, double least, Vector move) {
  const double slope = -kernels::dot(at.slopes, move);
  double shortest = kInfinity;
  for (size_t j = 0; j < move.size(); ++j) {
    if (move[j] != 0) shortest = std::min(shortest, kLeastMove * std::abs(at.x[j] / move[j]));
  }
  double step = std::max(2 * least / slope, shortest);
  if (step == 0) step = kLeastMove / kernels::max_norm(move);
  if (!(slope > 0 && step * kernels::max_norm(move) < kLongestMove * size_of(kernels::max_norm(at.x)))) return false;
  kernels::scale(step, move, move);
  const double gain = at.value - at.value_after(move);
  return gain >= step * slope / 2 && gain < kInfinity;
}

bool ScaleFreeTest::has_lower_side(const Candidate& at, Vector move) const {
  kernels::fill(0, move);
  for (size_t j = 0; j < std::min(move.size(), kMostKinkProbes); ++j) {
    for (const double sign : {1.0, -1.0}) {
      move[j] = sign * 1e-5 * size_of(at.x[j]);
      const double value = at.value_after(move);
      if (std::isfinite(value) && value < at.value - least_gain(at.value)) return true;
    }
    move[j] = 0;
  }
  return false;
}

ScaleFreeTest::Verdict ScaleFreeTest::examine_surroundings(const Candidate& at, Vector move) const {
  bool is_higher = false;
  for (const double length : {1e-3, 1.0}) {
    Random random(move.size());
    for (size_t j = 0; j < move.size(); ++j) move[j] = length * size_of(at.x[j]) * (1 + random.uniform()) / 2;
    bool is_lower = false;
    for (int side = 0; side < 2; ++side) {
      const double rise = at.value_after(move) - at.value;
      if (rise < -least_gain(at.value) && std::isfinite(rise)) return Verdict::kLower;
      const bool is_real = std::abs(rise) > 4 * kEpsilon * std::abs(at.value) && std::isfinite(rise);
      (rise > 0 ? is_higher : is_lower) |= is_real;
      kernels::scale(-1, move, move);
    }
    // A faint slope is higher on one side too, and may steepen farther down.
    if (is_higher && !is_lower) break;
  }
  return is_higher ? Verdict::kPassed : Verdict::kFlat;
}

ScaleFreeTest::Verdict ScaleFreeTest::examine(const Candidate& at) {
  const size_t n = at.x.size();
  const auto largest = [&](size_t j) {
    return std::max({at.is_separable ? largest_slopes_[j] : largest_slope_, std::abs(at.slopes[j]),
                     at.terms.empty() ? 0 : at.terms[j]});
  };
  // Small slopes in a large problem are mostly those of rare features. In a small one that has made progress, they are
  // a sign of large variables, and a few more steps cost little.
  const bool is_wary = n <= kFewVariables && has_progressed(at.value);
  const auto caution = [&](double slope, double least) { return is_wary ? std::clamp(100 * slope, least, 1.0) : 1; };
  const auto is_open = [&](size_t j) {
    return std::abs(at.slopes[j]) > at.settled_share * caution(largest(j), 0.1) * largest(j);
  };
  const auto group_of = [&](size_t j) {
    return std::clamp(std::ilogb(std::min(largest_slope_ / largest(j), 1e300) + 1) / kGroupExponent, 0, kGroups - 1);
  };
  std::array<double, kGroups> sizes{};
  double reach = 0;
  for (size_t j = 0; j < n; ++j) {
    reach += largest_slopes_[j] * size_of(at.x[j]);
    if (is_open(j)) sizes[group_of(j)] = std::max(sizes[group_of(j)], largest(j));
  }
  const bool is_level = at.may_be_plateau && reach <= least_gain(at.value);
  if (kernels::max_norm(sizes) == 0 && !is_level && !at.may_be_kink) return Verdict::kPassed;
  // A probe must gain more than the rounding errors of the value and of the multipliers' terms.
  double rounding = 16 * kEpsilon * std::abs(at.value);
  for (size_t j = 0; j < at.terms.size(); ++j) rounding += 4 * kEpsilon * at.terms[j] * std::abs(at.x[j]);
  Buffer move(n);
  for (int group = 0; group < kGroups; ++group) {
    if (sizes[group] == 0) continue;
    // This is the steepest descent in the units in which the largest slopes are equal.
    for (size_t j = 0; j < n; ++j) {
      const bool moves = !at.is_separable || (is_open(j) && group_of(j) == group);
      move[j] = moves ? -(at.slopes[j] / largest(j)) * std::min(sizes[group] / largest(j), 1e30) : 0;
    }
    if (!descends(at, std::max(least_gain(at.value) * caution(sizes[group], 1e-3), rounding), move)) continue;
    has_odd_units_ = has_odd_units_ || sizes[group] < kTinySlope;
    return Verdict::kLower;
  }
  if (at.may_be_kink && has_lower_side(at, move)) return Verdict::kLower;
  return is_level ? examine_surroundings(at, move) : Verdict::kPassed;
}

const char* describe(ScaleFreeTest::Verdict verdict) {
  return verdict == ScaleFreeTest::Verdict::kFlat ? "the objective is flat all around x, which proves no minimum; give "
                                                    "a start where it changes (--start, in the program)"
                                                  : "the gradient is small, but a nearby point is clearly lower; the "
                                                    "variables may need rescaling, or x is at a kink";
}

}  // namespace thw
