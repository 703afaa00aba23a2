"""Smooth problems of any size, with their gradients, written from their usual definitions.

The names are those of CUTEst or of Moré, Garbow and Hillstrom; the obstacle and torsion problems
are five-point discretizations on a square. The size must be a multiple of two.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds

from benchmarks.comparison.classical import Vector


class Scalable(NamedTuple):
    name: str
    both: Callable[[Vector], tuple[float, Vector]]
    """The value and the gradient."""
    start: Vector
    bounds: Bounds

    def value(self, x: Vector) -> float:
        return self.both(x)[0]

    def gradient(self, x: Vector) -> Vector:
        return self.both(x)[1]


def _chained(
    term: Callable[[Vector, Vector], tuple[Vector, Vector, Vector]], stride: int = 1
) -> Callable[[Vector], tuple[float, Vector]]:
    """The sum of `term` over neighbours a and b. It returns its values and both of its slopes."""

    def both(x: Vector) -> tuple[float, Vector]:
        values, by_a, by_b = term(x[:-1:stride], x[1::stride])
        gradient = np.zeros(x.size)
        gradient[:-1:stride] += by_a
        gradient[1::stride] += by_b
        return float(values.sum()), gradient

    return both


def _rosenbrock(a: Vector, b: Vector) -> tuple[Vector, Vector, Vector]:
    valley = b - a * a
    return 100 * valley**2 + (1 - a) ** 2, -400 * a * valley - 2 * (1 - a), 200 * valley


def _engval(a: Vector, b: Vector) -> tuple[Vector, Vector, Vector]:
    square = a * a + b * b
    return square**2 - 4 * a + 3, 4 * a * square - 4, 4 * b * square


def _edensch(a: Vector, b: Vector) -> tuple[Vector, Vector, Vector]:
    c, c2 = a - 2, (a - 2) ** 2
    return c2**2 + c2 * b * b + (b + 1) ** 2, 4 * c * c2 + 2 * c * b * b, 2 * c2 * b + 2 * (b + 1)


def _tridia(a: Vector, b: Vector) -> tuple[Vector, Vector, Vector]:
    weights, gap = np.arange(2, a.size + 2), 2 * b - a
    first = (weights == 2) * (a - 1)
    return weights * gap**2 + first**2, 2 * first - 2 * weights * gap, 4 * weights * gap


def _arwhead(x: Vector) -> tuple[float, Vector]:
    values, by_a, by_last = _engval(x[:-1], x[-1:])
    return float(values.sum()), np.append(by_a, by_last.sum())


def _liarwhd(x: Vector) -> tuple[float, Vector]:
    gap = x * x - x[0]
    gradient = 16 * gap * x + 2 * (x - 1)
    gradient[0] -= 8 * gap.sum()
    return float(4 * gap @ gap + (x - 1) @ (x - 1)), gradient


def _broyden(x: Vector) -> tuple[float, Vector]:
    r = (3 - 2 * x) * x - np.convolve(x, [2, 0, 1], "same") + 1
    return float(r @ r), 2 * ((3 - 4 * x) * r - np.convolve(r, [1, 0, 2], "same"))


def _penalty(x: Vector) -> tuple[float, Vector]:
    excess = x @ x - 0.25
    return float(1e-5 * (x - 1) @ (x - 1) + excess**2), 2e-5 * (x - 1) + 4 * excess * x


def _power(x: Vector) -> tuple[float, Vector]:
    weighted = np.arange(1, x.size + 1) * x
    return float((weighted @ x) ** 2), 4 * (weighted @ x) * weighted


def _dense(x: Vector) -> tuple[float, Vector]:
    """A quadratic of condition 1,000 whose axes are cosines, so that no coordinate helps."""
    from scipy.fft import dct, idct

    gradient = idct(np.geomspace(1, 1e3, x.size) * dct(x - 1, norm="ortho"), norm="ortho")
    return float((x - 1) @ gradient / 2), gradient


def _membrane(side: int, load: float) -> Callable[[Vector], tuple[float, Vector]]:
    def both(x: Vector) -> tuple[float, Vector]:
        u = np.zeros((side + 2, side + 2))
        u[1:-1, 1:-1] = x.reshape(side, side)
        pull = 4 * x - (u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:]).ravel()
        force = load / (side + 1) ** 2
        return float(x @ (pull / 2 - force)), pull - force

    return both


def unbounded(size: int) -> list[Scalable]:
    """Ten problems. The starts are shifted by Kimiaei's (5.1)."""
    i = np.arange(1, size + 1)
    rows = [
        ("srosenbr", _chained(_rosenbrock, 2), np.resize([-1.2, 1], size)),
        ("engval1", _chained(_engval), 2),
        ("edensch", _chained(_edensch), 8),
        ("tridia", _chained(_tridia), 1),
        ("arwhead", _arwhead, 1),
        ("liarwhd", _liarwhd, 4),
        ("broydn3d", _broyden, -1),
        ("penalty1", _penalty, i),
        ("power", _power, 1),
        ("dense", _dense, np.sin(i * i)),
    ]
    shift = (-1.0) ** (i - 1) * 0.5 / (2 + i)
    free = Bounds(np.full(size, -np.inf), np.full(size, np.inf))
    return [Scalable(name, both, start + shift, free) for name, both, start in rows]


def bounded(size: int) -> list[Scalable]:
    """Twelve problems: those ten with bounds on every third variable, torsion and an obstacle."""
    third = np.arange(size) % 3 == 1
    box = Bounds(np.where(third, 1.1, -np.inf), np.where(third, 20, np.inf))
    boxed = [p._replace(start=p.start.clip(box.lb, box.ub), bounds=box) for p in unbounded(size)]
    side = round(size**0.5)
    a, b = (np.indices((side, side)).reshape(2, -1) + 1) / (side + 1)
    edge = np.minimum.reduce([a, b, 1 - a, 1 - b])
    obstacle = np.sin(3.2 * a) * np.sin(3.3 * b)
    return [
        *boxed,
        Scalable("torsion", _membrane(side, 5), edge, Bounds(-edge, edge)),
        Scalable("obstacle", _membrane(side, 1), 0 * a + 1, Bounds(obstacle, 0 * a + 2000)),
    ]
