// A positive definite M that is close to A and cheap to solve with.
#pragma once

#include <optional>

#include "engine/linear_system/linear_oracle.hpp"
#include "linalg/row_sweep.hpp"
#include "methods/linear_system/cg_sweeps.hpp"

namespace thw {

class KrylovPreconditioner {
 public:
  static OptionSpec option();

  // Refuses a choice that the problem does not allow.
  KrylovPreconditioner(Context& context, LinearOracle& oracle);

  // Builds M unless that is done. A limit may cut it short.
  void prepare();
  bool is_identity() const { return kind_ == Kind::kNone; }
  // z = M^-1 r. Returns r'z, and ends the solve if that shows M not to be positive definite.
  double apply(ConstVector r, Vector z) { return checked(solve(r, z), r); }
  // The same test of a product r'z that was found elsewhere.
  double checked(double product, ConstVector r) const;
  // An incomplete Cholesky factor is handed over, once, and cannot be applied from here afterwards.
  std::optional<CgSweeps> release_sweeps();

  void report(Result& result) const;

 private:
  // In the order of the option's choices.
  enum class Kind { kAuto, kNone, kJacobi, kIncompleteCholesky, kCallback };

  Kind choose(ConstVector diagonal) const;
  double solve(ConstVector r, Vector z);

  Context& context_;
  LinearOracle& oracle_;
  Kind kind_;
  bool prepared_ = false;
  Buffer inverse_diagonal_;
  std::optional<IncompleteCholesky> cholesky_;
  std::optional<RowSweep> given_;
};

}  // namespace thw
