// A[:, permutation] = Q R, with a diagonal of R that falls in magnitude. If the rank is below the number of columns,
// the leading rows of R are reduced once more, to [T 0] Z, which gives the shortest least-squares solution.
#include <cmath>

#include "linalg/factorization/kinds.hpp"
#include "linalg/factorization/lapack-inl.hpp"

namespace thw {
namespace {

class PivotedQr final : public Factorization {
  size_t steps() const { return std::min(rows(), cols()); }
  lapack_int m() const { return lapack_size(rows()); }
  lapack_int n() const { return lapack_size(cols()); }

  void factor(const MatrixPtr& matrix) override {
    qr_ = dense_copy(*matrix);
    q_weights_ = Buffer(steps());
    columns_.assign(cols(), 0);
    with_work_space([&](double* work, lapack_int length) {
      return LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, m(), n(), qr_.data(), m(), columns_.data(), q_weights_.data(), work,
                                 length);
    });
    if (!(kernels::max_norm(qr_) < kInfinity)) fail(ErrorCode::kNumerical, "the factors overflow; scale the matrix");
    rank_ = 0;
    while (rank_ < steps() && std::abs(qr_[rank_ * (rows() + 1)]) > rank_tolerance() * std::abs(qr_[0])) ++rank_;
    tz_ = Buffer(rank_ * cols());
    write_r(rank_, tz_);
    if (rank_ == 0 || rank_ == cols()) return;
    z_weights_ = Buffer(rank_);
    const lapack_int r = lapack_size(rank_);
    with_work_space([&](double* work, lapack_int length) {
      return LAPACKE_dtzrzf_work(LAPACK_COL_MAJOR, r, n(), tz_.data(), r, z_weights_.data(), work, length);
    });
  }

  void solve_columns(Vector b, Vector x) override {
    kernels::fill(0, x);
    if (rank_ == 0) return;
    const size_t count = b.size() / rows();
    const lapack_int k = lapack_size(count);
    const lapack_int r = lapack_size(rank_);
    with_work_space([&](double* work, lapack_int length) {
      return LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'T', m(), k, r, qr_.data(), m(), q_weights_.data(), b.data(),
                                 m(), work, length);
    });
    Buffer y(x.size());
    for (size_t c = 0; c < count; ++c) std::copy_n(&b[c * rows()], rank_, &y[c * cols()]);
    LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'U', 'N', 'N', r, k, tz_.data(), r, y.data(), n());
    if (rank_ < cols()) {
      with_work_space([&](double* work, lapack_int length) {
        return LAPACKE_dormrz_work(LAPACK_COL_MAJOR, 'L', 'T', n(), k, r, n() - r, tz_.data(), r, z_weights_.data(),
                                   y.data(), n(), work, length);
      });
    }
    for (size_t c = 0; c < count; ++c) {
      for (size_t j = 0; j < cols(); ++j) x[c * cols() + columns_[j] - 1] = y[c * cols() + j];
    }
  }

  void write_r(size_t height, Vector out) const {
    for (size_t j = 0; j < cols(); ++j) {
      for (size_t i = 0; i < height; ++i) out[j * height + i] = i <= j ? qr_[j * rows() + i] : 0;
    }
  }

  void write_q(Vector out) const {
    std::copy_n(qr_.data(), out.size(), out.begin());
    const lapack_int k = lapack_size(steps());
    with_work_space([&](double* work, lapack_int length) {
      return LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, m(), k, k, out.data(), m(), q_weights_.data(), work, length);
    });
  }

  // That of the triangle which has the singular values of A.
  double condition() const {
    if (rank_ < steps()) return kInfinity;
    Buffer work(3 * rank_);
    std::vector<lapack_int> integers(rank_);
    double reciprocal = 0;
    const lapack_int r = lapack_size(rank_);
    LAPACKE_dtrcon_work(LAPACK_COL_MAJOR, '1', 'U', 'N', r, tz_.data(), r, &reciprocal, work.data(), integers.data());
    return 1 / reciprocal;
  }

  std::vector<Field> fields() override {
    return {integer_field("rank", static_cast<int64_t>(rank_)), real_field("condition", [this] { return condition(); }),
            array_field("q", rows() * steps(), [this](Vector out) { write_q(out); }),
            array_field("r", steps() * cols(), [this](Vector out) { write_r(steps(), out); }),
            array_field("permutation", cols(), [this](Vector out) {
              for (size_t j = 0; j < cols(); ++j) out[j] = columns_[j] - 1;
            })};
  }

  // Each with the vectors and weights of its reflections, as LAPACK keeps them.
  Buffer qr_;
  Buffer q_weights_;
  Buffer tz_;
  Buffer z_weights_;
  std::vector<lapack_int> columns_;  // counted from 1
  size_t rank_ = 0;
};

}  // namespace

std::unique_ptr<Factorization> make_qr() { return std::make_unique<PivotedQr>(); }

}  // namespace thw
