"""Pyomo drives the program that the environment variable THALWEG names."""

import os

import pyomo.environ as pyo
import pytest
from pyomo.opt import TerminationCondition


def solve(model, **options):
    solver = pyo.SolverFactory("asl:thalweg", executable=os.environ["THALWEG"])
    results = solver.solve(model, options=options, load_solutions=False)
    if results.solver.termination_condition == TerminationCondition.optimal:
        model.solutions.load_from(results)
    return results.solver


def problem_71():
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    model.ends = pyo.Expression(expr=x[0] * x[3])
    model.cost = pyo.Objective(expr=model.ends * (x[0] + x[1] + x[2]) + x[2])
    model.product = pyo.Constraint(expr=model.ends * x[1] * x[2] >= 25)
    model.sphere = pyo.Constraint(expr=sum(x[j] ** 2 for j in range(4)) == 40)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    return model


def test_a_nonlinear_model_with_duals_and_a_warm_start():
    model = problem_71()
    assert solve(model).termination_condition == TerminationCondition.optimal
    # The values are those of Hock and Schittkowski's collection.
    assert pyo.value(model.cost) == pytest.approx(17.0140173, abs=1e-5)
    assert [model.dual[model.product], model.dual[model.sphere]] == pytest.approx([0.552294, -0.161469], abs=1e-5)
    assert "0 iterations" in solve(model).message


def test_options_reach_the_solver():
    assert solve(problem_71(), max_iterations=1).termination_condition == TerminationCondition.maxIterations


@pytest.mark.parametrize(
    ("domain", "square", "method", "optimum"),
    [(pyo.Reals, 0, "simplex", 6.5), (pyo.Integers, 0, "branch-and-bound", 6), (pyo.Reals, 1, "interior-point", 3.75)],
)
def test_simpler_models_go_to_their_own_methods(domain, square, method, optimum):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(domain=domain, bounds=(0, 3)), pyo.Var(domain=domain, bounds=(0, 3))
    model.gain = pyo.Objective(expr=2 * model.x + model.y - square * model.x**2, sense=pyo.maximize)
    model.room = pyo.Constraint(expr=2 * model.x + 2 * model.y <= 7)
    assert f"iterations of {method}" in solve(model).message
    assert pyo.value(model.gain) == pytest.approx(optimum, abs=1e-6)


def test_an_infeasible_model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, 1))
    model.cost = pyo.Objective(expr=model.x)
    model.far = pyo.Constraint(expr=model.x >= 2)
    assert solve(model).termination_condition == TerminationCondition.infeasible
