#include "support/catalog.hpp"

#include <cmath>
#include <fstream>
#include <sstream>

namespace testing_support {
namespace {

using namespace thalweg;
using In = std::span<const double>;
using Out = std::span<double>;

constexpr double kInf = INFINITY;

// The sum of d^2 + d^4 over d = x_i - 1.
Function bowl(std::int64_t n, const Meddler& meddle) {
  Function f(n, [&](In x, Out gradient) {
    double value = meddle();
    for (size_t i = 0; i < x.size(); ++i) {
      const double d = x[i] - 1;
      value += d * d * (1 + d * d);
      if (!gradient.empty()) gradient[i] = 2 * d + 4 * d * d * d;
    }
    return value;
  });
  f.declare_convex();
  return f;
}

Problem interval(const Meddler& meddle) { return std::move(Problem(bowl(1, meddle)).set_bounds({-3.0}, {4.0})); }

Problem smooth(const Meddler& meddle) { return bowl(2, meddle); }

Problem sparse_hessian(const Meddler& meddle) {
  Function f = bowl(2, meddle);
  f.set_sparse_hessian({0, 1}, {0, 1}, [&](In x, Out out) {
    const double fault = meddle();
    for (size_t i = 0; i < 2; ++i) out[i] = 2 + 12 * (x[i] - 1) * (x[i] - 1) + fault;
  });
  return f;
}

Problem values_only(const Meddler& meddle) {
  return Function(2, [&](In x) { return std::pow(x[0] - 1, 2) + 2 * std::pow(x[1] - 1, 2) + meddle(); });
}

Problem box(const Meddler& meddle) { return std::move(Problem(bowl(2, meddle)).set_bounds({-2, -2}, {0, 3})); }

Problem simplex(const Meddler& meddle) { return std::move(Problem(bowl(2, meddle)).set_domain(Set::simplex(2, 1))); }

// 2d + 4d^3 + 1.5 = 0 at d = -1/2.
Problem regularized(const Meddler& meddle) {
  return std::move(Problem(bowl(2, meddle)).set_regularizer(Function::l1_norm({1.5, 1.5})));
}

Problem disc(const Meddler& meddle) {
  const Constraints inside(2, 1, [&](In x, Out values, Out jacobian) {
    values[0] = x[0] * x[0] + x[1] * x[1] + meddle();
    for (size_t i = 0; i < jacobian.size(); ++i) jacobian[i] = 2 * x[i];
  });
  return std::move(Problem(bowl(2, meddle)).set_nonlinear_constraints(inside, {}, {0.5}));
}

Problem plane(const Meddler& meddle) {
  return std::move(Problem(bowl(2, meddle)).set_equalities(Matrix::from_dense(1, 2, {1, 1}), {1.0}));
}

Problem plane_in_box(const Meddler& meddle) { return std::move(plane(meddle).set_bounds({-1, -1}, {0, 3})); }

// The third variable is held at 0, and the others as in disc(). The multipliers are -6 and -1.5.
Problem plane_and_cylinder(const Meddler& meddle) {
  const Constraints inside(3, 1, [&](In x, Out values, Out jacobian) {
    values[0] = x[0] * x[0] + x[1] * x[1] + meddle();
    for (size_t i = 0; i + 1 < jacobian.size(); ++i) jacobian[i] = 2 * x[i];
  });
  Problem problem(bowl(3, meddle));
  problem.set_nonlinear_constraints(inside, {}, {0.5}).set_equalities(Matrix::from_dense(1, 3, {0, 0, 1}), {0.0});
  return problem;
}

Problem sphere(const Meddler& meddle) {
  return std::move(Problem(bowl(4, meddle)).set_manifold(Manifold("sphere", 4)));
}

Problem residuals(const Meddler& meddle) {
  return Function::from_residuals(1, 2, [&](In x, Out r, Out jacobian) {
    r[0] = std::exp(x[0]) - 1 + meddle();
    r[1] = std::exp(x[0]) - 3;
    for (double& entry : jacobian) entry = std::exp(x[0]);
  });
}

// The mean of (x - i)^2 / 2 over i = 0, 1, 2, 3.
Problem finite_sum(const Meddler& meddle) {
  return Function::from_finite_sum(1, 4, [&](In x, std::span<const std::int64_t> terms, Out gradient) {
    double value = meddle();
    double slope = 0;
    for (const std::int64_t i : terms) {
      const double d = x[0] - static_cast<double>(i);
      value += d * d / 2;
      slope += d;
    }
    const auto count = static_cast<double>(terms.size());
    if (!gradient.empty()) gradient[0] = slope / count;
    return value / count;
  });
}

// diag(1, 2, 4) x = (1, 2, 4), whose objective is x'Ax / 2 - b'x.
Problem linear_system(const Meddler& meddle) {
  const auto product = [&](bool, In in, Out out) {
    const double fault = meddle();
    for (int i = 0; i < 3; ++i) out[i] = std::ldexp(in[i], i) + fault;
  };
  return Problem::linear_system(Matrix::from_callback(3, 3, product), {1, 2, 4});
}

Problem quadratic(const Meddler& /*meddle*/) {
  return Function::quadratic(Matrix::from_triplets(2, 2, {0, 0, 1, 1}, {0, 1, 0, 1}, {2, 1, 1, 2}), {-3, -3});
}

// The bound holds x at 1/2, and y is 5/4.
Problem quadratic_in_box(const Meddler& meddle) { return std::move(quadratic(meddle).set_bounds({-2, -2}, {0.5, 3})); }

// Each weight is its label, less 1 toward 0.
Problem lasso(const Meddler& /*meddle*/) {
  const Function fit = Function::linear_model("squared", Matrix::from_triplets(2, 2, {0, 1}, {0, 1}, {1, 1}), {3, -2});
  return std::move(Problem(fit).set_regularizer(Function::l1_norm({0.5, 0.5})));
}

// The rows meet at (3, 1.5), and the best whole point is (4, 0).
Program plan() { return {{-5, -4}, Matrix::from_dense(2, 2, {6, 1, 4, 2}), {}, {24, 6}, {0, 0}, {}}; }

Problem linear_program(const Meddler& /*meddle*/) { return plan(); }

Problem maximization(const Meddler& /*meddle*/) {
  return std::move(plan().set_cost(0, 5).set_cost(1, 4).set_maximize());
}

Problem integer_program(const Meddler& /*meddle*/) { return std::move(plan().set_integer(0).set_integer(1)); }

// The free minimum (1.25, 1) is feasible.
Problem quadratic_program(const Meddler& /*meddle*/) {
  return std::move(plan().set_quadratic(Matrix::from_dense(2, 2, {4, 0, 0, 4})));
}

// x + y on a disc, the least t with [t, 1; 1, t] semidefinite, and the least u above exp(0).
Problem conic_program(const Meddler& /*meddle*/) {
  Program model;
  for (int j = 0; j < 4; ++j) model.add_variable(1, -kInf, kInf);
  model.add_norm_bound(2, Matrix::from_dense(2, 2, {1, 0, 0, 1}), {}, {}, std::sqrt(2.0));
  model.add_matrix_inequality(2, Part::upper, {{2, 0, 0, 1}, {2, 1, 1, 1}, {constant_term, 0, 1, 1}});
  model.add_cone(ConeKind::exponential, Matrix::from_dense(3, 1, {1, 0, 0}), {3}, {0, 1, 0});
  return model;
}

}  // namespace

const std::vector<Specimen>& catalog() {
  constexpr double kAtAHalf = 0.3125;
  static const std::vector<Specimen> all{{"interval", interval, {2.5}, 0},
                                         {"smooth", smooth, {-0.5, 2}, 0},
                                         {"sparse Hessian", sparse_hessian, {-0.5, 2}, 0},
                                         {"values only", values_only, {-0.5, 2}, 0},
                                         {"box", box, {-0.5, 2}, 2},
                                         {"simplex", simplex, {0.9, 0.1}, 2 * kAtAHalf},
                                         {"regularized", regularized, {-0.5, 2}, 2 * kAtAHalf + 1.5},
                                         {"disc", disc, {-0.3, 0.1}, 2 * kAtAHalf},
                                         {"plane", plane, {-0.5, 2}, 2 * kAtAHalf},
                                         {"plane in a box", plane_in_box, {-0.5, 2}, 2},
                                         {"plane and cylinder", plane_and_cylinder, {-0.3, 0.1, 0}, 2 * kAtAHalf + 2},
                                         {"sphere", sphere, {0.8, 0.6, 0, 0}, 4 * kAtAHalf},
                                         {"residuals", residuals, {2.0}, 1},
                                         {"finite sum", finite_sum, {5.0}, 0.625},
                                         {"linear system", linear_system, {}, -3.5},
                                         {"quadratic", quadratic, {-0.5, 2}, -3},
                                         {"quadratic in a box", quadratic_in_box, {-0.5, 2}, -2.8125},
                                         {"lasso", lasso, {}, 2},
                                         {"linear program", linear_program, {}, -21},
                                         {"maximization", maximization, {}, 21},
                                         {"integer program", integer_program, {}, -20},
                                         {"quadratic program", quadratic_program, {}, -5.125},
                                         {"conic program", conic_program, {}, 0}};
  return all;
}

std::vector<Specimen> specimens_for(const std::string& method) {
  static const std::string record =
      (std::ostringstream() << std::ifstream(THALWEG_TESTS "/abi/behaviour.txt").rdbuf()).str();
  std::vector<Specimen> accepted;
  for (const Specimen& specimen : catalog()) {
    if (record.find('\n' + method + '\t' + specimen.name + '\t') != std::string::npos) accepted.push_back(specimen);
  }
  return accepted;
}

Solver brief_solver(const std::string& method) {
  Solver solver(method);
  solver.set("max_iterations", 60).set("max_evaluations", 400).set("threads", 1);
  return solver;
}

std::vector<std::string> all_methods() {
  std::vector<std::string> names;
  for (const MethodInfo& method : methods()) names.push_back(method.name);
  return names;
}

}  // namespace testing_support
