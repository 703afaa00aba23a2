"""The simulation of one design."""

from typing import Any, Self

import numpy as np
from pydantic import model_validator

from nozzle.plate.checks.bias import describe_bias, evidence
from nozzle.plate.checks.constraints import describe_caveat, describe_constraints, has_no_drop
from nozzle.plate.checks.screening import check_forward_flow
from nozzle.plate.checks.validity import coverage
from nozzle.plate.checks.warnings import describe_warnings
from nozzle.plate.inputs import AnyDesign, Conditions, Design, ZonedDesign
from nozzle.plate.model.mesh import MAX_MESH, MAX_WALL_CELLS
from nozzle.plate.model.records import OUTCOME, OUTPUT_UNITS, POINT, Records
from nozzle.plate.points import pack, pack_zones, run
from nozzle.plate.problem import PlateProblem, check_fit
from nozzle.plate.results import RowProfile, Simulation, WallProfile

_SAFE, _FINER, _GIVEN = 0, 1, -1


class SimulationRequest(PlateProblem):
    """One design to simulate."""

    design: AnyDesign

    @model_validator(mode="after")
    def _check_design(self) -> Self:
        check_fit(self.design, self, "design")
        if self.conditions.initial_crossflow:
            points, gas = pack(self, self.design)
            check_forward_flow(points[0], run(points, gas, pack_zones(self.design))[0][0])
        return self


def simulate(request: SimulationRequest) -> Simulation:
    """Heat transfer, wall temperatures, flow and constraints of one design."""
    return simulate_design(request, request.design)


def simulate_design(problem: PlateProblem, design: Design | ZonedDesign) -> Simulation:
    """`simulate` for any kind of request, and a design that is known to fit its plate."""
    conditions = problem.conditions
    packed, gas = pack(problem, design)
    points, zones = _with_checks(packed, gas, conditions), pack_zones(design)
    outcomes, space = run(points, gas, None if zones is None else zones.repeat(points.size, 0))
    # The checks read many fields, and a dict gives them ten times as fast as a record.
    point = dict(zip(POINT.names or (), points.item(_GIVEN), strict=True))
    outcome = dict(zip(OUTCOME.names or (), outcomes.item(_GIVEN), strict=True))
    rows, cells = space[: point["rows"]], space["cell"][: point["rows"] * outcome["wall_cells"]]
    peaks = outcomes["wall_temperature_max"].tolist()
    finer = peaks[_FINER] if points.size > 2 else None

    drop = None if has_no_drop(point, outcome) else outcome["pressure_drop"]
    found = None if drop is None else conditions.inlet_pressure - drop
    outputs = {name: outcome[name] for name in OUTPUT_UNITS} | {"pressure_drop": drop}
    if not conditions.coating_thickness:
        del outputs["coating_surface_temperature"]
    constraints = describe_constraints(points[_GIVEN], outcomes[_GIVEN], design, conditions)
    feasible = outcome["violation"] == 0
    return Simulation(
        **outputs,
        outlet_pressure=conditions.outlet_pressure or found,
        pressure_drop_fraction=None if drop is None else drop / conditions.inlet_pressure,
        choked=outcome["choked"],
        rows=point["rows"],
        holes_per_row=point["holes_per_row"],
        coverage=coverage(point),
        feasible=feasible,
        caveat=describe_caveat(problem.limits, outcome, finer) if feasible else None,
        constraints=constraints,
        warnings=describe_warnings(
            conditions, point, gas, rows, cells, outcome, constraints, finer
        ),
        bias=describe_bias(conditions, peaks[_SAFE]),
        profile=_profile(design, conditions, rows, cells),
        wall=_wall(conditions, cells) if outcome["wall_cells"] > 1 else None,
        design=design,
        conditions=conditions,
        limits=problem.limits,
        wall_model=problem.wall_model,
        wall_cells=outcome["wall_cells"],
    )


def _with_checks(given: Records, gas: Records, conditions: Conditions) -> Records:
    """The point at the safe nusselt_factor; on a finer mesh, if that may matter; and as given."""
    point = given[0]
    uneven = gas.size or point["graded"] or conditions.initial_crossflow
    points = given.repeat(3 if uneven else 2)
    points[_SAFE]["nusselt_factor"] = evidence(conditions).safe_factor
    if uneven:
        wanted = max(3 * point["mesh"] // point["rows"], point["wall_cells"], 24)
        points[_FINER]["wall_cells"] = min(wanted, MAX_WALL_CELLS, MAX_MESH // point["rows"])
    return points


def _profile(
    design: Design | ZonedDesign, conditions: Conditions, rows: Records, cells: Records
) -> RowProfile:
    """The wall's temperatures are those of each row's hottest cell, and the rest are means."""
    hottest, under = cells, None
    if cells.size > rows.size:
        under = cells.reshape(rows.size, -1)
        hottest = under[np.arange(rows.size), under["outer"].argmax(axis=1)]

    def mean(name: str, weight: str = "length") -> Records:
        return cells[name] if under is None else np.average(under[name], 1, under[weight])

    columns: dict[str, Any] = {
        name: rows[name] for name in ("x", "nusselt", "reynolds", "crossflow_ratio", "mass_flow")
    }
    columns |= {
        "htc": mean("htc"),
        "wall_temperature_inner": hottest["inner"],
        "wall_temperature_outer": hottest["outer"],
        "gas_temperature": mean("gas_temperature", "gas_htc"),
        "gas_htc": mean("gas_htc"),
    }
    if isinstance(design, ZonedDesign):
        columns["zone"] = rows["opens_zone"].cumsum()
    if conditions.initial_crossflow:
        columns["coolant_temperature"] = hottest["coolant"]
    if conditions.film_effectiveness:
        cooled = columns["gas_temperature"] - mean("film_cooling", "gas_htc")
        columns["adiabatic_wall_temperature"] = cooled
    if conditions.coating_thickness:
        columns["coating_surface_temperature"] = cells["surface"].reshape(rows.size, -1).max(axis=1)
    return RowProfile(**{name: values.tolist() for name, values in columns.items()})


def _wall(conditions: Conditions, cells: Records) -> WallProfile:
    coated = conditions.coating_thickness > 0
    return WallProfile(
        x=(cells["length"].cumsum() - cells["length"] / 2).tolist(),
        wall_temperature_inner=cells["inner"].tolist(),
        wall_temperature_outer=cells["outer"].tolist(),
        coating_surface_temperature=cells["surface"].tolist() if coated else None,
    )
