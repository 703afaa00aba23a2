"""Problems that are a sum of many terms with derivatives, any sample of which can be evaluated."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from numbers import Integral
from operator import add
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.optimize.core.failures import WrongReturn, as_array
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Vector
from nozzle.optimize.core.variables import Space, start_values, variables_within

Indices = NDArray[np.intp]


class Squares(NamedTuple):
    """Sums over some terms, with r their residuals and J their Jacobian."""

    value: float
    """r'r / 2."""
    gradient: Vector
    """J'r."""
    curvature: Vector
    """J'J."""
    residuals: int
    """The length of r."""

    @classmethod
    def of(cls, residuals: Vector, jacobian: Vector) -> "Squares":
        with np.errstate(over="ignore", invalid="ignore"):
            value = float(residuals @ residuals) / 2
            return cls(value, residuals @ jacobian, jacobian.T @ jacobian, residuals.size)

    def plus(self, other: "Squares | None") -> "Squares":
        """The sums over the terms of both."""
        return self if other is None else Squares(*map(add, self, other))


class Linear(NamedTuple):
    """Some terms' residuals, in one row, with their Jacobian."""

    residuals: Vector
    jacobian: Vector
    weights: Vector
    """What a robust loss multiplies each residual by, at this point."""


class Terms:
    """What both kinds of sum have: a number of terms, a start, and bounds."""

    _form: ClassVar[Feature]
    _survived: ClassVar[type[Exception]] = Exception
    """The exceptions that mean only that there is no value at that point."""
    _least_variance: ClassVar[float] = 0.0
    """Where residuals have a known scale, a variance below which the fit is as good as exact."""
    _near_enough: ClassVar[float] = 0.0
    """A distance in standard errors that will do, if several more steps do not close it."""

    def __init__(self, x0: Any, terms: int, bounds: Any) -> None:
        start = start_values(x0)
        self.terms = _positive_count(terms, "terms")
        self._space = Space(variables_within(bounds, len(start)), start, "bounds")

    @property
    def needs(self) -> frozenset[Feature]:
        """What a solver must be able to handle."""
        return self._space.needs | {self._form}


class FiniteSum(Terms):
    """Minimize the mean of `terms` functions, from `x0`.

    `function(x, indices)` is the mean of the terms with those indices, and `gradient(x, indices)`
    is its gradient. Either may raise an exception or return NaN where it has no value. `bounds`
    are as SciPy takes them.
    """

    _form = Feature.FINITE_SUM

    def __init__(
        self,
        function: Callable[[Vector, Indices], Any],
        gradient: Callable[[Vector, Indices], Any],
        x0: Any,
        *,
        terms: int,
        bounds: Any = None,
    ) -> None:
        super().__init__(x0, terms, bounds)
        self.function = _function(function, "function")
        self.gradient = _function(gradient, "gradient")


class SquaredTerms(Terms, ABC):
    """Terms that are sums of squares, and are evaluated at most `chunk` at a time."""

    _form = Feature.SUM_OF_SQUARES

    def __init__(self, x0: Any, terms: int, bounds: Any, chunk: int) -> None:
        super().__init__(x0, terms, bounds)
        self.chunk = _positive_count(chunk, "chunk")

    @abstractmethod
    def _linear(self, x: Vector, indices: Indices) -> Linear: ...

    def _squares(self, x: Vector, indices: Indices) -> Squares:
        return Squares.of(*self._linear(x, indices)[:2])


class LeastSquaresSum(SquaredTerms):
    """Minimize the sum of the squared residuals of `terms` terms, from `x0`.

    `function(x, indices)` returns `(r, J)` for the terms with those indices: their residuals, in
    an array of any shape, and the Jacobian, with one more axis for `x`. It is asked for at most
    `chunk` terms at a time, so the whole Jacobian is never held.
    """

    def __init__(
        self,
        function: Callable[[Vector, Indices], tuple[Any, Any]],
        x0: Any,
        *,
        terms: int,
        bounds: Any = None,
        chunk: int = 1024,
    ) -> None:
        super().__init__(x0, terms, bounds, chunk)
        self.function = _function(function, "function")

    def _linear(self, x: Vector, indices: Indices) -> Linear:
        returned = self.function(x.copy(), indices)
        if not isinstance(returned, Iterable):
            raise WrongReturn("the function must return (residuals, Jacobian)")
        residuals, jacobian = map(as_array, returned)
        if jacobian.shape != (*residuals.shape, x.size):
            raise WrongReturn(
                f"the Jacobian must have shape {(*residuals.shape, x.size)}, not {jacobian.shape}"
            )
        return Linear(residuals.ravel(), jacobian.reshape(-1, x.size), np.ones(residuals.size))


def _function(function: Any, field: str) -> Any:
    if not callable(function):
        raise InputError("must be a function of the variables and the terms' indices", field)
    return function


def _positive_count(count: Any, field: str) -> int:
    if not isinstance(count, Integral) or count < 1:
        raise InputError(f"must be a whole number from 1 up, not {count!r}", field)
    return int(count)
