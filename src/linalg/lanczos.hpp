#pragma once

#include "base/function_ref.hpp"
#include "base/types.hpp"

namespace thw {

using SymmetricOperator = FunctionRef<void(ConstVector v, Vector out)>;

// The extreme Ritz values lie inside the spectrum, and approach its ends.
struct SpectrumEstimate {
  double lowest;
  double highest;
  int64_t products;
  // This tells whether both had converged to the requested accuracy.
  bool settled;
};

// Runs the Lanczos iteration from a random vector, storing only three vectors. The loss of orthogonality only repeats
// eigenvalues, and does no harm to the extreme ones.
SpectrumEstimate estimate_spectrum(SymmetricOperator apply, size_t dimension, int64_t max_products, double accuracy,
                                   std::uint64_t seed);

}  // namespace thw
