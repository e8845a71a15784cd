// Each set in this file is a point plus a closed convex cone K. The projection on K gives all their operations, because
// y'x is bounded above on K if and only if the projection of y on K is 0.
#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "linalg/dense_block.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"

namespace thw::sets {
namespace {

class ShiftedCone : public Set {
 public:
  ShiftedCone(size_t n, std::string_view name, bool has_interior)
      : Set(n, {.name = name, .projection = true, .has_interior = has_interior}) {}

  double violation(ConstVector x) const override { return projection_distance(*this, x); }

  void project(ConstVector y, Vector out) const override {
    copy_entries(y, out);
    project_direction(out);
  }

  double support(ConstVector y, Vector point) const final {
    Buffer work(y);
    project_direction(work);
    if (!(kernels::max_norm(work) <= kMembershipSlack * kernels::max_norm(y))) return kInfinity;
    work.fill(0);
    project(work, work);
    if (!point.empty()) copy_entries(work, point);
    return kernels::dot(y, work);
  }
  bool has_support() const final { return true; }

 protected:
  // Projects on K, in place.
  virtual void project_direction(Vector y) const = 0;
};

// This is the affine subspace Q'x = levels, where Q has orthonormal columns. With one column it can also be the
// half-space Q'x <= levels.
class AffineSet final : public ShiftedCone {
 public:
  AffineSet(size_t n, std::string_view name, Buffer normals, Buffer levels, bool one_sided)
      : ShiftedCone(n, name, one_sided || levels.empty()),
        normals_(std::move(normals)),
        levels_(std::move(levels)),
        one_sided_(one_sided) {
    require(!std::isnan(kernels::max_norm(levels_)), "the {} lies too far from the origin for a double", name);
  }

  void project(ConstVector y, Vector out) const override {
    copy_entries(y, out);
    // The second round removes the error of the first, which is relative to y and not to its projection.
    for (int round = 0; round < 2; ++round) move_to(1, out);
  }

 private:
  void project_direction(Vector y) const override { move_to(0, y); }

  void move_to(double level_factor, Vector x) const {
    for (size_t k = 0; k < levels_.size(); ++k) {
      const ConstVector normal = normals_.part({k * x.size(), (k + 1) * x.size()});
      const double excess = kernels::dot(normal, x) - level_factor * levels_[k];
      if (!one_sided_ || excess > 0) kernels::add_scaled(x, -excess, normal, x);
    }
  }

  Buffer normals_;
  Buffer levels_;
  bool one_sided_;
};

class SecondOrderCone final : public ShiftedCone {
 public:
  explicit SecondOrderCone(size_t n) : ShiftedCone(n, "second-order cone", true) {}

 private:
  void project_direction(Vector y) const override {
    const Vector rest = y.subspan(1);
    const double length = kernels::norm(rest);
    if (length <= y[0]) return;
    if (length <= -y[0]) return kernels::fill(0, y);
    y[0] = y[0] / 2 + length / 2;
    kernels::scale(y[0] / length, rest, rest);
  }
};

class PsdCone final : public ShiftedCone {
 public:
  explicit PsdCone(size_t order) : ShiftedCone(checked_product(order, order), "PSD cone", order == 1), order_(order) {}

 private:
  // The projection is W W', where W holds the eigenvectors of the symmetric part with positive eigenvalues, each scaled
  // by the square root of its eigenvalue.
  void project_direction(Vector y) const override {
    const DenseBlock matrix{y.data(), order_, order_, order_};
    Buffer storage(y.size());
    const DenseBlock vectors{storage.data(), order_, order_, order_};
    for (size_t j = 0; j < order_; ++j) {
      for (size_t i = 0; i <= j; ++i) vectors.at(i, j) = matrix.at(i, j) / 2 + matrix.at(j, i) / 2;
    }
    Buffer values(order_);
    symmetric_eigen(vectors.upper(), values);
    const auto first = static_cast<size_t>(std::ranges::upper_bound(values, 0.0) - values.begin());
    if (first == order_) return kernels::fill(0, y);
    for (size_t k = first; k < order_; ++k) kernels::scale(std::sqrt(values[k]), vectors.column(k), vectors.column(k));
    const DenseBlock w = vectors.part({0, order_}, {first, order_});
    multiply_into_upper(1, w, w.transpose(), 0, matrix);
    for (size_t j = 0; j < order_; ++j) {
      for (size_t i = 0; i < j; ++i) matrix.at(j, i) = matrix.at(i, j);
    }
  }

  size_t order_;
};

SetPtr one_row(std::string_view name, ConstVector normal, double offset, bool one_sided) {
  checked_set_dimension(normal.size());
  require_finite(normal, "normal");
  require(std::isfinite(offset), "the offset must be finite, not {}", offset);
  const double top = kernels::max_norm(normal);
  require(top > 0, "the normal of a {} must not be 0", name);
  Buffer unit(normal);
  for (double& entry : unit) entry /= top;
  const double length = kernels::norm(unit);
  kernels::scale(1 / length, unit, unit);
  Buffer level(1);
  level[0] = offset / length / top;
  return std::make_shared<AffineSet>(normal.size(), name, std::move(unit), std::move(level), one_sided);
}

}  // namespace

SetPtr hyperplane(ConstVector normal, double offset) { return one_row("hyperplane", normal, offset, false); }

SetPtr half_space(ConstVector normal, double offset) { return one_row("half-space", normal, offset, true); }

// With rows of unit length and A' = Q S V', the equations read Q'x = S^-1 V'target.
SetPtr affine_subspace(const Matrix& a, ConstVector target) {
  const size_t n = checked_set_dimension(a.cols());
  const size_t m = a.rows();
  require(target.size() == m, "the target has {} entries for a matrix of {} rows", target.size(), m);
  require_finite(target, "target");
  Buffer rows(checked_product(m, n));
  copy_to_dense(a, Layout::kRowMajor, rows);
  Buffer right(target);
  for (size_t i = 0; i < m; ++i) {
    const Vector row = rows.part({i * n, (i + 1) * n});
    const double length = kernels::norm(row);
    require(length > 0 || right[i] == 0, "the subspace is empty: row {} is 0, but its target is {}", i, right[i]);
    if (length == 0) continue;
    for (double& entry : row) entry /= length;
    right[i] /= length;
  }
  const size_t k = std::min(m, n);
  Buffer q(n * k);
  Buffer values(k);
  Buffer vt(k * m);
  thin_svd(n, m, rows.data(), q.data(), values.data(), vt.data());
  size_t rank = 0;
  while (rank < k && values[rank] > 4 * static_cast<double>(std::max(m, n)) * kEpsilon * values[0]) ++rank;

  Buffer levels(rank);
  if (rank > 0) {
    const DenseBlock kept{vt.data(), rank, m, k};
    multiply_vector(1, kept, right.data(), 0, levels.data());
    multiply_vector(-1, kept.transpose(), levels.data(), 1, right.data());
    for (size_t i = 0; i < rank; ++i) levels[i] /= values[i];
    require(!(kernels::norm(right) > kMembershipSlack * kernels::norm(levels)),
            "the subspace is empty: its dependent rows disagree by {:.3g}", kernels::norm(right));
  }
  return std::make_shared<AffineSet>(n, "affine subspace", std::move(q), std::move(levels), false);
}

SetPtr second_order_cone(size_t n) { return std::make_shared<SecondOrderCone>(n); }

SetPtr psd_cone(size_t order) { return std::make_shared<PsdCone>(order); }

}  // namespace thw::sets
