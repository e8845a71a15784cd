#include "methods/integer/search.hpp"

#include <fmt/format.h>

#include "methods/integer/heuristics.hpp"

namespace thw::integer {
namespace {

// A restart needs this share of the integer variables fixed, and a tree that is still small.
constexpr double kRestartShare = 0.15;
constexpr int64_t kLatestRestart = 500;
constexpr int kMostRestarts = 10;

// After presolve, as a share of the columns.
constexpr double kLargestNeighbourhood = 0.8;
constexpr int kNestedNodes = 200;
constexpr int kNestedCutRounds = 2;

}  // namespace

Search::Search(Mip mip, SearchSettings settings, Host& host, std::vector<double> guide, Pseudocosts pseudocosts)
    : waiting_(std::move(mip)),
      settings_(std::move(settings)),
      host_(host),
      guide_(std::move(guide)),
      pseudocosts_(std::move(pseudocosts)) {}

double Search::offer(ConstVector x) {
  std::vector<double> rounded(x.begin(), x.end());
  for (const int j : problem_->integers) rounded[j] = std::rint(rounded[j]);
  const double before = best();
  const double objective = host_.offer(reductions_.restore(rounded));
  if (objective < before) guide_ = std::move(rounded);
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
  std::optional<Mip> mip = std::move(waiting_);
  if (settings_.presolve) {
    std::vector<int> origins;
    const bool has_known_optimum = mip->known_optimum.has_value();
    mip = reductions_.apply(std::move(*mip), *this, origins);
    if (!mip && has_known_optimum) fail_cut_off("presolve, which finds the model infeasible,");
    if (!mip) return end(kInfinity);
    pseudocosts_.keep(origins);
    for (size_t j = 0; j < origins.size() && !guide_.empty(); ++j) guide_[j] = guide_[origins[j]];
    if (!guide_.empty()) guide_.resize(origins.size());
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

// With the bounds of the present domain, and the cuts.
Mip Search::current_model() const {
  Mip mip = problem_->lp.model();
  for (const int j : problem_->integers) {
    mip.lp.lower[j] = problem_->domain.lower(j);
    mip.lp.upper[j] = problem_->domain.upper(j);
  }
  if (problem_->domain.held_optimum() == nullptr) mip.known_optimum.reset();
  return mip;
}

bool Search::restart_if_worthwhile() {
  const std::vector<int>& integers = problem_->integers;
  const auto fixed =
      std::count_if(integers.begin(), integers.end(), [&](int j) { return problem_->domain.is_fixed(j); });
  if (!settings_.presolve || restarts_ == kMostRestarts ||
      static_cast<double>(fixed) <= kRestartShare * static_cast<double>(integers.size()))
    return false;
  ++restarts_;
  root_bound_ = bound();
  waiting_ = current_model();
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
  if (status == LpStatus::kFailed && (settings_.is_nested || p.mip.is_presolved)) return end(root_bound_);
  if (status == LpStatus::kOptimal) root_bound_ = std::max(root_bound_, p.rounded_up(p.lp.bound()));
  if (stage_ == Stage::kPlant || p.fractional.empty() || status == LpStatus::kFailed) {
    if (settings_.log) {
      settings_.log(fmt::format("the root has {} cuts and {} fractional variables", p.lp.model().rows() - p.mip.rows(),
                                p.fractional.size()));
    }
    cuts_.reset();
    tree_ =
        std::make_unique<Tree>(p, status == LpStatus::kOptimal, settings_.reliability, [this] { search_at_node(); });
    stage_ = Stage::kTree;
    return Event::kPrepared;
  }
  p.round_freely();
  std::vector<BoundChange> fixings;
  if (!p.fix_by_reduced_costs(fixings)) return end(kInfinity);
  if (stage_ == Stage::kHeuristics) {
    if (!cuts_->drop_if_useless() && !restart_if_worthwhile()) search_at_root();
    return Event::kPrepared;
  }
  const CutRounds::Verdict verdict = cuts_->next();
  if (verdict == CutRounds::Verdict::kEmpty) return end(kInfinity);
  if (verdict == CutRounds::Verdict::kFinished) stage_ = Stage::kHeuristics;
  return Event::kPrepared;
}

Search::Event Search::step_in_tree() {
  if (tree_->is_exhausted()) return end(bound());
  if (!tree_->process_node()) return Event::kPrepared;
  const bool has_news = ++nodes_ == 1 || best() < best_at_last_check_;
  best_at_last_check_ = best();
  if (has_news && nodes_ < kLatestRestart && !tree_->is_exhausted() && tree_->tighten_root()) restart_if_worthwhile();
  return Event::kNode;
}

// One heuristic a step, so that the relaxation is solved anew and reduced costs fix what they can in between.
void Search::search_at_root() {
  Subproblem& p = *problem_;
  const int64_t pivots = 500 + p.lp.work();
  const int turn = settings_.heuristics ? root_heuristics_++ : -1;
  if (turn == 0) return round_and_propagate(p, pivots);
  if (turn == 1) return dive(p, DiveRule::kPseudocosts, guide_, pivots);
  if (turn == 2) return best() < kInfinity ? void() : dive(p, DiveRule::kVectorLength, guide_, pivots);
  if (turn == 3) return search_neighbourhood(false);
  if (turn == 4) return best() < kInfinity ? search_neighbourhood(true) : dive(p, DiveRule::kLocks, guide_, pivots);
  stage_ = Stage::kPlant;
}

// Each kind gets a share of the tree's work, and more while it succeeds.
void Search::search_at_node() {
  if (!settings_.heuristics) return;
  Subproblem& p = *problem_;
  const int64_t work = tree_->work();
  const auto nested_share = 0.05 + 0.3 * (1 + nested_successes_) / (1 + nested_searches_);
  if (static_cast<double>(nested_work_) < nested_share * static_cast<double>(work))
    search_neighbourhood(!guide_.empty() && nested_searches_ % 4 != 3);
  if (dive_work_ > work / (best() < kInfinity ? 20 : 3)) return;
  const int64_t before = p.lp.work();
  dive(p, static_cast<DiveRule>(dives_++ % kDiveRules), guide_, 1000 + work / 5);
  dive_work_ += 10 + p.lp.work() - before;
}

// The next neighbourhood is larger if this one is searched to its end in vain, and smaller if it is not finished.
void Search::search_neighbourhood(bool around_guide) {
  if (settings_.is_nested || (around_guide && guide_.empty())) return;
  Subproblem& p = *problem_;
  double& free_share = free_shares_[around_guide ? 1 : 0];
  const size_t mark = p.domain.mark();
  std::optional<Mip> mip;
  if (fix_neighbourhood(p, around_guide ? guide_ : ConstVector(), 1 - free_share)) mip = current_model();
  p.domain.undo_to(mark);
  nested_work_ += 50;
  if (!mip) return void(free_share = std::min(0.7, 1.3 * free_share));
  mip->known_optimum.reset();
  const SearchSettings settings{
      .cut_rounds = std::min(settings_.cut_rounds, kNestedCutRounds), .seed = settings_.seed++, .is_nested = true};
  Search nested(std::move(*mip), settings, *this, {}, pseudocosts_);
  const double before = best();
  const int64_t most_pivots = 2000 + p.lp.work() / 4;
  int nodes = 0;
  while (nodes < kNestedNodes && nested.bound() < good_enough() && !is_interrupted()) {
    const Event event = nested.step();
    // One that is hardly smaller is no easier.
    if (event >= Event::kEnded || nested.pivots() > most_pivots ||
        (nested.problem_ && nested.problem_->mip.columns() > kLargestNeighbourhood * p.mip.columns()))
      break;
    nodes += event == Event::kNode ? 1 : 0;
  }
  earlier_pivots_ += nested.pivots();
  nested_work_ += 300 + nested.pivots() + int64_t{4} * nodes;
  if (best() == before) free_share = std::clamp(free_share * (nested.bound() >= good_enough() ? 1.3 : 0.7), 0.01, 0.7);
  ++nested_searches_;
  nested_successes_ += best() < before ? 1 : 0;
}

}  // namespace thw::integer
