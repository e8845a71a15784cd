// The Karcher mean of covariance matrices A: the X with the least sum of squared distances |log(W X W)|^2 / 2, where
// W = A^-1/2. With C = W X W, the Euclidean gradient of a term is W C^-1 log(C) W.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <thalweg/thalweg.hpp>

namespace {

using namespace thalweg;
using Square = std::vector<double>;
constexpr std::size_t kOrder = 4;

// a b a
Square sandwich(std::span<const double> a, std::span<const double> b) {
  Square out(kOrder * kOrder);
  for (std::size_t k = 0; k < out.size(); ++k) {
    for (std::size_t m = 0; m < out.size(); ++m)
      out[k] += a[m % kOrder * kOrder + k % kOrder] * b[m] * a[k / kOrder * kOrder + m / kOrder];
  }
  return out;
}

// The matrix that has the eigenvectors of the symmetric `a`, and `change` of each eigenvalue.
template <class Change>
Square spectral(Square a, const Change& change) {
  for (std::size_t j = 0; j < kOrder; ++j) std::fill_n(a.begin() + j * kOrder + j + 1, kOrder - j - 1, 0.0);
  Factorization eigen("symmetric-eigen", Matrix::from_dense(kOrder, kOrder, a, Layout::column_major, Part::upper));
  const Square vectors = eigen.get_array("eigenvectors");
  Square out(kOrder * kOrder);
  for (const double* v = vectors.data(); const double eigenvalue : eigen.get_array("eigenvalues")) {
    const double changed = change(eigenvalue);
    for (std::size_t k = 0; k < out.size(); ++k) out[k] += changed * v[k % kOrder] * v[k / kOrder];
    v += kOrder;
  }
  return out;
}

double log_determinant(std::span<const double> a) {
  return Factorization("cholesky", Matrix::from_dense(kOrder, kOrder, a)).get_double("log_determinant");
}

}  // namespace

int main() {
  const Manifold definite("positive-definite", kOrder, kOrder);
  constexpr int kCount = 6;
  std::vector<Square> whiteners;
  double mean_log_determinant = 0;
  for (int seed = 1; seed <= kCount; ++seed) {
    const Square a = definite.random_point(seed);
    whiteners.push_back(spectral(a, [](double c) { return 1 / std::sqrt(c); }));
    mean_log_determinant += log_determinant(a) / kCount;
  }

  Problem problem(Function(kOrder * kOrder, [&](std::span<const double> x, std::span<double> gradient) {
    std::ranges::fill(gradient, 0.0);
    double sum = 0;
    const auto slope = [&](double c) {
      sum += std::log(c) * std::log(c) / 2;
      return std::log(c) / c;
    };
    for (const Square& w : whiteners) {
      const Square term = sandwich(w, spectral(sandwich(w, x), slope));
      for (std::size_t k = 0; k < gradient.size(); ++k) gradient[k] += term[k];
    }
    return sum;
  }));
  problem.set_manifold(definite);

  const Result result = Solver().set("tolerance", 1e-9).solve(problem);
  // The determinant of this mean is the geometric mean of theirs; that of the plain average is larger.
  const double found = log_determinant(result.x());
  std::cout << result.iterations() << " iterations, log det " << found << " against " << mean_log_determinant << '\n';
  return result.converged() && std::abs(found - mean_log_determinant) < 1e-8 ? 0 : 1;
}
