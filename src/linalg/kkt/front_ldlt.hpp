// Partial factorization of a dense symmetric frontal matrix, with pivots of order 1 and 2 that pass a threshold test.
//
// Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations" (1983).
#pragma once

#include <span>
#include <vector>

#include "base/interrupts.hpp"
#include "linalg/dense_block.hpp"
#include "linalg/factorization/inertia.hpp"

namespace thw {

// The inverse of the block diagonal D, by its diagonal and the entries just below it, in the order of elimination.
struct InversePivots {
  std::vector<double> diagonal;
  std::vector<double> below;
  Inertia inertia;
};

class FrontLdlt {
 public:
  // No entry of L exceeds 1 / threshold in size.
  explicit FrontLdlt(double threshold) : threshold_(threshold) {}

  // Eliminates as many of the first `candidates` columns as pass the test, and returns their number. They are moved to
  // the front, with their `labels`, and replaced by the columns of L. The rest of the lower triangle becomes the Schur
  // complement. The pivots are appended.
  size_t factor(DenseBlock front, size_t candidates, std::span<int> labels, InversePivots& pivots);

 private:
  bool try_pivot(size_t column);
  double* updated_column(size_t column, size_t slot);
  double largest_except(const double* column, size_t first, size_t second) const;
  void exchange(size_t place, size_t column);
  void eliminate_one(size_t column);
  void eliminate_two(size_t first, size_t second);
  void update_rest();

  double threshold_;
  DenseBlock front_;
  size_t candidates_ = 0;
  std::span<int> labels_;
  InversePivots* pivots_ = nullptr;
  // The columns before `done_` are eliminated, and those from `applied_` on have not yet changed the rest.
  size_t applied_ = 0;
  size_t done_ = 0;
  // Those columns of L D, and then the one or two columns that are being tried.
  DenseBlock weighted_;
  std::vector<double> storage_;
  InterruptPacer pacer_;
};

}  // namespace thw
