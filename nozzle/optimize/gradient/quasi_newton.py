"""The last steps and changes of gradient, and the Hessians that they suggest.

Equations are numbered as in Kimiaei's thesis (Vienna, 2021). All take memory linear in size.
"""

from typing import NamedTuple

import numpy as np

from nozzle.optimize.core.solution import Mask, Vector

_DIAGONAL_SPREAD = 1e10  # Delta^D
_ANGLE = 1e-8  # Delta^a


class LowRank(NamedTuple):
    """B = D + U Sigma^-1 U' (6.11). The rows of `u` are the columns of U."""

    diagonal: Vector
    u: Vector
    sigma: Vector

    def times(self, p: Vector) -> Vector:
        return self.diagonal * p + solve_small(self.sigma, self.u @ p) @ self.u

    def newton(self, gradient: Vector, free: Mask) -> Vector:
        """The solution of B p = -g in the free variables, and zero in the rest (6.16, 6.17)."""
        inverse = free / self.diagonal
        weighted = self.u * inverse
        z = solve_small(self.sigma + weighted @ self.u.T, weighted @ gradient)
        return z @ weighted - inverse * gradient


class Memory:
    """The rows of `s` are steps and those of `y` the changes of gradient, the oldest first."""

    def __init__(self, size: int, pairs: int) -> None:
        self.pairs = pairs
        self.s = self.y = np.empty((0, size))
        self.h = np.empty((0, 0))
        """S'Y, made symmetric as in 6.7."""

    def __len__(self) -> int:
        return len(self.s)

    def add(self, s: Vector, y: Vector) -> None:
        """Keep a pair, unless it shows no upward curvature."""
        length = np.linalg.norm(s)
        if not (length and s @ y > 1e-12 * length * np.linalg.norm(y)):
            return
        kept = slice(int(len(self) == self.pairs), None)
        self.s = np.vstack([self.s[kept], s / length])
        self.y = np.vstack([self.y[kept], y / length])
        h = np.empty((len(self), len(self)))
        h[:-1, :-1] = self.h[kept, kept]
        h[-1] = h[:, -1] = self.s @ self.y[-1]
        self.h = h

    def diagonal(self, rows: list[int] | slice) -> Vector:
        """Equation 6.18 over those pairs. Where they say nothing, the mean curvature."""
        ss, yy = np.square(self.s[rows]).sum(axis=0), np.square(self.y[rows]).sum(axis=0)
        mean = np.sqrt(yy.sum() / ss.sum())
        known = (ss > 0) & (yy > 0)
        diagonal = np.sqrt(np.divide(yy, ss, out=np.full(ss.size, mean**2), where=known))
        return diagonal.clip(mean / _DIAGONAL_SPREAD, mean * _DIAGONAL_SPREAD)

    def secant(self, diagonal: Vector) -> LowRank:
        """The matrix of Theorem 6.2.1, for which B S = Y. It need not be positive definite."""
        scaled = self.s * diagonal
        return LowRank(diagonal, self.y - scaled, self.h - scaled @ self.s.T)

    def bfgs(self) -> LowRank:
        """The limited-memory BFGS matrix, in the compact form of Byrd, Nocedal and Schnabel."""
        s, y = self.s, self.y
        theta, products = y[-1] @ y[-1] / self.h[-1, -1], s @ y.T
        lower = np.tril(products, -1)
        sigma = np.block([[-theta * s @ s.T, -lower], [-lower.T, np.diag(products.diagonal())]])
        return LowRank(np.full(s.shape[1], theta), np.vstack([theta * s, y]), sigma)


def solve_small(matrix: Vector, right: Vector) -> Vector:
    """For the symmetric systems of the subspace, which are singular where steps are dependent."""
    try:
        return np.asarray(np.linalg.solve(matrix, right), float)
    except np.linalg.LinAlgError:
        return np.asarray(np.linalg.lstsq(np.nan_to_num(matrix), right)[0], float)


def downhill(p: Vector, gradient: Vector, diagonal: Vector) -> Vector:
    """`p` or its opposite if either meets the angle condition 4.15, or else -D^-1 g."""
    slope = gradient @ p
    if abs(slope) > _ANGLE * np.linalg.norm(gradient) * np.linalg.norm(p):
        return p if slope < 0 else -p
    return -gradient / diagonal
