"""The simulation of one design."""

import math

from nozzle.plate.checks.constraints import describe_constraints, has_no_drop
from nozzle.plate.checks.validity import coverage
from nozzle.plate.checks.warnings import describe_warnings
from nozzle.plate.inputs import Design
from nozzle.plate.model.records import Records
from nozzle.plate.points import pack, run
from nozzle.plate.problem import PlateProblem, SimulationRequest
from nozzle.plate.results import RowProfile, Simulation


def simulate(request: SimulationRequest) -> Simulation:
    """Heat transfer, wall temperatures, flow and constraints of one design."""
    return simulate_design(request, request.design)


def simulate_design(problem: PlateProblem, design: Design) -> Simulation:
    """`simulate` for any kind of request, and a design that is known to fit its plate."""
    points, gas = pack(problem, design)
    outcomes, rows = run(points, gas)
    point, outcome = points[0], outcomes[0]
    drop = None if has_no_drop(point, outcome) else outcome["pressure_drop"]
    found = None if drop is None else problem.conditions.inlet_pressure - drop
    constraints = describe_constraints(point, outcome)
    return Simulation(
        htc_rms=outcome["htc_rms"],
        wall_temperature_rms=outcome["wall_temperature_rms"],
        wall_temperature_max=outcome["wall_temperature_max"],
        wall_temperature_difference_rms=outcome["wall_temperature_difference_rms"],
        wall_temperature_difference_max=outcome["wall_temperature_difference_max"],
        pressure_drop=drop,
        outlet_pressure=problem.conditions.outlet_pressure or found,
        mass_flow=outcome["mass_flow"],
        heat_flow=outcome["heat_flow"],
        choked=bool(outcome["choked"]),
        rows=int(point["rows"]),
        holes_per_row=int(point["holes_per_row"]),
        coverage=coverage(point),
        feasible=bool(outcome["violation"] == 0),
        constraints=constraints,
        warnings=describe_warnings(problem.conditions, point, gas, rows, outcome, constraints),
        profile=_profile(design, int(point["holes_per_row"]), rows),
        design=design,
        conditions=problem.conditions,
        limits=problem.limits,
        wall_model=problem.wall_model,
    )


def _profile(design: Design, holes_per_row: int, rows: Records) -> RowProfile:
    row_area = holes_per_row * math.pi / 4 * design.d**2
    return RowProfile(
        x=[(i + 0.5) * design.xn for i in range(rows.size)],
        nusselt=rows["nusselt"].tolist(),
        htc=rows["htc"].tolist(),
        reynolds=rows["reynolds"].tolist(),
        crossflow_ratio=rows["crossflow_ratio"].tolist(),
        mass_flow=(rows["mass_velocity"] * row_area).tolist(),
        wall_temperature_inner=rows["inner"].tolist(),
        wall_temperature_outer=rows["outer"].tolist(),
        gas_temperature=rows["gas_temperature"].tolist(),
        gas_htc=rows["gas_htc"].tolist(),
    )
