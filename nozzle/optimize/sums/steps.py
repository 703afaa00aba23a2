"""Steps within bounds, and the tests of convergence, that the finite-sum methods share."""

from typing import NamedTuple

import numpy as np

from nozzle.optimize.core.solution import Vector
from nozzle.optimize.sums.problem import Terms
from nozzle.optimize.sums.run import Point, SumRun

STANDARD_ERRORS = 0.01
"""The default tolerance for a sum of squares."""
_RIDGE = 1e-13
"""On the diagonal of the scaled Gauss-Newton matrix, so that a singular one can be factorized."""
_LARGEST_VARIANCE = 10.0
NEGLIGIBLE, ROUNDING = 1e-20, 1e-30
"""Shares of `Offset.size`: the falls of steps of 1e-10 and 1e-15 of the variables."""


class Box(NamedTuple):
    """Bounds on the variables of one level."""

    lower: Vector
    upper: Vector

    def clip(self, x: Vector) -> Vector:
        return np.minimum(np.maximum(x, self.lower), self.upper)

    def reduced_gradient(self, point: Point) -> Vector:
        """The gradient, less the parts that only press a variable against its bound."""
        x, gradient = point.x, point.gradient
        held = np.where(gradient > 0, x <= self.lower, x >= self.upper)
        return np.where(held, 0.0, gradient)


def gauss_newton_step(point: Point, damping: float, box: Box) -> tuple[Vector, float] | None:
    """The least of g's + s'(H + damping I)s/2 in the box, and the fall of g's + s'Hs/2 there.

    None if rounding leaves that matrix without a Cholesky factor.
    """
    # SciPy is imported here because it is slow to load.
    from scipy.linalg import cho_solve, solve_triangular

    diagonal = point.curvature.diagonal() + damping
    free = np.flatnonzero((box.lower < box.upper) & (diagonal != 0))
    scale = np.sqrt(diagonal[free])
    matrix = point.curvature[np.ix_(free, free)] / scale / scale[:, None]
    np.fill_diagonal(matrix, 1 + _RIDGE * free.size)
    try:
        factor = np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        return None
    descent = -point.gradient[free] / scale
    low, high = ((side - point.x)[free] * scale for side in box)
    move = cho_solve((factor, True), descent, check_finite=False) if free.size else descent
    if ((move < low) | (move > high)).any():
        from scipy.optimize import lsq_linear

        target = solve_triangular(factor, descent, lower=True, check_finite=False)
        size = np.linalg.norm(target)
        bounds = low / size, high / size
        move = size * lsq_linear(factor.T, target / size, bounds, method="bvls", tol=1e-14).x
    x = point.x.copy()
    # A variable that reaches its bound is put exactly on it, whatever the rounding.
    near = 1e-12 * np.abs(move)
    reached = [move <= low + near, move >= high - near]
    x[free] = np.select(reached, [box.lower[free], box.upper[free]], x[free] + move / scale)
    step = x - point.x
    return x, -float(step @ (point.gradient + point.curvature @ step / 2))


class Offset(NamedTuple):
    """How far a sum of squares is from its least value, by the undamped Gauss-Newton step."""

    fall: float
    """In the sum of squares."""
    variance: float
    """Of one residual, after that step."""
    size: float
    """The change in the sum of squares, were each variable to change by its own size."""

    @classmethod
    def of(cls, problem: Terms, point: Point, terms: int, box: Box | None = None) -> "Offset":
        space = problem._space
        step = gauss_newton_step(point, 0.0, box or Box(space.lower, space.upper))
        fall = point.value if step is None else max(step[1], 0.0)
        freedom = max(point.residuals - point.x.size, 1)
        diagonal = terms * point.curvature.diagonal()
        # A root at zero has no size, so the start lends it one. The curvature may have grown
        # without limit since the start, so that loan must stay small.
        loan = 0.0 if box else min(float(diagonal @ space.start**2), 1.0)
        size = max(float(diagonal @ point.x**2), loan)
        variance = max(2 * terms * (point.value - fall) / freedom, problem._least_variance)
        return cls(2 * terms * fall, variance, size)

    def within(self, errors: float, *, stalled: bool = False, floor: float = NEGLIGIBLE) -> bool:
        """Whether the step is shorter than so many standard errors (Bates and Watts, 1981).

        Residuals that can be brought to zero have no error, so a negligible step also passes.
        A method that can go no further is judged more gently.
        """
        if stalled:
            return self.fall <= max(max(errors, 0.1) ** 2 * self.variance, 1e-14 * self.size)
        variance = min(self.variance, _LARGEST_VARIANCE)
        return self.fall <= max(errors**2 * variance, floor * self.size)


def is_converged(
    run: SumRun, point: Point, terms: int, tolerance: float | None, *, stalled: bool = False
) -> bool:
    """The test on the finest level: standard errors for squares, or else the gradient's norm."""
    if run.squares:
        offset = Offset.of(run.problem, point, terms)
        return offset.within(tolerance or STANDARD_ERRORS, stalled=stalled)
    gradient = Box(run.space.lower, run.space.upper).reduced_gradient(point)
    return bool(np.linalg.norm(gradient) <= (tolerance or 1e-3))
