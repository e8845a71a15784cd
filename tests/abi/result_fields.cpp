// Prints the fields that each method reports on the problems of the catalog, and those of the checks, for
// names_test.py.
#include <fmt/format.h>

#include "support/catalog.hpp"

namespace {

void print(const std::string& owner, const thalweg::Result& result) {
  for (const thalweg::Field& field : result.fields()) fmt::print("{} {}:{}\n", owner, field.name, field.type);
}

}  // namespace

int main() {
  using namespace testing_support;
  using namespace thalweg;
  const Meddler idle = [] { return 0.0; };
  for (const std::string& method : all_methods()) {
    // It has the fields of whichever method it chooses, and may come to choose another.
    if (method == "auto") continue;
    for (const Specimen& specimen : specimens_for(method))
      print(method, brief_solver(method).set("history", 1).solve(specimen.build(idle), specimen.start));
  }
  const Matrix one = Matrix::from_dense(1, 1, {1.0});
  const Program infeasible({1.0}, one, {}, {-1.0}, {0.0}, {});
  const Program unbounded({1.0}, one, {}, {1.0}, {}, {});
  const Program solvable({1.0}, one, {1.0}, {}, {}, {});
  for (const Program* model : {&infeasible, &unbounded, &solvable})
    print("simplex", Solver("simplex").set("ranging", 1).solve(*model));
  const Function f = Function::from_curve("a * t", {"a"}, one, {"t"}, {2.0});
  print("check", solvable.check({.x = {1.0}, .proof = {1.0}}));
  print("check", infeasible.check({.status = Status::infeasible, .proof = {-1.0}}));
  print("check_kkt", solvable.check_kkt({1.0}));
  print("check_derivative", check_derivative(f, "gradient", {1.0}));
  print("estimate_constants", estimate_constants(f, {1.0}));
  print("estimate_covariance", estimate_covariance(f, {1.0}));
  print("estimate_rate", estimate_rate({1, 0.5, 0.25}));
}
