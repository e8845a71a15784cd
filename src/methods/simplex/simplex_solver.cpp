#include "methods/simplex/simplex_solver.hpp"

#include <tuple>

#include "methods/simplex/crash.hpp"

namespace thw {
namespace {

// The solve fails if removing the shifts has spoiled this many final bases.
constexpr int kMostCleanUps = 20;

}  // namespace

SimplexSolver::SimplexSolver(const Lp& lp, const SimplexSettings& settings, std::span<const BasisStatus> statuses)
    : tableau_(lp, settings) {
  const bool warm = !statuses.empty();
  warm ? tableau_.load_basis(statuses) : tableau_.load_basis(initial_basis(tableau_));
  tableau_.refactor();
  if (warm) tableau_.compute_primal();
  // A basis stays primal feasible after a change of costs, and dual feasible after a change of bounds or rows.
  bool primal = settings.primal;
  if (warm && tableau_.worst_primal_violation() <= settings.tolerance) {
    primal = true;
  } else if (warm && primal) {
    tableau_.compute_dual();
    primal = tableau_.worst_dual_violation() > settings.tolerance;
  }
  primal ? begin_primal() : begin_dual(warm ? DualSimplex::Start::kWarm : DualSimplex::Start::kCold);
}

void SimplexSolver::begin_primal() {
  if (!primal_) primal_.emplace(tableau_);
  runs_primal_ = true;
  primal_->begin();
}

void SimplexSolver::begin_dual(DualSimplex::Start start) {
  if (!dual_) dual_.emplace(tableau_);
  runs_primal_ = false;
  dual_->begin(start);
}

Outcome SimplexSolver::iterate() {
  is_unshifted_ = false;
  for (; switches_ < kMostCleanUps; ++switches_) {
    const Outcome outcome = runs_primal_ ? primal_->iterate() : dual_->iterate();
    if (outcome != Outcome::kOptimal && outcome != Outcome::kUnbounded) return outcome;
    tableau_.remove_shifts();
    const bool feasible = tableau_.worst_primal_violation() <= tableau_.settings.tolerance;
    is_unshifted_ =
        feasible && (outcome == Outcome::kUnbounded || tableau_.worst_dual_violation() <= tableau_.settings.tolerance);
    if (is_unshifted_) return outcome;
    feasible ? begin_primal() : begin_dual(DualSimplex::Start::kCleanUp);
  }
  return Outcome::kFailed;
}

LpPoint SimplexSolver::point() {
  if (is_unshifted_) return tableau_.point();
  // The solve may continue afterwards, so the shifted state is saved and put back.
  Tableau& t = tableau_;
  const auto working = [&] {
    return std::tie(t.cost, t.lower, t.upper, t.value, t.dual, t.move, t.basic_value, t.basic_lower, t.basic_upper);
  };
  const auto saved = std::apply([](const auto&... parts) { return std::make_tuple(parts...); }, working());
  t.remove_shifts();
  LpPoint point = t.point();
  working() = saved;
  return point;
}

}  // namespace thw
