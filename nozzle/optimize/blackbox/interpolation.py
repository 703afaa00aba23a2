"""A quadratic through a changing set of points, and the geometry of that set."""

import numpy as np

from nozzle.optimize.core.solution import Vector

_NOVEL = 1e-4
"""The pivot, relative to the fourth power of its step, that a point needs to join the others."""


class Interpolation:
    """Of all the quadratics through the points, the one whose Hessian is nearest to the last one.

    With (n + 1)(n + 2) / 2 points it is the only one. The algebra is Powell's (2004).
    """

    def __init__(self, points: Vector, values: Vector, hessian: Vector) -> None:
        self.points, self.values, self.hessian = points, values, hessian
        self.fit()

    def fit(self) -> None:
        """Centre the model on the lowest point, and make it agree with all of them."""
        count, size = self.points.shape
        self.best = int(self.values.argmin())
        self.centre, self.value = self.points[self.best].copy(), float(self.values[self.best])
        offsets = self.points - self.centre
        self.distances = np.linalg.norm(offsets, axis=1)
        self._unit = float(self.distances.max())
        self._offsets = offsets / self._unit
        system = np.zeros((count + size + 1,) * 2)
        system[:count, :count] = (self._offsets @ self._offsets.T) ** 2 / 2
        system[:count, count:] = np.column_stack([np.ones(count), self._offsets])
        system[count:, :count] = system[:count, count:].T
        try:
            self._inverse = np.linalg.inv(system)
        except np.linalg.LinAlgError:
            self._inverse = np.linalg.pinv(system, hermitian=True)
        curved = ((offsets @ self.hessian) * offsets).sum(axis=1) / 2
        self.gradient, change = self._through(self.values - self.value - curved)
        self.hessian = self.hessian + change

    def forget(self) -> None:
        """Drop what the Hessian remembers of points that have left the set."""
        self.gradient, self.hessian = self._through(self.values - self.value)

    def change_if_forgotten(self, step: Vector) -> float:
        """What the model would predict after `forget`."""
        return float(self._lagrange_values(step)[0] @ (self.values - self.value))

    def lagrange(self, k: int) -> tuple[Vector, Vector]:
        """The gradient and Hessian of the quadratic that is 1 at point `k` and 0 at the others."""
        return self._through(np.eye(1, len(self.values), k)[0])

    def include(self, point: Vector, value: float, radius: float, most: int) -> None:
        """Add the point if there is room and it tells something new; else let it replace one.

        The one to go is that whose loss best serves the determinant, weighted by distance.
        """
        step = point - self.centre
        lagrange, novelty = self._lagrange_values(step)
        if len(self.values) < most and novelty > _NOVEL * (step @ step / self._unit**2) ** 2:
            self.points, self.values = (
                np.vstack([self.points, point]),
                np.append(self.values, value),
            )
            self.fit()
            return
        ratios = abs(self._inverse.diagonal()[: lagrange.size] * max(novelty, 0) + lagrange**2)
        lower = value < self.value
        distances = np.linalg.norm(self.points - point, axis=1) if lower else self.distances
        scores = ratios * np.maximum(1, distances / radius) ** 6
        scores[self.best] = scores[self.best] if lower else -1
        self.replace(int(scores.argmax()), point, value)

    def replace(self, k: int, point: Vector, value: float) -> None:
        self.points[k], self.values[k] = point, value
        self.fit()

    def _through(self, values: Vector) -> tuple[Vector, Vector]:
        weights = self._inverse[:, : values.size] @ values
        hessian = (self._offsets.T * weights[: values.size]) @ self._offsets
        return weights[values.size + 1 :] / self._unit, hessian / self._unit**2

    def _lagrange_values(self, step: Vector) -> tuple[Vector, float]:
        """And the factor by which adding the point would multiply the determinant."""
        s = step / self._unit
        column = np.concatenate([(self._offsets @ s) ** 2 / 2, [1.0], s])
        solved = self._inverse @ column
        return solved[: len(self.values)], float((s @ s) ** 2 / 2 - column @ solved)
