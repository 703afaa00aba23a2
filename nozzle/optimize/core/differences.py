"""Derivatives by finite differences that stay within bounds and above the noise."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Vector

_WIDEST = 0.02
_WIDENING = 10.0
_RESCUE_STEPS = (1e-4, 1.0)
_ROUNDING = 1e-13
_NOISE_ALLOWED = 1e-3
"""The size of a second difference, relative to the first, that shows noise."""


class Differences:
    """Of the outputs that `read` gives at a point, or None where the function fails."""

    def __init__(self, run: Run, read: Callable[[Vector], Vector | None], step: float) -> None:
        self._run, self._read = run, read
        self.step = step
        """Relative. It starts at the user's value, and only ever widens."""
        self.central = False
        """Take a second point, for an error of second order. Wide steps always do."""

    def jacobian(self, x: Vector, outputs: Vector, block: NDArray[np.intp]) -> Vector:
        """Columns `block`, in units of the scales. One that fails on both sides is NaN."""
        space = self._run.space
        jacobian = np.empty((outputs.size, block.size), order="F")
        attempts = [self._steps(x, self.step)]
        attempts += [self._steps(x, step) for step in _RESCUE_STEPS if step > self.step]
        for column, i in enumerate(block):
            for k, steps in enumerate(attempts):
                change, step = self._difference(x, outputs, i, steps[i])
                # A change that is lost in rounding would pass for a variable without effect.
                lost = (abs(change) <= _ROUNDING * abs(outputs)).all()
                if self.central or k:
                    room = space.lower[i] <= x[i] - step <= space.upper[i]
                    other, second = self._difference(x, outputs, i, -step if room else 2 * step)
                    if second != step and np.isfinite(other).all():
                        change = (change * second - other * step**2 / second) / (second - step)
                if not lost:
                    break
            jacobian[:, column] = change * (space.scale[i] / step)
        return jacobian

    def widen(self) -> bool:
        """Go over to central differences, or to much wider ones; tell whether there were any."""
        if self.central and self.step * _WIDENING**2 > _WIDEST:
            return False
        self.step = max(self.step, min(self.step * _WIDENING**2, _WIDEST))
        self.central = True
        return True

    def widen_past_noise(self, x: Vector, outputs: Vector) -> bool:
        """Widen the step until three points on a line agree; tell whether that was needed."""
        run, first = self._run, self.step
        weights = np.zeros(x.size)
        weights[run.space.free] = run.rng.uniform(0.5, 1.0, run.space.free.size)
        while self.step * _WIDENING <= _WIDEST:
            step = weights * self._steps(x, self.step)
            near, far = (self._read(run.space.clip(x + k * step)) for k in (1, 2))
            if near is None or far is None:
                break
            curvature = np.linalg.norm(far - 2 * near + outputs)
            if curvature < _NOISE_ALLOWED * np.linalg.norm(far - outputs):
                break
            self.step *= _WIDENING
        return self.step > first

    def _difference(self, x: Vector, outputs: Vector, i: int, step: float) -> tuple[Vector, float]:
        """The change in the outputs and the step in variable `i`, on a side where it works."""
        space, trial = self._run.space, x.copy()
        for signed in (step, -step):
            trial[i] = min(max(x[i] + signed, space.lower[i]), space.upper[i])
            moved = self._read(trial) if trial[i] != x[i] else None
            if moved is not None:
                return moved - outputs, trial[i] - x[i]
        return outputs * np.nan, step

    def _steps(self, x: Vector, relative: float) -> Vector:
        """Signed steps, towards the side with more room, of which two fit within the bounds."""
        space = self._run.space
        above, below = space.upper - x, x - space.lower
        size = relative * np.maximum(abs(x), 10 * space.scale)
        return np.where(above >= below, 1, -1) * np.minimum(size, np.maximum(above, below) / 2)
