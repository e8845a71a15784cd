#include "engine/smooth/geometry.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// The drift is the part of the gradient along arrays that stand for the same point. Gradients by differences show less
// than this, and a function that is not invariant shows far more.
constexpr double kMaxDrift = 1e-4;

// The drift counts only if it is this many times the measure, and above the noise of a vanishing gradient.
constexpr double kDriftOverMeasure = 1e3;
constexpr double kDriftNoise = 1e-9;

// A Riemannian gradient below this fraction of the Euclidean one is projected a second time.
constexpr double kReprojectBelow = 1e-4;

}  // namespace

Tangent& Geometry::tangent_of(Point& point) const {
  if (!point.tangent) point.tangent = std::make_unique<Tangent>(manifold_);
  return *point.tangent;
}

void Geometry::begin(ConstVector start, std::uint64_t seed, Point& point) {
  Random random(seed);
  start.empty() ? manifold_.random_point(random, point.x) : manifold_.project(point.x, "the start");
  require(attach_tangent_space(point), "the start is too near the edge of the {}", manifold_.traits().name);
}

bool Geometry::attach_tangent_space(Point& point) { return tangent_of(point).space->move_to(point.x); }

void Geometry::retract(const Point& from, double step, ConstVector direction, Point& to) {
  if (!tangent_of(to).space->retract(*from.tangent->space, direction, step, to.x)) to.x[0] = kNaN;
}

bool Geometry::is_failed_retraction(ConstVector x) { return std::isnan(x[0]); }

double Geometry::compute_measure(Point& point) {
  const double euclidean = kernels::max_norm(point.gradient);
  if (std::isnan(euclidean)) return kNaN;
  Tangent& tangent = *point.tangent;
  tangent.space->gradient(point.gradient, tangent.gradient);
  double measure = kernels::max_norm(tangent.gradient);
  // Removing a large normal part leaves a rounding error that is normal too, and that would look like a direction
  // without curvature.
  if (measure < kReprojectBelow * euclidean) {
    tangent.space->project(tangent.gradient);
    measure = kernels::max_norm(tangent.gradient);
  }
  if (manifold_.traits().embedded || std::isnan(measure)) return measure;
  work_.assign(tangent.gradient);
  tangent.space->embed(work_);
  return std::max(kernels::max_norm(work_), measure);
}

double Geometry::slope_at(const Point& to, const Point& from, double step, ConstVector direction) {
  Tangent& tangent = *to.tangent;
  tangent.space->velocity(*from.tangent->space, direction, step, tangent.velocity);
  return tangent.space->inner(tangent.gradient, tangent.velocity);
}

std::string Geometry::explain_invalid(const Point& point, double violation) const {
  const std::string& name = manifold_.traits().name;
  if (!(violation <= kManifoldSlack)) return fmt::format("the retraction has left the {} by {:.3g}", name, violation);
  const double drift = point.has_gradient() ? point.tangent->space->invariance_error() : 0;
  // Where the Euclidean gradient vanishes, its direction is noise.
  if (drift * kernels::max_norm(point.gradient) > kDriftOverMeasure * point.measure + kDriftNoise && drift > kMaxDrift)
    return fmt::format("the objective differs between arrays that stand for one point of the {}", name);
  return {};
}

}  // namespace thw
