// The linear equations of a Newton step with tau fixed:
//
//   P dx - G'dz = -e_dual,     ds - G dx = -e_primal,     ds + H dz = -c.
//
// The bounds of variables and the semidefinite rows are eliminated, and the two bounds of a row are merged. What is
// left is [P + D, G'; G, -H], which a small static regularization makes quasi-definite.
#pragma once

#include <array>

#include "engine/factorization_cache.hpp"
#include "methods/interior/cones/cones.hpp"

namespace thw::interior {

struct KktRequest {
  ConstVector dual_error;
  ConstVector primal_error;
  ConstVector target;
  // On the semidefinite slacks the target holds H^-1 (c - e_primal).
};

struct KktAnalysis final : FactorizationCache::Item {
  QuasiDefinitePattern pattern;
  KktForm form = KktForm::kCheapest;
  std::unique_ptr<QuasiDefiniteFactor> factor;
};

struct Regularization {
  // Added to the diagonal of the variables, and taken from that of the rows.
  double primal;
  double dual;
  PivotGuard guard;
};

class KktSystem {
 public:
  // `earlier` is used if it is the analysis of the same pattern.
  KktSystem(const ConicForm& form, Cones& cones, KktForm kkt_form, std::unique_ptr<KktAnalysis> earlier);

  bool reused_analysis() const { return reused_; }
  const QuasiDefiniteFactor& factorization() const { return *analysis_->factor; }
  // Nothing else may be called afterwards.
  std::unique_ptr<KktAnalysis> release_analysis() { return std::move(analysis_); }

  // At the cones' scaling. Returns the number of pivots that had to be replaced.
  size_t factor(Regularization regularization);

  // Sets x, s and z, the last except on the semidefinite slacks.
  void solve(const KktRequest& request, Point& out);
  void solve_two(const KktRequest& first, Point& first_out, const KktRequest& second, Point& second_out);

 private:
  struct Work {
    std::vector<double> nodes;
    std::vector<double> pulls;  // for each line, the sum over its sides of sign (c - e_primal) z / s
  };

  QuasiDefinitePattern declare();
  void reduce(const KktRequest& request, Work& work) const;
  void expand(const KktRequest& request, Work& work, Point& out) const;

  const ConicForm& form_;
  Cones& cones_;
  QuasiDefiniteValues values_;
  std::vector<double> quadratic_diagonal_;
  std::vector<double> static_shares_;  // of the regularization that each line gets
  std::vector<double> row_scaling_;    // H of the rows that have sides
  std::unique_ptr<KktAnalysis> analysis_;
  bool reused_ = false;
  std::array<Work, 2> work_;
};

}  // namespace thw::interior
