#include <thalweg/nonlinear.h>

#include "engine/nonlinear/kkt_check.hpp"
#include "handles.hpp"
#include "model/constraints.hpp"

using namespace thw;
using namespace thw::capi;

struct thw_constraints {
  ConstraintFunctionPtr function;
};

int32_t thw_constraints_from_callback(int64_t n, int64_t m, int32_t order, thw_constraints_fn fn, void* user,
                                      thw_constraints** out) {
  return create(__func__, out, [&] {
    return checked({size(n, "n"), size(m, "m"), flag(order, "order"), std::nullopt, &need(fn, "fn"), user});
  });
}

int32_t thw_constraints_from_sparse_callback(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                             const int64_t* col_indices, thw_constraints_fn fn, void* user,
                                             thw_constraints** out) {
  return create(__func__, out, [&] {
    return checked({size(n, "n"), size(m, "m"), true, jacobian_pattern_of(n, m, count, row_indices, col_indices),
                    &need(fn, "fn"), user});
  });
}

int32_t thw_constraints_from_pattern(int64_t n, int64_t m, int64_t count, const int64_t* row_indices,
                                     const int64_t* col_indices, thw_constraints_fn fn, void* user,
                                     thw_constraints** out) {
  return create(__func__, out, [&] {
    return checked({size(n, "n"), size(m, "m"), false, jacobian_pattern_of(n, m, count, row_indices, col_indices),
                    &need(fn, "fn"), user});
  });
}

int32_t thw_constraints_set_hessian(thw_constraints* g, int32_t part, thw_constraints_hessian_fn fn, void* user) {
  return guarded(__func__, [&] {
    ConstraintFunctionPtr& function = need(g, "g").function;
    function = with_hessian(function, {&need(fn, "fn"), user, part_of(part)});
  });
}

int32_t thw_constraints_set_sparse_hessian(thw_constraints* g, int32_t part, int64_t count, const int64_t* row_indices,
                                           const int64_t* col_indices, thw_constraints_hessian_fn fn, void* user) {
  return guarded(__func__, [&] {
    ConstraintFunctionPtr& function = need(g, "g").function;
    TripletPattern pattern(function->dimension, function->dimension, true, part_of(part),
                           array(row_indices, count, "row_indices"), array(col_indices, count, "col_indices"));
    function = with_hessian(function, {&need(fn, "fn"), user, part_of(part), std::move(pattern)});
  });
}

int32_t thw_constraints_attach(thw_constraints* g, void* data, thw_release_fn release) {
  return guarded(__func__, [&] { attach(need(g, "g").function, data, release); });
}

int32_t thw_constraints_get_shape(const thw_constraints* g, int64_t* n, int64_t* m) {
  return guarded(__func__, [&] {
    const ConstraintFunction& function = *need(g, "g").function;
    if (n != nullptr) *n = static_cast<int64_t>(function.dimension);
    if (m != nullptr) *m = static_cast<int64_t>(function.count);
  });
}

void thw_constraints_free(thw_constraints* g) { delete g; }

int32_t thw_problem_set_nonlinear_constraints(thw_problem* p, const thw_constraints* g, int64_t m, const double* lower,
                                              const double* upper) {
  return guarded(__func__, [&] {
    Problem& problem = need(p, "the problem").problem;
    if (g == nullptr) return problem.set_constraints(nullptr);
    require_length(m, g->function->count, "m", "g");
    problem.set_constraints(std::make_shared<const Constraints>(g->function, optional_array(lower, m, "lower"),
                                                                optional_array(upper, m, "upper")));
  });
}

int32_t thw_problem_check_kkt(const thw_problem* p, int64_t n, const double* x, int64_t count,
                              const double* multipliers, double tolerance, thw_result** out) {
  return create(__func__, out, [&] {
    const Problem& problem = need(p, "the problem").problem;
    require_length(n, problem.dimension(), "n", "the problem");
    std::optional<ConstVector> given;
    if (multipliers != nullptr) given = array(multipliers, count, "multipliers");
    return check_kkt(problem, array(x, n, "x"), given, tolerance);
  });
}
