"""A quadratic fitted to function values, and its minimum in a box or a ball."""

import numpy as np

from nozzle.optimize.core.solution import Vector

_MOST_VARIABLES_WITH_CROSS_TERMS = 25
"""The cost of a full fit grows with the sixth power of the number of variables."""


def coefficients(size: int) -> int:
    """How many coefficients the model has in `size` variables."""
    return 1 + size + _terms(size)[0].size


def fit(points: Vector, values: Vector, weights: Vector | None = None) -> tuple[Vector, Vector]:
    """The gradient and Hessian at the origin of the least-squares quadratic through the rows.

    Without `weights`, points count for less the further they are from the origin.
    """
    if weights is None:
        weights = (1 + np.linalg.norm(points, axis=1)) ** -2
    size = points.shape[1]
    i, j = _terms(size)
    matrix = np.column_stack([np.ones(len(points)), points, points[:, i] * points[:, j]])
    solution = np.linalg.lstsq(matrix * weights[:, None], values * weights, rcond=1e-12)[0]
    hessian = np.zeros((size, size))
    hessian[i, j] = solution[1 + size :]
    return solution[1 : 1 + size], hessian + hessian.T


def minimum_in_box(gradient: Vector, hessian: Vector, lower: Vector, upper: Vector) -> Vector:
    """A local minimizer of g.p + p.H.p/2 in a finite box around the origin, by active sets.

    Negative curvature is replaced by almost none, which sends the step downhill to a face.
    """
    p = np.zeros(gradient.size)
    held = np.zeros(gradient.size, dtype=bool)
    floor = 1e-12 * max(abs(hessian).max(), abs(gradient).max(), 1e-200)
    for _ in range(3 * gradient.size + 3):
        slope = gradient + hessian @ p
        if not held.all():
            curvatures, axes = np.linalg.eigh(hessian[~held][:, ~held])
            step = np.zeros(p.size)
            step[~held] = -axes @ (axes.T @ slope[~held] / np.maximum(curvatures, floor))
            reach = room_along(step, lower - p, upper - p)
            first = reach.argmin()
            p += min(1.0, reach[first]) * step
            if reach[first] < 1:
                p[first], held[first] = (upper if step[first] > 0 else lower)[first], True
                continue
            slope = gradient + hessian @ p
        pull = np.where(p >= upper, slope, -slope) * held
        if pull.max() <= 0:
            break
        held[pull.argmax()] = False
    return p


def minimum_in_ball(gradient: Vector, hessian: Vector, radius: float) -> Vector:
    """The global minimizer of g.p + p.H.p/2 with |p| <= radius, from the secular equation."""
    size = max(abs(hessian).max(), abs(gradient).max() / radius) or 1.0
    curvatures, axes = np.linalg.eigh(hessian / size)
    slopes = axes.T @ gradient / size
    floor = 1e-16
    shifted = np.maximum(curvatures - min(curvatures[0], 0.0), floor)
    for _ in range(50):
        p = -slopes / shifted
        if (length := float(np.linalg.norm(p))) <= 1.001 * radius:
            break
        # Newton's method on 1/|p| rises to the root from below (Moré and Sorensen, 1983).
        shifted = shifted + (length / radius - 1) / (np.square(p / length) / shifted).sum()
    if curvatures[0] < -floor and length < radius:
        p[0] = np.copysign(np.sqrt(radius**2 - p[1:] @ p[1:]), p[0])
    return axes @ p * (radius / max(length, radius))


def minimum_in_region(
    gradient: Vector, hessian: Vector, radius: float, lower: Vector, upper: Vector
) -> Vector:
    """A minimizer within both a ball and bounds. A variable that reaches a bound stays there."""
    p = np.zeros(gradient.size)
    near = 1e-9 * radius
    free = np.where(gradient > 0, -lower, upper) > near
    best, least = p, 0.0
    while free.any() and (left := radius**2 - float(p[~free] @ p[~free])) > near**2:
        target = p.copy()
        slope = gradient[free] + hessian[free][:, ~free] @ p[~free]
        target[free] = minimum_in_ball(slope, hessian[free][:, free], left**0.5)
        reach = room_along(target - p, lower - p, upper - p)
        first = reach.argmin()
        p = p + min(1.0, max(reach[first], 0.0)) * (target - p)
        if (value := float(p @ (gradient + hessian @ p / 2))) < least:
            best, least = p, value
        if reach[first] >= 1:
            break
        free[first] = False
    if free.all():
        return best
    # Holding a variable too soon can lose the Cauchy step's decrease, on which convergence rests.
    descent = -gradient * (np.where(gradient > 0, -lower, upper) > near)
    if not (length := np.linalg.norm(descent)):
        return best
    descent /= length
    curvature = descent @ hessian @ descent
    step = min(radius, length / curvature if curvature > 0 else radius)
    cauchy = np.clip(step * descent, lower, upper)
    return cauchy if cauchy @ (gradient + hessian @ cauchy / 2) < least else best


def room_along(step: Vector, lower: Vector, upper: Vector) -> Vector:
    """For each variable, the multiple of `step` that takes it from the origin to its bound."""
    room = np.where(step > 0, upper, lower)
    with np.errstate(over="ignore"):
        return np.divide(room, step, out=np.full(step.size, np.inf), where=step != 0)


def _terms(size: int) -> tuple[np.ndarray, ...]:
    if size > _MOST_VARIABLES_WITH_CROSS_TERMS:
        return np.diag_indices(size)
    return np.triu_indices(size)
