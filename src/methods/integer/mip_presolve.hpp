// MIP presolve, which alternates LP presolve with the reductions of strengthen.hpp, and its postsolve stack. Columns
// are only ever removed, so those that remain keep their values.
#pragma once

#include <optional>

#include "methods/integer/mip.hpp"
#include "methods/presolve/postsolve.hpp"

namespace thw::integer {

class MipPresolve {
 public:
  // Presolves the original model or, at a restart, the result of the last call. Returns nothing if the model is
  // infeasible. `origins` receives the index in `mip` of each column of the result.
  std::optional<Mip> apply(Mip mip, Host& host, std::vector<int>& origins);

  // Maps a point of the last result back to the original model.
  std::vector<double> restore(ConstVector x) const;

 private:
  void run_lp_presolve(Mip& mip, std::vector<int>& origins);

  struct Stage {
    Postsolve postsolve;
    size_t original_columns;
  };
  std::vector<Stage> stages_;
};

}  // namespace thw::integer
