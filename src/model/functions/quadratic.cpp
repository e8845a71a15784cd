#include "model/functions/quadratic.hpp"

#include <cmath>
#include <numbers>

#include "base/error.hpp"
#include "kernels/chunks.hpp"
#include "linalg/row_sweep.hpp"
#include "linalg/sparse_builder.hpp"
#include "linalg/sparse_pattern.hpp"

namespace thw {
namespace {

FunctionTraits traits_of(const Matrix& matrix) {
  const auto entries = static_cast<double>(matrix.stored_entries());
  return {.gradient = true,
          .hessian_product = true,
          .hessian_diagonal = matrix.has_entries(),
          .hessian = matrix.has_entries(),
          .built_in = true,
          .quadratic = true,
          .gradient_work = entries,
          .hessian_work = 4 * entries};
}

class QuadraticEvaluator final : public Evaluator {
 public:
  QuadraticEvaluator(const Quadratic& function, Workers& workers)
      : function_(function), workers_(workers), sweep_(*function.matrix(), workers, 0) {}

  double evaluate(ConstVector x, Vector gradient) override {
    if (gradient.empty()) {
      if (product_.empty()) product_ = Buffer(x.size());
      gradient = product_;
    }
    sweep_.multiply(x, gradient);
    return function_.constant() + kernels::sum_chunks(workers_, kernels::Chunks(x.size()), [&](Range r) {
             const double value =
                 kernels::dot(r.of(x), r.of(gradient)) / 2 + kernels::dot(r.of(x), r.of(function_.linear()));
             kernels::add_scaled(r.of(gradient), 1, r.of(function_.linear()), r.of(gradient));
             return value;
           });
  }

  void hessian_product(ConstVector /*x*/, ConstVector v, Vector out) override { sweep_.multiply(v, out); }

  void hessian_diagonal(ConstVector /*x*/, Vector out) override {
    kernels::fill(0, out);
    function_.matrix()->for_each_entry([&](size_t row, size_t col, double value) {
      if (row == col) out[row] = value;
    });
  }

  void sparse_hessian(ConstVector /*x*/, Vector values) override {
    const std::vector<double>& entries = function_.traits().hessian_pattern->values;
    std::copy(entries.begin(), entries.end(), values.begin());
  }

  void hessian(ConstVector /*x*/, UpperTriangle out) override {
    out.clear();
    function_.matrix()->for_each_entry([&](size_t row, size_t col, double value) {
      if (row <= col) out.at(row, col) = value;
    });
  }

 private:
  const Quadratic& function_;
  Workers& workers_;
  RowSweep sweep_;
  Buffer product_;
};

}  // namespace

Quadratic::Quadratic(MatrixPtr matrix, ConstVector linear, double constant)
    : Function(matrix->cols(), traits_of(*matrix)),
      matrix_(std::move(matrix)),
      linear_(dimension()),
      constant_(constant) {
  require_symmetric(matrix_, "the quadratic's matrix");
  require(linear.empty() || linear.size() == dimension(), "the linear term has {} entries, but the matrix has order {}",
          linear.size(), dimension());
  require_finite(linear, "linear");
  require(std::isfinite(constant), "the constant is {}; it must be finite", constant);
  linear_.assign(linear);
  if (const auto sparse = std::dynamic_pointer_cast<const SparseMatrix>(matrix_)) {
    edit_traits().hessian_pattern = symmetric_pattern(sparse);
  }
}

FunctionPtr Quadratic::worst_case(size_t dimension, double smoothness) {
  require(smoothness > 0 && std::isfinite(smoothness), "smoothness is {}; it must be positive and finite", smoothness);
  SparseBuilder builder(dimension, dimension, Part::kUpper);
  builder.reserve(2 * dimension);
  for (int64_t i = 0; i < static_cast<int64_t>(dimension); ++i) {
    builder.add(i, i, smoothness / 2);
    if (i > 0) builder.add(i - 1, i, -smoothness / 4);
  }
  auto function = std::make_shared<Quadratic>(std::make_shared<SparseMatrix>(builder.build()), ConstVector(), 0);
  function->linear_[0] = -smoothness / 4;
  FunctionTraits& traits = function->edit_traits();
  traits.convex = true;
  traits.smoothness = smoothness;
  traits.strong_convexity =
      smoothness * std::pow(std::sin(std::numbers::pi / (2 * static_cast<double>(dimension + 1))), 2);
  return function;
}

std::unique_ptr<Evaluator> Quadratic::evaluator(Workers& workers) const {
  return std::make_unique<QuadraticEvaluator>(*this, workers);
}

}  // namespace thw
