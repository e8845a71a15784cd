// The cutting-plane loop at the root, which separates cuts in rounds as long as they raise the dual bound.
#pragma once

#include "methods/integer/cuts/separators.hpp"

namespace thw::integer {

class CutRounds {
 public:
  enum class Verdict { kAdded, kFinished, kInfeasible };

  CutRounds(Subproblem& problem, int most_rounds);

  // Runs one round on an optimal relaxation, which must then be solved again. The last round removes the slack cuts.
  Verdict next();
  // After the last round, removes all cuts if they close too little of the gap for how much they slow the relaxation.
  // Returns whether it removed them.
  bool drop_if_useless();

 private:
  bool is_stalled();
  bool separate();
  void change_rows(const std::vector<const Cut*>& fresh, int longest_idle);

  Subproblem& problem_;
  Probing probing_;
  CutPool pool_;
  int rounds_left_;
  std::vector<double> bounds_;  // This holds the dual bound before each round.
  std::vector<int> idle_;       // This counts for each cut of the relaxation the rounds in which it has been slack.
};

}  // namespace thw::integer
