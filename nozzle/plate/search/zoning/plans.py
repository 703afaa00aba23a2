"""A plan: an arrangement of zones with sizes for it, and the plans that are its neighbours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from nozzle.plate.model.correlation import ZN_D
from nozzle.plate.search.space.records import Array
from nozzle.plate.search.space.regions import MIDDLE_GAP
from nozzle.plate.search.zoning.descent import FIRST_D, FIRST_XN, GAP, MOST_ZONES

XNS, DS = slice(FIRST_XN, None, 2), slice(FIRST_D, None, 2)
"""Of a plan's `x`."""

_SPLITS = 12


@dataclass(frozen=True)
class Plan:
    staggered: bool
    rows: tuple[int, ...]
    holes: tuple[int, ...]
    x: Array
    """The variables of the descent."""
    merit: float = math.inf

    @property
    def pattern(self) -> tuple[bool, int, int, bool]:
        """The layout, the rows, the most holes in a row, and whether the gap is a wide one."""
        wide = self.x[GAP] > MIDDLE_GAP * self.x[DS].min()
        return self.staggered, sum(self.rows), max(self.holes), bool(wide)

    def with_rows(self, rows: list[int]) -> Self:
        """The same zones with other numbers of rows, over the same length."""
        x = self.x.copy()
        x[XNS] *= np.dot(self.rows, x[XNS]) / np.dot(rows, x[XNS])
        return replace(self, rows=tuple(rows), x=x)

    def with_holes(self, holes: list[int]) -> Self:
        """The diameters and the gap follow the pitch."""
        x, scales = self.x.copy(), np.divide(self.holes, np.maximum(holes, 1))
        x[DS] *= scales
        x[GAP] *= scales.min()
        return replace(self, holes=tuple(holes), x=x)

    def rezoned(self, rows: int, zones: int) -> Self:
        """The same course of sizes over `rows` rows, in at most `zones` zones of like rows."""
        groups = min(rows, MOST_ZONES)
        counts = np.diff(np.arange(groups + 1) * rows // groups)
        centres = (np.cumsum(self.rows) - np.divide(self.rows, 2)) / sum(self.rows)
        at = (np.cumsum(counts) - counts / 2) / rows
        xn, d = (np.interp(at, centres, np.log(self.x[part])) for part in (XNS, DS))
        # Diameters vary less than pitches, and matter more. The slope breaks ties evenly.
        runs: list[tuple[float, ...]] = list(
            zip(counts.tolist(), xn.tolist(), (2 * d).tolist(), (at / 1e3).tolist(), strict=True)
        )
        merged = np.array(_merge(runs, zones))
        sizes = np.exp(merged[:, 1:3] / (1, 2))
        sizes[:, 0] *= np.dot(self.rows, self.x[XNS]) / (merged[:, 0] @ sizes[:, 0])
        return replace(
            self,
            rows=tuple(merged[:, 0].astype(int).tolist()),
            holes=(max(self.holes),) * len(merged),
            x=np.append(self.x[:FIRST_XN], sizes),
        )

    def splits(self) -> Iterator[Self]:
        """With one zone cut in two: at every row, or at a dozen of them."""
        total, ends = sum(self.rows), np.cumsum(self.rows)
        cuts = {1, total - 1, *(total * i // _SPLITS for i in range(_SPLITS))} - {0, *ends.tolist()}
        for cut in sorted(cuts):
            k = int(np.searchsorted(ends, cut))
            after, j = int(ends[k]) - cut, FIRST_XN + 2 * k
            yield replace(
                self,
                rows=(*self.rows[:k], self.rows[k] - after, after, *self.rows[k + 1 :]),
                holes=(*self.holes[: k + 1], *self.holes[k:]),
                x=np.concatenate([self.x[: j + 2], self.x[j:]]),
            )

    def other_patterns(self, zones: int) -> Iterator[Self]:
        """With more or fewer rows and holes, the other layout, or the other kind of gap."""
        rows, holes = sum(self.rows), max(self.holes)
        for more_rows in (0, *_steps(rows)):
            if rows + more_rows > 1:
                base = self.rezoned(rows + more_rows, zones) if more_rows else self
                for more_holes in (0, *_steps(holes)):
                    if more_rows or more_holes:
                        yield base.with_holes([count + more_holes for count in base.holes])
        yield replace(self, staggered=not self.staggered)
        x = self.x.copy()
        x[GAP] = ZN_D[0] * x[DS].max() if self.pattern[3] else ZN_D[1] * x[DS].min()
        yield replace(self, x=x)

    def other_borders(self) -> Iterator[Self]:
        """With a zone given rows or relieved of them, alone or by its neighbour."""
        for k, count in enumerate(self.rows):
            for step in _steps(2 * count):
                rows = list(self.rows)
                rows[k] += step
                if rows[k] > 0:
                    yield self.with_rows(rows)
                    if k and rows[k - 1] > step:
                        rows[k - 1] -= step
                        yield self.with_rows(rows)

    def other_holes(self) -> Iterator[Self]:
        """With more or fewer holes in the rows of one zone."""
        for k, count in enumerate(self.holes):
            for step in _steps(count):
                yield self.with_holes([*self.holes[:k], count + step, *self.holes[k + 1 :]])

    def shaken(self, rng: np.random.Generator) -> Self:
        """A start from which the descent may find another local optimum."""
        x = self.x.copy()
        x[FIRST_XN:] *= np.exp(rng.normal(0, 0.3, x.size - FIRST_XN))
        return replace(self, x=x)


def _steps(count: int) -> list[int]:
    return sorted({-1, 1, count // 8, -(count // 8)} - {0})


def _merge(runs: list[tuple[float, ...]], zones: int) -> list[tuple[float, ...]]:
    """Ward's clustering of neighbours. A run is its number of rows, then its coordinates."""

    def cost(a: tuple[float, ...], b: tuple[float, ...]) -> float:
        return a[0] * b[0] / (a[0] + b[0]) * math.dist(a[1:], b[1:]) ** 2

    costs = list(map(cost, runs, runs[1:]))
    while len(runs) > zones:
        k = costs.index(min(costs))
        (m, *a), (n, *b) = runs[k : k + 2]
        runs[k : k + 2] = [(m + n, *((m * p + n * q) / (m + n) for p, q in zip(a, b, strict=True)))]
        del costs[k]
        for i in range(max(k - 1, 0), min(k + 1, len(costs))):
            costs[i] = cost(runs[i], runs[i + 1])
    return runs
