// A Set is closed, convex and nonempty. It is immutable and may be shared, so its operations keep no state between
// calls.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace thw {

class Bounds;

// The traits say which operations a set offers and what is known about it.
struct SetTraits {
  // The name is a string literal such as "simplex", for use in messages.
  std::string_view name;
  bool projection = false;
  // Only a bounded set offers linear minimization.
  bool linear_minimization = false;
  // On a polytope, linear minimization returns vertices, and always the same bits for the same vertex.
  bool polytope = false;
  bool bounded = false;
  bool has_interior = false;
  // This is an upper bound on the distance between two points of the set.
  double diameter = kInfinity;
  // This counts the levels of nested products.
  int depth = 0;
};

// A Vertex holds the nonzeros of a point, in increasing order of their indices.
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
  // Returns the bounds if the set is a box, and null otherwise.
  virtual const Bounds* box() const { return nullptr; }

  // Returns 0 inside the set, and otherwise a number of the order of the max-norm distance. Returns NaN if the set has
  // no membership test, as when it is known only by linear minimization.
  virtual double violation(ConstVector x) const = 0;

  // Each of these fails unless the traits offer it. `out` may be `y`.
  virtual void project(ConstVector y, Vector out) const;
  virtual void minimize_linear(ConstVector cost, Vertex& out) const;

  // For an x outside the set, this writes a `normal` and returns a depth >= 0 such that normal'(y - x) <= -depth for
  // all y in the set. The result is negative if x is inside. The default uses the projection.
  virtual double separate(ConstVector x, Vector normal) const;
  virtual bool can_separate() const { return traits_.projection; }

  // Returns the supremum of y'x over the set, which may be infinite. If it is finite, a nonempty `point` receives an x
  // that attains it. The default uses linear minimization.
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
