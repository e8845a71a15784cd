// This is the Hungarian method in its shortest augmenting path form (Jonker and Volgenant, 1987). Each column in turn
// is assigned a row by Dijkstra's algorithm on the reduced costs. The dual prices then move by the distances, which
// keeps all reduced costs nonnegative and those of the assigned pairs zero.
#include "model/sets/assignment.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// This marks a row or a column that is not assigned.
constexpr size_t kFree = std::numeric_limits<size_t>::max();

class Hungarian {
 public:
  Hungarian(size_t order, ConstVector cost)
      : order_(order),
        cost_(cost),
        found_{std::vector<size_t>(order, kFree), std::vector<double>(order), std::vector<double>(order)},
        col_of_(order, kFree),
        reached_from_(order),
        rows_(order),
        distance_(order) {}

  Assignment solve() && {
    for (size_t col = 0; col < order_; ++col) augment(col, search(col));
    return std::move(found_);
  }

 private:
  // Moves rows to the end of rows_ as their distances become final, until it reaches an unassigned row. Returns its
  // position.
  size_t search(size_t start) {
    std::iota(rows_.begin(), rows_.end(), size_t{0});
    std::ranges::fill(distance_, kInfinity);
    size_t col = start;
    double reached = 0;
    for (size_t open = order_;;) {
      const double base = reached - found_.col_prices[col];
      size_t nearest = 0;
      reached = kInfinity;
      for (size_t k = 0; k < open; ++k) {
        const size_t row = rows_[k];
        const double through = base + (cost_[col * order_ + row] - found_.row_prices[row]);
        if (through < distance_[row]) {
          distance_[row] = through;
          reached_from_[row] = col;
        }
        // An unassigned row wins a tie, because it ends the search at once.
        if (distance_[row] < reached || (distance_[row] == reached && col_of_[row] == kFree)) {
          reached = distance_[row];
          nearest = k;
        }
      }
      THW_INVARIANT(open > 0);
      std::swap(rows_[nearest], rows_[--open]);
      col = col_of_[rows_[open]];
      if (col == kFree) return open;
    }
  }

  void augment(size_t start, size_t position) {
    const double length = distance_[rows_[position]];
    found_.col_prices[start] += length;
    for (size_t k = position + 1; k < order_; ++k) {
      const size_t row = rows_[k];
      found_.row_prices[row] -= length - distance_[row];
      found_.col_prices[col_of_[row]] += length - distance_[row];
    }
    for (size_t row = rows_[position]; row != kFree;) {
      col_of_[row] = reached_from_[row];
      std::swap(row, found_.row_of[reached_from_[row]]);
    }
  }

  size_t order_;
  ConstVector cost_;
  Assignment found_;
  std::vector<size_t> col_of_;
  std::vector<size_t> reached_from_;
  std::vector<size_t> rows_;
  std::vector<double> distance_;
};

}  // namespace

Assignment solve_assignment(size_t order, ConstVector cost) {
  // No price or distance exceeds this.
  if (!std::isfinite(16 * static_cast<double>(order) * kernels::max_norm(cost)))
    fail(ErrorCode::kNumerical, "the sums of an assignment would overflow; scale its matrix down");
  return Hungarian(order, cost).solve();
}

}  // namespace thw
