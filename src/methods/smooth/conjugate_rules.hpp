// These are the formulas for beta in the conjugate gradient direction d' = -g' + beta d. Here g and g' are the old and
// the new gradient, and y = g' - g.
//
//   fletcher-reeves    g'.g' / g.g          hestenes-stiefel   g'.y / d.y
//   polak-ribiere      g'.y / g.g           dai-yuan           g'.g' / d.y
//   polak-ribiere-plus the same, or 0       hager-zhang        (y - 2 d y.y / d.y).g' / d.y, bounded below
#pragma once

#include <algorithm>

#include "base/options.hpp"

namespace thw {

// A direction is a sufficient descent direction if its slope is at least this fraction of the slope along -g.
inline constexpr double kSufficientDescent = 1e-3;

inline OptionSpec beta_option() {
  return choice_option(
      "beta", {"polak-ribiere-plus", "hager-zhang", "polak-ribiere", "fletcher-reeves", "hestenes-stiefel", "dai-yuan"},
      "The formula for the share of the last direction.");
}

struct ConjugateStep {
  ConstVector d;
  ConstVector y;
  double squared;          // g'.g'
  double gy;               // g'.y
  double earlier_squared;  // g.g
  double earlier_slope;    // g.d
};

template <class Inner>
double conjugate_beta(std::string_view formula, const ConjugateStep& s, const Inner& inner) {
  if (formula == "fletcher-reeves") return s.squared / s.earlier_squared;
  if (formula == "polak-ribiere") return s.gy / s.earlier_squared;
  if (formula == "polak-ribiere-plus") return std::max(0.0, s.gy / s.earlier_squared);
  const double dy = inner(s.d, s.y);
  if (formula == "hestenes-stiefel") return s.gy / dy;
  if (formula == "dai-yuan") return s.squared / dy;
  // The lower bound is that of Dai and Kou (2013), which unlike the original does not depend on the scale of f.
  const double unbounded = (s.gy - 2 * inner(s.y, s.y) * (dy + s.earlier_slope) / dy) / dy;
  return std::max(unbounded, 0.4 * s.earlier_slope / inner(s.d, s.d));
}

}  // namespace thw
