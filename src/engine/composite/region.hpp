// Where x must lie: a box, and a set that is no box. A domain that is a box is merged into the bounds.
#pragma once

#include <optional>

#include "model/sets/set.hpp"
#include "model/view.hpp"

namespace thw::composite {

// offset + slope'x
struct Affine {
  double at(ConstVector x) const;

  std::vector<double> slope;
  double offset = 0;
};

// The size of x for the purposes of rounding: its largest entry, or 1.
double scale_of(ConstVector x);

double dot(ConstVector dense, const Vertex& sparse);
// out += weight * vertex
void add_vertex(double weight, const Vertex& vertex, Vector out);
Vertex nonzeros_of(ConstVector x);

class Region {
 public:
  // The problem outlives it.
  explicit Region(const View& problem);

  // Each may be null.
  const Bounds* box() const { return merged_ ? &*merged_ : bounds_; }
  const Set* set() const { return set_; }

  // Whether two boxes were found to have no point in common. Nothing else is then meaningful.
  bool is_empty() const { return empty_; }
  bool is_intersection() const { return set_ != nullptr && box() != nullptr; }
  bool can_project() const { return set_ == nullptr || (!is_intersection() && set_->traits().projection); }
  bool can_minimize() const;

  // Moves x into the region. Of an intersection it takes turns at both projections, and is false if that did not do.
  bool project(Vector x) const;
  void minimize_linear(ConstVector cost, Vertex& out) const;

  // Whether x, which is within the box, is known to be in the set up to rounding.
  bool contains(ConstVector x) const;
  // A function with a slope of length 1 that is at most 0 on the set, and not below 0 at x. None if x is inside.
  std::optional<Affine> separate(ConstVector x) const;

  // A box around the region; its sides may be infinite. It takes 2n linear minimizations if the set has them.
  // `inside` is a point of the region, or empty.
  Bounds enclosure(ConstVector inside) const;

 private:
  size_t dimension_;
  const Bounds* bounds_;
  const Set* set_;
  std::optional<Bounds> merged_;
  bool empty_ = false;
};

}  // namespace thw::composite
