// Problems with constraints are judged by their KKT residuals, for a point and multipliers that a method offers.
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
  // The evaluated start, once the run has begun.
  const SamplePtr& start() const { return start_; }

  // The sample has its derivatives. A multiplier whose sign calls for an infinite side counts as 0. True if the pair is
  // proven to be an answer.
  bool offer(SamplePtr sample, Array multipliers);
  // Ends the solve if these multipliers prove that convex rows have no solution, or if the rows turn out not to be
  // convex.
  void offer_infeasibility(const SamplePtr& sample, Array multipliers);

  void begin() override;
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  struct Claim {
    SamplePtr sample;
    Array multipliers;
  };

  void drop_wrong_signs(Array& multipliers) const;
  // NaN without the objective or a derivative.
  double measure_of(const Claim& claim) const;
  bool meets_tolerance(const Claim& claim) const;
  bool proves_convergence(const Claim& claim, bool has_stalled = false);
  Claim choose_answer(Status status) const;
  void evaluate_start();

  const Budget& budget_;
  ConstrainedOracle oracle_;
  bool interior_;
  RelativeKktTest relative_;
  SlowProgress slow_progress_;
  // The last pair that the relative test examined, and whether it passed.
  Claim examined_;
  bool has_passed_ = false;
  bool has_named_derivative_ = false;
  SamplePtr start_;
  Claim latest_;
  // The offer with the smallest measure.
  Claim closest_;
  Claim answer_;
  double latest_measure_ = kNaN;
  double closest_measure_ = kInfinity;
  std::optional<Accuracy> closest_accuracy_;
  double runaway_ = kInfinity;
  Array farkas_;
  ConvexDisproof disproof_;
};

}  // namespace thw
