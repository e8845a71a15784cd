#include "linalg/singular.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"
#include "kernels/vector.hpp"
#include "linalg/dense_block.hpp"
#include "linalg/factorization/dense_svd.hpp"
#include "linalg/factorization/symmetric_eigen.hpp"
#include "linalg/lanczos.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

constexpr size_t kLongestBasis = 96;
constexpr size_t kStepsBetweenChecks = 8;
constexpr int kMostRestarts = 30;
// Of the residual, relative to the eigenvalue. The eigenvalue's error is at most that, and usually its square.
constexpr double kAccuracy = 1e-10;

// A / unit, so that no square overflows.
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
        if (a[j * rows + i] == 0) continue;
        columns.indices.push_back(static_cast<int32_t>(i));
        columns.values.push_back(a[j * rows + i] / unit);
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

// Replaces a unit `vector` by the top Ritz vector of its Krylov space. True if that is accurate.
bool lanczos_cycle(SymmetricOperator apply, Vector vector) {
  const size_t n = vector.size();
  const size_t longest = std::min(n, kLongestBasis);
  Buffer storage(n * longest);
  Buffer diagonal(longest);
  Buffer beside(longest);
  Buffer shares(longest);
  Buffer next(vector);
  for (size_t k = 1;; ++k) {
    const DenseBlock basis{storage.data(), n, k, n};
    kernels::scale(k == 1 ? 1 : 1 / beside[k - 2], next, basis.column(k - 1));
    apply(basis.column(k - 1), next);
    // Twice is enough for orthogonality to rounding.
    for (int round = 0; round < 2; ++round) {
      multiply_vector(1, basis.transpose(), next.data(), 0, shares.data());
      multiply_vector(-1, basis, shares.data(), 1, next.data());
      diagonal[k - 1] += shares[k - 1];
    }
    beside[k - 1] = kernels::norm(next);
    const bool exhausted = k == n || beside[k - 1] <= kAccuracy * kernels::max_norm(diagonal);
    if (!exhausted && k < longest && k % kStepsBetweenChecks != 0) continue;

    Buffer entries(k * k);
    const UpperTriangle tridiagonal{entries.data(), k, k};
    for (size_t i = 0; i < k; ++i) {
      tridiagonal.at(i, i) = diagonal[i];
      if (i > 0) tridiagonal.at(i - 1, i) = beside[i - 1];
    }
    symmetric_eigen(tridiagonal, shares.part({0, k}));
    const bool accurate = exhausted || beside[k - 1] * std::abs(entries[k * k - 1]) <= kAccuracy * shares[k - 1];
    if (accurate || k == longest) {
      multiply_vector(1, basis, &tridiagonal.at(0, k - 1), 0, vector.data());
      return accurate;
    }
  }
}

}  // namespace

SingularForm::SingularForm(size_t rows, size_t cols, ConstVector a)
    : rows_(rows), cols_(cols), values_(std::min(rows, cols)), u_(rows * values_.size()), vt_(values_.size() * cols) {
  thin_svd(rows, cols, Buffer(a).data(), u_.data(), values_.data(), vt_.data());
}

void SingularForm::rebuild(Vector out) {
  size_t rank = 0;
  while (rank < values_.size() && values_[rank] > 0) ++rank;
  if (rank == 0) return kernels::fill(0, out);
  const DenseBlock u{u_.data(), rows_, rank, rows_};
  for (size_t k = 0; k < rank; ++k) kernels::scale(values_[k], u.column(k), u.column(k));
  multiply(1, u, {vt_.data(), rank, cols_, values_.size()}, 0, {out.data(), rows_, cols_, rows_});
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
  for (int cycle = 0; cycle < kMostRestarts && !accurate; ++cycle) accurate = lanczos_cycle(apply, shorter);
  array.multiply(wide, shorter, longer);
  const double value = kernels::norm(longer);
  if (accurate && value > 0) {
    kernels::scale(1 / value, longer, longer);
    pair.value = unit * value;
    return pair;
  }
  // A tight cluster of values can defeat the restarts, and by now the decomposition is no dearer.
  const size_t k = shorter.size();
  Buffer u(rows * k);
  Buffer values(k);
  Buffer vt(k * cols);
  thin_svd(rows, cols, Buffer(a).data(), u.data(), values.data(), vt.data());
  pair.left.assign(u.part({0, rows}));
  for (size_t j = 0; j < cols; ++j) pair.right[j] = vt[j * k];
  pair.value = values[0];
  return pair;
}

}  // namespace thw
