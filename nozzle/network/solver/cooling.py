"""The heat transfer of a network's jet plates, from the plate model at the solved flows."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from nozzle._schema import Notice
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.results import PlateState
from nozzle.network.solver.state import Array, Records
from nozzle.plate.checks.validity import RANGE_WARNINGS, range_warnings
from nozzle.plate.model.flow import count
from nozzle.plate.model.records import POINT, STATION
from nozzle.plate.points import run

WALL_READINGS = ("wall_temperature_rms", "wall_temperature_max")

_LEAST_FLOW = 1e-15
_STEP = 1e-5


def simulate(plate: JetPlate, values: Mapping[str, ArrayLike]) -> tuple[Records, Records]:
    """The plate model's points and outcomes.

    `values` has `mass_flow` and `coolant_temperature`, and may replace the plate's properties.
    A plate that flows backwards cools nothing. With no wall described, the gas is as warm as the
    coolant, so that the film is too.
    """
    wall = {"gas_htc": 1e3, "wall_conductivity": 10, "wall_thickness": 1e-3}
    fields = wall | {"gas_temperature": values["coolant_temperature"]} | plate.properties()
    fields |= values
    points = np.zeros(np.size(values["mass_flow"]), POINT)
    for name, value in fields.items():
        points["discharge_coefficient" if name == "cd" else name] = value
    points["mass_flow"] = points["mass_flow"].clip(_LEAST_FLOW)
    points["rows"] = count(plate.length, plate.xn)
    points["holes_per_row"] = count(plate.width, plate.yn)
    points["staggered"], points["conduction"] = plate.layout == "staggered", True
    # The network has found the pressures, and a plate here has no limits.
    for name in ("wall_temperature", "wall_temperature_difference", "pressure_drop"):
        points[f"{name}_limit"] = 1e9
    points["inlet_pressure"] = 1e12
    return points, run(points, np.empty(0, STATION))[0]


def slopes(plate: JetPlate, values: Mapping[str, ArrayLike], name: str) -> dict[str, Array]:
    """The wall readings' slopes with one of the plate model's inputs, by central differences."""
    value = np.asarray({**plate.properties(), **values}[name])
    step = _STEP * np.abs(value) + 1e-300
    above, below = (simulate(plate, {**values, name: value + s})[1] for s in (step, -step))
    return {reading: (above[reading] - below[reading]) / (2 * step) for reading in WALL_READINGS}


def describe(
    plate: JetPlate, mass_flow: float, temperature: float, *, choked: bool
) -> tuple[PlateState, list[Notice]]:
    """The cooling by a plate that flows forwards, and where the model is out of its range."""
    points, outcomes = simulate(plate, {"mass_flow": mass_flow, "coolant_temperature": temperature})
    point, outcome = points[0], outcomes[0]
    outcome["choked"] = choked
    has_wall = plate.gas_temperature is not None
    state = PlateState(
        htc_rms=outcome["htc_rms"],
        rows=int(point["rows"]),
        holes_per_row=int(point["holes_per_row"]),
        **{name: outcome[name] if has_wall else None for name in (*WALL_READINGS, "heat_flow")},
    )
    raised = [code for code, holds in range_warnings(point, outcome).items() if holds]
    doubt = "has heat transfer that is in doubt"
    return state, [plate.notice(code, f"{doubt}: {RANGE_WARNINGS[code]}") for code in raised]
