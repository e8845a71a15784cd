"""CVXPY's own standard tests of a solver, which check primal and dual values."""

import cvxpy
import numpy
import pytest
from cvxpy.tests import solver_test_helpers as standard
from thalweg.cvxpy import Thalweg

CASES = {
    f"{suite}.{name}": getattr(getattr(standard, suite), name)
    for suite in dir(standard)
    if suite.startswith("StandardTest")
    for name in dir(getattr(standard, suite))
    if name.startswith("test_")
}
# One drives SDPA's own module, and the other reads the data of CVXPY's QP interface before it solves.
del CASES["StandardTestLPs.test_lp_7"], CASES["StandardTestQPs.test_qp_bound_attr"]
INTEGERS_IN_CONES = ("mi_socp", "mi_pcp")


@pytest.mark.parametrize("name", CASES)
def test_standard(name):
    if any(kind in name for kind in INTEGERS_IN_CONES):
        with pytest.raises(cvxpy.SolverError):
            CASES[name](solver=Thalweg())
    else:
        CASES[name](solver=Thalweg())


@pytest.mark.parametrize("seed", range(20))
def test_a_projector_with_rounding_errors_is_convex(seed):
    basis = numpy.column_stack([numpy.random.default_rng(seed).normal(size=5), numpy.eye(5)[2]])
    projector = numpy.eye(5) - basis @ numpy.linalg.pinv(basis)
    x = cvxpy.Variable(5)
    objective = cvxpy.Minimize(cvxpy.quad_form(x, (projector + projector.T) / 2) - cvxpy.sum(x))
    problem = cvxpy.Problem(objective, [x >= -2, x <= 2])
    peers = problem.solve(solver="CLARABEL")
    assert problem.solve(solver=Thalweg()) == pytest.approx(peers, abs=1e-6)
    assert problem.status == "optimal"


@pytest.mark.parametrize("size", [1, 1e3, 1e5, 1e7])
@pytest.mark.parametrize("rows", [3, 12])
def test_a_sum_of_squares_of_any_size(size, rows):
    random = numpy.random.default_rng(rows)
    a, b = random.normal(size=(rows, 3)), size * random.normal(size=rows)
    least = numpy.sum((a @ numpy.linalg.lstsq(a, b, rcond=None)[0] - b) ** 2)
    x, t = cvxpy.Variable(3), cvxpy.Variable()
    squares = cvxpy.sum_squares(a @ x - b)
    for problem in cvxpy.Problem(cvxpy.Minimize(squares)), cvxpy.Problem(cvxpy.Minimize(t), [squares <= t]):
        assert problem.solve(solver=Thalweg()) == pytest.approx(least, rel=1e-5, abs=1e-6)
        assert problem.status == "optimal"


def test_a_quadratic_program_with_bounds():
    helper = standard.qp_bound_attr()
    helper.solve(Thalweg())
    helper.verify_objective(4)
    helper.verify_primal_values(4)


def test_options_and_statistics():
    x = cvxpy.Variable(2)
    problem = cvxpy.Problem(cvxpy.Maximize(x[0] + 2 * x[1] + 1), [x >= 0, cvxpy.sum(x) <= 1])
    assert problem.solve(solver=Thalweg("interior-point"), tolerance=1e-10) == pytest.approx(3, abs=1e-9)
    assert problem.solver_stats.extra_stats.method == "interior-point"
    with pytest.raises(cvxpy.SolverError, match="tolerence"):
        problem.solve(solver=Thalweg(), tolerence=1)
