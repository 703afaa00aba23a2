"""The parts of a log in which the rig was held at one setting.

Means over three windows in a row are compared, with windows of 1, 2, 4 and more rows, so that a
step is found sharply and a slow ramp is found at all. Their second difference, which is
zero on a hold and on a ramp alike, measures the noise of such a mean, however it is correlated.
"""

from itertools import pairwise

import numpy as np

from nozzle.network.calibration.data.columns import Mask
from nozzle.network.solver.state import Array, Indices

FEWEST_ROWS = 5
_MOST_BLOCKS = 20_000
_EVIDENCE = 8.5
"""Six standard deviations of a difference of two means."""
_QUANTILE, _AT_QUANTILE = 0.4, 0.524 * np.sqrt(6)
"""Of the size of a second difference of unit noise. It is low, to pass over the ramps' corners."""
_DECAYING, _LONGER = 0.75, 1.2


def find_holds(
    values: Array, controls: Mask, tolerances: Array, wide: Array, starts: Mask, shortest: int
) -> list[slice]:
    """Runs of at least `shortest` rows in which the `controls` stay put, and the rest only settle.

    `values` are by row and column, with no gaps. `starts` marks the rows that follow a pause. The
    `wide` tolerances are for a rig that wanders about its settings, and so has no long run without.
    """
    size = -(-len(values) // _MOST_BLOCKS)
    edges = np.arange(0, len(values), size)
    blocks = block_means(values, edges)
    pauses = np.add.reduceat(starts, edges) > 0
    found = []
    for limits in (tolerances, wide):
        moving = _moving(blocks, controls, limits, pauses) | (pauses & (size > 1))
        found.append(
            [
                slice(size * run.start, min(size * run.stop, len(values)))
                for run in _runs(~moving, pauses)
                if size * (run.stop - run.start) >= shortest
                and not _on_a_ramp(blocks[:, controls], run, tolerances[controls])
            ]
        )
    strict, loose = (sum((run.stop - run.start) ** 2 for run in runs) for runs in found)
    return found[loose > _LONGER * strict]


def block_means(values: Array, edges: Indices) -> Array:
    """The means of the rows from each edge to the next."""
    return np.add.reduceat(values, edges) / np.diff(edges, append=len(values))[:, None]


def _moving(values: Array, controls: Mask, tolerances: Array, pauses: Mask) -> Mask:
    rows = len(values)
    sums = np.cumsum(np.vstack([values[:1] * 0, values - values[0]]), axis=0)
    moving, paused = np.zeros(rows, bool), np.cumsum(pauses)
    # Noise is often in proportion to the reading.
    loudness = (np.abs(values) / (np.median(np.abs(values), axis=0) + tolerances)).clip(1, 2)
    width = 1
    while 3 * width <= rows:
        moved = np.cumsum(np.r_[0, moving])
        still = moved[3 * width :] == moved[: -3 * width]
        at = np.flatnonzero(still & (paused[3 * width - 1 :] == paused[: still.size]))
        if not at.size:
            break
        means = (sums[width:] - sums[:-width]) / width
        before, after = means[at + width] - means[at], means[at + 2 * width] - means[at + width]
        noise = np.quantile(np.abs(after - before), _QUANTILE, axis=0) / _AT_QUANTILE
        limits = np.maximum(_EVIDENCE * noise * loudness[at], tolerances)
        before, after = np.abs(before), np.abs(after)
        # A change that dies away is a lag. Other columns may also drift; they may not set off anew.
        least = np.where(controls, np.maximum(limits, _DECAYING * before), limits + before)
        first = at[(after > least).any(axis=1)] + width
        marks = np.bincount(first, minlength=rows + 1)
        moving |= np.cumsum(marks - np.roll(marks, 2 * width))[:-1] > 0
        width *= 2
    return moving


def _runs(still: Mask, pauses: Mask) -> list[slice]:
    edges = np.flatnonzero(np.r_[True, np.diff(still) | pauses[1:], True]).tolist()
    return [slice(a, b) for a, b in pairwise(edges) if still[a]]


def _on_a_ramp(controls: Array, run: slice, tolerances: Array) -> bool:
    """Whether a run is only a piece of a ramp, too short to be seen moving."""
    length = run.stop - run.start
    around = controls[max(run.start - length, 0) : run.stop + length]
    if len(around) == length or length < 2:
        return False
    own, wider = _slopes(controls[run]), _slopes(around)
    return bool(((own * wider > wider**2 / 2) & (np.abs(wider) * len(around) > tolerances)).any())


def _slopes(values: Array) -> Array:
    rows = np.arange(len(values)) - (len(values) - 1) / 2
    return rows @ values / (rows @ rows)
