// The projections on the simplex and on the l1 ball both need the threshold t at which the sum of max(y_i - t, 0)
// equals a given total.
#pragma once

#include <algorithm>

#include "base/types.hpp"

namespace thw {

// The threshold is stored as a sum of three numbers of decreasing size. Subtracting them one at a time gives an excess
// that is accurate relative to the total, however large the entries are.
struct Threshold {
  double top = 0;
  double offset = 0;
  double correction = 0;

  double excess(double entry) const { return std::max(((entry - top) - offset) - correction, 0.0); }
  double level() const { return top + (offset + correction); }
};

// Each takes expected linear time and needs a total >= 0. The second works on the magnitudes of the entries.
Threshold threshold_of(ConstVector y, double total);
Threshold threshold_of_magnitudes(ConstVector y, double total);

double sum_of_magnitudes(ConstVector y);

}  // namespace thw
