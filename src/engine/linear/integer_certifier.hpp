// This is the certifier of integer programs. It verifies each incumbent on the user's data. It takes the dual bound on
// trust from the search, because the proof of that bound is the whole tree, which is not kept.
#pragma once

#include <optional>

#include "engine/linear/proofs.hpp"
#include "engine/method.hpp"

namespace thw {

// Objectives and bounds are those of a minimization inside this class, and in the user's own sense in what it reports.
class IntegerCertifier final : public Certifier {
 public:
  // The relative residual of a solution, as ProgramCheck measures it, is at most this.
  static constexpr double kFeasibility = 1e-7;

  explicit IntegerCertifier(const Context& context);

  // Returns the objective of x if it is integral where it must be and feasible to this tolerance. It becomes the
  // incumbent if it is the best so far.
  std::optional<double> offer(ConstVector x, double tolerance = kFeasibility);
  // The search asserts that no solution that is better than the incumbent lies below this dual bound.
  void raise_bound(double bound) { bound_ = std::max(bound_, bound); }
  // These take rays of the LP relaxation. A ray is kept if it passes its check, and the result tells whether one is
  // held.
  bool offer_farkas(ConstVector farkas);
  bool offer_ray(ConstVector ray);

  const ProgramCheck& check() const { return check_; }
  double best() const { return best_; }
  // Returns the cutoff: with a dual bound of this or more the gap is within the tolerance.
  double cutoff() const;
  // Sets the objective at a point about which the variables vary. With the default tolerance, the gap is relative to no
  // more than the distance from that value, so that shifting the variables does not loosen the gap.
  void set_reference(double objective) { reference_ = objective; }
  int64_t solutions() const { return solutions_; }

  void begin() override {}
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  Status verdict() const;
  double bound() const { return ray_.empty() ? std::min(bound_, best_) : -kInfinity; }
  double gap() const;
  double allowed_gap() const;

  const Program& program_;
  const Budget& budget_;
  ProgramCheck check_;
  double absolute_gap_;
  std::optional<double> reference_;
  std::vector<double> x_;
  double best_ = kInfinity;
  double bound_ = -kInfinity;
  int64_t solutions_ = 0;
  std::vector<double> farkas_;
  std::vector<double> ray_;
};

}  // namespace thw
