#include <thalweg/diagnostics.h>

#include "engine/diagnostics/diagnostics.hpp"
#include "handles.hpp"

using namespace thw;
using namespace thw::capi;

int32_t thw_function_check_derivative(const thw_function* f, const char* derivative, int64_t n, const double* x,
                                      thw_result** out) {
  return create(__func__, out, [&] {
    const Function& function = *need(f, "the function").function;
    return check_derivative(function, text(derivative, "derivative"), point_of(function, n, x));
  });
}

int32_t thw_function_estimate_constants(const thw_function* f, int64_t n, const double* x, thw_result** out) {
  return create(__func__, out, [&] {
    const FunctionPtr& function = need(f, "the function").function;
    return estimate_constants(function, point_of(*function, n, x));
  });
}

int32_t thw_function_estimate_covariance(const thw_function* f, int64_t n, const double* x, thw_result** out) {
  return create(__func__, out, [&] {
    const Function& function = *need(f, "the function").function;
    return estimate_covariance(function, point_of(function, n, x));
  });
}

int32_t thw_estimate_rate(int64_t count, const double* errors, thw_result** out) {
  return create(__func__, out, [&] { return estimate_rate(array(errors, count, "errors")); });
}
