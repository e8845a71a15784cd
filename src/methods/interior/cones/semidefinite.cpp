#include "methods/interior/cones/semidefinite.hpp"

#include <numeric>

#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/kkt/panel_ldl.hpp"

namespace thw::interior {
namespace {

// Up to this order the Frobenius norm is tried as a bound on the eigenvalues before the Lanczos iteration.
constexpr size_t kSmallBlock = 8;
// The Schur complement is stored as a dense block if the cliques have this fraction of its entries.
constexpr double kDenseComplement = 0.2;

// A matrix product does about six times the arithmetic of vector loops in the same time, and short loops are slower
// still.
bool is_sparse(const BlockShape& shape) {
  return shape.positions.size() * (shape.order + 40) * 6 < shape.packed_size() * shape.order;
}

// These convert between a packed upper triangle and that of a dense block.
void unpack(const double* packed, DenseBlock out) {
  for (size_t j = 0; j < out.cols; packed += ++j) std::copy_n(packed, j + 1, &out.at(0, j));
}

void pack(DenseBlock upper, double* packed) {
  for (size_t j = 0; j < upper.cols; packed += ++j) std::copy_n(&upper.at(0, j), j + 1, packed);
}

// Computes out = a V, where V has these values on the pattern. `work` is overwritten.
void multiply_by_sparse(const BlockShape& shape, DenseBlock a, ConstVector values, DenseBlock work, DenseBlock out) {
  const bool sparse = is_sparse(shape);
  (sparse ? out : work).clear();
  for (size_t k = 0; k < values.size(); ++k) {
    const auto [i, j] = shape.positions[k];
    if (!sparse) {
      work.at(i, j) = work.at(j, i) = values[k];
    } else if (values[k] != 0) {
      kernels::add_scaled(out.column(j), values[k], a.column(i), out.column(j));
      if (i != j) kernels::add_scaled(out.column(i), values[k], a.column(j), out.column(i));
    }
  }
  if (!sparse) multiply(1, a, work, 0, out);
}

// Writes the entries of a symmetric matrix on the pattern, doubled where they are off the diagonal.
void restrict_to_pattern(const BlockShape& shape, DenseBlock upper, Vector out) {
  for (size_t k = 0; k < out.size(); ++k) {
    const auto [i, j] = shape.positions[k];
    out[k] = (i == j ? 1 : 2) * upper.at(i, j);
  }
}

// This does the same for a'b, which must be symmetric. `work` is overwritten.
void product_on_pattern(const BlockShape& shape, DenseBlock a, DenseBlock b, DenseBlock work, Vector out) {
  if (!is_sparse(shape)) {
    multiply_into_upper(1, a.transpose(), b, 0, work);
    return restrict_to_pattern(shape, work, out);
  }
  for (size_t k = 0; k < out.size(); ++k) {
    const auto [i, j] = shape.positions[k];
    out[k] = (i == j ? 1 : 2) * kernels::dot(a.column(i), b.column(j));
  }
}

}  // namespace

SemidefiniteCones::SemidefiniteCones(const ConicForm& form) : scaled_rhs_(form.packed_size()) {
  size_t largest = 0;
  for (const BlockShape& shape : form.blocks) {
    blocks_.push_back(
        {shape, SchurComplement(form, shape), Buffer(2 * shape.order * shape.order), std::vector<double>(shape.order)});
    largest = std::max(largest, shape.order);
  }
  work_ = Buffer(3 * largest * largest);
}

DenseBlock SemidefiniteCones::scratch(const Block& block, size_t which) {
  const size_t n = block.shape.order;
  return {work_.data() + which * n * n, n, n, n};
}

DenseBlock SemidefiniteCones::congruence(const Block& block, DenseBlock a, ConstVector values) {
  multiply_by_sparse(block.shape, a, values, scratch(block, 0), scratch(block, 1));
  multiply_into_upper(1, scratch(block, 1), a.transpose(), 0, scratch(block, 0));
  return scratch(block, 0);
}

double SemidefiniteCones::degree() const {
  size_t sum = 0;
  for (const Block& block : blocks_) sum += block.shape.order;
  return static_cast<double>(sum);
}

void SemidefiniteCones::add_centre(PrimalDual amounts, Point& point) const {
  for (const Block& block : blocks_) {
    const BlockShape& shape = block.shape;
    for (size_t k = 0; k < shape.positions.size(); ++k) {
      const auto [i, j] = shape.positions[k];
      if (i != j) continue;
      point.s[shape.slacks.begin + k] += amounts.primal;
      point.z[shape.slacks.begin + k] += amounts.dual;
      point.dense_z[shape.packed_begin + size_t{1} * j * (j + 3) / 2] += amounts.dual;
    }
  }
}

// With Z = R'R and R S R' = U Lambda^2 U', the scaling is Y = Lambda^-1/2 U'R.
bool SemidefiniteCones::update_block(Block& block, const Point& point) {
  const size_t n = block.shape.order;
  const DenseBlock r = block.w();
  r.clear();
  unpack(&point.dense_z[block.shape.packed_begin], r);
  if (factor_cholesky(r.upper()) < n) return false;
  const DenseBlock u = congruence(block, r, block.shape.slacks.of(point.s));
  // A multiple of I, such as the starting point gives, needs no eigendecomposition.
  bool is_scalar = true;
  for (size_t j = 0; j < n; ++j) {
    const double above = kernels::max_norm({&u.at(0, j), j});
    if (!(u.at(j, j) > 0 && u.at(j, j) < kInfinity && above < kInfinity)) return false;
    is_scalar = is_scalar && above == 0 && u.at(j, j) == u.at(0, 0);
  }
  if (is_scalar) {
    kernels::fill(u.at(0, 0), block.lambda);
    u.clear();
    for (size_t j = 0; j < n; ++j) u.at(j, j) = 1;
  } else {
    symmetric_eigen(u.upper(), block.lambda);
  }
  if (!(block.lambda[0] > 0)) return false;
  const DenseBlock y = block.y();
  double* cone_rhs = &scaled_rhs_[block.shape.packed_begin];
  std::fill_n(cone_rhs, block.shape.packed_size(), 0.0);
  for (size_t j = 0; j < n; ++j) {
    cone_rhs[j * (j + 3) / 2] = block.lambda[j] = std::sqrt(block.lambda[j]);
    kernels::scale(1 / std::sqrt(block.lambda[j]), u.column(j), y.column(j));
  }
  transpose_in_place(y);
  multiply_by_upper(y, r.upper());
  gram(y, block.w().upper());
  mirror(block.w().upper());
  return true;
}

bool SemidefiniteCones::update_scaling(const Point& point) {
  return std::all_of(blocks_.begin(), blocks_.end(), [&](Block& block) { return update_block(block, point); });
}

// The predictor has dS = -Lambda - dZ in scaled coordinates, so dS dZ + dZ dS = -(Lambda dZ + dZ Lambda) - 2 dZ^2.
void SemidefiniteCones::form_corrector_rhs(const Point& /*point*/, const Point& predictor, double weight, double mu,
                                           Vector cone_rhs) {
  for (Block& block : blocks_) {
    const std::vector<double>& lambda = block.lambda;
    const DenseBlock change = scratch(block, 0);
    const DenseBlock scaled = scratch(block, 1);
    unpack(&predictor.scaled_z[block.shape.packed_begin], change);
    mirror(change.upper());
    gram(change, scaled.upper());
    for (size_t j = 0; j < lambda.size(); ++j) {
      for (size_t i = 0; i <= j; ++i)
        scaled.at(i, j) = -weight * (change.at(i, j) + 2 * scaled.at(i, j) / (lambda[i] + lambda[j]));
      scaled.at(j, j) += lambda[j] - mu / lambda[j];
    }
    pack(scaled, &scaled_rhs_[block.shape.packed_begin]);
    mirror(scaled.upper());
    multiply(1, scaled, block.y(), 0, change);
    product_on_pattern(block.shape, block.y(), change, scaled, block.shape.slacks.of(cone_rhs));
  }
}

void SemidefiniteCones::limit_steps(const Point& /*point*/, const Point& direction, PrimalDual& steps) {
  std::vector<double> roots;
  for (Block& block : blocks_) {
    roots.clear();
    for (const double value : block.lambda) roots.push_back(1 / std::sqrt(value));
    const DenseBlock relative = scratch(block, 0);
    for (const bool primal : {true, false}) {
      const double* change = &direction.scaled_z[block.shape.packed_begin];
      const double* cone_rhs = &scaled_rhs_[block.shape.packed_begin];
      double squares = 0;
      for (size_t j = 0; j < roots.size(); ++j, change += j, cone_rhs += j) {
        for (size_t i = 0; i <= j; ++i)
          relative.at(i, j) = (primal ? -cone_rhs[i] - change[i] : change[i]) * roots[i] * roots[j];
        for (size_t i = 0; roots.size() <= kSmallBlock && i <= j; ++i)
          squares += (i == j ? 1 : 2) * relative.at(i, j) * relative.at(i, j);
      }
      double& step = primal ? steps.primal : steps.dual;
      // Among many small blocks, the Frobenius norm shows for most that they do not limit the step.
      if (roots.size() <= kSmallBlock && squares * step * step <= 1) continue;
      const double rate = -least_eigenvalue_(relative.upper());
      if (!(rate * step <= 1)) step = rate > 0 ? 1 / rate : 0;
    }
  }
}

void SemidefiniteCones::apply_inverse_scaling(ConstVector v, Vector out) {
  for (Block& block : blocks_) {
    const DenseBlock product = scratch(block, 1);
    multiply_by_sparse(block.shape, block.w(), block.shape.slacks.of(v), scratch(block, 0), product);
    transpose_in_place(product);
    product_on_pattern(block.shape, product, block.w(), scratch(block, 0), block.shape.slacks.of(out));
  }
}

void SemidefiniteCones::complete(DirectionKind kind, Point& direction) {
  for (Block& block : blocks_) {
    const Range packed{block.shape.packed_begin, block.shape.packed_begin + block.shape.packed_size()};
    const Vector scaled = packed.of(direction.scaled_z);
    pack(congruence(block, block.y(), block.shape.slacks.of(direction.s)), scaled.data());
    kernels::combine(-1, scaled, kind == DirectionKind::kRefinement ? 0 : -1, scaled_rhs_.part(packed), scaled);
    if (kind == DirectionKind::kPredictor) continue;
    const DenseBlock whole = scratch(block, 0);
    unpack(scaled.data(), whole);
    mirror(whole.upper());
    multiply(1, whole, block.y(), 0, scratch(block, 1));
    multiply_into_upper(1, block.y().transpose(), scratch(block, 1), 0, whole);
    pack(whole, &direction.dense_z[packed.begin]);
    restrict_to_pattern(block.shape, whole, block.shape.slacks.of(direction.z));
  }
}

void SemidefiniteCones::declare_complement(QuasiDefinitePattern& pattern) {
  std::vector<int> index_of(pattern.order(), -1);
  std::vector<int> shared;
  double clique_entries = 0;
  for (const Block& block : blocks_) clique_entries += std::pow(block.schur.variables().size(), 2);
  // The entries of a full matrix may cancel in its pivot, which does least harm if that variable comes last.
  for (const bool full : {false, true}) {
    for (const Block& block : blocks_) {
      const std::span<const int> variables = block.schur.variables();
      for (size_t k = 0; k < variables.size(); ++k) {
        if (index_of[variables[k]] >= 0 || (!full && 2 * block.schur.entry_count(k) > block.shape.packed_size()))
          continue;
        index_of[variables[k]] = static_cast<int>(shared.size());
        shared.push_back(variables[k]);
      }
    }
  }
  is_dense_ = clique_entries >= kDenseComplement * std::pow(shared.size(), 2);
  first_entry_ = pattern.entries.size();
  for (Block& block : blocks_) {
    const std::span<const int> variables = block.schur.variables();
    for (size_t j = 0; j < variables.size(); ++j) {
      block.indices.push_back(is_dense_ ? index_of[variables[j]] : static_cast<int>(j));
      for (size_t i = j + 1; !is_dense_ && i < variables.size(); ++i) pattern.add_entry(variables[i], variables[j]);
    }
  }
  if (is_dense_) pattern.dense_nodes = std::move(shared);
}

void SemidefiniteCones::write_cliques(QuasiDefiniteValues& values) {
  if (is_dense_) return;
  double* entry = values.entries.data() + first_entry_;
  for (Block& block : blocks_) {
    const std::span<const int> variables = block.schur.variables();
    const DenseBlock clique = scratch_block(clique_, variables.size(), variables.size());
    clique.clear();
    block.schur.add_to(clique, block.indices, block.w(), work_.data());
    for (size_t j = 0; j < variables.size(); ++j) {
      values.diagonal[variables[j]] += clique.at(j, j);
      for (size_t i = j + 1; i < variables.size(); ++i) *entry++ = clique.at(i, j);
    }
  }
}

void SemidefiniteCones::add_dense_complement(DenseBlock out) {
  for (Block& block : blocks_) block.schur.add_to(out, block.indices, block.w(), work_.data());
}

}  // namespace thw::interior
