#include "engine/diagnostics/diagnostics.hpp"

#include "base/callback.hpp"
#include "base/names.hpp"
#include "kernels/vector.hpp"
#include "model/functions/residual_function.hpp"

namespace thw {
namespace {

Result check_gradient(Evaluator& evaluator, ConstVector x, ConstVector gradient) {
  const auto value = [&](ConstVector point, Vector out) {
    return std::isfinite(out[0] = evaluator.evaluate(point, {}));
  };
  const auto slope = [&](ConstVector v, Vector out) {
    // An entry that is NaN must spoil only the directions that involve it.
    out[0] = 0;
    for (size_t i = 0; i < v.size(); ++i) out[0] += v[i] == 0 ? 0 : v[i] * gradient[i];
  };
  return report_verdict(taylor_check(x, 1, value, slope), "gradient");
}

Result check_jacobian(const FunctionTraits& traits, Evaluator& evaluator, ConstVector x) {
  const Buffer jacobian(evaluator.linearization().jacobian);
  const auto residuals = [&](ConstVector point, Vector out) {
    const bool inside = std::isfinite(evaluator.evaluate(point, {}));
    kernels::scale(1, evaluator.linearization().residuals, out);
    return inside;
  };
  const auto product = [&](ConstVector v, Vector out) { multiply_jacobian(traits, jacobian, false, v, out); };
  return report_verdict(taylor_check(x, traits.residuals, residuals, product), "Jacobian");
}

Result check_hessian(const FunctionTraits& traits, Evaluator& evaluator, ConstVector x) {
  const auto gradient = [&](ConstVector point, Vector out) {
    return std::isfinite(evaluator.evaluate(point, out)) && std::isfinite(kernels::max_norm(out));
  };
  return check_hessian_forms(traits, evaluator, x,
                             [&](LinearMap product) { return taylor_check(x, x.size(), gradient, product); });
}

}  // namespace

Result report_verdict(const TaylorVerdict& verdict, std::string_view subject) {
  const std::string entry = subject == "gradient" ? fmt::format("entry {}", verdict.column)
                                                  : fmt::format("row {}, column {}", verdict.row, verdict.column);
  Result result;
  result.set("passed", int64_t{verdict.passed ? 1 : 0});
  result.set_text("message", verdict.passed
                                 ? fmt::format("the {} agrees with differences", subject)
                                 : fmt::format("the {} is wrong at {}: it is {:.9g}, and differences give {:.9g}",
                                               subject, entry, verdict.given, verdict.estimated));
  result.set("order", verdict.order);
  result.set("row", static_cast<int64_t>(verdict.row));
  result.set("column", static_cast<int64_t>(verdict.column));
  result.set("given", verdict.given);
  result.set("estimated", verdict.estimated);
  return result;
}

Result check_hessian_forms(const FunctionTraits& traits, Evaluator& evaluator, ConstVector x,
                           FunctionRef<TaylorVerdict(LinearMap)> examine) {
  const size_t n = x.size();
  std::optional<Result> result;
  // The first form that fails is reported.
  const auto check = [&](std::string_view form, LinearMap product) {
    if (!result || result->integer("passed") == 1) result = report_verdict(examine(product), form);
  };
  if (traits.hessian_product)
    check("Hessian product", [&](ConstVector v, Vector out) { evaluator.hessian_product(x, v, out); });
  if (traits.hessian_pattern) {
    Buffer values(traits.hessian_pattern->indices.size());
    evaluator.sparse_hessian(x, values);
    const kernels::SparseLines rows = traits.hessian_pattern->view(values.data());
    check("sparse Hessian", [&](ConstVector v, Vector out) { kernels::dot_lines(rows, v.data(), out.data()); });
  }
  if (traits.hessian && !traits.built_in) {
    Buffer values(checked_product(n, n));
    const UpperTriangle hessian{values.data(), n, n};
    evaluator.hessian(x, hessian);
    check("Hessian", [&](ConstVector v, Vector out) { multiply_symmetric(hessian, v, out); });
  }
  if (!result) fail(ErrorCode::kUnsupported, "this function has no Hessian to check");
  return *std::move(result);
}

void require_checkable(const Function& function, std::string_view derivative, std::span<const std::string_view> names) {
  if (std::ranges::find(names, derivative) == names.end()) fail_unknown_name("derivative", derivative, names);
  if (!function.traits().gradient) fail(ErrorCode::kUnsupported, "this function gives values only");
}

void evaluate_gradient(Evaluator& evaluator, ConstVector x, Vector gradient) {
  if (!std::isfinite(evaluator.evaluate(x, gradient))) fail(ErrorCode::kNumerical, "x is outside the domain");
  require_written("objective", "gradient", gradient);
}

Result check_derivative(const Function& function, std::string_view derivative, ConstVector x) {
  require_checkable(function, derivative, std::array<std::string_view, 3>{"gradient", "hessian", "jacobian"});
  Workers workers(1);
  const std::unique_ptr<Evaluator> evaluator = function.evaluator(workers);
  Buffer gradient(x.size());
  evaluate_gradient(*evaluator, x, gradient);
  if (derivative == "gradient") return check_gradient(*evaluator, x, gradient);
  return (derivative == "hessian" ? check_hessian : check_jacobian)(function.traits(), *evaluator, x);
}

}  // namespace thw
