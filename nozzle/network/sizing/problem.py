"""A sizing as a smooth problem: an objective and margins, with their exact slopes.

Flows go as powers of sizes, so positive variables are seen in logarithms, and readings through
asinh, which is a logarithm that lets them pass through zero. The problem is then nearly linear.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError, SolverError
from nozzle._progress import Progress, ProgressCallback, report
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.quantities import READING_UNITS
from nozzle.network.sizing.request import Limit, SizingRequest, split
from nozzle.network.solver.batch import Batch
from nozzle.network.solver.state import Array
from nozzle.plate.model.flow import count

Mask = NDArray[np.bool_]

DIGITS = 6
_ROUNDING = 10.0 ** (1 - DIGITS)
"""The most that rounding changes a value by, when it is done again in another unit."""
_TARGET_TOLERANCE = 1e-4
_COUNT_REACH = 10_000


class Row(NamedTuple):
    """One side of a limit in one case."""

    reading: str
    case: str
    side: Literal["min", "max", "target"]
    limit: float


@dataclass(frozen=True)
class Point:
    """The cases solved at `x`. A margin is positive where it is met, and zero on a target."""

    x: Array
    goal: float
    """The reading that is minimized."""
    goal_slopes: Array
    readings: Array
    """Of each row."""
    margins: Array
    slopes: Array
    met: Mask

    @property
    def feasible(self) -> bool:
        return bool(self.met.all())


def unit_of(reading: str) -> str:
    return READING_UNITS[split(reading)[1]]


class SizingProblem:
    def __init__(self, request: SizingRequest, progress: ProgressCallback | None = None) -> None:
        self.request, self._progress, self.evaluations = request, progress, 0
        self.cases = request.load_cases()
        self._lay_out_variables()
        names = [case.name for case in self.cases]
        self.rows = [row for limit in request.limits for row in _rows(limit, names)]
        self.objective = request.objective()
        wanted = [row[:2] for row in self.rows] + ([self.objective] if self.objective else [])
        columns = {name: j for j, name in enumerate(dict.fromkeys(name for name, _ in wanted))}
        self._at = [names.index(case) for _, case in wanted], [columns[name] for name, _ in wanted]
        inputs, points = request.network.case_points(self.cases)
        self._points = np.array(points, float).reshape(len(names), len(inputs))
        readings = [split(name) for name in columns]
        self._batch = Batch(request.network, inputs, readings, self.unknowns.properties)
        self._states = np.full((len(names), self._batch.state_size), np.nan)

        self._limits = np.array([row.limit for row in self.rows])
        self._signs = np.array([-1.0 if row.side == "max" else 1.0 for row in self.rows])
        self.is_target = np.array([row.side == "target" for row in self.rows], bool)
        self._pure = np.array([not unit_of(row.reading) for row in self.rows], bool)
        self.sizes: Array = np.abs(self._limits)
        """Of each row. That of a limit of zero is taken from the first solution."""
        self._last: Point | None = None
        self._best, self._best_rank = Progress(), (np.inf, np.inf)

    def _lay_out_variables(self) -> None:
        variables = self.request.variables
        self.unknowns = unknowns = Unknowns(self.request.network, list(variables))
        self.least = np.array([_rounded(value, ROUND_CEILING) for value in unknowns.lower])
        self.most = np.array([_rounded(value, ROUND_FLOOR) for value in unknowns.upper])
        self.drills: dict[int, Array] = {}
        """The values of each variable that is held to drills, or to whole numbers."""
        self.pitches: dict[int, Array] = {}
        """Those of a jet plate's pitch or extent: one for each number of holes."""
        elements = {element.id: element for element in self.request.network.elements}
        for j, variable in enumerate(variables):
            low, high = unknowns.lower[j], unknowns.upper[j]
            if given := self.request.drills_of(variable):
                self.drills[j] = drills = np.unique([d for d in given if low <= d <= high])
                if not drills.size:
                    raise InputError(
                        f"no drill is from {low:g} to {high:g} m, as {unknowns.labels[j]} must be",
                        f"variables.{j}.drills" if variable.drills else "drills",
                    )
            elif self.least[j] > self.most[j]:
                raise InputError(f"must differ within {DIGITS} digits", f"variables.{j}.bounds")
            elif self.request.is_whole(variable):
                near = round(unknowns.size[j]) + np.arange(-_COUNT_REACH, _COUNT_REACH + 1.0)
                self.drills[j] = near[(near >= low) & (near <= high)]
                if not self.drills[j].size:
                    raise InputError("must hold a whole number", f"variables.{j}.bounds")
            elif partner := self.request.partner(variable):
                other = elements[str(variable.element)].properties()[partner]
                self.pitches[j] = _even(variable.name, other, self.least[j], self.most[j])
        self._listed = self.drills | self.pitches
        for j, values in self._listed.items():
            self.least[j], self.most[j] = values[0], values[-1]
        self._logarithmic = self.least > 0
        self.lower, self.upper = self.to_x(self.least), self.to_x(self.most)
        # At rest a speed has no slope, since its effect goes as its square. So it starts above.
        self.start = self.to_x(unknowns.start * unknowns.size)

    def to_x(self, values: Array) -> Array:
        shares = values.clip(self.least, self.most) / self.unknowns.size
        return np.where(self._logarithmic, np.log(np.where(self._logarithmic, shares, 1)), shares)

    def values(self, x: Array) -> Array:
        shares = np.where(self._logarithmic, np.exp(np.where(self._logarithmic, x, 0)), x)
        return (shares * self.unknowns.size).clip(self.least, self.most)

    def printed(self, x: Array) -> Array:
        """The values as they are handed over: the nearest that are listed, or else rounded."""
        values = self.values(x)
        rounded = np.array([_rounded(value) for value in values])
        for j, listed in self._listed.items():
            rounded[j] = listed[np.abs(listed - values[j]).argmin()]
        return rounded

    def snapped(self, x: Array, variables: Iterable[int]) -> Array:
        """With these variables as they would be printed."""
        x, chosen = x.copy(), list(variables)
        x[chosen] = self.to_x(self.printed(x))[chosen]
        return x

    def reserve(self, point: Point) -> Array:
        """The margins that rounding the values could cost."""
        changes = _ROUNDING * np.where(self._logarithmic, 1, np.abs(point.x))
        changes[list(self._listed)] = 0
        return np.abs(point.slopes) @ changes + 1e-8

    def misses(self, point: Point) -> Array:
        return np.where(self.is_target, np.abs(point.margins), np.maximum(-point.margins, 0))

    def rank(self, point: Point) -> tuple[float, float]:
        """The lower, the better."""
        return 0 if point.feasible else 1 + float(np.sum(self.misses(point) ** 2)), point.goal

    def at(self, x: Array) -> Point | None:
        """None where a case has no solution."""
        if self._last is not None and np.array_equal(x, self._last.x):
            return self._last
        return self.solve(self.values(x), self._states, x.copy())

    def afresh(self, values: Array) -> Point | None:
        """As `solve` would find it: from rest, whatever was solved before."""
        return self.solve(values, None, self.to_x(values))

    def solve(self, values: Array, states: Array | None, x: Array) -> Point | None:
        self.evaluations += 1
        report(self._progress, self._best.model_copy(update={"evaluations": self.evaluations}))
        properties = self.unknowns.spread(values)
        solved = self._batch.solve(self._points, properties, states=states, sensitivities=True)
        assert solved.jacobian is not None
        readings, slopes = solved.readings[self._at], solved.jacobian[self._at]
        if not (solved.converged.all() and np.isfinite(readings).all()):
            self._states[:] = np.nan
            return None
        per_x = np.where(self._logarithmic, values, self.unknowns.size)
        self._last = self._judge(x, readings, self.unknowns.gather(np.nan_to_num(slopes)) * per_x)
        return self._last

    def _judge(self, x: Array, readings: Array, slopes: Array) -> Point:
        goal, goal_slopes = (readings[-1], slopes[-1]) if self.objective else (0.0, 0 * x)
        readings, slopes = readings[: len(self.rows)], slopes[: len(self.rows)]
        if not self.sizes.all():
            usual = np.where(self._pure | (readings == 0), 1.0, np.abs(readings))
            self.sizes = np.where(self.sizes > 0, self.sizes, usual)
        knee = np.where(self._pure, 1.0, self.sizes / 10)
        margins = self._signs * (np.arcsinh(readings / knee) - np.arcsinh(self._limits / knee))
        slopes = slopes * (self._signs / np.hypot(readings, knee))[:, None]
        excess = self._signs * (readings - self._limits)
        met = np.where(self.is_target, abs(excess) <= _TARGET_TOLERANCE * self.sizes, excess >= 0)
        return Point(x, float(goal), goal_slopes, readings, margins, slopes, met)

    def announce(self, point: Point) -> None:
        """Have progress tell of this point, if it is the best yet and can be made."""
        if self.rank(point) >= self._best_rank:
            return
        if not self.drills or np.allclose(self.snapped(point.x, self.drills), point.x, 0, 1e-9):
            goal = point.goal if self.objective else None
            self._best = Progress(objective=goal, feasible=point.feasible)
            self._best_rank = self.rank(point)

    def failure(self, values: Array) -> SolverError:
        """Why there is no point at `values`."""
        for case, point in zip(self.cases, self._points, strict=True):
            if cause := self._batch.explain(point, self.unknowns.spread(values)):
                return SolverError(f"case '{case.name}': {cause}", "network")
        solved = self._batch.solve(self._points, self.unknowns.spread(values))
        wanted = [row[:2] for row in self.rows] + [self.objective or ("", "")]
        reading, name = wanted[int(np.isnan(solved.readings[self._at]).argmax())]
        return SolverError(f"case '{name}': {reading} has no value; is its flow reversed or zero?")


def _rows(limit: Limit, cases: list[str]) -> list[Row]:
    exact = limit.min if limit.min == limit.max else None
    sides: dict[Literal["min", "max", "target"], float | None] = (
        {"min": limit.min, "max": limit.max, "target": limit.target}
        if exact is None
        else {"target": exact}
    )
    return [
        Row(limit.reading, case, side, value)
        for case in dict.fromkeys(limit.cases or cases)
        for side, value in sides.items()
        if value is not None
    ]


def _even(name: str, other: float, low: float, high: float) -> Array:
    """The pitches that fill the extent `other`, or the extents that the pitch `other` fills.

    There is one for each number of holes that the bounds allow, and it may be on a bound.
    """
    if name in ("xn", "yn"):
        counts = range(count(other, high), count(other, low) + 1)
        values = [_rounded(other / n * (1 + 1e-12), ROUND_FLOOR) for n in counts]
    else:
        counts = range(count(low, other), count(high, other) + 1)
        values = [_rounded(other * n * (1 - 1e-12), ROUND_CEILING) for n in counts]
    return np.unique(np.clip(values, low, high))


def _rounded(value: float, rounding: str = ROUND_HALF_EVEN) -> float:
    return float(Context(DIGITS, rounding).create_decimal(repr(float(value))))
