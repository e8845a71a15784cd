// This solves the linear equations of a Newton step with tau fixed:
//
//   P dx - G'dz = -e_dual,     ds - G dx = -e_primal,     ds + H dz = -c.
//
// The bounds of variables and the semidefinite rows are eliminated, and the two bounds of a row are merged. What is
// left is the KKT matrix [P + D, G'; G, -H], which a small static regularization makes quasi-definite.
#pragma once

#include <array>

#include "engine/factorization_cache.hpp"
#include "methods/interior/cones/cones.hpp"

namespace thw::interior {

struct KktRhs {
  ConstVector dual_error;
  ConstVector primal_error;
  // This is c. On the semidefinite slacks it holds H^-1 (c - e_primal) instead.
  ConstVector cones;
};

// The factorization cache keeps this, so that a later solve with the same pattern needs no new analysis.
struct KktAnalysis final : FactorizationCache::Item {
  QuasiDefinitePattern pattern;
  KktForm form = KktForm::kCheapest;
  std::unique_ptr<QuasiDefiniteFactor> factor;
};

struct Regularization {
  // The static regularization adds `primal` to the diagonal of the variables, and subtracts `dual` from that of the
  // rows.
  double primal;
  double dual;
  DynamicRegularization dynamic;
};

class KktSystem {
 public:
  // `earlier` is used if it is the analysis of the same pattern.
  KktSystem(const ConicForm& form, Cones& cones, KktForm kkt_form, std::unique_ptr<KktAnalysis> earlier);

  bool reused_analysis() const { return reused_; }
  const QuasiDefiniteFactor& factorization() const { return *analysis_->factor; }
  // No other member may be called afterwards.
  std::unique_ptr<KktAnalysis> release_analysis() { return std::move(analysis_); }

  // Factors the matrix at the present scaling of the cones. Returns the number of pivots that had to be replaced.
  size_t factor(Regularization regularization);

  // Sets x, s and z of `out`, except for z on the semidefinite slacks.
  void solve(const KktRhs& rhs, Point& out);
  void solve_two(const KktRhs& first, Point& first_out, const KktRhs& second, Point& second_out);

 private:
  struct Work {
    std::vector<double> nodes;
    // For each node, this is the sum over its bounds of sign (c - e_primal) z / s.
    std::vector<double> bound_rhs;
  };

  QuasiDefinitePattern assemble();
  void reduce(const KktRhs& rhs, Work& work) const;
  void expand(const KktRhs& rhs, Work& work, Point& out) const;

  const ConicForm& form_;
  Cones& cones_;
  QuasiDefiniteValues values_;
  std::vector<double> quadratic_diagonal_;
  // The static regularization of each node is multiplied by its factor.
  std::vector<double> static_factors_;
  // This is H for the rows that have bounds.
  std::vector<double> row_scaling_;
  std::unique_ptr<KktAnalysis> analysis_;
  bool reused_ = false;
  std::array<Work, 2> work_;
};

}  // namespace thw::interior
