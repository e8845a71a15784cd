#include "methods/integer/cuts/cut_rounds.hpp"

namespace thw::integer {
namespace {

// The loop ends when this many last rounds have contributed less than this fraction of the gain of all rounds.
constexpr size_t kStallRounds = 3;
constexpr double kLeastGain = 0.01;
// A cut leaves the relaxation once it has been slack for more rounds than this, and a round adds at most this many.
constexpr int kLongestIdle = 2;
constexpr size_t kMostCutsPerRound = 500;
// In each round, probing may take this much work of propagation, plus this much per matrix entry.
constexpr int64_t kRoundProbingWork = 500'000;
constexpr int64_t kRoundProbingWorkPerEntry = 10;
// The cuts stay in the relaxation if they close this fraction of the gap.
constexpr double kAlwaysUseful = 0.15;
// They also stay if they close this fraction times the ratio of their entries to the model's.
constexpr double kPriceOfEntries = 0.2;

}  // namespace

CutRounds::CutRounds(Subproblem& problem, int most_rounds)
    : problem_(problem),
      probing_(problem.domain, problem.mip.columns()),
      pool_(problem.mip, problem.domain),
      rounds_left_(most_rounds) {}

bool CutRounds::is_stalled() {
  const double bound = bounds_.emplace_back(problem_.lp.bound());
  return bounds_.size() > kStallRounds &&
         bound - bounds_[bounds_.size() - 1 - kStallRounds] <=
             kLeastGain * (bound - bounds_[0]) + kRelativeObjectiveError * std::abs(bound);
}

bool CutRounds::separate() {
  Subproblem& p = problem_;
  const int64_t work_limit =
      p.domain.work() + kRoundProbingWork + kRoundProbingWorkPerEntry * std::ssize(p.mip.by_rows.values);
  for (const SparseEntry& variable : p.fractional) {
    if (p.domain.work() < work_limit && !probing_.probe(variable.index)) return false;
  }
  if (!separate_cliques(p, probing_, pool_)) return false;
  AggregatedRow cuts(p, probing_, pool_);
  separate_path_cuts(p, cuts);
  separate_gomory_cuts(p, cuts);
  return true;
}

void CutRounds::change_rows(const std::vector<const Cut*>& fresh, int longest_idle) {
  const Mip& mip = problem_.mip;
  std::vector<char> kept(mip.rows(), 1);
  for (int& idle : idle_) {
    idle = problem_.lp.is_basic(mip.columns() + static_cast<int>(kept.size())) ? idle + 1 : 0;
    kept.push_back(idle <= longest_idle ? 1 : 0);
  }
  if (std::erase_if(idle_, [&](int idle) { return idle > longest_idle; }) == 0 && fresh.empty()) return;
  idle_.resize(idle_.size() + fresh.size());
  problem_.lp.change_rows(kept, [&](Mip& model) {
    for (const Cut* cut : fresh) model.add_row(cut->terms, -kInfinity, cut->rhs);
  });
}

bool CutRounds::drop_if_useless() {
  const Subproblem& p = problem_;
  if (idle_.empty() || p.host.primal_bound() == kInfinity) return false;
  const double closed = (p.lp.bound() - bounds_[0]) / (p.host.primal_bound() - bounds_[0]);
  const auto entries = static_cast<double>(p.mip.by_rows.values.size());
  const double added = static_cast<double>(p.lp.model().by_rows.values.size()) / entries - 1;
  if (closed > std::min(kAlwaysUseful, kPriceOfEntries * added)) return false;
  // With a negative limit every cut counts as idle.
  change_rows({}, -1);
  return true;
}

CutRounds::Verdict CutRounds::next() {
  if (rounds_left_-- > 0 && !is_stalled()) {
    const size_t mark = problem_.domain.mark();
    if (!separate()) return Verdict::kInfeasible;
    const std::vector<const Cut*> fresh = pool_.select(problem_.lp.x(), kMostCutsPerRound);
    if (!fresh.empty()) change_rows(fresh, kLongestIdle);
    if (!fresh.empty() || problem_.domain.mark() > mark) return Verdict::kAdded;
  }
  change_rows({}, 0);
  return Verdict::kFinished;
}

}  // namespace thw::integer
