#include "model/functions/linear_model.hpp"

#include <array>
#include <cmath>

#include "base/error.hpp"
#include "base/names.hpp"
#include "kernels/chunks.hpp"
#include "linalg/row_sweep.hpp"
#include "model/functions/last_point.hpp"
#include "model/functions/softmax_model.hpp"

namespace thw {
namespace {

constexpr std::array kLosses{
    Loss{.name = "logistic", .evaluate = kernels::logistic_loss, .two_classes = true, .quadratic = false},
    Loss{.name = "squared", .evaluate = kernels::squared_loss, .two_classes = false, .quadratic = true},
};

FunctionTraits traits_of(const Loss& loss, const Matrix& features, double l2, bool intercept) {
  return {
      .gradient = true,
      .hessian_product = true,
      .hessian_diagonal = features.has_entries(),
      .hessian = features.has_entries(),
      .built_in = true,
      .convex = true,
      .quadratic = loss.quadratic,
      .strong_convexity = intercept ? 0 : l2,
      .ridge = l2,
      .gradient_work = 2 * static_cast<double>(features.stored_entries()) + 8 * static_cast<double>(features.rows()),
      .hessian_work = features.gram_work()};
}

class LinearModelEvaluator final : public Evaluator {
 public:
  LinearModelEvaluator(const LinearModel& model, Workers& workers)
      : model_(model),
        features_(*model.samples().features),
        workers_(workers),
        sweep_(features_, workers, features_.cols()),
        row_values_(features_.rows()),
        curvatures_(features_.rows()),
        curvature_point_(model.dimension()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    const Samples& samples = model_.samples();
    curvature_point_.forget();
    selected_ = false;
    const double loss = round_trip(x, gradient, [&](Range rows, Vector values) {
      return model_.loss().evaluate({rows.size(), values.data(), &samples.labels[rows.begin],
                                     &samples.weights[rows.begin], values.data(), &curvatures_[rows.begin]});
    });
    curvature_point_.remember(x);
    const ConstVector w = x.first(features_.cols());
    return model_.l2() == 0 ? loss : loss + model_.l2() / 2 * kernels::dot(workers_, w, w);
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    find_curvatures(x);
    if (!selected_) select_rows();
    const auto weigh = [&](Range rows, Vector values) {
      kernels::multiply(values, curvatures_.part(rows), values);
      return 0.0;
    };
    round_trip(v, out, weigh, selection_);
  }

  void relax_products(double share) override {
    negligible_ = share * model_.l2();
    selected_ = false;
  }

  void hessian_diagonal(ConstVector x, Vector out) override {
    find_curvatures(x);
    kernels::fill(model_.l2(), out);
    features_.add_column_squares(curvatures_, out.first(features_.cols()));
    if (model_.has_intercept()) out.back() = kernels::sum(curvatures_);
  }

  void hessian(ConstVector x, UpperTriangle out) override {
    find_curvatures(x);
    const size_t cols = features_.cols();
    out.clear();
    features_.add_gram(curvatures_, out.values, out.stride);
    for (size_t j = 0; j < cols; ++j) out.at(j, j) += model_.l2();
    if (!model_.has_intercept()) return;
    features_.multiply_transposed(curvatures_, out.above(cols));
    out.at(cols, cols) = kernels::sum(curvatures_);
  }

 private:
  // out = B' transform(B x) + l2 (w, 0), where B is the features with a column of ones for the intercept.
  double round_trip(ConstVector x, Vector out, FunctionRef<double(Range, Vector)> transform,
                    std::span<const char> selection = {}) {
    const ConstVector w = x.first(features_.cols());
    const Vector out_w = out.empty() ? out : out.first(w.size());
    const double sum = sweep_.round_trip(w, selection, row_values_, out_w, [&](Range rows, Vector values) {
      if (model_.has_intercept()) {
        for (double& value : values) value += x.back();
      }
      return transform(rows, values);
    });
    if (out.empty()) return sum;
    if (model_.l2() != 0) kernels::add_scaled(workers_, out_w, model_.l2(), w, out_w);
    if (model_.has_intercept()) out.back() = kernels::sum(row_values_);
    return sum;
  }

  // A sample that is classified with a wide margin has almost no curvature. On text, three quarters of the data are
  // such.
  void select_rows() {
    selected_ = true;
    selection_.clear();
    if (negligible_ == 0 || model_.loss().quadratic || !features_.has_entries() || features_.shortest_block() > 16)
      return;
    if (row_squares_.empty()) {
      row_squares_ = Buffer(features_.rows());
      row_squares_.fill(model_.has_intercept() ? 1 : 0);
      features_.for_each_entry([&](size_t row, size_t, double value) { row_squares_[row] += value * value; });
    }
    size_t entries = 0;
    for (size_t i = 0; i < features_.rows(); ++i) {
      selection_.push_back(curvatures_[i] * row_squares_[i] > negligible_ ? 1 : 0);
      if (selection_.back() != 0) entries += features_.entries_before(i + 1) - features_.entries_before(i);
    }
    // Skipping has its own cost, and the intercept has no ridge to stand in for what is left out.
    if (entries == 0 || 4 * entries > 3 * features_.stored_entries()) selection_.clear();
  }

  void find_curvatures(ConstVector x) {
    if (!curvature_point_.is(x)) evaluate(x, {});
  }

  const LinearModel& model_;
  const Matrix& features_;
  Workers& workers_;
  RowSweep sweep_;
  Buffer row_values_;
  Buffer curvatures_;
  LastPoint curvature_point_;
  double negligible_ = 0;
  Buffer row_squares_;
  // Which rows enter Hessian products; empty for all.
  std::vector<char> selection_;
  bool selected_ = false;
};

}  // namespace

const Loss& find_loss(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Loss& loss : kLosses) {
    if (loss.name == name) return loss;
    names.push_back(loss.name);
  }
  names.emplace_back("softmax");
  fail_unknown_name("loss", name, names);
}

LinearModel::LinearModel(const Loss& loss, Samples samples, double l2, bool intercept)
    : Function(samples.features->cols() + (intercept ? 1 : 0), traits_of(loss, *samples.features, l2, intercept)),
      loss_(loss),
      samples_(std::move(samples)),
      l2_(checked_ridge(l2)) {
  if (loss.two_classes) encode_two_classes(samples_.labels);
}

std::unique_ptr<Evaluator> LinearModel::evaluator(Workers& workers) const {
  return std::make_unique<LinearModelEvaluator>(*this, workers);
}

FunctionPtr linear_model(std::string_view loss, Samples samples, double l2, bool intercept) {
  if (loss == "softmax") return softmax_model(std::move(samples), l2, intercept);
  return std::make_shared<LinearModel>(find_loss(loss), std::move(samples), l2, intercept);
}

FunctionPtr least_squares(MatrixPtr matrix, ConstVector target) {
  require(target.size() == matrix->rows(), "the target has {} entries for a matrix of {} rows", target.size(),
          matrix->rows());
  require_finite(target, "target");
  Samples samples{std::move(matrix), Buffer(target), Buffer(target.size())};
  samples.weights.fill(1);
  return std::make_shared<LinearModel>(find_loss("squared"), std::move(samples), 0, false);
}

}  // namespace thw
