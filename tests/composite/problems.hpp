// Convex problems whose solutions are known by construction.
#pragma once

#include "support/known_quadratic.hpp"

namespace testing_support {

// f(x) = (x - solution)' P (x - solution) / 2 + slope'(x - solution). If -slope is normal to the region at the
// solution, or a subgradient of the regularizer there, that is the minimum.
struct Planted {
  Planted(const Doubles& spectrum, Doubles at, const Doubles& slope, std::uint64_t seed) : solution(std::move(at)) {
    Random random(seed);
    const std::int64_t n = std::ssize(spectrum);
    const auto matrix = thalweg::Matrix::from_dense(n, n, matrix_with_spectrum(spectrum, random));
    Doubles linear = matrix.multiply(solution);
    const double constant = dot(solution, linear) / 2 - dot(slope, solution);
    for (size_t i = 0; i < linear.size(); ++i) linear[i] = slope[i] - linear[i];
    built_in = thalweg::Function::quadratic(matrix, linear, constant);
  }

  // The library cannot tell that this one is quadratic. It refers to this object.
  thalweg::Function callback() const {
    return {std::ssize(solution), [this](In x, Out gradient) { return built_in(x, gradient); }};
  }

  thalweg::Problem problem(bool as_built_in) const {
    return as_built_in ? thalweg::Problem(built_in) : thalweg::Problem(callback());
  }

  Doubles solution;
  thalweg::Function built_in;
};

// The minimum is 0, inside the face of the first `support` vertices.
inline Planted on_simplex(const Doubles& spectrum, size_t support, std::uint64_t seed) {
  Doubles solution(spectrum.size());
  Doubles slope = Random(seed + 1).vector(spectrum.size(), 1.1, 2);
  for (size_t i = 0; i < support; ++i) {
    solution[i] = 2 * static_cast<double>(i + 1) / static_cast<double>(support * (support + 1));
    slope[i] = 1;
  }
  return {spectrum, solution, slope, seed};
}

// The minimum on [-1, 1]^n is 0, with a third of the variables at each bound.
inline Planted on_cube(const Doubles& spectrum, std::uint64_t seed) {
  Doubles solution = Random(seed + 1).vector(spectrum.size(), -0.8, 0.8);
  Doubles slope(spectrum.size());
  for (size_t i = 0; i < spectrum.size(); ++i) {
    if (i % 3 == 0) continue;
    solution[i] = i % 3 == 1 ? 1 : -1;
    slope[i] = -solution[i] / 2;
  }
  return {spectrum, solution, slope, seed};
}

// The minimum of f + |x|_1 is |solution|_1, and two thirds of the solution are 0.
inline Planted with_l1(const Doubles& spectrum, std::uint64_t seed) {
  Doubles solution(spectrum.size());
  Doubles slope = Random(seed + 1).vector(spectrum.size(), -0.9, 0.9);
  for (size_t i = 0; i < spectrum.size(); i += 3) {
    solution[i] = -2 * slope[i];
    slope[i] = slope[i] > 0 ? 1 : -1;
  }
  return {spectrum, solution, slope, seed};
}

// From 0 to `highest`, evenly.
inline Doubles flat_spectrum(double highest, size_t count) {
  Doubles values(count);
  for (size_t i = 0; i < count; ++i) values[i] = highest * static_cast<double>(i) / static_cast<double>(count - 1);
  return values;
}

inline Doubles last_vertex(size_t n) {
  Doubles vertex(n);
  vertex.back() = 1;
  return vertex;
}

inline thalweg::Function half_square_from(const Doubles& centre) {
  return {std::ssize(centre), [centre](In x, Out gradient) {
            for (size_t i = 0; i < gradient.size(); ++i) gradient[i] = x[i] - centre[i];
            return distance(x, centre) * distance(x, centre) / 2;
          }};
}

}  // namespace testing_support
