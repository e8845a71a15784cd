#include "engine/linear/integer_certifier.hpp"

#include <cmath>

#include "engine/linear/rays.hpp"

namespace thw {

IntegerCertifier::IntegerCertifier(const Context& context)
    : program_(*context.problem.program()),
      budget_(context.budget),
      check_(program_),
      absolute_gap_(context.options.real("absolute_gap")),
      x_(program_.variables(), kNaN) {}

std::optional<double> IntegerCertifier::offer(ConstVector x, double tolerance) {
  for (size_t j = 0; j < x.size(); ++j) {
    if (program_.integer[j] != 0 && x[j] != std::rint(x[j])) return {};
  }
  const Feasibility point = check_.feasibility(x);
  const double objective = program_.sense() * point.objective;
  if (!(point.primal.size <= std::min(tolerance, kFeasibility)) || !std::isfinite(objective)) return {};
  if (objective < best_) {
    best_ = objective;
    x_.assign(x.begin(), x.end());
    ++solutions_;
  }
  return objective;
}

bool IntegerCertifier::offer_farkas(ConstVector farkas) {
  if (check_farkas(program_, farkas).holds()) farkas_.assign(farkas.begin(), farkas.end());
  return !farkas_.empty();
}

bool IntegerCertifier::offer_ray(ConstVector ray) {
  if (check_ray(program_, ray).holds()) ray_.assign(ray.begin(), ray.end());
  return !ray_.empty();
}

double IntegerCertifier::allowed_gap() const {
  const double scale = std::min(std::abs(best_), reference_ ? std::abs(best_ - *reference_) : kInfinity);
  return std::max(absolute_gap_, budget_.tolerance() * scale);
}

double IntegerCertifier::cutoff() const { return best_ == kInfinity ? best_ : best_ - allowed_gap(); }

double IntegerCertifier::gap() const {
  return best_ == kInfinity ? kInfinity : bound() == best_ ? 0 : (best_ - bound()) / std::abs(best_);
}

// With rational data, an unbounded ray of the relaxation has an integral multiple.
Status IntegerCertifier::verdict() const {
  if (best_ == kInfinity) return bound_ == kInfinity || !farkas_.empty() ? Status::kInfeasible : Status::kRunning;
  return !ray_.empty() ? Status::kUnbounded : bound() >= cutoff() ? Status::kConverged : Status::kRunning;
}

Standing IntegerCertifier::standing() const {
  return {best_ < kInfinity ? program_.sense() * best_ : kNaN, gap(), x_, program_.sense() * bound() + 0.0};
}

bool IntegerCertifier::is_answered() {
  if (verdict() != Status::kRunning) return true;
  if (std::isfinite(budget_.target()) && best_ <= program_.sense() * budget_.target())
    throw Ending{Status::kTargetReached, fmt::format("a solution reaches target = {}", budget_.target())};
  return false;
}

Ending IntegerCertifier::conclude(Ending cause) {
  const Status status = verdict();
  if (status == Status::kInfeasible) {
    return {status, farkas_.empty() ? "the search has ruled out every integer point"
                                    : "a combination of the rows, given as farkas, contradicts the bounds"};
  }
  if (status == Status::kUnbounded) return {status, "x is feasible, and the objective improves without end along ray"};
  const double limit = standing().bound;
  if (status == Status::kConverged && absolute_gap_ > 0 && gap() > budget_.tolerance())
    return {status,
            fmt::format("no solution is better than {:.12g}, which is within absolute_gap = {}", limit, absolute_gap_)};
  if (status == Status::kConverged) {
    return {status, fmt::format("no solution is better than {:.12g}; the gap of {:.3g} is within tolerance = {}", limit,
                                gap(), budget_.tolerance())};
  }
  if (cause.status == Status::kStalled) cause.message = "some relaxations could not be solved accurately enough";
  cause.message += best_ == kInfinity
                       ? fmt::format("; no solution is known, and none is better than {:.12g}", limit)
                       : fmt::format("; no solution is better than {:.12g}, a gap of {:.3g}", limit, gap());
  return cause;
}

void IntegerCertifier::report(Result& result) const {
  const Standing state = standing();
  const Status status = verdict();
  result.set("objective", state.objective);
  result.set("measure", state.measure);
  result.set("bound", state.bound);
  result.set("solutions", solutions_);
  result.set("x", x_);
  const bool has_farkas = status == Status::kInfeasible && !farkas_.empty();
  result.set_text("certificate.kind", has_farkas ? "farkas" : status == Status::kUnbounded ? "ray" : "search");
  if (has_farkas) result.set("farkas", farkas_);
  if (status == Status::kUnbounded) result.set("ray", ray_);
  if (has_farkas || status == Status::kUnbounded)
    result.set("certificate.radius", (has_farkas ? check_farkas(program_, farkas_) : check_ray(program_, ray_)).radius);
  if (best_ < kInfinity) {
    const Feasibility point = check_.feasibility(x_);
    result.set("activities", point.activities);
    result.set("certificate.primal_residual", point.primal.size);
    result.set("certificate.bound", state.bound);
    result.set("certificate.gap", state.measure);
  }
  result.set("certificate.tolerance", budget_.tolerance());
}

}  // namespace thw
