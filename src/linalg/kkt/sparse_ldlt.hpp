// P A P' = L D L' for sparse symmetric matrices that may be indefinite, by the multifrontal method. A column whose
// pivot fails the threshold test is delayed to the next front. Unlike a library call, it heeds interrupts.
#pragma once

#include "base/buffer.hpp"
#include "linalg/kkt/front_ldlt.hpp"
#include "linalg/kkt/supernodes.hpp"
#include "linalg/kkt/triangle_entries.hpp"

namespace thw {

class SparseLdlt {
 public:
  // Keeps the pattern, which has both triangles. The first factor() analyses it.
  explicit SparseLdlt(const Compressed& symmetric) : matrix_(symmetric) {}

  // `values` is in the order of the pattern, and should be scaled so that the rows are of like size. False if a pivot
  // is zero or an entry is not finite.
  bool factor(ConstVector values);
  Inertia inertia() const { return pivots_.inertia; }

  // x = A^-1 x, with iterative refinement.
  void solve(Vector x);

 private:
  struct Analysis {
    explicit Analysis(const Compressed& symmetric);

    TriangleEntries entries;
    EliminationOrder order;
    Supernodes supernodes;
    Neighbours columns;
  };
  // The columns of L that one front gave. Their rows and their entries below the diagonal follow each other.
  struct Panel {
    size_t width;
    size_t height;
  };
  // The Schur complement that a front passes on, by its packed lower triangle. Its delayed columns come first.
  struct Contribution {
    size_t rows_begin;
    size_t values_begin;
    size_t order;
    size_t delayed;
  };

  void factor_front(const Supernode& node);
  DenseBlock assemble(const Supernode& node, std::span<const int> rows, std::span<const Contribution> children);
  void substitute(Vector x);
  double update_residual(ConstVector x);

  // Smaller thresholds delay fewer columns, and leave more to the refinement.
  static constexpr double kPivotThreshold = 1e-3;

  Compressed matrix_;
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
  std::vector<double> right_;
  std::vector<double> residual_;
  InterruptPacer pacer_;
};

}  // namespace thw
