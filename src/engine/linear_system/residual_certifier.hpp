// Linear systems are judged by |b - A x| / |b|, and quadratics by the largest entry of the gradient A x - b. Either is
// recomputed from x: a method's recurrence only says when that is worth a product.
//
// The method works in cycles, as in iterative refinement. Each cycle solves A d = r / scale from d = 0, where r is the
// true residual of a base point, and the iterate is base + scale d. A new cycle begins when the recurrence has drifted
// from the true residual. The scale keeps squares in range, and summing d apart from the base keeps its small steps
// from being rounded away.
#pragma once

#include "engine/linear_system/linear_oracle.hpp"

namespace thw {

class ResidualCertifier final : public Certifier {
 public:
  ResidualCertifier(Context& context, ConstVector start);

  LinearOracle& oracle() { return oracle_; }

  // Returns true if no step was taken in this cycle. The method then starts over from first_residual().
  bool cycle_is_new() const { return cycle_steps_ == 0; }
  void first_residual(Vector out) const;
  // The method adds its steps to d.
  Vector correction() { return correction_; }
  // The method reports here, after each step, the recurrence's residual, its sum of squares, and the decrease of d'A d
  // / 2 - d'r / scale.
  void moved(ConstVector residual, double squares, double decrease);

  // Computes the iterate's true residual, so that a stalled solve can return it if later iterates are worse.
  void keep_iterate();
  // The method calls this before it stalls if its last steps followed rounding errors, so that an earlier point is
  // returned.
  void stop_keeping_iterates() { keeps_points_ = false; }
  // Ends the solve for a direction with p'A p <= 0, given with its product.
  [[noreturn]] void end_on_curvature(ConstVector direction, ConstVector product);

  void begin() override;
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  struct Score {
    double objective = kNaN;
    double measure = kNaN;
  };

  ConstVector iterate() const;
  double measure_of(ConstVector residual) const;
  void recompute();
  void recompute_if_needed();
  void keep_if_best();
  void find_row_weights();
  double weighted_norm(ConstVector residual) const;
  bool is_proven();
  void begin_cycle();
  void restart();
  const char* measure_name() const { return is_system_ ? "relative residual" : "gradient"; }

  Context& context_;
  LinearOracle oracle_;
  const bool is_system_;
  double rhs_norm_ = 1;
  // The default tolerance uses the weights 1 / sqrt|a_ii|, which are empty for an operator, and the size of the problem
  // in that norm.
  Buffer row_weights_;
  double weighted_size_ = 0;

  Buffer base_{oracle_.dimension()};
  Buffer correction_{oracle_.dimension()};
  double scale_ = 1;
  // The iterate is formed only when it is asked for.
  mutable Buffer iterate_{oracle_.dimension()};
  Score estimate_;
  // This says whether the next two members belong to the current iterate.
  bool is_recomputed_ = false;
  Buffer residual_{oracle_.dimension()};
  Score recomputed_;

  Buffer best_point_{oracle_.dimension()};
  Score best_;
  bool keeps_points_ = true;
  bool returns_best_ = false;
  // If it is not empty, this direction proves that the objective is unbounded.
  Buffer ray_;
  double ray_curvature_ = kNaN;

  int64_t cycle_steps_ = 0;
  int64_t next_check_ = 0;
  double cycle_measure_ = kNaN;
  double best_before_cycle_ = kInfinity;
  int64_t restarts_ = 0;
  int stagnant_cycles_ = 0;
};

}  // namespace thw
