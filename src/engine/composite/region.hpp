// A region is where x must lie. It consists of a box, and of a set that is not a box. A domain that is a box is merged
// into the bounds.
#pragma once

#include <optional>

#include "model/sets/set.hpp"
#include "model/view.hpp"

namespace thw::composite {

// This is the affine function offset + slope'x.
struct Affine {
  double at(ConstVector x) const;

  std::vector<double> slope;
  double offset = 0;
};

// Returns the size of x for estimates of rounding: its largest entry, or 1 if that is larger.
double scale_of(ConstVector x);

double dot(ConstVector dense, const Vertex& sparse);
// Adds weight * vertex to `out`.
void add_vertex(double weight, const Vertex& vertex, Vector out);
Vertex nonzeros_of(ConstVector x);

class Region {
 public:
  // The view must outlive the region.
  explicit Region(const View& problem);

  // Either of these may be null.
  const Bounds* box() const { return merged_ ? &*merged_ : bounds_; }
  const Set* set() const { return set_; }

  // Returns whether the two boxes have no point in common. If so, nothing else is meaningful.
  bool is_empty() const { return empty_; }
  bool is_intersection() const { return set_ != nullptr && box() != nullptr; }
  bool can_project() const { return set_ == nullptr || (!is_intersection() && set_->traits().projection); }
  bool can_minimize() const;

  // Moves x into the region. For an intersection it alternates between the two projections, and returns false if that
  // fails.
  bool project(Vector x) const;
  void minimize_linear(ConstVector cost, Vertex& out) const;

  // Returns whether x, which is within the box, is known to be in the set up to rounding.
  bool contains(ConstVector x) const;
  // Returns a separating hyperplane: an affine function with a slope of length 1 that is at most 0 on the set and at
  // least 0 at x. There is none if x is inside.
  std::optional<Affine> separate(ConstVector x) const;

  // Returns a box around the region, whose bounds may be infinite. It takes 2n linear minimizations if the set has
  // them. `inside` is a point of the region, or empty.
  Bounds enclosure(ConstVector inside) const;

 private:
  size_t dimension_;
  const Bounds* bounds_;
  const Set* set_;
  std::optional<Bounds> merged_;
  bool empty_ = false;
};

}  // namespace thw::composite
