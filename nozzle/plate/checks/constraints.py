"""The constraints of a simulated design, as users see them."""

from nozzle.plate.inputs import Conditions, Design, Limits, ZonedDesign
from nozzle.plate.model.correlation import XN_D_INLINE, XN_D_STAGGERED
from nozzle.plate.model.margins import (
    FIRST_OPTIONAL,
    IS_LOWER_LIMIT,
    PRESSURE_DROP,
    WALL_TEMPERATURE,
    applies,
    values_and_limits,
)
from nozzle.plate.model.records import CONSTRAINTS, Record
from nozzle.plate.results import Constraint, Simulation

PEAK_TOLERANCE = 1.0
"""In K: a mesh resolves the wall if a finer one raises its peak by no more."""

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


def describe_constraints(
    point: Record, outcome: Record, design: Design | ZonedDesign, conditions: Conditions
) -> list[Constraint]:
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
    zones = _worst_zones(design, conditions.width) if isinstance(design, ZonedDesign) else {}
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
            zone=zones.get(name),
        )
        for i, name in enumerate(CONSTRAINTS)
        if i < FIRST_OPTIONAL or applies(point, i)
    ]


def _worst_zones(design: ZonedDesign, width: float) -> dict[str, int]:
    """For each geometric constraint, the number of the zone that comes nearest to breaking it."""
    zones = design.zones
    ratios = {
        "zn_d": [design.zn / zone.d for zone in zones],
        "yn_d": [width / zone.holes_per_row / zone.d for zone in zones],
        "xn_yn": [zone.xn * zone.holes_per_row for zone in zones],
        "xn_d": [zone.xn / zone.d for zone in zones],
    }
    worst = {
        f"{name}_{end.__name__}": values.index(end(values)) + 1
        for name, values in ratios.items()
        for end in (min, max)
    }
    shares = [
        zone.xn / zone.d / (XN_D_INLINE if zone.layout == "inline" else XN_D_STAGGERED)[1]
        for zone in zones
    ]
    return worst | {"xn_d_max": shares.index(max(shares)) + 1}


def caveat_of(simulation: Simulation) -> str | None:
    """The result's caveat, or the one that it would have if it was stored without."""
    if simulation.caveat or not simulation.feasible:
        return simulation.caveat
    return describe_caveat(simulation.limits, vars(simulation))


def describe_caveat(limits: Limits, outputs: Record, finer_peak: float | None = None) -> str | None:
    """How a design that meets its constraints passes a limit all the same, if it does."""
    limit, peak = limits.wall_temperature, outputs["wall_temperature_max"]
    most = limits.wall_temperature_difference
    difference = outputs["wall_temperature_difference_max"]
    faults = []
    if peak > limit * (1 + 1e-9):
        faults.append(
            f"the hottest row is {peak - limit:.3g} K over the limit, which only the RMS meets"
        )
    elif finer_peak is not None and finer_peak > max(limit, peak + PEAK_TOLERANCE):
        faults.append(f"on a finer mesh the wall is {finer_peak - limit:.3g} K over its limit")
    if difference > most * (1 + 1e-9):
        faults.append(
            f"the worst row's difference across the wall is {difference - most:.3g} K over its "
            "limit, which only the RMS meets"
        )
    return f"But {'; and '.join(faults)}." if faults else None
