#include "linalg/factorization/sparse_cholesky.hpp"

#include "kernels/vector.hpp"
#include "linalg/kkt/elimination.hpp"
#include "linalg/kkt/triangle_entries.hpp"

namespace thw {

struct SparseCholesky::State {
  explicit State(const Compressed& symmetric) : entries(symmetric), order(entries.pattern) {}

  TriangleEntries entries;
  EliminationOrder order;
  // It is made by the first factorization, since some callers want only the predicted cost.
  std::unique_ptr<LdlFactor> factor;
  QuasiDefiniteValues values{.guard = {.stops = true}};
  size_t failed_row = 0;
};

SparseCholesky::SparseCholesky(const Compressed& symmetric) : state_(std::make_unique<State>(symmetric)) {}
SparseCholesky::SparseCholesky(SparseCholesky&&) noexcept = default;
SparseCholesky& SparseCholesky::operator=(SparseCholesky&&) noexcept = default;
SparseCholesky::~SparseCholesky() = default;

bool SparseCholesky::factor(ConstVector values, double shift) {
  if (!std::isfinite(kernels::max_norm(values) + shift)) return false;
  State& s = *state_;
  if (!s.factor) s.factor = make_cheaper_ldl(s.entries.pattern, s.order);
  s.values.diagonal.resize(s.order.size());
  s.values.entries.resize(s.entries.sources.size());
  for (size_t j = 0; j < s.order.size(); ++j) s.values.diagonal[j] = s.entries.diagonal(values, j) + shift;
  for (size_t k = 0; k < s.values.entries.size(); ++k) s.values.entries[k] = values[s.entries.sources[k]];
  s.factor->factor(s.values, [](DenseBlock) {});
  // An overflow passes for a positive pivot.
  for (size_t k = 0; k < s.order.size(); ++k) {
    if (const double pivot = s.factor->pivot(k); pivot > 0 && pivot < kInfinity) continue;
    s.failed_row = s.order.node_at[k];
    return false;
  }
  return true;
}

size_t SparseCholesky::failed_row() const { return state_->failed_row; }

void SparseCholesky::solve(Vector x) {
  const size_t n = state_->order.size();
  for (; n > 0 && x.size() >= 2 * n; x = x.subspan(2 * n)) state_->factor->solve_two(x.first(n), x.subspan(n, n));
  if (!x.empty()) state_->factor->solve(x);
}

Determinant SparseCholesky::determinant() const {
  Determinant product;
  for (size_t k = 0; k < state_->order.size(); ++k) product.multiply(state_->factor->pivot(k));
  return product;
}

size_t SparseCholesky::factor_entries() const {
  return static_cast<size_t>(state_->order.entries) + state_->order.size();
}

double SparseCholesky::multiplications() const { return state_->order.multiplications; }

}  // namespace thw
