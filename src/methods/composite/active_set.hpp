// The active set of the Frank-Wolfe method represents the iterate as a convex combination of atoms, which are sparse
// points of the region. It is never empty, and its weights are nonnegative and sum to 1.
#pragma once

#include "engine/composite/region.hpp"
#include "engine/result.hpp"

namespace thw::composite {

enum class Variant { kPlain, kAway, kPairwise, kBlended };

// A Segment runs from the iterate to the farthest point of a step. Its direction is computed separately, because for a
// short step the difference of the two ends would be mostly rounding error.
struct Segment {
  Buffer end;
  Buffer direction;
  // The direction is this multiple of the difference of two points of the region.
  double longest = 1;
};

class ActiveSet {
 public:
  // `start` need not be a vertex.
  ActiveSet(ConstVector start, bool of_polytope, Variant variant);

  size_t size() const { return atoms_.size(); }

  // Chooses a forward, away or pairwise step from x. `toward` is the vertex that minimizes the linearized objective.
  void plan(Variant variant, ConstVector x, ConstVector gradient, const Vertex& toward, Segment& segment);
  // Moves the weights by this fraction of the planned segment.
  void advance(double step);

  void report(Result& result) const;

 private:
  struct Atom {
    Vertex vertex;
    double weight;
    // This is the weight at the end of the planned segment.
    double planned = 0;
    double cost = 0;
  };

  size_t find_or_add(const Vertex& vertex, double cost);
  void plan_toward(size_t to, ConstVector x, Segment& segment);
  void plan_away(size_t from, ConstVector x, Segment& segment);
  void plan_pair(size_t from, size_t to, Segment& segment);
  void drop_zero_weights();
  void merge_if_large();

  size_t dimension_;
  bool of_polytope_;
  size_t max_entries_;
  std::vector<Atom> atoms_;
};

}  // namespace thw::composite
