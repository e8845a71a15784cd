"""Linear, integer, quadratic and conic programs; see thalweg/linear.h and thalweg/conic.h."""

import ctypes
import math
import warnings
from operator import index
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, flat, indices, sized, spread
from ._callbacks import Callback
from ._native import FilePath, call, code, decode, fetch_int, fill
from .matrix import PARTS, Matrix, MatrixLike, Part, as_matrix
from .problem import Problem, Terms, sparse_terms
from .result import Result

# The variables, rows, columns and values of the entries of F + sum of x_j F_j. The variable of F is -1.
Entries = tuple[ArrayLike, ArrayLike, ArrayLike, ArrayLike]

_CONES = ("second-order", "rotated", "exponential", "dual-exponential", "power", "dual-power", "l1-norm", "linf-norm")
_CLAIMS = ("feasible", "optimal", "infeasible", "unbounded")


def _entries(entries: Entries) -> tuple[Any, ...]:
    values = flat(entries[3])
    return values.size, *(indices(places, values.size) for places in entries[:3]), values


def _on_variables(source: MatrixLike, variables: ArrayLike | None) -> tuple[Matrix, int, Any]:
    matrix = as_matrix(source)
    n = matrix.shape[1]
    return matrix, n, None if variables is None else indices(variables, n, "variables")


def _warner() -> Callback:
    return Callback("cs", lambda _, line: warnings.warn(decode(line), stacklevel=2))


class Program(Problem):
    def __init__(
        self,
        cost: ArrayLike = (),
        a: MatrixLike = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        *,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        integer: ArrayLike = (),
        quadratic: MatrixLike = None,
        maximize: bool = False,
    ) -> None:
        """cost'x + x'Qx / 2 with row_lower <= Ax <= row_upper. A side that is None has no bounds, so variables are
        free. `integer` lists variables, or marks them with booleans."""
        n, costs = sized(cost)
        matrix = None if a is None else as_matrix(a)
        m = 0 if matrix is None else matrix.shape[0]
        self._create(
            "problem_from_linear_program",
            n,
            costs,
            spread(lower, n, "lower"),
            spread(upper, n, "upper"),
            matrix,
            m,
            spread(row_lower, m, "row_lower"),
            spread(row_upper, m, "row_upper"),
        )
        is_mask = np.asarray(integer).dtype == bool
        for variable in np.flatnonzero(np.broadcast_to(integer, n)) if is_mask else indices(integer):
            self.set_integer(variable)
        self.set_maximize(maximize).set_quadratic(quadratic)

    @classmethod
    def read(cls, path: FilePath, format: str | None = None) -> "Program":
        return cls._make("problem_read", Path(path), format and str(format), _warner(), None)

    def write(self, path: FilePath, format: str | None = None) -> None:
        call("problem_write", self, Path(path), format and str(format), _warner(), None)

    def add_variable(
        self, cost: float = 0, lower: float = -math.inf, upper: float = math.inf, column: Terms = ()
    ) -> int:
        return self._append("variables", "add_variable", float(cost), float(lower), float(upper), *sparse_terms(column))

    def add_cone(
        self,
        kind: str,
        g: MatrixLike,
        h: ArrayLike | None = None,
        *,
        variables: ArrayLike | None = None,
        exponent: float = 0,
    ) -> int:
        """Gx + h lies in the cone "second-order", "rotated", "exponential", "dual-exponential", "power", "dual-power",
        "l1-norm" or "linf-norm". The columns of G belong to `variables`, or else to the first ones."""
        on = _on_variables(g, variables)
        rows = on[0].shape[0]
        return self._append("cones", "add_cone", code(_CONES, kind), float(exponent), *on, rows, spread(h, rows, "h"))

    def add_quadratic_constraint(
        self, q: MatrixLike, a: Terms = (), b: float = 0, *, variables: ArrayLike | None = None
    ) -> int:
        """x'Qx / 2 + a'x <= b"""
        return self._append(
            "cones", "add_quadratic_constraint", *_on_variables(q, variables), *sparse_terms(a), float(b)
        )

    def add_norm_bound(
        self,
        m: MatrixLike,
        v: ArrayLike | None = None,
        a: Terms = (),
        b: float = 0,
        *,
        norm: float = 2,
        variables: ArrayLike | None = None,
    ) -> int:
        """|Mx + v| <= a'x + b"""
        on = _on_variables(m, variables)
        rows = on[0].shape[0]
        return self._append(
            "cones", "add_norm_bound", float(norm), *on, rows, spread(v, rows, "v"), *sparse_terms(a), float(b)
        )

    def add_matrix_inequality(self, order: int, entries: Entries, part: Part = "full") -> int:
        return self._append(
            "matrix_inequalities", "add_matrix_inequality", index(order), code(PARTS, part), *_entries(entries)
        )

    def add_eigenvalue_bound(
        self, order: int, entries: Entries, a: Terms = (), b: float = 0, part: Part = "full"
    ) -> int:
        return self._append(
            "matrix_inequalities",
            "add_eigenvalue_bound",
            index(order),
            code(PARTS, part),
            *_entries(entries),
            *sparse_terms(a),
            float(b),
        )

    def add_spectral_norm_bound(self, shape: tuple[int, int], entries: Entries, a: Terms = (), b: float = 0) -> int:
        return self._append(
            "matrix_inequalities",
            "add_spectral_norm_bound",
            index(shape[0]),
            index(shape[1]),
            *_entries(entries),
            *sparse_terms(a),
            float(b),
        )

    def set_quadratic(self, q: MatrixLike) -> "Program":
        return self._edit("set_quadratic", None if q is None else as_matrix(q))

    def set_cone_offset(self, cone: int, row: int, value: float) -> "Program":
        return self._edit("set_cone_offset", index(cone), index(row), float(value))

    def set_cone_coefficient(self, cone: int, row: int, variable: int, value: float) -> "Program":
        return self._edit("set_cone_coefficient", index(cone), index(row), index(variable), float(value))

    def set_matrix_inequality_entry(
        self, inequality: int, variable: int, row: int, col: int, value: float
    ) -> "Program":
        return self._edit(
            "set_matrix_inequality_entry", index(inequality), index(variable), index(row), index(col), float(value)
        )

    def set_basis(self, variables: ArrayLike, rows: ArrayLike) -> "Program":
        """The codes are those of a result's "basis.variables" and "basis.rows"."""
        first, second = flat(variables).astype(np.int32), flat(rows).astype(np.int32)
        return self._edit("set_basis", first.size, first, second.size, second)

    def clear_basis(self) -> "Program":
        return self._edit("clear_basis")

    def read_basis(self, path: FilePath) -> "Program":
        return self._edit("read_basis", Path(path))

    def write_basis(self, path: FilePath) -> None:
        call("problem_write_basis", self, Path(path))

    def get_cone(self, cone: int) -> tuple[str, float, slice]:
        """Its kind, its exponent, and its place in "cone_multipliers"."""
        kind, exponent, first = ctypes.c_int32(), ctypes.c_double(), ctypes.c_int64()
        rows = fetch_int(
            "problem_get_cone", self, index(cone), ctypes.byref(kind), ctypes.byref(exponent), ctypes.byref(first)
        )
        return _CONES[kind.value], exponent.value, slice(first.value, first.value + rows)

    def get_matrix_inequality(self, inequality: int) -> tuple[int, slice]:
        """Its order, and its place in "matrix_multipliers"."""
        order = ctypes.c_int64()
        first = fetch_int("problem_get_matrix_inequality", self, index(inequality), ctypes.byref(order))
        return order.value, slice(first, first + order.value**2)

    def get_matrix_inequality_entries(self, inequality: int) -> Entries:
        """Of the upper triangles."""
        name = "problem_get_matrix_inequality_entries"
        count = fetch_int(name, self, index(inequality), 0, None, None, None, None)
        found = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count)
        fetch_int(name, self, index(inequality), count, *found)
        return found

    def to_dual(self) -> "Program":
        return self._make("problem_to_dual", self)

    def to_standard_form(self) -> "Program":
        return self._make("problem_to_standard_form", self)

    def point_from_standard_form(self, z: ArrayLike) -> Array:
        return fill(self.dimension, "problem_point_from_standard_form", self, *sized(z), self.dimension)

    def write_solution(self, result: Result, path: FilePath) -> None:
        call("problem_write_solution", self, result._native(), Path(path))

    def read_solution(self, path: FilePath) -> Array:
        return fill(self.dimension, "problem_read_solution", self, Path(path), self.dimension)

    def check(
        self,
        x: ArrayLike | None,
        proof: ArrayLike | None = None,
        claim: str = "optimal",
        objective: float = math.nan,
        tolerance: float = 1e-6,
    ) -> Result:
        """The proof is multipliers, or for "infeasible" a Farkas vector, or for "unbounded" a ray."""
        return Result._of(
            "problem_check", self, code(_CLAIMS, claim), float(objective), *sized(x), *sized(proof), float(tolerance)
        )

    def check_file(self, path: FilePath, tolerance: float = 1e-6) -> Result:
        return Result._of("problem_check_file", self, Path(path), float(tolerance))
