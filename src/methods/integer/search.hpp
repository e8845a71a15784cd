// One whole search: presolve, the root with its cuts and heuristics, and the tree. When many variables have been fixed
// it starts again on what is left. A heuristic runs a small search of the same kind on a neighbourhood.
#pragma once

#include "methods/integer/cuts/cut_rounds.hpp"
#include "methods/integer/reduced.hpp"
#include "methods/integer/tree.hpp"

namespace thw::integer {

struct SearchSettings {
  bool presolve = true;
  bool heuristics = true;
  int cut_rounds = 0;
  int reliability = 0;
  std::uint64_t seed = 0;
  bool is_nested = false;
  std::function<void(const std::string&)> log;
};

// It is the host of its own parts, whose points it takes back through presolve.
class Search final : private Host {
 public:
  // kUnbounded is about the relaxation.
  enum class Event { kPrepared, kNode, kEnded, kUnbounded };

  // `guide` is empty, or a solution.
  Search(Mip mip, SearchSettings settings, Host& host, std::vector<double> guide, Pseudocosts pseudocosts);

  // A stage of the root, or a node. An interrupt ends it early, with nothing lost.
  Event step();

  // On the solutions that are better than the host's; infinite if there are none.
  double bound() const;
  size_t open_nodes() const { return tree_ ? tree_->open_nodes() : 0; }
  int64_t pivots() const { return earlier_pivots_ + (problem_ ? problem_->lp.pivots() : 0); }
  bool has_solved_root() const { return root_bound_ > -kInfinity; }

 private:
  enum class Stage { kPresolve, kCuts, kHeuristics, kPlant, kTree, kEnded };

  double best() const override { return host_.best(); }
  double good_enough() const override { return host_.good_enough(); }
  double offer(ConstVector x) override;
  bool settle(ConstVector x) override { return !settings_.is_nested && host_.settle(x); }
  bool is_interrupted() override { return host_.is_interrupted(); }

  Event end(double bound);
  Event presolve();
  Event step_at_root();
  Event step_in_tree();
  bool restart_if_worthwhile();
  Mip current_model() const;
  void search_at_root();
  void search_at_node();
  void search_neighbourhood(bool around_guide);

  Mip waiting_;  // for presolve
  SearchSettings settings_;
  Host& host_;
  std::vector<double> guide_;
  Pseudocosts pseudocosts_;
  Reductions reductions_;
  std::unique_ptr<Subproblem> problem_;
  std::unique_ptr<CutRounds> cuts_;
  std::unique_ptr<Tree> tree_;
  Stage stage_ = Stage::kPresolve;
  double root_bound_ = -kInfinity;
  double final_bound_ = -kInfinity;
  int root_heuristics_ = 0;
  int restarts_ = 0;
  int64_t nodes_ = 0;  // since the last restart
  int64_t earlier_pivots_ = 0;
  double best_at_last_check_ = kInfinity;
  // Of the heuristics.
  int dives_ = 0;
  int64_t dive_work_ = 0;
  int64_t nested_work_ = 0;
  std::array<double, 2> free_shares_{0.25, 0.25};  // around the relaxation, and around the guide
  int nested_searches_ = 0;
  int nested_successes_ = 0;
};

}  // namespace thw::integer
