#pragma once

#include "linalg/matrix.hpp"
#include "model/bounds.hpp"
#include "model/functions/function.hpp"

namespace thw {

// Ax = b
struct Equalities {
  MatrixPtr matrix;
  Buffer target;
};

// What is to be minimized. Its parts are constant and shared, so a solve keeps a cheap copy of its own.
class Problem {
 public:
  explicit Problem(FunctionPtr objective) : objective_(std::move(objective)) {}

  size_t dimension() const { return objective_->dimension(); }
  const Function& objective() const { return *objective_; }
  // Null when no bound is finite.
  const Bounds* bounds() const { return bounds_.get(); }

  // Null when there are none.
  const Equalities* equalities() const { return equalities_.get(); }

  // A null matrix removes them.
  void set_equalities(MatrixPtr matrix, ConstVector target);

  void set_bounds(ConstVector lower, ConstVector upper) {
    auto bounds = std::make_shared<const Bounds>(dimension(), lower, upper);
    bounds_ = bounds->has_finite_bound() ? std::move(bounds) : nullptr;
  }

 private:
  FunctionPtr objective_;
  std::shared_ptr<const Bounds> bounds_;
  std::shared_ptr<const Equalities> equalities_;
};

}  // namespace thw
