"""What a search by values alone may claim, once its shortest steps find nothing lower."""

import numpy as np

from nozzle.optimize.blackbox.noise import noise_at
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector
from nozzle.optimize.core.solver import BlackBoxSolver

_SHORTEST_PROBE = 1e-4
"""In scales: long enough for a smooth function's curvature to show above its rounding."""
_ROUNDING = 1e-11
_KINKED = 30
"""A tenfold step multiplies a second difference by 100, but by about 10 across a kink."""
_MOST_GRADIENTS = 20


class PollingSolver(BlackBoxSolver):
    """Its polls fail at a minimum, but also at a lucky value and in a kinked valley."""

    tolerance: float

    def _verdict(self, run: Run) -> tuple[Stop, str]:
        space, x, value = run.space, run.best_x, run.best.fun
        noisy = Stop.STALLED, "noise in the values hides whether there is a lower point"
        if run.noisy:
            return noisy
        near = max(10 * self.tolerance, _SHORTEST_PROBE)
        room = np.minimum(x - space.lower, space.upper - x) / space.scale
        inside = (room > 11 * near) & ~space.discrete
        inward = np.where(space.upper - x >= x - space.lower, space.scale, -space.scale)
        direction = run.rng.uniform(0.5, 1, x.size) * inward * ~space.discrete
        change = abs(run.value(space.clip(x + near * direction)) - value)
        if noise_at(run, x, near / 10, change) > _ROUNDING * abs(value):
            return noisy
        short, long = (
            sum(run.value(x + sign * length * direction * inside) - value for sign in (1, -1))
            for length in (near, 10 * near)
        )
        if short == np.inf and inside.sum() > 1:
            return Stop.STALLED, "the function fails beside this point, and may fall along the edge"
        if not np.isfinite(short) or short <= _ROUNDING * abs(value) or long > _KINKED * short:
            return Stop.CONVERGED, ""
        if _valley_descends(run, x, value, 10 * near * space.scale * inside):
            return Stop.STALLED, "the search stopped at a kink, along which there are lower points"
        return Stop.CONVERGED, "at a kink or a step, as here, that does not prove a minimum"


def _valley_descends(run: Run, x: Vector, value: float, reach: Vector) -> bool:
    """Gradient sampling: the shortest mix of the gradients around `x` points along a kink.

    Each variable moves by at most its `reach`, which may be zero.
    """
    from scipy.optimize import nnls

    moving, gradients = np.flatnonzero(reach), []
    step = run.rng.standard_normal(moving.size)
    for _ in range(min(2 * moving.size + 2, _MOST_GRADIENTS)):
        point = x.copy()
        point[moving] += reach[moving] * step / np.linalg.norm(step)
        if (here := run.value(point)) < value - _ROUNDING * abs(value):
            return True
        gradient = np.empty(moving.size)
        for k, i in enumerate(moving):
            beside = point.copy()
            beside[i] += 1e-3 * reach[i]
            gradient[k] = run.value(beside) - here
        if not (np.isfinite(gradient).all() and gradient.any()):
            return False
        gradients.append(gradient)
        hull = np.array(gradients).T / abs(gradients[0]).max()
        weights = nnls(np.vstack([hull, np.ones(len(gradients))]), np.append(0 * gradient, 1))[0]
        step = -hull @ weights
        if np.linalg.norm(step) < 1e-6:
            return False
    return False
