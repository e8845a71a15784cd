#include "sets/instances.hpp"

#include <numeric>

namespace testing_support {
namespace {

using thalweg::Function;
using thalweg::Matrix;
using thalweg::Program;
using thalweg::Set;
using Places = std::vector<std::int64_t>;

const Doubles kCenter{0.5, -1, 0, 2, 0.25, -0.75};
const Doubles kNormal{1, -2, 0, 3, 0.5, 1};
const Doubles kWeights{1, 0.5, 2, 0, 3, 1};
const Places kAll{0, 1, 2, 3, 4, 5};

Matrix identity(size_t n) {
  Places places(n);
  std::iota(places.begin(), places.end(), 0);
  return Matrix::from_triplets(std::ssize(places), std::ssize(places), places, places, Doubles(n, 1));
}

void bound(Program& p, In lower, In upper) {
  for (std::int64_t j = 0; j < std::ssize(lower); ++j) p.set_variable_bounds(j, lower[j], upper[j]);
}

auto in_ball(double norm, double radius) {
  return [=](Program& p) { p.add_norm_bound(norm, identity(6), kAll, combined(-1, kCenter, 0, kCenter), radius); };
}

// |x_j| <= r_j^(1/p) with the sum of r at most 1.
auto in_unit_ball(double power) {
  return [=](Program& p) {
    Places shares;
    for (const std::int64_t j : kAll) {
      shares.push_back(p.add_variable(0, 0, kInf));
      p.add_cone(thalweg::ConeKind::power, Matrix::from_dense(3, 2, {1, 0, 0, 0, 0, 1}), {shares.back(), j}, {0, 1, 0},
                 1 / power);
    }
    p.add_row(shares, Doubles(6, 1), -kInf, 1);
  };
}

void in_simplex(Program& p) {
  bound(p, Doubles(6, 0), Doubles(6, kInf));
  p.add_row(kAll, Doubles(6, 1), 2, 2);
}

// The nuclear norm of a 2 by 3 matrix X is the least half trace of a semidefinite [[A, X], [X', B]].
Places add_nuclear_traces(Program& p, double cost) {
  std::vector<thalweg::MatrixEntry> entries;
  Places diagonal;
  for (std::int64_t j = 0; j < 5; ++j) {
    for (std::int64_t i = 0; i <= j; ++i) {
      const bool of_x = i < 2 && j >= 2;
      entries.push_back({of_x ? 2 * (j - 2) + i : p.add_variable(i == j ? cost / 2 : 0, -kInf, kInf), i, j, 1});
      if (i == j) diagonal.push_back(entries.back().variable);
    }
  }
  p.add_matrix_inequality(5, thalweg::Part::upper, entries);
  return diagonal;
}

void in_psd_cone(Program& p) {
  std::vector<thalweg::MatrixEntry> entries;
  for (std::int64_t j = 0; j < 3; ++j) {
    for (std::int64_t i = 0; i <= j; ++i) {
      entries.push_back({3 * j + i, i, j, 1});
      if (i < j) p.add_row({3 * j + i, 3 * i + j}, {1, -1}, 0, 0);
    }
  }
  p.add_matrix_inequality(3, thalweg::Part::upper, entries);
}

void in_birkhoff_polytope(Program& p) {
  bound(p, Doubles(16, 0), Doubles(16, kInf));
  for (std::int64_t k = 0; k < 4; ++k) {
    p.add_row({k, k + 4, k + 8, k + 12}, {1, 1, 1, 1}, 1, 1);
    p.add_row({4 * k, 4 * k + 1, 4 * k + 2, 4 * k + 3}, {1, 1, 1, 1}, 1, 1);
  }
}

// All have a supply of 3. The last two arcs close cycles.
SetInstance flows(const std::string& name, const Doubles& supplies, size_t arcs, const Doubles& capacities) {
  Places tails{0, 0, 1, 1, 2, 2, 3, 3, 2};
  Places heads{1, 2, 2, 3, 3, 4, 4, 1, 0};
  tails.resize(arcs);
  heads.resize(arcs);
  const auto constrain = [=](Program& p) {
    bound(p, Doubles(arcs, 0), capacities.empty() ? Doubles(arcs, 3) : capacities);
    for (const double supply : supplies) p.add_row({}, {}, supply, supply);
    for (std::int64_t k = 0; k < std::ssize(tails); ++k)
      p.set_coefficient(tails[k], k, 1).set_coefficient(heads[k], k, -1);
  };
  return {name, Set::flow_polytope(supplies, tails, heads, capacities), constrain, 1e-9};
}

SetInstance polyhedron(const std::string& name, bool bounded) {
  const auto constrain = [=](Program& p) {
    bound(p, Doubles{0, -1, -kInf}, Doubles{kInf, 2, kInf});
    p.add_row({0, 1, 2}, {1, 1, 1}, -kInf, 3);
    p.add_row({0, 1}, {100, -200}, -300, 400);
    if (bounded) p.add_row({0, 2}, {-1, 2}, -2, kInf);
  };
  Program p;
  for (int j = 0; j < 3; ++j) p.add_variable(1, -kInf, kInf);
  constrain(p);
  return {name, Set::polyhedron(p), constrain, 1e-9};
}

Set user_ball() {
  const auto project = [](In y, Out out) {
    std::ranges::copy(combined(1 / std::max(length(y), 1.0), y, 0, y), out.begin());
  };
  const auto minimize = [](In cost, Out out) {
    if (length(cost) > 0) std::ranges::copy(combined(-1 / length(cost), cost, 0, cost), out.begin());
  };
  return Set::from_callbacks(6, {.project = project, .minimize_linear = minimize, .diameter = 2});
}

std::vector<SetInstance> make_sets() {
  std::vector<SetInstance> all;
  for (const double far : {3.0, kInf}) {
    const Doubles lower{-1, 0, 0.5, -far, 2, -2};
    const Doubles upper{1, far, 0.5, -1, 4, 0};
    all.push_back(
        {far < kInf ? "box" : "open_box", Set::box(lower, upper), [=](Program& p) { bound(p, lower, upper); }});
  }
  all.push_back({"orthant", Set::orthant(6), [](Program& p) { bound(p, Doubles(6, 0), Doubles(6, kInf)); }});
  all.push_back({"simplex", Set::simplex(6, 2), in_simplex});
  all.push_back({"long_simplex", Set::simplex(300)});
  all.push_back({"empty_sum", Set::simplex(3, 0)});
  all.push_back({"l1_ball", Set::l1_ball(6, 1.5, kCenter), in_ball(1, 1.5)});
  all.push_back({"long_l1_ball", Set::l1_ball(300, 2)});
  all.push_back({"l2_ball", Set::l2_ball(6, 1.5, kCenter), in_ball(2, 1.5)});
  all.push_back({"linf_ball", Set::linf_ball(6, 0.5, kCenter), in_ball(kInf, 0.5)});
  all.push_back({"ball_of_one_point", Set::lp_ball(6, 3, 0, kCenter)});
  all.push_back({"l1_5_ball", Set::lp_ball(6, 1.5), in_unit_ball(1.5)});
  all.push_back({"l4_ball", Set::lp_ball(6, 4), in_unit_ball(4)});
  all.push_back({"nearly_l1_ball", Set::lp_ball(6, 1.01, 2, kCenter), {}, 1e-12});
  all.push_back({"nearly_linf_ball", Set::lp_ball(6, 200, 2, kCenter), {}, 1e-12});
  all.push_back({"hyperplane", Set::hyperplane(kNormal, 2), [](Program& p) { p.add_row(kAll, kNormal, 2, 2); }});
  all.push_back({"half_space", Set::half_space(kNormal, -2), [](Program& p) { p.add_row(kAll, kNormal, -kInf, -2); }});
  all.push_back(
      {"affine_subspace",
       Set::affine_subspace(Matrix::from_dense(3, 4, {1, 0, 1e9, 2, 1, 3e9, 0, -1, -1e9, 1, 1, 2e9}), {1, 2, 3e9}),
       [](Program& p) {
         p.add_row({0, 1, 3}, {1, 2, 1}, 1, 1);
         p.add_row({1, 2, 3}, {1, -1, 1}, 2, 2);
       }});
  all.push_back({"second_order_cone", Set::second_order_cone(6),
                 [](Program& p) { p.add_cone(thalweg::ConeKind::second_order, identity(6)); }});
  all.push_back({"psd_cone", Set::psd_cone(3), in_psd_cone});
  all.push_back({"nuclear_ball", Set::nuclear_ball(2, 3, 1.5),
                 [](Program& p) { p.add_row(add_nuclear_traces(p, 0), Doubles(5, 0.5), -kInf, 1.5); }});
  all.push_back({"tall_nuclear_ball", Set::nuclear_ball(30, 20, 2), {}, 1e-12});
  all.push_back({"birkhoff_polytope", Set::birkhoff_polytope(4), in_birkhoff_polytope});
  all.push_back({"large_birkhoff_polytope", Set::birkhoff_polytope(25), {}, 1e-12});
  all.push_back(flows("acyclic_flows", {3, 0, 0, 0, -3}, 7, {}));
  all.push_back(flows("flows_to_two_sinks", {3, 0, 0, -1, -2}, 9, {}));
  all.push_back(flows("flows_from_two_sources", {1, 2, 0, 0, -3}, 9, {}));
  all.push_back(flows("flows_with_capacities", {2, 1, 0, -1, -2}, 9, {1, 2, 1, 1.5, 1, 1, 2, 4, 1}));
  all.push_back(polyhedron("polytope", true));
  all.push_back(polyhedron("open_polyhedron", false));
  all.push_back({"product", Set::product({Set::simplex(6, 2), Set::linf_ball(1)}), [](Program& p) {
                   in_simplex(p);
                   p.set_variable_bounds(6, -1, 1);
                 }});
  all.push_back({"open_product", Set::product({Set::second_order_cone(3), Set::l1_ball(2)})});
  all.push_back({"callbacks", user_ball(), [](Program& p) { p.add_norm_bound(2, identity(6), kAll, {}, 1); }});
  return all;
}

void add_norm(Program& p, double weight, double norm, const Places& variables, const Doubles& offset = {}) {
  p.add_norm_bound(norm, identity(variables.size()), variables, offset, {{p.add_variable(weight, 0, kInf)}, {1}});
}

// x^2 / 2 <= t, at this cost for t.
void add_square(Program& p, double cost, std::int64_t x) {
  const std::int64_t t = p.add_variable(cost, 0, kInf);
  p.add_quadratic_constraint(identity(1), {x}, {t}, {-1}, 0);
}

// The least u^2 / 2 + delta |x - u|.
void add_huber(Program& p) {
  for (const std::int64_t j : kAll) {
    const std::int64_t u = p.add_variable(0, -kInf, kInf);
    add_square(p, 1, u);
    p.add_norm_bound(1, Matrix::from_dense(1, 2, {1, -1}), {j, u}, {}, {{p.add_variable(0.5, 0, kInf)}, {1}});
  }
}

void add_total_variation(Program& p) {
  for (std::int64_t j = 0; j < 5; ++j)
    p.add_norm_bound(1, Matrix::from_dense(1, 2, {1, -1}), {j, j + 1}, {}, {{p.add_variable(1, 0, kInf)}, {1}});
}

auto add_elastic_net(double l1, double l2) {
  return [=](Program& p) {
    if (l1 > 0) add_norm(p, l1, 1, kAll);
    for (const std::int64_t j : kAll) add_square(p, l2, j);
  };
}

// |x|, with the prox and the conjugate by hand.
Function user_function() {
  Function f(1, [](In x, Out gradient) {
    if (!gradient.empty()) gradient[0] = x[0] > 0 ? 1 : -1;
    return std::abs(x[0]);
  });
  f.declare_nonsmooth(1).set_prox([](In v, double step, Out out) { out[0] = v[0] - std::clamp(v[0], -step, step); });
  f.set_conjugate([](In y) { return std::abs(y[0]) <= 1 + 1e-10 ? 0 : kInf; });
  return f;
}

std::vector<FunctionInstance> make_functions() {
  std::vector<FunctionInstance> all;
  const auto weighted = [](Program& p) {
    for (const std::int64_t j : {0, 1, 2, 4, 5}) add_norm(p, kWeights[j], 1, {j});
  };
  const auto grouped = [](Program& p) {
    add_norm(p, 0.5, 2, {0, 3, 5});
    add_norm(p, 2, 2, {1, 4});
  };
  const auto hinged = [](Program& p) {
    for (const std::int64_t j : kAll) p.add_row({j, p.add_variable(1, 0, kInf)}, {1, 1}, 1, kInf);
  };
  all.push_back({"l1", Function::l1_norm(6), [](Program& p) { add_norm(p, 1, 1, kAll); }, true});
  all.push_back({"weighted_l1", Function::l1_norm(kWeights), weighted, true});
  all.push_back({"l2", Function::l2_norm(6), [](Program& p) { add_norm(p, 1, 2, kAll); }, true});
  all.push_back({"linf", Function::linf_norm(6), [](Program& p) { add_norm(p, 1, kInf, kAll); }, true});
  all.push_back({"squared_l2", Function::squared_l2_norm(6), add_elastic_net(0, 1)});
  all.push_back({"elastic_net", Function::elastic_net(6, 0.7, 2), add_elastic_net(0.7, 2)});
  all.push_back({"group_l2", Function::group_l2_norm({0, 2, -1, 0, 2, 0}, {0.5, 1, 2}), grouped, true});
  all.push_back({"nuclear", Function::nuclear_norm(2, 3), [](Program& p) { add_nuclear_traces(p, 1); }, true});
  all.push_back({"large_nuclear", Function::nuclear_norm(20, 14), {}, true});
  all.push_back({"huber", Function::huber(6, 0.5), add_huber});
  all.push_back({"hinge", Function::hinge(6), hinged});
  all.push_back({"total_variation", Function::total_variation(6), add_total_variation, true});
  all.push_back({"long_total_variation", Function::total_variation(200), {}, true});
  all.push_back({"total_variation_of_one", Function::total_variation(1), {}, true});
  all.push_back({"callbacks", user_function(), [](Program& p) { add_norm(p, 1, 1, {0}); }});
  all.push_back(
      {"scaled", Function::scale(Function::l2_norm(6), 2.5), [](Program& p) { add_norm(p, 2.5, 2, kAll); }, true});
  all.push_back({"scaled_elastic_net", Function::scale(Function::elastic_net(6, 1, 2), 0.5), add_elastic_net(0.5, 1)});
  all.push_back({"shifted", Function::shift(Function::linf_norm(6), kCenter),
                 [](Program& p) { add_norm(p, 1, kInf, kAll, combined(-1, kCenter, 0, kCenter)); }});
  all.push_back({"tilted", Function::add_linear(Function::l1_norm(6), kCenter, 3), [](Program& p) {
                   add_norm(p, 1, 1, kAll);
                   for (const std::int64_t j : kAll) p.set_cost(j, p.cost()[j] + kCenter[j]);
                 }});
  all.push_back({"all_rules",
                 Function::scale(Function::add_linear(Function::shift(Function::huber(6), kCenter), kNormal, 1), 3)});
  all.push_back({"separable_norms", Function::separable_sum({Function::l2_norm(4), Function::linf_norm(2)}),
                 [](Program& p) {
                   add_norm(p, 1, 2, {0, 1, 2, 3});
                   add_norm(p, 1, kInf, {4, 5});
                 },
                 true});
  all.push_back({"separable", Function::separable_sum({Function::hinge(2), user_function(), Function::huber(3)})});
  for (const SetInstance& own : set_instances()) {
    if (own.accuracy > 1e-13) continue;
    all.push_back({"indicator_of_" + own.name, Function::indicator(own.set)});
    all.push_back({"support_of_" + own.name, Function::support(own.set)});
  }
  return all;
}

}  // namespace

const std::vector<SetInstance>& set_instances() {
  static const std::vector<SetInstance> all = make_sets();
  return all;
}

const std::vector<FunctionInstance>& function_instances() {
  static const std::vector<FunctionInstance> all = make_functions();
  return all;
}

Doubles awkward_point(Random& random, std::int64_t n, double size, int round) {
  Doubles x = random.vector(static_cast<size_t>(n), -2, 2);
  const double first = x[0];
  for (double& entry : x) {
    if (round % 5 == 2) entry = std::round(entry);
    if (round % 5 == 3) entry = first;
    if (round % 5 == 4) entry *= std::pow(10, random.uniform(-12, 0));
    entry *= size;
  }
  return x;
}

Doubles combined(double a, In x, double b, In y) {
  Doubles sum(x.size());
  for (size_t i = 0; i < x.size(); ++i) sum[i] = a * x[i] + b * y[i];
  return sum;
}

double length(In x) { return std::sqrt(dot(x, x)); }

Doubles nearest_by_interior_point(In v, const std::function<void(Program&)>& extend) {
  Program p;
  for (const double entry : v) p.add_variable(-entry, -kInf, kInf);
  p.set_quadratic(identity(v.size()));
  extend(p);
  const thalweg::Result result = thalweg::Solver("interior-point").set("tolerance", 1e-11).solve(p);
  EXPECT_LE(result.measure(), 1e-8) << result.message();
  Doubles x = result.x();
  x.resize(v.size());
  return x;
}

}  // namespace testing_support
