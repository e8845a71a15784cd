// Problems with constraints are judged by their KKT residuals, at a point and multipliers that a method offers.
// Convergence needs exact or verified derivatives, and with the default tolerance also the RelativeKktTest.
#pragma once

#include "engine/nonlinear/convex_infeasibility.hpp"
#include "engine/nonlinear/relative_kkt_test.hpp"
#include "engine/smooth/wrong_derivative.hpp"

namespace thw {

class KktCertifier final : public Certifier {
 public:
  // For an `interior` method the objective is left out at a start that does not strictly satisfy the rows.
  KktCertifier(Context& context, Array start, bool interior);

  ConstrainedOracle& oracle() { return oracle_; }
  // Returns the evaluated start, once the run has begun.
  const NlpIteratePtr& start() const { return start_; }

  // Offers an iterate that has its derivatives. A multiplier whose sign belongs to an infinite row bound counts as 0.
  // Returns true if the pair is proven to be a solution.
  bool offer(NlpIteratePtr iterate, Array multipliers);
  // Ends the solve if these multipliers prove that convex rows have no solution, or if the rows turn out not to be
  // convex.
  void offer_infeasibility(const NlpIteratePtr& iterate, Array multipliers);
  // Ends the solve as stalled, at a local minimum of the violation. That is no proof that there is no feasible point.
  [[noreturn]] void end_as_locally_infeasible();

  // Newton steps can converge to a point that only wrong derivatives make stationary. A method that takes them calls
  // this before it offers an iterate, and the solve ends as stalled if the step has exposed a wrong entry.
  void check_step_to(const NlpIterate& next);

  // Ends the solve if the linear equalities contradict each other. That takes a factorization, which begin() pays for
  // unless the method has asked to call this itself, once it has a reason for doubt.
  void check_equalities();
  void defer_check_of_equalities() { defers_check_ = true; }

  void begin() override;
  Standing standing() const override;
  bool is_answered() override;
  bool is_answered_after_stall() override { return proves_convergence(choose_answer(Status::kStalled), true); }
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  struct Candidate {
    NlpIteratePtr iterate;
    Array multipliers;
  };

  void drop_wrong_signs(Array& multipliers) const;
  // Returns NaN if the objective or a derivative is missing.
  double measure_of(const Candidate& candidate) const;
  bool meets_tolerance(const Candidate& candidate) const;
  bool proves_convergence(const Candidate& candidate, bool has_stalled = false);
  Candidate choose_answer(Status status) const;
  void evaluate_start();
  void end_if_derivative_is_wrong(const NlpIterate& at);

  const Budget& budget_;
  ConstrainedOracle oracle_;
  bool interior_;
  bool is_warm_;
  std::optional<std::array<double, 4>> start_proof_;
  RelativeKktTest relative_;
  SlowProgress slow_progress_;
  // These are the last pair that the relative test examined, and whether it passed.
  Candidate examined_;
  bool has_passed_ = false;
  bool has_doubted_derivatives_ = false;
  bool has_named_derivative_ = false;
  bool defers_check_ = false;
  bool has_checked_equalities_ = false;
  bool has_met_local_infeasibility_ = false;
  NlpIteratePtr start_;
  Candidate latest_;
  // This is the offer with the smallest measure.
  Candidate best_offer_;
  Candidate answer_;
  double latest_measure_ = kNaN;
  double best_offer_measure_ = kInfinity;
  std::optional<Accuracy> best_offer_accuracy_;
  double divergence_limit_ = kInfinity;
  Array farkas_;
  ConvexFarkasProof farkas_proof_;
};

}  // namespace thw
