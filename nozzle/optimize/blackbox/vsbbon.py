"""VSBBON, a multi-line search for noisy values: chapter 10 of Kimiaei's thesis (Vienna, 2021)."""

import math
from collections.abc import Iterator
from statistics import stdev
from typing import ClassVar

import numpy as np
from pydantic import Field

from nozzle.optimize.blackbox.multi_line import MultiLineSearch, normalized
from nozzle.optimize.blackbox.polling import PollingSolver
from nozzle.optimize.blackbox.quadratic_model import fit, minimum_in_box
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector

_GAMMA = 1e-6
_GROWTH = 3.0  # gamma^e
_EXTRAPOLATIONS = 100
_Q = 1.5
_KEPT = 230  # m-bar
_FIRST_INTERVAL = (0.01, 0.99)
_NOISY_SHORTEST = 1e-3  # alpha^min
_RADII = (1e-4, 1e3)  # d^min and d^max
_GAMMA_P, _GAMMA_KAPPA = 0.25, 0.85
_ROUNDS = 3  # T^0
_MOST_REPEATS = 10
_SAMPLES = 4


class VSBBON(PollingSolver):
    """Random coordinate, subspace and model directions, with steps from a learned interval."""

    name: ClassVar[str] = "vsbbon"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.SCALAR, Feature.RESIDUALS, Feature.BOUNDS, Feature.NOISE}
    )

    step: float = Field(10.0, gt=0)
    """The first step, in units of each variable's scale."""
    tolerance: float = Field(1e-6, gt=0)
    """The shortest, in the same units. Under noise it is at least 0.01."""
    model: bool = True
    """Fit quadratics to the good points (the thesis's VSBBON1); else VSBBON2."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        if not run.space.free.size:
            return x, Stop.CONVERGED
        if not run.noisy:
            first = run.best.fun
            run.noisy = any(abs(again - first) > 1e-12 * abs(first) for again in run.resample(1))
        before = math.inf
        while True:
            x = _Search(run, x, self).descend()
            if not run.noisy:
                return x, Stop.CONVERGED
            # A lucky value ends the search, so go on from a fair one for as long as that gains.
            samples = run.resample(_SAMPLES)
            if len(samples) < 2 or run.best.fun >= before - stdev(samples):
                return run.best_x, Stop.CONVERGED
            x, before = run.best_x, run.best.fun


class _Search(MultiLineSearch):
    """DS and ILS, Algorithms 10.4.2 and 10.4.1."""

    def __init__(self, run: Run, x: Vector, options: VSBBON) -> None:
        size = run.space.free.size
        kept = min(size * (size + 3) // 2, _KEPT) + 1
        super().__init__(run, x, kept, _GROWTH, _EXTRAPOLATIONS)
        self.options = options
        self.shortest = max(options.tolerance / 10, _NOISY_SHORTEST * run.noisy)
        self.delta = max(options.step / 10, self.shortest)
        self.low, self.high = (self.delta * end for end in _FIRST_INTERVAL)

    @property
    def middle(self) -> float:
        return math.sqrt(self.low * self.high)

    def descend(self) -> Vector:
        """Algorithm 10.4.3."""
        while True:
            if sum(self._decrease() for _ in range(_ROUNDS)):
                self.delta = max(self.delta, self.middle)
            elif self.delta > self.shortest:
                self.delta = max(self.delta / _Q, self.shortest)
            else:
                return self.x

    def _decrease(self) -> bool:
        """One round of DS. Tell whether any direction gave a sufficient gain."""
        gained = self._along_coordinates()
        gained |= self._while_gaining(self._subspace_directions())
        if self.options.model:
            gained |= self._while_gaining(self._model_directions())
        if not gained:
            self._restart_interval()
        self.run.end_iteration()
        return gained

    def _along_coordinates(self) -> bool:
        step, gained = max(self.delta, self.middle), False
        for i in self.run.rng.permutation(self.free):
            if taken := self._line(self.axis(i), step):
                step, gained = taken, True
                self._narrow(step)
            else:
                # Under noise a failure is weak evidence, and a short step could show no gain.
                shorter = self.middle if self.run.noisy else min(self.middle, step / _GROWTH)
                step = max(shorter, self.shortest)
        return gained

    def _while_gaining(self, directions: Iterator[Vector]) -> bool:
        """Each of these has a length of its own, at which its search starts."""
        gained = False
        for direction in directions:
            if not self._line(direction, 1.0):
                break
            gained = True
        return gained

    def _line(self, direction: Vector, step: float) -> float:
        # An objective far below 1 in size could never show the published gain.
        factor = _GAMMA * min(1.0, abs(self.value)) * float(direction @ direction)
        line = self.search(direction, step, lambda step: factor * min(step, 1.0) ** 2)
        self.remember()
        return abs(line.step)

    def _narrow(self, step: float) -> None:
        """updateInterval: the step becomes one end of the interval."""
        if step > self.low:
            self.high = step
        else:
            self.low = step

    def _restart_interval(self) -> None:
        """resInterval: a random interval, on the scale of the distances between good points."""
        offsets = abs(self.offsets())
        size = min(self.delta, offsets.max(initial=0.0) or self.delta)
        self.low, self.high = np.sort(self.run.rng.uniform(0.01, 1, 2)) * size

    def _subspace_directions(self) -> Iterator[Vector]:
        for _ in range(_MOST_REPEATS if len(self.points) >= 3 else 0):
            yield self.subspace_direction()

    def _model_directions(self) -> Iterator[Vector]:
        """Sections 10.4.4 to 10.4.6, each on a new random subset of the coordinates."""
        rng, space, radius = self.run.rng, self.run.space, 0.0
        for _ in range(_MOST_REPEATS):
            offsets = self.offsets()
            if not (size := min(int((math.sqrt(9 + 8 * len(offsets)) - 3) / 2), self.free.size)):
                return
            subset, mean = rng.choice(self.free, size, replace=False), offsets.mean(axis=0)
            radius = (0.5 + rng.random()) * radius or np.clip(2 * np.linalg.norm(mean), *_RADII)
            steps, rises = offsets[:, subset], np.array(self.values[:-1]) - self.value
            if not ((width := abs(steps).max()) and (height := abs(rises).max())):
                return
            full = size == self.free.size
            gradient, hessian = _fit(steps / width, rises / height, full)
            direction = np.zeros(self.x.size)
            if hessian.any():
                lower = self.in_units(space.lower - self.x)[subset].clip(min=-radius) / width
                upper = self.in_units(space.upper - self.x)[subset].clip(max=radius) / width
                direction[subset] = width * minimum_in_box(gradient, hessian, lower, upper)
                yield direction if full else _GAMMA_P * direction + mean
            elif gradient.any():
                p = rng.uniform(-0.5, 0.5, size) / (1 + self.run.evaluations) ** _GAMMA_KAPPA
                direction[subset] = p - gradient * (1 + gradient @ p) / (gradient @ gradient)
                yield radius * normalized(direction)


def _fit(steps: Vector, rises: Vector, full: bool) -> tuple[Vector, Vector]:
    """With the affine-invariant weights of 10.26. The iterate counts as the nearest point does."""
    distances = np.linalg.norm(np.linalg.qr(steps)[0], axis=1)
    weights = np.maximum(distances, 1e-3) ** (-3 if full else -2)
    points = np.vstack([steps, np.zeros(steps.shape[1])])
    return fit(points, np.append(rises, 0.0), np.append(weights, weights.max()))
