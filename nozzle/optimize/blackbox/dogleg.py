"""The dogleg path of a linearized least-squares problem, within bounds."""

import math

import numpy as np

from nozzle.optimize.blackbox.quadratic_model import minimum_in_ball, room_along
from nozzle.optimize.core.solution import Vector

_DAMPING = 1e-10
"""Relative to each column's length: it keeps a singular Jacobian's steps finite."""


class Dogleg:
    """Steps p with lower <= p <= upper that reduce |residuals + jacobian p|^2.

    The path runs from the origin to the Cauchy point and on to the Gauss-Newton point. Both are
    found within the box, so all of the path lies in it.
    """

    def __init__(self, jacobian: Vector, residuals: Vector, lower: Vector, upper: Vector) -> None:
        # Only the triangle of a QR factorization is needed, however many residuals there are.
        triangle = np.asarray(np.linalg.qr(np.column_stack([jacobian, residuals]), mode="r"))
        self._matrix, self._residuals = triangle[:, :-1], triangle[:, -1]
        self._box = lower, upper
        self.lengths = np.linalg.norm(self._matrix, axis=0)
        """The length of each column of the Jacobian."""
        gradient = self._matrix.T @ self._residuals
        self.descent = np.where(np.where(gradient < 0, upper, lower) == 0, 0.0, -gradient)
        """Steepest descent, without the variables that a bound holds."""
        self.newton = self._gauss_newton(lower, upper)
        self._cauchy = np.zeros(gradient.size)
        if (steepest := abs(self.descent).max()) > 0:
            direction = self.descent / steepest
            best = direction @ self.descent / np.square(self._matrix @ direction).sum()
            self._cauchy = direction * min(best, room_along(direction, lower, upper).min())

    def step(self, radius: float) -> Vector:
        """The point where the path leaves the trust region, or its end."""
        cauchy, leg = self._cauchy, self.newton - self._cauchy
        if np.linalg.norm(self.newton) <= radius:
            return self.newton
        if (length := np.linalg.norm(cauchy)) >= radius:
            return cauchy * (radius / length)
        along, slack = cauchy @ leg, radius**2 - length**2
        root = math.sqrt(along**2 + (leg @ leg) * slack)
        # Equations 11.18 and 11.19: each form is free of cancellation on its own side.
        return cauchy + leg * (
            (root - along) / (leg @ leg) if along <= 0 else slack / (root + along)
        )

    def damped_step(self, radius: float) -> Vector:
        """Levenberg and Marquardt's step, cut at the bounds, if it gains more than the dogleg."""
        dogleg = self.step(radius)
        if dogleg is self.newton:
            return dogleg
        matrix = self._matrix
        damped = minimum_in_ball(matrix.T @ self._residuals, matrix.T @ matrix, radius)
        return max(dogleg, damped.clip(*self._box), key=self.decrease)

    def decrease(self, step: Vector) -> float:
        """The fall in the sum of squares that the linear model predicts."""
        change = self._matrix @ step
        return float(-change @ (2 * self._residuals + change))

    def _gauss_newton(self, lower: Vector, upper: Vector) -> Vector:
        size = lower.size
        lengths = np.where(self.lengths > 0, self.lengths, 1.0)
        unit = (np.linalg.norm(self._residuals) or 1.0) / lengths
        matrix = np.vstack([self._matrix / lengths, _DAMPING * np.eye(size)])
        target = np.append(-self._residuals / (unit[0] * lengths[0]), np.zeros(size))
        step = unit * np.linalg.lstsq(matrix, target)[0]
        if ((step < lower) | (step > upper)).any():
            from scipy.optimize import lsq_linear

            step = unit * lsq_linear(matrix, target, (lower / unit, upper / unit), "bvls").x
        return step
