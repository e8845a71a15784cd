// By Moreau's identity, the prox of a norm subtracts the projection on the dual norm's ball whose radius is the step.
#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/matrix.hpp"
#include "linalg/singular.hpp"
#include "model/functions/prox/catalog.hpp"
#include "model/functions/prox/closed_form.hpp"
#include "model/sets/threshold.hpp"

namespace thw::prox {
namespace {

// Returns the factor that shortens a vector of this length by `threshold`, or to zero if it is shorter.
double shrinkage(double length, double threshold) { return length <= threshold ? 0 : (length - threshold) / length; }

class L2Norm final : public Norm {
 public:
  explicit L2Norm(size_t n) : Norm(n, 1) {}

  double evaluate(ConstVector x, Vector gradient) const override {
    const double length = kernels::norm(x);
    for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = length > 0 ? x[i] / length : 0;
    return length;
  }
  void prox(ConstVector v, double step, Vector out) const override {
    kernels::scale(shrinkage(kernels::norm(v), step), v, out);
  }
  double dual_norm(ConstVector y) const override { return kernels::norm(y); }
};

class MaxNorm final : public Norm {
 public:
  explicit MaxNorm(size_t n) : Norm(n, 1) {}

  double evaluate(ConstVector x, Vector gradient) const override {
    const double top = kernels::max_norm(x);
    if (gradient.empty()) return top;
    size_t largest = 0;
    while (std::abs(x[largest]) < top) ++largest;
    const double sign = top > 0 ? std::copysign(1.0, x[largest]) : 0;
    kernels::fill(0, gradient);
    gradient[largest] = sign;
    return top;
  }
  void prox(ConstVector v, double step, Vector out) const override {
    const double level = sum_of_magnitudes(v) <= step ? 0 : std::max(threshold_of_magnitudes(v, step).level(), 0.0);
    for (size_t i = 0; i < v.size(); ++i) out[i] = std::min(std::max(v[i], -level), level);
  }
  double dual_norm(ConstVector y) const override { return sum_of_magnitudes(y); }
};

// The variables that belong to no group form a last group of weight 0.
class GroupNorm final : public Norm {
 public:
  GroupNorm(std::vector<int32_t> groups, std::vector<double> weights)
      : Norm(groups.size(), kernels::norm(weights)), groups_(std::move(groups)), weights_(std::move(weights)) {}

  double evaluate(ConstVector x, Vector gradient) const override {
    const std::vector<double> lengths = lengths_of(x);
    for (size_t i = 0; i < gradient.size(); ++i)
      gradient[i] = x[i] == 0 ? 0 : weights_[groups_[i]] * (x[i] / lengths[groups_[i]]);
    return kernels::dot(weights_, lengths);
  }

  void prox(ConstVector v, double step, Vector out) const override {
    std::vector<double> factors = lengths_of(v);
    for (size_t g = 0; g < factors.size(); ++g) factors[g] = shrinkage(factors[g], step * weights_[g]);
    for (size_t i = 0; i < v.size(); ++i) out[i] = factors[groups_[i]] * v[i];
  }

  double dual_norm(ConstVector y) const override {
    const std::vector<double> lengths = lengths_of(y);
    double largest = 0;
    for (size_t g = 0; g < lengths.size(); ++g) {
      if (lengths[g] > 0) largest = std::max(largest, lengths[g] / std::abs(weights_[g]));
    }
    return largest;
  }

 private:
  // Returns the norm of each group. It is computed relative to the group's largest entry, so that no square overflows
  // or underflows.
  std::vector<double> lengths_of(ConstVector x) const {
    std::vector<double> tops(weights_.size());
    for (size_t i = 0; i < x.size(); ++i) tops[groups_[i]] = std::max(tops[groups_[i]], std::abs(x[i]));
    std::vector<double> lengths(weights_.size());
    for (size_t i = 0; i < x.size(); ++i) {
      const double ratio = x[i] == 0 ? 0 : x[i] / tops[groups_[i]];
      lengths[groups_[i]] += ratio * ratio;
    }
    for (size_t g = 0; g < lengths.size(); ++g) lengths[g] = tops[g] * std::sqrt(lengths[g]);
    return lengths;
  }

  std::vector<int32_t> groups_;
  std::vector<double> weights_;
};

class NuclearNorm final : public Norm {
 public:
  NuclearNorm(size_t rows, size_t cols)
      : Norm(checked_product(rows, cols), std::sqrt(static_cast<double>(std::min(rows, cols)))),
        rows_(rows),
        cols_(cols) {}

  double evaluate(ConstVector x, Vector gradient) const override {
    if (std::isnan(kernels::max_norm(x))) return kNaN;
    ThinSvd form(rows_, cols_, x);
    const double sum = kernels::sum(form.values());
    if (gradient.empty()) return sum;
    for (double& value : form.values()) value = value > kEpsilon * sum ? 1 : 0;
    form.rebuild(gradient);
    return sum;
  }

  void prox(ConstVector v, double step, Vector out) const override {
    ThinSvd form(rows_, cols_, v);
    for (double& value : form.values()) value = std::max(value - step, 0.0);
    form.rebuild(out);
  }

  double dual_norm(ConstVector y) const override { return top_singular_pair(rows_, cols_, y).value; }

 private:
  size_t rows_;
  size_t cols_;
};

}  // namespace

FunctionPtr l2_norm(size_t n) { return std::make_shared<L2Norm>(n); }

FunctionPtr linf_norm(size_t n) { return std::make_shared<MaxNorm>(n); }

FunctionPtr group_l2_norm(std::span<const int64_t> groups, size_t count, ConstVector weights) {
  require(count < kLargestDimension, "there must be fewer than {} groups, not {}", kLargestDimension, count);
  std::vector<int32_t> labels(groups.size());
  for (size_t i = 0; i < groups.size(); ++i) {
    require(groups[i] >= -1 && groups[i] < static_cast<int64_t>(count),
            "groups[{}] is {}, but there are {} groups, counted from 0, and -1 is none", i, groups[i], count);
    labels[i] = static_cast<int32_t>(groups[i] < 0 ? static_cast<int64_t>(count) : groups[i]);
  }
  require_memory_for(3 * count);
  std::vector<double> all(count + 1, 1);
  all.back() = 0;
  copy_weights(weights, all);
  return std::make_shared<GroupNorm>(std::move(labels), std::move(all));
}

FunctionPtr nuclear_norm(size_t rows, size_t cols) { return std::make_shared<NuclearNorm>(rows, cols); }

}  // namespace thw::prox
