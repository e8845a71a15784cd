"""Constant matrices. Wherever one is taken, so is an array, a SciPy sparse matrix or a SciPy LinearOperator."""

import ctypes
from collections.abc import Callable
from operator import index
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Indices, flat, indices, read, reals, spread, write
from ._callbacks import Callback
from ._native import FilePath, Handle, call, code, fetch_int, fill, flag

MatrixLike = Any
Part = Literal["full", "upper", "lower"]
PARTS = ("full", "upper", "lower")
Pattern = tuple[ArrayLike, ArrayLike]


def positions(pattern: Pattern) -> tuple[int, Indices, Indices]:
    rows = indices(pattern[0])
    return rows.size, rows, indices(pattern[1], rows.size, "the list of columns")


def _product(multiply: Callable[[Array], Any], multiply_transposed: Callable[[Array], Any]) -> Callback:
    def body(transposed: int, in_count: int, given: int, out_count: int, out: int) -> None:
        write(out, (multiply_transposed if transposed else multiply)(read(given, in_count)), "the product", out_count)

    return Callback("cipip", body)


class Matrix(Handle):
    _kind = "matrix"

    def __init__(self, source: MatrixLike, part: Part = "full") -> None:
        """One triangle stands for the symmetric matrix."""
        if hasattr(source, "matvec"):
            self._create(
                "matrix_from_callback", *map(index, source.shape), _product(source.matvec, source.rmatvec), None
            )
            return
        array = source.tocsr() if hasattr(source, "tocsr") else reals(source)
        if len(array.shape) != 2:
            raise ValueError(f"a matrix has two dimensions, and this has {len(array.shape)}")
        shape = tuple(map(index, array.shape))
        if isinstance(array, np.ndarray):
            by_rows = flag(not array.flags.f_contiguous)
            entries = array.ravel(order="C" if by_rows else "F")
            self._create("matrix_from_dense", *shape, by_rows, code(PARTS, part), entries.size, entries)
        else:
            count = index(array.indptr[-1])
            lists = (
                indices(array.indptr, shape[0] + 1),
                indices(array.indices[:count], count),
                flat(array.data[:count], count),
            )
            self._create("matrix_from_csr", *shape, code(PARTS, part), count, *lists)

    @classmethod
    def from_triplets(
        cls, shape: tuple[int, int], rows: ArrayLike, cols: ArrayLike, values: ArrayLike, part: Part = "full"
    ) -> "Matrix":
        """Repeats are summed."""
        count, *places = positions((rows, cols))
        return cls._make(
            "matrix_from_triplets",
            index(shape[0]),
            index(shape[1]),
            code(PARTS, part),
            count,
            *places,
            flat(values, count, "values"),
        )

    @classmethod
    def from_callback(
        cls,
        shape: tuple[int, int],
        multiply: Callable[[Array], ArrayLike],
        multiply_transposed: Callable[[Array], ArrayLike] | None = None,
    ) -> "Matrix":
        """Without the second function it is symmetric."""
        return cls._make(
            "matrix_from_callback",
            index(shape[0]),
            index(shape[1]),
            _product(multiply, multiply_transposed or multiply),
            None,
        )

    @classmethod
    def read_matrix_market(cls, path: FilePath) -> "Matrix":
        """From a Matrix Market file."""
        return cls._make("matrix_read_matrix_market", Path(path))

    def write_matrix_market(self, path: FilePath) -> None:
        call("matrix_write_matrix_market", self, Path(path))

    @property
    def shape(self) -> tuple[int, int]:
        rows = ctypes.c_int64()
        cols = fetch_int("matrix_get_shape", self, ctypes.byref(rows))
        return rows.value, cols

    def toarray(self) -> Array:
        rows, cols = self.shape
        return fill(rows * cols, "matrix_get_dense", self, flag(True), rows * cols).reshape(rows, cols)

    def to_triplets(self) -> tuple[Indices, Indices, Array]:
        count = fetch_int("matrix_get_triplets", self, 0, None, None, None)
        found = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count)
        fetch_int("matrix_get_triplets", self, count, *found)
        return found

    def multiply(self, x: ArrayLike, transposed: bool = False) -> Array:
        given, size = flat(x), self.shape[bool(transposed)]
        return fill(size, "matrix_multiply", self, flag(transposed), given.size, given, size)

    def residual(self, x: ArrayLike, b: ArrayLike) -> Array:
        """b - A x, in twice the precision."""
        point, target = flat(x), flat(b)
        return fill(target.size, "matrix_residual", self, point.size, point, target.size, target)


def as_matrix(source: MatrixLike) -> Matrix:
    return source if isinstance(source, Matrix) else Matrix(source)


def with_rows(source: MatrixLike, values: ArrayLike | None, name: str) -> tuple[Matrix, int, Array | None]:
    """The arguments of a call that takes a matrix and a number for each of its rows."""
    matrix = as_matrix(source)
    rows = matrix.shape[0]
    return matrix, rows, spread(values, rows, name)
