"""The kinds of variable, and the box of floats in which solvers see them."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Mask, Vector

# Bounds further apart than this many times the start say nothing of a variable's size.
_LOOSE_BOUNDS = 1e3


@dataclass(frozen=True)
class Continuous:
    """A real variable. Solvers measure steps and tolerances in units of its `scale`.

    The default is a tenth of the range or, where the bounds are missing or very loose, a tenth
    of max(1, |start|). A variable that starts and ends far below that is then searched again on
    a scale of its own size.
    """

    lower: float | None = None
    upper: float | None = None
    _: KW_ONLY
    scale: float | None = None


@dataclass(frozen=True)
class Integer:
    """A whole number between two bounds, both included."""

    lower: float | None = None
    upper: float | None = None


@dataclass(frozen=True)
class Categorical:
    """One of several choices that have no order."""

    choices: Sequence[Any]

    def __post_init__(self) -> None:
        object.__setattr__(self, "choices", tuple(self.choices))


Variable = Continuous | Integer | Categorical


def start_values(x0: Any) -> list[Any]:
    """The values of `x0`, which may be a lone number."""
    values = list(x0) if isinstance(x0, list | tuple) else np.atleast_1d(x0).tolist()
    if not values:
        raise InputError("must hold one or more values", "x0")
    return values


def variables_within(bounds: Any, size: int) -> list[Continuous]:
    """Continuous variables from SciPy's two forms of bounds: (low, high) pairs, or `Bounds`."""
    if bounds is None:
        return [Continuous()] * size
    try:
        if hasattr(bounds, "lb"):
            sides = np.broadcast_to(bounds.lb, size), np.broadcast_to(bounds.ub, size)
            bounds = zip(*sides, strict=True)
        variables = [Continuous(low, high) for low, high in bounds]
    except (TypeError, ValueError):
        variables = []
    if len(variables) not in (1, size):
        raise InputError(f"give one (low, high) pair for each of the {size} variables", "bounds")
    return variables * (size // len(variables))


class Space:
    """Variables as arrays. A categorical variable is the index of its choice."""

    def __init__(self, variables: Sequence[Variable], x0: Sequence[Any], field: str) -> None:
        if len(variables) != len(x0):
            raise InputError(f"has {len(x0)} values for {len(variables)} variables", "x0")
        self.variables = tuple(variables)
        rows = [
            _as_floats(variable, value, f"{field}.{i}", f"x0.{i}")
            for i, (variable, value) in enumerate(zip(variables, x0, strict=True))
        ]
        self.lower, self.upper, self.start, self.scale = np.array(rows).T.copy()
        self.integer = np.array([isinstance(v, Integer) for v in variables])
        self.categorical = np.array([isinstance(v, Categorical) for v in variables])
        self.discrete = self.integer | self.categorical
        self.free = np.flatnonzero(~self.discrete & (self.lower < self.upper))
        """The indices of the continuous variables that have room to move."""
        self.guessed = np.array([isinstance(v, Continuous) and v.scale is None for v in variables])
        """The continuous variables whose scale is the default."""
        bounded = (np.isfinite(self.lower) | np.isfinite(self.upper)) & ~self.discrete
        present = {
            Feature.BOUNDS: bounded,
            Feature.INTEGER: self.integer,
            Feature.CATEGORICAL: self.categorical,
        }
        self.needs = frozenset(feature for feature, mask in present.items() if mask.any())
        self._labelled = Feature.CATEGORICAL in self.needs

    def clip(self, x: Vector) -> Vector:
        """The nearest point within the bounds."""
        return np.minimum(np.maximum(x, self.lower), self.upper)

    def small(self, x: Vector, share: float) -> Mask:
        """The free variables that are below a `share` of their default size at `x` and the start.

        A start of zero says nothing of a variable's size.
        """
        below = np.maximum(abs(x), abs(self.start)) < share * np.minimum(10 * self.scale, 1)
        return self.guessed & below & (self.start != 0) & (self.lower < self.upper)

    def rescaled(self, x: Vector, which: Mask) -> Self:
        """With the scales of those variables set by their own size, at `x` or the start."""
        own = np.maximum(abs(x), abs(self.start)) / 10
        space = copy(self)
        space.scale = np.where(which, np.maximum(own, 1e-30 * self.scale), self.scale)
        space.guessed = self.guessed & ~which
        return space

    def decode(self, x: Vector) -> NDArray[Any]:
        """A copy of `x` as the user's function takes it: of objects, if any is categorical."""
        if not self._labelled:
            return x.copy()
        point = x.astype(object)
        for i, variable in enumerate(self.variables):
            if isinstance(variable, Categorical):
                point[i] = variable.choices[int(x[i])]
            elif isinstance(variable, Integer):
                point[i] = int(x[i])
        return point


def _as_floats(
    variable: Variable, value: Any, field: str, start_field: str
) -> tuple[float, float, float, float]:
    """The lower bound, upper bound, start and scale. A start outside the bounds is moved in."""
    if isinstance(variable, Categorical):
        choices = variable.choices
        if value not in choices:
            raise InputError(f"{value!r} is not among the choices {choices}", start_field)
        return 0, len(choices) - 1, choices.index(value), 1
    if not isinstance(variable, Continuous | Integer):
        raise InputError("must be Continuous, Integer or Categorical", field)
    try:
        start = float(value)
    except (TypeError, ValueError):
        start = math.nan
    if not math.isfinite(start):
        raise InputError(f"must be a finite number, not {value!r}", start_field)
    try:
        lower = -math.inf if variable.lower is None else float(variable.lower)
        upper = math.inf if variable.upper is None else float(variable.upper)
    except (TypeError, ValueError):
        raise InputError("its bounds must be numbers", field) from None
    if isinstance(variable, Integer):
        if start != round(start):
            raise InputError(f"must be a whole number, not {value}", start_field)
        lower, upper = np.ceil(lower), np.floor(upper)
    if not (lower <= upper and lower < math.inf and upper > -math.inf):
        raise InputError(f"no value lies from {variable.lower} up to {variable.upper}", field)
    start = min(max(start, lower), upper)
    size = max(1.0, abs(start))
    if 0 < upper - lower <= _LOOSE_BOUNDS * size:
        size = upper - lower
    if isinstance(variable, Integer):
        return lower, upper, start, max(1, round(size / 10))
    if variable.scale is None:
        return lower, upper, start, size / 10
    if not 0 < variable.scale < math.inf:
        raise InputError("must be a positive number", f"{field}.scale")
    return lower, upper, start, variable.scale
