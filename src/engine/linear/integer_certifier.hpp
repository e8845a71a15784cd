// The judge of integer programs. It verifies each solution on the user's data. The bound is the search's word: its
// proof is the whole tree, which is not kept.
#pragma once

#include <optional>

#include "engine/linear/proofs.hpp"
#include "engine/method.hpp"

namespace thw {

// Objectives and bounds are those of the minimization here, and in the user's own sense in what it reports.
class IntegerCertifier final : public Certifier {
 public:
  // The relative residual of a solution, as ProgramCheck measures it, is at most this.
  static constexpr double kFeasibility = 1e-7;

  explicit IntegerCertifier(const Context& context);

  // The objective of x, if it is whole where it must be and feasible to this tolerance. It is kept if it is the best.
  std::optional<double> offer(ConstVector x, double tolerance = kFeasibility);
  // No solution that is better than the best lies below this.
  void raise_bound(double bound) { bound_ = std::max(bound_, bound); }
  // Of the relaxation. Each is kept, and true returned, if it holds.
  bool offer_farkas(ConstVector farkas);
  bool offer_ray(ConstVector ray);

  const ProgramCheck& check() const { return check_; }
  double best() const { return best_; }
  // With a bound of this or more the gap is within the tolerance.
  double good_enough() const;
  // The objective at a point about which the variables vary. With the default tolerance, the gap is relative to no
  // more than the distance from it, so that shifting the variables does not loosen the gap.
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
