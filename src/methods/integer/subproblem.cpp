#include "methods/integer/subproblem.hpp"

#include "kernels/vector.hpp"

namespace thw::integer {
namespace {

// An objective within this fraction of a step from a possible value counts as that value.
constexpr double kStepTolerance = 1e-4;
// A solution must improve on the incumbent by this fraction of its objective, plus the simplex tolerance.
constexpr double kLeastImprovement = 1e-10;
// The step of the objective is used only if it is this many times larger than the noise.
constexpr double kLeastStepToNoise = 100;

}  // namespace

Subproblem::Subproblem(Mip model, Host& owner, Pseudocosts& learned, std::uint64_t seed)
    : mip(std::move(model)),
      host(owner),
      pseudocosts(learned),
      domain(mip),
      lp(mip, domain, owner, seed),
      random(seed),
      locks(mip.columns()),
      step_(objective_step(mip)),
      cost_size_(std::min(1.0, kernels::max_norm(mip.lp.cost))) {
  for (int j = 0; j < mip.columns(); ++j) {
    if (mip.is_integer(j)) integers.push_back(j);
    for_entries(mip.lp.columns, j, [&](int row, double value) {
      if (mip.row_upper(row) < kInfinity) ++locks[j][value > 0 ? 0 : 1];
      if (mip.row_lower(row) > -kInfinity) ++locks[j][value > 0 ? 1 : 0];
    });
  }
}

double Subproblem::cutoff() const {
  const double best = host.primal_bound();
  if (best == kInfinity) return best;
  // The last term keeps the cutoff strictly below the incumbent even if the objective is identically 0.
  const double noise = kLeastImprovement * (std::abs(best) + std::abs(mip.constant)) + kSimplexTolerance * cost_size_ +
                       mip.objective_error + 1e-300;
  if (step_ < kLeastStepToNoise * noise) return best - noise;
  const double steps = std::ceil((best - noise - mip.constant) / step_ - kStepTolerance) - 1;
  return mip.constant + step_ * (steps + kStepTolerance) + noise;
}

double Subproblem::rounded_up(double bound) const {
  if (step_ == 0 || !std::isfinite(bound)) return bound;
  const double noise = kRelativeObjectiveError * (std::abs(bound) + std::abs(mip.constant));
  return std::max(bound, mip.constant + step_ * std::ceil((bound - noise - mip.constant) / step_ - kStepTolerance));
}

bool Subproblem::propagate() {
  domain.set_objective_limit(cutoff() - mip.constant);
  return domain.propagate();
}

LpStatus Subproblem::solve(int64_t pivots) {
  const LpStatus status = lp.solve(cutoff(), pivots);
  if (status == LpStatus::kOptimal) find_fractional(fractional);
  return status;
}

void Subproblem::find_fractional(std::vector<SparseEntry>& found) const {
  found.clear();
  const ConstVector x = lp.x();
  for (const int j : integers) {
    if (lp.is_basic(j) && x[j] > domain.lower(j) && x[j] < domain.upper(j) && !is_integral(x[j], kIntegerTolerance))
      found.push_back({j, x[j]});
  }
}

bool Subproblem::fix_by_reduced_costs(std::vector<BoundChange>& changes) {
  domain.set_objective_limit(cutoff() - mip.constant);
  const double gap = cutoff() - lp.bound();
  if (gap < 0 || gap == kInfinity) return gap > 0;
  for (const int j : integers) {
    const double cost = lp.reduced_cost(j);
    if (!(std::abs(cost) * (domain.upper(j) - domain.lower(j)) > gap) || std::abs(cost) <= kNegligibleCost * cost_size_)
      continue;
    const BoundChange change = bound_by_reduced_cost(j, cost > 0 ? domain.lower(j) : domain.upper(j), cost, gap);
    if (lp.is_basic(j) || !(std::abs(change.value) <= kLargestUsefulBound) || !domain.is_tighter(change)) continue;
    changes.push_back(change);
    domain.deduce(change, "fixing by a reduced cost");
  }
  return propagate();
}

void Subproblem::simple_rounding() {
  const auto rounded = [&](int j, double value) {
    return locks[j][1] == 0 && (locks[j][0] > 0 || mip.lp.cost[j] >= 0) ? std::floor(value) : std::ceil(value);
  };
  double objective = lp.bound();
  for (const auto& [j, value] : fractional) {
    if (locks[j][0] > 0 && locks[j][1] > 0) return;
    objective += mip.lp.cost[j] * (rounded(j, value) - value);
  }
  if (objective > cutoff()) return;
  std::vector<double> x(lp.x().begin(), lp.x().end());
  for (const auto& [j, value] : fractional) x[j] = rounded(j, value);
  host.offer(x);
}

}  // namespace thw::integer
