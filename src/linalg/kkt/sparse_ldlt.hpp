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
  explicit SparseLdlt(KktMatrix matrix) : matrix_(std::move(matrix)) {}
  explicit SparseLdlt(const Compressed& symmetric) : matrix_(symmetric) {}

  // The caller sets the values here, scaled so that the rows are of similar size. Iterative refinement reads them, so
  // they must not change between factor() and solve().
  KktMatrix& matrix() { return matrix_; }
  // Returns false if a pivot is zero or an entry is not finite.
  bool factor();
  // Sets the values of a matrix that was given as `symmetric`, in its order, and factors it.
  bool factor(ConstVector values);
  Inertia inertia() const { return pivots_.inertia; }

  // Computes x = K^-1 x, with iterative refinement.
  void solve(Vector x);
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

  void factor_front(const Supernode& node);
  DenseBlock assemble(const Supernode& node, std::span<const int> rows, std::span<const Contribution> children);
  void substitute(Vector x);

  // Smaller thresholds delay fewer columns, and leave more to the refinement.
  static constexpr double kPivotThreshold = 1e-3;

  KktMatrix matrix_;
  std::optional<Analysis> analysis_;
  FrontLdlt dense_{kPivotThreshold};
  InversePivots pivots_;
  std::vector<Panel> panels_;
  std::vector<int> rows_;
  std::vector<double> values_;
  std::vector<Contribution> stack_;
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
