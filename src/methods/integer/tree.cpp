#include "methods/integer/tree.hpp"

namespace thw::integer {
namespace {

// A plunge goes on below this share of the gap, and for so many dead ends, or more while there is no solution.
constexpr double kPlungeShare = 0.5;
constexpr int kMostBacktracks = 3;
constexpr int kMostBacktracksUnsolved = 20;
// Trials of branching variables may take this much work, and half as much as the nodes.
constexpr int64_t kTrialAllowance = 3'000;
// A doubt is settled by trying a variable's values one by one only if it has no more than this many.
constexpr double kMostValuesInDoubt = 1000;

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
    const double rest = cost > 0 ? problem.domain.lower(j) : problem.domain.upper(j);
    if (is_root_solved && std::abs(cost) > 1e-6 && !problem.lp.is_basic(j) && rest == root_x_[j])
      root_resting_.push_back({j, rest, cost});
  }
  open_.push({.bound = problem.rounded_up(root_bound_)});
}

bool Tree::tighten_root() {
  Domain& domain = problem_.domain;
  domain.undo_to(root_mark_);
  path_.resize(std::min<size_t>(path_.size(), 1));
  root_cutoff_ = problem_.cutoff();
  domain.limit_cost(root_cutoff_ - problem_.mip.constant);
  for (const auto& [j, value, cost] : root_resting_) {
    const double gap = root_cutoff_ - root_bound_;
    if (gap < 1e9 * std::abs(cost))
      domain.deduce(bound_by_reduced_cost(j, value, cost, gap), "fixing by a reduced cost at the root");
  }
  const bool possible = problem_.propagate();
  root_mark_ = domain.mark();
  if (!path_.empty()) path_[0].mark = root_mark_;
  if (!possible) open_ = {};
  return possible;
}

bool Tree::move_to(const std::shared_ptr<Fork>& fork) {
  std::vector<const std::shared_ptr<Fork>*> below;
  const std::shared_ptr<Fork>* common = &fork;
  for (; (*common)->depth >= std::ssize(path_) || path_[(*common)->depth].fork != *common; common = &(*common)->parent)
    below.push_back(common);
  path_.resize((*common)->depth + 1);
  problem_.domain.undo_to(path_.back().mark);
  for (; !below.empty(); below.pop_back()) {
    const std::shared_ptr<Fork>& next = *below.back();
    if (next->notes) {
      for (const BoundChange& change : next->notes->deductions) problem_.domain.tighten(change);
    }
    if (!problem_.impose(next->branch)) return false;
    path_.push_back({next, problem_.domain.mark()});
  }
  return true;
}

void Tree::warm_start(Fork& fork) {
  if (solved_.get() == &fork) return;
  if (saved_.get() == &fork) return problem_.lp.restore(snapshot_);
  if (fork.notes && fork.notes->has_basis()) problem_.lp.unpack_basis(fork.notes->basis);
}

LpStatus Tree::solve() {
  const int64_t before = problem_.lp.work();
  const LpStatus status = problem_.solve();
  work_ += problem_.lp.work() - before;
  ++solves_;
  solved_.reset();
  return status;
}

LpStatus Tree::solve_first(const Node& node) {
  if (!node.parent) return solve();
  Subproblem& p = problem_;
  if (!move_to(node.parent)) return LpStatus::kCutOff;
  const size_t mark = p.domain.mark();
  LpStatus status = LpStatus::kCutOff;
  if (p.impose(node.branch)) {
    p.pseudocosts.note_inferences(node.branch, p.domain.mark() - mark);
    warm_start(*node.parent);
    status = solve();
    if (status <= LpStatus::kCutOff && p.lp.bound() < kInfinity)
      p.pseudocosts.note_gain(node.branch, node.distance, p.lp.bound() - node.parent->objective);
  }
  p.pseudocosts.note_fate(node.branch, status == LpStatus::kCutOff);
  if (node.parent->notes && !node.parent->notes->note_visit()) node.parent->notes.reset();
  return status;
}

// The relaxation looks integral. If the solution with its integers is as good, the node is closed. Otherwise it rests
// on the tolerances, as with a huge coefficient on a binary variable of 1e-7.
bool Tree::is_settled_by_solution() {
  Subproblem& p = problem_;
  const double bound = p.lp.bound();
  const double found = p.host.offer(p.lp.x());
  return bound > p.cutoff() ||
         found - bound <= 1e-9 * (std::abs(bound) + std::abs(p.mip.constant)) + p.mip.objective_error;
}

// The variable that is farthest from whole in the relaxation's solution, or without a solution any that has a bound.
std::optional<Term> Tree::doubtful_variable(bool has_solution) const {
  const Subproblem& p = problem_;
  std::optional<Term> choice;
  double largest = -1;
  for (const int j : p.integers) {
    const double middle = (p.domain.lower(j) + p.domain.upper(j)) / 2;
    if (p.domain.is_fixed(j) || (!has_solution && !std::isfinite(middle))) continue;
    const double value = has_solution ? std::clamp(p.lp.x()[j], p.domain.lower(j), p.domain.upper(j)) : middle;
    const double whole = std::rint(value);
    // A variable that is exactly whole loses one value at each branching, which must come to an end.
    const bool is_endless =
        has_solution && is_whole(value, 1e-14) && p.domain.upper(j) - p.domain.lower(j) > kMostValuesInDoubt;
    if (std::abs(value - whole) <= largest || is_endless) continue;
    largest = std::abs(value - whole);
    choice = {j, whole + (value < whole || whole == p.domain.upper(j) ? -0.5 : 0.5)};
  }
  return choice;
}

// A node whose relaxation has failed, or cannot be believed, is branched on until its integer variables are fixed. The
// host then solves for the other variables on the user's own rows. That settles the node, unless presolve has removed
// integer variables, whose other values it may have ruled out by rows that were too generous.
Tree::Fate Tree::settle_doubt(const Node& node, bool has_solution, double objective) {
  Subproblem& p = problem_;
  p.lp.sharpen();
  if (!has_solution) p.fractional.clear();
  if (const std::optional<Term> variable = doubtful_variable(has_solution)) {
    branch(node, *variable, objective);
    return Fate::kBranched;
  }
  std::vector<double> x(p.mip.integer.size());
  for (const int j : p.integers) x[j] = p.domain.lower(j);
  const bool all_fixed = std::ranges::all_of(p.integers, [&](int j) { return p.domain.is_fixed(j); });
  if (p.mip.is_presolved || !all_fixed || !p.host.settle(x)) lost_bound_ = std::min(lost_bound_, node.bound);
  return Fate::kClosed;
}

Tree::Fate Tree::settle(Node& node, bool is_plunging) {
  Subproblem& p = problem_;
  deductions_.clear();
  bool has_searched = is_plunging || !node.parent;
  for (LpStatus status = solve_first(node); status != LpStatus::kCutOff; status = solve()) {
    if (status == LpStatus::kUnfinished) return Fate::kInterrupted;
    if (status != LpStatus::kOptimal) return settle_doubt(node, false, node.bound);
    const double objective = p.lp.bound();
    node.bound = std::max(node.bound, p.rounded_up(objective));
    if (p.fractional.empty()) return is_settled_by_solution() ? Fate::kClosed : settle_doubt(node, true, objective);
    p.round_freely();
    if (!std::exchange(has_searched, true)) {
      const int64_t before = p.lp.work();
      at_node_();
      if (p.lp.work() > before) continue;
    }
    if (!p.fix_by_reduced_costs(deductions_)) break;
    const auto is_moved = [&](const Term& variable) {
      return variable.value < p.domain.lower(variable.column) || variable.value > p.domain.upper(variable.column);
    };
    if (std::any_of(p.fractional.begin(), p.fractional.end(), is_moved)) continue;
    const Branching::Choice choice = branching_.choose(std::clamp<int64_t>(2 * work_ / solves_, 20, 100),
                                                       branching_.work() < kTrialAllowance + work_ / 2);
    if (!choice.deduction) {
      branch(node, choice.variable, objective);
      return Fate::kBranched;
    }
    p.domain.limit_cost(p.cutoff() - p.mip.constant);
    p.domain.deduce(deductions_.emplace_back(*choice.deduction), "strong branching");
    if (!p.propagate()) break;
  }
  return Fate::kClosed;
}

void Tree::branch(const Node& node, const Term& variable, double objective) {
  Subproblem& p = problem_;
  const auto fork = std::make_shared<Fork>(node.parent, node.branch, objective);
  p.lp.save(snapshot_, false);
  p.lp.pack_basis(packed_);
  fork->notes = ForkNotes::make(deductions_, packed_, optional_bytes_);
  solved_ = saved_ = fork;
  path_.push_back({fork, p.domain.mark()});
  if (!node.parent) root_mark_ = p.domain.mark();

  const auto least_gain = [&](int j, double x) {
    return std::min(p.pseudocosts.gain(j, x, true), p.pseudocosts.gain(j, x, false));
  };
  const auto [column, value] = variable;
  double rise = -least_gain(column, value);
  for (const auto& [j, x] : p.fractional) rise += least_gain(j, x);
  const BoundChange down{column, true, std::floor(value)};
  const BoundChange first = prefers_down(variable) ? down : down.opposite();
  for (const BoundChange& change : {first.opposite(), first}) {
    open_.push({fork, change, node.bound, static_cast<float>(std::abs(change.value - value)),
                static_cast<float>(rise + p.pseudocosts.gain(column, value, change.upper))});
  }
}

// Going up decides more, so that is the way to a first solution, unless the variable has come down since the root.
// Later plunges take turns with the cheaper way.
bool Tree::prefers_down(const Term& variable) const {
  const auto [j, value] = variable;
  if (problem_.host.best() == kInfinity || plunges_ % 3 == 0) return value < root_x_[j] - 0.4;
  return problem_.pseudocosts.gain(j, value, true) < problem_.pseudocosts.gain(j, value, false);
}

double Tree::plunge_limit() const {
  const double best = problem_.host.best();
  if (backtracks_ > (best < kInfinity ? kMostBacktracks : kMostBacktracksUnsolved)) return -kInfinity;
  return std::min(problem_.host.good_enough(), plunge_start_ + kPlungeShare * (best - plunge_start_));
}

Node Tree::start_plunge() {
  backtracks_ = 0;
  Node node =
      ++plunges_ % 2 == 0 ? open_.pop_promising(problem_.host.good_enough(), problem_.random) : open_.pop_best();
  plunge_start_ = node.bound;
  return node;
}

bool Tree::process_node() {
  const bool is_plunging = open_.can_plunge(plunge_limit());
  Node node = is_plunging ? open_.pop_newest() : start_plunge();
  if (!is_plunging && problem_.cutoff() < root_cutoff_ && !tighten_root()) return true;
  const Fate fate = node.bound > problem_.cutoff() ? Fate::kClosed : settle(node, is_plunging);
  backtracks_ += fate == Fate::kClosed ? 1 : 0;
  if (fate == Fate::kInterrupted) {
    open_.push(std::move(node));
    return false;
  }
  if (problem_.cutoff() < pruned_at_) open_.prune(pruned_at_ = problem_.cutoff());
  return true;
}

}  // namespace thw::integer
