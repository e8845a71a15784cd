#pragma once

#include <thalweg/matrix.h>

#include <thalweg/cpp/common.hpp>

namespace thalweg {

enum class Layout : std::int32_t { column_major = THW_LAYOUT_COLUMN_MAJOR, row_major = THW_LAYOUT_ROW_MAJOR };
enum class Part : std::int32_t { full = THW_PART_FULL, upper = THW_PART_UPPER, lower = THW_PART_LOWER };

struct Triplets {
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> cols;
  std::vector<double> values;
};

class Matrix : public detail::Handle<thw_matrix, thw_matrix_free> {
 public:
  using Handle::Handle;

  static Matrix from_dense(std::int64_t rows, std::int64_t cols, Values values, Layout layout = Layout::column_major,
                           Part part = Part::full) {
    return detail::make<Matrix>(thw_matrix_from_dense, rows, cols, static_cast<std::int32_t>(layout),
                                static_cast<std::int32_t>(part), values.count(), values.data());
  }

  // `values` must outlive everything made from the matrix.
  static Matrix borrow_dense(std::int64_t rows, std::int64_t cols, std::span<const double> values,
                             Layout layout = Layout::column_major) {
    return detail::make<Matrix>(thw_matrix_borrow_dense, rows, cols, static_cast<std::int32_t>(layout),
                                std::ssize(values), values.data());
  }

  static Matrix from_csc(std::int64_t rows, std::int64_t cols, Indices starts, Indices row_indices, Values values,
                         Part part = Part::full) {
    detail::require(starts.count() - 1 == cols, "starts needs one entry more than there are columns");
    return sparse(thw_matrix_from_csc, rows, cols, starts, row_indices, values, part);
  }

  static Matrix from_csr(std::int64_t rows, std::int64_t cols, Indices starts, Indices col_indices, Values values,
                         Part part = Part::full) {
    detail::require(starts.count() - 1 == rows, "starts needs one entry more than there are rows");
    return sparse(thw_matrix_from_csr, rows, cols, starts, col_indices, values, part);
  }

  static Matrix from_triplets(std::int64_t rows, std::int64_t cols, Indices row_indices, Indices col_indices,
                              Values values, Part part = Part::full) {
    detail::require(row_indices.size() == values.size(), "there must be as many indices as values");
    return sparse(thw_matrix_from_triplets, rows, cols, row_indices, col_indices, values, part);
  }

  // product(bool transposed, span<const double> in, span<double> out) writes out = A in, or A' in.
  template <class Product>
  static Matrix from_callback(std::int64_t rows, std::int64_t cols, Product product) {
    const thw_product_fn call = [](void* user, std::int32_t transposed, std::int64_t in_count, const double* in,
                                   std::int64_t out_count, double* out) {
      return detail::shield([&] {
        (*static_cast<Product*>(user))(transposed != 0, detail::view(in, in_count), detail::view(out, out_count));
      });
    };
    Matrix matrix;
    detail::hand_over(std::move(product), [&](void* user, thw_release_fn release) {
      matrix = detail::make<Matrix>(thw_matrix_from_callback, rows, cols, call, user);
      return thw_matrix_attach(matrix.handle(), user, release);
    });
    return matrix;
  }

  static Matrix read_matrix_market(const std::string& path) {
    return detail::make<Matrix>(thw_matrix_read_matrix_market, path.c_str());
  }
  void write_matrix_market(const std::string& path) const {
    detail::check(thw_matrix_write_matrix_market(handle_, path.c_str()));
  }

  std::int64_t rows() const { return shape().first; }
  std::int64_t cols() const { return shape().second; }

  std::vector<double> multiply(Values x) const { return product(0, x, rows()); }
  std::vector<double> multiply_transposed(Values x) const { return product(1, x, cols()); }

  // b - A x, summed in twice the precision.
  std::vector<double> residual(Values x, Values b) const {
    std::vector<double> out(b.size());
    detail::check(thw_matrix_residual(handle_, x.count(), x.data(), b.count(), b.data(), out.data()));
    return out;
  }

  std::vector<double> to_dense(Layout layout = Layout::column_major) const {
    std::vector<double> values(static_cast<std::size_t>(rows() * cols()));
    detail::check(thw_matrix_get_dense(handle_, static_cast<std::int32_t>(layout), std::ssize(values), values.data()));
    return values;
  }

  std::int64_t nonzeros() const {
    return detail::fetch<std::int64_t>(thw_matrix_get_triplets, handle_, 0, nullptr, nullptr, nullptr);
  }

  Triplets to_triplets() const {
    const auto count = static_cast<std::size_t>(nonzeros());
    Triplets all{std::vector<std::int64_t>(count), std::vector<std::int64_t>(count), std::vector<double>(count)};
    detail::fetch<std::int64_t>(thw_matrix_get_triplets, handle_, std::ssize(all.values), all.rows.data(),
                                all.cols.data(), all.values.data());
    return all;
  }

 private:
  static Matrix sparse(decltype(&thw_matrix_from_csc) create, std::int64_t rows, std::int64_t cols, Indices first,
                       Indices second, Values values, Part part) {
    detail::require(second.size() == values.size(), "there must be as many indices as values");
    return detail::make<Matrix>(create, rows, cols, static_cast<std::int32_t>(part), values.count(), first.data(),
                                second.data(), values.data());
  }

  std::pair<std::int64_t, std::int64_t> shape() const {
    std::pair<std::int64_t, std::int64_t> sides;
    detail::check(thw_matrix_get_shape(handle_, &sides.first, &sides.second));
    return sides;
  }

  std::vector<double> product(std::int32_t transposed, Values x, std::int64_t length) const {
    std::vector<double> out(static_cast<std::size_t>(length));
    detail::check(thw_matrix_multiply(handle_, transposed, x.count(), x.data(), length, out.data()));
    return out;
  }
};

}  // namespace thalweg
