// A Manifold is a Riemannian manifold whose points are arrays. It is immutable and may be shared, since all work space
// is in its tangent spaces.
//
// A tangent vector has two forms, both as long as a point. Users see the ambient form, which is a velocity of the
// point's entries. Methods work in coordinates. The two forms are the same unless the manifold has coordinates in which
// its metric is the dot product.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/buffer.hpp"

namespace thw {

class Random;

// A TangentSpace holds the geometry at one point. Vectors are in coordinates unless stated otherwise, and outputs must
// not overlap inputs.
class TangentSpace : public Interface {
 public:
  // Moves to x, which must stay unchanged while the space is in use. Returns false if x is too near the manifold's
  // boundary.
  virtual bool move_to(ConstVector x) = 0;
  // Writes x = R(step v) for the retraction at `from`, which is another space of this manifold, and moves there.
  virtual bool retract(TangentSpace& from, ConstVector v, double step, Vector x) = 0;
  // After retract(), this writes the derivative of x with respect to the step, up to a normal component that project()
  // removes.
  virtual void velocity(TangentSpace& from, ConstVector v, double step, Vector out) = 0;

  virtual void project(Vector v) = 0;
  virtual void transport(TangentSpace& /*from*/, Vector v) { project(v); }
  virtual double inner(ConstVector u, ConstVector v);

  // These convert in place from coordinates to the ambient form, and back.
  virtual void embed(Vector /*v*/) {}
  virtual void to_coordinates(Vector /*v*/) {}

  // Computes the Riemannian gradient from the Euclidean one, which must stay unchanged while hessian() is in use.
  virtual void gradient(ConstVector euclidean, Vector out) = 0;
  // After gradient(), this turns the Euclidean Hessian's product with embed(v) into the Riemannian Hessian's product
  // with v.
  virtual void hessian(ConstVector v, Vector product) = 0;
  // After gradient(), this returns the slope of the function along changes of the array that represent the same point,
  // relative to the Euclidean gradient. It is rounding error if the function depends only on the point.
  virtual double invariance_error() { return 0; }
  // Returns a bound on the factor by which gradient() lengthens a vector, in either form.
  virtual double gradient_norm_bound() { return 1; }
  // Returns the length of a step that changes the point by about its own size.
  virtual double typical_distance() = 0;

  double norm(ConstVector v);
};

// This is the base of the tangent spaces that need nothing of a point but its array.
class ArrayTangentSpace : public TangentSpace {
 public:
  bool move_to(ConstVector x) final {
    x_ = x;
    return true;
  }

 protected:
  ConstVector x_;
};

struct ManifoldTraits {
  std::string name;
  // This is the dimension of the tangent spaces, if it is known.
  std::optional<size_t> intrinsic_dimension;
  // An embedded manifold has the dot product in the ambient form as its metric, so its two forms coincide.
  bool embedded = true;
  // With flat coordinates, the metric is the dot product in coordinates, and vector transport is projection.
  bool flat_coordinates = true;
  // This counts the levels of nested products.
  int depth = 0;
};

class Manifold {
 public:
  Manifold(size_t dimension, ManifoldTraits traits) : dimension_(dimension), traits_(std::move(traits)) {}
  virtual ~Manifold() = default;

  // Returns the length of a point's array.
  size_t dimension() const { return dimension_; }
  const ManifoldTraits& traits() const { return traits_; }

  // The manifold must outlive the tangent space.
  virtual std::unique_ptr<TangentSpace> tangent_space() const = 0;
  // Returns the largest error in the equations that define the manifold, or infinity beyond its boundary.
  virtual double violation(ConstVector x) const = 0;
  // Replaces x by the nearest point of the manifold. If there is none, the error message calls x `subject`.
  virtual void project(Vector x, std::string_view subject) const = 0;
  // The default projects a Gaussian array.
  virtual void random_point(Random& random, Vector out) const;

 private:
  size_t dimension_;
  ManifoldTraits traits_;
};

using ManifoldPtr = std::shared_ptr<const Manifold>;

// A point whose violation exceeds this is not accepted as lying on the manifold.
inline constexpr double kManifoldSlack = 1e-8;

// Returns the tangent space at x, and refuses an x that is off the manifold.
std::unique_ptr<TangentSpace> tangent_space_at(const Manifold& manifold, ConstVector x, std::string_view subject);

// Writes a random unit tangent vector, or zero if the tangent space has dimension 0.
void random_tangent(TangentSpace& space, Random& random, Vector out);

}  // namespace thw
