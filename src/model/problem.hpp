#pragma once

#include "model/bounds.hpp"
#include "model/functions/function.hpp"

namespace thw {

// What is to be minimized. Its parts are constant and shared, so a solve keeps a cheap copy of its own.
class Problem {
 public:
  explicit Problem(FunctionPtr objective) : objective_(std::move(objective)) {}

  size_t dimension() const { return objective_->dimension(); }
  const Function& objective() const { return *objective_; }
  // Null when no bound is finite.
  const Bounds* bounds() const { return bounds_.get(); }

  void set_bounds(ConstVector lower, ConstVector upper) {
    auto bounds = std::make_shared<const Bounds>(dimension(), lower, upper);
    bounds_ = bounds->has_finite_bound() ? std::move(bounds) : nullptr;
  }

 private:
  FunctionPtr objective_;
  std::shared_ptr<const Bounds> bounds_;
};

}  // namespace thw
