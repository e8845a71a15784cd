#pragma once

#include "base/function_ref.hpp"
#include "base/types.hpp"

namespace thw {

using SymmetricOperator = FunctionRef<void(ConstVector v, Vector out)>;

// Estimates that lie inside the spectrum, and approach its ends.
struct SpectrumEstimate {
  double lowest;
  double highest;
  int64_t products;
  // Whether both had stopped moving, to the accuracy asked for.
  bool settled;
};

// The Lanczos iteration from a random vector, in three vectors of memory. Lost orthogonality only repeats eigenvalues,
// and does no harm to the extreme ones.
SpectrumEstimate estimate_spectrum(SymmetricOperator apply, size_t dimension, int64_t most_products, double accuracy,
                                   std::uint64_t seed);

}  // namespace thw
