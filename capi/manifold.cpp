#include <thalweg/manifold.h>

#include "base/random.hpp"
#include "engine/diagnostics/diagnostics.hpp"
#include "model/manifolds/catalog.hpp"
#include "set_handles.hpp"

struct thw_manifold {
  thw::ManifoldPtr manifold;
};

using namespace thw;
using namespace thw::capi;

namespace {

const Manifold& manifold_of(const thw_manifold* handle) { return *need(handle, "the manifold").manifold; }

ConstVector input(const Manifold& manifold, int64_t n, const double* values, std::string_view name) {
  return finite_array(values, n, manifold.dimension(), name, "the manifold");
}

void write_out(ConstVector values, double* out) {
  std::copy(values.begin(), values.end(), array(out, std::ssize(values), "out").begin());
}

// The tangent space at a user's point, and the passage of the user's vectors to its coordinates and back.
class ManifoldPoint {
 public:
  ManifoldPoint(const thw_manifold* handle, int64_t n, const double* x, std::string_view name = "x")
      : manifold_(manifold_of(handle)), n_(n), space_(tangent_space_at(manifold_, read(x, name), name)) {}

  TangentSpace& space() const { return *space_; }
  ConstVector read(const double* values, std::string_view name) const { return input(manifold_, n_, values, name); }

  Buffer coordinates(const double* v, std::string_view name) const {
    Buffer copy(read(v, name));
    space_->to_coordinates(copy);
    return copy;
  }

  void write_tangent(Vector v, double* out) const {
    space_->embed(v);
    write_out(v, out);
  }

 private:
  const Manifold& manifold_;
  int64_t n_;
  std::unique_ptr<TangentSpace> space_;
};

}  // namespace

int32_t thw_manifold_create(const char* name, int64_t rows, int64_t cols, thw_manifold** out) {
  return create(__func__, out,
                [&] { return manifolds::by_name(text(name, "name"), size(rows, "rows"), size(cols, "cols")); });
}

int32_t thw_manifold_fixed_rank(int64_t rows, int64_t cols, int64_t rank, thw_manifold** out) {
  return create(__func__, out,
                [&] { return manifolds::fixed_rank(size(rows, "rows"), size(cols, "cols"), size(rank, "rank")); });
}

int32_t thw_manifold_product(int64_t count, const thw_manifold* const* factors, thw_manifold** out) {
  return create(__func__, out,
                [&] { return manifolds::product(contents(factors, count, &thw_manifold::manifold, "factors")); });
}

int32_t thw_manifold_from_callbacks(int64_t n, thw_tangent_map_fn project_tangent, thw_tangent_map_fn retract,
                                    thw_nearest_point_fn project, thw_inner_fn inner, thw_tangent_map_fn gradient,
                                    thw_transport_fn transport, thw_hessian_conversion_fn hessian, void* user,
                                    thw_manifold** out) {
  return create(__func__, out, [&] {
    return manifolds::from_callbacks(size(n, "n"),
                                     {project_tangent, retract, project, inner, gradient, transport, hessian, user});
  });
}

int32_t thw_manifold_attach(thw_manifold* manifold, void* data, thw_release_fn release) {
  return guarded(__func__, [&] { attach(need(manifold, "the manifold").manifold, data, release); });
}

int32_t thw_manifold_get_dimension(const thw_manifold* manifold, int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = static_cast<int64_t>(manifold_of(manifold).dimension()); });
}

int32_t thw_manifold_get_tangent_dimension(const thw_manifold* manifold, int64_t* out) {
  return guarded(__func__, [&] {
    const std::optional<size_t> dimension = manifold_of(manifold).traits().intrinsic_dimension;
    need(out, "out") = dimension ? static_cast<int64_t>(*dimension) : -1;
  });
}

int32_t thw_manifold_violation(const thw_manifold* manifold, int64_t n, const double* x, double* out) {
  return guarded(__func__,
                 [&] { need(out, "out") = manifold_of(manifold).violation(input(manifold_of(manifold), n, x, "x")); });
}

int32_t thw_manifold_project(const thw_manifold* manifold, int64_t n, const double* y, double* out) {
  return guarded(__func__, [&] {
    Buffer point(input(manifold_of(manifold), n, y, "y"));
    manifold_of(manifold).project(point, "y");
    write_out(point, out);
  });
}

int32_t thw_manifold_random_point(const thw_manifold* manifold, int64_t seed, int64_t n, double* out) {
  return guarded(__func__, [&] {
    require_length(n, manifold_of(manifold).dimension(), "n", "the manifold");
    Random random(static_cast<std::uint64_t>(seed));
    manifold_of(manifold).random_point(random, array(out, n, "out"));
  });
}

int32_t thw_manifold_project_tangent(const thw_manifold* manifold, int64_t n, const double* x, const double* v,
                                     double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint place(manifold, n, x);
    Buffer tangent = place.coordinates(v, "v");
    place.space().project(tangent);
    place.write_tangent(tangent, out);
  });
}

int32_t thw_manifold_random_tangent(const thw_manifold* manifold, int64_t seed, int64_t n, const double* x,
                                    double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint place(manifold, n, x);
    // The point of the same seed must not be the array that is projected, which would leave nothing.
    Random random(~static_cast<std::uint64_t>(seed));
    Buffer tangent(size(n, "n"));
    random_tangent(place.space(), random, tangent);
    place.write_tangent(tangent, out);
  });
}

int32_t thw_manifold_inner(const thw_manifold* manifold, int64_t n, const double* x, const double* u, const double* v,
                           double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint place(manifold, n, x);
    need(out, "out") = place.space().inner(place.coordinates(u, "u"), place.coordinates(v, "v"));
  });
}

int32_t thw_manifold_retract(const thw_manifold* manifold, int64_t n, const double* x, const double* v, double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint place(manifold, n, x);
    Buffer point(size(n, "n"));
    if (!manifold_of(manifold).tangent_space()->retract(place.space(), place.coordinates(v, "v"), 1, point))
      fail(ErrorCode::kNumerical, "v is too long, or not tangent, and leads to no point of the manifold");
    write_out(point, out);
  });
}

int32_t thw_manifold_transport(const thw_manifold* manifold, int64_t n, const double* x, const double* y,
                               const double* v, double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint from(manifold, n, x);
    const ManifoldPoint to(manifold, n, y, "y");
    Buffer tangent = from.coordinates(v, "v");
    to.space().transport(from.space(), tangent);
    to.write_tangent(tangent, out);
  });
}

int32_t thw_manifold_gradient(const thw_manifold* manifold, int64_t n, const double* x, const double* gradient,
                              double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint place(manifold, n, x);
    Buffer tangent(size(n, "n"));
    place.space().gradient(place.read(gradient, "gradient"), tangent);
    place.write_tangent(tangent, out);
  });
}

int32_t thw_manifold_hessian(const thw_manifold* manifold, int64_t n, const double* x, const double* gradient,
                             const double* v, const double* product, double* out) {
  return guarded(__func__, [&] {
    const ManifoldPoint place(manifold, n, x);
    Buffer tangent(size(n, "n"));
    place.space().gradient(place.read(gradient, "gradient"), tangent);
    tangent.assign(place.read(product, "product"));
    place.space().hessian(place.coordinates(v, "v"), tangent);
    place.write_tangent(tangent, out);
  });
}

int32_t thw_manifold_check_derivative(const thw_manifold* manifold, const thw_function* f, const char* derivative,
                                      int64_t n, const double* x, thw_result** out) {
  return create(__func__, out, [&] {
    const Function& function = *need(f, "the function").function;
    input(manifold_of(manifold), n, x, "x");
    return check_on_manifold(manifold_of(manifold), function, text(derivative, "derivative"), point_of(function, n, x));
  });
}

int32_t thw_problem_set_manifold(thw_problem* p, const thw_manifold* manifold) {
  return guarded(__func__, [&] {
    need(p, "the problem").problem.set_manifold(manifold != nullptr ? manifold->manifold : nullptr);
  });
}

void thw_manifold_free(thw_manifold* manifold) { delete manifold; }
