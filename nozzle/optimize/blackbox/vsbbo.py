"""VSBBO, a randomized multi-line search: chapter 8 of Kimiaei's thesis (Vienna, 2021)."""

import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from nozzle.optimize.blackbox.multi_line import Line, MultiLineSearch, normalized
from nozzle.optimize.blackbox.noise import noise_at
from nozzle.optimize.blackbox.polling import PollingSolver
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.gradient.quasi_newton import Memory, downhill

_EXTRAPOLATIONS = 10  # E
_GROWTH = 2.0  # gamma^e
_Q = 2.0
_KEPT = 5  # ms^max and mq^max
_FIRST_SWEEPS = 10  # T^0
_GAMMA_MAX, _GAMMA_DELTA = 1e-3, 1e6
_SHORTEST, _LONGEST = 1e-4, 0.1  # delta^min and delta^max, over the root of n


class VSBBO(PollingSolver):
    """Searches along coordinate, quasi-Newton, subspace, random and cumulative directions."""

    name: ClassVar[str] = "vsbbo"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.SCALAR, Feature.RESIDUALS, Feature.BOUNDS}
    )

    step: float = Field(3.0, gt=0)
    """The first step along each coordinate, in units of its scale."""
    tolerance: float = Field(1e-6, gt=0)
    """The shortest, in the same units."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        if not run.space.free.size:
            return x, Stop.CONVERGED
        search = _Search(run, x, self)
        while True:
            before, shortest = search.value, search.has_shortest_steps()
            gained = search.sweep()
            run.end_iteration()
            if shortest and search.value == before:
                noisy = noise_at(run, search.x, self.tolerance, search.largest_change)
                return search.x, Stop.STALLED if noisy else Stop.CONVERGED
            if search.sweeps == _FIRST_SWEEPS:
                search.set_scales()
            elif not gained:
                search.threshold /= _Q


class _Search(MultiLineSearch):
    """MLS of section 8.9. Each place in a sweep has a step of its own."""

    def __init__(self, run: Run, x: Vector, options: VSBBO) -> None:
        super().__init__(run, x, _KEPT, _GROWTH, _EXTRAPOLATIONS)
        size = self.free.size
        self.subspace, self.random = min(size // 10 + 1, 5), min(size // 10 + 1, 20)
        self.shortest = options.tolerance / 10
        self.steps = np.ones(size + self.subspace + self.random)
        self.steps[:size] = max(options.step / 10, self.shortest)
        self.threshold = 0.0
        """Delta: the gain that is sufficient."""
        self.lipschitz = 1.0
        """lambda: the largest curvature seen."""
        self.spread = np.ones(x.size)
        """s of 8.53, which scales the random directions."""
        self.memory = Memory(x.size, min(_KEPT, x.size))
        self.last: tuple[Vector, Vector] | None = None
        """The point and gradient after the last pass along the coordinates."""
        self.sweeps, self.gained, self.largest_change = 0, False, 0.0

    def has_shortest_steps(self) -> bool:
        return bool((self.steps[: self.free.size] <= self.shortest).all())

    def sweep(self) -> bool:
        """Tell whether any direction gave a sufficient gain."""
        start, size = self.x, self.free.size
        self.sweeps, self.gained, self.largest_change = self.sweeps + 1, False, 0.0
        gradient = np.zeros(start.size)
        for k, i in enumerate(self.free):
            line = self._adapting(k, self.axis(i))
            gradient[i] = _parabola(line)[0]
            self.largest_change = max(self.largest_change, line.trials[-1][1] - line.trials[0][1])
        self._quasi_newton(gradient)
        for k in range(size, size + self.subspace):
            self._adapting(k, self.subspace_direction())
        for k in range(size + self.subspace, self.steps.size):
            length = math.sqrt(_GAMMA_DELTA * self.threshold / self.lipschitz / size) or _LONGEST
            length = min(max(length, _SHORTEST), _LONGEST) * math.sqrt(size)
            self._adapting(k, length * normalized(self.spread * self.random_direction()))
        self._along(self.in_units(self.x - start), 1.0)
        self.remember()
        return self.gained

    def set_scales(self) -> None:
        """Equations 8.50 to 8.53."""
        spread = abs(self.offsets()).max(axis=0, initial=0.0)
        self.spread = np.where(spread > 0, spread, spread.max() or 1.0)
        if rise := float(np.median(np.array(self.values) - self.value)):
            self.threshold = _GAMMA_MAX * min(rise, 1.0)
            self.lipschitz = math.sqrt(rise / self.free.size)

    def _quasi_newton(self, gradient: Vector) -> None:
        if self.last is not None:
            self.memory.add(self.in_units(self.x - self.last[0]), gradient - self.last[1])
        self.last, space = (self.x, gradient), self.run.space
        inside = (space.lower < self.x) & (self.x < space.upper) & (self.unit > 0)
        if len(self.memory):
            hessian = self.memory.bfgs()
            p = downhill(hessian.newton(gradient, inside), gradient * inside, hessian.diagonal)
            self._along(p, 1.0)

    def _adapting(self, k: int, direction: Vector) -> Line:
        """The step that succeeds is kept for the next sweep, and one that fails is cut (8.23)."""
        line = self._along(direction, self.steps[k])
        self.steps[k] = max(abs(line.step) or self.steps[k] / _GROWTH, self.shortest)
        return line

    def _along(self, direction: Vector, step: float) -> Line:
        line = self.search(direction, step, lambda step: min(step, 1.0) * self.threshold)
        self.gained |= bool(line.step)
        if curvature := abs(_parabola(line)[1]):
            self.lipschitz = max(self.lipschitz, curvature / float(direction @ direction))
        return line


def _parabola(line: Line) -> tuple[float, float]:
    """The slope at the lowest trial and the curvature, from the last three."""
    trials = list(dict(line.trials).items())[-3:]
    if len(trials) < 2:
        return 0.0, 0.0
    (a, at_a), (b, at_b), *rest = trials
    slope = (at_b - at_a) / (b - a)
    if not rest:
        return slope, 0.0
    c, at_c = rest[0]
    half = ((at_c - at_b) / (c - b) - slope) / (c - a)
    lowest = min(trials, key=lambda trial: trial[1])[0]
    return slope + half * (2 * lowest - a - b), 2 * half
