// Probing: it fixes a binary variable at each of its values in turn, propagates, and stores the implications. If one
// value is infeasible the variable is fixed, and a bound that both values imply holds globally.
//
// Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems" (1994).
#pragma once

#include "base/function_ref.hpp"
#include "methods/integer/domain.hpp"

namespace thw::integer {

// The literal 2j means that the binary variable j is at its lower bound, and 2j + 1 that it is at its upper bound.
using Literal = int;

class Probing {
 public:
  // The domain must be the global one whenever probe() is called.
  Probing(Domain& domain, int columns)
      : domain_(domain), implied_(2 * static_cast<size_t>(columns)), probed_(columns) {}

  // Probes a binary variable, unless that has been done. `inspect` is called with the domain of each feasible value.
  // Returns false if the problem turns out to be infeasible.
  bool probe(
      int column, FunctionRef<void(Literal)> inspect = [](Literal) {});

  // Returns the implications of a literal, sorted by precedes() and without the literal's own bound.
  const std::vector<BoundChange>& implied_by(Literal literal) const { return implied_[literal]; }

 private:
  void keep_common_bounds(int column);

  Domain& domain_;
  std::vector<std::vector<BoundChange>> implied_;
  std::vector<char> probed_;
  size_t stored_ = 0;
};

// Orders bound changes by column, with the lower bound first.
inline bool precedes(const BoundChange& a, const BoundChange& b) {
  return std::pair(a.column, a.upper) < std::pair(b.column, b.upper);
}

}  // namespace thw::integer
