#include "linalg/triangular.hpp"

#include <cblas.h>
#include <lapacke.h>

#include <cmath>

#include "base/interrupts.hpp"
#include "kernels/vector.hpp"
#include "linalg/dense_block.hpp"

namespace thw {
namespace {

// Below this order LAPACK's blocking and threads cost more than they save.
constexpr size_t kLapackOrder = 128;

// A larger matrix is updated in strips of this many columns, with a check for interrupts between them.
constexpr size_t kWidestUpdate = 2048;

// Below this length a plain loop beats the call of a kernel.
constexpr size_t kKernelLength = 16;

double column_dot(ConstVector column, const double* x) {
  if (column.size() >= kKernelLength) return kernels::dot(column, {x, column.size()});
  double sum = 0;
  for (size_t i = 0; i < column.size(); ++i) sum += column[i] * x[i];
  return sum;
}

void add_column(double factor, ConstVector column, double* x) {
  const Vector head(x, column.size());
  if (column.size() >= kKernelLength) return kernels::add_scaled(head, factor, column, head);
  for (size_t i = 0; i < column.size(); ++i) x[i] += factor * column[i];
}

bool is_usable_pivot(double pivot) { return pivot > 0 && pivot < kInfinity; }

size_t factor_by_lapack(UpperTriangle a) {
  const lapack_int info = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', static_cast<lapack_int>(a.order), a.values,
                                              static_cast<lapack_int>(a.stride));
  // dpotrf does not report NaN, but a NaN always reaches the diagonal.
  const size_t factored = info == 0 ? a.order : static_cast<size_t>(info - 1);
  size_t j = 0;
  while (j < factored && is_usable_pivot(a.at(j, j))) ++j;
  return j;
}

// Solves with the transpose of the diagonal block of these rows, for their columns from `first` on. The recursion
// leaves most of the work to matrix products, which OpenBLAS does much faster than this kind of triangular solve.
void solve_rows(UpperTriangle a, Range rows, size_t first) {
  constexpr size_t kFewRows = 32;
  const auto stride = static_cast<int>(a.stride);
  const auto width = static_cast<int>(a.order - first);
  if (rows.size() <= kFewRows) {
    return cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit, static_cast<int>(rows.size()),
                       width, 1, &a.at(rows.begin, rows.begin), stride, &a.at(rows.begin, first), stride);
  }
  const DenseBlock all{a.values, a.order, a.order, a.stride};
  const Range upper{rows.begin, rows.begin + rows.size() / 2};
  const Range lower{upper.end, rows.end};
  const Range columns{first, a.order};
  solve_rows(a, upper, first);
  multiply(-1, all.part(upper, lower).transpose(), all.part(upper, columns), 1, all.part(lower, columns));
  solve_rows(a, lower, first);
}

size_t factor_by_blocks(UpperTriangle a) {
  const auto stride = static_cast<int>(a.stride);
  for (size_t first = 0;; first += kLapackOrder) {
    const size_t end = std::min(a.order, first + kLapackOrder);
    const size_t factored = first + factor_by_lapack({&a.at(first, first), end - first, a.stride});
    if (factored < end || end == a.order) return factored;
    solve_rows(a, {first, end}, end);
    for (size_t left = end; left < a.order; left += kWidestUpdate) {
      const Range columns{left, std::min(a.order, left + kWidestUpdate)};
      const DenseBlock all{a.values, a.order, a.order, a.stride};
      if (left > end)
        multiply(-1, all.part({first, end}, {end, left}).transpose(), all.part({first, end}, columns), 1,
                 all.part({end, left}, columns));
      cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, static_cast<int>(columns.size()),
                  static_cast<int>(end - first), -1, &a.at(first, left), stride, 1, &a.at(left, left), stride);
      if (a.order > kWidestUpdate) check_interrupts();
    }
  }
}

}  // namespace

size_t factor_cholesky(UpperTriangle a) {
  if (a.order >= kLapackOrder) return factor_by_blocks(a);
  for (size_t j = 0; j < a.order; ++j) {
    const Vector column = a.above(j);
    solve_upper_transposed({a.values, j, a.stride}, column);
    const double pivot = a.at(j, j) - column_dot(column, column.data());
    if (!is_usable_pivot(pivot)) return j;
    a.at(j, j) = std::sqrt(pivot);
  }
  return a.order;
}

void solve_upper(UpperTriangle r, Vector x) {
  for (size_t j = r.order; j-- > 0;) {
    x[j] /= r.at(j, j);
    add_column(-x[j], r.above(j), x.data());
  }
}

void solve_upper_transposed(UpperTriangle r, Vector x) {
  for (size_t j = 0; j < r.order; ++j) x[j] = (x[j] - column_dot(r.above(j), x.data())) / r.at(j, j);
}

void invert_from_cholesky(UpperTriangle r) {
  check_time_for(std::pow(static_cast<double>(r.order), 3));
  LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'U', static_cast<lapack_int>(r.order), r.values,
                      static_cast<lapack_int>(r.stride));
  mirror(r);
}

void mirror(UpperTriangle a) {
  for (size_t j = 0; j < a.order; ++j) {
    for (size_t i = 0; i < j; ++i) a.at(j, i) = a.at(i, j);
  }
}

void multiply_symmetric(UpperTriangle a, ConstVector x, Vector out) {
  for (size_t j = 0; j < a.order; ++j) {
    out[j] = column_dot(a.above(j), x.data()) + a.at(j, j) * x[j];
    add_column(x[j], a.above(j), out.data());
  }
}

void add_symmetric_product(UpperTriangle a, ConstVector u, ConstVector v) {
  for (size_t j = 0; j < a.order; ++j) {
    add_column(v[j], u.first(j + 1), &a.at(0, j));
    add_column(u[j], v.first(j + 1), &a.at(0, j));
  }
}

void multiply_square(size_t order, const double* a, const double* b, double* out) {
  const auto n = static_cast<int>(order);
  check_time_for(2 * std::pow(n, 3));
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, b, n, 0, out, n);
}

void multiply_upper(UpperTriangle r, Vector x) {
  for (size_t j = 0; j < r.order; ++j) {
    add_column(x[j], r.above(j), x.data());
    x[j] *= r.at(j, j);
  }
}

}  // namespace thw
