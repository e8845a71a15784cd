// A sample that is classified with a wide margin adds almost nothing to the Hessian. On text, three quarters of the
// data are such, and Hessian products are much faster on a packed copy of the rest.
#pragma once

#include "linalg/row_sweep.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

struct CurvedSamples {
  CurvedSamples(SparseMatrix rows, ConstVector weights, Workers& workers)
      : features(std::move(rows)), curvatures(weights), sweep(features, workers, features.cols()) {}

  SparseMatrix features;
  Buffer curvatures;
  RowSweep sweep;
};

class SampleSelector {
 public:
  SampleSelector(const Matrix& features, bool intercept)
      : features_(dynamic_cast<const SparseMatrix*>(&features)), intercept_(intercept) {}

  // The samples whose term in the Hessian has a norm above `negligible`. Null if that saves little, or the features
  // are not sparse.
  std::unique_ptr<CurvedSamples> select(ConstVector curvatures, double negligible, Workers& workers);

 private:
  const SparseMatrix* features_;
  bool intercept_;
  std::vector<double> squared_lengths_;
};

}  // namespace thw
