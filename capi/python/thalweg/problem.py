"""An objective with its constraints; see thalweg/problem.h."""

import math
from collections.abc import Callable, Mapping, Sequence
from operator import index
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, flat, indices, read, sized, spread, write
from ._callbacks import Callback
from ._native import Handle, call, code, fetch_array, fetch_float, fetch_int, fetch_text, flag
from .constraints import Constraints
from .function import Function, texts
from .manifold import Manifold
from .matrix import Matrix, MatrixLike, as_matrix, with_rows
from .result import Result
from .sets import Set

# A coefficient for each index, or only for some.
Terms = Mapping[int, float] | ArrayLike
Named = Literal["model", "objective", "variable", "row"]
P = TypeVar("P", bound="Problem")

_NAMED = ("model", "objective", "variable", "row")


def sparse_terms(terms: Terms) -> tuple[Any, ...]:
    if isinstance(terms, Mapping):
        return len(terms), indices(list(terms.keys())), flat(list(terms.values()))
    values = flat(terms)
    places = indices(np.flatnonzero(values))
    return places.size, places, values[places]


class Problem(Handle):
    """Each setter replaces what was set before, and None removes it."""

    _kind = "problem"

    def __init__(self, objective: Function) -> None:
        self._create("problem_create", Function._checked(objective))

    @staticmethod
    def linear_system(a: MatrixLike, b: ArrayLike) -> "Problem":
        """A x = b for a symmetric A."""
        return Problem._make("problem_from_linear_system", *with_rows(a, b, "b"))

    @property
    def dimension(self) -> int:
        return fetch_int("problem_get_dimension", self)

    def set_bounds(self: P, lower: ArrayLike | None = None, upper: ArrayLike | None = None) -> P:
        n = self.dimension
        return self._set("set_bounds", n, spread(lower, n, "lower"), spread(upper, n, "upper"))

    def set_equalities(self: P, a: MatrixLike, target: ArrayLike = 0) -> P:
        return self._set("set_equalities", *((None, 0, None) if a is None else with_rows(a, target, "target")))

    def set_nonlinear_constraints(
        self: P, g: Constraints | None, lower: ArrayLike | None = None, upper: ArrayLike | None = None
    ) -> P:
        m = 0 if g is None else len(Constraints._checked(g))
        return self._set("set_nonlinear_constraints", g, m, spread(lower, m, "lower"), spread(upper, m, "upper"))

    def set_formula_constraints(self: P, formulas: Sequence[str], variables: Sequence[str]) -> P:
        return self._set("set_formula_constraints", *texts(formulas), *texts(variables))

    def set_regularizer(self: P, h: Function | None) -> P:
        return self._set("set_regularizer", Function._or_none(h))

    def set_domain(self: P, domain: Set | None) -> P:
        return self._set("set_domain", Set._or_none(domain))

    def set_manifold(self: P, manifold: Manifold | None) -> P:
        return self._set("set_manifold", Manifold._or_none(manifold))

    def set_preconditioner(self: P, inverse: MatrixLike) -> P:
        return self._set("set_preconditioner", None if inverse is None else as_matrix(inverse))

    def set_move(self: P, move: Callable[[Array, int], ArrayLike] | None) -> P:
        """move(x, random bits) returns a neighbour of the state x, for annealing."""
        if move is None:
            return self._set("set_move", None, None, None)
        callback = Callback("ipip", lambda n, x, bits, out: write(out, move(read(x, n), bits), "the neighbour", n))
        return self._set("set_move", callback, None, None)

    def _edit(self: P, name: str, *arguments: Any) -> P:
        call(f"problem_{name}", self, *arguments)
        return self

    def _append(self, counted: str, name: str, *arguments: Any) -> int:
        return self._edit(name, *arguments).get_int(counted) - 1

    def add_row(self, terms: Terms, lower: float = -math.inf, upper: float = math.inf) -> int:
        return self._append("rows", "add_row", float(lower), float(upper), *sparse_terms(terms))

    def delete_rows(self: P, rows: ArrayLike) -> P:
        return self._edit("delete_rows", indices(rows).size, indices(rows))

    def set_maximize(self: P, maximize: bool = True) -> P:
        return self._edit("set_maximize", flag(maximize))

    def set_integer(self: P, variable: int, integer: bool = True) -> P:
        return self._edit("set_integer", index(variable), flag(integer))

    def set_constant(self: P, constant: float) -> P:
        return self._edit("set_constant", float(constant))

    def set_cost(self: P, variable: int, cost: float) -> P:
        return self._edit("set_cost", index(variable), float(cost))

    def set_variable_bounds(self: P, variable: int, lower: float, upper: float) -> P:
        return self._edit("set_variable_bounds", index(variable), float(lower), float(upper))

    def set_row_bounds(self: P, row: int, lower: float, upper: float) -> P:
        return self._edit("set_row_bounds", index(row), float(lower), float(upper))

    def set_coefficient(self: P, row: int, variable: int, value: float) -> P:
        return self._edit("set_coefficient", index(row), index(variable), float(value))

    def set_start(self: P, x: ArrayLike | None, multipliers: ArrayLike | None = None) -> P:
        """A solve that is given no start begins here. With multipliers it is a warm start."""
        return self._edit("set_start", *sized(x), *sized(multipliers))

    def warm_start(self: P, result: Result) -> P:
        """Takes the basis from a result, or else its point and multipliers."""
        return self._edit("warm_start", result._native())

    def set_name(self: P, kind: Named, position: int, name: str) -> P:
        return self._edit("set_name", code(_NAMED, kind), index(position), str(name))

    def get_int(self, name: str) -> int:
        return fetch_int("problem_get_int", self, str(name))

    def get_double(self, name: str) -> float:
        return fetch_float("problem_get_double", self, str(name))

    def get_array(self, name: str) -> Array:
        return fetch_array("problem_get_array", self, str(name))

    def get_matrix(self, name: str) -> Matrix:
        return Matrix._make("problem_get_matrix", self, str(name))

    def get_name(self, kind: Named, position: int = 0) -> str:
        return fetch_text("problem_get_name", self, code(_NAMED, kind), index(position))

    def check_kkt(self, x: ArrayLike, multipliers: ArrayLike | None = None, tolerance: float = 1e-6) -> Result:
        return Result._of("problem_check_kkt", self, *sized(x), *sized(multipliers), float(tolerance))
