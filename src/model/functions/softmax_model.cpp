#include "model/functions/catalog.hpp"

#include <numeric>

#include "base/error.hpp"
#include "kernels/chunks.hpp"
#include "kernels/loss.hpp"
#include "linalg/row_sweep.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/functions/last_point.hpp"
#include "model/functions/sample_losses.hpp"

namespace thw {
namespace {

// Both 1/2 and the trace of the Hessian diag(p) - p p' bound its eigenvalues, so the curvature is the smaller of them.
double softmax_slopes(double own_class, double classes, double* z) {
  const Vector p(z, static_cast<size_t>(classes));
  kernels::softmax(p);
  const double trace = 1 - kernels::dot(p, p);
  p[static_cast<size_t>(own_class)] -= 1;
  return std::min(trace, 0.5);
}

class SoftmaxModel final : public Function {
 public:
  SoftmaxModel(Samples samples, const std::vector<double>& labels, double l2, bool intercept)
      : Function(checked_product(labels.size(), samples.features->cols() + (intercept ? 1 : 0)),
                 {.gradient = true,
                  .hessian_product = true,
                  .hessian_diagonal = true,
                  .built_in = true,
                  .convex = true,
                  .strong_convexity = intercept ? 0 : l2,
                  .ridge = l2}),
        features_(as_sparse(samples.features)),
        weights_(std::move(samples.weights)),
        classes_(labels.size()) {
    for (const double label : samples.labels) {
      class_of_.push_back(static_cast<double>(std::lower_bound(labels.begin(), labels.end(), label) - labels.begin()));
    }
    edit_traits().terms = class_of_.size();
    edit_traits().sample_losses = std::make_shared<SampleLosses>(SampleLosses{
        features_, class_of_, weights_, classes_, l2, intercept, 0.5, softmax_slopes, static_cast<double>(classes_)});
  }

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override;

  FunctionPtr with_features(const MatrixPtr& features) const override {
    std::vector<double> classes(classes_);
    std::iota(classes.begin(), classes.end(), 0.0);
    return std::make_shared<SoftmaxModel>(Samples{features, Buffer(class_of_), Buffer(ConstVector(weights_))}, classes,
                                          traits().ridge, traits().sample_losses->intercept);
  }

 private:
  class SoftmaxEvaluator;

  std::shared_ptr<const SparseMatrix> features_;
  Buffer weights_;
  size_t classes_;
  std::vector<double> class_of_;
};

class SoftmaxModel::SoftmaxEvaluator final : public Evaluator {
 public:
  SoftmaxEvaluator(const SoftmaxModel& model, Workers& workers)
      : model_(model),
        workers_(workers),
        penalized_(model.classes_ * model.features_->cols()),
        sweep_(*model.features_, workers, model.dimension()),
        scores_(checked_product(model.classes_, model.features_->rows())),
        probabilities_(scores_.size()),
        last_(model.dimension()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    const double loss = multiply_and_transpose(x, gradient, [&](size_t i, Vector z) {
      const auto own = static_cast<size_t>(model_.class_of_[i]);
      const double own_score = z[own];
      const double cross_entropy = kernels::softmax(z) - own_score;
      std::copy(z.begin(), z.end(), row(probabilities_, i).begin());
      z[own] -= 1;
      return cross_entropy;
    });
    last_.remember(x);
    return loss + model_.traits().ridge / 2 * kernels::dot(workers_, x.first(penalized_), x.first(penalized_));
  }

  // The loss has the Hessian diag(p) - p p' in z.
  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    if (!last_.is(x)) evaluate(x, {});
    multiply_and_transpose(v, out, [&](size_t i, Vector z) {
      const ConstVector p = row(probabilities_, i);
      const double mean = kernels::dot(p, z);
      for (size_t k = 0; k < z.size(); ++k) z[k] = p[k] * (z[k] - mean);
      return 0.0;
    });
  }

  // The diagonal is averaged over the classes. All classes then get one scale, so that the direction that adds a
  // constant to every score stays an eigenvector.
  void hessian_diagonal(ConstVector x, Vector out) override {
    if (!last_.is(x)) evaluate(x, {});
    const size_t classes = model_.classes_;
    Buffer curvatures(model_.weights_.size());
    for (size_t i = 0; i < curvatures.size(); ++i) {
      const ConstVector p = row(probabilities_, i);
      curvatures[i] = model_.weights_[i] * std::max(0.0, 1 - kernels::dot(p, p)) / static_cast<double>(classes);
    }
    Buffer squares(model_.features_->cols());
    model_.features_->add_column_squares(curvatures, squares);
    for (size_t j = 0; j < penalized_; ++j) out[j] = model_.traits().ridge + squares[j / classes];
    kernels::fill(kernels::sum(curvatures), out.subspan(penalized_));
  }

 private:
  Vector row(Buffer& table, size_t i) const { return table.part({i * model_.classes_, (i + 1) * model_.classes_}); }

  // Each sample's scores z = W a + b go through `transform`, and out = sum of weight z (a, 1)' + l2 (W, 0).
  double multiply_and_transpose(ConstVector x, Vector out, FunctionRef<double(size_t, Vector)> transform) {
    const Compressed& data = model_.features_->by_rows();
    const ConstVector intercepts = x.subspan(penalized_);
    const double total = sweep_.accumulate(out, [&](Range rows, Vector accumulator) {
      double sum = 0;
      for (size_t i = rows.begin; i < rows.end; ++i) {
        const kernels::SparseLines sample{&data.starts[i], data.indices.data(), data.values.data(), 1};
        const Vector z = row(scores_, i);
        intercepts.empty() ? kernels::fill(0, z) : kernels::scale(1, intercepts, z);
        kernels::dot_lines(sample, z.size(), x.data(), z.data());
        sum += model_.weights_[i] * transform(i, z);
        if (accumulator.empty()) continue;
        kernels::scale(model_.weights_[i], z, z);
        kernels::add_lines(sample, z.size(), z.data(), accumulator.data());
        kernels::add_scaled(accumulator.subspan(penalized_), 1, z.first(intercepts.size()),
                            accumulator.subspan(penalized_));
      }
      return sum;
    });
    if (out.empty()) return total;
    kernels::add_scaled(workers_, out.first(penalized_), model_.traits().ridge, x.first(penalized_),
                        out.first(penalized_));
    return total;
  }

  const SoftmaxModel& model_;
  Workers& workers_;
  size_t penalized_;
  RowSweep sweep_;
  Buffer scores_;
  Buffer probabilities_;
  LastPoint last_;
};

std::unique_ptr<Evaluator> SoftmaxModel::evaluator(Workers& workers) const {
  return std::make_unique<SoftmaxEvaluator>(*this, workers);
}

}  // namespace

FunctionPtr softmax_model(Samples samples, double l2, bool intercept) {
  const std::vector<double> labels = distinct_labels(samples.labels);
  return softmax_model(std::move(samples), labels, l2, intercept);
}

FunctionPtr softmax_model(Samples samples, const std::vector<double>& labels, double l2, bool intercept) {
  require(labels.size() >= 2, "the softmax loss needs two classes or more, but every label is {}", labels[0]);
  return std::make_shared<SoftmaxModel>(std::move(samples), labels, checked_ridge(l2), intercept);
}

}  // namespace thw
