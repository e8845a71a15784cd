// Symmetric matrices [E B'; B -F] with E and F positive definite. They have a factorization L D L' in every order, with
// pivots of known signs, so the order can be chosen for sparsity alone.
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

struct QuasiDefinitePattern {
  bool operator==(const QuasiDefinitePattern&) const = default;
  size_t order() const { return signs.size(); }
  int add_node(int sign) {
    signs.push_back(static_cast<std::int8_t>(sign));
    return static_cast<int>(signs.size()) - 1;
  }
  void add_entry(int row, int col) { entries.emplace_back(row, col); }

  std::vector<std::int8_t> signs;
  // Off the diagonal, in either triangle. Repeats are summed.
  std::vector<std::pair<int, int>> entries;
  // These nodes are eliminated last, in this order, as one dense block.
  std::vector<int> dense_nodes;
};

// Dynamic regularization: each pivot moves away from 0 by a share of its terms, the sizes of all that went into it.
struct PivotGuard {
  double operator()(double pivot, int sign, double terms) {
    if (sign * pivot > (drops ? 1e-15 * terms : 0)) return pivot + sign * share * terms;
    ++replaced;
    if (stops) return kNaN;
    if (drops) return sign * 1e100;
    return sign * (terms > 0 ? std::max(1e-13, share) * terms + std::abs(pivot) : 1);
  }

  bool has_stopped() const { return stops && replaced > 0; }

  double share = 0;
  // Whether a pivot of the wrong sign takes its node out of the system, instead of becoming a small one.
  bool drops = false;
  // Whether such a pivot becomes NaN and ends the factorization.
  bool stops = false;
  size_t replaced = 0;
};

struct QuasiDefiniteValues {
  std::vector<double> diagonal;
  std::vector<double> entries;
  PivotGuard guard;
};

class QuasiDefiniteFactor {
 public:
  // Adds to the lower triangle of the block of the dense nodes, if there are any.
  using DenseTerm = FunctionRef<void(DenseBlock)>;

  QuasiDefiniteFactor() = default;
  QuasiDefiniteFactor(const QuasiDefiniteFactor&) = delete;
  QuasiDefiniteFactor& operator=(const QuasiDefiniteFactor&) = delete;
  virtual ~QuasiDefiniteFactor() = default;

  // Pivots that rounding has wiped out are replaced, so the factors may be those of a nearby matrix. Returns how many.
  // check_interrupts() may throw, to end a factorization that has run out of time.
  virtual size_t factor(const QuasiDefiniteValues& values, DenseTerm dense_term) = 0;
  virtual void solve(Vector x) = 0;
  virtual void solve_two(Vector x, Vector y) {
    solve(x);
    solve(y);
  }

  // For each node, whether the order exposes it to growth: a negative node that goes before a positive neighbour, or
  // that neighbour. The others are treated as in a Cholesky factorization of the normal equations, which is stable with
  // next to no regularization.
  std::vector<char> exposed;

  virtual std::string_view name() const = 0;
  // The predicted time of a factorization, in solves.
  virtual double solves_per_factorization() const = 0;
};

enum class KktForm { kCheapest, kAugmented, kNormal };

// Analyses the pattern. The normal equations need E and F to be diagonal; where they are not, kNormal is ignored.
std::unique_ptr<QuasiDefiniteFactor> make_quasi_definite_factor(const QuasiDefinitePattern& pattern, KktForm form);

}  // namespace thw
