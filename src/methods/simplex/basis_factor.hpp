// The LU factorization of the basis, with FTRAN, BTRAN and the Forrest-Tomlin update (Forrest and Tomlin, 1972).
//
// The basis is held as B = L R^-1 U. An update appends the partly solved entering column (the spike) to U, and one row
// operation, stored as a row eta in R, makes U triangular again.
//
// A slot is the index of a column of B. A position is an index in the pivot order, by which the factors number their
// rows and columns; each update adds one position. A hypersparse solve marks its nonzeros in a bitmap and walks the
// bitmap in order, so its time follows the nonzeros and it needs no depth-first search. The work array and the bitmap
// are zero between solves.
#pragma once

#include <memory>

#include "methods/simplex/markowitz.hpp"
#include "methods/simplex/sparse_vector.hpp"

namespace thw {

// The caller keeps one of these for each kind of FTRAN or BTRAN that it makes.
struct SolveStats {
  // The running mean of the density of the results selects the hypersparse or the dense kernel.
  double density = 0;
  // If this is set, the solve saves its intermediate result for the next update.
  bool feeds_update = false;
};

class BasisFactor {
 public:
  // In a singular basis, this pairs a slot whose column depends on the others with a row that has no pivot.
  struct Deficiency {
    int slot;
    int row;
  };

  // Factors the basis from scratch (INVERT). The factors are usable only if no deficiency is returned.
  std::vector<Deficiency> factor(const Compressed& columns, std::span<const int> basic, double threshold);

  // FTRAN computes v = B^-1 v. The input is indexed by rows and the result by slots.
  void ftran(SparseVector& v, SolveStats& stats);
  // BTRAN computes v = B^-T v. The input is indexed by slots and the result by rows.
  void btran(SparseVector& v, SolveStats& stats);

  // Replaces the column in `slot` by the Forrest-Tomlin update. Among the solves with `feeds_update`, the last FTRAN
  // must have been of the entering column, giving `pivot` in that slot, and the last BTRAN of the slot's unit vector.
  void update(int slot, double pivot);

  int updates() const { return static_cast<int>(replaced_.size()); }
  // Returns whether the updates have cost more than a refactorization plus `other_work` would.
  bool needs_refactorization(double other_work) const;

 private:
  void load_factors(const Elimination& elimination);
  void mark(int position) { marks_[position >> 6] |= std::uint64_t{1} << (position & 63); }
  template <bool kSparse, bool kAscending, class Visit>
  void for_nonzeros(const std::uint64_t* filter, const Visit& visit);
  template <bool kSparse>
  void subtract_list(SparsePool& pool, int list, double factor);
  template <bool kSparse>
  void ftran_kernel(SparseVector& v, bool save_for_update);
  template <bool kSparse>
  void btran_kernel(SparseVector& v, bool save_for_update);

  // Copies of a factorization share this work space.
  std::shared_ptr<Markowitz> markowitz_ = std::make_shared<Markowitz>();
  std::vector<int> position_of_row_;
  std::vector<int> row_at_;
  std::vector<int> position_of_slot_;
  std::vector<int> slot_at_;
  std::vector<double> inverse_pivots_;
  SparsePool lower_columns_;
  SparsePool lower_rows_;
  SparsePool upper_columns_;
  SparsePool upper_rows_;
  // This bitmap marks the positions whose column of L is not empty.
  std::vector<std::uint64_t> in_lower_;
  // Update k moved position replaced_[k] to the end. Its row eta has the entries from eta_ends_[k] to eta_ends_[k + 1].
  std::vector<int> replaced_;
  std::vector<size_t> eta_ends_;
  std::vector<int> eta_positions_;
  std::vector<double> eta_values_;
  std::vector<SparseEntry> spike_;
  std::vector<SparseEntry> inverse_row_;
  std::vector<double> work_;
  std::vector<std::uint64_t> marks_;
  // These estimate, in entries touched, the cost of the factorization and the extra cost that the updates have caused.
  double factor_work_ = 0;
  double added_entries_ = 0;
  double update_work_ = 0;
};

}  // namespace thw
