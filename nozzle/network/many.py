"""Many operating points of one network, arrays in and arrays out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nozzle._errors import InputError
from nozzle._progress import Progress, ProgressCallback, report
from nozzle.network.model import Network
from nozzle.network.solver.batch import Batch, Name, reading_names, thread_count
from nozzle.network.solver.state import Array

_MAX_READINGS = 200_000_000
_CHUNK = 20_000
_EXPLAINED = 20


@dataclass(frozen=True)
class FlowArrays:
    """The solutions at many operating points."""

    readings: dict[str, Array]
    """By `<id>.<quantity>`, a value for each point; NaN where the point has no solution."""
    converged: NDArray[np.bool_]
    failures: dict[int, str]
    """The cause, for each of the first 20 points that have no solution."""


def solve_many(
    network: Network,
    points: Mapping[str, ArrayLike],
    *,
    readings: Sequence[str] | None = None,
    progress: ProgressCallback | None = None,
) -> FlowArrays:
    """Solve a network at many operating points, each from the solution before it.

    `points` maps names such as `bleed.pressure` to a value for each point, or one for all. It may
    set a boundary's `pressure` and `temperature`, a given `mass_flow`, any inner node's `heat`,
    and an element's numeric property. `readings` names what to return, in place of the usual.
    """
    inputs = list(map(_split, points))
    names = list(map(_split, readings)) if readings else reading_names(network, every=False)
    batch = Batch(network, inputs, names)
    table = _table(points)
    size = len(table)
    if size * len(names) > _MAX_READINGS:
        raise InputError(f"this network takes {_MAX_READINGS // len(names):,} at a time", "points")
    batch.check_points(table)
    values, converged = np.empty((len(names), size)), np.empty(size, np.bool_)
    step = batch.run * thread_count() * max(_CHUNK // len(network.elements) // batch.run, 1)
    for start in range(0, size, step):
        rows = slice(start, min(start + step, size))
        solved = batch.solve(table[rows])
        values[:, rows], converged[rows] = solved.readings.T, solved.converged
        report(progress, Progress(evaluations=rows.stop, fraction=rows.stop / size))
    failed = np.flatnonzero(~converged)[:_EXPLAINED].tolist()
    return FlowArrays(
        dict(zip(map(".".join, names), values, strict=True)),
        converged,
        {row: batch.explain(table[row]) for row in failed},
    )


def _split(column: str) -> Name:
    name, _, quantity = column.rpartition(".")
    return name, quantity


def _table(points: Mapping[str, ArrayLike]) -> Array:
    if not points:
        raise InputError("give at least one value that changes from point to point", "points")
    columns, size = [], None
    for name, values in points.items():
        try:
            column = np.asarray(values, np.float64)
        except (TypeError, ValueError):
            raise InputError("give a number, or a list of numbers", name) from None
        if column.ndim > 1 or (column.ndim and size not in (None, column.size)):
            raise InputError("give one number, or a flat list as long as the others", name)
        size = column.size if column.ndim else size
        columns.append(np.atleast_1d(column))
    return np.column_stack(np.broadcast_arrays(*columns))
