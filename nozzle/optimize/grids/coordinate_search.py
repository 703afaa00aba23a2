"""Coordinate search on one grid: Algorithm 1 of Frandi and Papini, with step expansion."""

import math
from itertools import product

import numpy as np

from nozzle.optimize.core.solution import Vector
from nozzle.optimize.grids.problem import Nodes, inner
from nozzle.optimize.grids.run import Objective

_GAMMA = 1e-4
_THETA = 0.25
_ETA = 2.0
_HALVINGS = 8
_EXPANSIONS = 100


class CoordinateSearch:
    """An iterate, its step, and the slopes that the last poll showed (equation 8).

    Nodes are polled in groups, each from the point that the group before it left: all at once
    is the Jacobi sampling, and by colour is Gauss-Seidel.
    """

    def __init__(self, objective: Objective, x: Vector, step: float, groups: list[Nodes]) -> None:
        self.objective, self.groups = objective, groups
        self.x, self.step = x, step
        self.value = objective.value(x)
        self._slopes = np.zeros(x.shape)

    def smooth(self, iterations: int, tolerance: float) -> bool:
        """Iterate at most so often; tell whether the step fell below `tolerance`."""
        for _ in range(iterations):
            if not self._sample():
                self.step *= _THETA
                if self.step < tolerance:
                    return True
        return False

    def slopes(self) -> Vector:
        """The gradient as the last poll saw it, which must be from one point to be of any use."""
        if len(self.groups) > 1:
            for nodes in self.groups:
                self._both_ways(self.x, nodes)
        return self._slopes

    def advance(self, direction: Vector, decrease: float = 0.0) -> bool:
        """Backtrack along `direction` to a point that is lower by more than `decrease`."""
        for halvings in range(_HALVINGS + 1):
            if self._move_if_lower(self.x + direction / 2**halvings, decrease):
                return True
        return False

    def _move_if_lower(self, x: Vector, decrease: float) -> bool:
        value = self.objective.value(x)
        if lower := value < self.value - decrease:
            self.x, self.value = x, value
        return lower

    def _sample(self) -> bool:
        y = self.x.copy()
        best: tuple[float, tuple[int, ...], float] | None = None
        for nodes in self.groups:
            steps, gains = self._poll(y, nodes)
            y[nodes] += steps
            k = gains.argmin()
            if gains[k] < (best[0] if best else 0.0):
                best = gains[k], tuple(index[k] for index in nodes), steps[k]
        if best is None:
            return False
        gain, node, step = best
        if self.advance(y - self.x, -_GAMMA * gain):
            return True
        y = self.x.copy()
        y[node] += step
        return self._move_if_lower(y, 0.0)

    def _poll(self, x: Vector, nodes: Nodes) -> tuple[Vector, Vector]:
        """For each node alone, the longest step with a sufficient decrease, and its gain."""
        up, down = self._both_ways(x, nodes)
        # The paper's forcing term presumes a curvature of at least 1.
        forcing = _GAMMA * np.minimum(1.0, abs(up + down) / self.step**2)
        gains = np.minimum(up, down)
        moving = gains < -forcing * self.step**2
        steps, gains = (
            np.where(up < down, self.step, -self.step) * moving,
            np.where(moving, gains, 0),
        )
        active = np.flatnonzero(moving)
        for _ in range(_EXPANSIONS):
            if not active.size:
                break
            longer = _ETA * steps[active]
            gain = self.objective.changes(x, tuple(index[active] for index in nodes), longer)
            good = gain < np.minimum(gains[active], -forcing[active] * longer**2)
            active = active[good]
            steps[active], gains[active] = longer[good], gain[good]
        return steps, gains

    def _both_ways(self, x: Vector, nodes: Nodes) -> tuple[Vector, Vector]:
        step = np.full(nodes[0].size, self.step)
        up, down = self.objective.changes(x, nodes, step), self.objective.changes(x, nodes, -step)
        known = np.maximum(up, down) < math.inf
        self._slopes[nodes] = np.subtract(up, down, out=0 * step, where=known) / (2 * self.step)
        return up, down


def all_at_once(x: Vector) -> list[Nodes]:
    """The inner nodes as one group."""
    return [tuple(index.ravel() + 1 for index in np.indices(inner(x).shape))]


def by_colour(x: Vector) -> list[Nodes]:
    """Groups in which no two nodes are neighbours, so that each is as good as one at a time."""
    (nodes,) = all_at_once(x)
    groups = []
    for parities in sorted(product((1, 0), repeat=x.ndim), key=lambda p: sum(p) % 2):
        chosen = np.all([index % 2 == p for index, p in zip(nodes, parities, strict=True)], axis=0)
        if chosen.any():
            groups.append(tuple(index[chosen] for index in nodes))
    return groups
