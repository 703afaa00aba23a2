"""One or two inputs of a design, varied over a grid."""

import math
from collections import Counter
from itertools import compress, product

import numpy as np

from nozzle._progress import Progress, ProgressCallback, report
from nozzle._schema import Notice, Result
from nozzle.plate.arrays import outputs
from nozzle.plate.checks.screening import field_of, find_fault, find_possible
from nozzle.plate.checks.validity import FLAGS, flags
from nozzle.plate.model.records import CONSTRAINTS, Records
from nozzle.plate.points import batches, run
from nozzle.plate.quantities import RANGES
from nozzle.plate.results import Simulation
from nozzle.plate.simulation import simulate
from nozzle.plate.studies.sweep_request import SweepRequest, axis_values, grid

# Building a point's result costs about as much as simulating this many rows.
_ROWS_PER_RESULT = 100


class SweptAxis(Result):
    name: str
    unit: str
    values: list[float]


class SweepPoint(Result):
    """One point of the grid. Its outputs are a simulation's, or None if it is impossible."""

    inputs: dict[str, float]
    """The value on each axis, by the axis's name."""
    feasible: bool = False
    error: str | None = None
    """Why the point is impossible, such as holes that overlap."""
    htc_rms: float | None = None
    wall_temperature_rms: float | None = None
    wall_temperature_max: float | None = None
    wall_temperature_difference_rms: float | None = None
    wall_temperature_difference_max: float | None = None
    pressure_drop: float | None = None
    mass_flow: float | None = None
    heat_flow: float | None = None
    rows: int | None = None
    holes_per_row: int | None = None
    coverage: float | None = None
    margin: float | None = None
    """The least margin of any constraint; its zero contour bounds the feasible region."""
    violated: tuple[str, ...] = ()
    """The names of the constraints that the point breaks."""
    warnings: tuple[str, ...] = ()
    """The codes of its warnings about choking, coverage and the correlation's range."""


class Sweep(Result):
    """A design's outputs and feasibility over a grid."""

    axes: list[SweptAxis]
    points: list[SweepPoint]
    """With two axes, the point of the i-th and j-th values is at i * len(axes[1].values) + j."""
    feasible_points: int
    impossible_points: int
    warnings: list[Notice]
    simulation: Simulation
    """Of the design as given, with nothing varied."""


def sweep(request: SweepRequest, *, progress: ProgressCallback | None = None) -> Sweep:
    """Simulate every point of the grid. One that is impossible is marked, and the rest go on."""
    axes = [
        SweptAxis(name=axis.name, unit=RANGES[field_of(axis.name)].unit, values=axis_values(axis))
        for axis in request.axes
    ]
    points, gas, varied = grid(request)
    inputs = [dict(zip(varied, at, strict=True)) for at in product(*(a.values for a in axes))]
    possible = find_possible(points, gas, varied)
    results: list[SweepPoint] = []
    cost = points["rows"][possible].max() + gas.size + _ROWS_PER_RESULT
    for batch in batches(points.size, cost):
        simulated = iter(_simulate(points[batch][possible[batch]], gas))
        for i in range(batch.start, batch.stop):
            if possible[i]:
                results.append(SweepPoint(inputs=inputs[i], **next(simulated)))
            else:
                fault = find_fault(points[i], gas, varied)
                results.append(SweepPoint(inputs=inputs[i], error=str(fault)))
        report(progress, Progress(evaluations=batch.stop, fraction=batch.stop / points.size))
    return Sweep(
        axes=axes,
        points=results,
        feasible_points=sum(point.feasible for point in results),
        impossible_points=int(np.count_nonzero(~possible)),
        warnings=_warnings(results),
        simulation=simulate(request),
    )


def _simulate(points: Records, gas: Records) -> list[dict]:
    """The fields of each point's SweepPoint, less its inputs."""
    outcomes, _ = run(points, gas)
    raised = flags(points, outcomes)
    arrays = outputs(points, outcomes) | {"margin": outcomes["margins"].min(axis=1)}
    columns = {name: array.tolist() for name, array in arrays.items()}
    columns["pressure_drop"] = [None if math.isnan(x) else x for x in columns["pressure_drop"]]
    for name, labels, masks in (
        ("violated", CONSTRAINTS, outcomes["margins"] < 0),
        ("warnings", tuple(raised), np.column_stack(list(raised.values()))),
    ):
        columns[name] = [tuple(compress(labels, mask)) for mask in masks.tolist()]
    return [dict(zip(columns, line, strict=True)) for line in zip(*columns.values(), strict=True)]


def _warnings(points: list[SweepPoint]) -> list[Notice]:
    counts = Counter(code for point in points for code in point.warnings)
    notices = [
        Notice(code=code, message=f"At {counts[code]:,} of {len(points):,} points {meaning}.")
        for code, meaning in FLAGS.items()
        if counts[code]
    ]
    if errors := [point.error for point in points if point.error]:
        message = (
            f"{len(errors):,} of {len(points):,} points are impossible. The first: {errors[0]}."
        )
        notices.insert(0, Notice(code="impossible_points", message=message))
    return notices
