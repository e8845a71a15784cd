// This is the quadratic model of L-BFGS-B in compact form, B = theta I - W M W' with W = [theta S, Y]. It keeps the
// products of the history over the free variables F and the active ones A up to date as variables change sets. With D
// the diagonal of S'Y, and L the part of S'Y where s is newer than y, the two small matrices are
//
//   M^-1 = [ theta S'S   L ]      K = M^-1 - W_F' W_F / theta = [ theta S_A' S_A    L - S_F' Y_F          ]
//          [ L'         -D ]                                    [ (L - S_F' Y_F)'   -D - Y_F' Y_F / theta ]
//
// The factor theta of W is moved into M and K, so that callers see W = [S Y]. Everything is indexed by slot.
#pragma once

#include <vector>

#include "methods/smooth/limited_memory/pair_history.hpp"
#include "methods/smooth/limited_memory/saddle_system.hpp"

namespace thw {

class BoxModel {
 public:
  explicit BoxModel(PairHistory history);

  PairHistory& history() { return history_; }
  bool empty() const { return history_.pairs() == 0; }
  double theta() const { return theta_; }
  void set_theta(double theta) { theta_ = theta; }
  void clear();

  // Adds the pair of `move`, with y scaled by `factor`, if s'y > 0. The same pass computes out = W' v.
  void add_pair(const Move& move, double factor, const Buffer& v, Vector out);
  // Computes out = W' v.
  void project(const Buffer& v, Vector out);

  bool is_free(size_t i) const { return free_[i] != 0; }
  void set_free(size_t i, bool free) {
    if (free != is_free(i)) toggle_free(i);
  }

  // These factor M^-1 and K. Each returns false if rounding has made its matrix singular.
  bool factor_middle();
  bool factor_reduced();
  // Computes x = M x.
  void apply_middle(Vector x) { middle_.solve(x); }
  // Computes x = K^-1 x.
  void solve_reduced(Vector x) { reduced_.solve(x); }

 private:
  double& at(Buffer& matrix, size_t i, size_t j) const { return matrix[i * history_.capacity() + j]; }
  void toggle_free(size_t i);
  void add_products(size_t slot);

  PairHistory history_;
  size_t next_slot_ = 0;
  double theta_ = 1;
  std::vector<char> free_;
  Buffer diagonal_;   // D
  Buffer ss_;         // S'S
  Buffer lower_;      // L
  Buffer ss_active_;  // S_A' S_A
  Buffer yy_free_;    // Y_F' Y_F
  Buffer mixed_;      // L - S_F' Y_F
  SaddleSystem middle_;
  SaddleSystem reduced_;
  Buffer step_;
  Buffer free_change_;
  Buffer projections_;
  Buffer row_;
  Buffer active_sum_;
};

}  // namespace thw
