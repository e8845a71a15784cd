"""Sums over several processes; see thalweg/distributed.h. Every method here is collective."""

from collections.abc import Callable
from operator import index
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._arrays import Array, read, write
from ._callbacks import Callback
from ._native import FilePath, Handle
from .dataset import Dataset
from .function import Function, model_arguments
from .matrix import MatrixLike


class Communicator(Handle):
    _kind = "communicator"

    def __init__(self, rank: int, size: int, all_reduce: Callable[[Array], Any]) -> None:
        """all_reduce(values) returns their sums over the processes, as `allreduce` of mpi4py does."""
        callback = Callback("ip", lambda count, at: write(at, all_reduce(read(at, count)), "the sum", count))
        self._create("communicator_from_callback", index(rank), index(size), callback, None, None)

    def sum(self, n: int, part: Function | None, weight: float = 1) -> Function:
        return Function._make("function_distributed_sum", self, index(n), Function._or_none(part), float(weight))

    def linear_model(
        self,
        loss: str,
        features: MatrixLike,
        labels: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        l2: float = 0,
        intercept: bool = False,
        delta: float = 1,
    ) -> Function:
        name, *arguments = model_arguments(loss, delta, features, labels, weights, l2, intercept)
        return Function._make(f"function_distributed_{name}", self, *arguments)

    def read_libsvm(self, path: FilePath, first_index: int = 1) -> Dataset:
        return Dataset._make("dataset_read_libsvm_part", self, Path(path), index(first_index))
