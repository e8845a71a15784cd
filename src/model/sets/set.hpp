// A closed convex set that is not empty. It is constant and shared, so its operations keep no state between calls.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace thw {

class Bounds;

// What a set offers, and what is known of it.
struct SetTraits {
  std::string_view name;  // a string literal that reads like "simplex"
  bool projection = false;
  // Only a bounded set offers it.
  bool linear_minimization = false;
  // Linear minimization then gives vertices, and the same bits for the same vertex.
  bool polytope = false;
  bool bounded = false;
  bool has_interior = false;
  // A bound on the distance between two of its points.
  double diameter = kInfinity;
  // The levels of products in it.
  int depth = 0;
};

// The nonzeros of a point, in increasing order of their indices.
struct Vertex {
  bool operator==(const Vertex&) const = default;

  std::vector<int32_t> indices;
  std::vector<double> values;
};

// A set throws this when the iterative solver behind one of its operations gives up. A solve then ends as stalled, and
// a direct call of the operation fails with a numerical error.
struct SetOperationFailure : Error {
  explicit SetOperationFailure(const std::string& message) : Error(ErrorCode::kNumerical, message) {}
};

class Set {
 public:
  Set(size_t dimension, SetTraits traits);
  virtual ~Set() = default;

  size_t dimension() const { return dimension_; }
  const SetTraits& traits() const { return traits_; }
  // Its sides if it is a box, and else null.
  virtual const Bounds* box() const { return nullptr; }

  // 0 inside, and else of the order of the distance in the largest entry. NaN if the set cannot tell, as one that is
  // known by linear minimization alone.
  virtual double violation(ConstVector x) const = 0;

  // Each of these refuses unless the traits offer it. `out` may be `y`.
  virtual void project(ConstVector y, Vector out) const;
  virtual void minimize_linear(ConstVector cost, Vertex& out) const;

  // For an x outside: writes a `normal` and returns a depth >= 0 such that normal'(y - x) <= -depth on the set.
  // Negative if x is inside. Unless it is overridden it projects.
  virtual double separate(ConstVector x, Vector normal) const;
  virtual bool can_separate() const { return traits_.projection; }

  // The supremum of y'x on the set, which may be infinite. Where it is finite, `point` gets an x that attains it unless
  // `point` is empty. Unless it is overridden it uses linear minimization.
  virtual double support(ConstVector y, Vector point) const;
  virtual bool has_support() const { return traits_.linear_minimization; }

  // Writes a point of the set, which contains x, where cost'out is as low as the set can find cheaply. An unbounded set
  // searches only about `lengths` from x in each variable. The length is infinite only where the cost is 0.
  virtual void minimize_linear_near(ConstVector cost, ConstVector x, ConstVector lengths, Vector out) const;

 protected:
  SetTraits& edit_traits() { return traits_; }

 private:
  size_t dimension_;
  SetTraits traits_;
};

using SetPtr = std::shared_ptr<const Set>;

}  // namespace thw
