// The judge of programs. A method offers what it has found, and this checks it on the user's data.
#pragma once

#include <optional>

#include "engine/linear/disproof_refinement.hpp"
#include "engine/linear/proofs.hpp"
#include "engine/method.hpp"

namespace thw {

// In the user's own variables and sense. All but x and the multipliers may be empty.
struct Finding {
  std::vector<double> x;
  std::vector<double> multipliers;
  Basis basis;
  std::vector<double> farkas;
  std::vector<double> ray;
};

class ProgramMethod;

class ProgramCertifier final : public Certifier {
 public:
  explicit ProgramCertifier(const Context& context);
  // The method that is asked for its progress and, at a limit, for its current point.
  void attach(ProgramMethod& method) { method_ = &method; }

  // It is kept if it proves something, or is nearer to optimal than the one before.
  void offer(Finding finding);
  bool is_optimal() const { return verdict() == Status::kConverged; }
  double measure() const { return optimality_ ? optimality_->measure() : kInfinity; }
  const Finding& finding() const { return finding_; }
  // For a Q that is only nearly semidefinite. A stationary point is then optimal only with a further proof.
  void doubt_convexity() { is_convex_ = false; }
  // Whether the best point meets the tolerance, but lacks that proof.
  bool is_only_stationary() const { return optimality_ && budget_.meets_tolerance(measure()) && !is_global_; }
  // Whether the best point would pass but for its primal residual.
  bool lacks_only_feasibility() const {
    return optimality_ && !budget_.meets_tolerance(measure()) &&
           budget_.meets_tolerance(std::max(optimality_->dual.size, optimality_->gap));
  }
  const ProgramCheck& check() const { return check_; }
  // An exact proof near this approximate one, with a largest entry near 1, or nothing.
  std::vector<double> refined(DisproofKind kind, std::vector<double> approximate) const;

  void begin() override {}
  Standing standing() const override;
  bool is_answered() override { return verdict() != Status::kRunning; }
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  Status verdict() const;
  bool offer_mixture(const Finding& feasible);
  void keep(Finding finding, Optimality optimality);
  // A loose tolerance may blur an optimum, but must not pass off the start of a ray as feasible.
  double strict_tolerance() const { return std::clamp(budget_.tolerance(), 1e-12, 1e-8); }

  const Program& program_;
  const Budget& budget_;
  ProgramCheck check_;
  // Used only while the run goes on; the method may be gone by the time of the report.
  ProgramMethod* method_ = nullptr;
  Violation crossed_;
  Finding finding_;
  std::optional<Optimality> optimality_;
  // Of the findings that lack only feasibility, the one that is nearest to it.
  Finding almost_feasible_;
  double almost_feasible_residual_ = kInfinity;
  Disproof farkas_;
  Disproof ray_;
  bool is_convex_ = true;
  bool is_global_ = true;
};

// The base of the methods that solve a Program.
class ProgramMethod : public Method {
 public:
  // The method's own estimate, for progress and history.
  virtual Standing standing() = 0;
  // Called when a limit ends the run.
  virtual void offer_current_point() = 0;

 protected:
  explicit ProgramMethod(Context& context);

  Context& context_;
  ProgramCertifier& certifier_;
};

}  // namespace thw
