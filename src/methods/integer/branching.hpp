// Reliability branching. A variable is scored by its pseudocosts once they rest on enough observations. Until then it
// is scored by strong branching, which makes a limited number of dual simplex pivots in each of its children.
//
// Achterberg, Koch and Martin, "Branching rules revisited" (2005).
#pragma once

#include <optional>

#include "methods/integer/subproblem.hpp"

namespace thw::integer {

class Branching {
 public:
  struct Choice {
    SparseEntry variable{-1, 0};
    // If strong branching cuts one child off, this is the opposite bound. It holds at the node, which must then be
    // solved again.
    std::optional<BoundChange> deduction;
  };

  Branching(Subproblem& problem, int reliability) : problem_(problem), reliability_(reliability) {}

  // The relaxation must be optimal and have fractional variables. Its basis is preserved, but not its values.
  Choice choose(int64_t pivot_limit, bool allow_strong_branching);

  // Returns the work spent on strong branching, in the units of Relaxation::work().
  int64_t work() const { return work_; }

 private:
  struct Candidate {
    SparseEntry variable;
    double score;
  };

  // Returns how much the dual bound rises in one child, or infinity if that child is cut off.
  double strong_branch(const BoundChange& branch, double value, double bound, int64_t pivots);

  Subproblem& problem_;
  int reliability_;
  std::vector<Candidate> candidates_;
  std::vector<SparseEntry> fractional_;
  Relaxation::Snapshot snapshot_;
  int64_t work_ = 0;
};

}  // namespace thw::integer
