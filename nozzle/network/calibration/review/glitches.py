"""Faults that show in a sensor's own readings: a value that is stuck, and isolated spikes."""

import numpy as np

from nozzle.network.calibration.data.campaign import Mask
from nozzle.network.solver.state import Array

_FEWEST = 5
_SPIKE = 6.0
"""In standard deviations. Noise alone goes so far once in 500 million readings."""


def stuck_from(measured: Array, predicted: Array, sigma: float) -> slice | None:
    """The readings that stay put while the prediction moves, if there are such."""
    if measured.size < _FEWEST:
        return None
    if predicted.std() > max(3 * sigma, 5 * measured.std()):
        return slice(0, measured.size)
    changes = np.diff(measured)
    edges = np.r_[0, np.flatnonzero(changes) + 1, measured.size]
    longest = int(np.argmax(np.diff(edges)))
    run = slice(edges[longest], edges[longest + 1])
    if run.stop - run.start < _FEWEST:
        return None
    # A coarse display also repeats itself, but only within its resolution.
    resolution = np.abs(changes[changes != 0]).min() if changes.any() else 0.0
    return run if predicted[run].std() > max(3 * sigma, resolution) else None


def spikes(residuals: Array) -> Mask:
    """The normalized residuals that are far from both the rest and what their sigma allows."""
    if residuals.size < _FEWEST or np.ptp(residuals) < _SPIKE:
        return np.zeros(residuals.size, bool)
    distance = np.abs(residuals - np.median(residuals))
    return distance > _SPIKE * max(1.0, 1.4826 * float(np.median(distance)))
