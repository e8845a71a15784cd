// This is the certifier of continuous programs. A method offers it candidate solutions, which it checks on the user's
// data.
#pragma once

#include <optional>

#include "engine/linear/proofs.hpp"
#include "engine/linear/rays.hpp"
#include "engine/method.hpp"

namespace thw {

// This is a candidate solution, in the user's own variables and sense. Every member except x and the multipliers may be
// empty.
struct CandidateSolution {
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
  // The certifier asks this method for its progress and, at a limit, for its current point.
  void attach(ProgramMethod& method) { method_ = &method; }

  // The candidate is kept if it has a ray, or is nearer to optimal than the one before.
  void offer(CandidateSolution candidate);
  bool is_optimal() const { return verdict() == Status::kConverged; }
  double measure() const { return optimality_ ? optimality_->measure() : kInfinity; }
  const CandidateSolution& candidate() const { return candidate_; }
  // A method calls this if Q is only nearly semidefinite. A stationary point then needs a further proof to be optimal.
  void doubt_convexity() { is_convex_ = false; }
  // Returns whether the best point meets the tolerance, but lacks that proof.
  bool is_only_stationary() const { return optimality_ && budget_.meets_tolerance(measure()) && !is_global_; }
  // Returns whether the best point would pass except for its primal residual.
  bool lacks_only_feasibility() const {
    return optimality_ && !budget_.meets_tolerance(measure()) &&
           budget_.meets_tolerance(std::max(optimality_->dual.size, optimality_->gap));
  }
  const ProgramCheck& check() const { return check_; }
  // Returns an exact ray near this approximate one, with a largest entry near 1, or an empty vector.
  std::vector<double> refined(RayKind kind, std::vector<double> approximate) const;

  void begin() override {}
  Standing standing() const override;
  bool is_answered() override { return verdict() != Status::kRunning; }
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  Status verdict() const;
  bool offer_convex_combination(const CandidateSolution& feasible);
  void keep(CandidateSolution candidate, Optimality optimality);
  // A loose tolerance may accept a rough optimum, but must not pass off the start of an unbounded ray as feasible.
  double strict_tolerance() const { return std::clamp(budget_.tolerance(), 1e-12, 1e-8); }

  const Program& program_;
  const Budget& budget_;
  ProgramCheck check_;
  // This is used only while the run goes on, since the method may be gone by the time of the report.
  ProgramMethod* method_ = nullptr;
  Violation crossed_;
  CandidateSolution candidate_;
  std::optional<Optimality> optimality_;
  // Among the candidates that lack only feasibility, this is the one with the smallest primal residual.
  CandidateSolution almost_feasible_;
  double almost_feasible_residual_ = kInfinity;
  RayCheck farkas_;
  RayCheck ray_;
  bool is_convex_ = true;
  bool is_global_ = true;
};

// This is the base class of the methods that solve a Program.
class ProgramMethod : public Method {
 public:
  // Returns the method's own estimate, for progress reports and the history.
  virtual Standing standing() = 0;
  // The certifier calls this when a limit ends the run.
  virtual void offer_current_point() = 0;

 protected:
  explicit ProgramMethod(Context& context);

  Context& context_;
  ProgramCertifier& certifier_;
};

}  // namespace thw
