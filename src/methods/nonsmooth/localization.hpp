// The ellipsoid and cutting-plane methods are localization methods, which enclose a minimizer by cuts. This base class
// gives them a finite search box and the objective cut at a point.
//
// Where the region is unbounded the box has artificial sides, which move out when the best point nears them. No lower
// bound ever depends on an artificial side.
#pragma once

#include "engine/composite/composite_certifier.hpp"
#include "methods/nonsmooth/bundle.hpp"

namespace thw::composite {

OptionSpec search_radius_option();

class Localization : public CompositeMethod {
 protected:
  explicit Localization(Context& context);

  bool has_box() const { return !lower_.empty(); }
  kernels::BoxView box() const { return {lower_, upper_}; }
  // Returns whether the region extends beyond the box.
  bool has_artificial_sides() const { return artificial_sides_; }
  // Returns the best point, or the start while no feasible point is known.
  ConstVector centre() const { return (oracle_.best().point ? oracle_.best() : oracle_.iterate()).point->x; }

  // Makes the first box, or a larger one if the best point has moved far. Returns true if the box is new.
  bool follow_best();
  // Enlarges the box after a search has ended without a proof. Returns false if the box has no artificial side, or has
  // been enlarged too often.
  bool widen();

  // Returns the objective cut at x, which is in the region, and moves the iterate there. If the objective is not finite
  // at x, the cut comes from a point between x and the best point, and still excludes x.
  std::optional<Cut> cut_objective(ConstVector x);
  // Returns the outcome of a step that can do nothing more.
  Step give_up() const;

  BoundMeasure& measure_;

 private:
  void place_box();

  Buffer lower_;
  Buffer upper_;
  Buffer middle_;
  double radius_;
  bool artificial_sides_ = false;
  int widenings_ = 0;
  bool at_edge_ = false;
};

}  // namespace thw::composite
