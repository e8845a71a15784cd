// A Matrix is constant. It provides products, and usually its entries too.
#pragma once

#include <memory>
#include <string_view>

#include "base/function_ref.hpp"
#include "base/types.hpp"

namespace thw {

// This tells which entries were given. A triangle stands for the symmetric matrix. The values are those of THW_PART_*.
enum class Part : int32_t { kFull = 0, kUpper = 1, kLower = 2 };

// The values are those of THW_LAYOUT_COLUMN_MAJOR and THW_LAYOUT_ROW_MAJOR.
enum class Layout : int32_t { kColumnMajor = 0, kRowMajor = 1 };

// Sparse indices are 32 bits wide, which halves the memory traffic that they cause.
inline constexpr size_t kLargestDimension = std::numeric_limits<int32_t>::max();

using EntryVisitor = FunctionRef<void(size_t row, size_t col, double value)>;

class Matrix {
 public:
  Matrix(size_t rows, size_t cols);
  virtual ~Matrix() = default;

  size_t rows() const { return rows_; }
  size_t cols() const { return cols_; }

  // Computes out = A[rows, :] x.
  virtual void multiply_rows(Range rows, ConstVector x, Vector out) const = 0;
  // Computes out += A[rows, :]' weights.
  virtual void add_transposed_rows(Range rows, ConstVector weights, Vector out) const = 0;

  void multiply(ConstVector x, Vector out) const { multiply_rows({0, rows_}, x, out); }
  virtual void multiply_transposed(ConstVector x, Vector out) const;

  // Visits each nonzero once. A matrix without entries finds them from one product per column.
  virtual void for_each_entry(EntryVisitor visit) const = 0;

  // Returns false for an operator, which multiplies by all its rows at once, and only on the caller's thread.
  virtual bool has_entries() const { return true; }
  // Returns how many entries are stored in the rows above `row`.
  virtual size_t entries_before(size_t row) const { return row * cols_; }
  size_t stored_entries() const { return entries_before(rows_); }
  // Returns the fewest rows that a product handles at full speed.
  virtual size_t shortest_block() const { return 16; }

  // Adds to out[j] the sum over i of weights[i] A[i, j]^2.
  virtual void add_column_squares(ConstVector weights, Vector out) const;
  // Adds A' diag(weights) A, for weights >= 0, to the upper triangle of a column-major array.
  virtual void add_gram(ConstVector weights, double* upper, size_t stride) const;
  // Returns the time of add_gram(), counted in the entries that a matrix-vector product reads in that time.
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

// The matrix must be square.
void copy_diagonal(const Matrix& matrix, Vector out);

// Returns whether each diagonal entry is positive and, up to rounding, at least the sum of the other magnitudes in its
// row. By Gershgorin's theorem a symmetric matrix then has no negative eigenvalue. It returns false for an operator.
bool is_diagonally_dominant(const Matrix& matrix);

// Computes out = b - A x as if in twice the precision, and then rounds it. A plain product is wrong by about epsilon
// |A| |x|, which for an ill-conditioned matrix can be all of a small residual. For an operator only the plain product
// is available. `out` must overlap neither input.
void accurate_residual(const Matrix& matrix, ConstVector x, ConstVector b, Vector out);

void require_valid_shape(size_t rows, size_t cols);

// Refuses an entry that is not finite, or a nonzero outside the declared part.
void require_valid_entry(Part part, size_t row, size_t col, double value);

// Refuses a triangle of a matrix that is not square.
void require_square_for(Part part, size_t rows, size_t cols);

}  // namespace thw
