#include "linalg/triangular.hpp"

#include <cblas.h>
#include <lapacke.h>

#include <cmath>

#include "kernels/vector.hpp"

namespace thw {
namespace {

// Below this order LAPACK's blocking and threads cost more than they save.
constexpr size_t kLapackOrder = 128;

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

}  // namespace

size_t factor_cholesky(UpperTriangle a) {
  if (a.order >= kLapackOrder) {
    const lapack_int info = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', static_cast<lapack_int>(a.order), a.values,
                                                static_cast<lapack_int>(a.stride));
    // dpotrf lets NaN through; it always reaches the diagonal.
    const size_t factored = info == 0 ? a.order : static_cast<size_t>(info - 1);
    size_t j = 0;
    while (j < factored && is_usable_pivot(a.at(j, j))) ++j;
    return j;
  }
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
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, b, n, 0, out, n);
}

void multiply_upper(UpperTriangle r, Vector x) {
  for (size_t j = 0; j < r.order; ++j) {
    add_column(x[j], r.above(j), x.data());
    x[j] *= r.at(j, j);
  }
}

}  // namespace thw
