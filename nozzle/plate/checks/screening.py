"""Arrays of POINTs made from users' numbers: which of them are possible, and why not.

An input is named by its path in a request, such as `design.d`, `design.zones.0.xn` or
`limits.pressure_drop`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.plate.inputs import (
    FIT_TOLERANCE,
    LAYOUTS,
    Zone,
    check_coating,
    check_count,
    check_gap,
    check_holes,
    check_pressures,
    check_temperatures,
    check_zones,
)
from nozzle.plate.model.flow import COUNT_TOLERANCE, MIN_GAP_RATIO
from nozzle.plate.model.mesh import MAX_MESH, resolving_mesh
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS, Record, Records
from nozzle.plate.points import run
from nozzle.plate.problem import check_mesh
from nozzle.plate.quantities import RANGES

_COUNTS = (("rows", "xn", "length", MAX_ROWS), ("holes_per_row", "yn", "width", MAX_HOLES_PER_ROW))
# A count that is held as drilled may overrun the plate a little as its pitch strays.
_OVERRUN = 1.1
_IN_ZONE = "design.zones."


def field_of(path: str) -> str:
    """The field of a POINT, or of a ZONE, that holds this input."""
    group, _, name = path.rpartition(".")
    return f"{name}_limit" if group == "limits" else name


@dataclass(frozen=True)
class Plates:
    """POINTs under one gas, with a line of ZONEs each if they are zoned."""

    points: Records
    gas: Records
    zones: Records | None = None
    varied: tuple[str, ...] = ()
    """The inputs that no request model has checked."""

    def __getitem__(self, index: Any) -> Self:
        zones = None if self.zones is None else self.zones[index]
        return type(self)(self.points[index], self.gas, zones, self.varied)

    def run(self) -> Records:
        return run(self.points, self.gas, self.zones)[0]

    def values(self, path: str) -> Records:
        """A view of one input."""
        if self.zones is not None and path.startswith(_IN_ZONE):
            return self.zones[field_of(path)][..., int(path.split(".")[2])]
        return self.points[field_of(path)]

    def vary(self, changes: Mapping[str, NDArray]) -> Self:
        """Copies of the one plate, with one-dimensional arrays of values for some of its inputs.

        A uniform plate's rows and holes are counted afresh unless they are among the changes.
        """
        size = max(values.size for values in changes.values())
        zones = None if self.zones is None else self.zones.repeat(size, axis=0)
        varied = tuple(path for path in changes if field_of(path) in RANGES)
        plates = type(self)(self.points.repeat(size), self.gas, zones, varied)
        for path, values in changes.items():
            plates.values(path)[:] = values
        points = plates.points
        if "conditions.mass_flow" in changes:
            points["outlet_pressure"] = 0
        if self.gas.size:
            points["mesh"] = resolving_mesh(points, self.gas)
        if zones is not None:
            points["zoned"], points["rows"] = True, zones["rows"].sum(axis=1)
            return plates
        for name, pitch, extent, _ in _COUNTS:
            if name not in changes:
                with np.errstate(all="ignore"):
                    fit = points[extent] / points[pitch] + COUNT_TOLERANCE
                points[name] = np.fmin(np.fmax(fit, 0), 1e18)
        return plates


def find_possible(plates: Plates) -> NDArray[np.bool_]:
    """Which of the plates the request models would accept."""
    points, gas = plates.points, plates.gas
    possible = _holes_fit(points) if plates.zones is None else _zones_fit(points, plates.zones)
    possible &= points["outlet_pressure"] < points["inlet_pressure"]
    possible &= _coldest_gas(points, gas) > points["coolant_temperature"]
    for path in plates.varied:
        possible &= RANGES[field_of(path)].holds(plates.values(path))
    if points["wall_cells"][:1].any():
        possible &= points["rows"] <= MAX_MESH // points["wall_cells"]
    if "conditions.coating_thickness" in plates.varied:
        possible &= (points["coating_thickness"] == 0) | (points["coating_conductivity"] > 0)
    if "conditions.film_effectiveness" in plates.varied:
        possible &= RANGES["film_effectiveness"].holds(_strongest_film(points, gas))
    if points["initial_crossflow"].any():
        possible[possible] = plates[possible].run()["forward_flow"] > 0
    return possible


def _holes_fit(points: Records) -> NDArray[np.bool_]:
    fit = (points["d"] < points["xn"]) & (points["d"] < points["yn"])
    fit &= points["zn"] >= MIN_GAP_RATIO * points["d"]
    for name, pitch, extent, most in _COUNTS:
        fit &= (points[name] >= 1) & (points[name] <= most)
        fit &= points[pitch] <= _OVERRUN * points[extent] / np.maximum(points[name], 1)
    return fit


def _zones_fit(points: Records, zones: Records) -> NDArray[np.bool_]:
    d, yn = zones["d"], points["width"][:, None] / zones["holes_per_row"]
    each = (d < zones["xn"]) & (d < yn) & (points["zn"][:, None] >= MIN_GAP_RATIO * d)
    with np.errstate(all="ignore"):
        end = (zones["rows"] * zones["xn"]).cumsum(axis=1)[:, -1]
    fit = each.all(axis=1) & (points["rows"] <= MAX_ROWS)
    return fit & (end <= points["length"] * (1 + FIT_TOLERANCE))


def find_fault(plates: Plates, index: int) -> InputError:
    """The reason for which `find_possible` turned this one of the plates down."""
    plate = plates[index : index + 1]
    point, gas, group = plate.points[0], plate.gas, ""
    try:
        for path in plate.varied:
            RANGES[field_of(path)].check(plate.values(path)[0], path)
        group = "conditions."
        check_pressures(point["inlet_pressure"], point["outlet_pressure"])
        check_temperatures(point["coolant_temperature"], _coldest_gas(point, gas))
        check_coating(point["coating_thickness"], point["coating_conductivity"])
        RANGES["film_effectiveness"].check(_strongest_film(point, gas), "film_effectiveness")
        group = "design."
        if plate.zones is None:
            check_holes(point["xn"], point["yn"], point["d"], point["staggered"])
            check_gap(point["zn"], point["d"])
            group = ""
            _check_counts(point)
        else:
            zones = (
                Zone(xn=xn, d=d, rows=n, holes_per_row=holes, layout=LAYOUTS[staggered])
                for xn, d, n, holes, staggered in plate.zones[0].tolist()
            )
            check_zones(zones, point["zn"], point["length"], point["width"], "zones")
        group = ""
        check_mesh(int(point["rows"]), int(point["wall_cells"]))
        check_forward_flow(point, plate.run()[0])
    except InputError as fault:
        return InputError(fault.message, f"{group}{fault.field}")
    raise AssertionError("find_possible and find_fault disagree")


def _check_counts(point: Record) -> None:
    for name, pitch, extent, _ in _COUNTS:
        check_count(int(point[name]), pitch, point[pitch], point[extent], f"design.{pitch}")
        if point[pitch] > _OVERRUN * point[extent] / point[name]:
            raise InputError(
                f"{point[name]} at a pitch of {point[pitch]:g} m do not fit in a {extent} of "
                f"{point[extent]:g} m",
                name,
            )


def check_forward_flow(point: Record, outcome: Record) -> None:
    """Refuse an initial crossflow that raises the gap's pressure above the supply's."""
    if outcome["forward_flow"] > 0:
        return
    # At the limit the flow that leaves the gap is cosh(Phi) times that which enters it.
    with np.errstate(over="ignore"):
        cosh = np.cosh(outcome["spread"])
    most = outcome["mass_flow"] / (cosh - 1)
    if point["outlet_pressure"]:
        load = outcome["crossflow_load"] / point["initial_crossflow"]
        most = outcome["driven_flow"] / (cosh - 1 + load)
    raise InputError(
        f"{point['initial_crossflow']:g} kg/s would run backwards through the first rows, and this "
        f"plate takes less than {most:.4g} kg/s; widen the gap, or use fewer or smaller holes, or "
        "more flow through them",
        "conditions.initial_crossflow",
    )


def _coldest_gas(points: Record, gas: Records) -> Record:
    return points["gas_temperature"] + gas["temperature_offset"].min(initial=0)


def _strongest_film(points: Record, gas: Records) -> Record:
    """Rounded, since a profile that reaches 1 comes back from its mean and ratios."""
    return np.round(points["film_effectiveness"] * gas["film_ratio"].max(initial=1), 12)
