"""Which errors of the user's function mean only that it has no value at a point."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from nozzle._errors import Cancelled
from nozzle.optimize.core.solution import Vector

_Value = TypeVar("_Value")
_MISTAKES = (NameError, TypeError, AttributeError, ImportError, SyntaxError)
"""Faults in the code. A search that steered around them would return a wrong minimum."""


class WrongReturn(ValueError):
    """The function returned something that is not of the form that its problem asks for."""


class Failures:
    """The count of failed evaluations in a run, and the first one's exception."""

    def __init__(self, survived: type[Exception] = Exception) -> None:
        self.count = 0
        self.in_a_row = 0
        self.cause: BaseException | None = None
        self._survived = survived

    def attempt(self, evaluate: Callable[[], _Value], size: int = 1) -> _Value | None:
        """The result, or None after a failure, which counts for `size` evaluations."""
        try:
            result = evaluate()
        except (Cancelled, MemoryError, *_MISTAKES):
            raise
        except self._survived as error:
            self.add(error, size)
            return None
        self.in_a_row = 0
        return result

    def add(self, error: Exception, size: int) -> None:
        self.count += size
        self.in_a_row += size
        self.cause = self.cause or error


def as_number(value: Any) -> float:
    """`value` as a float. As in SciPy, an array of one element counts as a number."""
    if isinstance(value, float):
        return float(value)
    array = np.asarray(value)
    if array.size != 1:
        raise WrongReturn(f"the objective must be one number, not {array.size}")
    try:
        return float(array.item())
    except TypeError as error:
        raise WrongReturn(error) from None


def as_array(values: Any) -> Vector:
    """A copy of `values` as floats."""
    try:
        return np.array(values, dtype=float)
    except TypeError as error:
        raise WrongReturn(error) from None


def as_gradient(values: Any, size: int) -> Vector:
    gradient = as_array(values).ravel()
    if gradient.size != size:
        raise WrongReturn(f"the gradient must hold {size} values, not {gradient.size}")
    if not np.isfinite(gradient).all():
        raise FloatingPointError("the gradient was not finite")
    return gradient
