// What the methods share that close in on a minimum by cuts: a finite box to search, and the cut at a point.
//
// Where the region has no bound the box has sides of its own, which move out when the best point nears them. They
// never enter a lower bound.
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
  // Whether the region reaches beyond the box.
  bool is_open() const { return open_; }
  // The best point, or the start while none is known.
  ConstVector centre() const { return (oracle_.best().point ? oracle_.best() : oracle_.iterate()).point->x; }

  // Makes the first box, or a larger one if the best point has gone far. True if the box is new.
  bool follow_best();
  // For a search that is exhausted without a proof. False if the box is closed, or has grown in vain too often.
  bool widen();

  // The cut of the objective at x, which is in the region. If the objective is not finite there, a cut from between x
  // and the best point that still excludes x. It moves the iterate.
  std::optional<Cut> cut_objective(ConstVector x);
  // The step's outcome when nothing more can be done.
  Step give_up() const;

  BoundMeasure& measure_;

 private:
  void place_box();

  Buffer lower_;
  Buffer upper_;
  Buffer middle_;
  double radius_;
  bool open_ = false;
  int widenings_ = 0;
  bool at_edge_ = false;
};

}  // namespace thw::composite
