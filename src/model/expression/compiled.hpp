// These classes join a tape with the plans for its sparse derivatives, and with their workspaces.
#pragma once

#include "model/expression/hessian_plan.hpp"

namespace thw::expression {

// This is constant, so solves can share it.
struct Compiled {
  enum class Jacobian { kNone, kSparse };

  Compiled(Tape compiled_tape, Jacobian wanted);

  Tape tape;
  std::vector<CurvatureTerm> terms;
  // The Hessian has no plan if it is too dense.
  std::optional<HessianPlan> hessian;
  std::optional<GradientPlan> jacobian;
  std::shared_ptr<const Compressed> jacobian_pattern;
};

class CompiledEvaluator {
 public:
  explicit CompiledEvaluator(const Compiled& compiled) : compiled_(compiled), sweeps_(compiled.tape) {}

  void evaluate(ConstVector x, Vector values);
  // These write derivatives at the point that was evaluated last. Sparse ones are in the order of their pattern, and
  // those with weights are of the weighted sum of the outputs.
  void jacobian(Vector out);
  void gradient(ConstVector weights, Vector out);
  // These two evaluate x first.
  void hessian(ConstVector x, ConstVector weights, Vector out);
  void hessian_product(ConstVector x, ConstVector weights, ConstVector v, Vector out);

 private:
  const Compiled& compiled_;
  Sweeps sweeps_;
  // The Jacobian uses a part of this workspace too.
  HessianPlan::Workspace workspace_;
};

}  // namespace thw::expression
