#pragma once

#include <thalweg/formula.h>
#include <thalweg/function.h>
#include <thalweg/prox.h>
#include <thalweg/search.h>

#include <thalweg/cpp/matrix.hpp>
#include <thalweg/cpp/set.hpp>

namespace thalweg {

struct LinearModelOptions {
  const double* weights_for(Values labels) const {
    detail::require(weights.empty() || weights.size() == labels.size(), "there must be as many weights as labels");
    return weights.empty() ? nullptr : weights.data();
  }

  double l2 = 0;
  bool intercept = false;
  std::span<const double> weights = {};
};

class Function : public detail::Handle<thw_function, thw_function_free> {
 public:
  using Handle::Handle;

  // The objective is either double(span<const double> x), or double(span<const double> x, span<double> gradient),
  // which fills `gradient` unless it is empty.
  template <class Objective>
  Function(std::int64_t n, Objective objective) {
    constexpr bool kGradient = std::is_invocable_v<Objective&, std::span<const double>, std::span<double>>;
    const thw_objective_fn call = [](void* user, std::int64_t size, const double* x, double* value,
                                     [[maybe_unused]] double* gradient) {
      return detail::shield([&] {
        if constexpr (kGradient) {
          *value = (*static_cast<Objective*>(user))(detail::view(x, size), detail::view(gradient, size));
        } else {
          *value = (*static_cast<Objective*>(user))(detail::view(x, size));
        }
      });
    };
    own(std::move(objective),
        [&](void* user) { return thw_function_from_callback(n, kGradient ? 1 : 0, call, user, &handle_); });
  }

  // From double(span<const double> x), which the derivative-free methods may call on several threads at once. An
  // exception other than OutsideDomain and Stop is not rethrown: the solve ends as oracle_failed, with its message.
  template <class Objective>
  static Function thread_safe(std::int64_t n, Objective objective) {
    const thw_objective_fn call = [](void* user, std::int64_t size, const double* x, double* value,
                                     double*) -> std::int32_t {
      try {
        *value = (*static_cast<Objective*>(user))(detail::view(x, size));
        return THW_CALLBACK_DONE;
      } catch (const OutsideDomain&) {
        return THW_CALLBACK_OUTSIDE_DOMAIN;
      } catch (const Stop&) {
        return THW_CALLBACK_STOP;
      }
    };
    Function function;
    function.own(std::move(objective),
                 [&](void* user) { return thw_function_from_callback(n, 0, call, user, &function.handle_); });
    detail::check(thw_function_declare_thread_safe(function.handle_));
    return function;
  }

  // See thalweg/formula.h.
  static Function from_formula(const std::string& text, const Texts& variables) {
    return detail::make<Function>(thw_function_from_formula, text.c_str(), std::ssize(variables),
                                  detail::pointers_to(variables).data());
  }
  static Function from_curve(const std::string& text, const Texts& parameters, const Matrix& data, const Texts& columns,
                             Values observed) {
    return detail::make<Function>(thw_function_from_curve, text.c_str(), std::ssize(parameters),
                                  detail::pointers_to(parameters).data(), data.handle(), std::ssize(columns),
                                  detail::pointers_to(columns).data(), observed.count(), observed.data());
  }

  // From void(span<const double> points, span<double> values); see thw_population_fn.
  template <class Population>
  static Function from_population(std::int64_t n, Population population) {
    const thw_population_fn call = [](void* user, std::int64_t size, std::int64_t count, const double* points,
                                      double* values) {
      return detail::shield(
          [&] { (*static_cast<Population*>(user))(detail::view(points, size * count), detail::view(values, count)); });
    };
    Function function;
    function.own(std::move(population),
                 [&](void* user) { return thw_function_from_population(n, call, user, &function.handle_); });
    return function;
  }

  // Its values come by Run::ask and Run::tell.
  static Function external(std::int64_t n) { return detail::make<Function>(thw_function_external, n); }

  // From double(span<const double> x, span<const int64_t> indices, span<double> gradient); see thw_batch_fn.
  template <class Batch>
  static Function from_finite_sum(std::int64_t n, std::int64_t terms, Batch batch) {
    return from_batches(thw_function_from_finite_sum, n, terms, std::move(batch));
  }
  template <class Batch>
  static Function from_sampler(std::int64_t n, std::int64_t draws, Batch batch) {
    return from_batches(thw_function_from_sampler, n, draws, std::move(batch));
  }

  // |r(x)|^2 / 2, from void(span<const double> x, span<double> residuals). A third argument, span<double> jacobian, is
  // the column-major Jacobian, to be filled unless it is empty.
  template <class Residuals>
  static Function from_residuals(std::int64_t n, std::int64_t m, Residuals residuals) {
    Function function;
    function.own(std::move(residuals), [&](void* user) {
      return thw_function_from_residuals(n, m, kHasJacobian<Residuals> ? 1 : 0, call_residuals<Residuals>, user,
                                         &function.handle_);
    });
    return function;
  }

  // The same, where the Jacobian has one value for each of these positions. If the callback gives no Jacobian, they
  // make its differences sparse.
  template <class Residuals>
  static Function from_sparse_residuals(std::int64_t n, std::int64_t m, Indices rows, Indices cols,
                                        Residuals residuals) {
    const auto create =
        kHasJacobian<Residuals> ? thw_function_from_sparse_residuals : thw_function_from_residual_pattern;
    detail::require(rows.size() == cols.size(), "there must be as many row indices as column indices");
    Function function;
    function.own(std::move(residuals), [&](void* user) {
      return create(n, m, rows.count(), rows.data(), cols.data(), call_residuals<Residuals>, user, &function.handle_);
    });
    return function;
  }

  // hessian(span<const double> x, span<double> out) writes `part` of the column-major Hessian over zeros.
  template <class Hessian>
  Function& set_hessian(Hessian hessian, Part part = Part::full) {
    return own(std::move(hessian), [&](void* user) {
      return thw_function_set_hessian(handle_, static_cast<std::int32_t>(part), call_hessian<Hessian>, user);
    });
  }

  // hessian(span<const double> x, span<double> out) writes one value for each of these positions.
  template <class Hessian>
  Function& set_sparse_hessian(Indices rows, Indices cols, Hessian hessian, Part part = Part::full) {
    detail::require(rows.size() == cols.size(), "there must be as many row indices as column indices");
    return own(std::move(hessian), [&](void* user) {
      return thw_function_set_sparse_hessian(handle_, static_cast<std::int32_t>(part), rows.count(), rows.data(),
                                             cols.data(), call_hessian<Hessian>, user);
    });
  }

  // product(span<const double> x, span<const double> v, span<double> out)
  template <class Product>
  Function& set_hessian_product(Product product) {
    const thw_hessian_product_fn call = [](void* user, std::int64_t n, const double* x, const double* v, double* out) {
      return detail::shield(
          [&] { (*static_cast<Product*>(user))(detail::view(x, n), detail::view(v, n), detail::view(out, n)); });
    };
    return own(std::move(product), [&](void* user) { return thw_function_set_hessian_product(handle_, call, user); });
  }

  // gradient(span<const Complex> x, span<Complex> out), for a Complex such as std::complex<double>.
  template <class Complex, class Gradient>
  Function& set_complex_gradient(Gradient gradient) {
    static_assert(sizeof(Complex) == 2 * sizeof(double));
    const thw_complex_gradient_fn call = [](void* user, std::int64_t n, const double* x, double* out) {
      return detail::shield([&] {
        (*static_cast<Gradient*>(user))(detail::view(reinterpret_cast<const Complex*>(x), n),
                                        detail::view(reinterpret_cast<Complex*>(out), n));
      });
    };
    return own(std::move(gradient), [&](void* user) { return thw_function_set_complex_gradient(handle_, call, user); });
  }

  // prox(span<const double> v, double step, span<double> out)
  template <class Prox>
  Function& set_prox(Prox prox) {
    const thw_prox_fn call = [](void* user, std::int64_t n, const double* v, double step, double* out) {
      return detail::shield([&] { (*static_cast<Prox*>(user))(detail::view(v, n), step, detail::view(out, n)); });
    };
    return own(std::move(prox), [&](void* user) { return thw_function_set_prox(handle_, call, user); });
  }

  // double conjugate(span<const double> y)
  template <class Conjugate>
  Function& set_conjugate(Conjugate conjugate) {
    const thw_conjugate_fn call = [](void* user, std::int64_t n, const double* y, double* value) {
      return detail::shield([&] { *value = (*static_cast<Conjugate*>(user))(detail::view(y, n)); });
    };
    return own(std::move(conjugate), [&](void* user) { return thw_function_set_conjugate(handle_, call, user); });
  }

  Function& declare_convex() {
    detail::check(thw_function_declare_convex(handle_));
    return *this;
  }

  // Its gradient is a subgradient, no longer than `lipschitz` unless that is 0.
  Function& declare_nonsmooth(double lipschitz = 0) {
    detail::check(thw_function_declare_nonsmooth(handle_, lipschitz));
    return *this;
  }

  // x'Px / 2 + linear'x + constant
  static Function quadratic(const Matrix& p, Values linear = {}, double constant = 0) {
    return detail::make<Function>(thw_function_quadratic, p.handle(), linear.empty() ? p.cols() : linear.count(),
                                  linear.or_null(), constant);
  }

  // |Ax - target|^2 / 2
  static Function least_squares(const Matrix& a, Values target) {
    return detail::make<Function>(thw_function_least_squares, a.handle(), target.count(), target.data());
  }

  // See thw_function_linear_model.
  static Function linear_model(const std::string& loss, const Matrix& features, Values labels,
                               const LinearModelOptions& options = {}) {
    return detail::make<Function>(thw_function_linear_model, loss.c_str(), features.handle(), labels.count(),
                                  labels.data(), options.weights_for(labels), options.l2, options.intercept ? 1 : 0);
  }

  static Function huber_model(double delta, const Matrix& features, Values labels,
                              const LinearModelOptions& options = {}) {
    return detail::make<Function>(thw_function_huber_model, delta, features.handle(), labels.count(), labels.data(),
                                  options.weights_for(labels), options.l2, options.intercept ? 1 : 0);
  }

  // log(sum of exp(Ax + offsets))
  static Function log_sum_exp(const Matrix& a, Values offsets = {}) {
    return detail::make<Function>(thw_function_log_sum_exp, a.handle(), offsets.count(), offsets.or_null());
  }

  // See thw_function_log_determinant; Matrix() is no map.
  static Function log_determinant(std::int64_t order, const Matrix& map, Values constant = {}, Values linear = {}) {
    detail::require(
        constant.empty() || (order > 0 && constant.count() % order == 0 && constant.count() / order == order),
        "the constant must have order * order entries");
    return detail::make<Function>(thw_function_log_determinant, order, map.handle(), constant.or_null(), linear.count(),
                                  linear.or_null());
  }

  static Function worst_case_quadratic(std::int64_t n, double smoothness) {
    return detail::make<Function>(thw_function_worst_case_quadratic, n, smoothness);
  }

  // Functions with a prox; prox.h defines each.
  static Function l1_norm(std::int64_t n) { return detail::make<Function>(thw_function_l1_norm, n, nullptr); }
  static Function l1_norm(Values weights) {
    return detail::make<Function>(thw_function_l1_norm, weights.count(), weights.data());
  }
  // Without this, a single weight in braces would be taken for n.
  static Function l1_norm(std::initializer_list<double> weights) { return l1_norm(Values(weights)); }
  static Function l2_norm(std::int64_t n) { return detail::make<Function>(thw_function_l2_norm, n); }
  static Function linf_norm(std::int64_t n) { return detail::make<Function>(thw_function_linf_norm, n); }
  static Function squared_l2_norm(std::int64_t n) { return detail::make<Function>(thw_function_squared_l2_norm, n); }
  static Function elastic_net(std::int64_t n, double l1, double l2) {
    return detail::make<Function>(thw_function_elastic_net, n, l1, l2);
  }
  // Empty weights are ones.
  static Function group_l2_norm(Indices groups, Values weights = {}) {
    std::int64_t count = weights.count();
    if (weights.empty()) {
      for (const std::int64_t group : groups) count = std::max(count, std::min(group, std::int64_t{INT32_MAX}) + 1);
    }
    return detail::make<Function>(thw_function_group_l2_norm, groups.count(), groups.data(), count, weights.or_null());
  }
  static Function nuclear_norm(std::int64_t rows, std::int64_t cols) {
    return detail::make<Function>(thw_function_nuclear_norm, rows, cols);
  }
  static Function huber(std::int64_t n, double delta = 1) {
    return detail::make<Function>(thw_function_huber, n, delta);
  }
  static Function hinge(std::int64_t n) { return detail::make<Function>(thw_function_hinge, n); }
  static Function total_variation(std::int64_t n) { return detail::make<Function>(thw_function_total_variation, n); }
  static Function indicator(const Set& set) { return detail::make<Function>(thw_function_indicator, set.handle()); }
  static Function support(const Set& set) { return detail::make<Function>(thw_function_support, set.handle()); }

  // Functions made from others, which stay as they are.
  using List = detail::HandleList<Function, thw_function>;
  // factor f(x)
  static Function scale(const Function& f, double factor) {
    return detail::make<Function>(thw_function_scale, f.handle(), factor);
  }
  // f(x - center)
  static Function shift(const Function& f, Values center) {
    return detail::make<Function>(thw_function_shift, f.handle(), center.count(), center.data());
  }
  // f(x) + linear'x + constant
  static Function add_linear(const Function& f, Values linear, double constant = 0) {
    return detail::make<Function>(thw_function_add_linear, f.handle(), linear.empty() ? f.dimension() : linear.count(),
                                  linear.or_null(), constant);
  }
  // f(Ax + offset)
  static Function compose_affine(const Function& f, const Matrix& a, Values offset = {}) {
    return detail::make<Function>(thw_function_compose_affine, f.handle(), a.handle(),
                                  offset.empty() ? a.rows() : offset.count(), offset.or_null());
  }
  static Function separable_sum(const List& terms) {
    return detail::make<Function>(thw_function_separable_sum, terms.count(), terms.data());
  }
  static Function sum(const List& terms) {
    return detail::make<Function>(thw_function_sum, terms.count(), terms.data());
  }
  static Function maximum(const List& terms) {
    return detail::make<Function>(thw_function_maximum, terms.count(), terms.data());
  }

  std::int64_t dimension() const { return detail::fetch<std::int64_t>(thw_function_get_dimension, handle_); }

  // The value at x, and the gradient unless that is empty.
  double operator()(Values x, std::span<double> gradient = {}) const {
    detail::require(gradient.empty() || gradient.size() == x.size(), "the gradient must be as long as x");
    double value = 0;
    detail::check(
        thw_function_evaluate(handle_, x.count(), x.data(), &value, gradient.empty() ? nullptr : gradient.data()));
    return value;
  }

  std::vector<double> hessian_product(Values x, Values v) const {
    detail::require(v.size() == x.size(), "v must be as long as x");
    std::vector<double> out(x.size());
    detail::check(thw_function_hessian_product(handle_, x.count(), x.data(), v.data(), out.data()));
    return out;
  }

  // The minimizer of step f(x) + |x - v|^2 / 2.
  std::vector<double> prox(Values v, double step = 1) const {
    std::vector<double> out(v.size());
    detail::check(thw_function_prox(handle_, v.count(), v.data(), step, out.data()));
    return out;
  }
  double conjugate(Values y) const {
    return detail::fetch<double>(thw_function_conjugate, handle_, y.count(), y.data());
  }
  double dual_norm(Values y) const {
    return detail::fetch<double>(thw_function_dual_norm, handle_, y.count(), y.data());
  }

 private:
  template <class Batch>
  static Function from_batches(decltype(&thw_function_from_sampler) create, std::int64_t n, std::int64_t terms,
                               Batch batch) {
    const thw_batch_fn call = [](void* user, std::int64_t size, const double* x, std::int64_t count,
                                 const std::int64_t* indices, double* value, double* gradient) {
      return detail::shield([&] {
        *value = (*static_cast<Batch*>(user))(detail::view(x, size), detail::view(indices, count),
                                              detail::view(gradient, size));
      });
    };
    Function function;
    function.own(std::move(batch), [&](void* user) { return create(n, terms, call, user, &function.handle_); });
    return function;
  }

  template <class Residuals>
  static constexpr bool kHasJacobian =
      std::is_invocable_v<Residuals&, std::span<const double>, std::span<double>, std::span<double>>;

  template <class Residuals>
  static std::int32_t call_residuals(void* user, std::int64_t n, const double* x, std::int64_t m, double* residuals,
                                     [[maybe_unused]] std::int64_t count, [[maybe_unused]] double* jacobian) {
    return detail::shield([&] {
      if constexpr (kHasJacobian<Residuals>) {
        (*static_cast<Residuals*>(user))(detail::view(x, n), detail::view(residuals, m), detail::view(jacobian, count));
      } else {
        (*static_cast<Residuals*>(user))(detail::view(x, n), detail::view(residuals, m));
      }
    });
  }

  template <class Hessian>
  static std::int32_t call_hessian(void* user, std::int64_t n, const double* x, std::int64_t count, double* out) {
    return detail::shield([&] { (*static_cast<Hessian*>(user))(detail::view(x, n), detail::view(out, count)); });
  }

  // Gives the callable's address to `install`, and its ownership to the function.
  template <class Callable, class Install>
  Function& own(Callable callable, const Install& install) {
    detail::install_callback(handle_, thw_function_attach, std::move(callable), install);
    return *this;
  }
};

}  // namespace thalweg
