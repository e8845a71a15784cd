#include "model/functions/residual_function.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"

namespace thw {

void multiply_jacobian(const FunctionTraits& traits, ConstVector jacobian, bool transposed, ConstVector v, Vector out) {
  kernels::fill(0, out);
  if (traits.jacobian_pattern) {
    const kernels::SparseLines rows = traits.jacobian_pattern->view(jacobian.data());
    return transposed ? kernels::add_lines(rows, v.data(), out.data()) : kernels::dot_lines(rows, v.data(), out.data());
  }
  const size_t m = traits.residuals;
  const kernels::DenseLines columns{jacobian.data(), jacobian.size() / m, m, m};
  transposed ? kernels::dot_lines(columns, v.data(), out.data()) : kernels::add_lines(columns, v.data(), out.data());
}

class ResidualFunction::Caller final : public Evaluator {
 public:
  explicit Caller(const ResidualFunction& function) : function_(function), residuals_(function.traits().residuals) {
    if (function.pattern_) {
      given_ = Buffer(function.pattern_->count());
      gathered_ = Buffer(function.pattern_->rows()->indices.size());
    } else if (function.traits().gradient) {
      given_ = Buffer(checked_product(residuals_.size(), function.dimension()));
    }
  }

  double evaluate(ConstVector x, Vector gradient) override {
    const Vector jacobian = gradient.empty() ? Vector() : Vector(given_);
    kernels::fill(kUnwritten, residuals_);
    // The Jacobian starts as zeros, so that a callback may skip its zero entries.
    kernels::fill(0, jacobian);
    const bool inside = enter_callback("residual", [&] {
      return function_.callback_(function_.user_, std::ssize(x), x.data(), std::ssize(residuals_), residuals_.data(),
                                 std::ssize(jacobian), jacobian.empty() ? nullptr : jacobian.data());
    });
    if (!inside) return kInfinity;
    const double value = kernels::dot(residuals_, residuals_) / 2;
    if (!std::isfinite(value)) require_written("residual", "residuals", residuals_);
    if (gradient.empty()) return value;
    if (function_.pattern_) function_.pattern_->gather(given_, gathered_);
    multiply_jacobian(function_.traits(), linearization().jacobian, true, residuals_, gradient);
    return value;
  }

  Linearization linearization() const override { return {residuals_, function_.pattern_ ? gathered_ : given_}; }

 private:
  const ResidualFunction& function_;
  Buffer residuals_;
  Buffer given_;
  Buffer gathered_;
};

ResidualFunction::ResidualFunction(size_t dimension, size_t residuals, bool has_jacobian,
                                   std::optional<TripletPattern> pattern, Callback callback, void* user)
    : Function(dimension, {.gradient = has_jacobian, .residuals = residuals}),
      pattern_(std::move(pattern)),
      callback_(callback),
      user_(user) {
  require(residuals >= 1, "there must be at least one residual");
  require_valid_shape(residuals, dimension);
  if (pattern_) edit_traits().jacobian_pattern = pattern_->rows();
}

std::unique_ptr<Evaluator> ResidualFunction::evaluator(Workers& /*workers*/) const {
  return std::make_unique<Caller>(*this);
}

}  // namespace thw
