"""Problems whose function is a black box: it gives values, and no derivatives."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Vector
from nozzle.optimize.core.variables import Space, Variable, start_values, variables_within


class Outcome(NamedTuple):
    """What one call of the function gave."""

    fun: float
    violation: float = 0.0
    residuals: Vector | None = None
    constraints: Vector | None = None


class Problem:
    """Minimize `function(x)`, a number, from `x0`.

    Give `bounds` as SciPy takes them, or `variables` to have integers, categories or scales.
    `x` is an array of floats; with a categorical variable it is an array of objects that holds
    the choice itself. It is always within the bounds. The function may raise an exception or
    return NaN where it has no value.
    """

    _form: ClassVar[frozenset[Feature]] = frozenset({Feature.SCALAR})

    def __init__(
        self,
        function: Callable[[NDArray[Any]], Any],
        x0: Any,
        *,
        bounds: Any = None,
        variables: Sequence[Variable] | None = None,
    ) -> None:
        if not callable(function):
            raise InputError("must be a function of the variables", "function")
        start = start_values(x0)
        self.function = function
        if variables is None:
            self._space = Space(variables_within(bounds, len(start)), start, "bounds")
        elif bounds is None:
            self._space = Space(list(variables), start, "variables")
        else:
            raise InputError("the variables carry their own bounds; leave this out", "bounds")

    @property
    def needs(self) -> frozenset[Feature]:
        """What a solver must be able to handle."""
        return self._form | self._space.needs

    def _read(self, returned: Any) -> Outcome:
        return Outcome(as_number(returned))


class ConstrainedProblem(Problem):
    """As `Problem`, but `function(x)` returns `(objective, c)`, and every `c[j] <= 0` must hold."""

    _form = frozenset({Feature.SCALAR, Feature.CONSTRAINTS})

    def _read(self, returned: Any) -> Outcome:
        try:
            objective, constraints = returned
        except (TypeError, ValueError):
            raise TypeError("the function must return (objective, constraint values)") from None
        values = np.array(constraints, dtype=float).ravel()
        violation = float(np.maximum(values, 0.0).sum())
        return Outcome(as_number(objective), violation, constraints=values)


class LeastSquaresProblem(Problem):
    """As `Problem`, but `function(x)` returns residuals, whose sum of squares is the objective."""

    _form = frozenset({Feature.RESIDUALS})

    def _read(self, returned: Any) -> Outcome:
        residuals = np.array(returned, dtype=float).ravel()
        if not residuals.size:
            raise TypeError("the function must return one or more residuals")
        with np.errstate(over="ignore"):
            return Outcome(float(residuals @ residuals), residuals=residuals)


def as_number(value: Any) -> float:
    """`value` as a float. As in SciPy, an array of one element counts as a number."""
    if isinstance(value, float):
        return float(value)
    array = np.asarray(value)
    if array.size != 1:
        raise TypeError(f"the objective must be one number, not {array.size}")
    return float(array.item())
