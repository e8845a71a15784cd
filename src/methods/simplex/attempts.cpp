#include "methods/simplex/attempts.hpp"

#include <array>

#include "methods/presolve/presolve.hpp"

namespace thw {
namespace {

// Each attempt on the original program multiplies the base tolerance by its entry in this table.
constexpr std::array kTightening{1.0, 1e-2, 1e-4, 1e-3, 1e-2};
constexpr size_t kOtherMethodAttempt = 3;
constexpr size_t kUnscaledAttempt = 4;
// The base tolerance is this multiple of the user's, kept between kTightestTolerance and kSimplexTolerance.
constexpr double kToleranceFactor = 10;

}  // namespace

Step SimplexAttempts::step() {
  if (!solver_ && !begin_attempt()) return Step::kStalled;
  const Outcome outcome = solver_->iterate();
  if (outcome == Outcome::kPivoted) return Step::kMoved;
  end_attempt(outcome);
  return Step::kFinished;
}

// Ranging needs a factorization of the original program, so an optimum of the presolved one is not enough.
bool SimplexAttempts::is_content() const {
  return !choices_.ranging || ranges_ || !certifier_.is_optimal() || attempt_ == kTightening.size();
}

Standing SimplexAttempts::standing() {
  if (!solver_ || solver_->in_phase_one()) return {};
  // The objective costs a pass over the variables, so it is recomputed only just after a refactorization.
  if (solver_->tableau().factor.updates() <= 1) {
    const double shift = postsolve_ ? postsolve_->constant : 0;
    standing_ = {working_.users_objective(working_.program().constant +
                                          program_.sense() * (solver_->tableau().objective() + shift)),
                 solver_->tableau().worst_primal_violation()};
  }
  return standing_;
}

void SimplexAttempts::offer_current_point() {
  if (solver_) certifier_.offer(candidate_at(current_point()));
}

void SimplexAttempts::report(Result& result) const {
  if (!ranges_) return;
  const auto& [costs, rhs] = *ranges_;
  const auto in_users_sense = [&](std::vector<double> values) {
    for (double& value : values) value *= program_.sense();
    return values;
  };
  result.set("ranging.cost_lower", in_users_sense(program_.maximize ? costs.upper : costs.lower));
  result.set("ranging.cost_upper", in_users_sense(program_.maximize ? costs.lower : costs.upper));
  result.set("ranging.rhs_lower", rhs.lower);
  result.set("ranging.rhs_upper", rhs.upper);
}

SimplexSettings SimplexAttempts::settings() const {
  SimplexSettings settings = choices_.first;
  const double wanted = kToleranceFactor * context_.budget.tolerance();
  settings.tolerance = std::clamp(wanted, kTightestTolerance, kSimplexTolerance) * kTightening[attempt_];
  settings.scale = settings.scale && attempt_ != kUnscaledAttempt;
  settings.primal = settings.primal != (attempt_ == kOtherMethodAttempt);
  settings.seed = static_cast<std::uint64_t>(context_.options.integer("seed")) + attempt_;
  return settings;
}

// An attempt that follows a rejected answer is a step of iterative refinement: the program is shifted to that point, so
// that its residuals become the data.
WorkingProgram SimplexAttempts::working_program() const {
  if (!settings().scale || (choices_.ranging && certifier_.is_optimal())) return WorkingProgram(program_);
  return attempt_ == 0 ? WorkingProgram::first_choice(program_, certifier_.check().units())
                       : WorkingProgram::centred_at(program_, last_x_);
}

bool SimplexAttempts::begin_attempt() {
  if (attempt_ == kTightening.size()) return false;
  working_ = working_program();
  const Lp lp = to_lp(working_.program());
  if (!basis_.empty() || !choices_.presolve || presolved_) {
    if (presolved_ || attempt_ > 0)
      context_.log(LogLevel::kDetail, "going on from the last basis, on the original program");
    solver_.emplace(lp, settings(), basis_);
    return true;
  }
  auto [reduced, postsolve] = presolve(lp, {}, [&] { context_.budget.check_interrupts(); });
  context_.log(LogLevel::kInfo, "presolve left {} of {} rows, {} of {} columns and {} of {} nonzeros", reduced.rows(),
               lp.rows(), reduced.variables(), lp.variables(), reduced.columns.values.size(), lp.columns.values.size());
  postsolve_ = std::move(postsolve);
  presolved_ = true;
  solver_.emplace(reduced, settings(), basis_);
  return true;
}

LpPoint SimplexAttempts::current_point() {
  return postsolve_ ? postsolve_->restore(solver_->point()) : solver_->point();
}

CandidateSolution SimplexAttempts::candidate_at(const LpPoint& point) const {
  const auto n = static_cast<std::ptrdiff_t>(program_.variables());
  CandidateSolution candidate{
      .x{point.values.begin(), point.values.begin() + n},
      .multipliers{point.duals.begin() + n, point.duals.end()},
      .basis{{point.basis.begin(), point.basis.begin() + n}, {point.basis.begin() + n, point.basis.end()}}};
  for (double& multiplier : candidate.multipliers) multiplier = program_.sense() * multiplier + 0.0;
  candidate = working_.users_candidate(std::move(candidate));
  // A basic variable that slightly violates a bound is moved onto it, since a huge coefficient could exploit the
  // violation.
  for (size_t j = 0; j < candidate.x.size(); ++j)
    candidate.x[j] = std::max(program_.lower[j], std::min(candidate.x[j], program_.upper[j])) + 0.0;
  return candidate;
}

void SimplexAttempts::end_attempt(Outcome outcome) {
  LpPoint point = current_point();
  CandidateSolution candidate = candidate_at(point);
  certifier_.offer(candidate);
  const bool infeasible = outcome == Outcome::kInfeasible;
  if ((infeasible || outcome == Outcome::kUnbounded) && !postsolve_ && !certifier_.is_answered()) {
    CandidateSolution direction;
    (infeasible ? direction.multipliers : direction.x) = solver_->tableau().certificate;
    direction = working_.users_candidate(std::move(direction), true);
    (infeasible ? candidate.farkas : candidate.ray) = infeasible
                                                          ? certifier_.refined(RayKind::kFarkas, direction.multipliers)
                                                          : certifier_.refined(RayKind::kRay, direction.x);
    certifier_.offer(candidate);
  }
  if (outcome == Outcome::kOptimal && !postsolve_ && !working_.is_restated() && certifier_.is_optimal() &&
      choices_.ranging) {
    ranges_.emplace(cost_ranges(solver_->tableau()), rhs_ranges(solver_->tableau()));
  }
  if (!postsolve_) ++attempt_;
  last_x_ = std::move(candidate.x);
  basis_ = std::move(point.basis);
  postsolve_.reset();
  solver_.reset();
}

}  // namespace thw
