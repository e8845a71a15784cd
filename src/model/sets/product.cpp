#include <algorithm>
#include <cmath>

#include "kernels/vector.hpp"
#include "model/sets/catalog.hpp"

namespace thw::sets {
namespace {

size_t total_dimension(const std::vector<SetPtr>& factors) {
  size_t total = 0;
  for (const SetPtr& factor : factors) total += factor->dimension();
  return total;
}

SetTraits joint_traits(const std::vector<SetPtr>& factors) {
  const auto all = [&](bool SetTraits::*trait) {
    return std::ranges::all_of(factors, [&](const SetPtr& factor) { return factor->traits().*trait; });
  };
  double diameter = 0;
  for (const SetPtr& factor : factors) diameter = std::hypot(diameter, factor->traits().diameter);
  int depth = 0;
  for (const SetPtr& factor : factors) depth = std::max(depth, factor->traits().depth + 1);
  require_shallow(depth, "set");
  return {.name = "product of sets",
          .projection = all(&SetTraits::projection),
          .linear_minimization = all(&SetTraits::linear_minimization),
          .polytope = all(&SetTraits::polytope),
          .bounded = all(&SetTraits::bounded),
          .has_interior = all(&SetTraits::has_interior),
          .diameter = diameter,
          .depth = depth};
}

// This is the Cartesian product of sets. A factor that lacks an operation refuses it under its own name.
class Product final : public Set {
 public:
  explicit Product(const std::vector<SetPtr>& factors) : Set(total_dimension(factors), joint_traits(factors)) {
    size_t begin = 0;
    for (const SetPtr& factor : factors) {
      factors_.push_back({factor, {begin, begin + factor->dimension()}});
      begin += factor->dimension();
    }
  }

  double violation(ConstVector x) const override {
    double worst = 0;
    for (const auto& [set, range] : factors_) {
      const double own = set->violation(range.of(x));
      if (std::isnan(own)) return own;
      worst = std::max(worst, own);
    }
    return worst;
  }

  void project(ConstVector y, Vector out) const override {
    for (const auto& [set, range] : factors_) set->project(range.of(y), range.of(out));
  }

  void minimize_linear(ConstVector cost, Vertex& out) const override {
    out.indices.clear();
    out.values.clear();
    Vertex own;
    for (const auto& [set, range] : factors_) {
      set->minimize_linear(range.of(cost), own);
      for (const int32_t index : own.indices) out.indices.push_back(index + static_cast<int32_t>(range.begin));
      out.values.insert(out.values.end(), own.values.begin(), own.values.end());
    }
  }

  // The cut is the sum of the factors' cuts.
  double separate(ConstVector x, Vector normal) const override {
    double depth = -1;
    for (const auto& [set, range] : factors_) {
      const double own = set->separate(range.of(x), range.of(normal));
      if (own < 0) {
        kernels::fill(0, range.of(normal));
      } else {
        depth = std::max(depth, 0.0) + own;
      }
    }
    return depth;
  }
  bool can_separate() const override { return all(&Set::can_separate); }

  double support(ConstVector y, Vector point) const override {
    double value = 0;
    for (const auto& [set, range] : factors_)
      value += set->support(range.of(y), point.empty() ? point : range.of(point));
    return value;
  }
  bool has_support() const override { return all(&Set::has_support); }

 private:
  struct Factor {
    SetPtr set;
    Range range;
  };

  bool all(bool (Set::*offers)() const) const {
    return std::ranges::all_of(factors_, [&](const Factor& factor) { return (*factor.set.*offers)(); });
  }

  std::vector<Factor> factors_;
};

}  // namespace

SetPtr product(const std::vector<SetPtr>& factors) { return std::make_shared<Product>(factors); }

}  // namespace thw::sets
