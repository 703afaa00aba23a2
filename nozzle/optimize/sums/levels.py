"""The levels of MUlSTREG, and the model that one level makes for the next."""

from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from nozzle._errors import InputError
from nozzle.optimize.core.solution import Vector
from nozzle.optimize.sums.problem import FiniteSum, Indices
from nozzle.optimize.sums.run import Objective, Point, SumRun
from nozzle.optimize.sums.steps import Box

_KAPPA = 0.1
"""A coarse step is taken only if this share of the gradient survives the restriction (2.12)."""


@dataclass(frozen=True, eq=False)
class Level:
    """A coarse level: a random `share` of all the terms and, if wanted, fewer variables.

    `prolongation`, a dense or sparse matrix P, turns a step in this level's variables into one
    in those of the level above. The level's function is then the one above, on that subspace.
    To use a cheaper one, give it as `coarse`, with the same number of terms; it is evaluated
    from `restriction @ x`, by default the mean of `x` weighted by each column of P.
    """

    share: float = 1.0
    _: KW_ONLY
    prolongation: Any = None
    restriction: Any = None
    coarse: FiniteSum | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.share, Real) and 0 < self.share <= 1):
            raise InputError(f"must be above 0 and at most 1, not {self.share!r}", "share")


class Transfer:
    """The operators between a level and the one above it, which has `above` variables."""

    def __init__(self, level: Level, above: int, field: str) -> None:
        self.size = above
        self.norm = 1.0
        self._up: Any = None
        self._down: Any = None
        if level.prolongation is not None:
            self._up = _matrix(level.prolongation, f"{field}.prolongation")
            if self._up.shape[0] != above:
                raise InputError(f"must have {above} rows", f"{field}.prolongation")
            self.size = self._up.shape[1]
            columns = abs(self._up).sum(axis=0)
            if not columns.all():
                raise InputError("has a column of zeros", f"{field}.prolongation")
            self._down = (self._up.T / columns[:, None]).tocsr()
            self.norm = float(np.sqrt((self._up**2).sum(axis=0).min()))
        if level.restriction is not None:
            self._down = _matrix(level.restriction, f"{field}.restriction")
            if self._down.shape != (self.size, above):
                raise InputError(f"must be {self.size} by {above}", f"{field}.restriction")

    @property
    def changes_variables(self) -> bool:
        return self._down is not None

    def restrict(self, x: Vector) -> Vector:
        return x if self._down is None else self._down @ x

    def gradient(self, gradient: Vector) -> Vector:
        return gradient if self._up is None else self._up.T @ gradient

    def curvature(self, curvature: Vector) -> Vector:
        return curvature if self._up is None else self._up.T @ curvature @ self._up

    def prolong(self, y: Vector, origin: Vector, x: Vector) -> Vector:
        """The point above that stands for `y`, where `origin` stands for `x`."""
        if self._up is not None:
            return x + self._up @ (y - origin)
        return y if self._down is None else x + (y - origin)

    def box(self, above: Box, origin: Vector, x: Vector) -> Box:
        """Bounds that keep the prolonged point within those above (Gratton et al., 2008)."""
        if self._up is None:
            return above if self._down is None else Box(*(origin + side - x for side in above))
        entries = self._up.tocoo()
        row, column = entries.coords
        divisor = np.sign(entries.data) * abs(self._up).sum(axis=1)[row]
        low, high = np.sort([(side - x)[row] / divisor for side in above], axis=0)
        lower, upper = np.full(self.size, -np.inf), np.full(self.size, np.inf)
        np.maximum.at(lower, column, low)
        np.minimum.at(upper, column, high)
        return Box(origin + lower, origin + upper)

    def keeps(self, gradient: Vector) -> bool:
        """Whether enough of the gradient is left on the coarse level to make a step there."""
        kept = np.linalg.norm(self.gradient(gradient))
        return bool(kept >= _KAPPA * self.norm * np.linalg.norm(gradient))


class CoarseLevel(NamedTuple):
    """A coarse level, ready for one problem."""

    terms: int
    transfer: Transfer
    function: Objective | None
    """The level's own function, if it has one."""


def coarse_levels(run: SumRun, levels: tuple[Level, ...]) -> list[CoarseLevel]:
    """The levels below the finest, from fine to coarse."""
    ready, above = [], run.space.start.size
    for i, level in enumerate(levels):
        transfer = Transfer(level, above, f"levels.{i}")
        above, function = transfer.size, None
        if level.coarse is not None:
            if run.squares:
                raise InputError("is for a FiniteSum only", f"levels.{i}.coarse")
            if (level.coarse.terms, level.coarse._space.start.size) != (run.problem.terms, above):
                message = f"must have {run.problem.terms} terms and {above} variables"
                raise InputError(message, f"levels.{i}.coarse")
            function = run.objective(level.coarse)
        ready.append(
            CoarseLevel(max(1, round(level.share * run.problem.terms)), transfer, function)
        )
    return ready


class Restricted:
    """The function of the level above, near `x`, in the variables of the level `level`."""

    def __init__(self, above: Objective, x: Vector, box: Box, level: CoarseLevel) -> None:
        self._above, self._x, self._level = above, x, level
        self.origin = level.transfer.restrict(x)
        self.box = level.transfer.box(box, self.origin, x)

    def __call__(self, y: Vector, indices: Indices) -> Point:
        if self._level.function is not None:
            return self._level.function(y, indices)
        transfer, point = self._level.transfer, self._above(self.prolong(y), indices)
        return Point(
            y,
            lambda: point.value,
            lambda: transfer.gradient(point.gradient),
            lambda: transfer.curvature(point.curvature),
            point.residuals,
        )

    def prolong(self, y: Vector) -> Vector:
        return self._level.transfer.prolong(y, self.origin, self._x)


def _matrix(given: Any, field: str) -> Any:
    # Imported here because SciPy is slow to load, and most hierarchies are in the samples alone.
    from scipy.sparse import csr_array

    try:
        matrix = csr_array(given, dtype=float, copy=True)
    except (TypeError, ValueError):
        matrix = None
    if matrix is None or matrix.ndim != 2 or not np.isfinite(matrix.data).all():
        raise InputError("must be a matrix of finite numbers", field)
    matrix.eliminate_zeros()
    return matrix
