// The portfolio with the highest expected return whose standard deviation stays below a limit, for several limits.
#include <cmath>
#include <cstdio>
#include <thalweg/thalweg.hpp>

int main() {
  try {
    const std::vector<double> returns{0.03, 0.07, 0.11};
    const auto covariance = thalweg::Matrix::from_dense(3, 3,
                                                        {0.0016, 0.0008, 0.0004,  //
                                                         0.0008, 0.0144, 0.0090,  //
                                                         0.0004, 0.0090, 0.0484});
    thalweg::Program model;
    for (const double expected : returns) model.add_variable(expected, 0, 1);
    model.set_maximize().add_row({0, 1, 2}, {1, 1, 1}, 1, 1);
    // x'Qx / 2 <= b. The first offset of its cone is b, which the loop sets.
    const std::int64_t risk = model.add_quadratic_constraint(covariance, {0, 1, 2}, {}, {}, 0);

    thalweg::Solver solver;
    for (const double limit : {0.05, 0.10, 0.15, 0.20}) {
      const thalweg::Result result = solver.solve(model.set_cone_offset(risk, 0, limit * limit / 2));
      const std::vector<double> x = result.x();
      // The optimum changes with an offset by minus its multiplier, and b with the limit by the limit.
      const double slope = -result.get_array("cone_multipliers")[model.cone(risk).first_row] * limit;
      std::printf("risk %.2f: return %.4f, slope %.3f, shares %.3f %.3f %.3f\n", limit, result.objective(), slope, x[0],
                  x[1], x[2]);

      // The best asset alone is above every limit, so all the allowed risk is taken.
      const std::vector<double> qx = covariance.multiply(x);
      const double deviation = std::sqrt(x[0] * qx[0] + x[1] * qx[1] + x[2] * qx[2]);
      if (!result.converged() || std::abs(deviation - limit) > 1e-5 || slope <= 0) return 1;
    }
    return 0;
  } catch (const thalweg::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
