"""Arrays of POINTs made from users' numbers: which of them are possible, and why not.

An input is named by its path in a request, such as `design.d` or `limits.pressure_drop`.
"""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.plate.inputs import (
    check_count,
    check_gap,
    check_holes,
    check_pressures,
    check_temperatures,
)
from nozzle.plate.model.flow import COUNT_TOLERANCE, MIN_GAP_RATIO
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS, Record, Records
from nozzle.plate.quantities import RANGES

_COUNTS = (("rows", "xn", "length", MAX_ROWS), ("holes_per_row", "yn", "width", MAX_HOLES_PER_ROW))
# A count that is held as drilled may overrun the plate a little as its pitch strays.
_OVERRUN = 1.1


def field_of(path: str) -> str:
    """The field of a POINT that holds this input."""
    group, _, name = path.rpartition(".")
    return f"{name}_limit" if group == "limits" else name


def vary(base: Records, changes: Mapping[str, NDArray]) -> Records:
    """Copies of the one POINT in `base`, in the shape to which `changes` broadcast.

    Rows and holes are counted afresh unless they are among the changes.
    """
    shape = np.broadcast_shapes(*(values.shape for values in changes.values()))
    points = np.repeat(base, np.prod(shape, dtype=int)).reshape(shape)
    for path, values in changes.items():
        points[field_of(path)] = values
    if "conditions.mass_flow" in changes:
        points["outlet_pressure"] = 0
    for name, pitch, extent, _ in _COUNTS:
        if name not in changes:
            with np.errstate(all="ignore"):
                fit = points[extent] / points[pitch] + COUNT_TOLERANCE
            points[name] = np.fmin(np.fmax(fit, 0), 1e18)
    return points


def find_possible(points: Records, gas: Records, varied: Collection[str]) -> NDArray[np.bool_]:
    """Which points the request models would accept, given that only `varied` inputs changed."""
    possible = (points["d"] < points["xn"]) & (points["d"] < points["yn"])
    possible &= points["zn"] >= MIN_GAP_RATIO * points["d"]
    possible &= points["outlet_pressure"] < points["inlet_pressure"]
    possible &= _coldest_gas(points, gas) > points["coolant_temperature"]
    for name, pitch, extent, most in _COUNTS:
        possible &= (points[name] >= 1) & (points[name] <= most)
        possible &= points[pitch] <= _OVERRUN * points[extent] / np.maximum(points[name], 1)
    for field in RANGES.keys() & map(field_of, varied):
        possible &= RANGES[field].holds(points[field])
    return possible


def find_fault(point: Record, gas: Records, varied: Collection[str]) -> InputError:
    """The reason for which `find_possible` turned this point down."""
    group = ""
    try:
        for path in varied:
            if (field := field_of(path)) in RANGES:
                RANGES[field].check(point[field], path)
        group = "conditions."
        check_pressures(point["inlet_pressure"], point["outlet_pressure"])
        check_temperatures(point["coolant_temperature"], _coldest_gas(point, gas))
        group = "design."
        check_holes(point["xn"], point["yn"], point["d"], point["staggered"])
        check_gap(point["zn"], point["d"])
        group = ""
        for name, pitch, extent, _ in _COUNTS:
            check_count(int(point[name]), pitch, point[pitch], point[extent], f"design.{pitch}")
            if point[pitch] > _OVERRUN * point[extent] / point[name]:
                raise InputError(
                    f"{point[name]} at a pitch of {point[pitch]:g} m do not fit in a {extent} of "
                    f"{point[extent]:g} m",
                    name,
                )
    except InputError as fault:
        return InputError(fault.message, f"{group}{fault.field}")
    raise AssertionError("find_possible and find_fault disagree")


def _coldest_gas(points: Record, gas: Records) -> Record:
    return points["gas_temperature"] + gas["temperature_offset"].min(initial=0)
