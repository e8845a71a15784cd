#include "methods/smooth/least_squares/damped_system.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

// The dense solver factors [A r] by QR once. Each damping then costs one QR factorization of the smaller matrix [R Q'r;
// sqrt(damping) I 0].
class DenseSystem final : public DampedSystem {
 public:
  DenseSystem(size_t m, size_t n)
      : m_(m), n_(n), reduced_(checked_product(m, n + 1)), stacked_(checked_product(2 * n, n + 1)), frozen_(n) {}

  void load(ConstVector jacobian, ConstVector scales, ConstVector residuals) override {
    for (size_t j = 0; j < n_; ++j) {
      kernels::scale(scales[j], jacobian.subspan(j * m_, m_), reduced_.part({j * m_, (j + 1) * m_}));
      frozen_[j] = scales[j] == 0 ? 1 : 0;
    }
    kernels::scale(-1, residuals, reduced_.part({n_ * m_, reduced_.size()}));
    triangularize(m_, n_ + 1, reduced_.data());
  }

  bool solve(double damping, Vector p) override {
    const UpperTriangle r = factor();
    stacked_.fill(0);
    for (size_t j = 0; j <= n_; ++j) {
      std::copy_n(&reduced_[j * m_], std::min({j + 1, m_, n_}), &r.at(0, j));
      if (j < n_) r.at(n_ + j, j) = std::sqrt(damping + frozen_[j]);
    }
    if (damping > 0 || kernels::max_norm(frozen_) > 0) triangularize(2 * n_, n_ + 1, stacked_.data());
    // A pivot is compared with its own column, so that the scales do not matter.
    for (size_t j = 0; j < n_; ++j) {
      if (!(std::abs(r.at(j, j)) > 8 * kEpsilon * kernels::max_norm(r.above(j)))) return false;
    }
    std::copy_n(&r.at(0, n_), n_, p.begin());
    solve_upper(r, p);
    return true;
  }

  void apply_inverse(Vector v) override {
    solve_upper_transposed(factor(), v);
    solve_upper(factor(), v);
  }

 private:
  UpperTriangle factor() { return {stacked_.data(), n_, 2 * n_}; }

  size_t m_;
  size_t n_;
  Buffer reduced_;
  Buffer stacked_;
  Buffer frozen_;
};

// Returns the sparsity pattern of A'A, including the whole diagonal.
Compressed normal_pattern(const Compressed& rows, const Compressed& columns) {
  Compressed normal;
  std::vector<size_t> seen_in(columns.lines(), columns.lines());
  for (size_t j = 0; j < columns.lines(); ++j) {
    const auto add = [&](size_t i) {
      if (std::exchange(seen_in[i], j) != j) normal.indices.push_back(static_cast<int32_t>(i));
    };
    add(j);
    for (const int32_t row : columns.line(j).of(std::span(columns.indices))) {
      for (const int32_t i : rows.line(row).of(std::span(rows.indices))) add(i);
    }
    std::sort(normal.indices.begin() + normal.starts.back(), normal.indices.end());
    normal.end_line();
    require_memory_for(4 * normal.indices.size());
  }
  normal.values.resize(normal.indices.size());
  return normal;
}

// The sparse solver factors the normal equations A'A + damping I by Cholesky.
class SparseSystem final : public DampedSystem {
 public:
  SparseSystem(const Compressed& pattern, size_t n)
      : rows_(pattern),
        normal_(normal_pattern(rows_, transpose(rows_, n))),
        cholesky_(normal_),
        right_(n),
        column_(n) {}

  void load(ConstVector jacobian, ConstVector scales, ConstVector residuals) override {
    for (size_t k = 0; k < jacobian.size(); ++k) rows_.values[k] = jacobian[k] * scales[rows_.indices[k]];
    const Compressed columns = transpose(rows_, right_.size());
    kernels::dot_lines(columns.view(columns.values.data()), residuals.data(), right_.data());
    for (size_t j = 0; j < columns.lines(); ++j) {
      for (int64_t k = columns.starts[j]; k < columns.starts[j + 1]; ++k) {
        const kernels::SparseLines row{&rows_.starts[columns.indices[k]], rows_.indices.data(), rows_.values.data(), 1};
        kernels::add_lines(row, &columns.values[k], column_.data());
      }
      if (scales[j] == 0) column_[j] = 1;
      for (int64_t k = normal_.starts[j]; k < normal_.starts[j + 1]; ++k)
        normal_.values[k] = std::exchange(column_[normal_.indices[k]], 0);
    }
  }

  bool solve(double damping, Vector p) override {
    if (!cholesky_.factor(normal_.values, damping)) return false;
    kernels::scale(-1, right_, p);
    cholesky_.solve(p);
    return true;
  }

  void apply_inverse(Vector v) override { cholesky_.solve(v); }

 private:
  Compressed rows_;
  Compressed normal_;
  SparseCholesky cholesky_;
  Buffer right_;
  Buffer column_;
};

}  // namespace

std::unique_ptr<DampedSystem> make_damped_system(const FunctionTraits& traits, size_t dimension) {
  if (traits.jacobian_pattern) return std::make_unique<SparseSystem>(*traits.jacobian_pattern, dimension);
  return std::make_unique<DenseSystem>(traits.residuals, dimension);
}

}  // namespace thw
