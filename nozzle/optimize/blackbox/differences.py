"""Jacobians of residuals by forward differences that stay within bounds and above the noise."""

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
    """Holds the relative step, which starts at the user's value and only ever widens."""

    def __init__(self, run: Run, step: float) -> None:
        self._run = run
        self._step = step

    def jacobian(self, x: Vector, residuals: Vector, block: NDArray[np.intp]) -> Vector:
        """Columns `block`, in units of the scales. One that fails on both sides is NaN."""
        jacobian = np.empty((residuals.size, block.size), order="F")
        attempts = [self._steps(x, self._step)]
        attempts += [self._steps(x, step) for step in _RESCUE_STEPS if step > self._step]
        for column, i in enumerate(block):
            for steps in attempts:
                change, step = self._difference(x, residuals, i, steps[i])
                # A change that is lost in rounding would pass for a variable without effect.
                if not (abs(change) <= _ROUNDING * abs(residuals)).all():
                    break
            jacobian[:, column] = change * (self._run.space.scale[i] / step)
        return jacobian

    def widen_past_noise(self, x: Vector, residuals: Vector) -> bool:
        """Widen the step until three points on a line agree; tell whether that was needed."""
        run, first = self._run, self._step
        weights = np.zeros(x.size)
        weights[run.space.free] = run.rng.uniform(0.5, 1.0, run.space.free.size)
        while self._step * _WIDENING <= _WIDEST:
            step = weights * self._steps(x, self._step)
            near, far = (run.outcome(run.space.clip(x + k * step)).residuals for k in (1, 2))
            if near is None or far is None:
                break
            curvature = np.linalg.norm(far - 2 * near + residuals)
            if curvature < _NOISE_ALLOWED * np.linalg.norm(far - residuals):
                break
            self._step *= _WIDENING
        return self._step > first

    def _difference(
        self, x: Vector, residuals: Vector, i: int, step: float
    ) -> tuple[Vector, float]:
        """The change in the residuals and the step in variable `i`, on a side where it works."""
        space, trial = self._run.space, x.copy()
        for signed in (step, -step):
            trial[i] = min(max(x[i] + signed, space.lower[i]), space.upper[i])
            moved = self._run.outcome(trial).residuals if trial[i] != x[i] else None
            if moved is not None:
                return moved - residuals, trial[i] - x[i]
        return residuals * np.nan, step

    def _steps(self, x: Vector, relative: float) -> Vector:
        """Signed steps, towards the side with more room, of which two fit within the bounds."""
        space = self._run.space
        above, below = space.upper - x, x - space.lower
        size = relative * np.maximum(abs(x), 10 * space.scale)
        return np.where(above >= below, 1, -1) * np.minimum(size, np.maximum(above, below) / 2)
