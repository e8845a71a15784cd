// This is a manifold that the user defines by callbacks. An operation without a callback is derived from the others: a
// transport is a projection, and the derivatives of the retraction and of the gradient's conversion are central
// differences, which cost no call of the objective.
#include "base/callback.hpp"
#include "kernels/finite_differences.hpp"
#include "kernels/vector.hpp"
#include "model/manifolds/catalog.hpp"

namespace thw::manifolds {
namespace {

// Runs call(out). Returns false if the callback says that it is outside its domain, or writes a value that is not
// finite.
template <class Call>
bool try_writing(std::string_view name, Vector out, const Call& call) {
  kernels::fill(kUnwritten, out);
  if (!enter_callback(name, [&] { return call(out.data()); })) return false;
  require_written(name, "out", out);
  return kernels::max_norm(out) < kInfinity;
}

template <class Call>
void write(std::string_view name, Vector out, const Call& call) {
  kernels::fill(kUnwritten, out);
  enter_total_callback(name, [&] { return call(out.data()); });
  require_written(name, "out", out);
}

class CallbackSpace final : public TangentSpace {
 public:
  CallbackSpace(size_t n, const Callbacks& own)
      : callbacks_(own), n_(static_cast<int64_t>(n)), input_(n), ahead_(n), behind_(n), moved_(n) {}

  bool move_to(ConstVector x) override {
    x_ = x;
    return true;
  }

  bool retract(TangentSpace& from, ConstVector v, double step, Vector x) override {
    x_ = x;
    return retract_from(origin(from), v, step, x);
  }

  void velocity(TangentSpace& from, ConstVector v, double step, Vector out) override {
    const auto point_at = [&](double t, Vector end) { return retract_from(origin(from), v, step + t, end); };
    if (central_difference(point_at, v, out)) return;
    kernels::scale(1, v, out);
    transport(from, out);
  }

  void project(Vector v) override {
    input_.assign(v);
    write("tangent projection", v,
          [&](double* out) { return callbacks_.project_tangent(callbacks_.user, n_, x_.data(), input_.data(), out); });
  }

  void transport(TangentSpace& from, Vector v) override {
    if (callbacks_.transport == nullptr) return project(v);
    input_.assign(v);
    write("transport", v, [&](double* out) {
      return callbacks_.transport(callbacks_.user, n_, origin(from).data(), x_.data(), input_.data(), out);
    });
  }

  double inner(ConstVector u, ConstVector v) override {
    if (callbacks_.inner == nullptr) return kernels::dot(u, v);
    double value = 0;
    write("metric", {&value, 1},
          [&](double* out) { return callbacks_.inner(callbacks_.user, n_, x_.data(), u.data(), v.data(), out); });
    return value;
  }

  void gradient(ConstVector euclidean, Vector out) override {
    euclidean_ = euclidean;
    convert(x_, euclidean, out);
  }

  // Without a callback this takes the tangent part of the gradient field's derivative. That is the Hessian under the
  // Euclidean metric, and differs from it under any other by a term in proportion to the gradient.
  void hessian(ConstVector v, Vector product) override {
    input_.assign(product);
    if (callbacks_.hessian != nullptr) {
      return write("Hessian conversion", product, [&](double* out) {
        return callbacks_.hessian(callbacks_.user, n_, x_.data(), euclidean_.data(), v.data(), input_.data(), out);
      });
    }
    convert(x_, input_, product);
    const auto field_at = [&](double step, Vector out) {
      if (!retract_from(x_, v, step, moved_)) return false;
      convert(moved_, euclidean_, out);
      return true;
    };
    if (central_difference(field_at, v, ahead_)) kernels::add_scaled(product, 1, ahead_, product);
    project(product);
  }

  double gradient_norm_bound() override { return callbacks_.gradient == nullptr ? 1 : kInfinity; }

  double typical_distance() override {
    if (callbacks_.inner == nullptr) return std::max(1.0, kernels::norm(x_));
    return std::sqrt(static_cast<double>(n_));
  }

 private:
  static ConstVector origin(TangentSpace& from) { return static_cast<CallbackSpace&>(from).x_; }

  // Differentiates f at t = 0, where t is a step along v. The step is relative to the size of the point.
  bool central_difference(FunctionRef<bool(double t, Vector values)> f, ConstVector v, Vector out) {
    const double length = kernels::norm(v);
    const double size = kernels::norm(x_);
    const double step = length > 0 ? kernels::kCentralStep * (size > 0 ? size : 1) / length : 1;
    return kernels::central_difference(f, step, ahead_, behind_, out);
  }

  bool retract_from(ConstVector x, ConstVector v, double step, Vector moved) {
    kernels::scale(step, v, input_);
    return try_writing("retraction", moved, [&](double* out) {
      return callbacks_.retract(callbacks_.user, n_, x.data(), input_.data(), out);
    });
  }

  void convert(ConstVector x, ConstVector euclidean, Vector converted) const {
    const bool own = callbacks_.gradient != nullptr;
    write(own ? "gradient conversion" : "tangent projection", converted, [&](double* out) {
      return (own ? callbacks_.gradient : callbacks_.project_tangent)(callbacks_.user, n_, x.data(), euclidean.data(),
                                                                      out);
    });
  }

  const Callbacks& callbacks_;
  int64_t n_;
  ConstVector x_;
  ConstVector euclidean_;
  Buffer input_;
  Buffer ahead_;
  Buffer behind_;
  Buffer moved_;
};

class CallbackManifold final : public Manifold {
 public:
  CallbackManifold(size_t n, const Callbacks& own)
      : Manifold(n, {.name = "callback manifold",
                     .intrinsic_dimension = std::nullopt,
                     .embedded = own.inner == nullptr,
                     .flat_coordinates = own.inner == nullptr && own.transport == nullptr}),
        callbacks_(own) {}

  std::unique_ptr<TangentSpace> tangent_space() const override {
    return std::make_unique<CallbackSpace>(dimension(), callbacks_);
  }

  double violation(ConstVector x) const override {
    Buffer nearest(x.size());
    if (!find_nearest(x, nearest)) return kInfinity;
    kernels::add_scaled(nearest, -1, x, nearest);
    return kernels::max_norm(nearest) / std::max(1.0, kernels::max_norm(x));
  }

  void project(Vector x, std::string_view subject) const override {
    const Buffer given(x);
    require(find_nearest(given, x), "{} cannot be projected on the {}: the {} callback finds no point for it", subject,
            traits().name, callbacks_.project != nullptr ? "projection" : "retraction");
  }

  void random_point(Random& random, Vector out) const override {
    if (callbacks_.project == nullptr)
      fail(ErrorCode::kUnsupported,
           "a callback manifold without a projection has no random points, so a solve needs a start");
    Manifold::random_point(random, out);
  }

 private:
  // Without a projection, a retraction by zero is the best that can be done.
  bool find_nearest(ConstVector x, Vector nearest) const {
    const auto n = std::ssize(x);
    if (callbacks_.project != nullptr)
      return try_writing("projection", nearest,
                         [&](double* out) { return callbacks_.project(callbacks_.user, n, x.data(), out); });
    const Buffer zero(x.size());
    return try_writing("retraction", nearest,
                       [&](double* out) { return callbacks_.retract(callbacks_.user, n, x.data(), zero.data(), out); });
  }

  Callbacks callbacks_;
};

}  // namespace

ManifoldPtr from_callbacks(size_t n, const Callbacks& callbacks) {
  require(n > 0, "a manifold needs at least one variable");
  require(callbacks.project_tangent != nullptr && callbacks.retract != nullptr,
          "a manifold needs the callbacks project_tangent and retract");
  require((callbacks.inner == nullptr) == (callbacks.gradient == nullptr),
          "a metric of its own needs both of the callbacks inner and gradient");
  return std::make_shared<CallbackManifold>(n, callbacks);
}

}  // namespace thw::manifolds
