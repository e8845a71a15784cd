#pragma once

#include <thalweg/function.h>

#include <thalweg/cpp/matrix.hpp>

namespace thalweg {

struct LinearModelOptions {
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
    detail::hand_over(std::move(objective), [&](void* user, thw_release_fn release) {
      detail::check(thw_function_from_callback(n, kGradient ? 1 : 0, call, user, &handle_));
      return thw_function_attach(handle_, user, release);
    });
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
    const Values weights = options.weights;
    detail::require(weights.empty() || weights.size() == labels.size(), "there must be as many weights as labels");
    return detail::make<Function>(thw_function_linear_model, loss.c_str(), features.handle(), labels.count(),
                                  labels.data(), weights.or_null(), options.l2, options.intercept ? 1 : 0);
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
};

}  // namespace thalweg
