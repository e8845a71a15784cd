// The search space consists of the variables that are not fixed, their bounds, and a finite region in which points are
// first drawn. That region is the box, or an interval around the start where a bound is missing.
#pragma once

#include <cmath>

#include "base/random.hpp"
#include "engine/population/points.hpp"
#include "model/view.hpp"

namespace thw::population {

// A bound of this size or more says nothing about where to look.
inline constexpr double kNoBound = 1e19;

OptionSpec search_radius_option();

class Space {
 public:
  // An empty start stands for the middle of the box, and for zero where a bound is missing.
  Space(const View& problem, ConstVector given_start, double radius);

  size_t dimension() const { return lower.size(); }
  bool has_fixed_variables() const { return dimension() < expanded_start.size(); }
  bool is_boxed(size_t i) const { return lower[i] > -kNoBound && upper[i] < kNoBound; }

  // Returns the size against which a tolerance on variable i is measured.
  double scale(size_t i, double x) const { return std::min(upper[i] - lower[i], std::max(1.0, std::abs(x))); }
  // Returns whether each entry of b is within this fraction of its scale of the entry of a.
  bool is_within(ConstVector a, ConstVector b, double fraction) const;

  void clamp(Vector x) const;
  double draw(size_t i, Random& random) const { return low[i] + width[i] * random.uniform(); }
  void draw(Vector x, Random& random) const;
  // Draws a Latin hypercube sample: each variable's range is cut into as many slices as there are points, and each
  // slice gets one point.
  void latin_hypercube(Points& points, Random& random) const;

  // Writes the point of the whole problem that has these values of the free variables.
  void expand(ConstVector x, Vector whole) const;

  std::vector<double> lower;
  std::vector<double> upper;
  // The region for the first points reaches from `low` to `low + width`.
  std::vector<double> low;
  std::vector<double> width;
  std::vector<double> start;
  std::vector<double> expanded_start;

 private:
  std::vector<size_t> free_;
};

}  // namespace thw::population
