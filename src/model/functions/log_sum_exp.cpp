#include "model/functions/catalog.hpp"

#include "base/error.hpp"
#include "kernels/loss.hpp"
#include "kernels/vector.hpp"
#include "linalg/row_sweep.hpp"
#include "model/functions/last_point.hpp"

namespace thw {
namespace {

struct AffineMap {
  MatrixPtr matrix;
  Buffer offsets;
};

class LogSumExpEvaluator final : public Evaluator {
 public:
  LogSumExpEvaluator(const AffineMap& map, Workers& workers)
      : matrix_(*map.matrix),
        offsets_(map.offsets),
        sweep_(matrix_, workers, 0),
        probabilities_(matrix_.rows()),
        rows_(matrix_.rows()),
        last_(matrix_.cols()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    last_.forget();
    sweep_.multiply(x, probabilities_);
    kernels::add_scaled(probabilities_, 1, offsets_, probabilities_);
    const double value = kernels::softmax(probabilities_);
    last_.remember(x);
    if (!gradient.empty()) matrix_.multiply_transposed(probabilities_, gradient);
    return value;
  }

  // The Hessian is A' (diag(p) - p p') A for the softmax probabilities p.
  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    if (!last_.is(x)) evaluate(x, {});
    sweep_.multiply(v, rows_);
    const double mean = kernels::dot(probabilities_, rows_);
    for (size_t i = 0; i < rows_.size(); ++i) rows_[i] = probabilities_[i] * (rows_[i] - mean);
    matrix_.multiply_transposed(rows_, out);
  }

  void hessian(ConstVector x, UpperTriangle out) override {
    Buffer gradient(x.size());
    evaluate(x, gradient);
    for (size_t j = 0; j < out.order; ++j)
      kernels::scale(-gradient[j], gradient.part({0, j + 1}), {&out.at(0, j), j + 1});
    matrix_.add_gram(probabilities_, out.values, out.stride);
  }

  // This approximation serves for scaling. It is the diagonal of A' diag(p) A with a floor under p, so that it does not
  // vanish where one term dominates.
  void hessian_diagonal(ConstVector x, Vector out) override {
    if (!last_.is(x)) evaluate(x, {});
    kernels::fill(0, out);
    for (size_t i = 0; i < rows_.size(); ++i) rows_[i] = probabilities_[i] + 1e-3 / static_cast<double>(rows_.size());
    matrix_.add_column_squares(rows_, out);
  }

 private:
  const Matrix& matrix_;
  ConstVector offsets_;
  RowSweep sweep_;
  Buffer probabilities_;
  Buffer rows_;
  LastPoint last_;
};

}  // namespace

FunctionPtr log_sum_exp(const MatrixPtr& matrix, ConstVector offsets) {
  require(matrix->rows() >= 1, "the matrix has no rows, so the sum is empty");
  require(offsets.empty() || offsets.size() == matrix->rows(), "there are {} offsets for a matrix of {} rows",
          offsets.size(), matrix->rows());
  require_finite(offsets, "offsets");
  const bool has_entries = matrix->has_entries();
  AffineMap map{matrix, Buffer(matrix->rows())};
  map.offsets.assign(offsets);
  return make_function<LogSumExpEvaluator>(matrix->cols(),
                                           {.gradient = true,
                                            .hessian_product = true,
                                            .hessian_diagonal = has_entries,
                                            .hessian = has_entries,
                                            .built_in = true,
                                            .convex = true},
                                           std::move(map));
}

}  // namespace thw
