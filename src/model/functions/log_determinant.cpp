#include "model/functions/catalog.hpp"

#include <cmath>

#include "base/error.hpp"
#include "kernels/vector.hpp"
#include "model/functions/last_point.hpp"

namespace thw {
namespace {

struct Terms {
  size_t order;
  MatrixPtr map;
  Buffer constant;
  Buffer linear;
};

class LogDeterminantEvaluator final : public Evaluator {
 public:
  LogDeterminantEvaluator(const Terms& terms, Workers& /*workers*/)
      : terms_(terms),
        inverse_(terms.constant.size()),
        square_(inverse_.size()),
        half_(inverse_.size()),
        last_(terms.linear.size()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    last_.forget();
    assemble(x, 1, inverse_);
    const UpperTriangle matrix{inverse_.data(), terms_.order, terms_.order};
    if (factor_cholesky(matrix) < matrix.order) return kInfinity;
    double value = kernels::dot(terms_.linear, x);
    for (size_t i = 0; i < matrix.order; ++i) value -= 2 * std::log(matrix.at(i, i));
    if (gradient.empty()) return value;
    invert_from_cholesky(matrix);
    last_.remember(x);
    apply_adjoint(inverse_, gradient);
    kernels::add_scaled(terms_.linear, -1, gradient, gradient);
    return value;
  }

  // The derivative of -X^-1 along V is X^-1 V X^-1.
  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    if (!last_.is(x) && !std::isfinite(evaluate(x, out)))
      fail(ErrorCode::kNumerical, "the matrix is not positive definite at x");
    assemble(v, 0, square_);
    multiply_square(terms_.order, inverse_.data(), square_.data(), half_.data());
    multiply_square(terms_.order, half_.data(), inverse_.data(), square_.data());
    apply_adjoint(square_, out);
  }

 private:
  // Writes the symmetric part of map x + constant_factor * constant.
  void assemble(ConstVector x, double constant_factor, Buffer& out) const {
    terms_.map ? terms_.map->multiply(x, out) : out.assign(x);
    kernels::add_scaled(out, constant_factor, terms_.constant, out);
    const size_t n = terms_.order;
    for (size_t j = 0; j < n; ++j) {
      for (size_t i = 0; i < j; ++i) out[j * n + i] = out[i * n + j] = (out[j * n + i] + out[i * n + j]) / 2;
    }
  }

  void apply_adjoint(const Buffer& symmetric, Vector out) const {
    terms_.map ? terms_.map->multiply_transposed(symmetric, out) : kernels::scale(1, symmetric, out);
  }

  const Terms& terms_;
  Buffer inverse_;
  Buffer square_;
  Buffer half_;
  LastPoint last_;
};

Buffer zero_or(ConstVector values, size_t size, std::string_view name) {
  require(values.empty() || values.size() == size, "{} has {} entries instead of {}", name, values.size(), size);
  require_finite(values, name);
  return values.empty() ? Buffer(size) : Buffer(values);
}

}  // namespace

FunctionPtr log_determinant(size_t order, MatrixPtr map, ConstVector constant, ConstVector linear) {
  const size_t entries = checked_product(order, order);
  require(order >= 1, "the order must be at least 1");
  if (map)
    require(map->rows() == entries, "the map has {} rows, but a matrix of order {} has {} entries", map->rows(), order,
            entries);
  const size_t dimension = map ? map->cols() : entries;
  return make_function<LogDeterminantEvaluator>(
      dimension, {.gradient = true, .hessian_product = true, .built_in = true, .convex = true},
      Terms{order, std::move(map), zero_or(constant, entries, "constant"), zero_or(linear, dimension, "linear")});
}

}  // namespace thw
