// The methods for nonlinear constraints reach the objective and the constraints only through this oracle. It supplies
// missing derivatives and keeps the best point. The objective's own Oracle counts all calls, and serves for probes and
// Hessians; its choice of a best point ignores the constraints, and is not used.
#pragma once

#include "engine/nonlinear/rows.hpp"
#include "engine/smooth/column_groups.hpp"
#include "engine/smooth/oracle.hpp"
#include "model/constraints.hpp"

namespace thw {

class ConstrainedOracle {
 public:
  explicit ConstrainedOracle(Context& context);

  const Rows& rows() const { return rows_; }
  Oracle& objective() { return objective_; }
  // This is null without nonlinear constraints.
  const ConstraintFunction* constraints() const { return function_; }
  bool has_exact_derivatives() const { return !differences_ && (function_ == nullptr || function_->has_jacobian); }

  // An iterate is evaluated in these three stages, of which the objective may be left out. Each returns null or false
  // outside the domain.
  NlpIteratePtr evaluate_rows(Array x);
  bool add_objective(const NlpIteratePtr& iterate);
  // This also replaces differences that are less accurate than those in use.
  bool add_derivatives(NlpIterate& iterate);
  // Runs the three stages, and returns null if one fails.
  NlpIteratePtr evaluate(Array x, bool with_objective = true);

  // Says why add_objective has just failed.
  std::string objective_fault() const { return describe_fault(point_.value, point_.gradient); }

  // Switches to differences of at least this accuracy. Returns false if that changes nothing.
  bool refine_differences(Accuracy accuracy);
  bool refine_differences() { return refine_differences(next_accuracy(accuracy_)); }

  // Returns the Hessian of -y'c as ConstraintEvaluator does, or nothing if all rows are linear.
  ConstVector constraint_hessian(const NlpIterate& at, ConstVector y);
  int64_t calls(CallKind kind) const { return objective_.calls(kind); }

  // Returns whether the rows hold within the tolerance.
  bool is_feasible(const NlpIterate& iterate) const;
  // Returns the lowest feasible point so far, or else the least infeasible one, or null if there is none yet.
  const NlpIteratePtr& best() const { return best_; }

 private:
  bool call_constraints(ConstVector x, Vector values, Vector jacobian);
  void update_best(const NlpIteratePtr& iterate);
  double probe_objective(ConstVector x);
  bool difference_objective(NlpIterate& iterate);
  bool difference_constraints(NlpIterate& iterate);

  Budget& budget_;
  Rows rows_;
  Oracle objective_;
  Point point_;
  const ConstraintFunction* function_ = nullptr;
  std::optional<ConstraintEvaluator> evaluator_;
  std::optional<DifferenceGradient> differences_;
  // These serve a Jacobian that has a pattern and no callback.
  std::optional<ColumnGroups> groups_;
  Accuracy accuracy_;
  NlpIteratePtr best_;
};

}  // namespace thw
