"""The coordinate line search of Lucidi and Sciandrone (Comput. Optim. Appl., 2002)."""

import math
from collections import deque
from itertools import count
from typing import ClassVar, NamedTuple

import numpy as np
from pydantic import Field

from nozzle.optimize.blackbox.noise import noise_at
from nozzle.optimize.blackbox.polling import PollingSolver
from nozzle.optimize.blackbox.quadratic_model import coefficients, fit, minimum_in_box
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector

_GAMMA = 1e-6
_DELTA = 0.25
_THETA = 0.5
_MODEL_BOX = 100.0
_SPARE_POINTS = 5
_MODEL_STEPS = 8
_MOST_VARIABLES_IN_A_MODEL = 200
_RESTART_STEPS = (1.0, 30.0, 1000.0)
"""The first steps of successive restarts that gain nothing, as multiples of `step`."""


class LineSearch(PollingSolver):
    """Searches along each coordinate with a step of its own; for smooth or slightly noisy ones."""

    name: ClassVar[str] = "linesearch"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.SCALAR, Feature.RESIDUALS, Feature.BOUNDS, Feature.NOISE}
    )

    model: bool = True
    """After each sweep, try the minimum of a fitted quadratic (Algorithm 2); else Algorithm 1."""
    step: float = Field(1.0, gt=0)
    """The first step, in units of each variable's scale."""
    tolerance: float = Field(1e-5, gt=0)
    """The shortest step, in the same units."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        if not run.space.free.size:
            return x, Stop.CONVERGED
        search = _Search(run, x, self)
        search.descend(self.step)
        # One lucky value shrinks every step, so under noise the first stop is often too early.
        fruitless = 0
        while fruitless < len(_RESTART_STEPS) and (noise := search.noise()):
            before = search.value
            search.descend(self.step * _RESTART_STEPS[fruitless])
            fruitless = 0 if search.value < before - 3 * noise else fruitless + 1
        return search.x, Stop.CONVERGED


class _Trial(NamedTuple):
    step: float
    x: Vector
    value: float


class _Search:
    """The iterate, and the step and direction that each free variable will try next."""

    def __init__(self, run: Run, x: Vector, options: LineSearch) -> None:
        size = run.space.free.size
        self.run, self.options = run, options
        self.steps, self.signs = np.ones(size), np.ones(size)
        self.model = options.model and size <= _MOST_VARIABLES_IN_A_MODEL
        self.needed = coefficients(size) * self.model + _SPARE_POINTS
        self.recent: deque[tuple[Vector, float]] = deque(maxlen=4 * self.needed)
        self.reach = _MODEL_BOX
        self.x, self.value = x, self._sample(x)

    def descend(self, step: float) -> None:
        """Sweep, starting with `step`, until a sweep with the shortest steps finds nothing."""
        self.steps[:] = max(step, self.options.tolerance)
        while True:
            before, shortest = self.value, (self.steps <= self.options.tolerance).all()
            for k in range(self.steps.size):
                self._search_along(k)
            for _ in range(_MODEL_STEPS if self.model else 0):
                if not self._try_model():
                    break
            self.run.end_iteration()
            if shortest and self.value == before:
                return

    def noise(self) -> float:
        last = list(self.recent)[-self.steps.size - 1 :]
        change = max(abs(value - self.value) for _, value in last)
        return noise_at(self.run, self.x, self.options.tolerance, change)

    def _search_along(self, k: int) -> None:
        """Steps 1 to 4 of the algorithm model, with its expansion step, for free variable `k`."""
        for sign in (self.signs[k], -self.signs[k]):
            if found := self._trial(k, sign, self.steps[k]):
                # With a model, long moves are left to it: one coordinate alone can run astray.
                for _ in range(1) if self.model else count():
                    longer = self._trial(k, sign, found.step / _DELTA)
                    if longer is None or longer.value >= found.value:
                        break
                    found = longer
                self.x, self.value = found.x, found.value
                self.steps[k], self.signs[k] = max(found.step, self.options.tolerance), sign
                return
        self.steps[k] = max(_THETA * self.steps[k], self.options.tolerance)

    def _trial(self, k: int, sign: float, step: float) -> _Trial | None:
        """The step along variable `k`, cut at the bound, if it gives a sufficient decrease."""
        space, i = self.run.space, self.run.space.free[k]
        x = self.x.copy()
        x[i] = min(max(x[i] + sign * step * space.scale[i], space.lower[i]), space.upper[i])
        if x[i] == self.x[i]:
            return None
        step = abs(x[i] - self.x[i]) / space.scale[i]
        value = self._sample(x)
        # An objective far below 1 in size could never show the decrease that the paper asks for.
        enough = _GAMMA * min(1.0, abs(self.value)) * min(step, 1.0) ** 2
        return _Trial(step, x, value) if value < self.value - enough else None

    def _try_model(self) -> bool:
        """Step 5, as in section 5.2: move to the model's minimum if the function is lower there."""
        space, free = self.run.space, self.run.space.free
        if len(self.recent) < self.needed:
            return False
        unit = self.steps * space.scale[free]
        points = (np.array([x for x, _ in self.recent]) - self.x)[:, free] / unit
        near = np.flatnonzero(abs(points).max(axis=1) <= _MODEL_BOX)[-2 * self.needed :]
        rises = np.array([value - self.value for _, value in self.recent])[near]
        if near.size < self.needed or not 0 < (highest := abs(rises).max()) < math.inf:
            return False
        step = minimum_in_box(
            *fit(points[near], rises / highest),
            np.maximum((space.lower - self.x)[free] / unit, -self.reach),
            np.minimum((space.upper - self.x)[free] / unit, self.reach),
        )
        if abs(step * self.steps).max() < 1e-3 * self.options.tolerance:
            return False
        trial = self.x.copy()
        trial[free] += step * unit
        trial = space.clip(trial)
        length = abs(step).max()
        if (value := self._sample(trial)) >= self.value:
            self.reach = max(length / 2, 1.0)
            return False
        self.x, self.value = trial, value
        self.reach = min(max(self.reach, 2 * length), _MODEL_BOX)
        return True

    def _sample(self, x: Vector) -> float:
        value = self.run.value(x)
        if value < math.inf:
            self.recent.append((x, value))
        return value
