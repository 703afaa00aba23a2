"""The covariance of one operating point's residuals, where its boundary values have scatter.

With G the slopes of the normalized readings with the boundary values, each in units of its sigma,
it is C = I + G G'. All that follows needs only the Cholesky factor L of the smaller I + G'G.
"""

import numpy as np

from nozzle.network.solver.state import Array


class Covariance:
    """Every array is by point and sensor, with perhaps a further axis."""

    def __init__(self, loads: Array) -> None:
        self.loads = loads
        """G. Its last axis is empty if the boundary values are exact."""
        self._unit = np.eye(loads.shape[2])
        self._factor = np.linalg.cholesky(self._unit + loads.mT @ loads)
        self._inverse = np.linalg.inv(self._factor)
        self._reduced = self._inverse @ loads.mT

    def whiten(self, array: Array) -> Array:
        """Times a square root of the inverse of C (Andrews, 1968), which leaves unit variance."""
        if not self.loads.size:
            return array
        back = np.asarray(np.linalg.solve(self._factor + self._unit, self.loads.mT), float).mT
        return array - _through(back, self._reduced, array)

    def weigh(self, array: Array) -> Array:
        """Times the inverse of C."""
        return (
            array - _through(self._reduced.mT, self._reduced, array) if self.loads.size else array
        )

    @property
    def precision(self) -> Array:
        """The diagonal of the inverse of C."""
        return np.maximum(1 - (self._reduced**2).sum(axis=1), 1e-14)

    def standardize(self, array: Array) -> Array:
        """What the point's other readings leave unexplained of each, with unit variance."""
        if not self.loads.size:
            return array
        return (self.weigh(array).T / np.sqrt(self.precision).T).T

    def boundary_errors(self, residuals: Array) -> Array:
        """The likeliest true less measured boundary values, in sigmas, by point and input."""
        return -_through(self._inverse.mT, self._reduced, residuals)


def _through(second: Array, first: Array, array: Array) -> Array:
    if array.ndim == 2:
        return _through(second, first, array[:, :, None])[:, :, 0]
    return second @ (first @ array)
