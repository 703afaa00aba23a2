"""Gaussian-process regression of a small, smooth difference between two models.

    k(a, b) = offset^2 + s shift^2 + slope^2 a.b + bend^2 (1 + s) / 2 Matern52(|a - b| / reach)

a and b are features of two designs, and s is 1 if they have the same layout. So the difference is
a plane, with a step between the layouts and a bend that fades with distance. The sizes of the
bend and of the scatter are the most probable of a few, given the data.
"""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Prior(NamedTuple):
    """Standard deviations. Each bend and scatter comes with the logarithm of its weight."""

    offset: float
    shift: float
    slope: float
    reach: float
    bends: dict[float, float]
    scatters: dict[float, float]


class Regression:
    """The first column of the features is the layout, as 0 or 1."""

    def __init__(self, prior: Prior, features: Array, values: Array) -> None:
        self._prior, self._features, self._values = prior, features, values
        plane, bend = self._parts(features, features)

        def log_posterior(sizes: tuple[float, float]) -> float:
            covariance = plane + sizes[0] ** 2 * bend + sizes[1] ** 2 * np.eye(values.size)
            factor = np.linalg.cholesky(covariance)
            misfit = np.linalg.solve(factor, values)
            weight = prior.bends[sizes[0]] + prior.scatters[sizes[1]]
            return float(weight - misfit @ misfit / 2 - np.log(factor.diagonal()).sum())

        self._bend, self.scatter = max(product(prior.bends, prior.scatters), key=log_posterior)
        self._factorize()

    def predict(self, features: Array) -> tuple[Array, Array]:
        """The mean and its standard deviation, without the scatter of a run."""
        prior = self._prior
        reduced = self._covariance(features, self._features) @ self._inverse.T
        own = prior.offset**2 + prior.shift**2 + self._bend**2
        own = own + prior.slope**2 * (features[:, 1:] ** 2).sum(axis=1)
        variance = own - np.einsum("ij,ij->i", reduced, reduced)
        return reduced @ self._weights, np.sqrt(np.maximum(variance, 1e-10))

    def believe(self, features: Array) -> None:
        """Take the mean at these features for a result, which narrows the doubt around them."""
        self._values = np.append(self._values, self.predict(features)[0])
        self._features = np.vstack([self._features, features])
        self._factorize()

    def _factorize(self) -> None:
        covariance = self._covariance(self._features, self._features)
        covariance += self.scatter**2 * np.eye(self._values.size)
        self._inverse = np.linalg.inv(np.linalg.cholesky(covariance))
        self._weights = self._inverse @ self._values

    def _covariance(self, a: Array, b: Array) -> Array:
        plane, bend = self._parts(a, b)
        return plane + self._bend**2 * bend

    def _parts(self, a: Array, b: Array) -> tuple[Array, Array]:
        prior, same = self._prior, a[:, :1] == b[:, 0]
        a, b = a[:, 1:], b[:, 1:]
        inner = a @ b.T
        squared = (a * a).sum(axis=1)[:, None] + (b * b).sum(axis=1) - 2 * inner
        r = np.sqrt(np.maximum(squared, 0)) * (math.sqrt(5) / prior.reach)
        plane = prior.offset**2 + same * prior.shift**2 + prior.slope**2 * inner
        return plane, (0.5 + 0.5 * same) * (1 + r + r * r / 3) * np.exp(-r)
