"""The function g of nonlinear constraints; see thalweg/nonlinear.h."""

from collections.abc import Callable
from operator import index
from typing import Any

from ._arrays import Array, read, write
from ._callbacks import Callback
from ._native import Handle, code, fetch_int, flag
from ._oracles import Derivative, vector_callback
from .matrix import PARTS, Part, Pattern, positions


class Constraints(Handle):
    _kind = "constraints"

    def __init__(
        self,
        n: int,
        m: int,
        values: Callable[[Array], Any],
        jacobian: Derivative = None,
        pattern: Pattern | None = None,
    ) -> None:
        """With a pattern of rows and columns, the Jacobian is the values there, or sparse differences."""
        callback = vector_callback(values, jacobian, pattern is not None)
        if pattern is None:
            self._create("constraints_from_callback", index(n), index(m), flag(jacobian), callback, None)
        else:
            name = "constraints_from_sparse_callback" if jacobian else "constraints_from_pattern"
            self._create(name, index(n), index(m), *positions(pattern), callback, None)

    def set_hessian(
        self, hessian: Callable[[Array, Array], Any], pattern: Pattern | None = None, part: Part = "full"
    ) -> "Constraints":
        """hessian(x, weights) is that of the weighted sum of the constraints."""

        def body(n: int, x: int, m: int, weights: int, count: int, out: int) -> None:
            write(out, hessian(read(x, n), read(weights, m)), "the Hessian", *((n, n) if pattern is None else (count,)))

        name, places = ("set_hessian", ()) if pattern is None else ("set_sparse_hessian", positions(pattern))
        return self._set(name, code(PARTS, part), *places, Callback("ipipip", body), None, keeps_old=True)

    def __len__(self) -> int:
        return fetch_int("constraints_get_shape", self, None)
