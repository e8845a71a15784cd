"""The fields of these results are listed in thalweg/diagnostics.h."""

from numpy.typing import ArrayLike

from ._arrays import sized
from .function import Function
from .result import Result


def check_derivative(function: Function, derivative: str, x: ArrayLike) -> Result:
    """Of the "gradient", the "hessian" or the "jacobian"."""
    return Result._of("function_check_derivative", Function._checked(function), str(derivative), *sized(x))


def estimate_constants(function: Function, x: ArrayLike) -> Result:
    return Result._of("function_estimate_constants", Function._checked(function), *sized(x))


def estimate_covariance(function: Function, x: ArrayLike) -> Result:
    return Result._of("function_estimate_covariance", Function._checked(function), *sized(x))


def estimate_rate(errors: ArrayLike) -> Result:
    return Result._of("estimate_rate", *sized(errors))
