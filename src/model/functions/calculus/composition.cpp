// The affine composition f(Ax + b) has the gradient A' g and the Hessian A' H A.
#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/functions/calculus/nesting.hpp"

namespace thw::calculus {
namespace {

struct Composition {
  FunctionPtr f;
  MatrixPtr a;
  Buffer offset;
};

class CompositionEvaluator final : public Evaluator {
 public:
  CompositionEvaluator(const Composition& own, Workers& workers)
      : own_(own),
        f_(own.f->evaluator(workers)),
        image_(own.a->rows()),
        direction_(image_.size()),
        slope_(image_.size()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    map(x);
    if (std::isnan(kernels::max_norm(image_))) return kInfinity;
    const double value = evaluate_part(*f_, image_, gradient.empty() ? Vector() : Vector(slope_));
    if (std::isfinite(value) && !gradient.empty()) own_.a->multiply_transposed(slope_, gradient);
    return value;
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    map(x);
    own_.a->multiply(v, direction_);
    f_->hessian_product(image_, direction_, slope_);
    own_.a->multiply_transposed(slope_, out);
  }

 private:
  void map(ConstVector x) {
    own_.a->multiply(x, image_);
    if (!own_.offset.empty()) kernels::add_scaled(image_, 1, own_.offset, image_);
  }

  const Composition& own_;
  std::unique_ptr<Evaluator> f_;
  Buffer image_;
  Buffer direction_;
  Buffer slope_;
};

// Returns an upper bound on the 2-norm, or 0 if the entries are unknown. It is the smaller of the Frobenius norm and
// the geometric mean of the largest row and column sums.
double norm_bound(const Matrix& a) {
  if (!a.has_entries()) return 0;
  Buffer row_sums(a.rows());
  Buffer col_sums(a.cols());
  double squares = 0;
  a.for_each_entry([&](size_t row, size_t col, double value) {
    row_sums[row] += std::abs(value);
    col_sums[col] += std::abs(value);
    squares += value * value;
  });
  const double bound = std::sqrt(std::min(squares, kernels::max_norm(row_sums) * kernels::max_norm(col_sums)));
  return std::isfinite(bound) ? bound : 0;
}

}  // namespace

FunctionPtr compose_affine(FunctionPtr f, MatrixPtr a, ConstVector offset) {
  require(a->rows() == f->dimension(), "the matrix has {} rows, but the function has {} variables", a->rows(),
          f->dimension());
  require_finite(offset, "offset");
  const FunctionTraits& outer = f->traits();
  const double norm = norm_bound(*a);
  FunctionTraits traits{.gradient = outer.gradient,
                        .hessian_product = outer.hessian_product,
                        .nonsmooth = outer.nonsmooth,
                        .piecewise = outer.piecewise,
                        .lipschitz = outer.lipschitz * norm,
                        .sampled = outer.sampled,
                        .built_in = outer.built_in,
                        .convex = outer.convex,
                        .quadratic = outer.quadratic,
                        .smoothness = outer.smoothness * norm * norm};
  count_nesting({&f, 1}, traits);
  const size_t n = a->cols();
  return make_function<CompositionEvaluator>(n, std::move(traits),
                                             Composition{std::move(f), std::move(a), Buffer(offset)});
}

}  // namespace thw::calculus
