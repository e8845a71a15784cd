// These are semidefinite cones with the Nesterov-Todd scaling. The matrix Y makes both S and Z diagonal, Y S Y' = Y^-T
// Z Y^-1 = Lambda, and the inverse of H is the map V -> W V W with W = Y'Y.
//
// H itself is never formed. These rows are eliminated from the KKT matrix by a Schur complement, and their part of a
// right-hand side holds H^-1 c, which is z for the predictor.
//
// Todd, Toh and Tutuncu, "On the Nesterov-Todd direction in semidefinite programming" (1998).
#pragma once

#include "linalg/definiteness.hpp"
#include "methods/interior/cones/cone_group.hpp"
#include "methods/interior/cones/schur.hpp"

namespace thw::interior {

// The kind of a direction decides which right-hand side it solves, and how much of it is needed.
enum class DirectionKind { kPredictor, kCorrector, kRefinement };

class SemidefiniteCones final : public ConeGroup {
 public:
  explicit SemidefiniteCones(const ConicForm& form);

  double degree() const override;
  void add_centre(PrimalDual amounts, Point& point) const override;
  bool update_scaling(const Point& point) override;
  void form_corrector_rhs(const Point& point, const Point& predictor, double weight, double mu,
                          Vector cone_rhs) override;
  // This applies to the predictor after update_scaling(), and to the corrector after form_corrector_rhs().
  void limit_steps(const Point& point, const Point& direction, PrimalDual& steps) override;

  // Computes out = H^-1 v on the semidefinite slacks.
  void apply_inverse_scaling(ConstVector v, Vector out);
  // Computes the change of Z from that of s. For a predictor it computes only the scaled change.
  void complete(DirectionKind kind, Point& direction);

  // The Schur complement is one dense block if the cones share many variables, and otherwise a clique for each cone.
  void declare_complement(QuasiDefinitePattern& pattern);
  void write_cliques(QuasiDefiniteValues& values);
  void add_dense_complement(DenseBlock out);

 private:
  struct Block {
    DenseBlock y() { return {scaling.data(), shape.order, shape.order, shape.order}; }
    DenseBlock w() { return {scaling.data() + shape.order * shape.order, shape.order, shape.order, shape.order}; }

    const BlockShape& shape;
    SchurComplement schur;
    Buffer scaling;
    std::vector<double> lambda;
    // These are the indices of its variables in the dense block, or in its clique.
    std::vector<int> indices;
  };

  DenseBlock scratch(const Block& block, size_t which);
  // Returns the upper triangle of a V a', which it writes to the first scratch matrix.
  DenseBlock congruence(const Block& block, DenseBlock a, ConstVector values);
  bool update_block(Block& block, const Point& point);

  std::vector<Block> blocks_;
  // This is the right-hand side in scaled coordinates, as packed triangles.
  Buffer scaled_rhs_;
  Buffer work_;
  LeastEigenvalue least_eigenvalue_;
  bool is_dense_ = false;
  size_t first_entry_ = 0;
  std::vector<double> clique_;
};

}  // namespace thw::interior
