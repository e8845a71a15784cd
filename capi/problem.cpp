#include <thalweg/problem.h>

#include "handles.hpp"

using namespace thw;
using namespace thw::capi;

int32_t thw_problem_create(const thw_function* objective, thw_problem** out) {
  return create(__func__, out, [&] { return Problem(need(objective, "the objective").function); });
}

int32_t thw_problem_from_linear_system(const thw_matrix* a, int64_t n, const double* b, thw_problem** out) {
  return create(__func__, out, [&] { return Problem::linear_system(need(a, "the matrix").matrix, array(b, n, "b")); });
}

int32_t thw_problem_set_preconditioner(thw_problem* p, const thw_matrix* inverse) {
  return guarded(__func__, [&] {
    need(p, "the problem").problem.set_preconditioner(inverse == nullptr ? nullptr : inverse->matrix);
  });
}

int32_t thw_problem_set_bounds(thw_problem* p, int64_t n, const double* lower, const double* upper) {
  return guarded(__func__, [&] {
    Problem& problem = need(p, "the problem").problem;
    require_length(n, problem.dimension(), "n", "the problem");
    const ConstVector below = optional_array(lower, n, "lower");
    const ConstVector above = optional_array(upper, n, "upper");
    problem.set_bounds(below, above);
  });
}

int32_t thw_problem_set_equalities(thw_problem* p, const thw_matrix* a, int64_t rows, const double* target) {
  return guarded(__func__, [&] {
    need(p, "the problem").problem.set_equalities(a != nullptr ? a->matrix : nullptr, array(target, rows, "target"));
  });
}

int32_t thw_problem_set_start(thw_problem* p, int64_t n, const double* x, int64_t count, const double* multipliers) {
  return guarded(__func__, [&] {
    const ConstVector point = optional_array(x, n, "x");
    const ConstVector given = optional_array(multipliers, count, "multipliers");
    StartingPoint start{{point.begin(), point.end()}};
    if (multipliers != nullptr) start.multipliers.emplace(given.begin(), given.end());
    need(p, "the problem").problem.set_start(std::move(start));
  });
}

int32_t thw_problem_get_dimension(const thw_problem* p, int64_t* out) {
  return guarded(__func__,
                 [&] { need(out, "out") = static_cast<int64_t>(need(p, "the problem").problem.dimension()); });
}

void thw_problem_free(thw_problem* p) { delete p; }
