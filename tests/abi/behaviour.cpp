// Solves each problem of the catalog by each method, for behaviour_test.py. A line has, between tabs: the method, the
// problem, the status, the method that ran, the objective, the known optimum and the multipliers. A refusal has none.
#include <fmt/format.h>

#include "support/catalog.hpp"

int main() {
  using namespace testing_support;
  const Meddler idle = [] { return 0.0; };
  for (const std::string& method : all_methods()) {
    for (const Specimen& specimen : catalog()) {
      thalweg::Solver solver(method);
      solver.set("max_evaluations", 20'000).set("max_iterations", 2000).set("threads", 1);
      try {
        const thalweg::Result result = solver.solve(specimen.build(idle), specimen.start);
        fmt::print("{}\t{}\t{}\t{}\t{:.9g}\t{}", method, specimen.name, result.get_string("status"),
                   result.get_string("method"), result.objective(), specimen.optimum);
        if (result.has("multipliers")) {
          for (const double y : result.get_array("multipliers")) fmt::print("\t{:.7g}", y);
        }
        fmt::print("\n");
      } catch (const thalweg::Error& error) {
        if (error.code() != THW_ERROR_UNSUPPORTED) throw;
      }
    }
  }
}
