#include "methods/integer/tree.hpp"

namespace thw::integer {
namespace {

// A plunge continues while the bound is within this fraction of the gap. It ends after this many backtracks, or after
// more while there is no incumbent.
constexpr double kPlungeGapFraction = 0.5;
constexpr int kMostBacktracks = 3;
constexpr int kMostBacktracksUnsolved = 20;
// Strong branching may take this much work, plus half as much as the node relaxations.
constexpr int64_t kStrongBranchingAllowance = 3'000;
// Each child in strong branching gets twice the mean work of a node relaxation, but within these limits.
constexpr int64_t kFewestStrongPivots = 20;
constexpr int64_t kMostStrongPivots = 100;
// With an unreliable relaxation, a variable this near to an integer is branched on only if it has few enough values.
constexpr double kExactIntegrality = 1e-14;
constexpr double kMostEnumeratedValues = 1000;
// One in this many plunges goes down only on a variable that has fallen by this much since the root, and otherwise up.
constexpr int kUpwardPlungePeriod = 3;
constexpr double kClearDecrease = 0.4;
// No more warm starts are stored once they take this much memory.
constexpr size_t kMostWarmStartBytes = 120'000'000;

}  // namespace

Tree::Tree(Subproblem& problem, bool is_root_solved, int reliability, std::function<void()> at_node)
    : problem_(problem),
      branching_(problem, reliability),
      at_node_(std::move(at_node)),
      root_mark_(problem.domain.mark()),
      root_x_(problem.lp.x().begin(), problem.lp.x().end()),
      root_bound_(is_root_solved ? problem.lp.bound() : -kInfinity),
      plunge_start_(root_bound_) {
  problem.lp.set_reference_basis();
  for (const int j : problem.integers) {
    const double cost = problem.lp.reduced_cost(j);
    const double bound = cost > 0 ? problem.domain.lower(j) : problem.domain.upper(j);
    if (is_root_solved && std::abs(cost) > kNegligibleCost && !problem.lp.is_basic(j) && bound == root_x_[j])
      root_reduced_costs_.push_back({j, bound, cost});
  }
  open_.push({.bound = problem.rounded_up(root_bound_)});
}

bool Tree::tighten_root() {
  Domain& domain = problem_.domain;
  domain.undo_to(root_mark_);
  path_.resize(std::min<size_t>(path_.size(), 1));
  root_cutoff_ = problem_.cutoff();
  domain.set_objective_limit(root_cutoff_ - problem_.mip.constant);
  for (const auto& [j, value, cost] : root_reduced_costs_) {
    const double gap = root_cutoff_ - root_bound_;
    if (gap < kLargestUsefulBound * std::abs(cost))
      domain.deduce(bound_by_reduced_cost(j, value, cost, gap), "fixing by a reduced cost at the root");
  }
  const bool feasible = problem_.propagate();
  root_mark_ = domain.mark();
  if (!path_.empty()) path_[0].mark = root_mark_;
  if (!feasible) open_ = {};
  return feasible;
}

bool Tree::move_to(const std::shared_ptr<InnerNode>& inner) {
  std::vector<const std::shared_ptr<InnerNode>*> below;
  const std::shared_ptr<InnerNode>* common = &inner;
  for (; (*common)->depth >= std::ssize(path_) || path_[(*common)->depth].inner != *common; common = &(*common)->parent)
    below.push_back(common);
  path_.resize((*common)->depth + 1);
  THW_INVARIANT(path_.back().mark <= problem_.domain.mark());
  problem_.domain.undo_to(path_.back().mark);
  for (; !below.empty(); below.pop_back()) {
    const std::shared_ptr<InnerNode>& next = *below.back();
    if (next->warm_start) {
      for (const BoundChange& change : next->warm_start->deductions) problem_.domain.tighten(change);
    }
    if (!problem_.impose(next->branch)) return false;
    path_.push_back({next, problem_.domain.mark()});
  }
  return true;
}

void Tree::load_parent_basis(InnerNode& inner) {
  if (solved_.get() == &inner) return;
  if (saved_.get() == &inner) return problem_.lp.restore(snapshot_);
  if (inner.warm_start && inner.warm_start->has_basis()) problem_.lp.unpack_basis(inner.warm_start->basis);
}

LpStatus Tree::solve() {
  const int64_t before = problem_.lp.work();
  const LpStatus status = problem_.solve();
  work_ += problem_.lp.work() - before;
  ++solves_;
  solved_.reset();
  return status;
}

LpStatus Tree::solve_initial_lp(const Node& node) {
  if (!node.parent) return solve();
  Subproblem& p = problem_;
  if (!move_to(node.parent)) return LpStatus::kCutOff;
  const size_t mark = p.domain.mark();
  LpStatus status = LpStatus::kCutOff;
  if (p.impose(node.branch)) {
    p.pseudocosts.record_inferences(node.branch, p.domain.mark() - mark);
    load_parent_basis(*node.parent);
    status = solve();
    if (status <= LpStatus::kCutOff && p.lp.bound() < kInfinity)
      p.pseudocosts.record_gain(node.branch, node.distance, p.lp.bound() - node.parent->objective);
  }
  p.pseudocosts.record_cutoff(node.branch, status == LpStatus::kCutOff);
  if (node.parent->warm_start && !node.parent->warm_start->record_child_visit()) node.parent->warm_start.reset();
  return status;
}

// The relaxation is integral within the tolerance. The node is closed if the verified solution with those integer
// values is as good. Otherwise the relaxation exploits the tolerances, as with a huge coefficient on a binary variable
// whose value is 1e-7.
bool Tree::is_closed_by_solution() {
  Subproblem& p = problem_;
  const double bound = p.lp.bound();
  const double found = p.host.offer(p.lp.x());
  return bound > p.cutoff() || found - bound <= kRelativeObjectiveError * (std::abs(bound) + std::abs(p.mip.constant)) +
                                                    p.mip.objective_error;
}

// Chooses the variable that is farthest from an integer in the relaxation or, if that has no solution, any bounded one.
std::optional<SparseEntry> Tree::fallback_variable(bool has_solution) const {
  const Subproblem& p = problem_;
  std::optional<SparseEntry> choice;
  double largest = -1;
  for (const int j : p.integers) {
    const double middle = (p.domain.lower(j) + p.domain.upper(j)) / 2;
    if (p.domain.is_fixed(j) || (!has_solution && !std::isfinite(middle))) continue;
    const double value = has_solution ? std::clamp(p.lp.x()[j], p.domain.lower(j), p.domain.upper(j)) : middle;
    const double nearest = std::rint(value);
    // A branching on an exactly integral variable may remove only one value, so a wide range would take too long.
    const bool is_endless = has_solution && is_integral(value, kExactIntegrality) &&
                            p.domain.upper(j) - p.domain.lower(j) > kMostEnumeratedValues;
    if (std::abs(value - nearest) <= largest || is_endless) continue;
    largest = std::abs(value - nearest);
    choice = {j, nearest + (value < nearest || nearest == p.domain.upper(j) ? -0.5 : 0.5)};
  }
  return choice;
}

// A node whose relaxation has failed or is unreliable is branched on until its integer variables are fixed. The host
// then solves for the other variables on the user's own rows. That closes the node only if the model is not presolved:
// presolve may have removed integer variables, and excluded their other values by rows that were too lax.
Tree::NodeOutcome Tree::handle_unreliable_lp(const Node& node, bool has_solution, double objective) {
  Subproblem& p = problem_;
  p.lp.tighten_tolerance();
  if (!has_solution) p.fractional.clear();
  if (const std::optional<SparseEntry> variable = fallback_variable(has_solution)) {
    branch(node, *variable, objective);
    return NodeOutcome::kBranched;
  }
  std::vector<double> x(p.mip.integer.size());
  for (const int j : p.integers) x[j] = p.domain.lower(j);
  const bool all_fixed = std::ranges::all_of(p.integers, [&](int j) { return p.domain.is_fixed(j); });
  if (p.mip.is_presolved || !all_fixed || !p.host.solve_with_fixed_integers(x))
    unresolved_bound_ = std::min(unresolved_bound_, node.bound);
  return NodeOutcome::kClosed;
}

// Solves the relaxation of a node repeatedly, until the node is closed or neither the heuristics, reduced-cost fixing
// nor strong branching change it, and then branches.
Tree::NodeOutcome Tree::solve_node(Node& node, bool is_plunging) {
  Subproblem& p = problem_;
  deductions_.clear();
  bool ran_heuristics = is_plunging || !node.parent;
  for (LpStatus status = solve_initial_lp(node); status != LpStatus::kCutOff; status = solve()) {
    if (status == LpStatus::kUnfinished) return NodeOutcome::kInterrupted;
    if (status != LpStatus::kOptimal) return handle_unreliable_lp(node, false, node.bound);
    const double objective = p.lp.bound();
    node.bound = std::max(node.bound, p.rounded_up(objective));
    if (p.fractional.empty())
      return is_closed_by_solution() ? NodeOutcome::kClosed : handle_unreliable_lp(node, true, objective);
    p.simple_rounding();
    if (!std::exchange(ran_heuristics, true)) {
      const int64_t before = p.lp.work();
      at_node_();
      if (p.lp.work() > before) continue;
    }
    if (!p.fix_by_reduced_costs(deductions_)) break;
    const auto is_moved = [&](const SparseEntry& variable) {
      return variable.value < p.domain.lower(variable.index) || variable.value > p.domain.upper(variable.index);
    };
    if (std::ranges::any_of(p.fractional, is_moved)) continue;
    const int64_t pivot_limit = std::clamp(2 * work_ / solves_, kFewestStrongPivots, kMostStrongPivots);
    const Branching::Choice choice =
        branching_.choose(pivot_limit, branching_.work() < kStrongBranchingAllowance + work_ / 2);
    if (!choice.deduction) {
      branch(node, choice.variable, objective);
      return NodeOutcome::kBranched;
    }
    p.domain.set_objective_limit(p.cutoff() - p.mip.constant);
    p.domain.deduce(deductions_.emplace_back(*choice.deduction), "strong branching");
    if (!p.propagate()) break;
  }
  return NodeOutcome::kClosed;
}

void Tree::branch(const Node& node, const SparseEntry& variable, double objective) {
  Subproblem& p = problem_;
  const auto inner = std::make_shared<InnerNode>(node.parent, node.branch, objective);
  p.lp.save(snapshot_, false);
  p.lp.pack_basis(packed_);
  if (warm_start_bytes_ <= kMostWarmStartBytes)
    inner->warm_start = std::make_unique<NodeWarmStart>(deductions_, packed_, warm_start_bytes_);
  solved_ = saved_ = inner;
  THW_INVARIANT(inner->depth == std::ssize(path_) && (path_.empty() || path_.back().inner == node.parent));
  path_.push_back({inner, p.domain.mark()});
  if (!node.parent) root_mark_ = p.domain.mark();

  const auto least_gain = [&](int j, double x) {
    return std::min(p.pseudocosts.gain(j, x, true), p.pseudocosts.gain(j, x, false));
  };
  const auto [column, value] = variable;
  double estimate_gain = -least_gain(column, value);
  for (const auto& [j, x] : p.fractional) estimate_gain += least_gain(j, x);
  const BoundChange down{column, true, std::floor(value)};
  const BoundChange first = prefers_down(variable) ? down : down.opposite();
  for (const BoundChange& change : {first.opposite(), first}) {
    open_.push({inner, change, node.bound, static_cast<float>(std::abs(change.value - value)),
                static_cast<float>(estimate_gain + p.pseudocosts.gain(column, value, change.upper))});
  }
}

// The up branch usually implies more, so it leads to a first solution sooner, unless the variable has decreased since
// the root. Once there is an incumbent, the other plunges follow the smaller pseudocost.
bool Tree::prefers_down(const SparseEntry& variable) const {
  const auto [j, value] = variable;
  if (problem_.host.primal_bound() == kInfinity || plunges_ % kUpwardPlungePeriod == 0)
    return value < root_x_[j] - kClearDecrease;
  return problem_.pseudocosts.gain(j, value, true) < problem_.pseudocosts.gain(j, value, false);
}

double Tree::plunge_limit() const {
  const double best = problem_.host.primal_bound();
  if (backtracks_ > (best < kInfinity ? kMostBacktracks : kMostBacktracksUnsolved)) return -kInfinity;
  return std::min(problem_.host.gap_cutoff(), plunge_start_ + kPlungeGapFraction * (best - plunge_start_));
}

Node Tree::start_plunge() {
  backtracks_ = 0;
  Node node = ++plunges_ % 2 == 0 ? open_.pop_best_estimate(problem_.host.gap_cutoff(), problem_.random)
                                  : open_.pop_best_bound();
  plunge_start_ = node.bound;
  return node;
}

bool Tree::process_node() {
  const bool is_plunging = open_.can_plunge(plunge_limit());
  Node node = is_plunging ? open_.pop_newest() : start_plunge();
  if (!is_plunging && problem_.cutoff() < root_cutoff_ && !tighten_root()) return true;
  const NodeOutcome outcome = node.bound > problem_.cutoff() ? NodeOutcome::kClosed : solve_node(node, is_plunging);
  backtracks_ += outcome == NodeOutcome::kClosed ? 1 : 0;
  if (outcome == NodeOutcome::kInterrupted) {
    open_.push(std::move(node));
    return false;
  }
  if (problem_.cutoff() < pruned_at_) open_.prune(pruned_at_ = problem_.cutoff());
  return true;
}

}  // namespace thw::integer
