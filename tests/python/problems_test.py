"""Each class of problem through the binding."""

import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import numpy as np
import pytest
import thalweg
from numpy.testing import assert_allclose
from scipy import optimize, sparse
from scipy.sparse.linalg import aslinearoperator
from thalweg import Function, Manifold, Problem, Program, Set, solve

ROOT = Path(__file__).resolve().parents[2]
RANDOM = np.random.default_rng(1)
A, B = RANDOM.normal(size=(20, 4)), RANDOM.normal(size=20)
FIT = np.linalg.lstsq(A, B, rcond=None)[0]


def squared_distance(center):
    return Function.squared_l2_norm(len(center)).shift(center)


def test_the_package_is_installed_typed_and_reaches_every_call():
    package = Path(thalweg.__file__).parent
    assert (package / "py.typed").exists() and ROOT / "capi" not in package.parents
    source = "".join(file.read_text() for file in package.glob("*.py"))
    headers = "".join(file.read_text() for file in (ROOT / "include/thalweg").glob("*.h") if file.name != "mpi.h")
    # Those that Python has its own way for, and those whose names are put together.
    other = r"_(free|attach|ball|model)$|^file_|borrow|from_csc|^problem_read$|^(solver|run|result)_[gs]et_"
    for call in re.findall(r"^THW_API .*?thw_(\w+)\(", headers, re.M):
        assert re.search(other, call) or call.split("_", 1)[-1] in source, call


@pytest.mark.parametrize("method", thalweg.method_names())
def test_every_method_solves_a_problem(method):
    family = thalweg.describe_method(method).family
    problem = Problem(Function.quadratic([[2.0]], [-3]))
    if family == "linear-system":
        problem = Problem.linear_system([[2.0]], [3])
    elif method in ("simplex", "interior-point", "branch-and-bound"):
        problem = Program([1], [[2]], 3)
    elif family == "stochastic" or method in ("proximal-newton", "coordinate-descent"):
        problem = Problem(Function.linear_model("squared", [[1.0], [1.0]], [1.5, 1.5]))
    elif method.startswith("riemannian"):
        problem.set_manifold(Manifold("euclidean", 1))
    elif family in ("nonsmooth", "derivative-free") or method == "frank-wolfe":
        problem.set_bounds(-4, 4)
    elif method == "levenberg-marquardt":
        problem = Problem(Function.from_residuals(1, 1, lambda x: 2 * x - 3))
    assert_allclose(solve(problem, method=method).x, [1.5], atol=1e-2)


@pytest.mark.parametrize(
    "form", [np.array, np.asfortranarray, np.ndarray.tolist, sparse.csc_array, sparse.coo_matrix, aslinearoperator]
)
def test_matrices_in_every_form(form):
    assert_allclose(solve(Problem(Function.least_squares(form(A), B))).x, FIT, atol=1e-6)
    assert_allclose(thalweg.Matrix(form(A)).toarray(), A)


def test_derivatives_in_every_form():
    start, rows_and_cols = [-1.2, 1.0], ([0, 0, 1], [0, 1, 1])

    def rosenbrock():
        return Function(2, optimize.rosen, optimize.rosen_der)

    for function in [
        Function(2, lambda x: (optimize.rosen(x), optimize.rosen_der(x)), True),
        rosenbrock().set_hessian(optimize.rosen_hess),
        rosenbrock().set_hessian(lambda x: optimize.rosen_hess(x)[rows_and_cols], rows_and_cols, "upper"),
        rosenbrock().set_hessian_product(optimize.rosen_hess_prod),
        rosenbrock().set_complex_gradient(optimize.rosen_der),
        Function.from_formula("100*(y-x^2)^2+(1-x)^2", ["x", "y"]),
    ]:
        assert_allclose(solve(Problem(function), start, "trust-region").x, [1, 1], atol=1e-5)
    assert thalweg.check_derivative(Function(2, optimize.rosen, lambda x: x), "gradient", start).passed == 0


def test_residuals_and_their_covariance():
    expected = np.linalg.inv(A.T @ A) * np.sum((A @ FIT - B) ** 2) / 16
    for function in [
        Function.from_residuals(4, 20, lambda x: A @ x - B, lambda x: A),
        Function.from_residuals(4, 20, lambda x: A @ x - B, lambda x: A[A.nonzero()], A.nonzero()),
        Function.from_curve("a*p + b*q + c*r + d*s", list("abcd"), dict(zip("pqrs", A.T)), B),
    ]:
        x = solve(Problem(function)).x
        assert_allclose(x, FIT, atol=1e-6)
        assert_allclose(thalweg.estimate_covariance(function, x).covariance, expected.ravel(), rtol=1e-6)


def test_regularizers_and_domains():
    near = squared_distance([3, -0.5])
    own_prox = Function(2, lambda x: abs(x).sum()).set_prox(lambda v, step: v - np.clip(v, -step, step))
    for h in (Function.l1_norm(2), 0.5 * Function.l1_norm(2, 2), own_prox):
        assert_allclose(solve(Problem(near).set_regularizer(h)).x, [2, 0], atol=1e-6)
    own_set = Set(2, project=lambda y: np.clip(y, 0, 1))
    triangle = Set.polyhedron(Program([0, 0], [[1, 1]], None, 1, lower=0))
    for domain in (
        Set.simplex(2),
        Set.ball(2, norm=1),
        Set.product([Set.box(1, 0, 1), Set.orthant(1)]),
        own_set,
        triangle,
    ):
        assert_allclose(solve(Problem(near).set_domain(domain)).x, [1, 0], atol=1e-6)


def test_nonlinear_constraints():
    circle = thalweg.Constraints(2, 1, lambda x: x @ x, lambda x: 2 * x).set_hessian(lambda x, w: 2 * w[0] * np.eye(2))
    problem = Problem(Function.from_formula("x + y", ["x", "y"])).set_nonlinear_constraints(circle, upper=2)
    result = solve(problem)
    assert_allclose([*result.x, *result.multipliers], [-1, -1, -0.5], atol=1e-5)
    assert problem.check_kkt(result.x, tolerance=1e-5).passed


def test_a_pattern_alone_and_a_warm_start():
    n = 30
    squares = thalweg.Constraints(n, n, np.square, pattern=(np.arange(n), np.arange(n)))
    problem = Problem(Function.quadratic(np.eye(n), np.full(n, -3.0))).set_nonlinear_constraints(squares, upper=4)
    cold = solve(problem.set_start(np.ones(n)))
    assert_allclose([*cold.x, *cold.multipliers], [2] * n + [-0.25] * n, atol=1e-5)
    assert cold.constraint_evaluations < n * cold.iterations
    warm = solve(problem.warm_start(cold), method="nonlinear-interior-point")
    assert warm.converged and warm.iterations <= 2


def test_manifolds():
    def unit(y):
        return y / np.linalg.norm(y)

    own = Manifold.from_callbacks(4, lambda x, v: v - x * (x @ v), lambda x, v: unit(x + v), project=unit)
    for sphere in (Manifold("sphere", 4), own):
        result = solve(Problem(Function.quadratic(2 * A.T @ A)).set_manifold(sphere))
        assert_allclose(result.objective, np.linalg.eigvalsh(A.T @ A)[0])


def test_finite_and_distributed_sums():
    def batch(x, rows):
        residuals = A[rows] @ x - B[rows]
        return np.mean(residuals**2) / 2, A[rows].T @ residuals / rows.size

    assert_allclose(solve(Problem(Function.from_finite_sum(4, 20, batch)), method="svrg").x, FIT, atol=1e-4)
    barrier, parts = Barrier(2, timeout=60), [0, 0]

    def fit(rank):
        def all_reduce(values):
            parts[rank] = values
            barrier.wait()
            total = parts[0] + parts[1]
            barrier.wait()
            return total

        world = thalweg.Communicator(rank, 2, all_reduce)
        return solve(Problem(world.linear_model("squared", A[rank::2], B[rank::2]))).x

    with ThreadPoolExecutor(2) as pool:
        assert_allclose(list(pool.map(fit, range(2))), [FIT, FIT], atol=1e-5)


def test_linear_and_integer_programs(tmp_path):
    model = Program([5, 4], [[6, 4], [1, 2]], None, [24, 6], lower=0, maximize=True)
    result = solve(model)
    assert_allclose([*result.x, *result.multipliers], [3, 1.5, 0.75, 0.5])
    assert model.check(result.x, result.multipliers).proven == "optimality"
    assert solve(model.warm_start(result)).iterations == 0
    with pytest.warns(UserWarning, match="without a name"):
        model.set_integer(0).set_integer(1).set_name("variable", 0, "doors").write(tmp_path / "m.lp")
    again, seen = Program.read(tmp_path / "m.lp"), []
    assert again.get_name("variable", 0) == "doors"
    assert (
        thalweg.Solver().on_incumbent(lambda state: seen.append(state.objective)).solve(again).objective
        == seen[-1]
        == 20
    )


def test_conic_programs():
    disc = Program([1, 1])
    disc.add_norm_bound(np.eye(2), b=1)
    assert_allclose(solve(disc).objective, -(2**0.5))
    largest = Program([1])
    largest.add_eigenvalue_bound(3, ([-1, -1], [0, 1], [1, 2], [1, 2]), {0: 1}, part="upper")
    assert_allclose(solve(largest).objective, 5**0.5)


def test_ask_and_tell_with_a_saved_run(tmp_path):
    solver = thalweg.Solver("cma-es", seed=3, max_evaluations=300)
    external = Problem(Function.external(3)).set_bounds(-2, 2)
    run = solver.start(external)
    while len(points := run.ask()):
        run.tell(optimize.rosen(points.T))
        run.save(tmp_path / "run")
        run = solver.load(external, tmp_path / "run")
    together = Function.from_population(3, lambda points: optimize.rosen(points.T))
    assert run.result().x.tolist() == solver.solve(Problem(together).set_bounds(-2, 2)).x.tolist()


def test_discrete_moves():
    def flip(x, bits):
        x[bits % 6] = 1 - x[bits % 6]
        return x

    assert solve(Problem(Function(6, np.sum)).set_move(flip), np.ones(6), target=0).x.tolist() == [0] * 6


def test_factorizations_and_data():
    assert_allclose(thalweg.Factorization("qr", A).solve(np.column_stack([B, 2 * B])), np.column_stack([FIT, 2 * FIT]))
    table = thalweg.Dataset.read_csv(ROOT / "docs/examples/growth.csv")
    assert (table.names("features"), table.features.shape, table.labels[0]) == (["hours"], (9, 1), 23.9)


def test_the_examples_of_the_manual_run():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/bindings.md").read_text(), re.S)
    names = {}
    for block in blocks:
        exec(block, names)
    assert_allclose(
        [*names["result"].x, *names["run"].result().x, *names["answer"].x], [0.5, 0.5, 1, 1, 1, 1], atol=1e-5
    )


def test_a_result_is_a_mapping_that_can_be_pickled():
    result = pickle.loads(pickle.dumps(thalweg.minimize(lambda x: (x[0] - 1) ** 2, [0], lower=2)))
    assert (result.converged, result.x.tolist(), result["objective"]) == (True, [2], 1)
    assert "certificate.kind" in result and not hasattr(result, "nothing")


def test_the_guide_for_scipy_gives_its_answers():
    names = {}
    exec(re.findall(r"```python\n(.*?)```", (ROOT / "docs/from-scipy.md").read_text(), re.S)[0], names)
    # From scipy.optimize.curve_fit and linprog.
    assert_allclose([*names["fit"].x, *names["answer"].multipliers], [2.02553797, 0.49379574, -0.75, -0.5], atol=1e-6)


def test_a_callback_is_maximized_under_a_row():
    # x y on 2x + 3y <= 12 peaks at (3, 2), and its optimum b^2 / 24 has the slope 1 in b.
    problem = Problem(Function(2, lambda x: x[0] * x[1], lambda x: x[::-1])).set_maximize().set_bounds(0)
    assert problem.add_row([2, 3], upper=12) == 0
    result = solve(problem, [1, 1])
    assert result.converged
    assert_allclose([*result.x, result.objective, *result["multipliers"]], [3, 2, 6, 1], atol=1e-5)
    with pytest.raises(thalweg.Error, match="together with integer variables"):
        solve(problem.set_integer(0))
