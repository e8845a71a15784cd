#include "units/restated_problems.hpp"

#include <bit>

namespace testing_support {
namespace {

using namespace thalweg;

// Entry (i, j) of a positive definite matrix.
double curvature(size_t i, size_t j) { return i == j ? 2.0 + 3.0 * static_cast<double>(i) : i + j == 2 ? 0 : 1; }

// A convex function with its minimum of `least` at the centre.
struct Bowl {
  double operator()(In u, Out gradient = {}) const {
    double value = least;
    for (size_t i = 0; i < u.size(); ++i) {
      const double d = u[i] - centre[i];
      double pull = 0;
      for (size_t j = 0; j < u.size(); ++j) pull += curvature(i, j) * (u[j] - centre[j]);
      value += d * pull / 2 + quartic * std::pow(d, 4) + slopes[i] * d;
      if (!gradient.empty()) gradient[i] = pull + 4 * quartic * std::pow(d, 3) + slopes[i];
    }
    return value;
  }

  Doubles centre;
  double least = 0;
  double quartic = 0.25;
  // With these the centre is the minimum only where constraints hold it.
  Doubles slopes{0, 0, 0};
};

class Builder {
 public:
  Builder(Units units, std::uint64_t seed) : units_(std::move(units)), random_(seed) {
    for (double& entry : centre_) entry = static_cast<double>(random_.below(5)) / 4 - 0.5;
    for (size_t j = 0; j < 3; ++j) start_[j] = centre_[j] + random_.uniform(0.3, 0.9) * (j == 1 ? -1 : 1);
    least_ = seed % 2 == 0 ? 0 : 1.5;
  }

  std::vector<RestatedProblem> build() {
    add_unconstrained();
    add_regions();
    add_rows();
    add_residuals();
    add_manifold();
    if (units_.noise == 0 && !units_.single_precision) {
      add_quadratics();
      add_fits();
      add_programs();
    }
    return std::move(problems_);
  }

 private:
  Function callback(size_t n, const Objective& plain, bool with_gradient) const {
    const auto whole = [units = units_, plain](In x, Out gradient) {
      double value = plain(units.to_plain(x), gradient);
      for (size_t j = 0; j < gradient.size(); ++j) gradient[j] *= units.objective / units.scales[j];
      std::uint64_t hash = 0;
      for (const double entry : x) hash = (hash ^ std::bit_cast<std::uint64_t>(entry)) * 0x9e3779b97f4a7c15 >> 7;
      value += units.noise * (static_cast<double>(hash % 2001) / 1000 - 1);
      return units.objective * (units.single_precision ? static_cast<float>(value) : value);
    };
    const auto size = static_cast<std::int64_t>(n);
    return with_gradient ? Function(size, whole) : Function(size, [whole](In x) { return whole(x, {}); });
  }

  void add(const std::string& name, Problem problem, In start, const std::function<double(In)>& plain_error) {
    problems_.push_back({name, std::move(problem), units_.to_users(start),
                         [units = units_, plain_error](In x) { return plain_error(units.to_plain(x)); }});
  }

  static std::function<double(In)> excess_of(const Bowl& bowl) {
    return [bowl](In u) { return std::abs(bowl(u) - bowl.least); };
  }

  void add_unconstrained() {
    const Bowl bowl{centre_, least_};
    for (const bool with_gradient : {true, false}) {
      const std::string kind = with_gradient ? "" : " by values";
      add("bowl" + kind, callback(3, bowl, with_gradient), start_, excess_of(bowl));
      add("valley" + kind, callback(2, rosenbrock, with_gradient), rosenbrock_start(),
          [](In u) { return rosenbrock(u, {}); });
    }
    add("one variable", callback(1, bowl, false), In(start_).first(1), excess_of(bowl));
  }

  // The first variable rests on its lower bound.
  void add_regions() {
    const Bowl bowl{centre_, least_, 0.25, {1, 0, 0}};
    const Doubles lower = units_.to_users(Doubles{centre_[0], -2, -2});
    const Doubles upper = units_.to_users(Doubles{2, 2, 2});
    for (const bool with_gradient : {true, false}) {
      Problem problem(callback(3, bowl, with_gradient));
      add(with_gradient ? "box" : "box by values", std::move(problem.set_bounds(lower, upper)), start_,
          excess_of(bowl));
    }
    if (units_.scales != Doubles(3, units_.scales[0])) return;
    Problem on_ball(callback(3, bowl, true));
    on_ball.set_domain(
        Set::l2_ball(3, 2 * units_.scales[0], units_.to_users(Doubles{centre_[0] + 2, centre_[1], centre_[2]})));
    add("ball", std::move(on_ball), start_, excess_of(bowl));
  }

  // The plane u0 + u1 + u2 = const, or the ball about centre + (1, 1, 1), holds the minimum at the centre.
  void add_rows() {
    const Bowl bowl{centre_, least_, 0.25, {1, 1, 1}};
    Doubles row(3);
    for (size_t j = 0; j < 3; ++j) row[j] = units_.rows[0] / units_.scales[j];
    Problem on_plane(callback(3, bowl, true));
    on_plane.set_equalities(Matrix::from_dense(1, 3, row), {dot(row, units_.to_users(centre_))});
    add("plane", std::move(on_plane), start_, [bowl](In u) {
      return std::max(excess_of(bowl)(u), std::abs(dot(u, bowl.slopes) - dot(bowl.centre, bowl.slopes)));
    });
    const auto outside = [centre = centre_](In u, Out jacobian) {
      double value = -3;
      for (size_t j = 0; j < 3; ++j) {
        value += std::pow(u[j] - centre[j] - 1, 2);
        if (!jacobian.empty()) jacobian[j] = 2 * (u[j] - centre[j] - 1);
      }
      return value;
    };
    const Constraints ball(3, 1, [units = units_, outside](In x, Out values, Out jacobian) {
      values[0] = units.rows[0] * outside(units.to_plain(x), jacobian);
      for (size_t j = 0; j < jacobian.size(); ++j) jacobian[j] *= units.rows[0] / units.scales[j];
    });
    Problem in_ball(callback(3, bowl, true));
    in_ball.set_nonlinear_constraints(ball, {}, {0.0});
    add("nonlinear row", std::move(in_ball), start_,
        [=](In u) { return std::max(excess_of(bowl)(u), outside(u, {})); });
  }

  // The last residual is constant, so that the minimum need not be 0.
  void add_residuals() {
    const auto plain = [centre = centre_, least = least_](In u, Out r, Out jacobian) {
      for (size_t i = 0; i < 3; ++i) {
        const size_t next = (i + 1) % 3;
        r[i] = std::sinh(u[i] - centre[i]) + (u[next] - centre[next]) / 2;
        for (size_t j = 0; j < jacobian.size() / 4; ++j) {
          jacobian[4 * j + i] = j == i ? std::cosh(u[i] - centre[i]) : j == next ? 0.5 : 0;
          jacobian[4 * j + 3] = 0;
        }
      }
      r[3] = least;
    };
    const auto whole = [units = units_, plain](In x, Out r, Out jacobian) {
      plain(units.to_plain(x), r, jacobian);
      for (double& entry : r)
        entry = std::sqrt(units.objective) * (units.single_precision ? static_cast<float>(entry) : entry);
      for (size_t k = 0; k < jacobian.size(); ++k) jacobian[k] *= std::sqrt(units.objective) / units.scales[k / 4];
    };
    const auto error = [plain](In u) {
      Doubles r(4);
      plain(u, r, {});
      return dot(In(r).first(3), In(r).first(3));
    };
    add("residuals", Function::from_residuals(3, 4, whole), start_, error);
    add("residuals by values", Function::from_residuals(3, 4, [whole](In x, Out r) { whole(x, r, {}); }), start_,
        error);
  }

  // On the sphere, u0^2 + 2 u1^2 + 3 u2^2 is least at the first axis.
  void add_manifold() {
    if (units_.scales != Doubles{1, 1, 1} || max_norm(units_.shifts) > 0) return;
    const auto form = [](In u, Out gradient) {
      for (size_t j = 0; j < gradient.size(); ++j) gradient[j] = 2 * static_cast<double>(j + 1) * u[j];
      return u[0] * u[0] + 2 * u[1] * u[1] + 3 * u[2] * u[2];
    };
    Problem problem(callback(3, form, true));
    add("sphere", std::move(problem.set_manifold(Manifold("sphere", 3))), Doubles{0.6, 0.48, 0.64},
        [form](In u) { return form(u, {}) - 1; });
  }

  Doubles users_hessian() const {
    Doubles q(9);
    for (size_t k = 0; k < 9; ++k)
      q[k] = units_.objective * curvature(k / 3, k % 3) / (units_.scales[k / 3] * units_.scales[k % 3]);
    return q;
  }

  // The linear term of the quadratic whose gradient at the centre is `slopes`.
  Doubles users_linear_term(In slopes) const {
    const Doubles q = users_hessian();
    Doubles linear(3);
    for (size_t i = 0; i < 3; ++i)
      linear[i] =
          units_.objective * slopes[i] / units_.scales[i] - dot(In(q).subspan(3 * i, 3), units_.to_users(centre_));
    return linear;
  }

  void add_quadratics() {
    const Bowl bowl{centre_, 0, 0};
    const Matrix q = Matrix::from_dense(3, 3, users_hessian());
    Doubles linear = users_linear_term(bowl.slopes);
    add("quadratic", Function::quadratic(q, linear), start_, excess_of(bowl));
    for (double& entry : linear) entry = -entry;
    add("linear system", Problem::linear_system(q, linear), start_, excess_of(bowl));
  }

  // Orthogonal features of mean 0 make each weight its own problem, solved by shrinking it toward 0. Here it is the
  // features that are scaled and shifted, and the labels that scale the objective.
  void add_fits() {
    const double root = std::sqrt(units_.objective);
    const Doubles weights{1.25, -0.75, 0.125};
    Doubles features(24);
    Doubles labels(8, 0.5 * root);
    for (size_t k = 0; k < 24; ++k) {
      const double sign = (k % 8 >> k / 8) % 2 == 0 ? 1 : -1;
      features[k] = (units_.shifts[k / 8] + sign) / units_.scales[k / 8];
      labels[k % 8] += root * sign * weights[k / 8];
    }
    for (const double l1 : {0.0, 0.25}) {
      Problem problem(
          Function::linear_model("squared", Matrix::from_dense(8, 3, features), labels, {.intercept = true}));
      Doubles penalties(4);
      for (size_t j = 0; j < 3; ++j) penalties[j] = l1 * root / units_.scales[j];
      if (l1 > 0) problem.set_regularizer(Function::l1_norm(penalties));
      problems_.push_back({l1 > 0 ? "lasso" : "regression", std::move(problem), {}, [=, units = units_](In x) {
                             double error = 0;
                             double intercept = x[3] / root - 0.5;
                             for (size_t j = 0; j < 3; ++j) {
                               const double w = x[j] / units.scales[j] / root;
                               error += std::pow(w - (weights[j] - std::clamp(weights[j], -l1, l1)), 2) / 2;
                               intercept += w * units.shifts[j];
                             }
                             return error + intercept * intercept / 2;
                           }});
    }
  }

  // Adds a'(u - centre) >= least.
  void add_row(Program& program, In a, double least, double scale) const {
    Doubles row(3);
    for (size_t j = 0; j < 3; ++j) row[j] = scale * a[j] / units_.scales[j];
    program.add_row({0, 1, 2}, row, dot(row, units_.to_users(centre_)) + scale * least, kInf);
  }

  // The rows u0 + u1 and u1 + 2 u2, and the lower bound of u2, meet at the centre. The cost is their sum.
  Program vertex_program(bool is_bounded = true) const {
    const Doubles cost = is_bounded ? Doubles{1, 2, 3} : Doubles{-1, 2, 3};
    const Doubles lower = units_.to_users(Doubles{-kInf, -4, centre_[2]});
    const Doubles upper = units_.to_users(Doubles{kInf, 4, kInf});
    Program program;
    for (size_t j = 0; j < 3; ++j)
      program.add_variable(units_.objective * cost[j] / units_.scales[j], lower[j], upper[j]);
    add_row(program, Doubles{1, 1, 0}, 0, units_.rows[0]);
    add_row(program, Doubles{0, 1, 2}, 0, units_.rows[1]);
    return program;
  }

  void add_program(const std::string& name, Program program, const std::function<double(In)>& error,
                   Status disproof = Status::converged) {
    add(name, std::move(program), {}, error);
    problems_.back().disproof = disproof;
  }

  void add_programs() {
    const auto away = [centre = centre_](In u) { return distance(u, centre); };
    const auto never = [](In) { return kInf; };
    add_program("linear program", vertex_program(), away);
    add_program("unbounded program", vertex_program(false), never, Status::unbounded);
    Program infeasible = vertex_program();
    add_row(infeasible, Doubles{-1, -2, -3}, 0.5, units_.rows[2]);
    add_program("infeasible program", std::move(infeasible), never, Status::infeasible);

    Program quadratic = vertex_program();
    const Doubles linear = users_linear_term(Doubles{1, 1, 0});
    for (std::int64_t j = 0; j < 3; ++j) quadratic.set_cost(j, linear[j]);
    quadratic.set_quadratic(Matrix::from_dense(3, 3, users_hessian()));
    add_program("quadratic program", std::move(quadratic), excess_of({centre_, 0, 0, {1, 1, 0}}));

    // The least u0 on a ball of radius 2.
    Program conic;
    Doubles g(12);
    Doubles h{2 * units_.rows[0], 0, 0, 0};
    const Doubles middle = units_.to_users(Doubles{centre_[0] + 2, centre_[1], centre_[2]});
    for (size_t j = 0; j < 3; ++j) {
      conic.add_variable(j == 0 ? units_.objective / units_.scales[0] : 0, -kInf, kInf);
      g[5 * j + 1] = units_.rows[0] / units_.scales[j];
      h[j + 1] = -g[5 * j + 1] * middle[j];
    }
    conic.add_cone(ConeKind::second_order, Matrix::from_dense(4, 3, g), {0, 1, 2}, h);
    add_program("conic program", std::move(conic), [centre = centre_](In u) { return std::abs(u[0] - centre[0]); });

    // With u0 whole and at least the centre's plus a half, the optimum lies along the first row until u1 = -1.
    if (units_.scales[0] != 1) return;
    Program integer = vertex_program();
    const double whole = std::ceil(centre_[0] + 0.5);
    add_row(integer, Doubles{1, 0, 0}, 0.5, units_.rows[2]);
    integer.set_integer(0);
    add_program("integer program", std::move(integer), [=, centre = centre_](In u) {
      const double step = whole - centre[0];
      return std::abs(dot(Doubles{1, 2, 3}, u) - dot(Doubles{1, 2, 3}, centre) - step / 2) -
             1e-4 * (1 + std::abs(dot(Doubles{1, 2, 3}, u)));
    });
  }

  Units units_;
  Random random_;
  Doubles centre_{0, 0, 0};
  Doubles start_{0, 0, 0};
  double least_;
  std::vector<RestatedProblem> problems_;
};

}  // namespace

Doubles Units::to_users(In u) const {
  Doubles x(u.size());
  for (size_t j = 0; j < u.size(); ++j) x[j] = shifts[j] + scales[j] * u[j];
  return x;
}

Doubles Units::to_plain(In x) const {
  Doubles u(x.size());
  for (size_t j = 0; j < x.size(); ++j) u[j] = (x[j] - shifts[j]) / scales[j];
  return u;
}

std::vector<Units> changes_of_units(std::uint64_t seed) {
  Random random(seed);
  std::vector<Units> all{{}};
  for (const double factor : {1e-15, std::pow(10, random.uniform(-9, -2)), 1e12})
    all.push_back({.name = "objective times " + testing::PrintToString(factor), .objective = factor});
  for (const double factor : {1e-9, std::pow(10, random.uniform(-7, 7)), 1e9}) {
    const std::string times = " times " + testing::PrintToString(factor);
    all.push_back({.name = "variables" + times, .scales = Doubles(3, factor)});
    all.push_back({.name = "one variable" + times});
    all.back().scales[random.below(2)] = factor;
    all.push_back({.name = "one row" + times, .rows = {factor, 1, 1}});
  }
  for (const double shift : {2e9, std::round(std::pow(10, random.uniform(3, 8)))}) {
    all.push_back({.name = "variables plus " + testing::PrintToString(shift), .shifts = {shift, -shift, shift}});
    all.push_back({.name = "one variable plus " + testing::PrintToString(shift)});
    all.back().shifts[random.below(2)] = shift;
  }
  all.push_back({.name = "noise", .noise = std::pow(10, random.uniform(-12, -6))});
  all.push_back({.name = "single precision", .single_precision = true});
  return all;
}

std::vector<RestatedProblem> restated_problems(const Units& units, std::uint64_t seed) {
  return Builder(units, seed).build();
}

}  // namespace testing_support
