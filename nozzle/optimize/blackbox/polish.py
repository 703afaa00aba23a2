"""The last touch of the penalty method: a smooth local search along the active constraints."""

import warnings
from functools import lru_cache

import numpy as np

from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Vector

_ITERATIONS = 50
_DIFFERENCE_STEP = 1e-6


class _NoValue(Exception):
    """The function failed, and SLSQP cannot go on."""


def polish_best(run: Run) -> bool:
    """Run SLSQP on the continuous variables from the best point; tell whether it converged.

    The run keeps the best point that it sees, so this can only improve the result.
    """
    from scipy.optimize import Bounds, minimize

    space, free, start, first = run.space, run.space.free, run.best_x, run.best
    if first.constraints is None or not first.constraints.size or not free.size:
        return False
    count, scale = first.constraints.size, space.scale[free]
    # A little slack keeps the two halves of an equality apart.
    slack = 0.1 * run.allowed_violation / count

    @lru_cache(maxsize=2 * free.size + 4)
    def values_at(key: bytes) -> Vector:
        x = start.copy()
        x[free] += np.frombuffer(key) * scale
        outcome = run.outcome(space.clip(x))
        if outcome.constraints is None or not np.isfinite(outcome.constraints).all():
            raise _NoValue
        return np.append(outcome.fun - first.fun, slack - outcome.constraints)

    lower, upper = ((side - start)[free] / scale for side in (space.lower, space.upper))

    def values(z: Vector) -> Vector:
        return values_at(z.tobytes())

    def slopes(z: Vector) -> Vector:
        steps = np.where(upper - z >= z - lower, 1, -1) * _DIFFERENCE_STEP * np.maximum(1, abs(z))
        return np.array([values(z + step) - values(z) for step in np.diag(steps)]).T / steps

    try:
        size = np.linalg.norm(slopes(np.zeros(free.size))[0]) or 1.0
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            result = minimize(
                lambda z: values(z)[0] / size,
                np.zeros(free.size),
                jac=lambda z: slopes(z)[0] / size,
                method="SLSQP",
                bounds=Bounds(lower, upper),
                constraints={
                    "type": "ineq",
                    "fun": lambda z: values(z)[1:],
                    "jac": lambda z: slopes(z)[1:],
                },
                options={"maxiter": _ITERATIONS, "ftol": 1e-10},
            )
    except _NoValue:
        return False
    return bool(result.success)
