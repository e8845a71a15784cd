// This forms the Schur complement M_ij = <F_i, W F_j W> of one semidefinite block.
//
// Each F_j is written as the sum of e_c t_c' + t_c e_c' over a few rows c that cover its entries. W F_j W is then
// formed either whole or only where the remaining matrices have entries, whichever costs less. The densest matrices
// come first.
//
// Fujisawa, Kojima and Nakata, "Exploiting sparsity in primal-dual interior-point methods for semidefinite programming"
// (1997).
#pragma once

#include "base/function_ref.hpp"
#include "linalg/dense_block.hpp"
#include "methods/interior/conic_form.hpp"

namespace thw::interior {

class SchurComplement {
 public:
  SchurComplement(const ConicForm& form, const BlockShape& shape);

  // Returns the variables that have a matrix in the block.
  std::span<const int> variables() const { return variables_; }
  size_t entry_count(size_t k) const { return entries_of(k).size(); }

  // Adds the complement to the lower triangle of `out`, in which variables()[k] has the index indices[k]. `w` has both
  // triangles, and `work` has room for three matrices of its order.
  void add_to(DenseBlock out, std::span<const int> indices, DenseBlock w, double* work);

 private:
  struct Entry {
    int row;
    int col;
    double value;
  };

  // This tells which of the two rows that an entry lies in covers it.
  enum class Cover : std::uint8_t { kRow, kCol, kBoth };

  Range entries_of(size_t matrix) const { return {starts_[matrix], starts_[matrix + 1]}; }
  void cover_entries(size_t matrix);
  template <class Visit>
  void for_each_covered(size_t matrix, const Visit& visit) const;
  size_t gather_factors(size_t matrix, DenseBlock w, DenseBlock left, DenseBlock right);

  std::vector<int> variables_;
  std::vector<size_t> starts_;
  // Entries off the diagonal are stored with twice their value.
  std::vector<Entry> entries_;
  std::vector<Cover> covers_;
  // This is workspace with one entry for each row.
  std::vector<int> marks_;
  std::vector<double> sums_;
};

}  // namespace thw::interior
