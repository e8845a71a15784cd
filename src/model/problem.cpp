#include "model/problem.hpp"

#include "base/error.hpp"

namespace thw {

void Problem::set_equalities(MatrixPtr matrix, ConstVector target) {
  if (matrix != nullptr) {
    require(matrix->cols() == dimension(), "the matrix has {} columns, but the problem has {} variables",
            matrix->cols(), dimension());
    require(target.size() == matrix->rows(), "the target has {} entries for a matrix of {} rows", target.size(),
            matrix->rows());
    require_finite(target, "target");
  }
  const bool none = matrix == nullptr || matrix->rows() == 0;
  equalities_ = none ? nullptr : std::make_shared<const Equalities>(Equalities{std::move(matrix), Buffer(target)});
}

}  // namespace thw
