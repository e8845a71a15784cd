#include "model/constraints.hpp"

#include <cmath>

#include "base/callback.hpp"
#include "kernels/vector.hpp"
#include "model/expression/compiled.hpp"

namespace thw {

ConstraintFunctionPtr checked(ConstraintFunction function) {
  require(function.dimension >= 1 && function.count >= 1, "there must be at least one variable and one constraint");
  require_valid_shape(function.count, function.dimension);
  return std::make_shared<const ConstraintFunction>(std::move(function));
}

ConstraintFunctionPtr with_hessian(const ConstraintFunctionPtr& base, ConstraintFunction::Hessian hessian) {
  auto extended = std::make_shared<ConstraintFunction>(*base);
  extended->hessian = std::move(hessian);
  extended->base = base;
  return extended;
}

bool Constraints::has_equality() const {
  const auto [lower, upper] = sides();
  for (size_t i = 0; i < lower.size(); ++i) {
    if (lower[i] == upper[i]) return true;
  }
  return false;
}

ConstraintEvaluator::ConstraintEvaluator(const ConstraintFunction& function) : function_(function) {
  if (function.expressions) expressions_ = std::make_unique<expression::CompiledEvaluator>(*function.expressions);
  if (expressions_ || !function.has_jacobian) return;
  given_ = Buffer(function.pattern ? function.pattern->count() : checked_product(function.count, function.dimension));
}

ConstraintEvaluator::~ConstraintEvaluator() = default;

bool ConstraintEvaluator::evaluate(ConstVector x, Vector values, Vector jacobian) {
  if (expressions_) {
    expressions_->evaluate(x, values);
    if (std::isnan(kernels::max_norm(values))) return false;
    if (!jacobian.empty()) expressions_->jacobian(jacobian);
    return !std::isnan(kernels::max_norm(jacobian));
  }
  const Vector given = jacobian.empty() ? Vector() : Vector(given_);
  kernels::fill(kUnwritten, values);
  // The array is cleared first, so that a callback may skip its zeros.
  kernels::fill(0, given);
  const bool inside = enter_callback("constraint", [&] {
    return function_.callback(function_.user, std::ssize(x), x.data(), std::ssize(values), values.data(),
                              std::ssize(given), given.empty() ? nullptr : given.data());
  });
  if (!inside) return false;
  if (std::isnan(kernels::max_norm(values))) {
    require_written("constraint", "values", values);
    return false;
  }
  if (jacobian.empty()) return true;
  if (function_.pattern) {
    function_.pattern->gather(given, jacobian);
  } else {
    for (size_t i = 0; i < values.size(); ++i) {
      for (size_t j = 0; j < x.size(); ++j) jacobian[i * x.size() + j] = given[j * values.size() + i];
    }
  }
  return !std::isnan(kernels::max_norm(jacobian));
}

ConstVector ConstraintEvaluator::hessian(ConstVector x, ConstVector weights) {
  const ConstraintFunction::Hessian& own = function_.hessian;
  const size_t n = x.size();
  if (own.pattern && gathered_hessian_.empty()) gathered_hessian_ = Buffer(own.pattern->rows()->indices.size());
  if (expressions_) {
    expressions_->hessian(x, weights, gathered_hessian_);
    return gathered_hessian_;
  }
  if (given_hessian_.empty()) given_hessian_ = Buffer(own.pattern ? own.pattern->count() : checked_product(n, n));
  given_hessian_.fill(own.pattern ? kUnwritten : 0);
  enter_total_callback("constraint Hessian", [&] {
    return own.callback(own.user, std::ssize(x), x.data(), std::ssize(weights), weights.data(),
                        std::ssize(given_hessian_), given_hessian_.data());
  });
  require_finite_output("constraint Hessian", "out", given_hessian_);
  if (own.pattern) {
    own.pattern->gather(given_hessian_, gathered_hessian_);
    return gathered_hessian_;
  }
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = 0; i < j; ++i) {
      double& upper = given_hessian_[j * n + i];
      double& lower = given_hessian_[i * n + j];
      upper = lower = own.part == Part::kLower ? lower : upper;
    }
  }
  return given_hessian_;
}

}  // namespace thw
