#include "model/bounds.hpp"

#include <cmath>

#include "base/error.hpp"

namespace thw {

Bounds::Bounds(size_t dimension, ConstVector lower, ConstVector upper) : lower_(dimension), upper_(dimension) {
  lower.empty() ? lower_.fill(-kInfinity) : lower_.assign(lower);
  upper.empty() ? upper_.fill(kInfinity) : upper_.assign(upper);
  for (size_t i = 0; i < dimension; ++i) {
    require(lower_[i] <= upper_[i] && lower_[i] < kInfinity && upper_[i] > -kInfinity,
            "no number lies between lower[{0}] = {1} and upper[{0}] = {2}", i, lower_[i], upper_[i]);
  }
}

bool Bounds::has_finite_bound() const {
  const auto finite = [](double bound) { return std::isfinite(bound); };
  return std::any_of(lower_.begin(), lower_.end(), finite) || std::any_of(upper_.begin(), upper_.end(), finite);
}

void Bounds::project(Vector x) const {
  for (size_t i = 0; i < x.size(); ++i) x[i] = std::clamp(x[i], lower_[i], upper_[i]);
}

}  // namespace thw
