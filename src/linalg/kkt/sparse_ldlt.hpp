// This is the multifrontal factorization P K P' = L D L' of a sparse symmetric matrix that may be indefinite (Duff and
// Reid, 1983). A column whose pivot fails the threshold test is delayed to the parent front. The factorization reveals
// the inertia and, unlike a library call, checks for interrupts.
#pragma once

#include "base/buffer.hpp"
#include "linalg/kkt/front_ldlt.hpp"
#include "linalg/kkt/kkt_matrix.hpp"
#include "linalg/kkt/supernodes.hpp"

namespace thw {

class SparseLdlt {
 public:
  // The first call of factor() analyses the pattern, which must stay as the constructor of KktMatrix made it.
  explicit SparseLdlt(KktMatrix matrix, LdltTolerances tolerances = {})
      : matrix_(std::move(matrix)), dense_(tolerances) {}
  explicit SparseLdlt(const Compressed& symmetric) : SparseLdlt(KktMatrix(symmetric)) {}

  // The caller sets the values here, scaled so that the rows are of similar size. Iterative refinement reads them, so
  // they must not change between factor() and solve().
  KktMatrix& matrix() { return matrix_; }
  // Returns false if a pivot is zero or an entry is not finite. It stops early, with the inertia of the pivots so far,
  // when more than `max_negative` are negative, and under limits_delays when the matrix shows itself to be singular.
  bool factor(size_t max_negative = std::numeric_limits<size_t>::max());
  // Raises the pivot threshold for later factorizations. Returns false if it is at its largest.
  bool tighten_pivots();
  void set_pivot_threshold(double share) { dense_.tolerances.pivot_threshold = share; }
  void set_negligible_pivot(double size) { dense_.tolerances.negligible_pivot = size; }

  Inertia inertia() const { return pivots_.inertia; }
  Determinant determinant() const;
  // Returns the number of entries that are stored for L and D.
  size_t factor_entries() const { return values_.size() + matrix_.order(); }

  // Computes x = K^-1 x, with iterative refinement. Returns the last backward error that was measured.
  double solve(Vector x);
  // Computes out = b - K x. Returns the componentwise backward error of Oettli and Prager, which is the largest entry
  // of |b - K x| / (|b| + |K||x|).
  double find_residual(ConstVector b, ConstVector x, Vector out);

 private:
  struct Analysis {
    explicit Analysis(const QuasiDefinitePattern& pattern)
        : order(pattern),
          supernodes(pattern, order, Supernodes::WideRuns::kWhole),
          columns(order.adjacency(pattern, false)) {}

    EliminationOrder order;
    Supernodes supernodes;
    Adjacency columns;
  };
  // A panel is the columns of L that one front produced. The row indices of the panels follow each other in `rows_`,
  // and their entries below the diagonal in `values_`.
  struct Panel {
    size_t width;
    size_t height;
  };
  // A contribution block is the Schur complement that a front passes to its parent, stored as a packed lower triangle.
  // Its delayed columns come first.
  struct Contribution {
    size_t rows_begin;
    size_t values_begin;
    size_t order;
    size_t delayed;
  };

  void analyse();
  void factor_front(size_t index);
  DenseBlock assemble(const Supernode& node, std::span<const int> rows, std::span<const Contribution> children);
  void substitute(Vector x);

  KktMatrix matrix_;
  std::optional<Analysis> analysis_;
  FrontLdlt dense_;
  InversePivots pivots_;
  std::vector<Panel> panels_;
  std::vector<int> rows_;
  std::vector<double> values_;
  std::vector<Contribution> stack_;
  // For each supernode, this is the number of columns that its children have delayed so far.
  std::vector<int> pending_delays_;
  std::vector<double> stack_values_;
  std::vector<int> local_row_;
  std::vector<int> relative_;
  Buffer front_;
  std::vector<double> permuted_;
  std::vector<double> column_;
  std::vector<double> rhs_;
  std::vector<double> residual_;
  std::vector<double> magnitudes_;
  InterruptPacer pacer_;
};

}  // namespace thw
