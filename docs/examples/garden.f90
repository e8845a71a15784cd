! The largest rectangle x y with 2x + 3y <= 12: a callback that is maximized under a linear row.
module garden
  use thalweg
  implicit none
contains
  function area(user, n, x, value, gradient) result(code) bind(c)
    type(c_ptr), value :: user
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(out) :: value
    type(c_ptr), value :: gradient
    integer(c_int32_t) :: code
    real(c_double), pointer :: slopes(:)

    value = x(1) * x(2)
    if (c_associated(gradient)) then
      call c_f_pointer(gradient, slopes, [n])
      slopes = [x(2), x(1)]
    end if
    code = THW_CALLBACK_DONE
  end function
end module

program example
  use garden
  implicit none
  integer(c_int64_t), parameter :: n = 2
  type(c_ptr) :: objective, problem, solver, outcome
  real(c_double) :: x(n)
  integer(c_int64_t) :: length

  call thw_require(thw_function_from_callback(n, 1, c_funloc(area), c_null_ptr, objective))
  call thw_require(thw_problem_create(objective, problem))
  call thw_require(thw_problem_set_maximize(problem, 1))
  call thw_require(thw_problem_set_bounds(problem, n, [0d0, 0d0], [9d0, 9d0]))
  call thw_require(thw_problem_add_row(problem, -1d20, 12d0, n, [0_c_int64_t, 1_c_int64_t], [2d0, 3d0]))
  call thw_require(thw_solver_create(thw_string("auto"), solver))
  call thw_require(thw_solve(solver, problem, n, [1d0, 1d0], outcome))
  call thw_require(thw_result_get_array(outcome, thw_string("x"), n, x, length))
  print "(a, 2f12.6)", "sides:", x

  call thw_result_free(outcome)
  call thw_solver_free(solver)
  call thw_problem_free(problem)
  call thw_function_free(objective)
  if (maxval(abs(x - [3d0, 2d0])) > 1d-5) error stop 1
end program
