! Thalweg for Fortran 2008: every call and constant of the C interface, whose headers state their contracts.
! capi/fortran/generate.py writes this module from those headers and thalweg.f90.in.
!
! A handle is a type(c_ptr), and a callback is given by c_funloc. Indices start at 0. An array cannot be NULL here, so
! pass what NULL stands for, such as infinite bounds.
module thalweg
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int32_t), parameter :: THW_OK = 0
  integer(c_int32_t), parameter :: THW_ERROR_ARGUMENT = 1
  integer(c_int32_t), parameter :: THW_ERROR_NAME = 2
  integer(c_int32_t), parameter :: THW_ERROR_UNSUPPORTED = 3
  integer(c_int32_t), parameter :: THW_ERROR_MEMORY = 4
  integer(c_int32_t), parameter :: THW_ERROR_FILE = 5
  integer(c_int32_t), parameter :: THW_ERROR_FORMAT = 6
  integer(c_int32_t), parameter :: THW_ERROR_CALLBACK = 7
  integer(c_int32_t), parameter :: THW_ERROR_NUMERICAL = 8
  integer(c_int32_t), parameter :: THW_ERROR_INTERNAL = 9
  integer(c_int32_t), parameter :: THW_CALLBACK_DONE = 0
  integer(c_int32_t), parameter :: THW_CALLBACK_OUTSIDE_DOMAIN = 1
  integer(c_int32_t), parameter :: THW_CALLBACK_STOP = 2
  integer(c_int32_t), parameter :: THW_CALLBACK_FAILED = -1
  integer(c_int32_t), parameter :: THW_CONE_SECOND_ORDER = 0
  integer(c_int32_t), parameter :: THW_CONE_ROTATED = 1
  integer(c_int32_t), parameter :: THW_CONE_EXPONENTIAL = 2
  integer(c_int32_t), parameter :: THW_CONE_DUAL_EXPONENTIAL = 3
  integer(c_int32_t), parameter :: THW_CONE_POWER = 4
  integer(c_int32_t), parameter :: THW_CONE_DUAL_POWER = 5
  integer(c_int32_t), parameter :: THW_CONE_L1_NORM = 6
  integer(c_int32_t), parameter :: THW_CONE_LINF_NORM = 7
  integer(c_int32_t), parameter :: THW_CONSTANT_TERM = -1
  integer(c_int32_t), parameter :: THW_NAME_MODEL = 0
  integer(c_int32_t), parameter :: THW_NAME_OBJECTIVE = 1
  integer(c_int32_t), parameter :: THW_NAME_VARIABLE = 2
  integer(c_int32_t), parameter :: THW_NAME_ROW = 3
  integer(c_int32_t), parameter :: THW_LAYOUT_COLUMN_MAJOR = 0
  integer(c_int32_t), parameter :: THW_LAYOUT_ROW_MAJOR = 1
  integer(c_int32_t), parameter :: THW_PART_FULL = 0
  integer(c_int32_t), parameter :: THW_PART_UPPER = 1
  integer(c_int32_t), parameter :: THW_PART_LOWER = 2
  integer(c_int32_t), parameter :: THW_STATUS_RUNNING = 0
  integer(c_int32_t), parameter :: THW_STATUS_CONVERGED = 1
  integer(c_int32_t), parameter :: THW_STATUS_INFEASIBLE = 2
  integer(c_int32_t), parameter :: THW_STATUS_UNBOUNDED = 3
  integer(c_int32_t), parameter :: THW_STATUS_STALLED = 4
  integer(c_int32_t), parameter :: THW_STATUS_DIVERGED = 5
  integer(c_int32_t), parameter :: THW_STATUS_ITERATION_LIMIT = 6
  integer(c_int32_t), parameter :: THW_STATUS_EVALUATION_LIMIT = 7
  integer(c_int32_t), parameter :: THW_STATUS_TIME_LIMIT = 8
  integer(c_int32_t), parameter :: THW_STATUS_TARGET_REACHED = 9
  integer(c_int32_t), parameter :: THW_STATUS_STOPPED = 10
  integer(c_int32_t), parameter :: THW_STATUS_ORACLE_FAILED = 11
  integer(c_int32_t), parameter :: THW_SET_POLYTOPE = 1
  integer(c_int32_t), parameter :: THW_SET_NO_INTERIOR = 2
  integer(c_int32_t), parameter :: THW_LOG_WARNING = 1
  integer(c_int32_t), parameter :: THW_LOG_INFO = 2
  integer(c_int32_t), parameter :: THW_LOG_DETAIL = 3
  integer(c_int32_t), parameter :: THW_VERSION_MAJOR = 1
  integer(c_int32_t), parameter :: THW_VERSION_MINOR = 0
  integer(c_int32_t), parameter :: THW_VERSION_PATCH = 0
  integer(c_int32_t), parameter :: THW_BASIS_LOWER = 0
  integer(c_int32_t), parameter :: THW_BASIS_BASIC = 1
  integer(c_int32_t), parameter :: THW_BASIS_UPPER = 2
  integer(c_int32_t), parameter :: THW_BASIS_ZERO = 3

  abstract interface
    subroutine thw_release_fn(data) bind(c)
      import
      type(c_ptr), value :: data
    end subroutine
    function thw_text_fn(user, size, text) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: size
      character(kind=c_char), intent(in) :: text(*)
      integer(c_int32_t) :: thw_text_fn
    end function
    function thw_all_reduce_fn(user, count, values) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t) :: thw_all_reduce_fn
    end function
    function thw_objective_fn(user, n, x, value, gradient) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: value
      type(c_ptr), value :: gradient
      integer(c_int32_t) :: thw_objective_fn
    end function
    function thw_batch_fn(user, n, x, count, indices, value, gradient) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: indices(*)
      real(c_double), intent(out) :: value
      type(c_ptr), value :: gradient
      integer(c_int32_t) :: thw_batch_fn
    end function
    function thw_hessian_fn(user, n, x, count, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_hessian_fn
    end function
    function thw_hessian_product_fn(user, n, x, v, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_hessian_product_fn
    end function
    function thw_complex_gradient_fn(user, n, x, gradient) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: gradient(*)
      integer(c_int32_t) :: thw_complex_gradient_fn
    end function
    function thw_residual_fn(user, n, x, m, residuals, count, jacobian) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: m
      real(c_double), intent(inout) :: residuals(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: jacobian
      integer(c_int32_t) :: thw_residual_fn
    end function
    function thw_tangent_map_fn(user, n, x, v, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_tangent_map_fn
    end function
    function thw_nearest_point_fn(user, n, y, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_nearest_point_fn
    end function
    function thw_inner_fn(user, n, x, u, v, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_inner_fn
    end function
    function thw_transport_fn(user, n, x, y, v, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_transport_fn
    end function
    function thw_hessian_conversion_fn(user, n, x, gradient, v, product, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: gradient(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(in) :: product(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_hessian_conversion_fn
    end function
    function thw_product_fn(user, transposed, in_count, in, out_count, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int32_t), value :: transposed
      integer(c_int64_t), value :: in_count
      real(c_double), intent(in) :: in(*)
      integer(c_int64_t), value :: out_count
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_product_fn
    end function
    function thw_constraints_fn(user, n, x, m, values, count, jacobian) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: m
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: jacobian
      integer(c_int32_t) :: thw_constraints_fn
    end function
    function thw_constraints_hessian_fn(user, n, x, m, weights, count, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: m
      real(c_double), intent(in) :: weights(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_constraints_hessian_fn
    end function
    function thw_prox_fn(user, n, v, step, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: v(*)
      real(c_double), value :: step
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_prox_fn
    end function
    function thw_conjugate_fn(user, n, y, value) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(out) :: value
      integer(c_int32_t) :: thw_conjugate_fn
    end function
    function thw_population_fn(user, n, count, points, values) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: points(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t) :: thw_population_fn
    end function
    function thw_move_fn(user, n, x, random, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: random
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_move_fn
    end function
    function thw_violation_fn(user, n, x, violation) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: violation
      integer(c_int32_t) :: thw_violation_fn
    end function
    function thw_projection_fn(user, n, y, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_projection_fn
    end function
    function thw_linear_minimization_fn(user, n, cost, out) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: cost(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_linear_minimization_fn
    end function
    function thw_separation_fn(user, n, x, normal, depth) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: normal(*)
      real(c_double), intent(out) :: depth
      integer(c_int32_t) :: thw_separation_fn
    end function
    function thw_progress_fn(user, state) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: state
      integer(c_int32_t) :: thw_progress_fn
    end function
    subroutine thw_log_fn(user, level, line) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_int32_t), value :: level
      character(kind=c_char), intent(in) :: line(*)
    end subroutine
  end interface

  interface
    function thw_cancel_create(out) bind(c)
      import
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_cancel_create
    end function
    subroutine thw_cancel_request(c) bind(c)
      import
      type(c_ptr), value :: c
    end subroutine
    subroutine thw_cancel_reset(c) bind(c)
      import
      type(c_ptr), value :: c
    end subroutine
    subroutine thw_cancel_free(c) bind(c)
      import
      type(c_ptr), value :: c
    end subroutine
    function thw_last_error() bind(c)
      import
      type(c_ptr) :: thw_last_error
    end function
    function thw_version() bind(c)
      import
      type(c_ptr) :: thw_version
    end function
    function thw_simd_target() bind(c)
      import
      type(c_ptr) :: thw_simd_target
    end function
    function thw_file_write(path, size, content) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: size
      character(kind=c_char), intent(in) :: content(*)
      integer(c_int32_t) :: thw_file_write
    end function
    function thw_file_read(path, fn, user) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_file_read
    end function
    function thw_problem_add_cone(p, kind, exponent, g, n, variables, rows, h) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int32_t), value :: kind
      real(c_double), value :: exponent
      type(c_ptr), value :: g
      integer(c_int64_t), value :: n
      integer(c_int64_t), intent(in) :: variables(*)
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: h(*)
      integer(c_int32_t) :: thw_problem_add_cone
    end function
    function thw_problem_add_quadratic_constraint(p, q, n, variables, a_count, a_variables, a_values, b) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: q
      integer(c_int64_t), value :: n
      integer(c_int64_t), intent(in) :: variables(*)
      integer(c_int64_t), value :: a_count
      integer(c_int64_t), intent(in) :: a_variables(*)
      real(c_double), intent(in) :: a_values(*)
      real(c_double), value :: b
      integer(c_int32_t) :: thw_problem_add_quadratic_constraint
    end function
    function thw_problem_add_norm_bound(p, norm, m, n, variables, rows, v, a_count, a_variables, a_values, b) &
        bind(c)
      import
      type(c_ptr), value :: p
      real(c_double), value :: norm
      type(c_ptr), value :: m
      integer(c_int64_t), value :: n
      integer(c_int64_t), intent(in) :: variables(*)
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: v(*)
      integer(c_int64_t), value :: a_count
      integer(c_int64_t), intent(in) :: a_variables(*)
      real(c_double), intent(in) :: a_values(*)
      real(c_double), value :: b
      integer(c_int32_t) :: thw_problem_add_norm_bound
    end function
    function thw_problem_set_cone_offset(p, cone, row, value) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: cone
      integer(c_int64_t), value :: row
      real(c_double), value :: value
      integer(c_int32_t) :: thw_problem_set_cone_offset
    end function
    function thw_problem_set_cone_coefficient(p, cone, row, variable, value) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: cone
      integer(c_int64_t), value :: row
      integer(c_int64_t), value :: variable
      real(c_double), value :: value
      integer(c_int32_t) :: thw_problem_set_cone_coefficient
    end function
    function thw_problem_get_cone(p, cone, kind, exponent, first_row, rows) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: cone
      integer(c_int32_t), intent(out) :: kind
      real(c_double), intent(out) :: exponent
      integer(c_int64_t), intent(out) :: first_row
      integer(c_int64_t), intent(out) :: rows
      integer(c_int32_t) :: thw_problem_get_cone
    end function
    function thw_problem_add_matrix_inequality(p, order, part, count, variables, row_indices, col_indices, values) &
        bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: order
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: variables(*)
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int32_t) :: thw_problem_add_matrix_inequality
    end function
    function thw_problem_add_eigenvalue_bound(p, order, part, count, variables, row_indices, col_indices, values, &
        a_count, a_variables, a_values, b) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: order
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: variables(*)
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: a_count
      integer(c_int64_t), intent(in) :: a_variables(*)
      real(c_double), intent(in) :: a_values(*)
      real(c_double), value :: b
      integer(c_int32_t) :: thw_problem_add_eigenvalue_bound
    end function
    function thw_problem_add_spectral_norm_bound(p, rows, cols, count, variables, row_indices, col_indices, &
        values, a_count, a_variables, a_values, b) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: variables(*)
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: a_count
      integer(c_int64_t), intent(in) :: a_variables(*)
      real(c_double), intent(in) :: a_values(*)
      real(c_double), value :: b
      integer(c_int32_t) :: thw_problem_add_spectral_norm_bound
    end function
    function thw_problem_set_matrix_inequality_entry(p, inequality, variable, row, col, value) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: inequality
      integer(c_int64_t), value :: variable
      integer(c_int64_t), value :: row
      integer(c_int64_t), value :: col
      real(c_double), value :: value
      integer(c_int32_t) :: thw_problem_set_matrix_inequality_entry
    end function
    function thw_problem_get_matrix_inequality(p, inequality, order, first_multiplier) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: inequality
      integer(c_int64_t), intent(out) :: order
      integer(c_int64_t), intent(out) :: first_multiplier
      integer(c_int32_t) :: thw_problem_get_matrix_inequality
    end function
    function thw_problem_get_matrix_inequality_entries(p, inequality, capacity, variables, row_indices, &
        col_indices, values, count) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: inequality
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: variables(*)
      integer(c_int64_t), intent(inout) :: row_indices(*)
      integer(c_int64_t), intent(inout) :: col_indices(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: thw_problem_get_matrix_inequality_entries
    end function
    function thw_dataset_read_libsvm(path, first_index, out) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: first_index
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_dataset_read_libsvm
    end function
    function thw_dataset_read_csv(path, label, count, features, out) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(in) :: label(*)
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: features(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_dataset_read_csv
    end function
    function thw_dataset_get_name_count(d, kind, out) bind(c)
      import
      type(c_ptr), value :: d
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_dataset_get_name_count
    end function
    function thw_dataset_get_name(d, kind, position, out) bind(c)
      import
      type(c_ptr), value :: d
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value :: position
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_dataset_get_name
    end function
    function thw_dataset_get_features(d, out) bind(c)
      import
      type(c_ptr), value :: d
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_dataset_get_features
    end function
    function thw_dataset_get_labels(d, capacity, out, length) bind(c)
      import
      type(c_ptr), value :: d
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: out(*)
      integer(c_int64_t), intent(out) :: length
      integer(c_int32_t) :: thw_dataset_get_labels
    end function
    subroutine thw_dataset_free(d) bind(c)
      import
      type(c_ptr), value :: d
    end subroutine
    function thw_function_check_derivative(f, derivative, n, x, out) bind(c)
      import
      type(c_ptr), value :: f
      character(kind=c_char), intent(in) :: derivative(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_check_derivative
    end function
    function thw_function_estimate_constants(f, n, x, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_estimate_constants
    end function
    function thw_function_estimate_covariance(f, n, x, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_estimate_covariance
    end function
    function thw_estimate_rate(count, errors, out) bind(c)
      import
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: errors(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_estimate_rate
    end function
    function thw_communicator_from_callback(rank, size, fn, user, release, out) bind(c)
      import
      integer(c_int64_t), value :: rank
      integer(c_int64_t), value :: size
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_funptr), value :: release
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_communicator_from_callback
    end function
    subroutine thw_communicator_free(c) bind(c)
      import
      type(c_ptr), value :: c
    end subroutine
    function thw_function_distributed_sum(c, n, part, weight, out) bind(c)
      import
      type(c_ptr), value :: c
      integer(c_int64_t), value :: n
      type(c_ptr), value :: part
      real(c_double), value :: weight
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_distributed_sum
    end function
    function thw_function_distributed_linear_model(c, loss, features, rows, labels, weights, l2, intercept, out) &
        bind(c)
      import
      type(c_ptr), value :: c
      character(kind=c_char), intent(in) :: loss(*)
      type(c_ptr), value :: features
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: labels(*)
      real(c_double), intent(in) :: weights(*)
      real(c_double), value :: l2
      integer(c_int32_t), value :: intercept
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_distributed_linear_model
    end function
    function thw_function_distributed_huber_model(c, delta, features, rows, labels, weights, l2, intercept, out) &
        bind(c)
      import
      type(c_ptr), value :: c
      real(c_double), value :: delta
      type(c_ptr), value :: features
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: labels(*)
      real(c_double), intent(in) :: weights(*)
      real(c_double), value :: l2
      integer(c_int32_t), value :: intercept
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_distributed_huber_model
    end function
    function thw_dataset_read_libsvm_part(c, path, first_index, out) bind(c)
      import
      type(c_ptr), value :: c
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: first_index
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_dataset_read_libsvm_part
    end function
    function thw_factorization_create(kind, a, out) bind(c)
      import
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), value :: a
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_factorization_create
    end function
    function thw_factorization_refactor(f, a) bind(c)
      import
      type(c_ptr), value :: f
      type(c_ptr), value :: a
      integer(c_int32_t) :: thw_factorization_refactor
    end function
    function thw_factorization_solve(f, columns, b_count, b, x_count, x) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: columns
      integer(c_int64_t), value :: b_count
      real(c_double), intent(in) :: b(*)
      integer(c_int64_t), value :: x_count
      real(c_double), intent(inout) :: x(*)
      integer(c_int32_t) :: thw_factorization_solve
    end function
    function thw_factorization_get_int(f, name, out) bind(c)
      import
      type(c_ptr), value :: f
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_factorization_get_int
    end function
    function thw_factorization_get_double(f, name, out) bind(c)
      import
      type(c_ptr), value :: f
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_factorization_get_double
    end function
    function thw_factorization_get_array(f, name, capacity, out, length) bind(c)
      import
      type(c_ptr), value :: f
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: out(*)
      integer(c_int64_t), intent(out) :: length
      integer(c_int32_t) :: thw_factorization_get_array
    end function
    function thw_factorization_get_low_rank(f, rank, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_factorization_get_low_rank
    end function
    subroutine thw_factorization_free(f) bind(c)
      import
      type(c_ptr), value :: f
    end subroutine
    function thw_formula_list_names(formula, fn, user) bind(c)
      import
      character(kind=c_char), intent(in) :: formula(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_formula_list_names
    end function
    function thw_function_from_formula(formula, n, variables, out) bind(c)
      import
      character(kind=c_char), intent(in) :: formula(*)
      integer(c_int64_t), value :: n
      type(c_ptr), intent(in) :: variables(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_formula
    end function
    function thw_function_from_curve(formula, n, parameters, data, cols, columns, rows, observed, out) bind(c)
      import
      character(kind=c_char), intent(in) :: formula(*)
      integer(c_int64_t), value :: n
      type(c_ptr), intent(in) :: parameters(*)
      type(c_ptr), value :: data
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(in) :: columns(*)
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: observed(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_curve
    end function
    function thw_problem_set_formula_constraints(p, m, formulas, n, variables) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: m
      type(c_ptr), intent(in) :: formulas(*)
      integer(c_int64_t), value :: n
      type(c_ptr), intent(in) :: variables(*)
      integer(c_int32_t) :: thw_problem_set_formula_constraints
    end function
    function thw_function_from_callback(n, order, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int32_t), value :: order
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_callback
    end function
    function thw_function_from_finite_sum(n, terms, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: terms
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_finite_sum
    end function
    function thw_function_from_sampler(n, draws, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: draws
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_sampler
    end function
    function thw_function_set_hessian(f, part, fn, user) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int32_t), value :: part
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_function_set_hessian
    end function
    function thw_function_set_sparse_hessian(f, part, count, row_indices, col_indices, fn, user) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_function_set_sparse_hessian
    end function
    function thw_function_set_hessian_product(f, fn, user) bind(c)
      import
      type(c_ptr), value :: f
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_function_set_hessian_product
    end function
    function thw_function_set_complex_gradient(f, fn, user) bind(c)
      import
      type(c_ptr), value :: f
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_function_set_complex_gradient
    end function
    function thw_function_from_residuals(n, m, order, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: m
      integer(c_int32_t), value :: order
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_residuals
    end function
    function thw_function_from_sparse_residuals(n, m, count, row_indices, col_indices, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_sparse_residuals
    end function
    function thw_function_from_residual_pattern(n, m, count, row_indices, col_indices, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_residual_pattern
    end function
    function thw_function_quadratic(p, n, linear, constant, out) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: linear(*)
      real(c_double), value :: constant
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_quadratic
    end function
    function thw_function_least_squares(a, rows, target, out) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: target(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_least_squares
    end function
    function thw_function_linear_model(loss, features, rows, labels, weights, l2, intercept, out) bind(c)
      import
      character(kind=c_char), intent(in) :: loss(*)
      type(c_ptr), value :: features
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: labels(*)
      real(c_double), intent(in) :: weights(*)
      real(c_double), value :: l2
      integer(c_int32_t), value :: intercept
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_linear_model
    end function
    function thw_function_huber_model(delta, features, rows, labels, weights, l2, intercept, out) bind(c)
      import
      real(c_double), value :: delta
      type(c_ptr), value :: features
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: labels(*)
      real(c_double), intent(in) :: weights(*)
      real(c_double), value :: l2
      integer(c_int32_t), value :: intercept
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_huber_model
    end function
    function thw_function_log_sum_exp(a, rows, offsets, out) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: offsets(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_log_sum_exp
    end function
    function thw_function_log_determinant(order, map, constant, n, linear, out) bind(c)
      import
      integer(c_int64_t), value :: order
      type(c_ptr), value :: map
      real(c_double), intent(in) :: constant(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: linear(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_log_determinant
    end function
    function thw_function_worst_case_quadratic(n, smoothness, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: smoothness
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_worst_case_quadratic
    end function
    function thw_function_attach(f, data, release) bind(c)
      import
      type(c_ptr), value :: f
      type(c_ptr), value :: data
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_function_attach
    end function
    function thw_function_get_dimension(f, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_function_get_dimension
    end function
    function thw_function_evaluate(f, n, x, value, gradient) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: value
      real(c_double), intent(inout) :: gradient(*)
      integer(c_int32_t) :: thw_function_evaluate
    end function
    function thw_function_hessian_product(f, n, x, v, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_function_hessian_product
    end function
    subroutine thw_function_free(f) bind(c)
      import
      type(c_ptr), value :: f
    end subroutine
    function thw_problem_from_linear_program(n, cost, lower, upper, a, rows, row_lower, row_upper, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: cost(*)
      real(c_double), intent(in) :: lower(*)
      real(c_double), intent(in) :: upper(*)
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: row_lower(*)
      real(c_double), intent(in) :: row_upper(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_from_linear_program
    end function
    function thw_problem_add_variable(p, cost, lower, upper, count, rows, values) bind(c)
      import
      type(c_ptr), value :: p
      real(c_double), value :: cost
      real(c_double), value :: lower
      real(c_double), value :: upper
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: rows(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int32_t) :: thw_problem_add_variable
    end function
    function thw_problem_add_row(p, lower, upper, count, variables, values) bind(c)
      import
      type(c_ptr), value :: p
      real(c_double), value :: lower
      real(c_double), value :: upper
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: variables(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int32_t) :: thw_problem_add_row
    end function
    function thw_problem_delete_rows(p, count, rows) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: rows(*)
      integer(c_int32_t) :: thw_problem_delete_rows
    end function
    function thw_problem_set_maximize(p, maximize) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int32_t), value :: maximize
      integer(c_int32_t) :: thw_problem_set_maximize
    end function
    function thw_problem_set_constant(p, constant) bind(c)
      import
      type(c_ptr), value :: p
      real(c_double), value :: constant
      integer(c_int32_t) :: thw_problem_set_constant
    end function
    function thw_problem_set_cost(p, variable, cost) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: variable
      real(c_double), value :: cost
      integer(c_int32_t) :: thw_problem_set_cost
    end function
    function thw_problem_set_variable_bounds(p, variable, lower, upper) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: variable
      real(c_double), value :: lower
      real(c_double), value :: upper
      integer(c_int32_t) :: thw_problem_set_variable_bounds
    end function
    function thw_problem_set_row_bounds(p, row, lower, upper) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: row
      real(c_double), value :: lower
      real(c_double), value :: upper
      integer(c_int32_t) :: thw_problem_set_row_bounds
    end function
    function thw_problem_set_coefficient(p, row, variable, value) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: row
      integer(c_int64_t), value :: variable
      real(c_double), value :: value
      integer(c_int32_t) :: thw_problem_set_coefficient
    end function
    function thw_problem_set_integer(p, variable, integer) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: variable
      integer(c_int32_t), value :: integer
      integer(c_int32_t) :: thw_problem_set_integer
    end function
    function thw_problem_set_quadratic(p, q) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: q
      integer(c_int32_t) :: thw_problem_set_quadratic
    end function
    function thw_problem_set_name(p, kind, position, name) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: position
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t) :: thw_problem_set_name
    end function
    function thw_problem_set_basis(p, n, variables, row_count, rows) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      integer(c_int32_t), intent(in) :: variables(*)
      integer(c_int64_t), value :: row_count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int32_t) :: thw_problem_set_basis
    end function
    function thw_problem_clear_basis(p) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int32_t) :: thw_problem_clear_basis
    end function
    function thw_problem_warm_start(p, r) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: r
      integer(c_int32_t) :: thw_problem_warm_start
    end function
    function thw_problem_get_int(p, name, out) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_problem_get_int
    end function
    function thw_problem_get_double(p, name, out) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_problem_get_double
    end function
    function thw_problem_get_array(p, name, capacity, out, length) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: out(*)
      integer(c_int64_t), intent(out) :: length
      integer(c_int32_t) :: thw_problem_get_array
    end function
    function thw_problem_get_matrix(p, name, out) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_get_matrix
    end function
    function thw_problem_get_name(p, kind, position, out) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: position
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_get_name
    end function
    function thw_problem_to_standard_form(p, out) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_to_standard_form
    end function
    function thw_problem_point_from_standard_form(p, count, z, n, x) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(inout) :: x(*)
      integer(c_int32_t) :: thw_problem_point_from_standard_form
    end function
    function thw_problem_to_dual(p, out) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_to_dual
    end function
    function thw_problem_read(path, format, log, user, out) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(in) :: format(*)
      type(c_funptr), value :: log
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_read
    end function
    function thw_problem_write(p, path, format, log, user) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(in) :: format(*)
      type(c_funptr), value :: log
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_problem_write
    end function
    function thw_problem_read_basis(p, path) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: thw_problem_read_basis
    end function
    function thw_problem_write_basis(p, path) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: thw_problem_write_basis
    end function
    function thw_problem_write_solution(p, r, path) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: thw_problem_write_solution
    end function
    function thw_problem_read_solution(p, path, n, x) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(inout) :: x(*)
      integer(c_int32_t) :: thw_problem_read_solution
    end function
    function thw_problem_check(p, status, objective, n, x, count, proof, tolerance, out) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int32_t), value :: status
      real(c_double), value :: objective
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: proof(*)
      real(c_double), value :: tolerance
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_check
    end function
    function thw_problem_check_file(p, path, tolerance, out) bind(c)
      import
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: path(*)
      real(c_double), value :: tolerance
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_check_file
    end function
    function thw_manifold_create(name, rows, cols, out) bind(c)
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_create
    end function
    function thw_manifold_fixed_rank(rows, cols, rank, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int64_t), value :: rank
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_fixed_rank
    end function
    function thw_manifold_product(count, factors, out) bind(c)
      import
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: factors(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_product
    end function
    function thw_manifold_from_callbacks(n, project_tangent, retract, project, inner, gradient, transport, &
        hessian, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_funptr), value :: project_tangent
      type(c_funptr), value :: retract
      type(c_funptr), value :: project
      type(c_funptr), value :: inner
      type(c_funptr), value :: gradient
      type(c_funptr), value :: transport
      type(c_funptr), value :: hessian
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_from_callbacks
    end function
    function thw_manifold_attach(manifold, data, release) bind(c)
      import
      type(c_ptr), value :: manifold
      type(c_ptr), value :: data
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_manifold_attach
    end function
    function thw_manifold_get_dimension(manifold, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_get_dimension
    end function
    function thw_manifold_get_tangent_dimension(manifold, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_get_tangent_dimension
    end function
    function thw_manifold_violation(manifold, n, x, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_violation
    end function
    function thw_manifold_project(manifold, n, y, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_project
    end function
    function thw_manifold_random_point(manifold, seed, n, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: seed
      integer(c_int64_t), value :: n
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_random_point
    end function
    function thw_manifold_project_tangent(manifold, n, x, v, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_project_tangent
    end function
    function thw_manifold_random_tangent(manifold, seed, n, x, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: seed
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_random_tangent
    end function
    function thw_manifold_inner(manifold, n, x, u, v, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_inner
    end function
    function thw_manifold_retract(manifold, n, x, v, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_retract
    end function
    function thw_manifold_transport(manifold, n, x, y, v, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_transport
    end function
    function thw_manifold_gradient(manifold, n, x, gradient, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: gradient(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_gradient
    end function
    function thw_manifold_hessian(manifold, n, x, gradient, v, product, out) bind(c)
      import
      type(c_ptr), value :: manifold
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: gradient(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(in) :: product(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_manifold_hessian
    end function
    function thw_manifold_check_derivative(manifold, f, derivative, n, x, out) bind(c)
      import
      type(c_ptr), value :: manifold
      type(c_ptr), value :: f
      character(kind=c_char), intent(in) :: derivative(*)
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_manifold_check_derivative
    end function
    function thw_problem_set_manifold(p, manifold) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: manifold
      integer(c_int32_t) :: thw_problem_set_manifold
    end function
    subroutine thw_manifold_free(manifold) bind(c)
      import
      type(c_ptr), value :: manifold
    end subroutine
    function thw_matrix_from_dense(rows, cols, layout, part, count, values, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), value :: layout
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_from_dense
    end function
    function thw_matrix_borrow_dense(rows, cols, layout, count, values, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), value :: layout
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_borrow_dense
    end function
    function thw_matrix_from_csc(rows, cols, part, count, starts, row_indices, values, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: starts(*)
      integer(c_int64_t), intent(in) :: row_indices(*)
      real(c_double), intent(in) :: values(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_from_csc
    end function
    function thw_matrix_from_csr(rows, cols, part, count, starts, col_indices, values, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: starts(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      real(c_double), intent(in) :: values(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_from_csr
    end function
    function thw_matrix_from_triplets(rows, cols, part, count, row_indices, col_indices, values, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      real(c_double), intent(in) :: values(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_from_triplets
    end function
    function thw_matrix_from_callback(rows, cols, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_from_callback
    end function
    function thw_matrix_read_matrix_market(path, out) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_matrix_read_matrix_market
    end function
    function thw_matrix_write_matrix_market(m, path) bind(c)
      import
      type(c_ptr), value :: m
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: thw_matrix_write_matrix_market
    end function
    function thw_matrix_attach(m, data, release) bind(c)
      import
      type(c_ptr), value :: m
      type(c_ptr), value :: data
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_matrix_attach
    end function
    function thw_matrix_get_shape(m, rows, cols) bind(c)
      import
      type(c_ptr), value :: m
      integer(c_int64_t), intent(out) :: rows
      integer(c_int64_t), intent(out) :: cols
      integer(c_int32_t) :: thw_matrix_get_shape
    end function
    function thw_matrix_get_dense(m, layout, count, values) bind(c)
      import
      type(c_ptr), value :: m
      integer(c_int32_t), value :: layout
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t) :: thw_matrix_get_dense
    end function
    function thw_matrix_get_triplets(m, capacity, row_indices, col_indices, values, count) bind(c)
      import
      type(c_ptr), value :: m
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: row_indices(*)
      integer(c_int64_t), intent(inout) :: col_indices(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t) :: thw_matrix_get_triplets
    end function
    function thw_matrix_multiply(m, transposed, in_count, in, out_count, out) bind(c)
      import
      type(c_ptr), value :: m
      integer(c_int32_t), value :: transposed
      integer(c_int64_t), value :: in_count
      real(c_double), intent(in) :: in(*)
      integer(c_int64_t), value :: out_count
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_matrix_multiply
    end function
    function thw_matrix_residual(m, x_count, x, b_count, b, out) bind(c)
      import
      type(c_ptr), value :: m
      integer(c_int64_t), value :: x_count
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: b_count
      real(c_double), intent(in) :: b(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_matrix_residual
    end function
    subroutine thw_matrix_free(m) bind(c)
      import
      type(c_ptr), value :: m
    end subroutine
    function thw_method_get_count(out) bind(c)
      import
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_method_get_count
    end function
    function thw_method_get_name(index, out) bind(c)
      import
      integer(c_int64_t), value :: index
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_method_get_name
    end function
    function thw_method_describe(method, property, out) bind(c)
      import
      character(kind=c_char), intent(in) :: method(*)
      character(kind=c_char), intent(in) :: property(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_method_describe
    end function
    function thw_option_get_count(method, out) bind(c)
      import
      character(kind=c_char), intent(in) :: method(*)
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_option_get_count
    end function
    function thw_option_get_name(method, index, out) bind(c)
      import
      character(kind=c_char), intent(in) :: method(*)
      integer(c_int64_t), value :: index
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_option_get_name
    end function
    function thw_option_describe(method, option, property, out) bind(c)
      import
      character(kind=c_char), intent(in) :: method(*)
      character(kind=c_char), intent(in) :: option(*)
      character(kind=c_char), intent(in) :: property(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_option_describe
    end function
    function thw_constraints_from_callback(n, m, order, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: m
      integer(c_int32_t), value :: order
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_constraints_from_callback
    end function
    function thw_constraints_from_sparse_callback(n, m, count, row_indices, col_indices, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_constraints_from_sparse_callback
    end function
    function thw_constraints_from_pattern(n, m, count, row_indices, col_indices, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: m
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_constraints_from_pattern
    end function
    function thw_constraints_set_hessian(g, part, fn, user) bind(c)
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: part
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_constraints_set_hessian
    end function
    function thw_constraints_set_sparse_hessian(g, part, count, row_indices, col_indices, fn, user) bind(c)
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: part
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: row_indices(*)
      integer(c_int64_t), intent(in) :: col_indices(*)
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_constraints_set_sparse_hessian
    end function
    function thw_constraints_attach(g, data, release) bind(c)
      import
      type(c_ptr), value :: g
      type(c_ptr), value :: data
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_constraints_attach
    end function
    function thw_constraints_get_shape(g, n, m) bind(c)
      import
      type(c_ptr), value :: g
      integer(c_int64_t), intent(out) :: n
      integer(c_int64_t), intent(out) :: m
      integer(c_int32_t) :: thw_constraints_get_shape
    end function
    subroutine thw_constraints_free(g) bind(c)
      import
      type(c_ptr), value :: g
    end subroutine
    function thw_problem_set_nonlinear_constraints(p, g, m, lower, upper) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: g
      integer(c_int64_t), value :: m
      real(c_double), intent(in) :: lower(*)
      real(c_double), intent(in) :: upper(*)
      integer(c_int32_t) :: thw_problem_set_nonlinear_constraints
    end function
    function thw_problem_check_kkt(p, n, x, count, multipliers, tolerance, out) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: multipliers(*)
      real(c_double), value :: tolerance
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_check_kkt
    end function
    function thw_problem_create(objective, out) bind(c)
      import
      type(c_ptr), value :: objective
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_create
    end function
    function thw_problem_from_linear_system(a, n, b, out) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: b(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_problem_from_linear_system
    end function
    function thw_problem_set_preconditioner(p, inverse) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: inverse
      integer(c_int32_t) :: thw_problem_set_preconditioner
    end function
    function thw_problem_set_bounds(p, n, lower, upper) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: lower(*)
      real(c_double), intent(in) :: upper(*)
      integer(c_int32_t) :: thw_problem_set_bounds
    end function
    function thw_problem_set_equalities(p, a, rows, target) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: target(*)
      integer(c_int32_t) :: thw_problem_set_equalities
    end function
    function thw_problem_set_start(p, n, x, count, multipliers) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: multipliers(*)
      integer(c_int32_t) :: thw_problem_set_start
    end function
    function thw_problem_get_dimension(p, out) bind(c)
      import
      type(c_ptr), value :: p
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_problem_get_dimension
    end function
    subroutine thw_problem_free(p) bind(c)
      import
      type(c_ptr), value :: p
    end subroutine
    function thw_function_l1_norm(n, weights, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: weights(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_l1_norm
    end function
    function thw_function_l2_norm(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_l2_norm
    end function
    function thw_function_linf_norm(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_linf_norm
    end function
    function thw_function_squared_l2_norm(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_squared_l2_norm
    end function
    function thw_function_elastic_net(n, l1, l2, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: l1
      real(c_double), value :: l2
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_elastic_net
    end function
    function thw_function_group_l2_norm(n, groups, count, weights, out) bind(c)
      import
      integer(c_int64_t), value :: n
      integer(c_int64_t), intent(in) :: groups(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: weights(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_group_l2_norm
    end function
    function thw_function_nuclear_norm(rows, cols, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_nuclear_norm
    end function
    function thw_function_huber(n, delta, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: delta
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_huber
    end function
    function thw_function_hinge(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_hinge
    end function
    function thw_function_total_variation(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_total_variation
    end function
    function thw_function_indicator(set, out) bind(c)
      import
      type(c_ptr), value :: set
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_indicator
    end function
    function thw_function_support(set, out) bind(c)
      import
      type(c_ptr), value :: set
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_support
    end function
    function thw_function_set_prox(f, fn, user) bind(c)
      import
      type(c_ptr), value :: f
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_function_set_prox
    end function
    function thw_function_set_conjugate(f, fn, user) bind(c)
      import
      type(c_ptr), value :: f
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      integer(c_int32_t) :: thw_function_set_conjugate
    end function
    function thw_function_declare_convex(f) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int32_t) :: thw_function_declare_convex
    end function
    function thw_function_declare_nonsmooth(f, lipschitz) bind(c)
      import
      type(c_ptr), value :: f
      real(c_double), value :: lipschitz
      integer(c_int32_t) :: thw_function_declare_nonsmooth
    end function
    function thw_function_scale(f, factor, out) bind(c)
      import
      type(c_ptr), value :: f
      real(c_double), value :: factor
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_scale
    end function
    function thw_function_shift(f, n, center, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: center(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_shift
    end function
    function thw_function_add_linear(f, n, linear, constant, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: linear(*)
      real(c_double), value :: constant
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_add_linear
    end function
    function thw_function_separable_sum(count, terms, out) bind(c)
      import
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: terms(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_separable_sum
    end function
    function thw_function_sum(count, terms, out) bind(c)
      import
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: terms(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_sum
    end function
    function thw_function_compose_affine(f, a, rows, offset, out) bind(c)
      import
      type(c_ptr), value :: f
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: offset(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_compose_affine
    end function
    function thw_function_maximum(count, terms, out) bind(c)
      import
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: terms(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_maximum
    end function
    function thw_function_prox(f, n, v, step, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: v(*)
      real(c_double), value :: step
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_function_prox
    end function
    function thw_function_conjugate(f, n, y, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_function_conjugate
    end function
    function thw_function_dual_norm(f, n, y, out) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_function_dual_norm
    end function
    function thw_problem_set_regularizer(p, h) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: h
      integer(c_int32_t) :: thw_problem_set_regularizer
    end function
    function thw_status_name(status) bind(c)
      import
      integer(c_int32_t), value :: status
      type(c_ptr) :: thw_status_name
    end function
    function thw_result_get_int(r, name, out) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_result_get_int
    end function
    function thw_result_get_double(r, name, out) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_result_get_double
    end function
    function thw_result_get_string(r, name, out) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_result_get_string
    end function
    function thw_result_get_array(r, name, capacity, out, length) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: out(*)
      integer(c_int64_t), intent(out) :: length
      integer(c_int32_t) :: thw_result_get_array
    end function
    function thw_result_get_field_count(r, out) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_result_get_field_count
    end function
    function thw_result_get_field(r, index, name, type) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int64_t), value :: index
      type(c_ptr), intent(out) :: name
      type(c_ptr), intent(out) :: type
      integer(c_int32_t) :: thw_result_get_field
    end function
    subroutine thw_result_free(r) bind(c)
      import
      type(c_ptr), value :: r
    end subroutine
    function thw_run_create(s, p, n, start, out) bind(c)
      import
      type(c_ptr), value :: s
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: start(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_run_create
    end function
    function thw_run_step(r, steps, status) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int64_t), value :: steps
      integer(c_int32_t), intent(out) :: status
      integer(c_int32_t) :: thw_run_step
    end function
    function thw_run_finish(r, status) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int32_t), intent(out) :: status
      integer(c_int32_t) :: thw_run_finish
    end function
    function thw_run_set_int(r, name, value) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
      integer(c_int32_t) :: thw_run_set_int
    end function
    function thw_run_set_double(r, name, value) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      integer(c_int32_t) :: thw_run_set_double
    end function
    function thw_run_get_dimension(r, out) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_run_get_dimension
    end function
    function thw_run_get_result(r, out) bind(c)
      import
      type(c_ptr), value :: r
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_run_get_result
    end function
    subroutine thw_run_free(r) bind(c)
      import
      type(c_ptr), value :: r
    end subroutine
    function thw_function_from_population(n, fn, user, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_from_population
    end function
    function thw_function_external(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_function_external
    end function
    function thw_function_declare_thread_safe(f) bind(c)
      import
      type(c_ptr), value :: f
      integer(c_int32_t) :: thw_function_declare_thread_safe
    end function
    function thw_run_ask(r, n, capacity, points, count, status) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int64_t), value :: n
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: points(*)
      integer(c_int64_t), intent(out) :: count
      integer(c_int32_t), intent(out) :: status
      integer(c_int32_t) :: thw_run_ask
    end function
    function thw_run_tell(r, count, values) bind(c)
      import
      type(c_ptr), value :: r
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      integer(c_int32_t) :: thw_run_tell
    end function
    function thw_run_save(r, path) bind(c)
      import
      type(c_ptr), value :: r
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: thw_run_save
    end function
    function thw_run_load(s, p, path, out) bind(c)
      import
      type(c_ptr), value :: s
      type(c_ptr), value :: p
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_run_load
    end function
    function thw_problem_set_move(p, fn, user, release) bind(c)
      import
      type(c_ptr), value :: p
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_problem_set_move
    end function
    function thw_set_box(n, lower, upper, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: lower(*)
      real(c_double), intent(in) :: upper(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_box
    end function
    function thw_set_orthant(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_orthant
    end function
    function thw_set_simplex(n, total, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: total
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_simplex
    end function
    function thw_set_l1_ball(n, radius, center, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: radius
      real(c_double), intent(in) :: center(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_l1_ball
    end function
    function thw_set_l2_ball(n, radius, center, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: radius
      real(c_double), intent(in) :: center(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_l2_ball
    end function
    function thw_set_linf_ball(n, radius, center, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: radius
      real(c_double), intent(in) :: center(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_linf_ball
    end function
    function thw_set_lp_ball(n, p, radius, center, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), value :: p
      real(c_double), value :: radius
      real(c_double), intent(in) :: center(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_lp_ball
    end function
    function thw_set_hyperplane(n, normal, offset, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: normal(*)
      real(c_double), value :: offset
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_hyperplane
    end function
    function thw_set_half_space(n, normal, offset, out) bind(c)
      import
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: normal(*)
      real(c_double), value :: offset
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_half_space
    end function
    function thw_set_affine_subspace(a, rows, target, out) bind(c)
      import
      type(c_ptr), value :: a
      integer(c_int64_t), value :: rows
      real(c_double), intent(in) :: target(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_affine_subspace
    end function
    function thw_set_second_order_cone(n, out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_second_order_cone
    end function
    function thw_set_psd_cone(order, out) bind(c)
      import
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_psd_cone
    end function
    function thw_set_nuclear_ball(rows, cols, radius, out) bind(c)
      import
      integer(c_int64_t), value :: rows
      integer(c_int64_t), value :: cols
      real(c_double), value :: radius
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_nuclear_ball
    end function
    function thw_set_birkhoff_polytope(order, out) bind(c)
      import
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_birkhoff_polytope
    end function
    function thw_set_flow_polytope(nodes, supplies, arcs, tails, heads, capacities, out) bind(c)
      import
      integer(c_int64_t), value :: nodes
      real(c_double), intent(in) :: supplies(*)
      integer(c_int64_t), value :: arcs
      integer(c_int64_t), intent(in) :: tails(*)
      integer(c_int64_t), intent(in) :: heads(*)
      real(c_double), intent(in) :: capacities(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_flow_polytope
    end function
    function thw_set_polyhedron(program, out) bind(c)
      import
      type(c_ptr), value :: program
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_polyhedron
    end function
    function thw_set_product(count, sets, out) bind(c)
      import
      integer(c_int64_t), value :: count
      type(c_ptr), intent(in) :: sets(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_product
    end function
    function thw_set_from_callbacks(n, violation, project, minimize_linear, separate, properties, diameter, user, &
        out) bind(c)
      import
      integer(c_int64_t), value :: n
      type(c_funptr), value :: violation
      type(c_funptr), value :: project
      type(c_funptr), value :: minimize_linear
      type(c_funptr), value :: separate
      integer(c_int32_t), value :: properties
      real(c_double), value :: diameter
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_set_from_callbacks
    end function
    function thw_set_attach(set, data, release) bind(c)
      import
      type(c_ptr), value :: set
      type(c_ptr), value :: data
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_set_attach
    end function
    function thw_set_get_dimension(set, out) bind(c)
      import
      type(c_ptr), value :: set
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_set_get_dimension
    end function
    function thw_set_get_diameter(set, out) bind(c)
      import
      type(c_ptr), value :: set
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_set_get_diameter
    end function
    function thw_set_violation(set, n, x, out) bind(c)
      import
      type(c_ptr), value :: set
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_set_violation
    end function
    function thw_set_contains(set, n, x, tolerance, out) bind(c)
      import
      type(c_ptr), value :: set
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), value :: tolerance
      integer(c_int32_t), intent(out) :: out
      integer(c_int32_t) :: thw_set_contains
    end function
    function thw_set_project(set, n, y, out) bind(c)
      import
      type(c_ptr), value :: set
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: y(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_set_project
    end function
    function thw_set_minimize_linear(set, n, cost, out) bind(c)
      import
      type(c_ptr), value :: set
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: cost(*)
      real(c_double), intent(inout) :: out(*)
      integer(c_int32_t) :: thw_set_minimize_linear
    end function
    function thw_set_separate(set, n, x, normal, depth) bind(c)
      import
      type(c_ptr), value :: set
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: normal(*)
      real(c_double), intent(out) :: depth
      integer(c_int32_t) :: thw_set_separate
    end function
    function thw_problem_set_domain(p, set) bind(c)
      import
      type(c_ptr), value :: p
      type(c_ptr), value :: set
      integer(c_int32_t) :: thw_problem_set_domain
    end function
    subroutine thw_set_free(set) bind(c)
      import
      type(c_ptr), value :: set
    end subroutine
    function thw_solver_create(method, out) bind(c)
      import
      character(kind=c_char), intent(in) :: method(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_solver_create
    end function
    function thw_solver_set_int(s, name, value) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
      integer(c_int32_t) :: thw_solver_set_int
    end function
    function thw_solver_set_double(s, name, value) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      integer(c_int32_t) :: thw_solver_set_double
    end function
    function thw_solver_set_string(s, name, value) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: value(*)
      integer(c_int32_t) :: thw_solver_set_string
    end function
    function thw_solver_set_array(s, name, count, values) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      integer(c_int32_t) :: thw_solver_set_array
    end function
    function thw_solver_get_int(s, name, out) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: out
      integer(c_int32_t) :: thw_solver_get_int
    end function
    function thw_solver_get_double(s, name, out) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: out
      integer(c_int32_t) :: thw_solver_get_double
    end function
    function thw_solver_get_string(s, name, out) bind(c)
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_solver_get_string
    end function
    function thw_solver_set_progress(s, fn, user, release) bind(c)
      import
      type(c_ptr), value :: s
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_solver_set_progress
    end function
    function thw_solver_set_incumbent(s, fn, user, release) bind(c)
      import
      type(c_ptr), value :: s
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_solver_set_incumbent
    end function
    function thw_solver_set_log(s, fn, user, release) bind(c)
      import
      type(c_ptr), value :: s
      type(c_funptr), value :: fn
      type(c_ptr), value :: user
      type(c_funptr), value :: release
      integer(c_int32_t) :: thw_solver_set_log
    end function
    function thw_solver_set_cancel(s, cancel) bind(c)
      import
      type(c_ptr), value :: s
      type(c_ptr), value :: cancel
      integer(c_int32_t) :: thw_solver_set_cancel
    end function
    function thw_solve(s, p, n, start, out) bind(c)
      import
      type(c_ptr), value :: s
      type(c_ptr), value :: p
      integer(c_int64_t), value :: n
      real(c_double), intent(in) :: start(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: thw_solve
    end function
    subroutine thw_solver_free(s) bind(c)
      import
      type(c_ptr), value :: s
    end subroutine
  end interface

contains

  ! A text as the calls take it.
  pure function thw_string(text) result(terminated)
    character(*), intent(in) :: text
    character(kind=c_char, len=:), allocatable :: terminated
    terminated = trim(text) // c_null_char
  end function

  ! A text that a call gave.
  function thw_text(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    interface
      function strlen(string) bind(c)
        import
        type(c_ptr), value :: string
        integer(c_size_t) :: strlen
      end function
    end interface
    text = ""
    if (.not. c_associated(address)) return
    call c_f_pointer(address, letters, [strlen(address)])
    text = transfer(letters, repeat(" ", size(letters)))
  end function

  ! Ends the program with the message of a call that has failed.
  subroutine thw_require(code)
    use, intrinsic :: iso_fortran_env, only: error_unit
    integer(c_int32_t), intent(in) :: code
    if (code == THW_OK) return
    write (error_unit, "(a)") thw_text(thw_last_error())
    error stop 2
  end subroutine

end module
