#include <thalweg/function.h>

#include <cmath>

#include "base/callback.hpp"
#include "engine/distributed/distributed_sum.hpp"
#include "handles.hpp"
#include "model/functions/callback_function.hpp"
#include "model/functions/catalog.hpp"
#include "model/functions/linear_model.hpp"
#include "model/functions/quadratic.hpp"
#include "model/functions/residual_function.hpp"
#include "model/functions/second_derivatives.hpp"

using namespace thw;
using namespace thw::capi;

int32_t thw_function_from_callback(int64_t n, int32_t order, thw_objective_fn fn, void* user, thw_function** out) {
  return create(__func__, out, [&] {
    return std::make_shared<CallbackFunction>(size(n, "n"), flag(order, "order"), &need(fn, "fn"), user);
  });
}

int32_t thw_function_set_hessian(thw_function* f, int32_t part, thw_hessian_fn fn, void* user) {
  return guarded(__func__, [&] {
    FunctionPtr& function = need(f, "the function").function;
    function = with_hessian(distributed::require_local(function), part_of(part), &need(fn, "fn"), user);
  });
}

int32_t thw_function_set_sparse_hessian(thw_function* f, int32_t part, int64_t count, const int64_t* row_indices,
                                        const int64_t* col_indices, thw_hessian_fn fn, void* user) {
  return guarded(__func__, [&] {
    FunctionPtr& function = need(f, "the function").function;
    function = with_sparse_hessian(distributed::require_local(function), part_of(part),
                                   array(row_indices, count, "row_indices"), array(col_indices, count, "col_indices"),
                                   &need(fn, "fn"), user);
  });
}

int32_t thw_function_set_hessian_product(thw_function* f, thw_hessian_product_fn fn, void* user) {
  return guarded(__func__, [&] {
    FunctionPtr& function = need(f, "the function").function;
    function = with_hessian_product(distributed::require_local(function), &need(fn, "fn"), user);
  });
}

int32_t thw_function_set_complex_gradient(thw_function* f, thw_complex_gradient_fn fn, void* user) {
  return guarded(__func__, [&] {
    FunctionPtr& function = need(f, "the function").function;
    function = with_complex_gradient(distributed::require_local(function), &need(fn, "fn"), user);
  });
}

int32_t thw_function_from_residuals(int64_t n, int64_t m, int32_t order, thw_residual_fn fn, void* user,
                                    thw_function** out) {
  return create(__func__, out, [&] {
    return std::make_shared<ResidualFunction>(size(n, "n"), size(m, "m"), flag(order, "order"), std::nullopt,
                                              &need(fn, "fn"), user);
  });
}

int32_t thw_function_from_sparse_residuals(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                           const int64_t* col_indices, thw_residual_fn fn, void* user,
                                           thw_function** out) {
  return create(__func__, out, [&] {
    return std::make_shared<ResidualFunction>(size(n, "n"), size(m, "m"), true,
                                              jacobian_pattern_of(n, m, count, row_indices, col_indices),
                                              &need(fn, "fn"), user);
  });
}

int32_t thw_function_from_residual_pattern(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                           const int64_t* col_indices, thw_residual_fn fn, void* user,
                                           thw_function** out) {
  return create(__func__, out, [&] {
    return std::make_shared<ResidualFunction>(size(n, "n"), size(m, "m"), false,
                                              jacobian_pattern_of(n, m, count, row_indices, col_indices),
                                              &need(fn, "fn"), user);
  });
}

int32_t thw_function_quadratic(const thw_matrix* p, int64_t n, const double* linear, double constant,
                               thw_function** out) {
  return create(__func__, out, [&] {
    const MatrixPtr& matrix = need(p, "the matrix").matrix;
    require_length(n, matrix->cols(), "n", "the matrix");
    return std::make_shared<Quadratic>(matrix, optional_array(linear, n, "linear"), constant);
  });
}

int32_t thw_function_least_squares(const thw_matrix* a, int64_t rows, const double* target, thw_function** out) {
  return create(__func__, out,
                [&] { return least_squares(need(a, "the matrix").matrix, array(target, rows, "target")); });
}

int32_t thw_function_from_finite_sum(int64_t n, int64_t terms, thw_batch_fn fn, void* user, thw_function** out) {
  return create(__func__, out,
                [&] { return finite_sum(size(n, "n"), size(terms, "terms"), false, &need(fn, "fn"), user); });
}

int32_t thw_function_from_sampler(int64_t n, int64_t draws, thw_batch_fn fn, void* user, thw_function** out) {
  return create(__func__, out,
                [&] { return finite_sum(size(n, "n"), size(draws, "draws"), true, &need(fn, "fn"), user); });
}

int32_t thw_function_linear_model(const char* loss, const thw_matrix* features, int64_t rows, const double* labels,
                                  const double* weights, double l2, int32_t intercept, thw_function** out) {
  return create(__func__, out, [&] {
    Samples samples = weighted_samples(need(features, "features").matrix, array(labels, rows, "labels"),
                                       optional_array(weights, rows, "weights"));
    return linear_model(text(loss, "loss"), std::move(samples), l2, flag(intercept, "intercept"));
  });
}

int32_t thw_function_huber_model(double delta, const thw_matrix* features, int64_t rows, const double* labels,
                                 const double* weights, double l2, int32_t intercept, thw_function** out) {
  return create(__func__, out, [&] {
    Samples samples = weighted_samples(need(features, "features").matrix, array(labels, rows, "labels"),
                                       optional_array(weights, rows, "weights"));
    return std::make_shared<LinearModel>(find_loss("huber"), std::move(samples), l2, flag(intercept, "intercept"),
                                         delta);
  });
}

int32_t thw_function_log_sum_exp(const thw_matrix* a, int64_t rows, const double* offsets, thw_function** out) {
  return create(__func__, out,
                [&] { return log_sum_exp(need(a, "the matrix").matrix, optional_array(offsets, rows, "offsets")); });
}

int32_t thw_function_log_determinant(int64_t order, const thw_matrix* map, const double* constant, int64_t n,
                                     const double* linear, thw_function** out) {
  return create(__func__, out, [&] {
    const auto entries = static_cast<int64_t>(checked_product(size(order, "order"), size(order, "order")));
    return log_determinant(size(order, "order"), map != nullptr ? map->matrix : nullptr,
                           optional_array(constant, entries, "constant"), optional_array(linear, n, "linear"));
  });
}

int32_t thw_function_worst_case_quadratic(int64_t n, double smoothness, thw_function** out) {
  return create(__func__, out, [&] { return Quadratic::worst_case(size(n, "n"), smoothness); });
}

int32_t thw_function_attach(thw_function* f, void* data, thw_release_fn release) {
  return guarded(__func__, [&] { attach(need(f, "the function").function, data, release); });
}

int32_t thw_function_get_dimension(const thw_function* f, int64_t* out) {
  return guarded(__func__,
                 [&] { need(out, "out") = static_cast<int64_t>(need(f, "the function").function->dimension()); });
}

int32_t thw_function_evaluate(const thw_function* f, int64_t n, const double* x, double* value, double* gradient) {
  return guarded(__func__, [&] {
    const Function& function = *need(f, "the function").function;
    const ConstVector point = point_of(function, n, x);
    const Vector slopes = optional_array(gradient, n, "gradient");
    if (!slopes.empty() && !function.traits().gradient)
      fail(ErrorCode::kUnsupported, "this function gives values only");
    Workers workers(1);
    double& found = need(value, "value");
    found = function.evaluator(workers)->evaluate(point, slopes);
    if (!std::isfinite(found)) fail(ErrorCode::kNumerical, "x is outside the domain: the value is {}", found);
    require_written("objective", "gradient", slopes);
  });
}

int32_t thw_function_hessian_product(const thw_function* f, int64_t n, const double* x, const double* v, double* out) {
  return guarded(__func__, [&] {
    const Function& function = *need(f, "the function").function;
    const ConstVector point = point_of(function, n, x);
    Workers workers(1);
    function.evaluator(workers)->hessian_product(point, array(v, n, "v"), array(out, n, "out"));
  });
}

void thw_function_free(thw_function* f) { delete f; }
