// These are the nonlinear constraints lower <= g(x) <= upper, where g is a user's callback or a list of expressions.
#pragma once

#include <optional>

#include "linalg/sparse_pattern.hpp"
#include "model/bounds.hpp"

namespace thw {

namespace expression {
struct Compiled;
class CompiledEvaluator;
}  // namespace expression

struct ConstraintFunction {
  using Callback = int32_t (*)(void* user, int64_t n, const double* x, int64_t m, double* values, int64_t count,
                               double* jacobian);
  using HessianCallback = int32_t (*)(void* user, int64_t n, const double* x, int64_t m, const double* weights,
                                      int64_t count, double* out);

  // This gives the Hessian of the sum of weights[i] g_i, which is dense unless it has a pattern.
  struct Hessian {
    HessianCallback callback = nullptr;
    void* user = nullptr;
    Part part = Part::kFull;
    std::optional<TripletPattern> pattern;
  };

  bool has_hessian() const { return hessian.callback != nullptr || hessian.pattern; }

  size_t dimension;
  size_t count;
  bool has_jacobian;
  // Without a pattern the Jacobian is dense.
  std::optional<TripletPattern> pattern;
  Callback callback;
  void* user;
  Hessian hessian;
  // If these are present, they take the place of both callbacks.
  std::shared_ptr<const expression::Compiled> expressions;
  // This is the function that this one was copied from, which may own the callbacks' data.
  std::shared_ptr<const ConstraintFunction> base;
};

using ConstraintFunctionPtr = std::shared_ptr<const ConstraintFunction>;

// Refuses a function without variables or values.
ConstraintFunctionPtr checked(ConstraintFunction function);
ConstraintFunctionPtr with_hessian(const ConstraintFunctionPtr& base, ConstraintFunction::Hessian hessian);

class Constraints {
 public:
  Constraints(ConstraintFunctionPtr function, ConstVector lower, ConstVector upper)
      : function_(std::move(function)), sides_(function_->count, lower, upper) {}

  const ConstraintFunction& function() const { return *function_; }
  kernels::BoxView sides() const { return sides_.view(); }
  bool has_equality() const;

 private:
  ConstraintFunctionPtr function_;
  Bounds sides_;
};

// An evaluator holds the workspace of one solve.
class ConstraintEvaluator {
 public:
  explicit ConstraintEvaluator(const ConstraintFunction& function);
  ~ConstraintEvaluator();

  // Writes g(x) and, unless its array is empty, the Jacobian by rows: all entries, or those of the pattern. Returns
  // false outside the domain, which includes an output that is not finite.
  bool evaluate(ConstVector x, Vector values, Vector jacobian);

  // Returns both triangles of the Hessian of the sum of weights[i] g_i, by rows: all entries, or those of its pattern.
  ConstVector hessian(ConstVector x, ConstVector weights);

 private:
  const ConstraintFunction& function_;
  std::unique_ptr<expression::CompiledEvaluator> expressions_;
  Buffer given_;
  Buffer given_hessian_;
  Buffer gathered_hessian_;
};

}  // namespace thw
