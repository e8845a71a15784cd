// The Hessian at the iterate, dense or sparse, made positive definite for solving.
#pragma once

#include "engine/smooth/curvature.hpp"

namespace thw {

class DenseLdlt;
class SparseCholesky;

OptionSpec repair_option();

class HessianSystem {
 public:
  HessianSystem(Oracle& oracle, const Options& options);
  HessianSystem(const HessianSystem&) = delete;
  HessianSystem& operator=(const HessianSystem&) = delete;
  ~HessianSystem();

  // x = B^-1 x, where B is the Hessian if that is positive definite, and else its repair.
  void solve(Vector x);

  // Writes a unit vector of negative curvature, if there is one beyond the Hessian's own error.
  bool find_negative_curvature(Vector out);

 private:
  bool factor_as_it_is();
  UpperTriangle square(Buffer& entries) const { return {entries.data(), oracle_.dimension(), oracle_.dimension()}; }
  double load_entries();
  bool factor_shifted(double shift);
  double find_shift(double least);
  void solve_factored(Vector x);
  void solve_by_eigenvalues(double floor, Vector x);

  Oracle& oracle_;
  Curvature curvature_;
  std::string_view repair_;
  std::unique_ptr<SparseCholesky> sparse_;
  std::unique_ptr<DenseLdlt> ldlt_;
  Buffer factor_;
  // A copy of the dense Hessian, kept only once a factorization has failed.
  Buffer entries_;
  bool has_entries_ = false;
  bool factored_quadratic_ = false;
  double last_shift_ = 0;
};

}  // namespace thw
