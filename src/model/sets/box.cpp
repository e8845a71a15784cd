#include <cmath>

#include "kernels/vector.hpp"
#include "model/bounds.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"

namespace thw::sets {
namespace {

class Box final : public Set {
 public:
  Box(size_t n, ConstVector lower, ConstVector upper, std::string_view name)
      : Set(n, {.name = name, .projection = true}),
        bounds_(n, lower, upper),
        lower_(bounds_.view().lower),
        upper_(bounds_.view().upper) {
    Buffer widths(n);
    kernels::add_scaled(upper_, -1, lower_, widths);
    SetTraits& traits = edit_traits();
    traits.bounded = !std::isnan(kernels::max_norm(lower_) + kernels::max_norm(upper_));
    traits.linear_minimization = traits.polytope = traits.bounded;
    traits.has_interior = std::ranges::min(widths) > 0;
    if (!std::isnan(kernels::max_norm(widths))) traits.diameter = kernels::norm(widths);
  }

  const Bounds* box() const override { return &bounds_; }

  double violation(ConstVector x) const override {
    double worst = 0;
    for (size_t i = 0; i < x.size(); ++i) worst = std::max(worst, std::max(lower_[i] - x[i], x[i] - upper_[i]));
    return worst;
  }

  void project(ConstVector y, Vector out) const override {
    for (size_t i = 0; i < y.size(); ++i) out[i] = std::min(std::max(y[i], lower_[i]), upper_[i]);
  }

  void minimize_linear(ConstVector cost, Vertex& out) const override {
    if (!traits().bounded) return Set::minimize_linear(cost, out);
    gather_nonzeros(
        cost.size(), [&](size_t i) { return (cost[i] < 0 ? upper_ : lower_)[i]; }, out);
  }

  double support(ConstVector y, Vector point) const override {
    const double rounding = kMembershipSlack * kernels::max_norm(y);
    double value = 0;
    for (size_t i = 0; i < y.size(); ++i) {
      double corner = y[i] > 0 ? upper_[i] : lower_[i];
      if (std::isinf(corner)) {
        if (std::abs(y[i]) > rounding) return kInfinity;
        corner = std::clamp(0.0, lower_[i], upper_[i]);
      }
      value += y[i] * corner;
      if (!point.empty()) point[i] = corner;
    }
    return value;
  }
  bool has_support() const override { return true; }

 private:
  Bounds bounds_;
  ConstVector lower_;
  ConstVector upper_;
};

}  // namespace

SetPtr box(size_t n, ConstVector lower, ConstVector upper, std::string_view name) {
  return std::make_shared<Box>(n, lower, upper, name);
}

SetPtr orthant(size_t n) { return box(n, Buffer(checked_set_dimension(n)), {}, "orthant"); }

}  // namespace thw::sets
