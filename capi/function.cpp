#include <thalweg/function.h>

#include <cmath>

#include "base/callback.hpp"
#include "handles.hpp"
#include "model/functions/callback_function.hpp"
#include "model/functions/linear_model.hpp"
#include "model/functions/quadratic.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

ConstVector point_of(const Function& function, int64_t n, const double* x) {
  require_length(n, function.dimension(), "n", "the function");
  const ConstVector point = array(x, n, "x");
  require_finite(point, "x");
  return point;
}

}  // namespace

int32_t thw_function_from_callback(int64_t n, int32_t order, thw_objective_fn fn, void* user, thw_function** out) {
  return create(__func__, out, [&] {
    return std::make_shared<CallbackFunction>(size(n, "n"), flag(order, "order"), &need(fn, "fn"), user);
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

int32_t thw_function_linear_model(const char* loss, const thw_matrix* features, int64_t rows, const double* labels,
                                  const double* weights, double l2, int32_t intercept, thw_function** out) {
  return create(__func__, out, [&] {
    Samples samples = weighted_samples(need(features, "features").matrix, array(labels, rows, "labels"),
                                       optional_array(weights, rows, "weights"));
    return std::make_shared<LinearModel>(find_loss(text(loss, "loss")), std::move(samples), l2,
                                         flag(intercept, "intercept"));
  });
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
