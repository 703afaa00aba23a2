"""One run on a grid problem: counted calls of the user's functions, and the coarse surrogate."""

import math
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from nozzle._errors import InputError
from nozzle._progress import Progress, ProgressCallback
from nozzle.optimize.core.failures import Failures, as_array, as_number
from nozzle.optimize.core.run import Halt
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.grids.problem import GridProblem, Nodes, inner

_CHUNK = 2**14
"""Trials in one call of `changes`: few enough to stay in the processor's cache."""


class Objective(Protocol):
    """What the coordinate search minimizes. Both results are infinite where evaluation fails."""

    def value(self, x: Vector) -> float:
        """The objective at `x`."""

    def changes(self, x: Vector, nodes: Nodes, steps: Vector) -> Vector:
        """The gain in the objective when each of `nodes` alone moves by its step."""


class GridRun:
    """The user's objective, with the budget, the failures and the progress of a run.

    One entry of a call of `changes` counts as one evaluation, on whichever grid.
    """

    def __init__(
        self, problem: GridProblem, budget: float, progress: ProgressCallback | None
    ) -> None:
        self.problem, self.budget, self.progress = problem, budget, progress
        self.evaluations = 0
        self.failures = Failures()
        self.objective: float | None = None
        """What the progress callback is told."""
        self._known: list[tuple[Vector, float]] = []

    def value(self, x: Vector, tries: int = 2) -> float:
        """A failure is tried again, since all the trials around `x` would be lost with it."""
        # The surrogate alternates between two points, each of which is asked for many times.
        for point, value in self._known:
            if point.shape == x.shape and np.array_equal(point, x):
                return value
        for _ in range(tries):
            if (value := self._evaluate(x)) < math.inf:
                self._known = [(x.copy(), value), *self._known[:1]]
                break
        return value

    def changes(self, x: Vector, nodes: Nodes, steps: Vector) -> Vector:
        changes = self.problem.changes
        if changes is None:
            return self._changes_by_values(x, nodes, steps)
        gains = np.empty(steps.size)
        for start in range(0, steps.size, _CHUNK):
            part = slice(start, start + _CHUNK)
            arguments = _read_only(x), tuple(index[part] for index in nodes), steps[part]
            gains[part] = self._call(changes, arguments, steps[part].size)
        return gains

    def check_functions(self) -> None:
        """Refuse functions that know only the finest grid, or that disagree with each other."""
        starts = self.problem._starts
        for x in starts[:-1]:
            if self.value(x) == math.inf:
                raise InputError(
                    f"must work on the coarser grids too, but fails on the one of shape {x.shape}: "
                    f"{self.failures.cause!r}",
                    "function",
                ) from self.failures.cause
        if self.problem.changes is not None:
            for x in starts[:2]:
                self._check_changes(x.copy())

    def _check_changes(self, x: Vector) -> None:
        step = 0.1 * abs(x).max() or 0.1
        inner(x)[...] += step * np.sin(np.arange(inner(x).size)).reshape(inner(x).shape)
        nodes = tuple(np.array([1, size // 2]) for size in x.shape)
        steps = np.array([step, -step])
        expected, given = self._changes_by_values(x, nodes, steps), self.changes(x, nodes, steps)
        known = np.isfinite(expected) & np.isfinite(given)
        if known.any() and not np.allclose(
            given[known], expected[known], rtol=1e-4, atol=1e-12 * abs(self.value(x))
        ):
            raise InputError(
                f"gives {given} on a grid of shape {x.shape}, where `function` gains {expected}",
                "changes",
            )

    def _changes_by_values(self, x: Vector, nodes: Nodes, steps: Vector) -> Vector:
        base, trial = self.value(x), x.copy()
        gains = np.full(steps.size, math.inf)
        if base < math.inf:
            for k, node in enumerate(zip(*nodes, strict=True)):
                trial[node] += steps[k]
                gains[k] = self._evaluate(trial) - base
                trial[node] = x[node]
        return gains

    def _evaluate(self, x: Vector) -> float:
        return float(self._call(self._number, (_read_only(x),), 1)[0])

    def _number(self, x: Vector) -> list[float]:
        return [as_number(self.problem.function(x))]

    def _call(self, function: Callable[..., Any], arguments: tuple[Any, ...], size: int) -> Vector:
        if self.evaluations + size > self.budget:
            raise Halt(Stop.BUDGET)
        self.evaluations += size
        values = self.failures.attempt(lambda: as_array(function(*arguments)).reshape(size), size)
        if values is None:
            values = np.full(size, math.inf)
        elif not (finite := np.isfinite(values)).all():
            error = FloatingPointError(f"a value was {values[~finite][0]}")
            self.failures.add(error, size - int(finite.sum()))
            values[~finite] = math.inf
        if self.progress is not None and self.progress(
            Progress(evaluations=self.evaluations, objective=self.objective)
        ):
            raise Halt(Stop.CANCELLED)
        return values


class Surrogate:
    """Equation 7 of Frandi and Papini: f made even about `centre`, plus the fine grid's slope."""

    def __init__(self, run: GridRun, centre: Vector, slope: Vector) -> None:
        self._run, self._centre, self._slope = run, centre, slope

    def value(self, x: Vector) -> float:
        even = (self._run.value(x) + self._run.value(2 * self._centre - x)) / 2
        return even + float(np.vdot(self._slope, x - self._centre))

    def changes(self, x: Vector, nodes: Nodes, steps: Vector) -> Vector:
        gains = self._run.changes(x, nodes, steps)
        mirrored = self._run.changes(2 * self._centre - x, nodes, -steps)
        return (gains + mirrored) / 2 + self._slope[nodes] * steps


def _read_only(x: Vector) -> Vector:
    view = x.view()
    view.flags.writeable = False
    return view
