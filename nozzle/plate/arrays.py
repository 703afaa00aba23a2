"""The simulation of arrays of designs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.plate.checks.constraints import has_no_drop
from nozzle.plate.checks.screening import Plates, field_of, find_fault, find_possible
from nozzle.plate.checks.validity import RANGE_WARNINGS, coverage, range_warnings
from nozzle.plate.inputs import Conditions, Limits, Zone, check_zone_count
from nozzle.plate.model.margins import applies
from nozzle.plate.model.records import (
    CONSTRAINTS,
    MAX_HOLES_PER_ROW,
    MAX_ROWS,
    OUTPUT_UNITS,
    ZONE,
    Records,
)
from nozzle.plate.points import batches, pack
from nozzle.plate.problem import PlateProblem
from nozzle.plate.quantities import RANGES

_Array = NDArray[np.float64]
_Mask = NDArray[np.bool_]
_Changes = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class SimulationArrays:
    """The fields of `Simulation` for many designs, in the shape to which their inputs broadcast.

    What does not exist is NaN: the pressure drop of a flow that chokes, the temperature of a
    coating that is not there, and every output of an impossible design.
    """

    htc_rms: _Array
    wall_temperature_rms: _Array
    wall_temperature_max: _Array
    wall_temperature_difference_rms: _Array
    wall_temperature_difference_max: _Array
    pressure_drop: _Array
    mass_flow: _Array
    heat_flow: _Array
    coverage: _Array
    rows: NDArray[np.int64]
    holes_per_row: NDArray[np.int64]
    feasible: _Mask
    possible: _Mask
    margins: dict[str, _Array]
    """By the constraints' names."""
    warnings: dict[str, _Mask]
    """By code, where each warning about choking, coverage, ranges and the hottest row applies."""
    coolant_outlet_temperature: _Array
    cooling_effectiveness: _Array
    pressure_drop_fraction: _Array
    coating_surface_temperature: _Array


def simulate_many(
    problem: PlateProblem,
    xn: ArrayLike,
    yn: ArrayLike,
    zn: ArrayLike,
    d: ArrayLike,
    layout: ArrayLike,
    *,
    conditions: Mapping[str, ArrayLike] | None = None,
    limits: Mapping[str, ArrayLike] | None = None,
    rows: ArrayLike | None = None,
    holes_per_row: ArrayLike | None = None,
    nusselt_factor: ArrayLike = 1.0,
    skip_impossible: bool = False,
) -> SimulationArrays:
    """Simulate arrays of designs. Every array broadcasts against the others, as in NumPy.

    `conditions` and `limits` replace the problem's, design by design; a gas that has a profile
    keeps its shape and takes the given mean. `rows` and `holes_per_row` replace the numbers that
    fit on the plate, and may overrun it by a tenth. `nusselt_factor` multiplies the problem's.
    A design that `simulate` would refuse raises InputError, or with `skip_impossible` is marked
    in `possible`.
    """
    numbers = {"design.xn": xn, "design.yn": yn, "design.zn": zn, "design.d": d}
    changes = _changes(numbers, conditions, limits)
    factor = changes.pop("conditions.nusselt_factor", problem.conditions.nusselt_factor)
    changes["nusselt_factor"] = _numbers(nusselt_factor, "nusselt_factor") * factor
    changes["staggered"] = _is_staggered(layout, "design.layout")
    if rows is not None:
        changes["rows"] = _counts(rows, MAX_ROWS, "rows")
    if holes_per_row is not None:
        changes["holes_per_row"] = _counts(holes_per_row, MAX_HOLES_PER_ROW, "holes_per_row")
    return _simulate(Plates(*pack(problem)), changes, skip_impossible)


def simulate_many_zoned(
    problem: PlateProblem,
    zn: ArrayLike,
    zones: Sequence[Mapping[str, ArrayLike]],
    *,
    conditions: Mapping[str, ArrayLike] | None = None,
    limits: Mapping[str, ArrayLike] | None = None,
    skip_impossible: bool = False,
) -> SimulationArrays:
    """`simulate_many` for zoned designs. Each of `zones` has a Zone's fields, as arrays."""
    if not zones:
        raise InputError("give at least one zone", "design.zones")
    check_zone_count(len(zones), "design.zones")
    changes = _changes({"design.zn": zn}, conditions, limits)
    for k, given in enumerate(zones):
        path, zone = f"design.zones.{k}", {"layout": "inline", **given}
        for name in sorted(zone.keys() ^ Zone.model_fields.keys(), key=lambda n: n not in zone):
            fault = f"unknown field; {suggest(name, Zone.model_fields)}"
            raise InputError(fault if name in zone else "missing", f"{path}.{name}")
        for name in ("xn", "d"):
            changes[f"{path}.{name}"] = _numbers(zone[name], f"{path}.{name}")
        for name, most in (("rows", MAX_ROWS), ("holes_per_row", MAX_HOLES_PER_ROW)):
            changes[f"{path}.{name}"] = _counts(zone[name], most, f"{path}.{name}")
        changes[f"{path}.staggered"] = _is_staggered(zone["layout"], f"{path}.layout")
    base = Plates(*pack(problem), np.zeros((1, len(zones)), ZONE))
    return _simulate(base, changes, skip_impossible)


def _simulate(base: Plates, changes: _Changes, skip_impossible: bool) -> SimulationArrays:
    shape = _common_shape(changes)
    columns = {path: np.broadcast_to(values, shape).reshape(-1) for path, values in changes.items()}
    constraints = [name for i, name in enumerate(CONSTRAINTS) if applies(base.points[0], i)]
    results = _blank(shape, constraints)
    # Batches keep the records, of some 600 bytes a design, in the processor's cache.
    for batch in batches(results.possible.size, 1):
        plates = base.vary({path: values[batch] for path, values in columns.items()})
        possible = find_possible(plates)
        if possible.all():
            _fill(results, batch, plates)
        elif skip_impossible:
            _fill(results, batch.start + np.flatnonzero(possible), plates[possible])
        else:
            first = int(possible.argmin())
            fault = find_fault(plates, first)
            index = ", ".join(map(str, np.unravel_index(batch.start + first, shape)))
            raise InputError(f"at index [{index}], {fault.message}", fault.field)
    return results


def _changes(
    design: dict[str, ArrayLike],
    conditions: Mapping[str, ArrayLike] | None,
    limits: Mapping[str, ArrayLike] | None,
) -> _Changes:
    numbers = design | _paths("conditions", conditions or {}) | _paths("limits", limits or {})
    return {path: _numbers(values, path) for path, values in numbers.items()}


def _paths(group: str, given: Mapping[str, ArrayLike]) -> dict[str, ArrayLike]:
    fields = (Conditions if group == "conditions" else Limits).model_fields
    known = [name for name in fields if field_of(f"{group}.{name}") in RANGES]
    for name in given:
        if name not in known:
            raise InputError(f"unknown field; {suggest(name, known)}", f"{group}.{name}")
    if given.keys() >= {"mass_flow", "outlet_pressure"}:
        raise InputError("mass_flow is given too; leave one out", "conditions.outlet_pressure")
    return {f"{group}.{name}": values for name, values in given.items()}


def _numbers(given: ArrayLike, field: str) -> NDArray[Any]:
    try:
        values = np.asarray(given)
    except ValueError:
        raise InputError("give a number or a rectangular array of numbers", field) from None
    if values.dtype.kind not in "fiu":
        raise InputError("give a number or an array of numbers", field)
    return values


def _counts(given: ArrayLike, most: int, field: str) -> NDArray[Any]:
    values = _numbers(given, field)
    if not ((values >= 1) & (values <= most) & (values == np.floor(values))).all():
        raise InputError(f"give whole numbers from 1 to {most:,}", field)
    return values


def _is_staggered(layout: ArrayLike, field: str) -> _Mask:
    names = np.asarray(layout, dtype=str)
    staggered = np.asarray(names == "staggered")
    if not (staggered | (names == "inline")).all():
        raise InputError("give 'inline' or 'staggered', or an array of those", field)
    return staggered


def _common_shape(changes: Mapping[str, NDArray[Any]]) -> tuple[int, ...]:
    shape: tuple[int, ...] = ()
    for path, values in changes.items():
        try:
            shape = np.broadcast_shapes(shape, values.shape)
        except ValueError:
            raise InputError(
                f"its shape, {values.shape}, does not broadcast with the others', {shape}",
                "design.layout" if path == "staggered" else path.replace("staggered", "layout"),
            ) from None
    return shape


def _blank(shape: tuple[int, ...], constraints: list[str]) -> SimulationArrays:
    """The results of designs that are all impossible."""
    return SimulationArrays(
        **{name: np.full(shape, np.nan) for name in (*OUTPUT_UNITS, "coverage")},
        pressure_drop_fraction=np.full(shape, np.nan),
        rows=np.zeros(shape, np.int64),
        holes_per_row=np.zeros(shape, np.int64),
        feasible=np.zeros(shape, bool),
        possible=np.zeros(shape, bool),
        margins={name: np.full(shape, np.nan) for name in constraints},
        warnings={code: np.zeros(shape, bool) for code in RANGE_WARNINGS},
    )


def _fill(results: SimulationArrays, place: Any, plates: Plates) -> None:
    """Simulate `plates` into `place`, an index of the flattened results."""
    points, outcomes = plates.points, plates.run()
    for name, values in (outputs(points, outcomes) | {"possible": True}).items():
        getattr(results, name).reshape(-1)[place] = values
    for name, margins in results.margins.items():
        margins.reshape(-1)[place] = outcomes["margins"][:, CONSTRAINTS.index(name)]
    for code, raised in range_warnings(points, outcomes).items():
        results.warnings[code].reshape(-1)[place] = raised


def outputs(points: Records, outcomes: Records) -> dict[str, Any]:
    """The numbers and the verdict of each simulation, by the names that users see."""
    drop = np.where(has_no_drop(points, outcomes), np.nan, outcomes["pressure_drop"])
    surface = outcomes["coating_surface_temperature"]
    return {name: outcomes[name] for name in OUTPUT_UNITS} | {
        "pressure_drop": drop,
        "pressure_drop_fraction": drop / points["inlet_pressure"],
        "coating_surface_temperature": np.where(points["coating_thickness"] > 0, surface, np.nan),
        "coverage": coverage(points),
        "rows": points["rows"],
        "holes_per_row": points["holes_per_row"],
        "feasible": outcomes["violation"] == 0,
    }
