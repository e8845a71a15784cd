#include "engine/linear/program_certifier.hpp"

#include "engine/linear/convexity.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Bounds that cross by less than this relative amount are taken as equal.
constexpr double kCrossingByRounding = 1e-14;

std::vector<double> codes_of(const std::vector<BasisStatus>& statuses) {
  std::vector<double> codes(statuses.size());
  std::ranges::transform(statuses, codes.begin(), [](BasisStatus status) { return static_cast<double>(status); });
  return codes;
}

void report_by_parts(const Program& program, const std::string& name, ConstVector multipliers, Result& result) {
  const Range cones = program.cone_multipliers();
  result.set_array(name, multipliers.first(cones.begin));
  if (!program.cones.empty()) result.set_array("cone_" + name, cones.of(multipliers));
  if (!program.matrix_inequalities.empty()) result.set_array("matrix_" + name, multipliers.subspan(cones.end));
}

}  // namespace

ProgramMethod::ProgramMethod(Context& context)
    : context_(context), certifier_(context.certifier_as<ProgramCertifier>()) {
  certifier_.attach(*this);
}

ProgramCertifier::ProgramCertifier(const Context& context)
    : program_(*context.problem.program()),
      budget_(context.budget),
      check_(program_, budget_.tolerance(),
             budget_.has_default_tolerance() ? ProgramCheck::Units::kNatural : ProgramCheck::Units::kUsers),
      crossed_(crossed_bounds(program_)) {
  for (size_t j = 0; j < program_.variables(); ++j)
    candidate_.x.push_back(std::max(program_.lower[j], std::min(0.0, program_.upper[j])));
}

Status ProgramCertifier::verdict() const {
  if (crossed_.size > kCrossingByRounding || farkas_.holds()) return Status::kInfeasible;
  if (!optimality_) return Status::kRunning;
  if (ray_.holds() && optimality_->primal.size <= strict_tolerance()) return Status::kUnbounded;
  return budget_.meets_tolerance(optimality_->measure()) && is_global_ ? Status::kConverged : Status::kRunning;
}

// The constraints are convex, so between an almost feasible point and a feasible one the violation falls in proportion.
bool ProgramCertifier::offer_convex_combination(const CandidateSolution& feasible) {
  CandidateSolution combination = almost_feasible_;
  const double kept = budget_.tolerance() / 2 / almost_feasible_residual_;
  for (size_t j = 0; j < combination.x.size(); ++j) combination.x[j] = std::lerp(feasible.x[j], combination.x[j], kept);
  combination.basis = {};
  Optimality optimality = check_.optimality(combination.x, combination.multipliers);
  if (!budget_.meets_tolerance(optimality.measure())) return false;
  keep(std::move(combination), std::move(optimality));
  return true;
}

void ProgramCertifier::offer(CandidateSolution candidate) {
  Optimality optimality = check_.optimality(candidate.x, candidate.multipliers);
  const double tolerance = budget_.tolerance();
  const bool has_ray = !candidate.farkas.empty() || !candidate.ray.empty();
  if (!has_ray && optimality.measure() > tolerance && candidate.basis.empty()) {
    if (optimality.primal.size <= tolerance / 2 && !almost_feasible_.x.empty() && offer_convex_combination(candidate))
      return;
    if (std::max(optimality.dual.size, optimality.gap) <= tolerance &&
        optimality.primal.size < almost_feasible_residual_) {
      almost_feasible_ = candidate;
      almost_feasible_residual_ = optimality.primal.size;
    }
  }
  // Feasible points rank before the others, and so do points whose violation is no more than the rounding error of
  // their largest entry.
  const auto rank = [&](const Optimality& o, ConstVector x) {
    const double primal = std::max(o.primal.size - 1e3 * kEpsilon * kernels::max_norm(x), tolerance);
    return std::tuple(primal, std::max({primal, o.dual.size, o.gap}), std::max(o.measure(), tolerance));
  };
  if (optimality_ && !has_ray && rank(*optimality_, candidate_.x) < rank(optimality, candidate.x)) return;
  keep(std::move(candidate), std::move(optimality));
}

void ProgramCertifier::keep(CandidateSolution candidate, Optimality optimality) {
  is_global_ = is_convex_ || (budget_.meets_tolerance(optimality.measure()) &&
                              is_globally_optimal(program_, candidate.x, optimality.reduced_costs,
                                                  budget_.tolerance() * optimality.objective_scale));
  farkas_ = candidate.farkas.empty() ? RayCheck() : check_farkas(program_, candidate.farkas);
  ray_ = candidate.ray.empty() ? RayCheck() : check_ray(program_, candidate.ray);
  candidate_ = std::move(candidate);
  optimality_ = std::move(optimality);
}

std::vector<double> ProgramCertifier::refined(RayKind kind, std::vector<double> approximate) const {
  const double length = kernels::max_norm(approximate);
  for (double& entry : approximate) entry /= length;
  RefinedRay proof = refine_ray(program_, kind, approximate);
  return proof.check.holds() ? std::move(proof.entries) : std::vector<double>();
}

Standing ProgramCertifier::standing() const { return method_->standing(); }

Ending ProgramCertifier::conclude(Ending cause) {
  if (verdict() == Status::kRunning) method_->offer_current_point();
  const Status status = verdict();
  if (crossed_.size > kCrossingByRounding) {
    return {status, fmt::format("the lower bound of {} is above its upper bound", describe_place(program_, crossed_))};
  }
  if (status == Status::kInfeasible)
    return {status, program_.is_conic()
                        ? "a combination of the constraints, given in the farkas fields, is contradictory"
                        : "a combination of the rows, given as farkas, contradicts the bounds"};
  if (status == Status::kUnbounded) return {status, "x is feasible, and the objective improves without end along ray"};
  if (!optimality_) return cause;
  if (status == Status::kConverged) {
    return {status, fmt::format("the residuals and the gap are at most {:.3g}, within tolerance = {}",
                                optimality_->measure(), budget_.tolerance())};
  }
  if (cause.status == Status::kStalled && is_only_stationary())
    cause.message = "x is stationary, but Q is slightly indefinite, and a point far from x may be better";
  cause.message += fmt::format("; the primal residual is {:.3g}", optimality_->primal.size);
  if (optimality_->primal.size > 0) cause.message += " at " + describe_place(program_, optimality_->primal);
  cause.message += fmt::format(", the dual one {:.3g} and the gap {:.3g}", optimality_->dual.size, optimality_->gap);
  return cause;
}

void ProgramCertifier::report(Result& result) const {
  const std::vector<double> zeros(optimality_ ? 0 : program_.multiplier_count());
  const ConstVector multipliers = optimality_ ? candidate_.multipliers : zeros;
  const Optimality checked = optimality_ ? *optimality_ : check_.optimality(candidate_.x, multipliers);
  const Status status = verdict();
  const bool has_ray = status == Status::kInfeasible || status == Status::kUnbounded;
  result.set("objective", checked.objective);
  result.set("measure", checked.measure());
  result.set("x", candidate_.x);
  result.set("activities", checked.activities);
  report_by_parts(program_, "multipliers", multipliers, result);
  result.set("reduced_costs", checked.reduced_costs);
  if (optimality_ &&
      candidate_.basis.variables.size() + candidate_.basis.rows.size() == program_.variables() + program_.rows()) {
    result.set("basis.variables", codes_of(candidate_.basis.variables));
    result.set("basis.rows", codes_of(candidate_.basis.rows));
  }
  const char* kind = !has_ray                              ? "optimality"
                     : status == Status::kUnbounded        ? "ray"
                     : crossed_.size > kCrossingByRounding ? "bounds"
                                                           : "farkas";
  result.set_text("certificate.kind", kind);
  if (status != Status::kInfeasible) result.set("certificate.primal_residual", checked.primal.size);
  if (!has_ray) {
    result.set("certificate.dual_residual", checked.dual.size);
    result.set("certificate.gap", checked.gap);
  } else if (crossed_.size <= kCrossingByRounding) {
    const RayCheck& proof = status == Status::kUnbounded ? ray_ : farkas_;
    status == Status::kUnbounded ? result.set(kind, candidate_.ray)
                                 : report_by_parts(program_, kind, candidate_.farkas, result);
    result.set("certificate.proof_residual", proof.residual.size);
    result.set("certificate.margin", proof.margin);
    result.set("certificate.radius", proof.radius);
  }
  result.set("certificate.tolerance", budget_.tolerance());
}

}  // namespace thw
