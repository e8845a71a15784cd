#include "methods/integer/branching.hpp"

namespace thw::integer {
namespace {

// Strong branching stops after this many candidates in a row have failed to improve the best score.
constexpr int kLookahead = 6;

}  // namespace

double Branching::strong_branch(const BoundChange& branch, double value, double bound, int64_t pivots) {
  Subproblem& p = problem_;
  const size_t mark = p.domain.mark();
  const bool feasible = p.impose(branch);
  p.pseudocosts.record_inferences(branch, p.domain.mark() - mark);
  const LpStatus status = feasible ? p.lp.estimate(p.cutoff(), pivots) : LpStatus::kCutOff;
  const double gain = !feasible ? kInfinity : status == LpStatus::kFailed ? 0 : std::max(0.0, p.lp.bound() - bound);
  if (gain < kInfinity) p.pseudocosts.record_gain(branch, std::abs(branch.value - value), gain);
  p.pseudocosts.record_cutoff(branch, status == LpStatus::kCutOff);
  if (status == LpStatus::kOptimal) {
    p.find_fractional(fractional_);
    if (fractional_.empty()) p.host.offer(p.lp.x());
  }
  p.domain.undo_to(mark);
  if (feasible) p.lp.restore(snapshot_);
  return status == LpStatus::kCutOff ? kInfinity : gain;
}

Branching::Choice Branching::choose(int64_t pivot_limit, bool allow_strong_branching) {
  Subproblem& p = problem_;
  const Pseudocosts& costs = p.pseudocosts;
  Candidate best{{-1, 0}, -1};
  candidates_.clear();
  for (const auto& [j, value] : p.fractional) {
    const Candidate candidate{{j, value}, costs.score(j, costs.gain(j, value, true), costs.gain(j, value, false))};
    if (costs.observations(j) < (allow_strong_branching ? reliability_ : 0)) {
      candidates_.push_back(candidate);
    } else if (candidate.score > best.score) {
      best = candidate;
    }
  }
  if (candidates_.empty()) return {best.variable, {}};
  std::ranges::stable_sort(candidates_, [](const Candidate& a, const Candidate& b) { return a.score > b.score; });

  Choice choice;
  const double bound = p.lp.bound();
  const int64_t work_before = p.lp.work();
  p.lp.save(snapshot_, true);
  int misses = 0;
  for (const Candidate& candidate : candidates_) {
    const auto [j, value] = candidate.variable;
    const BoundChange down{j, true, std::floor(value)};
    const double up_gain = strong_branch(down.opposite(), value, bound, pivot_limit);
    const double down_gain = up_gain == kInfinity ? 0 : strong_branch(down, value, bound, pivot_limit);
    if (up_gain == kInfinity || down_gain == kInfinity) {
      choice.deduction = up_gain == kInfinity ? down : down.opposite();
      break;
    }
    const double score = costs.score(j, down_gain, up_gain);
    misses = score > best.score ? 0 : misses + 1;
    if (misses == 0) best = {candidate.variable, score};
    if (misses >= kLookahead || p.host.is_interrupted()) break;
  }
  work_ += p.lp.work() - work_before;
  choice.variable = best.variable;
  return choice;
}

}  // namespace thw::integer
