#include <thalweg/prox.h>

#include <cmath>

#include "engine/distributed/distributed_sum.hpp"
#include "model/functions/calculus/rules.hpp"
#include "model/functions/prox/catalog.hpp"
#include "set_handles.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

const FunctionPtr& function_of(const thw_function* f) {
  return distributed::require_local(need(f, "the function").function);
}

std::vector<FunctionPtr> terms_of(const thw_function* const* terms, int64_t count) {
  std::vector<FunctionPtr> functions = contents(terms, count, &thw_function::function, "terms");
  for (const FunctionPtr& function : functions) distributed::require_local(function);
  return functions;
}

ConstVector input(const thw_function* f, int64_t n, const double* values, std::string_view name) {
  return finite_array(values, n, function_of(f)->dimension(), name, "the function");
}

void declare(thw_function* f, const prox::Declaration& declaration) {
  FunctionPtr& function = need(f, "the function").function;
  function = prox::declared(function_of(f), declaration);
}

}  // namespace

int32_t thw_function_l1_norm(int64_t n, const double* weights, thw_function** out) {
  return create(__func__, out, [&] { return prox::l1_norm(size(n, "n"), optional_array(weights, n, "weights")); });
}

int32_t thw_function_squared_l2_norm(int64_t n, thw_function** out) {
  return create(__func__, out, [&] { return prox::elastic_net(size(n, "n"), 0, 1); });
}

int32_t thw_function_elastic_net(int64_t n, double l1, double l2, thw_function** out) {
  return create(__func__, out, [&] { return prox::elastic_net(size(n, "n"), l1, l2); });
}

int32_t thw_function_l2_norm(int64_t n, thw_function** out) {
  return create(__func__, out, [&] { return prox::l2_norm(size(n, "n")); });
}

int32_t thw_function_linf_norm(int64_t n, thw_function** out) {
  return create(__func__, out, [&] { return prox::linf_norm(size(n, "n")); });
}

int32_t thw_function_hinge(int64_t n, thw_function** out) {
  return create(__func__, out, [&] { return prox::hinge(size(n, "n")); });
}

int32_t thw_function_total_variation(int64_t n, thw_function** out) {
  return create(__func__, out, [&] { return prox::total_variation(size(n, "n")); });
}

int32_t thw_function_group_l2_norm(int64_t n, const int64_t* groups, int64_t count, const double* weights,
                                   thw_function** out) {
  return create(__func__, out, [&] {
    return prox::group_l2_norm(array(groups, n, "groups"), size(count, "count"),
                               optional_array(weights, count, "weights"));
  });
}

int32_t thw_function_nuclear_norm(int64_t rows, int64_t cols, thw_function** out) {
  return create(__func__, out, [&] { return prox::nuclear_norm(size(rows, "rows"), size(cols, "cols")); });
}

int32_t thw_function_huber(int64_t n, double delta, thw_function** out) {
  return create(__func__, out, [&] { return prox::huber(size(n, "n"), delta); });
}

int32_t thw_function_indicator(const thw_set* set, thw_function** out) {
  return create(__func__, out, [&] { return prox::indicator(need(set, "the set").set); });
}

int32_t thw_function_support(const thw_set* set, thw_function** out) {
  return create(__func__, out, [&] { return prox::support_function(need(set, "the set").set); });
}

int32_t thw_function_scale(const thw_function* f, double factor, thw_function** out) {
  return create(__func__, out, [&] { return calculus::scale(function_of(f), factor); });
}

int32_t thw_function_shift(const thw_function* f, int64_t n, const double* center, thw_function** out) {
  return create(__func__, out, [&] { return calculus::shift(function_of(f), input(f, n, center, "center")); });
}

int32_t thw_function_add_linear(const thw_function* f, int64_t n, const double* linear, double constant,
                                thw_function** out) {
  return create(__func__, out, [&] {
    require_length(n, function_of(f)->dimension(), "n", "the function");
    return calculus::add_linear(function_of(f), optional_array(linear, n, "linear"), constant);
  });
}

int32_t thw_function_compose_affine(const thw_function* f, const thw_matrix* a, int64_t rows, const double* offset,
                                    thw_function** out) {
  return create(__func__, out, [&] {
    const MatrixPtr& matrix = need(a, "the matrix").matrix;
    require_length(rows, matrix->rows(), "rows", "the matrix");
    return calculus::compose_affine(function_of(f), matrix, optional_array(offset, rows, "offset"));
  });
}

int32_t thw_function_separable_sum(int64_t count, const thw_function* const* terms, thw_function** out) {
  return create(__func__, out, [&] { return calculus::separable_sum(terms_of(terms, count)); });
}

int32_t thw_function_sum(int64_t count, const thw_function* const* terms, thw_function** out) {
  return create(__func__, out, [&] { return calculus::sum(terms_of(terms, count)); });
}

int32_t thw_function_maximum(int64_t count, const thw_function* const* terms, thw_function** out) {
  return create(__func__, out, [&] { return calculus::maximum(terms_of(terms, count)); });
}

int32_t thw_function_set_prox(thw_function* f, thw_prox_fn fn, void* user) {
  return guarded(__func__, [&] { declare(f, {.prox = &need(fn, "fn"), .user = user, .convex = true}); });
}

int32_t thw_function_set_conjugate(thw_function* f, thw_conjugate_fn fn, void* user) {
  return guarded(__func__, [&] { declare(f, {.conjugate = &need(fn, "fn"), .user = user, .convex = true}); });
}

int32_t thw_function_declare_convex(thw_function* f) {
  return guarded(__func__, [&] { declare(f, {.convex = true}); });
}

int32_t thw_function_declare_nonsmooth(thw_function* f, double lipschitz) {
  return guarded(__func__, [&] { declare(f, {.nonsmooth = true, .lipschitz = lipschitz}); });
}

int32_t thw_function_prox(const thw_function* f, int64_t n, const double* v, double step, double* out) {
  return guarded(__func__, [&] {
    const ConstVector point = input(f, n, v, "v");
    require(step > 0 && step < kInfinity, "the step must be positive and finite, not {}", step);
    Workers workers(1);
    function_of(f)->evaluator(workers)->prox(point, step, array(out, n, "out"));
  });
}

int32_t thw_function_conjugate(const thw_function* f, int64_t n, const double* y, double* out) {
  return guarded(__func__, [&] {
    const ConstVector point = input(f, n, y, "y");
    Workers workers(1);
    need(out, "out") = function_of(f)->evaluator(workers)->conjugate(point);
  });
}

int32_t thw_function_dual_norm(const thw_function* f, int64_t n, const double* y, double* out) {
  return guarded(__func__, [&] {
    const ConstVector point = input(f, n, y, "y");
    Workers workers(1);
    const double value = function_of(f)->evaluator(workers)->dual_norm(point);
    if (std::isnan(value)) {
      fail(ErrorCode::kUnsupported,
           "this function has no dual norm: that takes a built-in norm, or a multiple or separable sum of such");
    }
    need(out, "out") = value;
  });
}

int32_t thw_problem_set_regularizer(thw_problem* p, const thw_function* h) {
  return guarded(__func__,
                 [&] { need(p, "the problem").problem.set_regularizer(h != nullptr ? function_of(h) : nullptr); });
}
