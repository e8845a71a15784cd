// This is the search direction of L-BFGS-B: Byrd, Lu, Nocedal and Zhu, "A limited memory algorithm for bound
// constrained optimization" (1995), with the projection of Morales and Nocedal's "Remark on Algorithm 778" (2011).
//
// The generalized Cauchy point is the first minimizer of the model along the projected gradient path, and it determines
// the active set A. Subspace minimization over the free variables F follows. With d = -g on F, z the step of the active
// variables, and W, K and theta as in box_model.hpp, it solves
//
//   K u = W_A' z + W_F' d / theta,    move of the free variables = (d + W_F u) / theta.
//
// The Cauchy search yields W_A' z and W_F' d as by-products, so an iteration reads the history only twice, as it does
// without bounds.
#pragma once

#include "kernels/box.hpp"
#include "methods/smooth/limited_memory/box_model.hpp"
#include "methods/smooth/secant_rules.hpp"

namespace thw {

class BoxLbfgsDirection final : public Direction {
 public:
  BoxLbfgsDirection(PairHistory history, kernels::BoxView box, const SecantRules& rules);

  Proposal propose(IterateView at, Buffer& direction) override;
  void update(const Move& move) override;
  bool restart() override;

 private:
  struct Breakpoint {
    double time;
    size_t variable;
  };

  void begin_path(IterateView at);
  double segment_minimum(double squared_speed);
  double find_cauchy_point(IterateView at);
  void mark_free_variables(IterateView at);
  double minimize_in_subspace(IterateView at, double cauchy_time, Buffer& direction);
  double backtrack_to_cauchy_point(IterateView at, double cauchy_time, Buffer& direction);

  BoxModel model_;
  kernels::BoxView box_;
  SecantRules rules_;
  bool has_path_ = false;
  // The velocity is minus the gradient for the variables that still move along the path, and 0 for the others.
  Buffer velocity_;     // d
  Buffer active_step_;  // z
  Buffer subspace_step_;
  std::vector<Breakpoint> breakpoints_;
  Buffer velocity_projection_;  // W'd
  Buffer active_projection_;    // W'z
  Buffer work_;
};

}  // namespace thw
