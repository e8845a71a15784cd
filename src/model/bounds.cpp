#include "model/bounds.hpp"

#include <cmath>

#include "base/error.hpp"

namespace thw {

Bounds::Bounds(size_t dimension, ConstVector lower, ConstVector upper) {
  const auto sides = std::make_shared<std::pair<Buffer, Buffer>>(Buffer(dimension), Buffer(dimension));
  lower.empty() ? sides->first.fill(-kInfinity) : sides->first.assign(lower);
  upper.empty() ? sides->second.fill(kInfinity) : sides->second.assign(upper);
  box_ = {sides->first, sides->second};
  owner_ = sides;
  for (size_t i = 0; i < dimension; ++i) {
    require(box_.lower[i] <= box_.upper[i] && box_.lower[i] < kInfinity && box_.upper[i] > -kInfinity,
            "no number lies between lower[{0}] = {1} and upper[{0}] = {2}", i, box_.lower[i], box_.upper[i]);
  }
}

bool Bounds::has_finite_bound() const {
  const auto finite = [](double bound) { return std::isfinite(bound); };
  return std::ranges::any_of(box_.lower, finite) || std::ranges::any_of(box_.upper, finite);
}

void Bounds::project(Vector x) const {
  for (size_t i = 0; i < x.size(); ++i) x[i] = std::clamp(x[i], box_.lower[i], box_.upper[i]);
}

}  // namespace thw
