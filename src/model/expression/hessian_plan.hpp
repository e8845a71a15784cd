// The Hessian of a weighted sum of a tape's outputs is G'WG, where the rows of G are the gradients of the operands of
// its nonlinear instructions, and W has the weights of the curvature terms. This plan finds the pattern of that product
// once, and then forms its lower triangle row by row (Gustavson, 1978), so it stores nothing for each multiplication.
#pragma once

#include <memory>

#include "model/expression/gradient_plan.hpp"
#include "model/expression/sweeps.hpp"

namespace thw::expression {

class HessianPlan {
 public:
  struct Workspace {
    GradientPlan::Workspace gradients;
    std::vector<double> row;
    std::vector<int64_t> next_upper;
  };

  // Returns nothing if the Hessian is so dense that its cost would be out of proportion to the length of the tape.
  static std::optional<HessianPlan> make(const Tape& tape, std::span<const CurvatureTerm> terms);

  // The pattern has both triangles and the whole diagonal.
  const std::shared_ptr<const Compressed>& pattern() const { return pattern_; }

  // Writes the entries in the order of the pattern. One that is not finite becomes 0.
  void compute(ConstVector partials, ConstVector term_weights, Workspace& workspace, Vector out) const;

 private:
  // This adds  weights[term] * G[entry] * G[begin, end)  to the row of the variable of `entry`.
  struct RowUpdate {
    int32_t term;
    int32_t entry;
    int32_t begin;
    int32_t end;
  };

  explicit HessianPlan(GradientPlan gradients) : gradients_(std::move(gradients)) {}
  void list_updates(size_t variables, std::span<const CurvatureTerm> terms);
  bool find_pattern(double max_entries);

  GradientPlan gradients_;
  std::vector<int64_t> update_starts_;
  std::vector<RowUpdate> updates_;
  std::shared_ptr<const Compressed> pattern_;
};

}  // namespace thw::expression
