#include "kernels/vector.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

class EuclideanSpace final : public ArrayTangentSpace {
 public:
  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    kernels::add_scaled(static_cast<EuclideanSpace&>(from).x_, step, v, x);
    return move_to(x) && kernels::max_norm(x) < kInfinity;
  }
  void velocity(TangentSpace& /*from*/, ConstVector v, double /*step*/, Vector out) override {
    kernels::scale(1, v, out);
  }
  void project(Vector /*v*/) override {}
  void gradient(ConstVector euclidean, Vector out) override { kernels::scale(1, euclidean, out); }
  void hessian(ConstVector /*v*/, Vector /*product*/) override {}
  double typical_distance() override { return std::max(1.0, kernels::norm(x_)); }
};

class Euclidean final : public Manifold {
 public:
  explicit Euclidean(size_t n) : Manifold(n, {.name = "Euclidean space", .intrinsic_dimension = n}) {}

  std::unique_ptr<TangentSpace> tangent_space() const override { return std::make_unique<EuclideanSpace>(); }
  double violation(ConstVector /*x*/) const override { return 0; }
  void project(Vector /*x*/, std::string_view /*subject*/) const override {}
};

}  // namespace

ManifoldPtr euclidean(size_t n) { return std::make_shared<Euclidean>(n); }

}  // namespace thw::manifolds
