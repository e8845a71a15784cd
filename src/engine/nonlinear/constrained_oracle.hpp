// A method's only way to an objective with constraints. It counts the calls, supplies missing derivatives and keeps the
// best point. The objective's own Oracle serves for probes and Hessians only, since its contest ignores constraints.
#pragma once

#include "engine/nonlinear/rows.hpp"
#include "engine/smooth/oracle.hpp"
#include "model/constraints.hpp"

namespace thw {

class ConstrainedOracle {
 public:
  explicit ConstrainedOracle(Context& context);

  const Rows& rows() const { return rows_; }
  Oracle& objective() { return objective_; }
  // Null without nonlinear constraints.
  const ConstraintFunction* constraints() const { return function_; }
  bool has_exact_derivatives() const { return !differences_ && (function_ == nullptr || function_->has_jacobian); }

  // A sample is completed in these three stages, of which the objective may be left out. Each fails outside the domain.
  SamplePtr evaluate_rows(Array x);
  bool add_objective(const SamplePtr& sample);
  // Also replaces differences that are coarser than those now in use.
  bool add_derivatives(Sample& sample);
  // The three stages, or null.
  SamplePtr evaluate(Array x, bool with_objective = true);

  // Why add_objective has just failed.
  std::string objective_fault() const { return describe_fault(point_.value, point_.gradient); }

  // Puts differences of at least this accuracy in use. False if that changes nothing.
  bool sharpen(Accuracy accuracy);
  bool sharpen() { return sharpen(next_accuracy(accuracy_)); }

  // Visits the entries of the Hessian of -y'c.
  void constraint_hessian(const Sample& at, ConstVector y, EntryVisitor visit);
  int64_t calls(CallKind kind) const { return objective_.calls(kind); }

  // Within the tolerance.
  bool is_feasible(const Sample& sample) const;
  // The lowest feasible point so far, or else the least infeasible one. Null before any.
  const SamplePtr& best() const { return best_; }

 private:
  bool call_constraints(ConstVector x, Vector values, Vector jacobian);
  void compete(const SamplePtr& sample);
  double probe_objective(ConstVector x);
  bool difference_objective(Sample& sample);
  bool difference_constraints(Sample& sample);

  Budget& budget_;
  Rows rows_;
  Oracle objective_;
  Point point_;
  const ConstraintFunction* function_ = nullptr;
  std::optional<ConstraintEvaluator> evaluator_;
  std::optional<DifferenceGradient> differences_;
  Accuracy accuracy_;
  SamplePtr best_;
};

}  // namespace thw
