"""Short ways to ask about a plate: a case's published start, with changes."""

import pytest
from pydantic import ValidationError

from nozzle._schema import input_errors
from nozzle.plate import CASES, Design, SimulationRequest, simulate

REAL_PART = {
    "initial_crossflow": 0.003,
    "initial_crossflow_temperature": 850,
    "coating_thickness": 2e-4,
    "coating_conductivity": 1.2,
    "film_effectiveness": 0.2,
}
HOT_STREAK = {
    "gas_temperature": {"x": [0, 0.015, 0.03, 0.05], "values": [1250, 1330, 1300, 1220]},
    "gas_htc": [1300, 1100, 900, 850, 950],
}


def zoned(*zones, zn=0.0015):
    """A design from zones of (rows, holes_per_row, xn, d), and perhaps a layout."""
    names = ("rows", "holes_per_row", "xn", "d", "layout")
    return {"zn": zn, "zones": [dict(zip(names, zone, strict=False)) for zone in zones]}


THREE_ZONES = zoned((2, 10, 0.005, 0.0007), (3, 10, 0.008, 0.0008), (2, 10, 0.008, 0.00065))


def body(case="industrial", **changes):
    """A request's body. Changes named like a design's fields go into the design."""
    design = {name: changes.pop(name) for name in Design.model_fields if name in changes}
    return {"case": case, "design": CASES[case].start.model_dump() | design, **changes}


def plate(**changes):
    return simulate(SimulationRequest(**body(**changes)))


def codes(result):
    return {warning.code for warning in result.warnings}


def message(result, code):
    return next(warning.message for warning in result.warnings if warning.code == code)


def constraint(result, name):
    return next(each for each in result.constraints if each.name == name)


def refusals(model, data):
    """The messages with which `model` refuses `data`, by field."""
    with pytest.raises(ValidationError) as caught:
        model.model_validate(data)
    return {error.field: error.message for error in input_errors(caught.value.errors())}
