#include "model/functions/log_sum_exp.hpp"

#include "base/error.hpp"
#include "kernels/loss.hpp"
#include "kernels/vector.hpp"
#include "linalg/row_sweep.hpp"
#include "model/functions/last_point.hpp"

namespace thw {
namespace {

class LogSumExpEvaluator final : public Evaluator {
 public:
  LogSumExpEvaluator(const Matrix& matrix, ConstVector offsets, Workers& workers)
      : matrix_(matrix),
        offsets_(offsets),
        sweep_(matrix, workers, 0),
        shares_(matrix.rows()),
        rows_(matrix.rows()),
        last_(matrix.cols()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    last_.forget();
    sweep_.multiply(x, shares_);
    kernels::add_scaled(shares_, 1, offsets_, shares_);
    const double value = kernels::softmax(shares_);
    last_.remember(x);
    if (!gradient.empty()) matrix_.multiply_transposed(shares_, gradient);
    return value;
  }

  // The Hessian is A' (diag(p) - p p') A for the shares p.
  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    if (!last_.is(x)) evaluate(x, {});
    sweep_.multiply(v, rows_);
    const double mean = kernels::dot(shares_, rows_);
    for (size_t i = 0; i < rows_.size(); ++i) rows_[i] = shares_[i] * (rows_[i] - mean);
    matrix_.multiply_transposed(rows_, out);
  }

  void hessian(ConstVector x, UpperTriangle out) override {
    Buffer gradient(x.size());
    evaluate(x, gradient);
    for (size_t j = 0; j < out.order; ++j)
      kernels::scale(-gradient[j], gradient.part({0, j + 1}), {&out.at(0, j), j + 1});
    matrix_.add_gram(shares_, out.values, out.stride);
  }

  // For scaling: that of A' diag(p) A with a floor under p, which does not vanish where one term rules.
  void hessian_diagonal(ConstVector x, Vector out) override {
    if (!last_.is(x)) evaluate(x, {});
    kernels::fill(0, out);
    for (size_t i = 0; i < rows_.size(); ++i) rows_[i] = shares_[i] + 1e-3 / static_cast<double>(rows_.size());
    matrix_.add_column_squares(rows_, out);
  }

 private:
  const Matrix& matrix_;
  ConstVector offsets_;
  RowSweep sweep_;
  Buffer shares_;
  Buffer rows_;
  LastPoint last_;
};

class LogSumExp final : public Function {
 public:
  LogSumExp(MatrixPtr matrix, ConstVector offsets)
      : Function(matrix->cols(), {.gradient = true,
                                  .hessian_product = true,
                                  .hessian_diagonal = matrix->has_entries(),
                                  .hessian = matrix->has_entries(),
                                  .built_in = true,
                                  .convex = true}),
        matrix_(std::move(matrix)),
        offsets_(matrix_->rows()) {
    offsets_.assign(offsets);
  }

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override {
    return std::make_unique<LogSumExpEvaluator>(*matrix_, offsets_, workers);
  }

 private:
  MatrixPtr matrix_;
  Buffer offsets_;
};

}  // namespace

FunctionPtr log_sum_exp(MatrixPtr matrix, ConstVector offsets) {
  require(matrix->rows() >= 1, "the matrix has no rows, so the sum is empty");
  require(offsets.empty() || offsets.size() == matrix->rows(), "there are {} offsets for a matrix of {} rows",
          offsets.size(), matrix->rows());
  require_finite(offsets, "offsets");
  return std::make_shared<LogSumExp>(std::move(matrix), offsets);
}

}  // namespace thw
