#include "methods/integer/heuristics.hpp"

namespace thw::integer {
namespace {

// Diving rounds the variable with the least penalty. A variable this near to its rounded value would change little, so
// it gets one of the next two penalties, depending on the rule.
constexpr double kTinyRounding = 0.01;
constexpr double kTinyLockedPenalty = 100;
constexpr double kTinyFractionalPenalty = 10;
// A variable without locks in one direction can be rounded at the end, so this penalty makes it the last choice.
constexpr double kRoundablePenalty = 1e6;
// The penalty of a general integer variable is multiplied by this, so that binary variables go first.
constexpr double kGeneralIntegerFactor = 1e3;
// Pseudocost diving rounds to the nearest integer unless the fractional part is between these.
constexpr double kRoundDownBelow = 0.3;
constexpr double kRoundUpAbove = 0.7;
// Penalties get this much relative noise, which breaks ties differently in each dive.
constexpr double kDiveNoise = 1e-3;
// The random factor in the order of fixing is at least this, and the fixed variables are counted this many times.
constexpr double kLeastFixingFactor = 0.1;
constexpr int kFixingCounts = 20;

// Remembers the domain and the basis, so that a heuristic can return to them.
class Checkpoint {
 public:
  explicit Checkpoint(Subproblem& problem) : problem_(problem), mark_(problem.domain.mark()) {
    problem.lp.save(snapshot_, false);
  }
  void restore() {
    problem_.domain.undo_to(mark_);
    problem_.lp.restore(snapshot_);
  }

 private:
  Subproblem& problem_;
  size_t mark_;
  Relaxation::Snapshot snapshot_;
};

// Imposes a bound or, if that is infeasible, its opposite. Returns false if both are infeasible.
bool impose_either(Subproblem& p, const BoundChange& change) {
  const size_t mark = p.domain.mark();
  if (p.impose(change)) return true;
  p.domain.undo_to(mark);
  return p.impose(change.opposite());
}

bool fix_near(Subproblem& p, int j, double value) {
  const auto wanted = [&] { return std::clamp(std::rint(value), p.domain.lower(j), p.domain.upper(j)); };
  // If the rounded value is infeasible, the nearest value that is left is tried once.
  for (int attempt = 0; attempt < 2 && !p.domain.is_fixed(j); ++attempt) {
    if (wanted() > p.domain.lower(j) && !impose_either(p, {j, false, wanted()})) return false;
    if (wanted() < p.domain.upper(j) && !impose_either(p, {j, true, wanted()})) return false;
  }
  return p.domain.is_fixed(j);
}

struct Rounding {
  bool down;
  double penalty;
};

Rounding rate_rounding(const Subproblem& p, DiveRule rule, ConstVector incumbent, int j, double value) {
  const double fraction = value - std::floor(value);
  const auto distance = [&](bool down) { return down ? fraction : 1 - fraction; };
  const auto [up_locks, down_locks] = p.locks[j];
  if (rule == DiveRule::kLocks) {
    const bool down = down_locks == up_locks ? fraction < 0.5 : down_locks < up_locks;
    if (std::min(up_locks, down_locks) == 0) return {!down, kRoundablePenalty + distance(!down)};
    return {down, std::min(up_locks, down_locks) + distance(down) +
                      (distance(down) < kTinyRounding ? kTinyLockedPenalty : 0)};
  }
  if (rule == DiveRule::kPseudocosts) {
    const double down_gain = p.pseudocosts.gain(j, value, true);
    const double up_gain = p.pseudocosts.gain(j, value, false);
    const bool down = fraction < kRoundDownBelow || (fraction <= kRoundUpAbove && down_gain < up_gain);
    return {down,
            std::sqrt(distance(down)) * (down ? (1 + down_gain) / (1 + up_gain) : (1 + up_gain) / (1 + down_gain))};
  }
  if (rule == DiveRule::kVectorLength) {
    const double cost = p.mip.lp.cost[j];
    const auto length = static_cast<double>(p.mip.lp.columns.line(j).size());
    return {cost < 0, (std::abs(cost) + kNegligibleCost) * distance(cost < 0) / (1 + length)};
  }
  const bool down = rule == DiveRule::kGuided && !incumbent.empty() ? incumbent[j] < value : fraction < 0.5;
  return {down, distance(down) + (distance(down) < kTinyRounding ? kTinyFractionalPenalty : 0)};
}

BoundChange choose_rounding(Subproblem& p, DiveRule rule, ConstVector incumbent) {
  BoundChange best{};
  double least = kInfinity;
  for (const auto& [j, value] : p.fractional) {
    const auto [down, penalty] = rate_rounding(p, rule, incumbent, j, value);
    const double weighted =
        penalty * (p.domain.is_binary(j) ? 1 : kGeneralIntegerFactor) * (1 + kDiveNoise * p.random.uniform());
    if (weighted >= least && least < kInfinity) continue;
    least = weighted;
    best = {j, down, down ? std::floor(value) : std::ceil(value)};
  }
  return best;
}

}  // namespace

void round_and_propagate(Subproblem& problem, int64_t pivots) {
  Checkpoint checkpoint(problem);
  const ConstVector x = problem.lp.x();
  // The variables that are nearest to their ceiling are fixed first, and those at their lower bound last, since they
  // say the least about the solution.
  const auto distance_up = [&](int j) {
    return x[j] <= problem.domain.lower(j) ? 1 : std::ceil(x[j] - kIntegerTolerance) - x[j];
  };
  std::vector<std::pair<double, int>> order;
  order.reserve(problem.integers.size());
  for (const int j : problem.integers) order.emplace_back(distance_up(j), j);
  std::sort(order.begin(), order.end());
  const auto fix = [&](const std::pair<double, int>& entry) {
    return fix_near(problem, entry.second, x[entry.second]);
  };
  if (std::ranges::all_of(order, fix) && problem.solve(pivots) == LpStatus::kOptimal)
    problem.host.offer(problem.lp.x());
  checkpoint.restore();
}

bool fix_neighbourhood(Subproblem& problem, ConstVector incumbent, double fraction) {
  const ConstVector x = problem.lp.x();
  const auto wanted = [&](int j) { return incumbent.empty() ? std::rint(x[j]) : incumbent[j]; };
  std::vector<std::pair<double, int>> order;
  for (const int j : problem.integers) {
    if (problem.domain.is_fixed(j)) continue;
    // Among the variables that agree with the target, those with large reduced costs are fixed first.
    const double distance = std::abs(x[j] - wanted(j));
    const double firmness =
        distance > kIntegerTolerance ? -distance : std::abs(problem.lp.reduced_cost(j)) + kTieTolerance;
    order.emplace_back(-firmness * (kLeastFixingFactor + problem.random.uniform()), j);
  }
  std::sort(order.begin(), order.end());
  const auto is_fixed = [&](const std::pair<double, int>& entry) { return problem.domain.is_fixed(entry.second); };
  const auto goal = static_cast<std::ptrdiff_t>(fraction * static_cast<double>(order.size()));
  // Propagation fixes other variables too, so the fixed ones are counted at intervals.
  for (std::ptrdiff_t k = 0; k < goal; ++k) {
    if (k % (1 + goal / kFixingCounts) == 0 && std::ranges::count_if(order, is_fixed) >= goal) break;
    if (!fix_near(problem, order[k].second, wanted(order[k].second))) return false;
  }
  return true;
}

void dive(Subproblem& problem, DiveRule rule, ConstVector incumbent, int64_t pivots) {
  Checkpoint checkpoint(problem);
  const int64_t last = problem.lp.work() + pivots;
  const auto descend = [&](const BoundChange& change) {
    return problem.impose(change) ? problem.solve(last - problem.lp.work()) : LpStatus::kCutOff;
  };
  std::vector<BoundChange> fixings;
  LpStatus status = LpStatus::kOptimal;
  while (status == LpStatus::kOptimal && !problem.fractional.empty() && problem.lp.work() < last) {
    const BoundChange change = choose_rounding(problem, rule, incumbent);
    if (!problem.fix_by_reduced_costs(fixings)) break;
    const size_t mark = problem.domain.mark();
    status = descend(change);
    if (status == LpStatus::kCutOff) {
      problem.domain.undo_to(mark);
      status = descend(change.opposite());
    }
    if (status == LpStatus::kOptimal) problem.simple_rounding();
  }
  checkpoint.restore();
}

}  // namespace thw::integer
