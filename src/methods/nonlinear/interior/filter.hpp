// A filter holds pairs of an infeasibility and an objective value, of which none is better than another in both. It
// admits a point that improves on each pair in at least one of the two (Fletcher and Leyffer, 2002).
#pragma once

#include <algorithm>
#include <vector>

namespace thw::nonlinear_interior {

class Filter {
 public:
  bool admits(double infeasibility, double value) const {
    return std::ranges::all_of(pairs_,
                               [&](const Pair& p) { return infeasibility < p.infeasibility || value <= p.value; });
  }

  void add(double infeasibility, double value) {
    std::erase_if(pairs_, [&](const Pair& p) { return p.infeasibility >= infeasibility && p.value >= value; });
    pairs_.push_back({infeasibility, value});
  }

  void clear() { pairs_.clear(); }

 private:
  struct Pair {
    double infeasibility;
    double value;
  };

  std::vector<Pair> pairs_;
};

}  // namespace thw::nonlinear_interior
