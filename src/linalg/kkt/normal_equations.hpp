// [E B'; B -F] with diagonal E and F, through the Cholesky factors of F + B E^-1 B'.
#pragma once

#include <optional>

#include "linalg/factorization/sparse_cholesky.hpp"
#include "linalg/kkt/quasi_definite.hpp"

namespace thw {

class NormalEquations final : public QuasiDefiniteFactor {
 public:
  // The multiplications that forming the product takes; infinite if the pattern is not of this kind.
  static double forming_work(const QuasiDefinitePattern& pattern);

  explicit NormalEquations(const QuasiDefinitePattern& pattern);

  // The time of a factorization, in multiplications of a sparse loop.
  double work() const { return work_; }

  size_t factor(const QuasiDefiniteValues& values, DenseTerm dense_term) override;
  void solve(Vector x) override;
  std::string_view name() const override { return "normal-cholmod"; }
  double solves_per_factorization() const override;

 private:
  void find_product_pattern();
  void form_product(const QuasiDefiniteValues& values);

  std::vector<int> negative_nodes_;
  // B, with the nodes for its columns, and for each stored entry its number in the pattern.
  Compressed by_rows_;
  Compressed by_columns_;
  std::vector<int> entry_in_rows_;
  std::vector<int> entry_in_columns_;
  Compressed product_;  // the upper triangle
  std::optional<SparseCholesky> cholesky_;
  std::vector<double> inverse_diagonal_;  // 0 at the negative nodes
  std::vector<double> reduced_;
  std::vector<double> spread_;
  double work_ = 0;
};

}  // namespace thw
