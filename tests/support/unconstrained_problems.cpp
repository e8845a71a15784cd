#include <numbers>
#include <utility>

#include "support/problems.hpp"

namespace testing_support {
namespace {

using Doubles = std::vector<double>;

// The sum of the squares of residual(1), ..., residual(count).
Dual squares(int count, const std::function<Dual(int)>& residual) {
  Dual sum;
  for (int i = 1; i <= count; ++i) sum += square(residual(i));
  return sum;
}

Dual squares(const Duals& residuals) {
  return squares(static_cast<int>(residuals.size()), [&](int i) { return residuals[i - 1]; });
}

// entry(1), ..., entry(n)
Doubles vector_of(int n, const std::function<double(int)>& entry) {
  Doubles values;
  for (int j = 1; j <= n; ++j) values.push_back(entry(j));
  return values;
}

Doubles repeated(int n, const Doubles& pattern) {
  return vector_of(n, [&](int j) { return pattern[(j - 1) % pattern.size()]; });
}

int size_of(const Duals& x) { return static_cast<int>(x.size()); }

// x_j, counted from 1, and 0 outside.
Dual entry(const Duals& x, int j) { return j < 1 || j > size_of(x) ? Dual() : x[j - 1]; }

Dual sum_of(const Duals& x, const std::function<Dual(int, Dual)>& term) {
  Dual sum;
  for (int j = 1; j <= size_of(x); ++j) sum += term(j, x[j - 1]);
  return sum;
}

Dual rosenbrock(const Duals& x) {
  return squares(size_of(x), [&](int i) { return i % 2 == 1 ? 10 * (x[i] - square(x[i - 1])) : 1 - x[i - 2]; });
}

Dual freudenstein_roth(const Duals& x) {
  return squares({x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1], x[0] - 29 + ((x[1] + 1) * x[1] - 14) * x[1]});
}

Dual powell_badly_scaled(const Duals& x) { return squares({1e4 * x[0] * x[1] - 1, exp(-x[0]) + exp(-x[1]) - 1.0001}); }

Dual brown_badly_scaled(const Duals& x) { return squares({x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2}); }

Dual beale(const Duals& x) {
  return squares({1.5 - x[0] * (1 - x[1]), 2.25 - x[0] * (1 - square(x[1])), 2.625 - x[0] * (1 - x[1] * square(x[1]))});
}

Dual jennrich_sampson(const Duals& x) {
  return squares(10, [&](int i) { return 2 + 2 * i - exp(i * x[0]) - exp(i * x[1]); });
}

Dual helical_valley(const Duals& x) {
  const Dual turn = atan(x[1] / x[0]) / (2 * std::numbers::pi) + (x[0].value < 0 ? 0.5 : 0);
  return squares({10 * (x[2] - 10 * turn), 10 * (sqrt(square(x[0]) + square(x[1])) - 1), x[2]});
}

Dual bard(const Duals& x) {
  const Doubles y{.14, .18, .22, .25, .29, .32, .35, .39, .37, .58, .73, .96, 1.34, 2.10, 4.39};
  return squares(15, [&](int i) { return y[i - 1] - x[0] - i / ((16 - i) * x[1] + std::min(i, 16 - i) * x[2]); });
}

Dual gaussian(const Duals& x) {
  const Doubles y{.3989, .3521, .2420, .1295, .0540, .0175, .0044, .0009};
  return squares(15, [&](int i) { return x[0] * exp(-x[1] * square((8 - i) / 2.0 - x[2]) / 2) - y[std::abs(8 - i)]; });
}

Dual meyer(const Duals& x) {
  const Doubles y{34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744,
                  8261,  7030,  6005,  5147,  4427,  3820,  3307,  2872};
  return squares(16, [&](int i) { return x[0] * exp(x[1] / (45 + 5 * i + x[2])) - y[i - 1]; });
}

Dual gulf(const Duals& x) {
  return squares(99, [&](int i) {
    const double t = i / 100.0;
    return exp(-pow(abs(25 + std::pow(-50 * std::log(t), 2.0 / 3) - x[1]), x[2]) / x[0]) - t;
  });
}

Dual box(const Duals& x) {
  return squares(10, [&](int i) {
    const double t = i / 10.0;
    return exp(-t * x[0]) - exp(-t * x[1]) - x[2] * (std::exp(-t) - std::exp(-10 * t));
  });
}

Dual powell_singular(const Duals& x) {
  Dual sum;
  for (size_t i = 0; i < x.size(); i += 4) {
    sum += squares({x[i] + 10 * x[i + 1], std::sqrt(5.0) * (x[i + 2] - x[i + 3]), square(x[i + 1] - 2 * x[i + 2]),
                    std::sqrt(10.0) * square(x[i] - x[i + 3])});
  }
  return sum;
}

Dual wood(const Duals& x) {
  return squares({10 * (x[1] - square(x[0])), 1 - x[0], std::sqrt(90.0) * (x[3] - square(x[2])), 1 - x[2],
                  std::sqrt(10.0) * (x[1] + x[3] - 2), (x[1] - x[3]) / std::sqrt(10.0)});
}

Dual kowalik_osborne(const Duals& x) {
  const Doubles y{.1957, .1947, .1735, .1600, .0844, .0627, .0456, .0342, .0323, .0235, .0246};
  const Doubles inputs{4, 2, 1, .5, .25, .167, .125, .1, .0833, .0714, .0625};
  return squares(11, [&](int i) {
    const double u = inputs[i - 1];
    return y[i - 1] - x[0] * u * (u + x[1]) / (u * (u + x[2]) + x[3]);
  });
}

Dual brown_dennis(const Duals& x) {
  return squares(20, [&](int i) {
    const double t = i / 5.0;
    return square(x[0] + t * x[1] - std::exp(t)) + square(x[2] + x[3] * std::sin(t) - std::cos(t));
  });
}

Dual osborne_1(const Duals& x) {
  const Doubles y{.844, .908, .932, .936, .925, .908, .881, .850, .818, .784, .751, .718, .685, .658, .628, .603, .580,
                  .558, .538, .522, .506, .490, .478, .467, .457, .448, .438, .431, .424, .420, .414, .411, .406};
  return squares(33, [&](int i) {
    const double t = 10.0 * (i - 1);
    return y[i - 1] - x[0] - x[1] * exp(-t * x[3]) - x[2] * exp(-t * x[4]);
  });
}

Dual biggs(const Duals& x) {
  return squares(13, [&](int i) {
    const double t = i / 10.0;
    const double y = std::exp(-t) - 5 * std::exp(-10 * t) + 3 * std::exp(-4 * t);
    return x[2] * exp(-t * x[0]) - x[3] * exp(-t * x[1]) + x[5] * exp(-t * x[4]) - y;
  });
}

Dual osborne_2(const Duals& x) {
  const Doubles y{1.366, 1.191, 1.112, 1.013, .991, .885, .831, .847, .786, .725, .746, .679, .608,
                  .655,  .616,  .606,  .602,  .626, .651, .724, .649, .649, .694, .644, .624, .661,
                  .612,  .558,  .533,  .495,  .500, .423, .395, .375, .372, .391, .396, .405, .428,
                  .429,  .523,  .562,  .607,  .653, .672, .708, .633, .668, .645, .632, .591, .559,
                  .597,  .625,  .739,  .710,  .729, .720, .636, .581, .428, .292, .162, .098, .054};
  return squares(65, [&](int i) {
    const double t = (i - 1) / 10.0;
    Dual model = x[0] * exp(-t * x[4]);
    for (int k = 1; k <= 3; ++k) model += x[k] * exp(-square(t - x[7 + k]) * x[4 + k]);
    return y[i - 1] - model;
  });
}

Dual watson(const Duals& x) {
  return squares({x[0], x[1] - square(x[0]) - 1}) + squares(29, [&](int i) {
           const double t = i / 29.0;
           return sum_of(x, [&](int j, Dual v) { return (j - 1) * v * std::pow(t, j - 2); }) -
                  square(sum_of(x, [&](int j, Dual v) { return v * std::pow(t, j - 1); })) - 1;
         });
}

Dual penalty_1(const Duals& x) {
  return 1e-5 * squares(size_of(x), [&](int i) { return x[i - 1] - 1; }) + square(squares(x) - 0.25);
}

Dual penalty_2(const Duals& x) {
  const int n = size_of(x);
  const Dual pairs = squares(n - 1, [&](int i) {
    return exp(x[i] / 10) + exp(x[i - 1] / 10) - std::exp((i + 1) / 10.0) - std::exp(i / 10.0);
  });
  const Dual singles = squares(n - 1, [&](int i) { return exp(x[i] / 10) - std::exp(-0.1); });
  return square(x[0] - 0.2) + 1e-5 * (pairs + singles) +
         square(sum_of(x, [&](int j, Dual v) { return (n - j + 1) * square(v); }) - 1);
}

Dual variably_dimensioned(const Duals& x) {
  const Dual sum = sum_of(x, [](int j, Dual v) { return j * (v - 1); });
  return squares(size_of(x), [&](int i) { return x[i - 1] - 1; }) + squares({sum, square(sum)});
}

Dual trigonometric(const Duals& x) {
  const Dual cosines = sum_of(x, [](int, Dual v) { return cos(v); });
  return squares(size_of(x), [&](int i) { return size_of(x) - cosines + i * (1 - cos(x[i - 1])) - sin(x[i - 1]); });
}

Dual brown_almost_linear(const Duals& x) {
  const Dual sum = sum_of(x, [](int, Dual v) { return v; });
  Dual product = 1;
  for (const Dual v : x) product = product * v;
  return squares(size_of(x) - 1, [&](int i) { return x[i - 1] + sum - (size_of(x) + 1); }) + square(product - 1);
}

Dual shifted_cube(const Duals& x, int j) {
  const Dual shifted = x[j - 1] + j / (size_of(x) + 1.0) + 1;
  return shifted * square(shifted);
}

Dual boundary_value(const Duals& x) {
  const double h = 1 / (size_of(x) + 1.0);
  return squares(size_of(x), [&](int i) {
    return 2 * x[i - 1] - entry(x, i - 1) - entry(x, i + 1) + h * h * shifted_cube(x, i) / 2;
  });
}

Dual integral_equation(const Duals& x) {
  const double h = 1 / (size_of(x) + 1.0);
  return squares(size_of(x), [&](int i) {
    const auto term = [&](int j, Dual) { return std::min(i, j) * h * (1 - std::max(i, j) * h) * shifted_cube(x, j); };
    return x[i - 1] + h / 2 * sum_of(x, term);
  });
}

Dual broyden_tridiagonal(const Duals& x) {
  return squares(size_of(x),
                 [&](int i) { return (3 - 2 * x[i - 1]) * x[i - 1] - entry(x, i - 1) - 2 * entry(x, i + 1) + 1; });
}

Dual broyden_banded(const Duals& x) {
  return squares(size_of(x), [&](int i) {
    const auto term = [&](int j, Dual v) { return j != i && j >= i - 5 && j <= i + 1 ? v * (1 + v) : Dual(); };
    return x[i - 1] * (2 + 5 * square(x[i - 1])) + 1 - sum_of(x, term);
  });
}

Dual linear_full_rank(const Duals& x) {
  const Dual sum = sum_of(x, [](int, Dual v) { return v; });
  return squares(20, [&](int i) { return entry(x, i) - sum / 10 - 1; });
}

Dual linear_rank_1(const Duals& x) {
  const Dual sum = sum_of(x, [](int j, Dual v) { return j * v; });
  return squares(20, [&](int i) { return i * sum - 1; });
}

Dual linear_rank_1_with_zeros(const Duals& x) {
  const Dual sum = sum_of(x, [&](int j, Dual v) { return j == 1 || j == size_of(x) ? Dual() : j * v; });
  return 2 + squares(18, [&](int i) { return i * sum - 1; });
}

Dual chebyquad(const Duals& x) {
  return squares(size_of(x), [&](int i) {
    const auto chebyshev = [&](int, Dual v) {
      Dual before = 1;
      Dual current = 2 * v - 1;
      for (int degree = 1; degree < i; ++degree) before = std::exchange(current, 2 * (2 * v - 1) * current - before);
      return current;
    };
    return sum_of(x, chebyshev) / size_of(x) + (i % 2 == 0 ? 1.0 / (i * i - 1) : 0);
  });
}

}  // namespace

double TestProblem::operator()(std::span<const double> x, std::span<double> gradient) const {
  Duals point(x.begin(), x.end());
  for (size_t i = 0; i < gradient.size(); ++i) {
    point[i].slope = 1;
    gradient[i] = formula(point).slope;
    point[i].slope = 0;
  }
  return formula(point).value;
}

std::vector<TestProblem> unconstrained_problems() {
  const Doubles parabola = vector_of(10, [](int j) { return j / 11.0 * (j / 11.0 - 1); });
  return {
      {"rosenbrock", {-1.2, 1}, {0}, rosenbrock},
      {"freudenstein_roth", {0.5, -2}, {0, 48.9842}, freudenstein_roth},
      {"powell_badly_scaled", {0, 1}, {0}, powell_badly_scaled},
      {"brown_badly_scaled", {1, 1}, {0}, brown_badly_scaled},
      {"beale", {1, 1}, {0}, beale},
      {"jennrich_sampson", {0.3, 0.4}, {124.362}, jennrich_sampson},
      {"helical_valley", {-1, 0, 0}, {0}, helical_valley},
      {"bard", {1, 1, 1}, {8.21487e-3}, bard},
      {"gaussian", {0.4, 1, 0}, {1.12793e-8}, gaussian},
      {"meyer", {0.02, 4000, 250}, {87.9458}, meyer},
      {"gulf", {5, 2.5, 0.15}, {0}, gulf},
      {"box", {0, 10, 20}, {0}, box},
      {"powell_singular", {3, -1, 0, 1}, {0}, powell_singular},
      {"wood", {-3, -1, -3, -1}, {0}, wood},
      {"kowalik_osborne", {0.25, 0.39, 0.415, 0.39}, {3.07505e-4}, kowalik_osborne},
      {"brown_dennis", {25, 5, -5, -1}, {85822.2}, brown_dennis},
      {"osborne_1", {0.5, 1.5, -1, 0.01, 0.02}, {5.46489e-5}, osborne_1},
      {"biggs", {1, 2, 1, 1, 1, 1}, {0, 5.65565e-3}, biggs},
      {"osborne_2", {1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5}, {4.01377e-2}, osborne_2},
      {"watson", repeated(9, {0}), {1.39976e-6}, watson},
      {"extended_rosenbrock", repeated(10, {-1.2, 1}), {0}, rosenbrock},
      {"extended_powell", repeated(12, {3, -1, 0, 1}), {0}, powell_singular},
      {"penalty_1", vector_of(10, [](int j) { return j; }), {7.08765e-5}, penalty_1},
      {"penalty_2", repeated(10, {0.5}), {2.93660e-4}, penalty_2},
      {"variably_dimensioned", vector_of(10, [](int j) { return 1 - j / 10.0; }), {0}, variably_dimensioned},
      {"trigonometric", repeated(10, {0.1}), {0, 2.79506e-5}, trigonometric},
      {"brown_almost_linear", repeated(10, {0.5}), {0, 1}, brown_almost_linear},
      {"boundary_value", parabola, {0}, boundary_value},
      {"integral_equation", parabola, {0}, integral_equation},
      {"broyden_tridiagonal", repeated(10, {-1}), {0}, broyden_tridiagonal},
      {"broyden_banded", repeated(10, {-1}), {0}, broyden_banded},
      {"linear_full_rank", repeated(10, {1}), {10}, linear_full_rank},
      {"linear_rank_1", repeated(10, {1}), {380.0 / 82}, linear_rank_1},
      {"linear_rank_1_with_zeros", repeated(10, {1}), {454.0 / 74}, linear_rank_1_with_zeros},
      {"chebyquad", vector_of(8, [](int j) { return j / 9.0; }), {3.51687e-3}, chebyquad},
  };
}

}  // namespace testing_support
