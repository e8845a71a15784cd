"""Closed convex sets; see thalweg/set.h."""

import ctypes
import math
from collections.abc import Callable, Sequence
from operator import index

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, flat, indices, read, sized, spread, write
from ._callbacks import Callback
from ._native import Handle, fetch_float, fetch_int, fill
from .matrix import MatrixLike, with_rows

Map = Callable[[Array], ArrayLike]


def map_callback(function: Map | None, name: str, scalar: bool = False) -> Callback | None:
    if function is None:
        return None
    return Callback("ipp", lambda n, x, out: write(out, function(read(x, n)), name, 1 if scalar else n))


class Set(Handle):
    _kind = "set"

    def __init__(
        self,
        n: int,
        *,
        violation: Callable[[Array], float] | None = None,
        project: Map | None = None,
        minimize_linear: Map | None = None,
        separate: Callable[[Array], tuple[ArrayLike, float] | None] | None = None,
        polytope: bool = False,
        interior: bool = True,
        diameter: float = math.inf,
    ) -> None:
        """A user's set. `separate` returns a normal and a depth, or None for a point of the set."""

        def separation(n: int, x: int, normal: int, depth: int) -> None:
            cut = (separate(read(x, n)) if separate else None) or (np.zeros(n), -1)
            write(normal, cut[0], "the normal", n)
            write(depth, cut[1], "the depth", 1)

        self._create(
            "set_from_callbacks",
            index(n),
            map_callback(violation, "the violation", scalar=True),
            map_callback(project, "the projection"),
            map_callback(minimize_linear, "the minimizer"),
            Callback("ippp", separation) if separate else None,
            ctypes.c_int32((1 if polytope else 0) | (0 if interior else 2)),
            float(diameter),
            None,
        )

    @classmethod
    def box(cls, n: int, lower: ArrayLike | None = None, upper: ArrayLike | None = None) -> "Set":
        return cls._make("set_box", index(n), spread(lower, n, "lower"), spread(upper, n, "upper"))

    @classmethod
    def orthant(cls, n: int) -> "Set":
        return cls._make("set_orthant", index(n))

    @classmethod
    def simplex(cls, n: int, total: float = 1) -> "Set":
        return cls._make("set_simplex", index(n), float(total))

    @classmethod
    def ball(cls, n: int, radius: float = 1, center: ArrayLike | None = None, norm: float = 2) -> "Set":
        """The norm runs from 1 to infinity."""
        rest = float(radius), spread(center, n, "center")
        name = {1.0: "l1", 2.0: "l2", math.inf: "linf"}.get(norm)
        return (
            cls._make(f"set_{name}_ball", index(n), *rest)
            if name
            else cls._make("set_lp_ball", index(n), float(norm), *rest)
        )

    @classmethod
    def hyperplane(cls, normal: ArrayLike, offset: float) -> "Set":
        return cls._make("set_hyperplane", *sized(normal), float(offset))

    @classmethod
    def half_space(cls, normal: ArrayLike, offset: float) -> "Set":
        """normal'x <= offset"""
        return cls._make("set_half_space", *sized(normal), float(offset))

    @classmethod
    def affine_subspace(cls, a: MatrixLike, target: ArrayLike) -> "Set":
        return cls._make("set_affine_subspace", *with_rows(a, target, "target"))

    @classmethod
    def second_order_cone(cls, n: int) -> "Set":
        return cls._make("set_second_order_cone", index(n))

    @classmethod
    def psd_cone(cls, order: int) -> "Set":
        return cls._make("set_psd_cone", index(order))

    @classmethod
    def nuclear_ball(cls, rows: int, cols: int, radius: float = 1) -> "Set":
        return cls._make("set_nuclear_ball", index(rows), index(cols), float(radius))

    @classmethod
    def birkhoff_polytope(cls, order: int) -> "Set":
        return cls._make("set_birkhoff_polytope", index(order))

    @classmethod
    def flow_polytope(
        cls, supplies: ArrayLike, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike | None = None
    ) -> "Set":
        nodes, arcs = flat(supplies), indices(tails).size
        return cls._make(
            "set_flow_polytope",
            nodes.size,
            nodes,
            arcs,
            indices(tails),
            indices(heads, arcs, "heads"),
            spread(capacities, arcs, "capacities"),
        )

    @classmethod
    def polyhedron(cls, program: Handle) -> "Set":
        """The points that meet the rows and bounds of a Program."""
        if getattr(program, "_kind", None) != "problem":
            raise TypeError(f"expected a thalweg.Program, but got {type(program).__name__}")
        return cls._make("set_polyhedron", program)

    @classmethod
    def product(cls, factors: Sequence["Set"]) -> "Set":
        return cls._make("set_product", len(factors), [Set._checked(factor) for factor in factors])

    @property
    def dimension(self) -> int:
        return fetch_int("set_get_dimension", self)

    @property
    def diameter(self) -> float:
        return fetch_float("set_get_diameter", self)

    def violation(self, x: ArrayLike) -> float:
        return fetch_float("set_violation", self, *sized(x))

    def contains(self, x: ArrayLike, tolerance: float = 1e-9) -> bool:
        return bool(fetch_int("set_contains", self, *sized(x), float(tolerance), kind=ctypes.c_int32))

    def project(self, y: ArrayLike) -> Array:
        return fill(self.dimension, "set_project", self, *sized(y))

    def minimize_linear(self, cost: ArrayLike) -> Array:
        return fill(self.dimension, "set_minimize_linear", self, *sized(cost))

    def separate(self, x: ArrayLike) -> tuple[Array, float] | None:
        normal = np.empty(self.dimension)
        depth = fetch_float("set_separate", self, *sized(x), normal)
        return (normal, depth) if depth >= 0 else None
