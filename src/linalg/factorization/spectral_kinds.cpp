// These are the spectral kinds of factorization: the singular value decomposition and the eigendecompositions.
#include <optional>

#include "linalg/dense_matrix.hpp"
#include "linalg/factorization/dense_decompositions.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/lapack-inl.hpp"
#include "linalg/singular.hpp"

namespace thw {
namespace {

// Computes x = V diag(values)^-1 U'b for each column of b, where `v` may be a transposed block.
void solve_spectral(DenseBlock u, ConstVector values, DenseBlock v, ConstVector b, Vector x) {
  const size_t count = b.size() / u.rows;
  Buffer coordinates(u.cols * count);
  multiply(1, u.transpose(), block_of(b, u.rows, count), 0, block_of(coordinates, u.cols, count));
  for (size_t k = 0; k < coordinates.size(); ++k) coordinates[k] /= values[k % u.cols];
  multiply(1, v, block_of(coordinates, u.cols, count), 0, block_of(x, x.size() / count, count));
}

void require_in_range(ConstVector spectrum) {
  if (!(kernels::max_norm(spectrum) < kInfinity))
    fail(ErrorCode::kNumerical, "the spectrum overflows; scale the matrix");
}

// The factors are A = U diag(singular values) V'.
class Svd final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    values_ = svd_.emplace(rows(), cols(), dense_copy(*matrix)).values();
    require_in_range(values_);
    rank_ = 0;
    while (rank_ < values_.size() && values_[rank_] > rank_tolerance() * values_[0]) ++rank_;
  }

  void solve_columns(Vector b, Vector x) override {
    rank_ == 0 ? kernels::fill(0, x) : solve_spectral(svd_->u(rank_), values_, svd_->vt(rank_).transpose(), b, x);
  }

  void write_pseudo_inverse(Vector out) const {
    if (rank_ == 0) return kernels::fill(0, out);
    Buffer scaled(ConstVector(svd_->u(rank_).values, rows() * rank_));
    for (size_t k = 0; k < scaled.size(); ++k) scaled[k] /= values_[k / rows()];
    multiply(1, svd_->vt(rank_).transpose(), block_of(scaled, rows(), rank_).transpose(), 0,
             block_of(out, cols(), rows()));
  }

  void write_v(Vector out) const {
    for (size_t k = 0; k < out.size(); ++k) out[k] = svd_->vt(values_.size()).at(k / cols(), k % cols());
  }

  MatrixPtr low_rank(size_t rank) const override {
    require_factors();
    Buffer product(rows() * cols());
    svd_->rebuild(product, rank);
    return std::make_shared<DenseMatrix>(rows(), cols(), Layout::kColumnMajor, std::move(product));
  }

  std::vector<Field> fields() override {
    const size_t k = values_.size();
    return {integer_field("rank", rank_),
            real_field("condition", [this] { return rank_ == 0 ? kInfinity : values_.front() / values_.back(); }),
            array_field("singular_values", values_),
            array_field("u", ConstVector(svd_->u(k).values, rows() * k)),
            array_field("v", cols() * k, [this](Vector out) { write_v(out); }),
            array_field("pseudo_inverse", cols() * rows(), [this](Vector out) { write_pseudo_inverse(out); })};
  }

  std::optional<ThinSvd> svd_;
  ConstVector values_;
  size_t rank_ = 0;
};

// The factors are A = V diag(eigenvalues) V'.
class SymmetricEigen final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    vectors_ = dense_copy(*matrix);
    values_ = Buffer(rows());
    symmetric_eigen({vectors_.data(), rows(), rows()}, values_);
    require_in_range(values_);
    const double largest = kernels::max_norm(values_);
    double smallest = largest;
    inertia_ = {};
    determinant_ = {};
    for (const double value : values_) {
      const bool is_zero = std::abs(value) <= rank_tolerance() * largest;
      inertia_.count(is_zero ? 0 : value);
      determinant_.multiply(is_zero ? 0 : value);
      smallest = std::min(smallest, std::abs(value));
    }
    condition_ = smallest > 0 ? largest / smallest : kInfinity;
  }

  void solve_columns(Vector b, Vector x) override {
    if (inertia_.zero > 0) {
      fail(ErrorCode::kNumerical,
           "the matrix is singular, with rank {} of {}; qr and svd give a least-squares solution",
           rows() - inertia_.zero, rows());
    }
    const DenseBlock v = block_of(vectors_, rows(), rows());
    solve_spectral(v, values_, v, b, x);
  }

  std::vector<Field> fields() override {
    return {array_field("eigenvalues", values_),
            array_field("eigenvectors", vectors_),
            integer_field("positive", inertia_.positive),
            integer_field("negative", inertia_.negative),
            integer_field("zero", inertia_.zero),
            real_field("condition", [this] { return condition_; }),
            real_field("log_determinant", [this] { return determinant_.log_magnitude; }),
            integer_field("determinant_sign", determinant_.sign)};
  }

  Buffer values_;
  Buffer vectors_;
  Inertia inertia_;
  double condition_ = kInfinity;
  Determinant determinant_;
};

// The factors satisfy A V = V diag(eigenvalues), where both V and the eigenvalues are complex.
class GeneralEigen final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    const lapack_int n = lapack_size(rows());
    Buffer a = dense_copy(*matrix);
    require_finite_operand(a, "the eigendecomposition");
    real_ = Buffer(rows());
    imaginary_ = Buffer(rows());
    packed_ = Buffer(a.size());
    const lapack_int info = with_workspace([&](double* work, lapack_int length) {
      return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', n, a.data(), n, real_.data(), imaginary_.data(), nullptr, 1,
                                packed_.data(), n, work, length);
    });
    require_convergence(info, "the eigendecomposition");
    require_in_range(real_);
    require_in_range(imaginary_);
  }

  void solve_columns(Vector /*b*/, Vector /*x*/) override {
    fail(ErrorCode::kUnsupported, "eigen does not solve, since its eigenvectors need not be independent; use lu");
  }

  // LAPACK packs a conjugate pair u + iv, u - iv as the columns u, v.
  void write_vectors(bool imaginary_part, Vector out) const {
    for (size_t j = 0; j < rows(); ++j) {
      const double sign = imaginary_[j] > 0 ? 1 : imaginary_[j] < 0 ? -1 : 0;
      const size_t source = (sign < 0 ? j - 1 : j) + (imaginary_part && sign != 0 ? 1 : 0);
      kernels::scale(imaginary_part ? sign : 1, {&packed_[source * rows()], rows()}, out.subspan(j * rows(), rows()));
    }
  }

  std::vector<Field> fields() override {
    return {array_field("eigenvalues", real_), array_field("eigenvalues_imaginary", imaginary_),
            array_field("eigenvectors", packed_.size(), [this](Vector out) { write_vectors(false, out); }),
            array_field("eigenvectors_imaginary", packed_.size(), [this](Vector out) { write_vectors(true, out); })};
  }

  Buffer real_;
  Buffer imaginary_;
  Buffer packed_;
};

}  // namespace

std::vector<FactorizationKind> spectral_kinds() {
  using enum FactorizationKind::Shape;
  return {{"svd", kAny, make_kind<Svd>},
          {"symmetric-eigen", kSymmetric, make_kind<SymmetricEigen>},
          {"eigen", kSquare, make_kind<GeneralEigen>}};
}

}  // namespace thw
