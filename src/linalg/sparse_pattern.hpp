// These are fixed patterns for sparse matrices whose values change from call to call.
#pragma once

#include "linalg/sparse_matrix.hpp"

namespace thw {

// Returns the rows of a symmetric matrix, with an explicit zero wherever the diagonal has no entry.
std::shared_ptr<const Compressed> symmetric_pattern(const std::shared_ptr<const SparseMatrix>& matrix);

// Returns the pattern of a dense or a diagonal matrix, with values of 0.
Compressed square_pattern(size_t order, bool dense);

// This maps values from the order of a user's triplets to compressed rows. Duplicates are summed and a triangle is
// mirrored.
class TripletPattern {
 public:
  // A symmetric pattern gains its whole diagonal.
  TripletPattern(size_t rows, size_t cols, bool symmetric, Part part, std::span<const int64_t> row_indices,
                 std::span<const int64_t> col_indices);
  // This is for values that come in the order of these rows already. It has nothing to gather.
  explicit TripletPattern(std::shared_ptr<const Compressed> rows)
      : count_(rows->indices.size()), rows_(std::move(rows)) {}

  size_t count() const { return count_; }
  const std::shared_ptr<const Compressed>& rows() const { return rows_; }
  void gather(ConstVector triplet_values, Vector out) const;

 private:
  struct Mapping {
    size_t from;
    size_t to;
  };

  size_t count_;
  std::shared_ptr<const Compressed> rows_;
  std::vector<Mapping> mappings_;
};

}  // namespace thw
