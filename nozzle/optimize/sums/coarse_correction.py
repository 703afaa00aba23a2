"""The coarse correction of a Gauss-Newton step.

Adding v's to a sample's sum makes its gradient coherent with the finer level's, but leaves the
sample's noise in its higher derivatives, which swamps a narrow valley. Here the coherence is put
in the residuals. The step s of the finer level expects them to become r + J s; the coarse problem
is to find the point at which they really do. Its residuals hold no noise, so a few terms suffice.
"""

import numpy as np

from nozzle.optimize.core.solution import Vector
from nozzle.optimize.sums.problem import Indices
from nozzle.optimize.sums.run import Point, SumRun
from nozzle.optimize.sums.steps import Box, gauss_newton_step

_MOST_TERMS = 32
_ITERATIONS = 6
_NEGLIGIBLE, _HOPELESS = 1e-4, 1.0
"""What is left of the coarse objective, as a share of the fall that the step promises."""
_FINE_SHARE = 0.005
"""Of the finer level's curvature. It holds still what that level sees and the sample does not."""


class CoarseCorrection:
    """The residuals of a small sample at the point `at` of a finer level."""

    def __init__(self, run: SumRun, at: Point, sample: Indices) -> None:
        self.at, self._run, self._sample = at, run, sample[:_MOST_TERMS]
        self._first = run.linearize(at.x, self._sample)

    def follow(self, x: Vector, promised: float, damping: float, box: Box) -> Vector | None:
        """The point to try in place of `x`, or None if the sample shows the step to be too long."""
        if (first := self._first) is None:
            return x
        expected = first.residuals + first.jacobian @ (x - self.at.x)
        scale = first.weights / np.sqrt(self._sample.size)
        best, least = x, np.inf
        for _ in range(_ITERATIONS):
            now = self._run.linearize(x, self._sample)
            if now is None or now.residuals.shape != expected.shape:
                break
            miss, jacobian = scale * (now.residuals - expected), scale[:, None] * now.jacobian
            left, earlier = float(miss @ miss) / 2, least
            if left < least:
                best, least = x, left
            if left <= _NEGLIGIBLE * promised or left > earlier / 2:
                break
            curvature = jacobian.T @ jacobian + _FINE_SHARE * self.at.curvature
            step = gauss_newton_step(Point.of(x, left, miss @ jacobian, curvature), damping, box)
            if step is None or step[1] < left / 10:
                break
            x = step[0]
        return best if least <= _HOPELESS * promised else None
