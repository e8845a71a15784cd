/* Minimizes Rosenbrock's function with x <= 0.5.   cc rosenbrock.c $(pkg-config --cflags --libs thalweg) */
#include <stdio.h>
#include <thalweg/thalweg.h>

static int32_t rosenbrock(void* user, int64_t n, const double* x, double* value, double* gradient) {
  const double bend = x[1] - x[0] * x[0];
  (void)user;
  (void)n;
  *value = 100 * bend * bend + (1 - x[0]) * (1 - x[0]);
  if (gradient != NULL) {
    gradient[0] = -400 * x[0] * bend - 2 * (1 - x[0]);
    gradient[1] = 200 * bend;
  }
  return THW_CALLBACK_DONE;
}

int main(void) {
  const double upper[] = {0.5, 10};
  double x[] = {-1.2, 1};
  thw_function* function = NULL;
  thw_problem* problem = NULL;
  thw_solver* solver = NULL;
  thw_result* result = NULL;
  const char* message = NULL;
  int64_t status = THW_STATUS_RUNNING;

  if (thw_function_from_callback(2, 1, rosenbrock, NULL, &function) || thw_problem_create(function, &problem) ||
      thw_problem_set_bounds(problem, 2, NULL, upper) || thw_solver_create("lbfgs", &solver) ||
      thw_solver_set_double(solver, "tolerance", 1e-8) || thw_solve(solver, problem, 2, x, &result) ||
      thw_result_get_int(result, "status_code", &status) || thw_result_get_string(result, "message", &message) ||
      thw_result_get_array(result, "x", 2, x, NULL)) {
    fprintf(stderr, "%s\n", thw_last_error());
  } else {
    printf("x = (%g, %g): %s\n", x[0], x[1], message);
  }

  thw_result_free(result);
  thw_solver_free(solver);
  thw_problem_free(problem);
  thw_function_free(function);
  return status == THW_STATUS_CONVERGED && x[0] == 0.5 ? 0 : 1;
}
