"""Any of our solvers as a source of trials.

A solver calls a function, and cannot be stored in the middle of a run. So each ask runs it again
from its origin, answers it from the trials, and takes the first point that no trial has. To get
more points, it answers those that are still out with a guess that is no improvement.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import Cancelled
from nozzle.experiments.declared.problem import Declared, Point, Vector
from nozzle.experiments.request import Variable
from nozzle.experiments.results import Memory, Place, Trial
from nozzle.experiments.search import stopwatch
from nozzle.optimize import Stop

# Shares of each range. Points nearer than the first are one: no run tells them apart, and it is far
# more than another processor's rounding. A step along one variable that is under the second, such
# as a finite difference, would be lost in a mesh's noise. So the third is run, and interpolated.
_SAME_POINT = 1e-7
_TOO_FINE = 1e-4
_RESOLVED = 1e-3
_ROUGH = 0.05
# Solvers accept a violation of 1e-6, and an experiment none, so they see the limits drawn in.
_INSET = 2e-6
_WORSE = 1e-3
_ENDINGS = {
    Stop.CONVERGED: "The solver has converged, which shows a local optimum only.",
    Stop.INFEASIBLE: "The solver has given up on meeting the constraints.",
    Stop.FAILED: "The solver found no point at which a run succeeds.",
}


class Replay:
    """One run of the solver from its origin, for as far as the trials and the guesses take it."""

    def __init__(
        self, declared: Declared, trials: Sequence[Trial], count: int, memory: Memory
    ) -> None:
        self.places: list[Place] = []
        self.path: list[int] = []
        """The trials that answered it before the first guess."""
        self.ending: str | None = None
        self.late = False
        """Whether its time ran out before the told trials did."""
        self._declared, self._trials, self._count = declared, trials, count
        self._told = [trial.id - 1 for trial in trials if trial.outputs]
        self._positions = np.empty((len(trials) + count, declared.spans.size))
        for row, trial in zip(self._positions, trials, strict=False):
            row[:] = declared.position(trial.point)
        self._visited, self._points = self._positions[:0].copy(), list[Point]()
        self._guessing, self._overdue = False, stopwatch()
        self._least: float | None = None
        self._scale = 1.0

        start = (trials[memory.origin - 1].point if memory.origin else None) or declared.start
        problem, solver = declared.problem(self._answer, start, memory.step), declared.solver
        with suppress(Cancelled):
            if declared.request.constraints and self._scatters(start):
                # The penalty method begins with SLSQP, which noise would lead about for long.
                solver = solver.model_copy(update={"polish": False})
            solution = solver.solve(problem, seed=declared.request.seed + memory.restarts)
            # Its answer may have been interpolated, and only a run counts.
            self._look_up(declared.point(solution.x))
            if not self._guessing:
                self.ending = _ENDINGS.get(solution.status, "The solver makes no more progress.")

    def _scatters(self, start: Point) -> bool:
        """Whether a third difference at `start` is large beside the first ones.

        The solver would ask for all but two of these points. With discrete variables it would not.
        """
        variables = self._declared.variables
        if any(variable.choices or variable.integer for variable in variables):
            return False

        def beside(variable: Variable, steps: int) -> Vector:
            (low, high), value = variable.bounds or (0, 0), start[variable.name]
            step = _RESOLVED * (high - low)
            step *= steps if value + 3 * step <= high else -steps
            return self._look_up(start | {variable.name: value + step})

        centre = self._look_up(start)
        firsts = np.array([beside(variable, 1) - centre for variable in variables])
        second, third = (beside(variables[0], steps) - centre for steps in (2, 3))
        roughness = abs(third - 3 * second + 3 * firsts[0])
        slopes = np.linalg.norm(firsts, axis=0)
        # An objective that is told to few digits may show no slope at all.
        return not (slopes[0] > 0 and (roughness <= _ROUGH * slopes + 1e-12 * abs(centre)).all())

    def _answer(self, x: NDArray[Any]) -> Any:
        values = self._interpolate(self._declared.point(x))
        if values.size == 1:
            return values[0]
        # The penalty method expects an objective of order one.
        return values[0] / self._scale, values[1:] + _INSET

    def _interpolate(self, point: Point) -> Vector:
        position = self._declared.position(point)
        offsets = position - self._visited
        fine = (np.count_nonzero(offsets, axis=1) == 1) & (abs(offsets).sum(axis=1) < _TOO_FINE)
        if not fine.any():
            self._visited = np.vstack([self._visited, position])
            self._points.append(point)
            return self._look_up(point)
        base, offset = self._points[fine.argmax()], offsets[fine.argmax()]
        axis = int(abs(offset).argmax())
        name, (low, high) = (
            self._declared.variables[axis].name,
            self._declared.variables[axis].bounds or (0, 0),
        )
        step = float(np.sign(offset[axis])) * _RESOLVED * (high - low)
        if not low <= base[name] + step <= high:
            step = -step
        near, far = self._look_up(base), self._look_up(base | {name: base[name] + step})
        return near + (far - near) * (point[name] - base[name]) / step

    def _look_up(self, point: Point) -> Vector:
        """The measures at a point; NaN where its run gave none."""
        declared, trial = self._declared, self._find(point)
        if len(self.places) == self._count or self._overdue():
            self.late = not (self.places or self._guessing)
            raise Cancelled
        self._guessing |= trial is None or trial.status == "pending"
        if trial is not None and not self._guessing:
            self.path.append(trial.id)
        if trial is None or trial.status == "pending":
            values = self._guess(point)
        elif trial.outputs is None:
            return self._guess(point) * np.nan
        else:
            values = declared.measure(trial.outputs)
        if self._least is None:
            self._least, self._scale = values[0], abs(values[0]) or 1.0
        self._least = min(self._least, values[0])
        return values

    def _find(self, point: Point) -> Trial | None:
        """The trial at this point. Where there is none, the point becomes a place to run."""
        position, known = self._declared.position(point), len(self._trials) + len(self.places)
        same = np.flatnonzero(abs(self._positions[:known] - position).max(axis=1) <= _SAME_POINT)
        if same.size:
            return self._trials[same[0]] if same[0] < len(self._trials) else None
        self._positions[known] = position
        self.places.append(Place(point=point))
        return None

    def _guess(self, point: Point) -> Vector:
        """The nearest told trial's measures, with an objective that is worse than the least yet."""
        declared, request = self._declared, self._declared.request
        outputs = {str(request.objective): 0.0}
        outputs |= {limit.name: limit.max or limit.min or 0.0 for limit in request.constraints}
        if self._told:
            distances = ((self._positions[self._told] - declared.position(point)) ** 2).sum(axis=1)
            outputs = self._trials[self._told[distances.argmin()]].outputs or outputs
        values = declared.measure(outputs)
        if self._least is not None:
            values[0] = max(values[0], self._least) + _WORSE * self._scale
        return values
