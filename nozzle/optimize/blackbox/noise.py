"""Telling a minimum from a lucky value: both make a search's steps shrink."""

import math

import numpy as np

from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Vector


def noise_at(run: Run, x: Vector, step: float, change: float) -> float:
    """The scatter of the values around `x`, or zero if the function is smooth there.

    `change` is the most that the value changed over the shortest `step`, in units of the scales.
    Over a thousandth of that step, a smooth function hardly changes beside it.
    """
    space, value = run.space, run.value(x)
    inward = np.where(space.upper - x >= x - space.lower, 1, -1) * ~space.discrete
    nudge = 1e-3 * min(1.0, 10 / x.size) * step * space.scale * inward
    scatter = abs(run.value(space.clip(x + nudge)) - value)
    return scatter if max(0.05 * change, 1e-12 * abs(value)) < scatter < math.inf else 0.0
