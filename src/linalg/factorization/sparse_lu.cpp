#include "linalg/factorization/sparse_lu.hpp"

#include <umfpack.h>

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Positive codes are warnings.
int64_t checked(int64_t status) {
  if (status == UMFPACK_ERROR_out_of_memory) fail(ErrorCode::kMemory, "the sparse factors do not fit in memory");
  if (status < 0) fail(ErrorCode::kInternal, "UMFPACK failed with status {}", status);
  return status;
}

int sign_of_permutation(std::vector<SuiteSparse_long> permutation) {
  int sign = 1;
  for (SuiteSparse_long k = 0; k < std::ssize(permutation); ++k) {
    for (; permutation[k] != k; sign = -sign) std::swap(permutation[k], permutation[permutation[k]]);
  }
  return sign;
}

}  // namespace

SparseLu::SparseLu(const Compressed& by_rows)
    : order_(by_rows.lines()),
      starts_(by_rows.starts),
      indices_(by_rows.indices.begin(), by_rows.indices.end()),
      values_(indices_.size()),
      integer_work_(order_),
      control_(UMFPACK_CONTROL),
      info_(UMFPACK_INFO) {
  umfpack_dl_defaults(control_.data());
  control_[UMFPACK_PRL] = 0;
  control_[UMFPACK_ORDERING] = UMFPACK_ORDERING_AMD;
}

SparseLu::~SparseLu() {
  umfpack_dl_free_numeric(&numeric_);
  umfpack_dl_free_symbolic(&symbolic_);
}

bool SparseLu::factor(ConstVector values) {
  if (values.empty() || !(kernels::max_norm(values) < kInfinity)) return order_ == 0;
  values_.assign(values);
  // By default each row is divided by the sum of the magnitudes of its entries, which must not overflow.
  const bool is_huge = kernels::max_norm(values) * static_cast<double>(order_) == kInfinity;
  control_[UMFPACK_SCALE] = is_huge ? UMFPACK_SCALE_MAX : UMFPACK_DEFAULT_SCALE;
  if (const auto n = static_cast<int64_t>(order_); symbolic_ == nullptr)
    checked(umfpack_dl_symbolic(n, n, starts_.data(), indices_.data(), values_.data(), &symbolic_, control_.data(),
                                nullptr));
  umfpack_dl_free_numeric(&numeric_);
  return checked(umfpack_dl_numeric(starts_.data(), indices_.data(), values_.data(), symbolic_, &numeric_,
                                    control_.data(), info_.data())) != UMFPACK_WARNING_singular_matrix;
}

void SparseLu::solve(Vector x, bool transposed) {
  for (; !x.empty(); x = x.subspan(order_)) {
    rhs_.assign(x.first(order_));
    checked(umfpack_dl_wsolve(transposed ? UMFPACK_A : UMFPACK_At, starts_.data(), indices_.data(), values_.data(),
                              x.data(), rhs_.data(), numeric_, control_.data(), nullptr, integer_work_.data(),
                              work_.data()));
  }
}

// UMFPACK's own routine for the determinant never returns once its running product has overflowed.
Determinant SparseLu::determinant() const {
  if (order_ == 0) return {};
  std::vector<SuiteSparse_long> rows(order_);
  std::vector<SuiteSparse_long> columns(order_);
  std::vector<double> pivots(order_);
  std::vector<double> scales(order_);
  SuiteSparse_long multiplied = 0;
  checked(umfpack_dl_get_numeric(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, rows.data(), columns.data(),
                                 pivots.data(), &multiplied, scales.data(), numeric_));
  Determinant product{0, sign_of_permutation(rows) * sign_of_permutation(columns)};
  for (size_t k = 0; k < order_; ++k) {
    product.multiply(pivots[k]);
    product.log_magnitude += (multiplied != 0 ? -1 : 1) * std::log(scales[k]);
  }
  return product;
}

// Both of UMFPACK's counts include the diagonal.
size_t SparseLu::factor_entries() const {
  return static_cast<size_t>(info_[UMFPACK_LNZ] + info_[UMFPACK_UNZ]) - order_;
}

}  // namespace thw
