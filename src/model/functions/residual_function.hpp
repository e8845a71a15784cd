#pragma once

#include <optional>

#include "linalg/sparse_pattern.hpp"
#include "model/functions/function.hpp"

namespace thw {

// A ResidualFunction is f(x) = |r(x)|^2 / 2 for residuals that a user's callback computes.
class ResidualFunction final : public Function {
 public:
  using Callback = int32_t (*)(void* user, int64_t n, const double* x, int64_t m, double* residuals, int64_t count,
                               double* jacobian);

  // Without a pattern the Jacobian is dense.
  ResidualFunction(size_t dimension, size_t residuals, bool has_jacobian, std::optional<TripletPattern> pattern,
                   Callback callback, void* user);

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override;

 private:
  class Caller;

  std::optional<TripletPattern> pattern_;
  Callback callback_;
  void* user_;
};

// Computes out = J v, or J' v if `transposed`, for the Jacobian of a function with these traits.
void multiply_jacobian(const FunctionTraits& traits, ConstVector jacobian, bool transposed, ConstVector v, Vector out);

}  // namespace thw
