"""A simulation's warnings: each says what is amiss, by how much, and what follows from it."""

from collections.abc import Iterator

import numpy as np

from nozzle._schema import Notice
from nozzle.air import GAS_CONSTANT, MAX_TEMPERATURE, specific_heat
from nozzle.plate.checks.constraints import PEAK_TOLERANCE
from nozzle.plate.checks.hot_spots import hot_spots
from nozzle.plate.checks.validity import coverage, covered_length, range_warnings
from nozzle.plate.inputs import PROFILED, Conditions
from nozzle.plate.model.correlation import MAX_CROSSFLOW_RATIO, REYNOLDS, TESTED_ROWS
from nozzle.plate.model.margins import (
    FIRST_OPTIONAL,
    FIRST_RATIO,
    WALL_TEMPERATURE,
    WALL_TEMPERATURE_DIFFERENCE,
)
from nozzle.plate.model.records import Record, Records
from nozzle.plate.profiles import END_TOLERANCE, GasProfile
from nozzle.plate.quantities import beside
from nozzle.plate.results import Constraint

_Messages = Iterator[tuple[str, str]]

# Air this dense conducts up to 3 % better than the table says.
_DENSE_AIR = 20.0
# Within the correlation's range the rows carry at least 99.6 % of the flow.
_MIN_FLOW_SHARE = 0.98
# Past this crossflow ratio, a row with no jets in line upstream is overpredicted by 18 % or more.
_UNSHIELDED_CROSSFLOW = 0.2
# Of the arrays that were measured in initial crossflow.
_MOST_INITIAL_SHARE, _MOST_XN_D = 1.05, 10.0


def describe_warnings(
    conditions: Conditions,
    point: Record,
    gas: Records,
    rows: Records,
    cells: Records,
    outcome: Record,
    constraints: list[Constraint],
    finer_peak: float | None,
) -> list[Notice]:
    """The gravest come first. `finer_peak` is the hottest cell of a finer mesh, if one was run."""
    messages = (
        *_out_of_range(point, rows, outcome, constraints),
        *_hidden_heat(point, gas, cells, outcome, finer_peak),
        *_unmeasured(point, rows, outcome),
        *_assumptions(point, rows, cells, outcome),
        *_odd_input(conditions, point, gas),
    )
    return [Notice(code=code, message=message) for code, message in messages]


def _out_of_range(
    point: Record, rows: Records, outcome: Record, constraints: list[Constraint]
) -> _Messages:
    raised = range_warnings(point, outcome)
    if outcome["forward_flow"] <= 0:
        yield (
            "initial_backflow",
            "The initial crossflow would run backwards through the first rows. No temperature can "
            "be relied on, and the design is infeasible.",
        )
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
            f"{c.label.rpartition(' ')[2]} is {beside(c.value or 0, c.limit)[0]}"
            f"{f' in zone {c.zone}' if c.zone else ''}, "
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
                f"The {quantity} to {beside(outcome[field], limit)[0]}, and the correlation's "
                f"range ends at {limit:,g}. Heat transfer is extrapolated.",
            )
    if raised["low_coverage"]:
        length, width = covered_length(point), point["holes_per_row"] * point["yn"]
        yield (
            "low_coverage",
            f"The holes cover {int(coverage(point) * 1000) / 10:g} % of the plate: "
            f"{length * 1e3:.4g} mm of {point['length'] * 1e3:.4g} mm along it, and "
            f"{width * 1e3:.4g} mm of {point['width'] * 1e3:.4g} mm across. The model does not "
            "see the rest, which will run hotter. Choose pitches that divide the plate.",
        )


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
    load = outcome["crossflow_load"]
    most = max((point["mass_flow"] + load) / excess - load, 0)
    slip = " Check that mass_flow is in kg/s, not g/s." if excess > 20 else ""
    return (
        f"The last row's jets choke: these holes pass at most {most:.4g} "
        f"kg/s, and no pressure drop gives {point['mass_flow']:.4g} kg/s. The design is "
        f"infeasible, and its heat transfer is for a flow that it cannot have. Use more or "
        f"larger holes.{slip}"
    )


def _hidden_heat(
    point: Record, gas: Records, cells: Records, outcome: Record, finer_peak: float | None
) -> _Messages:
    """Heat that the constraints do not show."""
    limit, hottest = point["wall_temperature_limit"], outcome["wall_temperature_max"]
    each = outcome["wall_cells"]
    if outcome["margins"][WALL_TEMPERATURE] >= 0 and hottest > limit * (1 + 1e-9):
        value, most = beside(hottest, limit, 5)
        yield (
            "hottest_row_over_limit",
            f"Row {cells['outer'].argmax() // each + 1} reaches {value} K, above the limit of "
            f"{most} K, which only the RMS over the rows meets. To hold every row to it, set "
            "wall_temperature_basis to hottest_row.",
        )
    limit = point["wall_temperature_difference_limit"]
    largest = outcome["wall_temperature_difference_max"]
    if outcome["margins"][WALL_TEMPERATURE_DIFFERENCE] >= 0 and largest > limit * (1 + 1e-9):
        value, most = beside(largest, limit)
        yield (
            "row_difference_over_limit",
            f"The difference across the wall reaches {value} K at row "
            f"{abs(cells['outer'] - cells['inner']).argmax() // each + 1}, above the limit of "
            f"{most} K, which only the RMS over the rows meets. To hold every row to it, set "
            "wall_temperature_difference_basis to hottest_row.",
        )
    if finer_peak is not None and finer_peak > hottest + PEAK_TOLERANCE:
        yield (
            "wall_unresolved",
            f"With {each} wall cell{'s' * (each > 1)} a row the hottest is at {hottest:,.1f} K, "
            f"but on a finer mesh it reaches {finer_peak:,.1f} K. Give more wall_cells.",
        )
    if gas.size:
        yield from hot_spots(point, gas, cells)


def _unmeasured(point: Record, rows: Records, outcome: Record) -> _Messages:
    """Plates unlike those that were measured."""
    if point["graded"]:
        long = f" The arrays tested had {TESTED_ROWS} rows, and this has {rows.size}."
        yield (
            "zones_unmeasured",
            "No measurement of a zoned plate was found. Each row takes the correlation of a "
            "uniform array with its own geometry and crossflow, so confirm the design by a test or "
            f"by CFD.{long * (rows.size > TESTED_ROWS)}",
        )
        changed = np.diff(rows["holes_per_row"]).astype(bool) | np.diff(rows["staggered"])
        exposed = np.where(changed, rows["crossflow_ratio"][1:], 0)
        if exposed.max() > _UNSHIELDED_CROSSFLOW:
            yield (
                "holes_change_in_crossflow",
                f"The pattern of holes changes at row {exposed.argmax() + 2}, in a crossflow ratio "
                f"of {exposed.max():.2f}, so no jets in line upstream shield that row. On measured "
                "rows like it the correlation was 18 % high from a ratio of 0.2, and 84 % high "
                "from 0.35. Keep one number of holes and one layout.",
            )
    if not point["initial_crossflow"]:
        return
    share, faults = point["initial_crossflow"] / outcome["mass_flow"], []
    if share > _MOST_INITIAL_SHARE:
        faults.append(f"the initial crossflow is {share:.3g} times the jets' flow, not at most 1")
    if (xn_d := (rows["xn"] / rows["d"]).max()) > _MOST_XN_D * (1 + 1e-9):
        faults.append(f"xn/d is {beside(xn_d, _MOST_XN_D)[0]}, not at most {_MOST_XN_D:g}")
    if faults:
        yield (
            "initial_crossflow_out_of_range",
            f"This is outside the measurements with initial crossflow: {'; '.join(faults)}. Heat "
            "transfer is extrapolated.",
        )
    if not point["initial_crossflow_temperature"]:
        yield (
            "initial_crossflow_temperature_assumed",
            "The initial crossflow is taken to be as cold as the jets. About half of any extra "
            "warmth reaches the wall, so give initial_crossflow_temperature.",
        )


def _assumptions(point: Record, rows: Records, cells: Records, outcome: Record) -> _Messages:
    if (share := rows["mass_flow"].sum() / outcome["mass_flow"]) < _MIN_FLOW_SHARE:
        yield (
            "flow_model_failed",
            f"The gap is so narrow that the model of the flow fails: the rows' flows add up to "
            f"{share * 100:.0f} % of the total, and the pressure drop is understated.",
        )
    coolant, wall = point["coolant_temperature"], cells["inner"].max()
    flow = outcome["mass_flow"] + point["initial_crossflow"]
    warming = outcome["heat_flow"] / (flow * specific_heat(coolant)[0])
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
    if conditions.coating_conductivity and not conditions.coating_thickness:
        yield (
            "coating_without_thickness",
            "coating_conductivity is given but coating_thickness is 0, so the wall is bare.",
        )
    slack = END_TOLERANCE * conditions.length
    for name in PROFILED:
        given = getattr(conditions, name)
        x = given.x if isinstance(given, GasProfile) else None
        if x and (x[0] > slack or x[-1] < conditions.length - slack):
            yield (
                "profile_extended",
                f"The profile of {name} runs from {x[0] * 1e3:.4g} mm to {x[-1] * 1e3:.4g} mm of "
                f"a plate {conditions.length * 1e3:.4g} mm long. Its end values are held beyond.",
            )
