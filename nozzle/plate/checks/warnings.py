"""A simulation's warnings: each says what is amiss, by how much, and what follows from it."""

from collections.abc import Iterator

import numpy as np

from nozzle._schema import Notice
from nozzle.air import GAS_CONSTANT, MAX_TEMPERATURE, specific_heat
from nozzle.plate.checks.hot_spots import hot_spots
from nozzle.plate.checks.validity import coverage, range_warnings
from nozzle.plate.inputs import Conditions
from nozzle.plate.model.correlation import MAX_CROSSFLOW_RATIO, REYNOLDS
from nozzle.plate.model.margins import (
    FIRST_OPTIONAL,
    FIRST_RATIO,
    WALL_TEMPERATURE,
    WALL_TEMPERATURE_DIFFERENCE,
)
from nozzle.plate.model.records import Record, Records
from nozzle.plate.profiles import END_TOLERANCE, GasProfile
from nozzle.plate.results import Constraint

_Messages = Iterator[tuple[str, str]]

# Air this dense conducts up to 3 % better than the table says.
_DENSE_AIR = 20.0
# Within the correlation's range the rows carry at least 99.6 % of the flow.
_MIN_FLOW_SHARE = 0.98


def describe_warnings(
    conditions: Conditions,
    point: Record,
    gas: Records,
    rows: Records,
    outcome: Record,
    constraints: list[Constraint],
) -> list[Notice]:
    """The gravest come first."""
    messages = (
        *_out_of_range(point, rows, outcome, constraints),
        *_hidden_heat(point, gas, rows, outcome),
        *_assumptions(point, rows, outcome),
        *_odd_input(conditions, point, gas),
    )
    return [Notice(code=code, message=message) for code, message in messages]


def _out_of_range(
    point: Record, rows: Records, outcome: Record, constraints: list[Constraint]
) -> _Messages:
    raised = range_warnings(point, outcome)
    if raised["choked"]:
        yield "choked", _choked(point, outcome)
    if raised["correlation_failed"]:
        yield (
            "correlation_failed",
            f"The crossflow is so strong that the correlation gives no heat transfer for "
            f"{np.count_nonzero(rows['nusselt'] == 0)} of {rows.size} rows. They are taken as "
            "uncooled, no temperature can be relied on, and the design counts as infeasible.",
        )
    if raised["geometry_out_of_range"]:
        faults = "; ".join(
            f"{c.label.rpartition(' ')[2]} is {_beside(c.value or 0, c.limit)}, "
            f"{'above' if c.kind == 'max' else 'below'} {c.limit:g}"
            for c in constraints[FIRST_RATIO:FIRST_OPTIONAL]
            if not c.satisfied
        )
        yield (
            "geometry_out_of_range",
            f"The geometry is outside the correlation's range: {faults}. Heat transfer is "
            "extrapolated.",
        )
    for code, quantity, field, limit in (
        ("reynolds_low", "jet Reynolds number falls", "reynolds_min", REYNOLDS[0]),
        ("reynolds_high", "jet Reynolds number rises", "reynolds_max", REYNOLDS[1]),
        ("crossflow_high", "crossflow ratio rises", "crossflow_ratio_max", MAX_CROSSFLOW_RATIO),
    ):
        if raised[code]:
            yield (
                code,
                f"The {quantity} to {_beside(outcome[field], limit)}, and the correlation's range "
                f"ends at {limit:,g}. Heat transfer is extrapolated.",
            )
    if raised["low_coverage"]:
        length, width = point["rows"] * point["xn"], point["holes_per_row"] * point["yn"]
        yield (
            "low_coverage",
            f"The holes cover {int(coverage(point) * 1000) / 10:g} % of the plate: "
            f"{length * 1e3:.4g} mm of {point['length'] * 1e3:.4g} mm along it, and "
            f"{width * 1e3:.4g} mm of {point['width'] * 1e3:.4g} mm across. The model does not "
            "see the rest, which will run hotter. Choose pitches that divide the plate.",
        )


def _beside(value: float, limit: float, least_digits: int = 3) -> str:
    """`value`, with as many digits as it takes to tell it from `limit`."""
    for digits in range(min(max(least_digits, len(f"{value:.0f}")), 9), 17):
        if (text := f"{value:,.{digits}g}") != f"{limit:,.{digits}g}":
            break
    return text


def _choked(point: Record, outcome: Record) -> str:
    critical = outcome["critical_pressure_drop"]
    if point["outlet_pressure"]:
        return (
            f"The last row's jets choke: the outlet pressure is below the critical "
            f"{point['inlet_pressure'] - critical:,.0f} Pa. The results are for the flow at which "
            "they first choke, and the design is infeasible. Note that outlet_pressure is the "
            "absolute pressure, not the drop."
        )
    excess = np.sqrt(outcome["pressure_drop"] / critical)
    slip = " Check that mass_flow is in kg/s, not g/s." if excess > 20 else ""
    return (
        f"The last row's jets choke: these holes pass at most {point['mass_flow'] / excess:.4g} "
        f"kg/s, and no pressure drop gives {point['mass_flow']:.4g} kg/s. The design is "
        f"infeasible, and its heat transfer is for a flow that it cannot have. Use more or "
        f"larger holes.{slip}"
    )


def _hidden_heat(point: Record, gas: Records, rows: Records, outcome: Record) -> _Messages:
    """Heat that the constraints do not show."""
    limit, hottest = point["wall_temperature_limit"], outcome["wall_temperature_max"]
    if outcome["margins"][WALL_TEMPERATURE] >= 0 and hottest > limit * (1 + 1e-9):
        yield (
            "hottest_row_over_limit",
            f"Row {rows['outer'].argmax() + 1} reaches {_beside(hottest, limit, 5)} K, above the "
            f"limit of {limit:,g} K, which only the RMS over the rows meets. To hold every row to "
            "it, set wall_temperature_basis to hottest_row.",
        )
    limit = point["wall_temperature_difference_limit"]
    largest = outcome["wall_temperature_difference_max"]
    if outcome["margins"][WALL_TEMPERATURE_DIFFERENCE] >= 0 and largest > limit * (1 + 1e-9):
        yield (
            "row_difference_over_limit",
            f"The difference across the wall reaches {_beside(largest, limit)} K at row "
            f"{abs(rows['outer'] - rows['inner']).argmax() + 1}, above the limit of {limit:,g} K, "
            "which only the RMS over the rows meets. To hold every row to it, set "
            "wall_temperature_difference_basis to hottest_row.",
        )
    if gas.size:
        yield from hot_spots(point, gas, rows)


def _assumptions(point: Record, rows: Records, outcome: Record) -> _Messages:
    row_area = point["holes_per_row"] * np.pi / 4 * point["d"] ** 2
    if (share := rows["mass_velocity"].sum() * row_area / outcome["mass_flow"]) < _MIN_FLOW_SHARE:
        yield (
            "flow_model_failed",
            f"The gap is so narrow that the model of the flow fails: the rows' flows add up to "
            f"{share * 100:.0f} % of the total, and the pressure drop is understated.",
        )
    coolant, wall = point["coolant_temperature"], rows["inner"].max()
    warming = outcome["heat_flow"] / (outcome["mass_flow"] * specific_heat(coolant)[0])
    if coolant + warming > wall:
        yield (
            "coolant_exhausted",
            f"The heat taken would warm the coolant by {warming:,.0f} K, to above the wall's "
            "temperature. The model keeps it at its inlet temperature, so the real wall is hotter. "
            "Use more coolant.",
        )
    if (film := (coolant + wall) / 2) > MAX_TEMPERATURE:
        yield (
            "air_extrapolated",
            f"The film temperature reaches {film:,.0f} K, and the air data end at "
            f"{MAX_TEMPERATURE:,g} K. Conductivity is extrapolated.",
        )
    if (density := point["inlet_pressure"] / (GAS_CONSTANT * coolant)) > _DENSE_AIR:
        yield (
            "dense_air",
            f"The coolant's density is {density:.3g} kg/m3. Air is taken as an ideal gas whose "
            "properties do not depend on pressure, which understates its conductivity by up to "
            f"3 % at {_DENSE_AIR:g} kg/m3, and by more above.",
        )


def _odd_input(conditions: Conditions, point: Record, gas: Records) -> _Messages:
    """Input that is possible, but more often a slip."""
    limit = point["wall_temperature_limit"]
    hottest_gas = point["gas_temperature"] + gas["temperature_offset"].max(initial=0)
    if limit <= point["coolant_temperature"]:
        yield (
            "limit_below_coolant",
            f"No design can meet a wall temperature of {limit:g} K with coolant at "
            f"{point['coolant_temperature']:g} K. Check that the limit is in kelvin, not Celsius.",
        )
    elif limit >= hottest_gas:
        yield (
            "limit_above_gas",
            f"The gas, at {hottest_gas:g} K, is no hotter than the wall's limit of {limit:g} K, so "
            "the wall needs no cooling. Check that gas_temperature is in kelvin, not Celsius.",
        )
    if point["pressure_drop_limit"] < min(1e3, 1e-3 * point["inlet_pressure"]):
        yield (
            "small_pressure_limit",
            f"The pressure drop's limit is only {point['pressure_drop_limit']:g} Pa. Check that "
            "it is in pascals, not kPa, bar or per cent.",
        )
    if point["gas_htc"] < 10:
        yield (
            "small_gas_htc",
            f"A gas_htc of {point['gas_htc']:g} W/(m2 K) is that of still air. Check that it is "
            "not in kW/(m2 K).",
        )
    slack = END_TOLERANCE * conditions.length
    for name in ("gas_temperature", "gas_htc"):
        given = getattr(conditions, name)
        x = given.x if isinstance(given, GasProfile) else None
        if x and (x[0] > slack or x[-1] < conditions.length - slack):
            yield (
                "profile_extended",
                f"The profile of {name} runs from {x[0] * 1e3:.4g} mm to {x[-1] * 1e3:.4g} mm of "
                f"a plate {conditions.length * 1e3:.4g} mm long. Its end values are held beyond.",
            )
