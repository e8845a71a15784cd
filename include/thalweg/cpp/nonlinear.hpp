#pragma once

#include <thalweg/nonlinear.h>

#include <thalweg/cpp/matrix.hpp>

namespace thalweg {

// The function g of the constraints lower <= g(x) <= upper.
class Constraints : public detail::Handle<thw_constraints, thw_constraints_free> {
 public:
  using Handle::Handle;

  // From void(span<const double> x, span<double> values). A third argument, span<double> jacobian, is the column-major
  // Jacobian, to be filled unless it is empty.
  template <class Callback>
  Constraints(std::int64_t n, std::int64_t m, Callback callback) {
    own(std::move(callback), [&](void* user) {
      return thw_constraints_from_callback(n, m, kHasJacobian<Callback> ? 1 : 0, call<Callback>, user, &handle_);
    });
  }

  // The same, where the Jacobian has one value for each of these positions. If the callback gives no Jacobian, they
  // make its differences sparse.
  template <class Callback>
  Constraints(std::int64_t n, std::int64_t m, Indices rows, Indices cols, Callback callback) {
    const auto create = kHasJacobian<Callback> ? thw_constraints_from_sparse_callback : thw_constraints_from_pattern;
    detail::require(rows.size() == cols.size(), "there must be as many row indices as column indices");
    own(std::move(callback), [&](void* user) {
      return create(n, m, rows.count(), rows.data(), cols.data(), call<Callback>, user, &handle_);
    });
  }

  // hessian(span<const double> x, span<const double> weights, span<double> out) writes `part` of the column-major
  // Hessian of the sum of weights[i] g_i over zeros.
  template <class Hessian>
  Constraints& set_hessian(Hessian hessian, Part part = Part::full) {
    return own(std::move(hessian), [&](void* user) {
      return thw_constraints_set_hessian(handle_, static_cast<std::int32_t>(part), call_hessian<Hessian>, user);
    });
  }

  // The same, with one value for each of these positions.
  template <class Hessian>
  Constraints& set_sparse_hessian(Indices rows, Indices cols, Hessian hessian, Part part = Part::full) {
    detail::require(rows.size() == cols.size(), "there must be as many row indices as column indices");
    return own(std::move(hessian), [&](void* user) {
      return thw_constraints_set_sparse_hessian(handle_, static_cast<std::int32_t>(part), rows.count(), rows.data(),
                                                cols.data(), call_hessian<Hessian>, user);
    });
  }

  std::int64_t count() const { return detail::fetch<std::int64_t>(thw_constraints_get_shape, handle_, nullptr); }

 private:
  template <class Callback>
  static constexpr bool kHasJacobian =
      std::is_invocable_v<Callback&, std::span<const double>, std::span<double>, std::span<double>>;

  template <class Callback>
  static std::int32_t call(void* user, std::int64_t n, const double* x, std::int64_t m, double* values,
                           [[maybe_unused]] std::int64_t count, [[maybe_unused]] double* jacobian) {
    return detail::shield([&] {
      if constexpr (kHasJacobian<Callback>) {
        (*static_cast<Callback*>(user))(detail::view(x, n), detail::view(values, m), detail::view(jacobian, count));
      } else {
        (*static_cast<Callback*>(user))(detail::view(x, n), detail::view(values, m));
      }
    });
  }

  template <class Hessian>
  static std::int32_t call_hessian(void* user, std::int64_t n, const double* x, std::int64_t m, const double* weights,
                                   std::int64_t count, double* out) {
    return detail::shield([&] {
      (*static_cast<Hessian*>(user))(detail::view(x, n), detail::view(weights, m), detail::view(out, count));
    });
  }

  template <class Callable, class Install>
  Constraints& own(Callable callable, const Install& install) {
    detail::install_callback(handle_, thw_constraints_attach, std::move(callable), install);
    return *this;
  }
};

}  // namespace thalweg
