// Columns of a sparse Jacobian that share no row can be differenced together, by one move of all their variables. The
// groups are a greedy colouring of the columns, so a banded Jacobian takes as many calls as its band is wide.
//
// Curtis, Powell and Reid, "On the estimation of sparse Jacobian matrices" (1974).
#pragma once

#include "engine/smooth/differences.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

class ColumnGroups {
 public:
  // The pattern is by rows, and must outlive this.
  ColumnGroups(const Compressed& pattern, size_t columns);

  size_t count() const { return count_; }

  // This works like difference_jacobian(), but writes the entries in the order of the pattern. The box may be empty.
  bool differentiate(kernels::VectorFunction f, kernels::BoxView box, ConstVector x, ConstVector values,
                     Accuracy accuracy, Vector jacobian, Vector error) const;

 private:
  const Compressed& pattern_;
  std::vector<int32_t> group_of_;
  size_t count_ = 1;
};

}  // namespace thw
