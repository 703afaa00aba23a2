"""The multi-line search that VSBBO and VSBBON share: both ways along each of many directions."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Vector


class Line(NamedTuple):
    """What a search along one direction found. Steps are signed multiples of the direction."""

    step: float
    """The one that was taken; zero if none gave a sufficient gain."""
    trials: list[tuple[float, float]]
    """Steps with their finite values, from the start at step zero on."""


class MultiLineSearch:
    """The iterate and the good points. Directions are in units of each variable's size."""

    def __init__(self, run: Run, x: Vector, kept: int, growth: float, extrapolations: int) -> None:
        self.run, self.x, self.value = run, x, run.value(x)
        self.free = run.space.free
        self.unit = np.zeros(x.size)
        self.unit[self.free] = 10 * run.space.scale[self.free]
        self.points, self.values = [x], [self.value]
        self._kept, self._growth, self._extrapolations = kept, growth, extrapolations

    def search(self, direction: Vector, step: float, enough: Callable[[float], float]) -> Line:
        """Try `step` one way and then the other, and extrapolate while it gains `enough(step)`.

        A gain that is not sufficient is still taken, but counts as a failure.
        """
        start, first, p = self.x, self.value, direction * self.unit
        trials, taken, last = [(0.0, first)], 0.0, start
        for signed in (step, -step):
            for _ in range(self._extrapolations + 1):
                x = self.run.space.clip(start + signed * p)
                if (x == last).all() or (value := self.run.value(x)) == math.inf:
                    break
                trials.append((float((x - start) @ p / (p @ p)), value))
                if value >= self.value:
                    break
                self.x, self.value, last = x, value, x
                if first - value <= enough(abs(signed)):
                    break
                taken, signed = signed, self._growth * signed
            if self.x is not start:
                break
        return Line(taken, trials)

    def remember(self) -> None:
        """Store the iterate among the good points, in place of the worst if they are too many."""
        if self.x is self.points[-1]:
            self.values[-1] = self.value
            return
        if len(self.points) == self._kept:
            worst = int(np.argmax(self.values))
            del self.points[worst], self.values[worst]
        self.points.append(self.x)
        self.values.append(self.value)

    def offsets(self) -> Vector:
        """From the iterate to each of the other good points."""
        self.remember()
        return self.in_units(np.array(self.points[:-1]).reshape(-1, self.x.size) - self.x)

    def in_units(self, steps: Vector) -> Vector:
        return steps / np.where(self.unit > 0, self.unit, 1)

    def axis(self, i: np.intp) -> Vector:
        direction = np.zeros(self.x.size)
        direction[i] = 1.0
        return direction

    def random_direction(self) -> Vector:
        """Equation 8.11, of length 1."""
        return normalized(self.run.rng.uniform(-0.5, 0.5, self.x.size) * (self.unit > 0))

    def subspace_direction(self) -> Vector:
        """Equation 8.49: a random mix of the offsets."""
        offsets = self.offsets()
        return normalized(self.run.rng.uniform(-0.5, 0.5, len(offsets))) @ offsets


def normalized(vector: Vector) -> Vector:
    return vector / (np.linalg.norm(vector) or 1.0)
