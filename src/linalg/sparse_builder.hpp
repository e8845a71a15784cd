// A SparseBuilder makes a sparse matrix from entries in any order, and sums duplicates.
#pragma once

#include "linalg/sparse_matrix.hpp"

namespace thw {

class SparseBuilder {
 public:
  SparseBuilder(size_t rows, size_t cols, Part part = Part::kFull);

  void reserve(size_t entries);
  // Refuses an index out of range, a value that is not finite and an entry outside the declared part.
  void add(int64_t row, int64_t col, double value);
  // Adds compressed rows or columns as a caller gave them, checking `starts` first.
  void add_compressed(bool by_rows, std::span<const int64_t> starts, std::span<const int64_t> indices,
                      ConstVector values);
  SparseMatrix build() const;

 private:
  struct Entry {
    int32_t row;
    int32_t col;
    double value;
  };

  size_t rows_;
  size_t cols_;
  Part part_;
  std::vector<Entry> entries_;
};

// Returns `matrix` itself if it is sparse, and otherwise a sparse copy of its nonzeros.
std::shared_ptr<const SparseMatrix> as_sparse(const MatrixPtr& matrix);

// Returns whether the pattern and the values equal those of the transpose.
bool is_exactly_symmetric(const SparseMatrix& matrix);

// Refuses a matrix that is not square, or whose mirrored entries differ by more than rounding. An operator is
// taken on trust.
void require_symmetric(const MatrixPtr& matrix, std::string_view name);

}  // namespace thw
