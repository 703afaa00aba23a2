"""Summaries of a tolerance study's samples."""

import numpy as np
from numpy.typing import NDArray

from nozzle.plate.studies.tolerances.results import Distribution, Histogram, Influence

_Array = NDArray[np.float64]

_PERCENTILES = (1, 5, 25, 50, 75, 95, 99)
_BINS = 40
# A spread below this share of the value is the wall solver's tolerance, not scatter.
_NOISE = 1e-9


class LinearFit:
    """Least-squares fits of outputs to the inputs' errors, which are in standard deviations."""

    def __init__(self, names: list[str], errors: _Array) -> None:
        self._names = names
        self._errors = errors
        sums = errors.sum(axis=1)
        covariance = errors @ errors.T - np.outer(sums, sums) / max(errors.shape[1], 1)
        self._inverse = np.linalg.pinv(covariance)

    def influences(self, output: _Array) -> list[Influence]:
        """Largest first. The inputs are independent, so their effects add in squares."""
        if output.size <= len(self._names) + 1 or not scatters(output):
            return []
        centred = output - output.mean()
        moments = self._errors @ centred
        effects = self._inverse @ moments
        explained = min(effects @ moments / (centred @ centred), 1.0)
        shares = explained * effects**2 / (effects @ effects)
        return [
            Influence(name=self._names[i], variance_share=shares[i], effect=effects[i])
            for i in np.argsort(-shares, kind="stable")
        ]


def scatters(values: _Array) -> bool:
    return values.size > 1 and np.ptp(values) > _NOISE * abs(values[0])


def describe(
    values: _Array,
    beyond: int,
    influences: list[Influence],
    *,
    unit: str,
    nominal: float | None,
    limit: float | None,
) -> Distribution:
    """The distribution of `values`, above all of which lie `beyond` more that have no number."""
    ordered = np.sort(values)
    mean = std = None
    edges, counts = np.empty(0), np.empty(0, int)
    if scatters(ordered):
        mean, std = ordered.mean(), ordered.std(ddof=1)
        edges = np.linspace(ordered[0], ordered[-1], _BINS + 1)
        counts = np.diff(np.searchsorted(ordered, edges[:-1]), append=ordered.size)
    elif ordered.size:
        mean, std = ordered[0], 0.0
        edges, counts = ordered[[0, -1]], np.array([ordered.size])
    return Distribution(
        unit=unit,
        nominal=nominal,
        limit=limit,
        samples=ordered.size,
        mean=mean,
        std=std,
        percentiles={f"p{p}": _percentile(ordered, beyond, p) for p in _PERCENTILES},
        histogram=Histogram(edges=edges.tolist(), counts=counts.tolist()),
        variance_shares={each.name: each.variance_share for each in influences},
    )


def _percentile(ordered: _Array, beyond: int, percent: int) -> float | None:
    rank = (ordered.size + beyond - 1) * percent / 100
    if not 0 <= rank <= ordered.size - 1:
        return None
    below = int(rank)
    above = min(below + 1, ordered.size - 1)
    return ordered[below] + (rank - below) * (ordered[above] - ordered[below])
