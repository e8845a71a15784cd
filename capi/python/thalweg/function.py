"""Objectives and regularizers; see thalweg/function.h and thalweg/prox.h."""

import ctypes
from collections.abc import Callable, Mapping, Sequence
from operator import index
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Indices, flat, indices, read, sized, spread, write
from ._callbacks import Callback
from ._native import Handle, call, code, decode, fetch_float, fetch_int, fill, flag
from ._oracles import Derivative, both, vector_callback
from .matrix import PARTS, MatrixLike, Part, Pattern, as_matrix, positions, with_rows
from .sets import Set, map_callback


def formula_names(text: str) -> list[str]:
    """In the order in which they first come."""
    names: list[str] = []
    call("formula_list_names", text, Callback("is", lambda _, name: names.append(decode(name))), None)
    return names


def texts(given: Sequence[str]) -> tuple[int, list[str]]:
    if isinstance(given, str) or not all(isinstance(entry, str) for entry in given):
        raise TypeError("expected a list of strings")
    return len(given), list(given)


def model_arguments(
    loss: str,
    delta: float,
    features: MatrixLike,
    labels: ArrayLike,
    weights: ArrayLike | None,
    l2: float,
    intercept: bool,
) -> tuple[Any, ...]:
    """The end of the name of the call that makes this linear model, and its arguments."""
    matrix, rows, targets = with_rows(features, labels, "labels")
    first = ("huber_model", float(delta)) if loss == "huber" else ("linear_model", str(loss))
    return *first, matrix, rows, targets, spread(weights, rows, "weights"), float(l2), flag(intercept)


def _write_both(value_at: int, gradient_at: int | None, n: int, value: Any, slope: Any) -> None:
    if isinstance(value, float):
        ctypes.c_double.from_address(value_at).value = value
    else:
        write(value_at, value, "the value", 1)
    if gradient_at:
        write(gradient_at, slope, "the gradient", n)


class Function(Handle):
    _kind = "function"

    def __init__(
        self, n: int, value: Callable[[Array], Any], gradient: Derivative = None, *, thread_safe: bool = False
    ) -> None:
        """`gradient` is a function, or True if `value` returns the value and the gradient."""

        def body(n: int, x: int, value_at: int, gradient_at: int | None) -> None:
            _write_both(value_at, gradient_at, n, *both(value, gradient, bool(gradient_at), x, n))

        self._create(
            "function_from_callback", index(n), flag(gradient), Callback("ippp", body, any_thread=thread_safe), None
        )
        if thread_safe:
            self._set("declare_thread_safe")

    @classmethod
    def from_formula(cls, text: str, variables: Sequence[str]) -> "Function":
        return cls._make("function_from_formula", str(text), *texts(variables))

    @classmethod
    def from_curve(
        cls, text: str, parameters: Sequence[str], columns: Mapping[str, ArrayLike], observed: ArrayLike
    ) -> "Function":
        """The residuals of a formula of the parameters and the columns."""
        rows, targets = sized(observed)
        data = np.column_stack([flat(values, rows, name) for name, values in columns.items()])
        return cls._make(
            "function_from_curve", str(text), *texts(parameters), as_matrix(data), *texts(list(columns)), rows, targets
        )

    @classmethod
    def from_residuals(
        cls,
        n: int,
        m: int,
        residuals: Callable[[Array], Any],
        jacobian: Derivative = None,
        pattern: Pattern | None = None,
    ) -> "Function":
        """|r|^2 / 2. With a pattern of rows and columns, the Jacobian is the values there, or sparse differences."""
        callback = vector_callback(residuals, jacobian, pattern is not None)
        if pattern is None:
            return cls._make("function_from_residuals", index(n), index(m), flag(jacobian), callback, None)
        name = "function_from_sparse_residuals" if jacobian else "function_from_residual_pattern"
        return cls._make(name, index(n), index(m), *positions(pattern), callback, None)

    @classmethod
    def from_finite_sum(
        cls, n: int, terms: int, batch: Callable[[Array, Indices], tuple[float, ArrayLike]], *, sampled: bool = False
    ) -> "Function":
        """batch(x, indices) gives the mean of those terms and its gradient. If `sampled`, indices are seeds."""

        def body(n: int, x: int, count: int, chosen: int, value_at: int, gradient_at: int | None) -> None:
            _write_both(value_at, gradient_at, n, *batch(read(x, n), read(chosen, count).view(np.int64)))

        name = "function_from_sampler" if sampled else "function_from_finite_sum"
        return cls._make(name, index(n), index(terms), Callback("ipippp", body), None)

    @classmethod
    def from_population(cls, n: int, values: Callable[[Array], ArrayLike]) -> "Function":
        """values(points) gets a row for each point."""

        def body(n: int, count: int, points: int, out: int) -> None:
            write(out, values(read(points, n * count).reshape(count, n)), "the vector of values", count)

        return cls._make("function_from_population", index(n), Callback("iipp", body), None)

    @classmethod
    def external(cls, n: int) -> "Function":
        """Its values come by Run.ask and Run.tell."""
        return cls._make("function_external", index(n))

    @classmethod
    def quadratic(cls, p: MatrixLike, linear: ArrayLike | None = None, constant: float = 0) -> "Function":
        """x'Px / 2 + linear'x + constant"""
        return cls._make("function_quadratic", *with_rows(p, linear, "linear"), float(constant))

    @classmethod
    def least_squares(cls, a: MatrixLike, target: ArrayLike) -> "Function":
        return cls._make("function_least_squares", *with_rows(a, target, "target"))

    @classmethod
    def linear_model(
        cls,
        loss: str,
        features: MatrixLike,
        labels: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        l2: float = 0,
        intercept: bool = False,
        delta: float = 1,
    ) -> "Function":
        """The loss is "squared", "logistic", "hinge", "softmax", or "huber" with its `delta`."""
        name, *arguments = model_arguments(loss, delta, features, labels, weights, l2, intercept)
        return cls._make(f"function_{name}", *arguments)

    @classmethod
    def log_sum_exp(cls, a: MatrixLike, offsets: ArrayLike | None = None) -> "Function":
        return cls._make("function_log_sum_exp", *with_rows(a, offsets, "offsets"))

    @classmethod
    def log_determinant(
        cls, order: int, map: MatrixLike = None, constant: ArrayLike | None = None, linear: ArrayLike | None = None
    ) -> "Function":
        """linear'x - log det(constant + map x)"""
        matrix = None if map is None else as_matrix(map)
        n = index(order) ** 2 if matrix is None else matrix.shape[1]
        return cls._make(
            "function_log_determinant",
            index(order),
            matrix,
            spread(constant, order**2, "constant"),
            n,
            spread(linear, n, "linear"),
        )

    @classmethod
    def worst_case_quadratic(cls, n: int, smoothness: float = 1) -> "Function":
        return cls._make("function_worst_case_quadratic", index(n), float(smoothness))

    @classmethod
    def l1_norm(cls, n: int, weights: ArrayLike | None = None) -> "Function":
        return cls._make("function_l1_norm", index(n), spread(weights, n, "weights"))

    @classmethod
    def l2_norm(cls, n: int) -> "Function":
        return cls._make("function_l2_norm", index(n))

    @classmethod
    def linf_norm(cls, n: int) -> "Function":
        return cls._make("function_linf_norm", index(n))

    @classmethod
    def squared_l2_norm(cls, n: int) -> "Function":
        return cls._make("function_squared_l2_norm", index(n))

    @classmethod
    def hinge(cls, n: int) -> "Function":
        return cls._make("function_hinge", index(n))

    @classmethod
    def total_variation(cls, n: int) -> "Function":
        return cls._make("function_total_variation", index(n))

    @classmethod
    def elastic_net(cls, n: int, l1: float, l2: float) -> "Function":
        return cls._make("function_elastic_net", index(n), float(l1), float(l2))

    @classmethod
    def group_l2_norm(cls, groups: ArrayLike, weights: ArrayLike | None = None) -> "Function":
        """Variable i is in the group groups[i], or in none if that is -1."""
        members = indices(groups)
        count = int(members.max(initial=-1)) + 1
        return cls._make("function_group_l2_norm", members.size, members, count, spread(weights, count, "weights"))

    @classmethod
    def nuclear_norm(cls, rows: int, cols: int) -> "Function":
        return cls._make("function_nuclear_norm", index(rows), index(cols))

    @classmethod
    def huber(cls, n: int, delta: float = 1) -> "Function":
        return cls._make("function_huber", index(n), float(delta))

    @classmethod
    def indicator(cls, of: Set) -> "Function":
        return cls._make("function_indicator", Set._checked(of))

    @classmethod
    def support(cls, of: Set) -> "Function":
        return cls._make("function_support", Set._checked(of))

    @classmethod
    def sum(cls, terms: Sequence["Function"]) -> "Function":
        return cls._make("function_sum", len(terms), [Function._checked(term) for term in terms])

    @classmethod
    def separable_sum(cls, terms: Sequence["Function"]) -> "Function":
        return cls._make("function_separable_sum", len(terms), [Function._checked(term) for term in terms])

    @classmethod
    def maximum(cls, terms: Sequence["Function"]) -> "Function":
        return cls._make("function_maximum", len(terms), [Function._checked(term) for term in terms])

    def __add__(self, other: "Function") -> "Function":
        return Function.sum([self, other])

    def __mul__(self, factor: float) -> "Function":
        return self._make("function_scale", self, float(factor))

    __rmul__ = __mul__

    def shift(self, center: ArrayLike) -> "Function":
        """f(x - center)"""
        return self._make("function_shift", self, *sized(center))

    def add_linear(self, linear: ArrayLike | None = None, constant: float = 0) -> "Function":
        return self._make(
            "function_add_linear", self, self.dimension, spread(linear, self.dimension, "linear"), float(constant)
        )

    def compose_affine(self, a: MatrixLike, offset: ArrayLike | None = None) -> "Function":
        """f(Ax + offset)"""
        return self._make("function_compose_affine", self, *with_rows(a, offset, "offset"))

    def set_hessian(
        self, hessian: Callable[[Array], Any], pattern: Pattern | None = None, part: Part = "full"
    ) -> "Function":
        """With a pattern of rows and columns, the Hessian is the values there."""

        def body(n: int, x: int, count: int, out: int) -> None:
            write(out, hessian(read(x, n)), "the Hessian", *((n, n) if pattern is None else (count,)))

        name, places = ("set_hessian", ()) if pattern is None else ("set_sparse_hessian", positions(pattern))
        return self._set(name, code(PARTS, part), *places, Callback("ipip", body), None, keeps_old=True)

    def set_hessian_product(self, product: Callable[[Array, Array], ArrayLike]) -> "Function":
        callback = Callback("ippp", lambda n, x, v, out: write(out, product(read(x, n), read(v, n)), "the product", n))
        return self._set("set_hessian_product", callback, None, keeps_old=True)

    def set_complex_gradient(self, gradient: Callable[[Any], Any]) -> "Function":
        """The gradient's formula at a complex point, for exact Hessian products."""

        def body(n: int, x: int, out: int) -> None:
            found = np.ascontiguousarray(gradient(read(x, 2 * n).view(np.complex128)), np.complex128)
            write(out, found.view(np.float64), "the complex gradient", 2 * n)

        return self._set("set_complex_gradient", Callback("ipp", body), None, keeps_old=True)

    def set_prox(self, prox: Callable[[Array, float], ArrayLike]) -> "Function":
        callback = Callback("ipdp", lambda n, v, step, out: write(out, prox(read(v, n), step), "the prox", n))
        return self._set("set_prox", callback, None, keeps_old=True)

    def set_conjugate(self, conjugate: Callable[[Array], float]) -> "Function":
        return self._set("set_conjugate", map_callback(conjugate, "the conjugate", scalar=True), None, keeps_old=True)

    def declare_convex(self) -> "Function":
        return self._set("declare_convex")

    def declare_nonsmooth(self, lipschitz: float = 0) -> "Function":
        return self._set("declare_nonsmooth", float(lipschitz))

    @property
    def dimension(self) -> int:
        return fetch_int("function_get_dimension", self)

    def __call__(self, x: ArrayLike) -> float:
        value = ctypes.c_double()
        call("function_evaluate", self, *sized(x), ctypes.byref(value), None)
        return value.value

    def gradient(self, x: ArrayLike) -> Array:
        return fill(self.dimension, "function_evaluate", self, *sized(x), ctypes.byref(ctypes.c_double()))

    def hessian_product(self, x: ArrayLike, v: ArrayLike) -> Array:
        return fill(self.dimension, "function_hessian_product", self, *sized(x), flat(v, self.dimension, "v"))

    def prox(self, v: ArrayLike, step: float = 1) -> Array:
        return fill(self.dimension, "function_prox", self, *sized(v), float(step))

    def conjugate(self, y: ArrayLike) -> float:
        return fetch_float("function_conjugate", self, *sized(y))

    def dual_norm(self, y: ArrayLike) -> float:
        return fetch_float("function_dual_norm", self, *sized(y))
