// A preconditioner is a positive definite matrix M that approximates A and is cheap to solve with.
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

  // Builds M unless it is already built. A limit may interrupt this.
  void prepare();
  bool is_identity() const { return kind_ == Kind::kNone; }
  // Computes z = M^-1 r and returns r'z. The solve ends if r'z shows that M is not positive definite.
  double apply(ConstVector r, Vector z) { return checked(solve(r, z), r); }
  // Applies the same test to a product r'z that was computed elsewhere.
  double checked(double product, ConstVector r) const;
  // Hands over the incomplete Cholesky factor, if there is one. After that, apply() must not be called.
  std::optional<CgSweeps> release_sweeps();

  void report(Result& result) const;

 private:
  // The kinds are in the order of the option's choices.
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
