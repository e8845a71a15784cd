// The singular value decomposition and the eigendecompositions.
#include <cblas.h>

#include "linalg/dense_matrix.hpp"
#include "linalg/factorization/dense_svd.hpp"
#include "linalg/factorization/determinant.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/lapack-inl.hpp"
#include "linalg/factorization/symmetric_eigen.hpp"

namespace thw {
namespace {

// A column-major array, or its transpose.
struct Operand {
  const double* values;
  size_t stride;
  CBLAS_TRANSPOSE form = CblasNoTrans;
};

// out = left right, of `rows` rows, with sums of `terms` terms.
void multiply(Operand left, Operand right, size_t rows, size_t terms, Vector out) {
  if (terms == 0) return kernels::fill(0, out);
  cblas_dgemm(CblasColMajor, left.form, right.form, lapack_size(rows), lapack_size(out.size() / rows),
              lapack_size(terms), 1, left.values, lapack_size(left.stride), right.values, lapack_size(right.stride), 0,
              out.data(), lapack_size(rows));
}

void divide_rows(ConstVector divisors, Vector columns) {
  for (size_t k = 0; k < columns.size(); ++k) columns[k] /= divisors[k % divisors.size()];
}

void require_in_range(ConstVector spectrum) {
  if (!(kernels::max_norm(spectrum) < kInfinity))
    fail(ErrorCode::kNumerical, "the spectrum overflows; scale the matrix");
}

// A = U diag(singular values) V'
class Svd final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    values_ = Buffer(std::min(rows(), cols()));
    u_ = Buffer(rows() * values_.size());
    vt_ = Buffer(values_.size() * cols());
    thin_svd(rows(), cols(), dense_copy(*matrix).data(), u_.data(), values_.data(), vt_.data());
    require_in_range(values_);
    rank_ = 0;
    while (rank_ < values_.size() && values_[rank_] > rank_tolerance() * values_[0]) ++rank_;
  }

  Operand v() const { return {vt_.data(), values_.size(), CblasTrans}; }

  void solve_columns(Vector b, Vector x) override {
    if (rank_ == 0) return kernels::fill(0, x);
    Buffer coordinates(rank_ * (b.size() / rows()));
    multiply({u_.data(), rows(), CblasTrans}, {b.data(), rows()}, rank_, rows(), coordinates);
    divide_rows(values_.part({0, rank_}), coordinates);
    multiply(v(), {coordinates.data(), rank_}, cols(), rank_, x);
  }

  void write_pseudo_inverse(Vector out) const {
    Buffer scaled(u_.part({0, rows() * rank_}));
    for (size_t k = 0; k < scaled.size(); ++k) scaled[k] /= values_[k / rows()];
    multiply(v(), {scaled.data(), rows(), CblasTrans}, cols(), rank_, out);
  }

  MatrixPtr truncate(size_t rank) const override {
    rank = std::min(rank, values_.size());
    Buffer scaled(u_.part({0, rows() * rank}));
    for (size_t k = 0; k < scaled.size(); ++k) scaled[k] *= values_[k / rows()];
    Buffer product(rows() * cols());
    multiply({scaled.data(), rows()}, {vt_.data(), values_.size()}, rows(), rank, product);
    return std::make_shared<DenseMatrix>(rows(), cols(), Layout::kColumnMajor, std::move(product));
  }

  std::vector<Field> fields() override {
    return {
        integer_field("rank", static_cast<int64_t>(rank_)),
        real_field("condition", [this] { return rank_ == 0 ? kInfinity : values_[0] / values_[values_.size() - 1]; }),
        array_field("singular_values", values_),
        array_field("u", u_),
        array_field("v", vt_.size(),
                    [this](Vector out) {
                      for (size_t k = 0; k < out.size(); ++k) out[k] = vt_[k % cols() * values_.size() + k / cols()];
                    }),
        array_field("pseudo_inverse", cols() * rows(), [this](Vector out) { write_pseudo_inverse(out); })};
  }

  Buffer u_;
  Buffer values_;
  Buffer vt_;
  size_t rank_ = 0;
};

// A = V diag(eigenvalues) V'
class SymmetricEigen final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    vectors_ = dense_copy(*matrix);
    values_ = Buffer(rows());
    symmetric_eigen({vectors_.data(), rows(), rows()}, values_);
    require_in_range(values_);
    const double largest = kernels::max_norm(values_);
    double smallest = largest;
    positive_ = negative_ = 0;
    determinant_ = {};
    for (const double value : values_) {
      const bool is_zero = std::abs(value) <= rank_tolerance() * largest;
      if (!is_zero) ++(value > 0 ? positive_ : negative_);
      determinant_.multiply(is_zero ? 0 : value);
      smallest = std::min(smallest, std::abs(value));
    }
    condition_ = smallest > 0 ? largest / smallest : kInfinity;
  }

  int64_t zero() const { return static_cast<int64_t>(rows()) - positive_ - negative_; }

  void solve_columns(Vector b, Vector x) override {
    if (zero() > 0) {
      fail(ErrorCode::kNumerical,
           "the matrix is singular, with rank {} of {}; qr and svd give a least-squares solution",
           positive_ + negative_, rows());
    }
    Buffer coordinates(b.size());
    multiply({vectors_.data(), rows(), CblasTrans}, {b.data(), rows()}, rows(), rows(), coordinates);
    divide_rows(values_, coordinates);
    multiply({vectors_.data(), rows()}, {coordinates.data(), rows()}, rows(), rows(), x);
  }

  std::vector<Field> fields() override {
    return {array_field("eigenvalues", values_),
            array_field("eigenvectors", vectors_),
            integer_field("positive", positive_),
            integer_field("negative", negative_),
            integer_field("zero", zero()),
            real_field("condition", [this] { return condition_; }),
            real_field("log_determinant", [this] { return determinant_.log_magnitude; }),
            integer_field("determinant_sign", determinant_.sign)};
  }

  Buffer values_;
  Buffer vectors_;
  int64_t positive_ = 0;
  int64_t negative_ = 0;
  double condition_ = kInfinity;
  Determinant determinant_;
};

// A V = V diag(eigenvalues), with both complex.
class GeneralEigen final : public Factorization {
  void factor(const MatrixPtr& matrix) override {
    const lapack_int n = lapack_size(rows());
    Buffer a = dense_copy(*matrix);
    require_finite_operand(a, "the eigendecomposition");
    real_ = Buffer(rows());
    imaginary_ = Buffer(rows());
    packed_ = Buffer(a.size());
    const lapack_int info = with_work_space([&](double* work, lapack_int length) {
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

std::unique_ptr<Factorization> make_svd() { return std::make_unique<Svd>(); }
std::unique_ptr<Factorization> make_symmetric_eigen() { return std::make_unique<SymmetricEigen>(); }
std::unique_ptr<Factorization> make_eigen() { return std::make_unique<GeneralEigen>(); }

}  // namespace thw
