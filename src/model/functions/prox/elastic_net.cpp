// The elastic net is the sum of l1_j |x_j| + l2_j x_j^2 / 2, which includes the weighted l1 norm and the squared l2
// norm. Its prox is soft thresholding followed by scaling.
#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "linalg/matrix.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"
#include "model/sets/parts.hpp"

namespace thw::prox {
namespace {

class ElasticNet final : public ClosedForm {
 public:
  explicit ElasticNet(const std::shared_ptr<const CoordinatePenalty>& penalty)
      : ClosedForm(penalty->l1.size(), nonsmooth_traits(0)),
        l1_(penalty->l1),
        l2_(penalty->l2),
        is_norm_(kernels::max_norm(l2_) == 0) {
    require(!std::isnan(kernels::max_norm(l1_) + kernels::max_norm(l2_)), "a weight of the penalty overflows");
    FunctionTraits& traits = edit_traits();
    traits.coordinate_penalty = penalty;
    traits.nonsmooth = kernels::max_norm(l1_) > 0;
    traits.strong_convexity = std::ranges::min(l2_);
    if (is_norm_) traits.lipschitz = kernels::norm(l1_);
    if (traits.nonsmooth) return;
    traits.hessian_product = traits.hessian_diagonal = traits.quadratic = true;
    traits.smoothness = kernels::max_norm(l2_);
  }

  double evaluate(ConstVector x, Vector gradient) const override {
    double value = 0;
    for (size_t j = 0; j < x.size(); ++j) value += std::abs(x[j]) * (l1_[j] + 0.5 * l2_[j] * std::abs(x[j]));
    for (size_t j = 0; j < gradient.size(); ++j)
      gradient[j] = (x[j] == 0 ? 0 : std::copysign(l1_[j], x[j])) + l2_[j] * x[j];
    return value;
  }

  void prox(ConstVector v, double step, Vector out) const override {
    for (size_t j = 0; j < v.size(); ++j) {
      const double threshold = step * l1_[j];
      out[j] = (v[j] - std::min(std::max(v[j], -threshold), threshold)) / (1 + step * l2_[j]);
    }
  }

  double conjugate(ConstVector y) const override {
    double value = 0;
    for (size_t j = 0; j < y.size(); ++j) {
      const double excess = std::abs(y[j]) - l1_[j];
      if (excess <= 0) continue;
      if (l2_[j] > 0) {
        value += 0.5 * excess * (excess / l2_[j]);
      } else if (excess > kMembershipSlack * l1_[j]) {
        return kInfinity;
      }
    }
    return value;
  }

  double conjugate_domain_scale(ConstVector y) const override { return 1 / std::max(largest_ratio(y), 1.0); }
  double dual_norm(ConstVector y) const override { return is_norm_ ? largest_ratio(y) : kNaN; }
  double curvature(size_t j, double /*entry*/) const override { return l2_[j]; }

 private:
  // Returns the largest |y_j| / l1_j among the variables without a quadratic term.
  double largest_ratio(ConstVector y) const {
    double largest = 0;
    for (size_t j = 0; j < y.size(); ++j) {
      if (l2_[j] == 0 && y[j] != 0) largest = std::max(largest, std::abs(y[j]) / std::abs(l1_[j]));
    }
    return largest;
  }

  ConstVector l1_;
  ConstVector l2_;
  bool is_norm_;
};

CoordinatePenalty uniform_penalty(size_t n, double l1, double l2) {
  require(n <= kLargestDimension, "a function needs 1 to {} variables, not {}", kLargestDimension, n);
  require_memory_for(2 * n);
  return {std::vector<double>(n, l1), std::vector<double>(n, l2)};
}

}  // namespace

FunctionPtr coordinate_penalty(CoordinatePenalty penalty) {
  return std::make_shared<ElasticNet>(std::make_shared<const CoordinatePenalty>(std::move(penalty)));
}

FunctionPtr l1_norm(size_t n, ConstVector weights) {
  CoordinatePenalty penalty = uniform_penalty(n, 1, 0);
  copy_weights(weights, penalty.l1);
  return coordinate_penalty(std::move(penalty));
}

FunctionPtr elastic_net(size_t n, double l1, double l2) {
  return coordinate_penalty(uniform_penalty(n, checked_nonnegative(l1, "l1"), checked_nonnegative(l2, "l2")));
}

}  // namespace thw::prox
