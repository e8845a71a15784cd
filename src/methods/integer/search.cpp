#include "methods/integer/search.hpp"

#include <fmt/format.h>

#include "methods/integer/heuristics.hpp"

namespace thw::integer {
namespace {

// A restart needs more than this fraction of the integer variables to be fixed.
constexpr double kRestartFraction = 0.15;
// A restart discards the tree, so there is none after this many nodes.
constexpr int64_t kLatestRestart = 500;
// A search restarts at most this many times.
constexpr int kMostRestarts = 10;

// A sub-MIP is abandoned if presolve leaves more than this fraction of the columns, since it would be no easier.
constexpr double kLargestNeighbourhood = 0.8;
// A sub-MIP is limited to these nodes and rounds of cuts.
constexpr int kSubMipNodes = 200;
constexpr int kSubMipCutRounds = 2;
// The free fraction of a neighbourhood grows and shrinks by these factors, within these limits.
constexpr double kFreeGrowth = 1.3;
constexpr double kFreeShrinkage = 0.7;
constexpr double kLeastFreeFraction = 0.01;
constexpr double kLargestFreeFraction = 0.7;
// Sub-MIPs may take this fraction of the work of the tree.
constexpr double kBaseSubMipEffort = 0.05;
// They may take this further fraction, times their rate of success.
constexpr double kSuccessSubMipEffort = 0.3;
// With an incumbent, one in this many sub-MIPs uses RENS and the others use RINS.
constexpr int kRensPeriod = 4;
// Diving may take the work of the tree divided by this.
constexpr int kDiveEffortDivisor = 20;
// While there is no incumbent, diving gets more, and this divisor applies.
constexpr int kFeasibilityDiveEffortDivisor = 3;

// A heuristic at the root may make this many pivots, plus as many as the root has taken so far.
constexpr int64_t kRootHeuristicPivots = 500;
// A dive in the tree may make this many, plus a fifth of the work of the tree.
constexpr int64_t kDivePivots = 1000;
// A sub-MIP may make this many, plus a quarter of the work of the relaxation.
constexpr int64_t kSubMipPivots = 2000;

// The work of the heuristics besides their pivots is charged as this many pivots.
constexpr int64_t kDiveOverhead = 10;
constexpr int64_t kFixingOverhead = 50;
constexpr int64_t kSubMipOverhead = 300;
constexpr int64_t kSubMipNodeOverhead = 4;

}  // namespace

Search::Search(Mip mip, SearchSettings settings, Host& host, std::vector<double> incumbent, Pseudocosts pseudocosts)
    : unpresolved_(std::move(mip)),
      settings_(std::move(settings)),
      host_(host),
      incumbent_(std::move(incumbent)),
      pseudocosts_(std::move(pseudocosts)) {}

double Search::offer(ConstVector x) {
  std::vector<double> rounded(x.begin(), x.end());
  for (const int j : problem_->integers) rounded[j] = std::rint(rounded[j]);
  const double before = primal_bound();
  const double objective = host_.offer(presolve_.restore(rounded));
  if (objective < before) incumbent_ = std::move(rounded);
  return objective;
}

double Search::bound() const {
  if (stage_ == Stage::kEnded) return final_bound_;
  return tree_ ? std::max(root_bound_, tree_->bound()) : root_bound_;
}

Search::Event Search::end(double bound) {
  stage_ = Stage::kEnded;
  final_bound_ = bound;
  return Event::kEnded;
}

Search::Event Search::step() {
  if (stage_ == Stage::kEnded) return Event::kEnded;
  return stage_ == Stage::kPresolve ? presolve() : stage_ == Stage::kTree ? step_in_tree() : step_at_root();
}

Search::Event Search::presolve() {
  std::optional<Mip> mip = std::move(unpresolved_);
  if (settings_.presolve) {
    std::vector<int> origins;
    const bool has_known_optimum = mip->known_optimum.has_value();
    mip = presolve_.apply(std::move(*mip), *this, origins);
    if (!mip && has_known_optimum) fail_optimum_cut_off("presolve, which finds the model infeasible,");
    if (!mip) return end(kInfinity);
    pseudocosts_.keep(origins);
    if (!incumbent_.empty()) keep_only(incumbent_, origins);
  }
  problem_ = std::make_unique<Subproblem>(std::move(*mip), static_cast<Host&>(*this), pseudocosts_, settings_.seed++);
  Subproblem& p = *problem_;
  if (settings_.log) {
    settings_.log(fmt::format("searching {} rows, {} columns of which {} are integer, and {} nonzeros", p.mip.rows(),
                              p.mip.columns(), p.integers.size(), p.mip.by_rows.values.size()));
  }
  if (!p.propagate()) return end(kInfinity);
  cuts_ = std::make_unique<CutRounds>(p, settings_.cut_rounds);
  stage_ = Stage::kCuts;
  root_heuristics_ = 0;
  nodes_ = 0;
  return Event::kPrepared;
}

// Returns the model with its cuts and with the bounds of the current domain.
Mip Search::current_model() const {
  Mip mip = problem_->lp.model();
  for (const int j : problem_->integers) {
    mip.lp.lower[j] = problem_->domain.lower(j);
    mip.lp.upper[j] = problem_->domain.upper(j);
  }
  if (problem_->domain.contained_optimum() == nullptr) mip.known_optimum.reset();
  return mip;
}

bool Search::restart_if_worthwhile() {
  const std::vector<int>& integers = problem_->integers;
  const auto fixed = std::ranges::count_if(integers, [&](int j) { return problem_->domain.is_fixed(j); });
  if (!settings_.presolve || restarts_ == kMostRestarts ||
      static_cast<double>(fixed) <= kRestartFraction * static_cast<double>(integers.size()))
    return false;
  ++restarts_;
  root_bound_ = bound();
  unpresolved_ = current_model();
  earlier_pivots_ = pivots();
  tree_.reset();
  cuts_.reset();
  problem_.reset();
  stage_ = Stage::kPresolve;
  return true;
}

Search::Event Search::step_at_root() {
  Subproblem& p = *problem_;
  const LpStatus status = p.solve();
  if (status == LpStatus::kUnfinished) return Event::kPrepared;
  if (status == LpStatus::kUnbounded) return Event::kUnbounded;
  if (status == LpStatus::kCutOff) return end(kInfinity);
  if (status == LpStatus::kFailed && (settings_.is_sub_mip || p.mip.is_presolved)) return end(root_bound_);
  if (status == LpStatus::kOptimal) root_bound_ = std::max(root_bound_, p.rounded_up(p.lp.bound()));
  if (stage_ == Stage::kStartTree || p.fractional.empty() || status == LpStatus::kFailed) {
    if (settings_.log) {
      settings_.log(fmt::format("the root has {} cuts and {} fractional variables", p.lp.model().rows() - p.mip.rows(),
                                p.fractional.size()));
    }
    cuts_.reset();
    tree_ = std::make_unique<Tree>(p, status == LpStatus::kOptimal, settings_.reliability,
                                   [this] { run_node_heuristics(); });
    stage_ = Stage::kTree;
    return Event::kPrepared;
  }
  p.simple_rounding();
  std::vector<BoundChange> fixings;
  if (!p.fix_by_reduced_costs(fixings)) return end(kInfinity);
  if (stage_ == Stage::kHeuristics) {
    if (!cuts_->drop_if_useless() && !restart_if_worthwhile()) run_root_heuristic();
    return Event::kPrepared;
  }
  const CutRounds::Verdict verdict = cuts_->next();
  if (verdict == CutRounds::Verdict::kInfeasible) return end(kInfinity);
  if (verdict == CutRounds::Verdict::kFinished) stage_ = Stage::kHeuristics;
  return Event::kPrepared;
}

Search::Event Search::step_in_tree() {
  if (tree_->is_exhausted()) return end(bound());
  if (!tree_->process_node()) return Event::kPrepared;
  const bool may_fix_more = ++nodes_ == 1 || primal_bound() < best_at_last_check_;
  best_at_last_check_ = primal_bound();
  if (may_fix_more && nodes_ < kLatestRestart && !tree_->is_exhausted() && tree_->tighten_root())
    restart_if_worthwhile();
  return Event::kNode;
}

// Each step runs one heuristic, so that the relaxation is solved again and reduced-cost fixing runs between them.
void Search::run_root_heuristic() {
  Subproblem& p = *problem_;
  const int64_t pivots = kRootHeuristicPivots + p.lp.work();
  const int index = settings_.heuristics ? root_heuristics_++ : -1;
  const bool has_incumbent = primal_bound() < kInfinity;
  if (index == 0) return round_and_propagate(p, pivots);
  if (index == 1) return dive(p, DiveRule::kPseudocosts, incumbent_, pivots);
  if (index == 2) return has_incumbent ? void() : dive(p, DiveRule::kVectorLength, incumbent_, pivots);
  if (index == 3) return solve_sub_mip(false);
  if (index == 4) return has_incumbent ? solve_sub_mip(true) : dive(p, DiveRule::kLocks, incumbent_, pivots);
  stage_ = Stage::kStartTree;
}

// Sub-MIPs and diving each get a fraction of the work of the tree.
void Search::run_node_heuristics() {
  if (!settings_.heuristics) return;
  Subproblem& p = *problem_;
  const int64_t work = tree_->work();
  const auto sub_mip_effort = kBaseSubMipEffort + kSuccessSubMipEffort * (1 + sub_mip_successes_) / (1 + sub_mips_);
  if (static_cast<double>(sub_mip_work_) < sub_mip_effort * static_cast<double>(work))
    solve_sub_mip(!incumbent_.empty() && sub_mips_ % kRensPeriod != kRensPeriod - 1);
  if (dive_work_ > work / (primal_bound() < kInfinity ? kDiveEffortDivisor : kFeasibilityDiveEffortDivisor)) return;
  const int64_t before = p.lp.work();
  dive(p, static_cast<DiveRule>(dives_++ % kDiveRules), incumbent_, kDivePivots + work / 5);
  dive_work_ += kDiveOverhead + p.lp.work() - before;
}

// Runs RINS or RENS. The next neighbourhood is larger if this one is infeasible or is exhausted without an improvement,
// and smaller if its search does not finish.
void Search::solve_sub_mip(bool around_incumbent) {
  if (settings_.is_sub_mip || (around_incumbent && incumbent_.empty())) return;
  Subproblem& p = *problem_;
  double& free_fraction = free_fractions_[around_incumbent ? 1 : 0];
  const size_t mark = p.domain.mark();
  std::optional<Mip> mip;
  if (fix_neighbourhood(p, around_incumbent ? incumbent_ : ConstVector(), 1 - free_fraction)) mip = current_model();
  p.domain.undo_to(mark);
  sub_mip_work_ += kFixingOverhead;
  if (!mip) return void(free_fraction = std::min(kLargestFreeFraction, kFreeGrowth * free_fraction));
  mip->known_optimum.reset();
  const SearchSettings settings{
      .cut_rounds = std::min(settings_.cut_rounds, kSubMipCutRounds), .seed = settings_.seed++, .is_sub_mip = true};
  Search sub_mip(std::move(*mip), settings, *this, {}, pseudocosts_);
  const double before = primal_bound();
  const int64_t most_pivots = kSubMipPivots + p.lp.work() / 4;
  int nodes = 0;
  while (nodes < kSubMipNodes && sub_mip.bound() < gap_cutoff() && !is_interrupted()) {
    const Event event = sub_mip.step();
    if (event >= Event::kEnded || sub_mip.pivots() > most_pivots ||
        (sub_mip.problem_ && sub_mip.problem_->mip.columns() > kLargestNeighbourhood * p.mip.columns()))
      break;
    nodes += event == Event::kNode ? 1 : 0;
  }
  earlier_pivots_ += sub_mip.pivots();
  sub_mip_work_ += kSubMipOverhead + sub_mip.pivots() + kSubMipNodeOverhead * nodes;
  const double factor = sub_mip.bound() >= gap_cutoff() ? kFreeGrowth : kFreeShrinkage;
  if (primal_bound() == before)
    free_fraction = std::clamp(free_fraction * factor, kLeastFreeFraction, kLargestFreeFraction);
  ++sub_mips_;
  sub_mip_successes_ += primal_bound() < before ? 1 : 0;
}

}  // namespace thw::integer
