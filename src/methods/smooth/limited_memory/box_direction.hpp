// The direction of L-BFGS-B: Byrd, Lu, Nocedal and Zhu, "A limited memory algorithm for bound constrained
// optimization" (1995), with the projection of Morales and Nocedal's "Remark on Algorithm 778" (2011).
//
// The first minimum of the model along the projected gradient path, the Cauchy point, says which variables are active.
// The model is then minimized over the others. With d = -g on the free variables and z the move of the active ones:
//
//   K u = W_A' z + W_F' d / theta,    move of the free variables = (d + W_F u) / theta.
//
// The search along the path leaves W_A' z and W_F' d behind, so an iteration reads the history twice here too.
#pragma once

#include "kernels/box.hpp"
#include "methods/smooth/limited_memory/box_model.hpp"
#include "methods/smooth/secant_rules.hpp"

namespace thw {

class BoxLbfgsDirection final : public Direction {
 public:
  BoxLbfgsDirection(PairHistory history, kernels::BoxView box, const SecantRules& rules);

  Proposal propose(Site at, Buffer& direction) override;
  void update(const Move& move) override;
  bool restart() override;

 private:
  struct Breakpoint {
    double time;
    size_t variable;
  };

  void begin_path(Site at);
  double segment_minimum(double squared_speed);
  double follow_path(Site at);
  void mark_free_variables(Site at);
  double minimize_on_face(Site at, double cauchy_time, Buffer& direction);
  double retreat_toward_cauchy_point(Site at, double cauchy_time, Buffer& direction);

  BoxModel model_;
  kernels::BoxView box_;
  SecantRules rules_;
  bool has_path_ = false;
  Buffer velocity_;      // d: minus the gradient, for the variables that still move along the path
  Buffer stopped_move_;  // z
  Buffer face_move_;
  std::vector<Breakpoint> breakpoints_;
  Buffer velocity_projection_;  // W'd
  Buffer stopped_projection_;   // W'z
  Buffer work_;
};

}  // namespace thw
