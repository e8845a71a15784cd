#include "model/functions/linear_model.hpp"

#include <array>
#include <cmath>

#include "base/error.hpp"
#include "base/names.hpp"
#include "kernels/chunks.hpp"
#include "kernels/vector.hpp"
#include "linalg/row_sweep.hpp"
#include "linalg/sparse_matrix.hpp"
#include "model/functions/catalog.hpp"
#include "model/functions/last_point.hpp"
#include "model/functions/sample_losses.hpp"

namespace thw {
namespace {

// This is a packed copy of the samples that have appreciable curvature.
struct CurvedSamples {
  CurvedSamples(SparseMatrix rows, ConstVector weights, Workers& workers)
      : features(std::move(rows)), curvatures(weights), sweep(features, workers, features.cols()) {}

  SparseMatrix features;
  Buffer curvatures;
  RowSweep sweep;
};

// A sample that is classified with a wide margin adds almost nothing to the Hessian. On text data that holds for three
// quarters of the samples, and Hessian products are much faster on a packed copy of the rest.
class SampleSelector {
 public:
  SampleSelector(const Matrix& features, bool intercept)
      : features_(dynamic_cast<const SparseMatrix*>(&features)), intercept_(intercept) {}

  // Returns the samples whose term in the Hessian has a norm above `negligible`. Returns null if they hold more than
  // half of the entries, or if the features are not sparse.
  std::unique_ptr<CurvedSamples> select(ConstVector curvatures, double negligible, Workers& workers) {
    if (features_ == nullptr || negligible == 0) return nullptr;
    const Compressed& all = features_->by_rows();
    for (size_t i = squared_lengths_.size(); i < all.lines(); ++i) {
      const ConstVector row = all.line(i).of(ConstVector(all.values));
      squared_lengths_.push_back(kernels::dot(row, row) + (intercept_ ? 1 : 0));
    }
    const auto matters = [&](size_t i) { return curvatures[i] * squared_lengths_[i] > negligible; };
    size_t entries = 0;
    for (size_t i = 0; i < all.lines(); ++i) entries += matters(i) ? all.line(i).size() : 0;
    // An empty selection is refused, because it would leave an intercept without curvature.
    if (entries == 0 || 2 * entries > all.values.size()) return nullptr;
    Compressed kept;
    kept.indices.reserve(entries);
    kept.values.reserve(entries);
    std::vector<double> kept_curvatures;
    for (size_t i = 0; i < all.lines(); ++i) {
      if (!matters(i)) continue;
      kept.indices.insert(kept.indices.end(), all.indices.begin() + all.starts[i],
                          all.indices.begin() + all.starts[i + 1]);
      kept.values.insert(kept.values.end(), all.values.begin() + all.starts[i], all.values.begin() + all.starts[i + 1]);
      kept.end_line();
      kept_curvatures.push_back(curvatures[i]);
    }
    return std::make_unique<CurvedSamples>(SparseMatrix(features_->cols(), std::move(kept)), kept_curvatures, workers);
  }

 private:
  const SparseMatrix* features_;
  bool intercept_;
  std::vector<double> squared_lengths_;
};

double logistic_slope(double label, double /*unused*/, double* z) {
  const double error = 1 / (1 + std::exp(label * *z));
  *z = -label * error;
  return error * (1 - error);
}

// The next three losses report the curvature of their quadratic part, or the jump in slope at their kink, wherever z
// is, because a step may reach it.
double squared_slope(double label, double /*unused*/, double* z) {
  *z -= label;
  return 1;
}

double huber_slope(double label, double delta, double* z) {
  *z = std::clamp(*z - label, -delta, delta);
  return 1;
}

double hinge_slope(double label, double /*unused*/, double* z) {
  *z = label * *z < 1 ? -label : 0;
  return 1;
}

constexpr std::array kLosses{
    Loss{"logistic", kernels::logistic_loss, kernels::logistic_conjugate, logistic_slope, true, false, 0.25},
    Loss{"squared", kernels::squared_loss, kernels::squared_conjugate, squared_slope, false, true, 1},
    Loss{"huber", kernels::huber_loss, kernels::squared_conjugate, huber_slope, false, false, 1},
    Loss{"hinge", kernels::hinge_loss, kernels::hinge_conjugate, hinge_slope, true, false, kInfinity},
};

FunctionTraits traits_of(const Loss& loss, const Matrix& features, double l2, bool intercept) {
  const bool smooth = loss.largest_curvature < kInfinity;
  return {
      .gradient = true,
      .hessian_product = smooth,
      .hessian_diagonal = smooth && features.has_entries(),
      .hessian = smooth && features.has_entries(),
      .nonsmooth = !smooth,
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
        curvature_point_(model.dimension()),
        selector_(features_, model.has_intercept()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    curvature_point_.forget();
    selected_ = false;
    const double loss = multiply_and_transpose(sweep_, row_values_, x, gradient, [&](Range rows, Vector values) {
      return model_.evaluate_losses(rows, values.data(), values.data(), &curvatures_[rows.begin]);
    });
    curvature_point_.remember(x);
    const ConstVector w = x.first(features_.cols());
    return model_.l2() == 0 ? loss : loss + model_.l2() / 2 * kernels::dot(workers_, w, w);
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    find_curvatures(x);
    if (!std::exchange(selected_, true)) curved_ = selector_.select(curvatures_, negligible_, workers_);
    const Buffer& curvatures = curved_ ? curved_->curvatures : curvatures_;
    multiply_and_transpose(curved_ ? curved_->sweep : sweep_, row_values_.part({0, curvatures.size()}), v, out,
                           [&](Range rows, Vector values) {
                             kernels::multiply(values, curvatures.part(rows), values);
                             return 0.0;
                           });
  }

  void relax_products(double fraction) override {
    negligible_ = model_.loss().quadratic ? 0 : fraction * model_.l2();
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
  // Computes out = B' transform(B x) + l2 (w, 0), where B is the features with a column of ones for the intercept.
  double multiply_and_transpose(RowSweep& sweep, Vector row_values, ConstVector x, Vector out,
                                FunctionRef<double(Range, Vector)> transform) {
    const ConstVector w = x.first(features_.cols());
    const Vector out_w = out.empty() ? out : out.first(w.size());
    const double sum = sweep.multiply_and_transpose(w, row_values, out_w, [&](Range rows, Vector values) {
      if (model_.has_intercept()) {
        for (double& value : values) value += x.back();
      }
      return transform(rows, values);
    });
    if (out.empty()) return sum;
    if (model_.l2() != 0) kernels::add_scaled(workers_, out_w, model_.l2(), w, out_w);
    if (model_.has_intercept()) out.back() = kernels::sum(row_values);
    return sum;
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
  SampleSelector selector_;
  // This is null when Hessian products use all samples.
  std::unique_ptr<CurvedSamples> curved_;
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

LinearModel::LinearModel(const Loss& loss, Samples samples, double l2, bool intercept, double huber_delta)
    : Function(samples.features->cols() + (intercept ? 1 : 0), traits_of(loss, *samples.features, l2, intercept)),
      loss_(loss),
      samples_(std::move(samples)),
      l2_(checked_ridge(l2)),
      huber_delta_(huber_delta) {
  require(huber_delta > 0 && std::isfinite(huber_delta), "delta is {}; it must be positive and finite", huber_delta);
  if (loss.two_classes) encode_two_classes(loss.name, samples_.labels);
  edit_traits().terms = samples_.labels.size();
  edit_traits().sample_losses = std::make_shared<SampleLosses>(
      SampleLosses{samples_.features, samples_.labels, samples_.weights, 1, l2_, intercept,
                   std::min(loss.largest_curvature, 1.0), loss.differentiate, huber_delta});
}

std::unique_ptr<Evaluator> LinearModel::evaluator(Workers& workers) const {
  return std::make_unique<LinearModelEvaluator>(*this, workers);
}

FunctionPtr LinearModel::with_features(const MatrixPtr& features) const {
  Samples samples{features, Buffer(ConstVector(samples_.labels)), Buffer(ConstVector(samples_.weights))};
  return std::make_shared<LinearModel>(loss_, std::move(samples), l2_, has_intercept(), huber_delta_);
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
