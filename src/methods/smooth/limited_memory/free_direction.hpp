// This is the L-BFGS direction without bounds, in the compact form of Byrd, Nocedal and Schnabel, "Representations of
// quasi-Newton matrices and their use in limited memory methods" (1994). With R the upper triangle of S'Y, in order of
// age, and D its diagonal, it computes
//
//   p = R^-1 S'g,   q = R^-T ((D + gamma Y'Y) p - gamma Y'g),   H g = gamma g + S q - gamma Y p.
//
// One pass over the history gives S'g and Y'g, and a second gives H g. The new columns of R and Y'Y need no third pass,
// because they equal the change in S'g and Y'g since the last iteration.
#pragma once

#include "methods/smooth/limited_memory/pair_history.hpp"
#include "methods/smooth/secant_rules.hpp"

namespace thw {

class FreeLbfgsDirection final : public Direction {
 public:
  FreeLbfgsDirection(PairHistory history, const SecantRules& rules);

  Proposal propose(IterateView at, Buffer& direction) override;
  void update(const Move& move) override;
  bool restart() override;

 private:
  void multiply(const Buffer& matrix, const double* vector, double* out) const;
  void drop_pair(size_t slot);
  void add_pair(size_t slot, double factor, const kernels::PairProducts& products);

  PairHistory history_;
  SecantRules rules_;
  size_t next_slot_ = 0;
  bool has_curvature_ = false;
  double gamma_ = 1;
  // The small matrices are indexed by slot. R^-1 is kept explicitly: dropping the oldest pair only drops its row and
  // column, and products with it have no chain of dependent steps as substitution does.
  size_t stride_;
  Buffer r_inverse_;
  Buffer r_inverse_transposed_;
  Buffer yy_;
  Buffer sy_diagonal_;
  Buffer projection_;
  Buffer earlier_projection_;
  Buffer first_work_;
  Buffer second_work_;
  Buffer weights_;
};

}  // namespace thw
