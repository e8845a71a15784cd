// This is the partial LDL' factorization of a dense symmetric frontal matrix, with 1 by 1 and 2 by 2 pivots that pass a
// threshold test. Updates are delayed, and applied in blocks by matrix products.
//
// Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations" (1983).
#pragma once

#include <span>
#include <vector>

#include "base/interrupts.hpp"
#include "linalg/dense_block.hpp"
#include "linalg/factorization/pivots.hpp"

namespace thw {

// This stores the inverse of the block diagonal D, by its diagonal and its subdiagonal, in the order of elimination.
struct InversePivots {
  std::vector<double> diagonal;
  std::vector<double> below;
  Inertia inertia;
};

struct LdltTolerances {
  // No entry of L will exceed 1 / pivot_threshold in magnitude. Smaller thresholds delay fewer columns, and leave more
  // to the refinement.
  double pivot_threshold = 1e-3;
  // A column of the remaining matrix with no larger entry than this has the pivot 0.
  double negligible_pivot = 0;
  // A solution with this backward error is not refined.
  double backward_error = 8 * kEpsilon;
  // That error is relative to the terms of each row, plus this share of the largest entry of the right-hand side.
  double normwise_share = 0;
  // A matrix that is nearly singular can delay thousands of columns into one dense front. With this set, once many
  // are delayed, pivots are tested against the fully summed rows alone, and the first sign of singularity ends the
  // work.
  bool limits_delays = false;
};

class FrontLdlt {
 public:
  explicit FrontLdlt(LdltTolerances given) : tolerances(given) {}

  // Eliminates as many of the first `candidates` (fully summed) columns as pass the test, and returns their number.
  // They are permuted to the front together with their `labels`, and replaced by the columns of L. The rest of the
  // lower triangle becomes the Schur complement. The pivots are appended to `pivots`. If more than `max_delays` columns
  // fail, all are eliminated that are not 0 in the fully summed rows.
  size_t factor(DenseBlock front, size_t candidates, size_t max_delays, std::span<int> labels, InversePivots& pivots);

  LdltTolerances tolerances;

 private:
  void find_pivots(size_t tested_rows);
  bool try_pivot(size_t column);
  double* updated_column(size_t column, size_t slot);
  void subtract_pending(size_t column, size_t first_row, double* out) const;
  double largest_except(const double* column, size_t first, size_t second) const;
  void swap_symmetric(size_t position, size_t column);
  void eliminate_one(size_t column);
  void eliminate_two(size_t first, size_t second);
  void update_trailing();

  DenseBlock front_;
  size_t candidates_ = 0;
  // A pivot is compared with the entries in this many leading rows.
  size_t tested_rows_ = 0;
  std::span<int> labels_;
  InversePivots* pivots_ = nullptr;
  // The first `eliminated_` columns are eliminated. Those among them from `applied_` on are pending: their update has
  // not yet been applied to the trailing matrix.
  size_t applied_ = 0;
  size_t eliminated_ = 0;
  // This holds the pending columns of L D, followed by the one or two columns that are being tested as a pivot.
  DenseBlock times_d_;
  std::vector<double> storage_;
  InterruptPacer pacer_;
};

}  // namespace thw
