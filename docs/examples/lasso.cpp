// The lasso: recovers 4 of 100 weights from 40 measurements.
#include <cmath>
#include <iostream>
#include <random>
#include <thalweg/thalweg.hpp>

int main() {
  using namespace thalweg;
  const std::int64_t rows = 40;
  const std::int64_t cols = 100;
  std::mt19937 bits(1);
  std::vector<double> entries(rows * cols);
  for (double& entry : entries) entry = bits() % 2 == 0 ? 1 : -1;
  const Matrix a = Matrix::from_dense(rows, cols, entries);
  std::vector<double> truth(cols);
  truth[3] = truth[50] = 2;
  truth[17] = truth[88] = -1;

  Problem problem(Function::linear_model("squared", a, a.multiply(truth)));
  problem.set_regularizer(Function::scale(Function::l1_norm(cols), 0.02));
  const Result result = Solver("fista").solve(problem);

  bool recovered = true;
  const std::vector<double> x = result.x();
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (x[j] != 0) std::cout << "x[" << j << "] = " << x[j] << '\n';
    recovered = recovered && std::abs(x[j] - truth[j]) < 0.1;
  }
  std::cout << result.message() << '\n';
  return result.converged() && recovered ? 0 : 1;
}
