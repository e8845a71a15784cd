#include "linalg/factorization/dense_ldlt.hpp"

#include <array>

#include "base/interrupts.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {

// This is the eigendecomposition of a block of D. A 2 by 2 block has the eigenvectors (cosine, -sine) and (sine,
// cosine).
struct DenseLdlt::Block {
  size_t order;
  std::array<double, 2> eigenvalues;
  double cosine = 1;
  double sine = 0;
};

DenseLdlt::DenseLdlt(size_t order)
    : order_(order), values_(checked_product(order, order)), off_diagonal_(order), swaps_(order) {
  double wanted = 0;
  LAPACKE_dsytrf_rk_work(LAPACK_COL_MAJOR, 'U', lapack_size(order_), values_.data(), lapack_stride(order_),
                         off_diagonal_.data(), swaps_.data(), &wanted, -1);
  work_ = Buffer(static_cast<size_t>(std::max(wanted, 1.0)));
}

void DenseLdlt::factor() {
  if (order_ == 0) return;
  check_time_for(std::pow(static_cast<double>(order_), 3) / 2);
  LAPACKE_dsytrf_rk_work(LAPACK_COL_MAJOR, 'U', lapack_size(order_), values_.data(), lapack_stride(order_),
                         off_diagonal_.data(), swaps_.data(), work_.data(), lapack_size(work_.size()));
}

// One Jacobi rotation diagonalizes a block of order 2.
DenseLdlt::Block DenseLdlt::block_at(size_t first) const {
  const double top = values_[first * (order_ + 1)];
  if (swaps_[first] >= 0) return {1, {top, 0}};
  const double bottom = values_[(first + 1) * (order_ + 1)];
  const double off_diagonal = off_diagonal_[first + 1];
  const double ratio = (bottom - top) / (2 * off_diagonal);
  const double tangent = std::copysign(1.0, ratio) / (std::abs(ratio) + std::hypot(1.0, ratio));
  const double cosine = 1 / std::hypot(1.0, tangent);
  return {2, {top - tangent * off_diagonal, bottom + tangent * off_diagonal}, cosine, tangent * cosine};
}

template <class Visit>
void DenseLdlt::for_each_eigenvalue(const Visit& visit) const {
  for (size_t first = 0; first < order_;) {
    const Block block = block_at(first);
    for (size_t k = 0; k < block.order; ++k) visit(block.eigenvalues[k]);
    first += block.order;
  }
}

Inertia DenseLdlt::inertia() const {
  Inertia counts;
  for_each_eigenvalue([&](double e) { counts.count(e); });
  return counts;
}

Determinant DenseLdlt::determinant() const {
  Determinant product;
  for_each_eigenvalue([&](double e) { product.multiply(e); });
  return product;
}

// The factorization swapped rows from the last to the first, so the swaps are undone from the first to the last.
std::vector<double> DenseLdlt::pivots_by_row() const {
  std::vector<double> pivots;
  for_each_eigenvalue([&](double e) { pivots.push_back(e); });
  for (size_t i = 0; i < order_; ++i) std::swap(pivots[i], pivots[std::abs(swaps_[i]) - 1]);
  return pivots;
}

bool DenseLdlt::floor_blocks(double floor) {
  const UpperTriangle d = matrix();
  bool changed = false;
  for (size_t i = 0; i < order_;) {
    const auto [order, eigenvalues, c, s] = block_at(i);
    const double first = std::max(floor, std::abs(eigenvalues[0]));
    const double second = std::max(floor, std::abs(eigenvalues[1]));
    changed = changed || first != eigenvalues[0] || (order == 2 && second != eigenvalues[1]);
    d.at(i, i) = order == 1 ? first : c * c * first + s * s * second;
    if (order == 2) {
      d.at(i + 1, i + 1) = s * s * first + c * c * second;
      off_diagonal_[i + 1] = c * s * (second - first);
      // LAPACK's solve divides by the off-diagonal entry, so a block that has become diagonal is marked as two 1 by 1
      // blocks.
      if (std::abs(off_diagonal_[i + 1]) <= kEpsilon * std::min(first, second)) {
        off_diagonal_[i + 1] = 0;
        swaps_[i] = std::abs(swaps_[i]);
        swaps_[i + 1] = std::abs(swaps_[i + 1]);
      }
    }
    i += order;
  }
  return changed;
}

void DenseLdlt::solve(Vector x) const {
  if (x.empty()) return;
  LAPACKE_dsytrs_3_work(LAPACK_COL_MAJOR, 'U', lapack_size(order_), lapack_size(x.size() / order_), values_.data(),
                        lapack_stride(order_), off_diagonal_.data(), swaps_.data(), x.data(), lapack_stride(order_));
}

}  // namespace thw
