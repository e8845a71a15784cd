// One complete search: presolve, the root node with its cuts and heuristics, and the tree. When many variables have
// been fixed globally, the search restarts on the remaining problem. RINS and RENS run a small search of the same kind,
// a sub-MIP, on their neighbourhood.
#pragma once

#include "methods/integer/cuts/cut_rounds.hpp"
#include "methods/integer/mip_presolve.hpp"
#include "methods/integer/tree.hpp"

namespace thw::integer {

struct SearchSettings {
  bool presolve = true;
  bool heuristics = true;
  int cut_rounds = 0;
  int reliability = 0;
  std::uint64_t seed = 0;
  bool is_sub_mip = false;
  std::function<void(const std::string&)> log;
};

// A Search is the Host of its own components: it postsolves their points and passes them on to its own host.
class Search final : private Host {
 public:
  // kUnbounded means that the relaxation is unbounded.
  enum class Event { kPrepared, kNode, kEnded, kUnbounded };

  // `incumbent` is empty if no solution is known.
  Search(Mip mip, SearchSettings settings, Host& host, std::vector<double> incumbent, Pseudocosts pseudocosts);

  // Runs one stage of the root, or one node. An interrupt ends the step early, and the search can be continued.
  Event step();

  // Returns the dual bound on the solutions that are better than the incumbent, which is infinite if there are none.
  double bound() const;
  size_t open_nodes() const { return tree_ ? tree_->open_nodes() : 0; }
  int64_t pivots() const { return earlier_pivots_ + (problem_ ? problem_->lp.pivots() : 0); }
  bool has_solved_root() const { return root_bound_ > -kInfinity; }

 private:
  enum class Stage { kPresolve, kCuts, kHeuristics, kStartTree, kTree, kEnded };
  // At first RENS and RINS leave this fraction of the integer variables free.
  static constexpr double kFirstFreeFraction = 0.25;

  double primal_bound() const override { return host_.primal_bound(); }
  double gap_cutoff() const override { return host_.gap_cutoff(); }
  double offer(ConstVector x) override;
  bool solve_with_fixed_integers(ConstVector x) override {
    return !settings_.is_sub_mip && host_.solve_with_fixed_integers(x);
  }
  bool is_interrupted() override { return host_.is_interrupted(); }

  Event end(double bound);
  Event presolve();
  Event step_at_root();
  Event step_in_tree();
  bool restart_if_worthwhile();
  Mip current_model() const;
  void run_root_heuristic();
  void run_node_heuristics();
  void solve_sub_mip(bool around_incumbent);

  Mip unpresolved_;  // This is the input of the next presolve.
  SearchSettings settings_;
  Host& host_;
  std::vector<double> incumbent_;
  Pseudocosts pseudocosts_;
  MipPresolve presolve_;
  std::unique_ptr<Subproblem> problem_;
  std::unique_ptr<CutRounds> cuts_;
  std::unique_ptr<Tree> tree_;
  Stage stage_ = Stage::kPresolve;
  double root_bound_ = -kInfinity;
  double final_bound_ = -kInfinity;
  int root_heuristics_ = 0;
  int restarts_ = 0;
  int64_t nodes_ = 0;  // A restart resets this count.
  int64_t earlier_pivots_ = 0;
  double best_at_last_check_ = kInfinity;
  // These record the effort and the success of the heuristics.
  int dives_ = 0;
  int64_t dive_work_ = 0;
  int64_t sub_mip_work_ = 0;
  std::array<double, 2> free_fractions_{kFirstFreeFraction, kFirstFreeFraction};  // RENS comes first, then RINS.
  int sub_mips_ = 0;
  int sub_mip_successes_ = 0;
};

}  // namespace thw::integer
