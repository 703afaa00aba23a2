"""From requests to the kernel's records."""

from collections.abc import Iterator

import numpy as np

from nozzle.plate.inputs import Design, ZonedDesign
from nozzle.plate.model.flow import count
from nozzle.plate.model.kernel import evaluate_all
from nozzle.plate.model.mesh import resolving_mesh, room_for
from nozzle.plate.model.records import MAX_ROWS, OUTCOME, POINT, ROW, ZONE, Records
from nozzle.plate.model.zones import evaluate_zoned, lay_out
from nozzle.plate.problem import PlateProblem
from nozzle.plate.profiles import stations

_BATCH_POINTS = 2048
_BATCH_CELLS = 200_000
_FIELDS = POINT.names or ()


def pack(
    problem: PlateProblem, design: Design | ZonedDesign | None = None
) -> tuple[Records, Records]:
    """An array of one POINT, and the gas's STATIONs. Without `design`, its fields are zero."""
    conditions, limits = problem.conditions, problem.limits
    gas, (temperature, htc, film) = stations(
        conditions.gas_temperature,
        conditions.gas_htc,
        conditions.film_effectiveness,
        conditions.length,
    )
    hottest = limits.wall_temperature_basis == "hottest_row"
    largest = limits.wall_temperature_difference_basis == "hottest_row"
    fields = vars(conditions) | {
        "gas_temperature": temperature,
        "gas_htc": htc,
        "film_effectiveness": film,
        "wall_temperature_limit": limits.wall_temperature,
        "wall_temperature_difference_limit": limits.wall_temperature_difference,
        "pressure_drop_limit": limits.pressure_drop,
        "wall_cells": problem.wall_cells,
        "resolve_peak": (hottest or largest) and gas.size > 0,
        "conduction": problem.wall_model == "conduction",
        "conductivity_at_coolant": conditions.conductivity_at == "coolant",
        "limit_hottest_row": hottest,
        "limit_largest_difference": largest,
        "reynolds_range": limits.reynolds_range,
        "crossflow_range": limits.crossflow_range,
    }
    if design is not None:
        fields |= vars(design)
    if isinstance(design, Design):
        fields["staggered"] = design.layout == "staggered"
        fields["rows"] = count(conditions.length, design.xn)
        fields["holes_per_row"] = count(conditions.width, design.yn)
    points = np.array([tuple([fields.get(name) or 0 for name in _FIELDS])], POINT)
    if gas.size:
        points["mesh"] = resolving_mesh(points, gas)
    if (zones := pack_zones(design)) is not None:
        lay_out(zones[0], points[0], np.empty(MAX_ROWS, ROW))
    return points, gas


def pack_zones(design: Design | ZonedDesign | None) -> Records | None:
    """The line of ZONEs that goes with `pack`'s point; None for a uniform plate."""
    if not isinstance(design, ZonedDesign):
        return None
    line = [(z.xn, z.d, z.rows, z.holes_per_row, z.layout == "staggered") for z in design.zones]
    return np.array([line], ZONE)


def run(points: Records, gas: Records, zones: Records | None = None) -> tuple[Records, Records]:
    """The OUTCOMEs of sound `points`, and the last one's ROWs at the start of the second array.

    Zoned points need a line of `zones` each.
    """
    rows = np.empty(room_for(points), ROW)
    outcomes = np.empty(points.size, OUTCOME)
    if zones is None:
        evaluate_all(points, gas, rows, outcomes)
    else:
        evaluate_zoned(points, zones, gas, rows, outcomes)
    return outcomes, rows


def batches(size: int, cells_each: int) -> Iterator[slice]:
    """Runs of points that fit in the processor's cache, and take well under 0.1 s to simulate."""
    step = int(min(_BATCH_POINTS, _BATCH_CELLS // cells_each))
    return (slice(start, min(start + step, size)) for start in range(0, size, step))
