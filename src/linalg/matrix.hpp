// A constant matrix, known by its products and usually by its entries.
#pragma once

#include <memory>
#include <string_view>

#include "base/function_ref.hpp"
#include "base/types.hpp"

namespace thw {

// Which entries were given. A triangle stands for the symmetric matrix. The values are those of THW_PART_*.
enum class Part : int32_t { kFull = 0, kUpper = 1, kLower = 2 };

// The values are those of THW_LAYOUT_COLUMN_MAJOR and THW_LAYOUT_ROW_MAJOR.
enum class Layout : int32_t { kColumnMajor = 0, kRowMajor = 1 };

// Sparse indices are 32 bits wide, which halves their share of the memory traffic.
inline constexpr size_t kLargestDimension = std::numeric_limits<int32_t>::max();

using EntryVisitor = FunctionRef<void(size_t row, size_t col, double value)>;

class Matrix {
 public:
  Matrix(size_t rows, size_t cols);
  virtual ~Matrix() = default;

  size_t rows() const { return rows_; }
  size_t cols() const { return cols_; }

  // out = A[rows, :] x
  virtual void multiply_rows(Range rows, ConstVector x, Vector out) const = 0;
  // out += A[rows, :]' weights
  virtual void add_transposed_rows(Range rows, ConstVector weights, Vector out) const = 0;

  void multiply(ConstVector x, Vector out) const { multiply_rows({0, rows_}, x, out); }
  virtual void multiply_transposed(ConstVector x, Vector out) const;

  // Visits each nonzero once. A matrix without entries finds them from one product per column.
  virtual void for_each_entry(EntryVisitor visit) const = 0;

  // False for an operator: it multiplies by all its rows at once, and on the caller's thread only.
  virtual bool has_entries() const { return true; }
  // How many entries are stored in the rows above `row`.
  virtual size_t entries_before(size_t row) const { return row * cols_; }
  size_t stored_entries() const { return entries_before(rows_); }
  // The fewest rows that a product handles at full speed.
  virtual size_t shortest_block() const { return 16; }

  // out[j] += sum of weights[i] A[i, j]^2
  virtual void add_column_squares(ConstVector weights, Vector out) const;
  // Adds A' diag(weights) A, for weights >= 0, to the upper triangle of a column-major array.
  virtual void add_gram(ConstVector weights, double* upper, size_t stride) const;
  // The time of add_gram, counted in the entries that a product reads in that time.
  virtual double gram_work() const;

 protected:
  Matrix(const Matrix&) = default;
  Matrix(Matrix&&) = default;
  Matrix& operator=(const Matrix&) = default;
  Matrix& operator=(Matrix&&) = default;

 private:
  size_t rows_;
  size_t cols_;
};

using MatrixPtr = std::shared_ptr<const Matrix>;

// Writes all rows x cols entries.
void copy_to_dense(const Matrix& matrix, Layout layout, Vector out);

void require_valid_shape(size_t rows, size_t cols);

// Refuses an entry that is not finite, or a nonzero outside the declared part.
void require_valid_entry(Part part, size_t row, size_t col, double value);

// Refuses a triangle of a matrix that is not square.
void require_square_for(Part part, size_t rows, size_t cols);

}  // namespace thw
