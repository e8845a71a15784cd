// Quadratics with a chosen spectrum and solution, and the path that a method takes.
#pragma once

#include "support/support.hpp"

namespace testing_support {

// Evenly spaced on a logarithmic scale, ends included.
inline Doubles spectrum_between(double lowest, double highest, size_t count) {
  Doubles values(count);
  for (size_t i = 0; i < count; ++i)
    values[i] = lowest * std::pow(highest / lowest, static_cast<double>(i) / static_cast<double>(count - 1));
  return values;
}

// f(x) = (x - solution)' P (x - solution) / 2, up to a constant.
struct KnownQuadratic {
  KnownQuadratic(const Doubles& spectrum, std::uint64_t seed) {
    Random random(seed);
    matrix =
        thalweg::Matrix::from_dense(std::ssize(spectrum), std::ssize(spectrum), matrix_with_spectrum(spectrum, random));
    solution = random.vector(spectrum.size());
    start = random.vector(spectrum.size(), -3, 3);
  }

  thalweg::Function built_in() const {
    Doubles linear = matrix.multiply(solution);
    for (double& entry : linear) entry = -entry;
    return thalweg::Function::quadratic(matrix, linear);
  }

  // The library cannot tell that this one is quadratic.
  thalweg::Function callback() const {
    return {std::ssize(solution), [function = built_in()](In x, Out gradient) { return function(x, gradient); }};
  }

  double excess(In x) const {
    Doubles error(x.begin(), x.end());
    for (size_t i = 0; i < error.size(); ++i) error[i] -= solution[i];
    return dot(error, matrix.multiply(error)) / 2;
  }

  double radius() const { return distance(start, solution); }

  thalweg::Matrix matrix;
  Doubles solution;
  Doubles start;
};

// The start, and at most `count` iterates after it.
inline std::vector<Doubles> iterates(thalweg::Solver& solver, const thalweg::Problem& problem, thalweg::Values start,
                                     int count) {
  const auto path = std::make_shared<std::vector<Doubles>>();
  solver.on_progress([path](const thalweg::ResultView& state) { path->push_back(state.x()); });
  solver.set("tolerance", 0).set("max_iterations", count).solve(problem, start);
  return *path;
}

}  // namespace testing_support
