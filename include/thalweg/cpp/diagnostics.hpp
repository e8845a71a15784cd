// The fields of these results are listed in thalweg/diagnostics.h.
#pragma once

#include <thalweg/diagnostics.h>

#include <thalweg/cpp/function.hpp>
#include <thalweg/cpp/result.hpp>

namespace thalweg {

inline Result check_derivative(const Function& function, const std::string& derivative, Values x) {
  return detail::make<Result>(thw_function_check_derivative, function.handle(), derivative.c_str(), x.count(),
                              x.data());
}

inline Result estimate_constants(const Function& function, Values x) {
  return detail::make<Result>(thw_function_estimate_constants, function.handle(), x.count(), x.data());
}

inline Result estimate_covariance(const Function& function, Values x) {
  return detail::make<Result>(thw_function_estimate_covariance, function.handle(), x.count(), x.data());
}

inline Result estimate_rate(Values errors) {
  return detail::make<Result>(thw_estimate_rate, errors.count(), errors.data());
}

}  // namespace thalweg
