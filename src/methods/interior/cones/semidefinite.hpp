// Semidefinite cones with the scaling of Nesterov and Todd. Y makes both matrices diagonal, Y S Y' = Y^-T Z Y^-1 =
// Lambda, and the inverse of H is V -> W V W with W = Y'Y.
//
// H itself is never formed. These rows leave the KKT matrix by a Schur complement, and their part of a target holds
// H^-1 c, which is z for the step straight to the solution.
//
// Todd, Toh and Tutuncu, "On the Nesterov-Todd direction in semidefinite programming" (1998).
#pragma once

#include "linalg/definiteness.hpp"
#include "methods/interior/cones/cone_group.hpp"
#include "methods/interior/cones/schur.hpp"

namespace thw::interior {

// What a direction is for.
enum class Aim { kPredictor, kCorrector, kRefinement };

class SemidefiniteCones final : public ConeGroup {
 public:
  explicit SemidefiniteCones(const ConicForm& form);

  double degree() const override;
  void add_centre(PrimalDual amounts, Point& point) const override;
  bool update_scaling(const Point& point) override;
  void aim(const Point& point, const Point& predictor, double weight, double mu, Vector target) override;
  // For the predictor after update_scaling(), and for the corrector after aim().
  void limit_steps(const Point& point, const Point& direction, PrimalDual& steps) override;

  // out = H^-1 v on the semidefinite slacks.
  void apply_inverse_scaling(ConstVector v, Vector out);
  // Finds the change of Z from that of s. A predictor gets the scaled one alone.
  void complete(Aim aim, Point& direction);

  // The Schur complement is one dense block if the cones share many variables, and else a clique for each cone.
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
    std::vector<int> indices;  // of its variables, in the dense block or in its clique
  };

  DenseBlock scratch(const Block& block, size_t which);
  // The upper triangle of a V a', in scratch 0.
  DenseBlock congruence(const Block& block, DenseBlock a, ConstVector values);
  bool update_block(Block& block, const Point& point);

  std::vector<Block> blocks_;
  Buffer scaled_target_;  // packed
  Buffer work_;
  LeastEigenvalue least_eigenvalue_;
  bool is_dense_ = false;
  size_t first_entry_ = 0;
  std::vector<double> clique_;
};

}  // namespace thw::interior
