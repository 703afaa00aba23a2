"""The two model problems of Frandi and Papini, each with a solution found by other means."""

from typing import Any

import numpy as np
from scipy.fft import dstn, idstn
from scipy.optimize import root

from nozzle.optimize.grids.problem import GridProblem

Array = Any


def l2_norm(x: Array) -> float:
    """The discrete L2 norm on the unit square."""
    return float(np.linalg.norm(x)) / (len(x) - 1)


def _coordinates(cells: int, origin: float = 0.0) -> tuple[Array, Array]:
    line = origin + np.linspace(0, 1, cells + 1)
    return line[:, None], line[None, :]


class Poisson:
    """Section 2.2: the energy of -laplacian(x) = b on the unit square, with a zero border."""

    def __init__(self, cells: int) -> None:
        t, s = _coordinates(cells)
        self.cells = cells
        self.analytic = t**2 * (1 - t**2) * s**2 * (s**2 - 1)
        b = 2 * s**2 * (1 - 6 * t**2) * (1 - s**2) + 2 * t**2 * (1 - 6 * s**2) * (1 - t**2)
        strides = [2**k for k in range(cells.bit_length())]
        self._loads = {cells // k + 1: b[::k, ::k] * (k / cells) ** 2 for k in strides}
        self.start = np.pad(np.ones((cells - 1, cells - 1)), 1)

    def problem(self) -> GridProblem:
        return GridProblem(self.energy, self.start, changes=self.changes)

    def energy(self, x: Array) -> float:
        stretch = np.square(np.diff(x, axis=0)).sum() + np.square(np.diff(x, axis=1)).sum()
        return stretch / 2 - (self._loads[len(x)] * x).sum()

    def changes(self, x: Array, nodes: Array, steps: Array) -> Array:
        n, flat = len(x), x.ravel()
        k = nodes[0] * n + nodes[1]
        around = flat[k - 1] + flat[k + 1] + flat[k - n] + flat[k + n]
        return steps * (4 * flat[k] - around - self._loads[n].ravel()[k] + 2 * steps)

    def minimizer(self) -> Array:
        """The solution of the five-point equations, by the sine transform."""
        waves = 2 - 2 * np.cos(np.pi * np.arange(1, self.cells) / self.cells)
        load = dstn(self._loads[self.cells + 1][1:-1, 1:-1], type=1)
        return np.pad(idstn(load / np.add.outer(waves, waves), type=1), 1)


class MinimalSurface:
    """Section 4.5: the least area over [-1/2, 1/2]^2 within the border of Enneper's surface."""

    # The six triangles at a node, each as the nodes (p, q, r) with its right angle at q.
    _TRIANGLES = (
        ((0, 0), (0, 1), (1, 1)),
        ((0, -1), (0, 0), (1, 0)),
        ((-1, -1), (-1, 0), (0, 0)),
        ((0, 0), (1, 0), (1, 1)),
        ((-1, 0), (0, 0), (0, 1)),
        ((-1, -1), (0, -1), (0, 0)),
    )

    def __init__(self, cells: int) -> None:
        t, s = _coordinates(cells, -0.5)
        u, v = t + 0 * s, -s + 0 * t
        # Equations 12, with 1/3 in both, solved for u and v: a contraction on this square.
        for _ in range(200):
            u, v = (t + u**3 / 3) / (1 + v**2), (v**3 / 3 - s) / (1 + u**2)
        self.analytic = u**2 - v**2
        self.start = self.analytic.copy()
        self.start[1:-1, 1:-1] = 1.0

    def problem(self) -> GridProblem:
        return GridProblem(self.area, self.start, changes=self.changes)

    def area(self, x: Array) -> float:
        h = 1 / (len(x) - 1)
        p, r = x[:-1, :-1], x[1:, 1:]
        return sum(_triangle(p, q, r, h).sum() for q in (x[:-1, 1:], x[1:, :-1]))

    def changes(self, x: Array, nodes: Array, steps: Array) -> Array:
        h, (i, j) = 1 / (len(x) - 1), nodes
        total = 0.0
        for corners in self._TRIANGLES:
            before = [x[i + di, j + dj] for di, dj in corners]
            after = [z + steps * (at == (0, 0)) for z, at in zip(before, corners, strict=True)]
            total += _triangle(*after, h) - _triangle(*before, h)
        return total

    def minimizer(self) -> Array:
        """The zero of the area's exact gradient, by Newton-Krylov from the analytic surface."""
        h = 1 / (len(self.analytic) - 1)

        def gradient(offset: Array) -> Array:
            x = self.analytic + np.pad(offset, 1)
            total = np.zeros(x.shape)
            p, r = np.s_[:-1, :-1], np.s_[1:, 1:]
            for q in (np.s_[:-1, 1:], np.s_[1:, :-1]):
                area = _triangle(x[p], x[q], x[r], h)
                for end in (p, r):
                    pull = (x[end] - x[q]) * h**2 / (4 * area)
                    total[end] += pull
                    total[q] -= pull
            return total[1:-1, 1:-1]

        found = root(gradient, 0 * self.analytic[1:-1, 1:-1], method="krylov", options=_TIGHT)
        assert found.success
        return self.analytic + np.pad(found.x, 1)


_TIGHT = {"fatol": 1e-13}


def _triangle(p: Array, q: Array, r: Array, h: float) -> Array:
    return h / 2 * np.sqrt(h**2 + (q - p) ** 2 + (r - q) ** 2)
