// The active set consists of the rows and bounds that a point lies on, within a tolerance, with their gradients.
#pragma once

#include "engine/nonlinear/rows.hpp"

namespace thw {

class ActiveSet {
 public:
  ActiveSet(const Rows& rows, const NlpIterate& at, double tolerance);

  // A state is 0 if inactive, -1 at the lower bound, 1 at the upper bound, and 2 at both.
  const Array& row_states() const { return row_states_; }
  const Array& bound_states() const { return bound_states_; }
  size_t count() const { return members_.size(); }
  size_t rank() const;

  // Returns the row multipliers that, with the right signs, minimize the norm of the gradient of the Lagrangian.
  Array estimate_multipliers(ConstVector gradient) const;

 private:
  struct Member {
    // This is the index of a row, or the number of rows plus the index of a variable.
    size_t index;
    // The member's column is its gradient times this factor. Its weight must not be negative unless it is `free`.
    double factor;
    bool free;
  };

  void add(size_t index, double state, std::span<const int32_t> indices, ConstVector values);
  Array residual_of(ConstVector gradient, const Array& weights) const;
  Array fit(ConstVector gradient, const std::vector<char>& used) const;
  Array fit_with_signs(ConstVector gradient, Array weights, std::vector<char> used) const;

  Array row_states_;
  Array bound_states_;
  std::vector<Member> members_;
  // The columns have unit length, so that the rank does not depend on how the rows are scaled.
  Compressed columns_;
};

}  // namespace thw
