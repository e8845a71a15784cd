#include "engine/population/space.hpp"

namespace thw::population {
namespace {

// Points stay within this size, so that no step overflows.
constexpr double kMaxCoordinate = 1e300;

}  // namespace

OptionSpec search_radius_option() {
  return real_option(
      "search_radius", 1, 1e-300, 1e100,
      "Where a bound is missing, points are first drawn within this times max(1, |start|) of the start.");
}

Space::Space(const View& problem, ConstVector given_start, double radius) : expanded_start(problem.dimension()) {
  const Bounds* bounds = problem.bounds();
  for (size_t j = 0; j < expanded_start.size(); ++j) {
    const double below = bounds != nullptr ? bounds->view().lower[j] : -kInfinity;
    const double above = bounds != nullptr ? bounds->view().upper[j] : kInfinity;
    const bool boxed = below > -kNoBound && above < kNoBound;
    const double x = expanded_start[j] = std::clamp(!given_start.empty() ? given_start[j]
                                                    : boxed              ? below / 2 + above / 2
                                                                         : 0,
                                                    below, above);
    if (below == above) continue;
    const double half_width = std::min(kMaxCoordinate, radius * std::max(1.0, std::abs(x)));
    free_.push_back(j);
    start.push_back(x);
    lower.push_back(std::max(below, std::min(x, -kMaxCoordinate)));
    upper.push_back(std::min(above, std::max(x, kMaxCoordinate)));
    low.push_back(boxed ? below : std::max(lower.back(), x - half_width));
    width.push_back(
        std::max((boxed ? above : std::min(upper.back(), x + half_width)) - low.back(), kEpsilon * std::abs(x)));
  }
}

bool Space::is_within(ConstVector a, ConstVector b, double fraction) const {
  for (size_t i = 0; i < a.size(); ++i) {
    if (!(std::abs(a[i] - b[i]) <= fraction * scale(i, a[i]))) return false;
  }
  return true;
}

// NaN becomes the lower bound.
void Space::clamp(Vector x) const {
  for (size_t i = 0; i < x.size(); ++i) x[i] = std::min(upper[i], std::max(lower[i], x[i]));
}

void Space::draw(Vector x, Random& random) const {
  for (size_t i = 0; i < x.size(); ++i) x[i] = draw(i, random);
}

void Space::latin_hypercube(Points& points, Random& random) const {
  const auto count = static_cast<double>(points.size());
  for (size_t i = 0; i < dimension(); ++i) {
    for (size_t k = 0; k < points.size(); ++k) {
      points[k][i] = low[i] + width[i] * ((static_cast<double>(k) + random.uniform()) / count);
      std::swap(points[k][i], points[random.below(k + 1)][i]);
    }
  }
}

void Space::expand(ConstVector x, Vector whole) const {
  copy(expanded_start, whole);
  for (size_t i = 0; i < x.size(); ++i) whole[free_[i]] = x[i];
}

}  // namespace thw::population
