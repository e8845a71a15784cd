#include "linalg/singular.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/lanczos.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

// A cycle builds at most this many Lanczos vectors, tests for convergence at this interval, and is restarted at most
// this often.
constexpr size_t kMaxBasisSize = 96;
constexpr size_t kStepsBetweenChecks = 8;
constexpr int kMaxRestarts = 30;
// This bounds the residual relative to the eigenvalue. The error of the eigenvalue is at most that, and usually its
// square.
constexpr double kAccuracy = 1e-10;

// This stores A / unit, so that no square overflows.
class ScaledArray {
 public:
  ScaledArray(size_t rows, size_t cols, ConstVector a, double unit) : rows_(rows), cols_(cols) {
    // A sparse product costs about four times as much for each entry.
    if (4 * static_cast<size_t>(std::ranges::count(a, 0.0)) < 3 * a.size()) {
      dense_ = Buffer(a.size());
      for (size_t k = 0; k < a.size(); ++k) dense_[k] = a[k] / unit;
      return;
    }
    Compressed columns;
    for (size_t j = 0; j < cols; ++j) {
      for (size_t i = 0; i < rows; ++i) {
        if (a[j * rows + i] != 0) columns.add(i, a[j * rows + i] / unit);
      }
      columns.end_line();
    }
    sparse_transpose_.emplace(rows, std::move(columns));
  }

  void multiply(bool transposed, ConstVector x, Vector out) {
    if (!sparse_transpose_)
      return multiply_vector(1, {dense_.data(), rows_, cols_, rows_, transposed}, x.data(), 0, out.data());
    transposed ? sparse_transpose_->multiply(x, out) : sparse_transpose_->multiply_transposed(x, out);
  }

 private:
  size_t rows_;
  size_t cols_;
  Buffer dense_;
  std::optional<SparseMatrix> sparse_transpose_;
};

// Replaces a unit `vector` by the top Ritz vector of its Krylov space. Returns true if that has converged.
bool lanczos_cycle(SymmetricOperator apply, Vector vector) {
  const size_t n = vector.size();
  const size_t max_size = std::min(n, kMaxBasisSize);
  Buffer storage(n * max_size);
  Buffer diagonal(max_size);
  Buffer off_diagonal(max_size);
  Buffer coefficients(max_size);
  Buffer next(vector);
  for (size_t k = 1;; ++k) {
    const DenseBlock basis{storage.data(), n, k, n};
    kernels::scale(k == 1 ? 1 : 1 / off_diagonal[k - 2], next, basis.column(k - 1));
    apply(basis.column(k - 1), next);
    // Two rounds of Gram-Schmidt are enough to make the vector orthogonal up to rounding.
    for (int round = 0; round < 2; ++round) {
      multiply_vector(1, basis.transpose(), next.data(), 0, coefficients.data());
      multiply_vector(-1, basis, coefficients.data(), 1, next.data());
      diagonal[k - 1] += coefficients[k - 1];
    }
    off_diagonal[k - 1] = kernels::norm(next);
    const bool exhausted = k == n || off_diagonal[k - 1] <= kAccuracy * kernels::max_norm(diagonal);
    if (!exhausted && k < max_size && k % kStepsBetweenChecks != 0) continue;

    Buffer entries(k * k);
    const UpperTriangle tridiagonal{entries.data(), k, k};
    for (size_t i = 0; i < k; ++i) {
      tridiagonal.at(i, i) = diagonal[i];
      if (i > 0) tridiagonal.at(i - 1, i) = off_diagonal[i - 1];
    }
    symmetric_eigen(tridiagonal, coefficients.part({0, k}));
    const bool accurate =
        exhausted || off_diagonal[k - 1] * std::abs(entries[k * k - 1]) <= kAccuracy * coefficients[k - 1];
    if (accurate || k == max_size) {
      multiply_vector(1, basis, &tridiagonal.at(0, k - 1), 0, vector.data());
      return accurate;
    }
  }
}

}  // namespace

ThinSvd::ThinSvd(size_t rows, size_t cols, Buffer&& a)
    : rows_(rows), cols_(cols), values_(std::min(rows, cols)), u_(rows * values_.size()), vt_(values_.size() * cols) {
  thin_svd(rows, cols, a.data(), u_.data(), values_.data(), vt_.data());
}

void ThinSvd::rebuild(Vector out, size_t max_rank) const {
  size_t rank = 0;
  while (rank < std::min(max_rank, values_.size()) && values_[rank] > 0) ++rank;
  if (rank == 0) return kernels::fill(0, out);
  Buffer scaled(rows_ * rank);
  for (size_t k = 0; k < rank; ++k)
    kernels::scale(values_[k], u(rank).column(k), scaled.part({k * rows_, (k + 1) * rows_}));
  multiply(1, block_of(scaled, rows_, rank), vt(rank), 0, block_of(out, rows_, cols_));
}

SingularPair top_singular_pair(size_t rows, size_t cols, ConstVector a) {
  SingularPair pair{Buffer(rows), Buffer(cols)};
  const double unit = kernels::max_norm(a);
  if (std::isnan(unit)) fail(ErrorCode::kNumerical, "a matrix that is not finite has no singular values");
  if (unit == 0) {
    pair.left[0] = pair.right[0] = 1;
    return pair;
  }
  ScaledArray array(rows, cols, a, unit);
  const bool wide = rows < cols;
  const Vector shorter = wide ? pair.left : pair.right;
  const Vector longer = wide ? pair.right : pair.left;
  const auto apply = [&](ConstVector v, Vector out) {
    array.multiply(wide, v, longer);
    array.multiply(!wide, longer, out);
  };
  Random(1).fill_direction(shorter);
  kernels::scale(1 / kernels::norm(shorter), shorter, shorter);
  bool accurate = false;
  for (int cycle = 0; cycle < kMaxRestarts && !accurate; ++cycle) accurate = lanczos_cycle(apply, shorter);
  array.multiply(wide, shorter, longer);
  const double value = kernels::norm(longer);
  if (accurate && value > 0) {
    kernels::scale(1 / value, longer, longer);
    pair.value = unit * value;
    return pair;
  }
  // A tight cluster of singular values can defeat the restarts. The full decomposition costs no more than they have.
  ThinSvd svd(rows, cols, a);
  pair.left.assign(svd.u(1).column(0));
  for (size_t j = 0; j < cols; ++j) pair.right[j] = svd.vt(1).at(0, j);
  pair.value = svd.values()[0];
  return pair;
}

}  // namespace thw
