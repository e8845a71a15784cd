#include "engine/linear/solution_check.hpp"

#include <cmath>

#include "base/error.hpp"
#include "engine/linear/proofs.hpp"
#include "engine/linear/rays.hpp"

namespace thw {
namespace {

using Claim = Solution::Claim;

struct Verdict {
  bool passed;
  const char* proven;
  std::string message;
};

bool is_conic(const Violation& violation) {
  return violation.place == Place::kCone || violation.place == Place::kMatrix;
}

class SolutionChecker {
 public:
  SolutionChecker(const Program& program, const Solution& solution, double tolerance)
      : program_(program), solution_(solution), tolerance_(tolerance), check_(program, tolerance) {}

  Verdict decide() {
    if (solution_.claim == Claim::kInfeasible) return check_infeasibility();
    if (!solution_.x) return {false, "nothing", "the solution has no point"};
    if (const std::string fault = point_fault(*solution_.x); !fault.empty()) return {false, "nothing", fault};
    if (solution_.claim == Claim::kUnbounded) return check_unboundedness();
    if (solution_.objective) {
      const double actual = measures.real("objective");
      const double error = std::abs(*solution_.objective - actual) / (1 + std::abs(actual));
      measures.set("objective_error", error);
      if (!(error <= tolerance_)) {
        return {false, "feasibility",
                fmt::format("the point is feasible, but its objective is {}, not the claimed {}", actual,
                            *solution_.objective)};
      }
    }
    if (solution_.multipliers) return check_multipliers(*solution_.x, *solution_.multipliers);
    return {true, "feasibility",
            "the point is feasible; optimality is not proven, since the solution has no multipliers"};
  }

  Result measures;

 private:
  // Records the violation, and returns whether it is too large.
  bool exceeds(const char* name, const Violation& violation) {
    measures.set(name, violation.size);
    const bool first = measures.find("worst") == nullptr;
    if (violation.size != 0 && (first || (worst_ <= tolerance_ && !(violation.size <= worst_)))) {
      worst_ = violation.size;
      measures.set_text("worst", describe_place(program_, violation));
    }
    return !(violation.size <= tolerance_);
  }

  // Returns why the point is not feasible, or an empty string if it is.
  std::string point_fault(ConstVector x) {
    const Feasibility point = check_.feasibility(x);
    measures.set("objective", point.objective);
    if (exceeds("primal_residual", point.primal)) {
      if (is_conic(point.primal)) {
        return fmt::format("the point is not feasible: {} is violated by a relative {:.3g}",
                           describe_place(program_, point.primal), point.primal.size);
      }
      const size_t at = point.primal.index;
      const bool row = point.primal.place == Place::kRow;
      return fmt::format("the point is not feasible: {} is {}, outside [{}, {}]",
                         describe_place(program_, point.primal), row ? point.activities[at] : x[at],
                         (row ? program_.row_lower : program_.lower)[at],
                         (row ? program_.row_upper : program_.upper)[at]);
    }
    Violation fraction;
    for (size_t j = 0; j < x.size(); ++j) {
      if (program_.integer[j] != 0) fraction.raise(std::abs(x[j] - std::round(x[j])), Place::kVariable, j);
    }
    if (program_.integer_count() == 0 || !exceeds("integrality", fraction)) return {};
    return fmt::format("the point is not feasible: {} is {}, which is no integer", describe_place(program_, fraction),
                       x[fraction.index]);
  }

  Verdict check_multipliers(ConstVector x, ConstVector multipliers) {
    const Optimality proof = check_.optimality(x, multipliers);
    const bool wrong_sign = exceeds("dual_residual", proof.dual);
    measures.set("gap", proof.gap);
    if (!wrong_sign && proof.gap <= tolerance_) {
      if (!program_.is_quadratic())
        return {true, "optimality", "the point is feasible, and the multipliers prove it optimal"};
      return {true, "stationarity",
              fmt::format("the point is feasible and stationary, so it is optimal if the objective is {}",
                          program_.maximize ? "concave" : "convex")};
    }
    const std::string reason =
        wrong_sign ? fmt::format("the dual value of {} {}", describe_place(program_, proof.dual),
                                 is_conic(proof.dual) ? "lies outside the dual cone" : "has the wrong sign")
                   : fmt::format("the multipliers leave a relative gap of {:.3g}", proof.gap);
    // An integer optimum need not have multipliers, so any that come with it are not part of its claim.
    return {solution_.claim != Claim::kOptimal || program_.integer_count() > 0, "feasibility",
            "the point is feasible; optimality is not proven, since " + reason};
  }

  // Returns why the ray fails, or an empty string if it is within the tolerance and an exact ray lies near it.
  std::string ray_fault(RayKind kind, ConstVector entries) {
    const RayCheck given = check_ray(program_, kind, entries);
    measures.set("margin", given.margin);
    if (exceeds("proof_residual", given.residual) && !given.holds())
      return "fails at " + describe_place(program_, given.residual);
    const RayCheck proof = refine_ray(program_, kind, entries).check;
    measures.set("radius", proof.radius);
    if (proof.holds()) return {};
    if (!proof.has_margin()) return fmt::format("has a margin of only {:.3g}", proof.margin);
    return fmt::format("gains too little beside its residual of {:.3g}: it rules out {} only up to a size of {:.3g}",
                       proof.residual.size, kind == RayKind::kFarkas ? "points" : "multipliers", proof.radius);
  }

  Verdict check_infeasibility() {
    if (const Violation crossed = crossed_bounds(program_); crossed.size > 0) {
      return {true, "infeasibility",
              fmt::format("the model is infeasible: the lower bound of {} exceeds its upper",
                          describe_place(program_, crossed))};
    }
    if (!solution_.farkas)
      return {false, "nothing", "infeasibility is not proven, since the solution has no Farkas vector"};
    const std::string fault = ray_fault(RayKind::kFarkas, *solution_.farkas);
    if (fault.empty()) return {true, "infeasibility", "the Farkas vector proves the model infeasible"};
    return {false, "nothing", "infeasibility is not proven, since the Farkas vector " + fault};
  }

  Verdict check_unboundedness() {
    const std::string fault = solution_.ray ? ray_fault(RayKind::kRay, *solution_.ray) : "is missing";
    if (fault.empty()) return {true, "unboundedness", "the point is feasible, and the ray proves the model unbounded"};
    return {false, "feasibility", "the point is feasible; unboundedness is not proven, since the ray " + fault};
  }

  const Program& program_;
  const Solution& solution_;
  double tolerance_;
  ProgramCheck check_;
  double worst_ = 0;
};

}  // namespace

Result check_solution(const Program& program, const Solution& solution, double tolerance) {
  require(tolerance >= 0 && tolerance < 1, "the tolerance is {}; it must be at least 0 and below 1", tolerance);
  constexpr const char* kClaims[] = {"feasible", "optimal", "infeasible", "unbounded"};
  SolutionChecker checker(program, solution, tolerance);
  const Verdict verdict = checker.decide();
  Result result;
  result.set("passed", int64_t{verdict.passed});
  result.set_text("claim", kClaims[static_cast<size_t>(solution.claim)]);
  result.set_text("proven", verdict.proven);
  result.set_text("message", verdict.message);
  for (const Result::Field& field : checker.measures.fields()) result.set(field);
  result.set("tolerance", tolerance);
  return result;
}

}  // namespace thw
