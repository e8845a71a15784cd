#include "support/hock_schittkowski.hpp"

#include <algorithm>
#include <limits>

namespace testing_support {
namespace {

using In = std::span<const double>;
using Out = std::span<double>;
using Doubles = std::vector<double>;

// With slope 1 in the variable `seed`, if there is one.
std::vector<Dual> seeded(In x, size_t seed) {
  std::vector<Dual> duals(1);
  for (size_t j = 0; j < x.size(); ++j) duals.emplace_back(x[j], j == seed ? 1 : 0);
  return duals;
}

// The rows from `first` on.
void evaluate_rows(const HockSchittkowski& hs, size_t first, In x, Out values, Out jacobian) {
  for (size_t j = 0; j < (jacobian.empty() ? 1 : x.size()); ++j) {
    const std::vector<Dual> rows = hs.constraints(seeded(x, j));
    for (size_t i = 0; i < values.size(); ++i) {
      values[i] = rows[first + i].value;
      if (!jacobian.empty()) jacobian[j * values.size() + i] = rows[first + i].slope;
    }
  }
}

}  // namespace

std::int64_t HockSchittkowski::rows() const { return std::ssize(constraints(seeded(start, 0))); }

double HockSchittkowski::value(In x, Out gradient) const {
  for (size_t j = 0; j < gradient.size(); ++j) gradient[j] = objective(seeded(x, j)).slope;
  return objective(seeded(x, 0)).value;
}

void HockSchittkowski::constrain(In x, Out values, Out jacobian) const { evaluate_rows(*this, 0, x, values, jacobian); }

double HockSchittkowski::violation(In x) const {
  Doubles values(rows());
  constrain(x, values, {});
  double worst = 0;
  for (size_t i = 0; i < values.size(); ++i) worst = std::max(worst, i < equalities ? std::abs(values[i]) : -values[i]);
  for (size_t j = 0; j < lower.size(); ++j) worst = std::max(worst, lower[j] - x[j]);
  for (size_t j = 0; j < upper.size(); ++j) worst = std::max(worst, x[j] - upper[j]);
  return worst;
}

thalweg::Problem HockSchittkowski::problem(bool with_derivatives) const {
  using namespace thalweg;
  const std::int64_t n = variables();
  Problem made(with_derivatives ? Function(n, [this](In x, Out gradient) { return value(x, gradient); })
                                : Function(n, [this](In x) { return value(x, {}); }));
  made.set_bounds(lower, upper);
  const size_t linear = convex ? equalities : 0;
  if (linear > 0) {
    Doubles target(linear);
    Doubles matrix(linear * start.size());
    constrain(Doubles(start.size()), target, matrix);
    for (double& entry : target) entry = -entry;
    made.set_equalities(Matrix::from_dense(std::ssize(target), n, matrix), target);
  }
  Doubles above(rows() - linear, std::numeric_limits<double>::infinity());
  if (above.empty()) return made;
  std::fill_n(above.begin(), equalities - linear, 0);
  const auto exact = [this, linear](In x, Out g, Out jacobian) { evaluate_rows(*this, linear, x, g, jacobian); };
  const auto plain = [exact](In x, Out g) { exact(x, g, {}); };
  const std::int64_t m = std::ssize(above);
  made.set_nonlinear_constraints(with_derivatives ? Constraints(n, m, exact) : Constraints(n, m, plain),
                                 Doubles(above.size()), above);
  return made;
}

const HockSchittkowski& hock_schittkowski(int number) {
  return *std::ranges::find(hock_schittkowski_problems(), number, &HockSchittkowski::number);
}

}  // namespace testing_support
