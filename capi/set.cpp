#include "linear_handles.hpp"
#include "methods/sets/catalog.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"
#include "set_handles.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

const Set& set_of(const thw_set* set) { return *need(set, "the set").set; }

ConstVector input(const Set& set, int64_t n, const double* values, std::string_view name) {
  return finite_array(values, n, set.dimension(), name, "the set");
}

double violation_of(const thw_set* set, int64_t n, const double* x) {
  return known_violation(set_of(set), input(set_of(set), n, x, "x"));
}

int32_t create_ball(const char* call, int64_t n, double p, double radius, const double* center, thw_set** out) {
  return create(call, out, [&] { return sets::ball(size(n, "n"), p, radius, optional_array(center, n, "center")); });
}

}  // namespace

int32_t thw_set_box(int64_t n, const double* lower, const double* upper, thw_set** out) {
  return create(__func__, out, [&] {
    return sets::box(size(n, "n"), optional_array(lower, n, "lower"), optional_array(upper, n, "upper"));
  });
}

int32_t thw_set_orthant(int64_t n, thw_set** out) {
  return create(__func__, out, [&] { return sets::orthant(size(n, "n")); });
}

int32_t thw_set_simplex(int64_t n, double total, thw_set** out) {
  return create(__func__, out, [&] { return sets::simplex(size(n, "n"), total); });
}

int32_t thw_set_l1_ball(int64_t n, double radius, const double* center, thw_set** out) {
  return create_ball(__func__, n, 1, radius, center, out);
}

int32_t thw_set_l2_ball(int64_t n, double radius, const double* center, thw_set** out) {
  return create_ball(__func__, n, 2, radius, center, out);
}

int32_t thw_set_linf_ball(int64_t n, double radius, const double* center, thw_set** out) {
  return create_ball(__func__, n, kInfinity, radius, center, out);
}

int32_t thw_set_lp_ball(int64_t n, double p, double radius, const double* center, thw_set** out) {
  return create_ball(__func__, n, p, radius, center, out);
}

int32_t thw_set_hyperplane(int64_t n, const double* normal, double offset, thw_set** out) {
  return create(__func__, out, [&] { return sets::hyperplane(array(normal, n, "normal"), offset); });
}

int32_t thw_set_half_space(int64_t n, const double* normal, double offset, thw_set** out) {
  return create(__func__, out, [&] { return sets::half_space(array(normal, n, "normal"), offset); });
}

int32_t thw_set_affine_subspace(const thw_matrix* a, int64_t rows, const double* target, thw_set** out) {
  return create(__func__, out,
                [&] { return sets::affine_subspace(*need(a, "the matrix").matrix, array(target, rows, "target")); });
}

int32_t thw_set_second_order_cone(int64_t n, thw_set** out) {
  return create(__func__, out, [&] { return sets::second_order_cone(size(n, "n")); });
}

int32_t thw_set_psd_cone(int64_t order, thw_set** out) {
  return create(__func__, out, [&] { return sets::psd_cone(size(order, "order")); });
}

int32_t thw_set_nuclear_ball(int64_t rows, int64_t cols, double radius, thw_set** out) {
  return create(__func__, out, [&] { return sets::nuclear_ball(size(rows, "rows"), size(cols, "cols"), radius); });
}

int32_t thw_set_birkhoff_polytope(int64_t order, thw_set** out) {
  return create(__func__, out, [&] { return sets::birkhoff_polytope(size(order, "order")); });
}

int32_t thw_set_flow_polytope(int64_t nodes, const double* supplies, int64_t arcs, const int64_t* tails,
                              const int64_t* heads, const double* capacities, thw_set** out) {
  return create(__func__, out, [&] {
    return sets::flow_polytope(array(supplies, nodes, "supplies"), array(tails, arcs, "tails"),
                               array(heads, arcs, "heads"), optional_array(capacities, arcs, "capacities"));
  });
}

int32_t thw_set_polyhedron(const thw_problem* program, thw_set** out) {
  return create(__func__, out, [&] { return sets::polyhedron(*program_of(program)); });
}

int32_t thw_set_product(int64_t count, const thw_set* const* sets, thw_set** out) {
  return create(__func__, out, [&] { return thw::sets::product(contents(sets, count, &thw_set::set, "sets")); });
}

int32_t thw_set_from_callbacks(int64_t n, thw_violation_fn violation, thw_projection_fn project,
                               thw_linear_minimization_fn minimize_linear, thw_separation_fn separate,
                               int32_t properties, double diameter, void* user, thw_set** out) {
  return create(__func__, out, [&] {
    require((properties & ~(THW_SET_POLYTOPE | THW_SET_NO_INTERIOR)) == 0,
            "properties {} is no combination of the THW_SET_* constants", properties);
    return sets::from_callbacks(
        size(n, "n"), {violation, project, minimize_linear, separate, user, (properties & THW_SET_POLYTOPE) != 0,
                       (properties & THW_SET_NO_INTERIOR) == 0, diameter});
  });
}

int32_t thw_set_attach(thw_set* set, void* data, thw_release_fn release) {
  return guarded(__func__, [&] { attach(need(set, "the set").set, data, release); });
}

int32_t thw_set_get_dimension(const thw_set* set, int64_t* out) {
  return guarded(__func__, [&] { need(out, "out") = static_cast<int64_t>(set_of(set).dimension()); });
}

int32_t thw_set_get_diameter(const thw_set* set, double* out) {
  return guarded(__func__, [&] { need(out, "out") = set_of(set).traits().diameter; });
}

int32_t thw_set_violation(const thw_set* set, int64_t n, const double* x, double* out) {
  return guarded(__func__, [&] { need(out, "out") = violation_of(set, n, x); });
}

int32_t thw_set_contains(const thw_set* set, int64_t n, const double* x, double tolerance, int32_t* out) {
  return guarded(__func__, [&] {
    checked_nonnegative(tolerance, "the tolerance");
    need(out, "out") = violation_of(set, n, x) <= tolerance ? 1 : 0;
  });
}

int32_t thw_set_project(const thw_set* set, int64_t n, const double* y, double* out) {
  return guarded(__func__, [&] {
    const ConstVector point = input(set_of(set), n, y, "y");
    set_of(set).project(point, array(out, n, "out"));
  });
}

int32_t thw_set_minimize_linear(const thw_set* set, int64_t n, const double* cost, double* out) {
  return guarded(__func__, [&] {
    Vertex vertex;
    set_of(set).minimize_linear(input(set_of(set), n, cost, "cost"), vertex);
    scatter_vertex(vertex, array(out, n, "out"));
  });
}

int32_t thw_set_separate(const thw_set* set, int64_t n, const double* x, double* normal, double* depth) {
  return guarded(__func__, [&] {
    const Buffer point(input(set_of(set), n, x, "x"));
    if (!set_of(set).can_separate())
      fail(ErrorCode::kUnsupported, "this {} has neither a separation nor a projection", set->set->traits().name);
    need(depth, "depth") = set_of(set).separate(point, array(normal, n, "normal"));
  });
}

int32_t thw_problem_set_domain(thw_problem* p, const thw_set* set) {
  return guarded(__func__, [&] { need(p, "the problem").problem.set_domain(set != nullptr ? set->set : nullptr); });
}

void thw_set_free(thw_set* set) { delete set; }
