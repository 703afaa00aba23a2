"""The constraints of a simulated design, as users see them."""

from nozzle.plate.model.margins import (
    IS_LOWER_LIMIT,
    PRESSURE_DROP,
    WALL_TEMPERATURE,
    applies,
    values_and_limits,
)
from nozzle.plate.model.records import CONSTRAINTS, Record
from nozzle.plate.results import Constraint

_WORDS = {
    "wall_temperature": ("Wall temperature", "K"),
    "wall_temperature_difference": ("Temperature difference across the wall", "K"),
    "pressure_drop": ("Pressure drop", "Pa"),
    "zn_d_min": ("Least gap, zn/d", ""),
    "zn_d_max": ("Greatest gap, zn/d", ""),
    "yn_d_min": ("Least hole pitch, yn/d", ""),
    "yn_d_max": ("Greatest hole pitch, yn/d", ""),
    "xn_yn_max": ("Greatest pitch ratio, xn/yn", ""),
    "xn_yn_min": ("Least pitch ratio, xn/yn", ""),
    "xn_d_min": ("Least row pitch, xn/d", ""),
    "xn_d_max": ("Greatest row pitch, xn/d", ""),
    "reynolds_min": ("Least jet Reynolds number", ""),
    "reynolds_max": ("Greatest jet Reynolds number", ""),
    "crossflow_ratio_max": ("Greatest crossflow ratio", ""),
}


def has_no_drop(points: Record, outcomes: Record) -> Record:
    """Whether, or where in arrays, a given mass flow is more than the holes can pass."""
    return outcomes["choked"] & (points["outlet_pressure"] == 0)


def describe_constraints(point: Record, outcome: Record) -> list[Constraint]:
    """Those that are switched on, in the order of CONSTRAINTS."""
    unknown = {
        WALL_TEMPERATURE: not outcome["crossflow_factor"] > 0,
        PRESSURE_DROP: has_no_drop(point, outcome),
    }
    bases = {
        "wall_temperature": ", hottest row" if point["limit_hottest_row"] else ", RMS",
        "wall_temperature_difference": (
            ", worst row" if point["limit_largest_difference"] else ", RMS"
        ),
    }
    pairs, margins = values_and_limits(point, outcome), outcome["margins"].tolist()
    return [
        Constraint(
            name=name,
            label=_WORDS[name][0] + bases.get(name, ""),
            unit=_WORDS[name][1],
            kind="min" if IS_LOWER_LIMIT[i] else "max",
            value=None if unknown.get(i) else pairs[i][0],
            limit=pairs[i][1],
            margin=margins[i],
            satisfied=margins[i] >= 0,
        )
        for i, name in enumerate(CONSTRAINTS)
        if applies(point, i)
    ]
