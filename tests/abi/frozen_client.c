/* A program as it was written against release 1.0. Never edit it: it must build and pass with every later release.
 * With FROZEN_DECLARATIONS it sees no header of today, and so stands for a binary that was built back then. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef FROZEN_DECLARATIONS
#include "frozen_declarations.h"
#else
#include <thalweg/thalweg.h>
#endif

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define CALL(call) EXPECT((call) == 0)

static void expect(int holds, const char* text, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s (%s)\n", line, text, thw_last_error());
  exit(1);
}

static const char* stored(const char* folder, const char* name) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return path;
}

/* The squared distance from (3, 4). */
static int32_t distance(void* user, int64_t n, const double* x, double* value, double* gradient) {
  (void)user;
  *value = 0;
  for (int64_t i = 0; i < n; ++i) {
    const double d = x[i] - 3 - (double)i;
    *value += d * d;
    if (gradient != NULL) gradient[i] = 2 * d;
  }
  return 0;
}

static void expect_answer(thw_result* result, double objective, double x0, double x1) {
  const char* text = NULL;
  int64_t count = 0;
  double value = 0;
  double x[3];
  CALL(thw_result_get_string(result, "status", &text));
  EXPECT(strcmp(text, "converged") == 0);
  CALL(thw_result_get_int(result, "status_code", &count));
  EXPECT(count == 1);
  CALL(thw_result_get_string(result, "message", &text));
  CALL(thw_result_get_string(result, "method", &text));
  CALL(thw_result_get_int(result, "iterations", &count));
  CALL(thw_result_get_int(result, "evaluations", &count));
  CALL(thw_result_get_double(result, "seconds", &value));
  CALL(thw_result_get_double(result, "objective", &value));
  CALL(thw_result_get_array(result, "x", 3, x, &count));
  EXPECT(fabs(value - objective) < 1e-5 && count >= 2 && fabs(x[0] - x0) < 1e-3 && fabs(x[1] - x1) < 1e-3);
  thw_result_free(result);
}

static thw_result* solve(const char* method, const thw_problem* problem, int64_t n) {
  thw_solver* solver = NULL;
  thw_result* result = NULL;
  CALL(thw_solver_create(method, &solver));
  CALL(thw_solver_set_double(solver, "time_limit", 600));
  CALL(thw_solver_set_int(solver, "seed", 3));
  CALL(thw_solver_set_string(solver, "threads", "1"));
  EXPECT(thw_solver_set_int(solver, "no such option", 1) == 2);
  CALL(thw_solve(solver, problem, n, NULL, &result));
  thw_solver_free(solver);
  return result;
}

static void callbacks(const char* folder) {
  const double lower[] = {0, 0};
  const double upper[] = {1, 9};
  thw_function* f = NULL;
  thw_problem* problem = NULL;
  thw_set* simplex = NULL;
  thw_manifold* circle = NULL;
  thw_run* run = NULL;
  thw_result* result = NULL;
  int32_t status = 0;
  CALL(thw_function_from_callback(2, 1, distance, NULL, &f));
  CALL(thw_problem_create(f, &problem));
  thw_function_free(f);
  expect_answer(solve("lbfgs", problem, 2), 0, 3, 4);

  CALL(thw_set_simplex(2, 5, &simplex));
  CALL(thw_problem_set_domain(problem, simplex));
  expect_answer(solve("auto", problem, 2), 2, 2, 3);
  CALL(thw_problem_set_domain(problem, NULL));
  thw_set_free(simplex);

  CALL(thw_manifold_create("sphere", 2, 1, &circle));
  CALL(thw_problem_set_manifold(problem, circle));
  expect_answer(solve("auto", problem, 2), 16, 0.6, 0.8);
  CALL(thw_problem_set_manifold(problem, NULL));
  thw_manifold_free(circle);

  CALL(thw_problem_set_bounds(problem, 2, lower, upper));
  expect_answer(solve("auto", problem, 2), 4, 1, 4);
  const char* methods[] = {"nelder-mead",
                           "annealing",
                           "genetic",
                           "bees",
                           "ant-colony",
                           "harmony",
                           "immune",
                           "gravitational",
                           "scatter",
                           "cross-entropy",
                           "differential-evolution",
                           "cma-es"};
  for (size_t k = 0; k < sizeof methods / sizeof *methods; ++k) {
    char name[64];
    snprintf(name, sizeof name, "runs/%s.run", methods[k]);
    CALL(thw_run_load(NULL, problem, stored(folder, name), &run));
    CALL(thw_run_finish(run, &status));
    CALL(thw_run_get_result(run, &result));
    expect_answer(result, 4, 1, 4);
    thw_run_free(run);
  }
  thw_problem_free(problem);
}

static void expect_proof(const thw_problem* model, const char* path) {
  thw_result* verdict = NULL;
  const char* proven = NULL;
  CALL(thw_problem_check_file(model, path, 1e-6, &verdict));
  CALL(thw_result_get_string(verdict, "proven", &proven));
  EXPECT(strcmp(proven, "optimality") == 0);
  thw_result_free(verdict);
}

static void files(const char* folder) {
  const char* plans[] = {"plan.mps", "plan.lp"};
  const char* cones[] = {"disc.cbf", "matrix.dat-s"};
  const double optima[][3] = {{-1, -1, -1}, {2, 1, 1}};
  thw_problem* model = NULL;
  for (int k = 0; k < 2; ++k) {
    int64_t pivots = -1;
    CALL(thw_problem_read(stored(folder, plans[k]), NULL, NULL, NULL, &model));
    expect_proof(model, stored(folder, "plan.sol"));
    CALL(thw_problem_read_basis(model, stored(folder, "plan.bas")));
    thw_result* result = solve("simplex", model, 2);
    CALL(thw_result_get_int(result, "iterations", &pivots));
    EXPECT(pivots == 0);
    expect_answer(result, 21, 3, 1.5);
    CALL(thw_problem_set_integer(model, 1, 1));
    CALL(thw_problem_set_integer(model, 0, 1));
    expect_answer(solve("auto", model, 2), 20, 4, 0);
    thw_problem_free(model);

    CALL(thw_problem_read(stored(folder, cones[k]), NULL, NULL, NULL, &model));
    if (k == 0) expect_proof(model, stored(folder, "disc.sol"));
    expect_answer(solve("interior-point", model, 3 - k), optima[k][0], optima[k][1], optima[k][2]);
    thw_problem_free(model);
  }
  thw_matrix* column = NULL;
  double values[2];
  CALL(thw_matrix_read_matrix_market(stored(folder, "x.mtx"), &column));
  CALL(thw_matrix_get_dense(column, 0, 2, values));
  EXPECT(values[0] == 0.5 && values[1] == -3);
  thw_matrix_free(column);
}

/* The argument is the folder of the files that release 1.0 wrote. */
int main(int argc, char** argv) {
  EXPECT(argc == 2);
  callbacks(argv[1]);
  files(argv[1]);
  return 0;
}
