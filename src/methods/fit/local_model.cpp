#include "methods/fit/local_model.hpp"

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "linalg/columns.hpp"
#include "linalg/triangular.hpp"

namespace thw::fit {
namespace {

// Without a formed Hessian, a Newton step takes about this many sweeps, and each reads the columns twice.
constexpr double kSweeps = 15;
// The Hessian is never formed for more features than this.
constexpr size_t kLargestHessian = 2000;

class DenseHessianModel final : public LocalModel {
 public:
  explicit DenseHessianModel(MatrixPtr columns)
      : columns_(std::move(columns)), order_(columns_->cols()), hessian_(order_ * order_), product_(order_) {}

  void multiply(ConstVector d, Vector out) const override { columns_->multiply(d, out); }
  void multiply_transposed(ConstVector slopes, Vector out) const override {
    columns_->multiply_transposed(slopes, out);
  }

  void set_curvatures(ConstVector curvatures, Vector diagonal) override {
    hessian_.fill(0);
    columns_->add_gram(curvatures, hessian_.data(), order_);
    mirror({hessian_.data(), order_, order_});
    for (size_t j = 0; j < order_; ++j) diagonal[j] = hessian_[j * (order_ + 1)];
  }
  void reset_step() override { product_.fill(0); }
  void move(size_t j, double change) override {
    kernels::add_scaled(product_, change, {&hessian_[j * order_], order_}, product_);
  }
  double step_product(size_t j) const override { return product_[j]; }
  const double* hessian() const override { return hessian_.data(); }

 private:
  MatrixPtr columns_;
  size_t order_;
  Buffer hessian_;
  Buffer product_;
};

class ColumnModel final : public LocalModel {
 public:
  explicit ColumnModel(const ColumnSelection& selection) : columns_(selection), weighted_step_(selection.rows()) {}

  void multiply(ConstVector d, Vector out) const override {
    kernels::fill(0, out);
    for (size_t j = 0; j < d.size(); ++j) {
      if (d[j] != 0) columns_.add(j, d[j], out);
    }
  }
  void multiply_transposed(ConstVector slopes, Vector out) const override {
    for (size_t j = 0; j < out.size(); ++j) out[j] = columns_.dot(j, slopes);
  }

  void set_curvatures(ConstVector curvatures, Vector diagonal) override {
    curvatures_ = curvatures;
    are_equal_ = std::all_of(curvatures.begin(), curvatures.end(), [&](double c) { return c == curvatures[0]; });
    for (size_t j = 0; j < diagonal.size(); ++j) diagonal[j] = columns_.weighted_square(j, curvatures);
  }
  void reset_step() override { weighted_step_.fill(0); }
  void move(size_t j, double change) override {
    are_equal_ ? columns_.add(j, change * curvatures_[0], weighted_step_)
               : columns_.add_weighted(j, change, curvatures_, weighted_step_);
  }
  double step_product(size_t j) const override { return columns_.dot(j, weighted_step_); }

 private:
  ColumnStore columns_;
  ConstVector curvatures_;
  bool are_equal_ = false;
  Buffer weighted_step_;  // diag(curvatures) X d
};

}  // namespace

std::unique_ptr<LocalModel> make_local_model(const Matrix& features, std::span<const int> chosen, bool intercept,
                                             bool may_form) {
  const ColumnSelection columns(features, chosen, intercept);
  if (may_form && chosen.size() <= kLargestHessian) {
    const auto order = static_cast<double>(columns.cols());
    const auto entries = static_cast<double>(columns.entries());
    const bool fits = order * order <= std::max(1e6, static_cast<double>(features.stored_entries()) / 4);
    if (fits && columns.gram_work() + 2 * order * order <= 2 * kSweeps * entries + 1e5)
      return std::make_unique<DenseHessianModel>(columns.copy());
  }
  return std::make_unique<ColumnModel>(columns);
}

}  // namespace thw::fit
