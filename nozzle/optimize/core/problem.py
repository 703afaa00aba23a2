"""Problems that are one function of a point: a number, with constraints, or residuals."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from numbers import Real
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.optimize.core.failures import WrongReturn, as_array, as_number
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Vector
from nozzle.optimize.core.variables import Space, Variable, start_values, variables_within


class Outcome(NamedTuple):
    """What one call of the function gave."""

    fun: float
    violation: float = 0.0
    residuals: Vector | None = None
    constraints: Vector | None = None


@dataclass(frozen=True)
class Fidelity:
    """A cheaper form of a problem's function, such as the same model on a coarser mesh.

    `cost` is that of one call, as a share of one call of the problem's own function.
    """

    function: Callable[[NDArray[Any]], Any]
    cost: float

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError("must be a function of the variables", "function")
        if not (isinstance(self.cost, Real) and 0 < self.cost <= 1):
            raise InputError(f"must be above 0 and at most 1, not {self.cost!r}", "cost")


class Problem:
    """Minimize `function(x)`, a number, from `x0`.

    Give `bounds` as SciPy takes them, or `variables` to have integers, categories or scales.
    `x` is an array of floats; with a categorical variable it is an array of objects that holds
    the choice itself. It is always within the bounds. The function may raise an exception or
    return NaN where it has no value.

    `gradient(x)` is that of the objective, as SciPy's `jac`. `fidelities` are cheaper forms of the
    function. `noisy` says that each call at one point gives a fresh sample.
    """

    _form: ClassVar[frozenset[Feature]] = frozenset({Feature.SCALAR})

    def __init__(
        self,
        function: Callable[[NDArray[Any]], Any],
        x0: Any,
        *,
        bounds: Any = None,
        variables: Sequence[Variable] | None = None,
        gradient: Callable[[Vector], Any] | None = None,
        fidelities: Sequence[Fidelity] = (),
        noisy: bool = False,
    ) -> None:
        if not callable(function):
            raise InputError("must be a function of the variables", "function")
        if gradient is not None and not callable(gradient):
            raise InputError("must be a function of the variables", "gradient")
        if not (
            isinstance(fidelities, Sequence) and all(isinstance(f, Fidelity) for f in fidelities)
        ):
            raise InputError("must be a list of Fidelity(function, cost)", "fidelities")
        start = start_values(x0)
        self.function, self.gradient, self.noisy = function, gradient, bool(noisy)
        self.fidelities = tuple(sorted(fidelities, key=lambda level: level.cost))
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

    @property
    def _offers(self) -> frozenset[Feature]:
        """What a solver may make use of."""
        offered = {
            Feature.GRADIENT: self.gradient is not None,
            Feature.FIDELITIES: bool(self.fidelities),
            Feature.NOISE: self.noisy,
        }
        return frozenset(feature for feature, present in offered.items() if present)

    def _on(self, level: Fidelity) -> Self:
        """This problem on one of its cheaper levels alone."""
        coarse = copy(self)
        coarse.function, coarse.gradient, coarse.fidelities = level.function, None, ()
        return coarse

    def _read(self, returned: Any) -> Outcome:
        return Outcome(as_number(returned))


class ConstrainedProblem(Problem):
    """As `Problem`, but `function(x)` returns `(objective, c)`, and every `c[j] <= 0` must hold."""

    _form = frozenset({Feature.SCALAR, Feature.CONSTRAINTS})

    def _read(self, returned: Any) -> Outcome:
        try:
            objective, constraints = returned
        except (TypeError, ValueError):
            raise WrongReturn("the function must return (objective, constraint values)") from None
        values = as_array(constraints).ravel()
        violation = float(np.maximum(values, 0.0).sum())
        return Outcome(as_number(objective), violation, constraints=values)


class LeastSquaresProblem(Problem):
    """As `Problem`, but `function(x)` returns residuals, whose sum of squares is the objective."""

    _form = frozenset({Feature.RESIDUALS})

    def _read(self, returned: Any) -> Outcome:
        residuals = as_array(returned).ravel()
        if not residuals.size:
            raise WrongReturn("the function must return one or more residuals")
        with np.errstate(over="ignore"):
            return Outcome(float(residuals @ residuals), residuals=residuals)
