// Solves with [E B'; B -F], where E and F are diagonal, through the Cholesky factorization of the normal equations F +
// B E^-1 B'.
#pragma once

#include <optional>

#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/kkt/quasi_definite.hpp"

namespace thw {

class NormalEquations final : public QuasiDefiniteFactor {
 public:
  // Returns the number of multiplications that form the normal equations, or infinity if E or F is not diagonal.
  static double forming_work(const QuasiDefinitePattern& pattern);

  explicit NormalEquations(const QuasiDefinitePattern& pattern);

  // Returns the predicted time of a factorization, counted in multiplications of a sparse loop.
  double work() const { return work_; }

  size_t factor(const QuasiDefiniteValues& values, DenseTerm dense_term) override;
  void solve(Vector x) override;
  std::string_view name() const override { return "normal-cholmod"; }
  double solves_per_factorization() const override;

 private:
  void find_product_pattern();
  void form_product(const QuasiDefiniteValues& values);

  std::vector<int> negative_nodes_;
  // These store B both ways, with the nodes as its columns, and the index in the pattern of each stored entry.
  Compressed by_rows_;
  Compressed by_columns_;
  std::vector<int> entry_in_rows_;
  std::vector<int> entry_in_columns_;
  // This is the upper triangle of the normal equations.
  Compressed product_;
  std::optional<SparseCholesky> cholesky_;
  // This is E^-1, with zeros at the negative nodes.
  std::vector<double> inverse_diagonal_;
  std::vector<double> reduced_;
  std::vector<double> scaled_rhs_;
  double work_ = 0;
};

}  // namespace thw
