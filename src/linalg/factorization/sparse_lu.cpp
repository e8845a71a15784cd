#include "linalg/factorization/sparse_lu.hpp"

#include <umfpack.h>

#include <array>

#include "base/buffer.hpp"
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

// UMFPACK reads columns, so the matrix that it sees is A'.
struct SparseLu::State {
  explicit State(const Compressed& by_rows)
      : order(by_rows.lines()),
        starts(by_rows.starts.begin(), by_rows.starts.end()),
        indices(by_rows.indices.begin(), by_rows.indices.end()),
        values(indices.size()),
        rhs(order),
        work(5 * order),
        integer_work(order) {
    umfpack_dl_defaults(control.data());
    control[UMFPACK_PRL] = 0;
    control[UMFPACK_ORDERING] = UMFPACK_ORDERING_AMD;
  }
  ~State() {
    umfpack_dl_free_numeric(&numeric);
    umfpack_dl_free_symbolic(&symbolic);
  }

  void solve(int system, Vector columns) {
    for (size_t begin = 0; begin < columns.size(); begin += order) {
      const Vector x = columns.subspan(begin, order);
      rhs.assign(x);
      checked(umfpack_dl_wsolve(system, starts.data(), indices.data(), values.data(), x.data(), rhs.data(), numeric,
                                control.data(), nullptr, integer_work.data(), work.data()));
    }
  }

  size_t order;
  std::vector<SuiteSparse_long> starts;
  std::vector<SuiteSparse_long> indices;
  Buffer values;  // refinement reads them again
  Buffer rhs;
  Buffer work;
  std::vector<SuiteSparse_long> integer_work;
  std::array<double, UMFPACK_CONTROL> control{};
  std::array<double, UMFPACK_INFO> info{};
  void* symbolic = nullptr;
  void* numeric = nullptr;
};

SparseLu::SparseLu(const Compressed& by_rows) : state_(std::make_unique<State>(by_rows)) {}
SparseLu::SparseLu(SparseLu&&) noexcept = default;
SparseLu& SparseLu::operator=(SparseLu&&) noexcept = default;
SparseLu::~SparseLu() = default;

bool SparseLu::factor(ConstVector values) {
  State& s = *state_;
  if (values.empty() || !(kernels::max_norm(values) < kInfinity)) return s.order == 0;
  s.values.assign(values);
  // By default each row is divided by the sum of its entries' sizes, which must not overflow.
  const bool is_huge = kernels::max_norm(values) * static_cast<double>(s.order) == kInfinity;
  s.control[UMFPACK_SCALE] = is_huge ? UMFPACK_SCALE_MAX : UMFPACK_DEFAULT_SCALE;
  if (s.symbolic == nullptr) {
    const auto order = static_cast<SuiteSparse_long>(s.order);
    checked(umfpack_dl_symbolic(order, order, s.starts.data(), s.indices.data(), s.values.data(), &s.symbolic,
                                s.control.data(), nullptr));
  }
  umfpack_dl_free_numeric(&s.numeric);
  const int64_t status = checked(umfpack_dl_numeric(s.starts.data(), s.indices.data(), s.values.data(), s.symbolic,
                                                    &s.numeric, s.control.data(), s.info.data()));
  return status != UMFPACK_WARNING_singular_matrix;
}

void SparseLu::solve(Vector x) { state_->solve(UMFPACK_At, x); }

void SparseLu::solve_transposed(Vector x) { state_->solve(UMFPACK_A, x); }

// UMFPACK's own call never returns once its running product has overflowed.
Determinant SparseLu::determinant() const {
  const size_t n = state_->order;
  if (n == 0) return {};
  std::vector<SuiteSparse_long> rows(n);
  std::vector<SuiteSparse_long> columns(n);
  std::vector<double> pivots(n);
  std::vector<double> scales(n);
  SuiteSparse_long multiplied = 0;
  checked(umfpack_dl_get_numeric(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, rows.data(), columns.data(),
                                 pivots.data(), &multiplied, scales.data(), state_->numeric));
  Determinant product{0, sign_of_permutation(rows) * sign_of_permutation(columns)};
  for (size_t k = 0; k < n; ++k) {
    product.multiply(pivots[k]);
    product.log_magnitude += (multiplied != 0 ? -1 : 1) * std::log(scales[k]);
  }
  return product;
}

// Both counts include the diagonal.
size_t SparseLu::factor_entries() const {
  return static_cast<size_t>(state_->info[UMFPACK_LNZ] + state_->info[UMFPACK_UNZ]) - state_->order;
}

}  // namespace thw
