// Model-predictive control: brings a cart to rest at 0 with a limited force. Each step plans ahead from the measured
// state, and applies only the first force of the plan.
#include <cmath>
#include <cstdio>
#include <limits>
#include <thalweg/thalweg.hpp>

namespace {

constexpr int kHorizon = 20;
constexpr double kStep = 0.25;
constexpr double kInf = std::numeric_limits<double>::infinity();

// The variables of stage k.
std::int64_t position(int k) { return 3 * k; }
std::int64_t speed(int k) { return 3 * k + 1; }
std::int64_t force(int k) { return 3 * k + 2; }

// Rows 0 and 1 fix the state of stage 0.
thalweg::Program plan() {
  thalweg::Program model;
  std::vector<std::int64_t> diagonal;
  std::vector<double> weights;
  for (int k = 0; k <= kHorizon; ++k) {
    diagonal.insert(diagonal.end(),
                    {model.add_variable(0, -kInf, kInf), model.add_variable(0, -2, 2), model.add_variable(0, -1, 1)});
    weights.insert(weights.end(), {1, 0.5, 0.1});
  }
  model.set_quadratic(
      thalweg::Matrix::from_triplets(model.dimension(), model.dimension(), diagonal, diagonal, weights));
  model.add_row({position(0)}, {1}, 0, 0);
  model.add_row({speed(0)}, {1}, 0, 0);
  for (int k = 0; k < kHorizon; ++k) {
    model.add_row({position(k + 1), position(k), speed(k), force(k)}, {-1, 1, kStep, kStep * kStep / 2}, 0, 0);
    model.add_row({speed(k + 1), speed(k), force(k)}, {-1, 1, kStep}, 0, 0);
  }
  return model;
}

}  // namespace

int main() {
  try {
    thalweg::Program model = plan();
    thalweg::Solver solver("interior-point");
    double at = 5;
    double velocity = 0;
    std::int64_t analyses = 0;
    for (int step = 0; step < 50; ++step) {
      model.set_row_bounds(0, at, at).set_row_bounds(1, velocity, velocity);
      const thalweg::Result result = solver.solve(model);
      if (!result.converged()) return 1;
      analyses += step > 0 ? result.get_int("analyses") : 0;
      const double push = result.x()[force(0)];
      if (step % 5 == 0) std::printf("position %7.4f, speed %7.4f, force %7.4f\n", at, velocity, push);
      at += kStep * velocity + kStep * kStep / 2 * push;
      velocity += kStep * push;
    }
    std::printf("analyses after the first step: %d\n", static_cast<int>(analyses));
    return std::hypot(at, velocity) < 1e-3 && analyses == 0 ? 0 : 1;
  } catch (const thalweg::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
