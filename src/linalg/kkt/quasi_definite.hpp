// A symmetric matrix [E B'; B -F] is quasi-definite if E and F are positive definite. It has a factorization L D L' in
// every order, with pivots of known signs, so the order can be chosen for sparsity alone.
//
// Vanderbei, "Symmetric quasidefinite matrices" (1995).
#pragma once

#include <cmath>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "base/function_ref.hpp"
#include "linalg/dense_block.hpp"

namespace thw {

// Where pivots may be dropped, one below this fraction of its terms is rounding error, and counts as wrong in sign.
inline constexpr double kDroppedPivot = 1e-15;
// A dropped pivot becomes this large, which makes its unknown zero.
inline constexpr double kHugePivot = 1e100;
// A replaced pivot is at least this fraction of its terms.
inline constexpr double kMinReplacedPivot = 1e-13;

struct QuasiDefinitePattern {
  bool operator==(const QuasiDefinitePattern&) const = default;
  size_t order() const { return signs.size(); }
  int add_node(int sign) {
    signs.push_back(static_cast<std::int8_t>(sign));
    return static_cast<int>(signs.size()) - 1;
  }
  void add_entry(int row, int col) { entries.emplace_back(row, col); }

  // The sign of a node is 1 if it belongs to E, and -1 if it belongs to F.
  std::vector<std::int8_t> signs;
  // These are the off-diagonal entries, each in either triangle. Duplicates are summed.
  std::vector<std::pair<int, int>> entries;
  // These nodes are eliminated last, in this order, as one dense block.
  std::vector<int> dense_nodes;
};

// Dynamic regularization moves each pivot away from 0 by `relative` times the sum of the magnitudes of its terms, and
// replaces a pivot that has the wrong sign.
struct DynamicRegularization {
  double operator()(double pivot, int sign, double magnitudes) {
    if (sign * pivot > (drops_pivots ? kDroppedPivot * magnitudes : 0)) return pivot + sign * relative * magnitudes;
    ++replaced;
    if (stops_on_failure) return kNaN;
    if (drops_pivots) return sign * kHugePivot;
    return sign * (magnitudes > 0 ? std::max(kMinReplacedPivot, relative) * magnitudes + std::abs(pivot) : 1);
  }

  bool has_stopped() const { return stops_on_failure && replaced > 0; }

  double relative = 0;
  // If this is set, a pivot of the wrong sign removes its node from the system, instead of being replaced by a small
  // one.
  bool drops_pivots = false;
  // If this is set, such a pivot becomes NaN and ends the factorization.
  bool stops_on_failure = false;
  size_t replaced = 0;
};

struct QuasiDefiniteValues {
  std::vector<double> diagonal;
  std::vector<double> entries;
  DynamicRegularization dynamic;
};

class QuasiDefiniteFactor : public Interface {
 public:
  // This callback adds to the lower triangle of the block of the dense nodes. It is called only if there are any.
  using DenseTerm = FunctionRef<void(DenseBlock)>;

  // Returns the number of pivots that were lost to rounding and replaced, so that the factors are those of a nearby
  // matrix. check_interrupts() may throw, to end a factorization that has run out of time.
  virtual size_t factor(const QuasiDefiniteValues& values, DenseTerm dense_term) = 0;
  virtual void solve(Vector x) = 0;
  virtual void solve_two(Vector x, Vector y) {
    solve(x);
    solve(y);
  }

  // This marks the nodes that the order exposes to element growth: a negative node that is eliminated before a positive
  // neighbour, and that neighbour. The other nodes are treated as in a Cholesky factorization of the normal equations,
  // which is stable with almost no regularization.
  std::vector<char> risks_growth;

  virtual std::string_view name() const = 0;
  // Returns the predicted time of a factorization divided by that of a solve.
  virtual double solves_per_factorization() const = 0;
};

enum class KktForm { kCheapest, kAugmented, kNormal };

// Analyses the pattern. The normal equations need E and F to be diagonal; where they are not, kNormal is ignored.
std::unique_ptr<QuasiDefiniteFactor> make_quasi_definite_factor(const QuasiDefinitePattern& pattern, KktForm form);

}  // namespace thw
