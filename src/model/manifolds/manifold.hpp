// A Riemannian manifold whose points are arrays. It is constant and shared; all work space is in its tangent spaces.
//
// A tangent vector has two forms of the same length as a point. The user's is a velocity of the point's entries. The
// methods' is in coordinates, which are the same unless a manifold has some in which its metric is the dot product.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/buffer.hpp"

namespace thw {

class Random;

// The geometry at one point. Vectors are in coordinates unless they are said not to be, and outputs overlap no input.
class TangentSpace {
 public:
  TangentSpace() = default;
  TangentSpace(const TangentSpace&) = delete;
  TangentSpace& operator=(const TangentSpace&) = delete;
  virtual ~TangentSpace() = default;

  // The array stays unchanged while the space is in use. False if it is too near the manifold's edge to work at.
  virtual bool move_to(ConstVector x) = 0;
  // Writes x = R(step v) for the retraction at `from`, which is another space of this manifold, and moves there.
  virtual bool retract(TangentSpace& from, ConstVector v, double step, Vector x) = 0;
  // After that: the derivative of x by the step, up to a part that project() removes.
  virtual void velocity(TangentSpace& from, ConstVector v, double step, Vector out) = 0;

  virtual void project(Vector v) = 0;
  virtual void transport(TangentSpace& /*from*/, Vector v) { project(v); }
  virtual double inner(ConstVector u, ConstVector v);

  // In place: to the user's form, and back.
  virtual void embed(Vector /*v*/) {}
  virtual void to_coordinates(Vector /*v*/) {}

  // The Riemannian gradient from the Euclidean one, which stays unchanged while hessian() is in use.
  virtual void gradient(ConstVector euclidean, Vector out) = 0;
  // After gradient(): replaces the Euclidean Hessian's product with embed(v) by the Riemannian one's with v.
  virtual void hessian(ConstVector v, Vector product) = 0;
  // After gradient(): the slope of the function along changes of the array that leave the point the same, as a share
  // of the Euclidean gradient. It is rounding if the function is one of the point.
  virtual double drift() { return 0; }
  // The most by which gradient() lengthens a vector, in either form.
  virtual double gain() { return 1; }
  // The length of a step that changes the point by about its own size.
  virtual double reach() = 0;

  double norm(ConstVector v);
};

struct ManifoldTraits {
  std::string name;
  // Of the tangent spaces, if it is known.
  std::optional<size_t> intrinsic_dimension;
  // The metric is the dot product in the user's form, which then is the form of the coordinates too.
  bool embedded = true;
  // It is the dot product in coordinates, and a transport is a projection.
  bool flat_coordinates = true;
  // The levels of products in it.
  int depth = 0;
};

class Manifold {
 public:
  Manifold(size_t dimension, ManifoldTraits traits) : dimension_(dimension), traits_(std::move(traits)) {}
  virtual ~Manifold() = default;

  // The length of a point's array.
  size_t dimension() const { return dimension_; }
  const ManifoldTraits& traits() const { return traits_; }

  // The manifold outlives it.
  virtual std::unique_ptr<TangentSpace> tangent_space() const = 0;
  // The largest error in the equations that define the manifold; infinite beyond its edge.
  virtual double violation(ConstVector x) const = 0;
  // Replaces x by the nearest point, or refuses it as `subject`, with the reason.
  virtual void project(Vector x, std::string_view subject) const = 0;
  // By default the projection of a Gaussian array.
  virtual void random_point(Random& random, Vector out) const;

 private:
  size_t dimension_;
  ManifoldTraits traits_;
};

using ManifoldPtr = std::shared_ptr<const Manifold>;

// A point that is further off than this is not taken for one of the manifold.
inline constexpr double kManifoldSlack = 1e-8;

// The tangent space at x; refuses an x that is off the manifold.
std::unique_ptr<TangentSpace> tangent_space_at(const Manifold& manifold, ConstVector x, std::string_view subject);

// Of length 1, or zero where there is no other.
void random_tangent(TangentSpace& space, Random& random, Vector out);

}  // namespace thw
