// Where a search takes place: the variables that are free to move, their bounds, and the finite region in which points
// are first drawn. That is the box, or where a bound is missing a stretch around the start.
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
  // An empty start is the middle of the box, and zero where that has none.
  Space(const View& problem, ConstVector given_start, double radius);

  size_t dimension() const { return lower.size(); }
  bool has_fixed_variables() const { return dimension() < whole_start.size(); }
  bool is_boxed(size_t i) const { return lower[i] > -kNoBound && upper[i] < kNoBound; }

  // The size against which a tolerance on variable i is measured.
  double scale(size_t i, double x) const { return std::min(upper[i] - lower[i], std::max(1.0, std::abs(x))); }
  // Whether no entry of b is further from a's than this share of its scale.
  bool is_within(ConstVector a, ConstVector b, double share) const;

  void clamp(Vector x) const;
  double draw(size_t i, Random& random) const { return low[i] + width[i] * random.uniform(); }
  void draw(Vector x, Random& random) const;
  // A Latin hypercube: each of as many slices of each variable as there are points gets one.
  void spread(Points& points, Random& random) const;

  // Puts the free variables among the fixed ones.
  void expand(ConstVector x, Vector whole) const;

  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> low;
  std::vector<double> width;
  std::vector<double> start;
  std::vector<double> whole_start;

 private:
  std::vector<size_t> free_;
};

}  // namespace thw::population
