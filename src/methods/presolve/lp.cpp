#include "methods/presolve/lp.hpp"

namespace thw {

Lp to_lp(const Program& program) {
  Lp lp{transpose(program.matrix, program.variables()), program.cost, program.lower, program.upper};
  for (double& cost : lp.cost) cost *= program.sense();
  lp.cost.resize(program.variables() + program.rows());
  lp.lower.insert(lp.lower.end(), program.row_lower.begin(), program.row_lower.end());
  lp.upper.insert(lp.upper.end(), program.row_upper.begin(), program.row_upper.end());
  for (size_t j = 0; j < lp.cost.size(); ++j) lp.upper[j] = std::max(lp.lower[j], lp.upper[j]);
  return lp;
}

}  // namespace thw
