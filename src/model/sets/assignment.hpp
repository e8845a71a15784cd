#pragma once

#include <vector>

#include "base/types.hpp"

namespace thw {

// The prices prove optimality: cost(i, j) >= row_prices[i] + col_prices[j], with equality at i = row_of[j].
struct Assignment {
  std::vector<size_t> row_of;
  std::vector<double> row_prices;
  std::vector<double> col_prices;
};

// Finds the permutation of least cost in a finite column-major square array, in O(order^3) time.
Assignment solve_assignment(size_t order, ConstVector cost);

}  // namespace thw
