"""The callbacks that functions and constraints share."""

from collections.abc import Callable
from typing import Any, Literal

from ._arrays import Array, read, write
from ._callbacks import Callback

# A function of its own, or True if the first function returns the pair of both.
Derivative = Callable[..., Any] | Literal[True] | None


def both(
    function: Callable[..., Any], derivative: Derivative, wanted: bool, x: int, n: int, *rest: Any
) -> tuple[Any, Any]:
    if derivative is True:
        value, slope = function(read(x, n), *rest)
        return value, slope
    return function(read(x, n), *rest), derivative(read(x, n), *rest) if wanted and derivative else None


def vector_callback(function: Callable[[Array], Any], jacobian: Derivative, sparse: bool) -> Callback:
    def body(n: int, x: int, m: int, values: int, count: int, entries: int | None) -> None:
        value, slope = both(function, jacobian, bool(entries), x, n)
        write(values, value, "the vector of values", m)
        if entries:
            write(entries, slope, "the Jacobian", *((count,) if sparse else (m, n)))

    return Callback("ipipip", body)
