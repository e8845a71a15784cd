#include <thalweg/matrix.h>

#include "handles.hpp"
#include "io/matrix_market.hpp"
#include "linalg/callback_matrix.hpp"
#include "linalg/dense_matrix.hpp"
#include "linalg/matrix.hpp"
#include "linalg/sparse_builder.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

Layout layout_of(int32_t code) {
  require(code == THW_LAYOUT_COLUMN_MAJOR || code == THW_LAYOUT_ROW_MAJOR,
          "layout {} is neither THW_LAYOUT_COLUMN_MAJOR nor THW_LAYOUT_ROW_MAJOR", code);
  return Layout{code};
}

MatrixPtr from_compressed(bool by_rows, int64_t rows, int64_t cols, int32_t part, int64_t count, const int64_t* starts,
                          const int64_t* indices, const double* values) {
  SparseBuilder builder(size(rows, "rows"), size(cols, "cols"), part_of(part));
  builder.add_compressed(by_rows, array(starts, (by_rows ? rows : cols) + 1, "starts"),
                         array(indices, count, "indices"), array(values, count, "values"));
  return std::make_shared<SparseMatrix>(builder.build());
}

}  // namespace

int32_t thw_matrix_from_dense(int64_t rows, int64_t cols, int32_t layout, int32_t part, int64_t count,
                              const double* values, thw_matrix** out) {
  return create(__func__, out, [&] {
    return DenseMatrix::copy(size(rows, "rows"), size(cols, "cols"), layout_of(layout), part_of(part),
                             array(values, count, "values"));
  });
}

int32_t thw_matrix_borrow_dense(int64_t rows, int64_t cols, int32_t layout, int64_t count, const double* values,
                                thw_matrix** out) {
  return create(__func__, out, [&] {
    return DenseMatrix::borrow(size(rows, "rows"), size(cols, "cols"), layout_of(layout),
                               array(values, count, "values"));
  });
}

int32_t thw_matrix_from_csc(int64_t rows, int64_t cols, int32_t part, int64_t count, const int64_t* starts,
                            const int64_t* row_indices, const double* values, thw_matrix** out) {
  return create(__func__, out,
                [&] { return from_compressed(false, rows, cols, part, count, starts, row_indices, values); });
}

int32_t thw_matrix_from_csr(int64_t rows, int64_t cols, int32_t part, int64_t count, const int64_t* starts,
                            const int64_t* col_indices, const double* values, thw_matrix** out) {
  return create(__func__, out,
                [&] { return from_compressed(true, rows, cols, part, count, starts, col_indices, values); });
}

int32_t thw_matrix_from_triplets(int64_t rows, int64_t cols, int32_t part, int64_t count, const int64_t* row_indices,
                                 const int64_t* col_indices, const double* values, thw_matrix** out) {
  return create(__func__, out, [&] {
    SparseBuilder builder(size(rows, "rows"), size(cols, "cols"), part_of(part));
    const auto row_of = array(row_indices, count, "row_indices");
    const auto col_of = array(col_indices, count, "col_indices");
    const auto value_of = array(values, count, "values");
    builder.reserve(value_of.size());
    for (size_t k = 0; k < value_of.size(); ++k) builder.add(row_of[k], col_of[k], value_of[k]);
    return std::make_shared<SparseMatrix>(builder.build());
  });
}

int32_t thw_matrix_from_callback(int64_t rows, int64_t cols, thw_product_fn fn, void* user, thw_matrix** out) {
  return create(__func__, out, [&] {
    return std::make_shared<CallbackMatrix>(size(rows, "rows"), size(cols, "cols"), &need(fn, "fn"), user);
  });
}

int32_t thw_matrix_read_matrix_market(const char* path, thw_matrix** out) {
  return create(__func__, out, [&] { return read_matrix_market(std::string(text(path, "path"))); });
}

int32_t thw_matrix_write_matrix_market(const thw_matrix* m, const char* path) {
  return guarded(__func__, [&] { write_matrix_market(need(m, "the matrix").matrix, std::string(text(path, "path"))); });
}

int32_t thw_matrix_attach(thw_matrix* m, void* data, thw_release_fn release) {
  return guarded(__func__, [&] { attach(need(m, "the matrix").matrix, data, release); });
}

int32_t thw_matrix_get_shape(const thw_matrix* m, int64_t* rows, int64_t* cols) {
  return guarded(__func__, [&] {
    const Matrix& matrix = *need(m, "the matrix").matrix;
    need(rows, "rows") = static_cast<int64_t>(matrix.rows());
    need(cols, "cols") = static_cast<int64_t>(matrix.cols());
  });
}

int32_t thw_matrix_get_dense(const thw_matrix* m, int32_t layout, int64_t count, double* values) {
  return guarded(__func__, [&] {
    const Matrix& matrix = *need(m, "the matrix").matrix;
    require_length(count, matrix.rows() * matrix.cols(), "count", "the matrix");
    copy_to_dense(matrix, layout_of(layout), array(values, count, "values"));
  });
}

int32_t thw_matrix_get_triplets(const thw_matrix* m, int64_t capacity, int64_t* row_indices, int64_t* col_indices,
                                double* values, int64_t* count) {
  return guarded(__func__, [&] {
    const auto row_of = array(row_indices, capacity, "row_indices");
    const auto col_of = array(col_indices, capacity, "col_indices");
    const auto value_of = array(values, capacity, "values");
    int64_t& found = need(count, "count") = 0;
    need(m, "the matrix").matrix->for_each_entry([&](size_t row, size_t col, double value) {
      const int64_t k = found++;
      if (k >= capacity) return;
      row_of[k] = static_cast<int64_t>(row);
      col_of[k] = static_cast<int64_t>(col);
      value_of[k] = value;
    });
    require(values == nullptr || found <= capacity, "capacity is {}, but there are {} nonzeros", capacity, found);
  });
}

int32_t thw_matrix_multiply(const thw_matrix* m, int32_t transposed, int64_t in_count, const double* in,
                            int64_t out_count, double* out) {
  return guarded(__func__, [&] {
    const Matrix& matrix = *need(m, "the matrix").matrix;
    const bool flip = flag(transposed, "transposed");
    require_length(in_count, flip ? matrix.rows() : matrix.cols(), "in_count", "the product");
    require_length(out_count, flip ? matrix.cols() : matrix.rows(), "out_count", "the product");
    const ConstVector x = array(in, in_count, "in");
    const Vector product = array(out, out_count, "out");
    flip ? matrix.multiply_transposed(x, product) : matrix.multiply(x, product);
  });
}

int32_t thw_matrix_residual(const thw_matrix* m, int64_t x_count, const double* x, int64_t b_count, const double* b,
                            double* out) {
  return guarded(__func__, [&] {
    const Matrix& matrix = *need(m, "the matrix").matrix;
    require_length(x_count, matrix.cols(), "x_count", "the product");
    require_length(b_count, matrix.rows(), "b_count", "the product");
    accurate_residual(matrix, array(x, x_count, "x"), array(b, b_count, "b"), array(out, b_count, "out"));
  });
}

void thw_matrix_free(thw_matrix* m) { delete m; }
