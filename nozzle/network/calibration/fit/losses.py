"""Robust losses of a normalized residual r. Each is r squared near zero, as in SciPy."""

import numpy as np

from nozzle.network.calibration.request import Loss
from nozzle.network.solver.state import Array


def robust(loss: Loss, scale: float, residuals: Array) -> tuple[Array, Array, Array]:
    """The loss rho(r), the weight rho'(r) / 2r, and half the second derivative."""
    if loss == "squares":
        return residuals**2, np.ones_like(residuals), np.ones_like(residuals)
    z = (residuals / scale) ** 2
    if loss == "huber":
        root = np.sqrt(np.maximum(z, 1))
        return scale**2 * np.where(z > 1, 2 * root - 1, z), 1 / root, (z <= 1).astype(np.float64)
    if loss == "soft-l1":
        root = np.sqrt(1 + z)
        return scale**2 * 2 * z / (root + 1), 1 / root, root**-3
    return scale**2 * np.log1p(z), 1 / (1 + z), (1 - z) / (1 + z) ** 2


def error_scale(loss: Loss, scale: float, residuals: Array, freedom: int) -> float:
    """Huber's (1981) factor on the standard errors of the reweighted normal equations."""
    _, weights, bends = robust(loss, scale, residuals)
    variance = float(np.sum((weights * residuals) ** 2)) / max(freedom, 1)
    return max(1.0, float(np.sqrt(variance * weights.mean()) / max(bends.mean(), 1e-3)))
