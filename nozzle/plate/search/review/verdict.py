"""A chosen design as users see it: its simulation, what holds it, and what it misses."""

from nozzle._schema import Notice
from nozzle.plate.checks.constraints import describe_caveat
from nozzle.plate.checks.validity import coverage
from nozzle.plate.inputs import Design
from nozzle.plate.quantities import beside
from nozzle.plate.results import Constraint, Simulation
from nozzle.plate.search.descent.task import Candidate
from nozzle.plate.search.inputs import SearchProblem
from nozzle.plate.search.results import DesignSummary
from nozzle.plate.search.review.defaults import design_sizes
from nozzle.plate.search.review.reliability import Choice
from nozzle.plate.search.space.bounds import Space
from nozzle.plate.search.space.records import FLOW, PER_METRE
from nozzle.plate.simulation import simulate_design

# The margins below which a constraint is active: about what one micrometre of d can cost.
_CLOSE = {"wall_temperature": 5e-4, "wall_temperature_difference": 2e-3, "pressure_drop": 1e-2}
_CLOSE_OTHERWISE = 3e-3
_CLOSE_FLOW = 5e-3


def simulation_of(problem: SearchProblem, candidate: Candidate) -> Simulation:
    """At the candidate's own mass flow, where the search varies that."""
    if problem.goal == "least-coolant" and problem.conditions.mass_flow is not None:
        flow = {"mass_flow": float(candidate.point["mass_flow"])}
        problem = problem.model_copy(
            update={"conditions": problem.conditions.model_copy(update=flow)}
        )
    return simulate_design(problem, candidate.design)


def summarize(problem: SearchProblem, choice: Choice) -> DesignSummary:
    point, outcome = choice.candidate.point, choice.candidate.outcome
    return DesignSummary(
        design=choice.candidate.design,
        htc_rms=outcome["htc_rms"],
        pressure_drop=outcome["pressure_drop"],
        mass_flow=outcome["mass_flow"],
        wall_temperature_rms=outcome["wall_temperature_rms"],
        wall_temperature_max=outcome["wall_temperature_max"],
        wall_temperature_difference_rms=outcome["wall_temperature_difference_rms"],
        rows=int(point["rows"]),
        holes_per_row=int(point["holes_per_row"]),
        coverage=coverage(point),
        reliability=choice.verification,
        caveat=describe_caveat(problem.limits, outcome),
    )


def active_limits(
    problem: SearchProblem, space: Space, choice: Choice, simulation: Simulation
) -> list[str]:
    """The constraints and bounds that a design is on or past."""
    names = [
        c.name for c in simulation.constraints if c.margin < _CLOSE.get(c.name, _CLOSE_OTHERWISE)
    ]
    for j, (name, sizes) in enumerate(design_sizes(problem, choice.candidate).items()):
        names += [f"bounds.{name}.low"] * bool(min(sizes) * PER_METRE < space.low[j] + 1.5)
        names += [f"bounds.{name}.high"] * bool(max(sizes) * PER_METRE > space.high[j] - 1.5)
    low, high = _flow_bounds(problem)
    names += ["bounds.mass_flow.low"] * (simulation.mass_flow < low * (1 + _CLOSE_FLOW))
    names += ["bounds.mass_flow.high"] * (0 < high * (1 - _CLOSE_FLOW) < simulation.mass_flow)
    if (check := choice.verification) and 1 - check.probability > (1 - check.required) / 2:
        names.append("reliability")
    return names


def shortfall(
    problem: SearchProblem, space: Space, choice: Choice, simulation: Simulation
) -> tuple[str, str]:
    """The name of what an infeasible design misses by most, and its misses in words."""
    broken = sorted((c for c in simulation.constraints if not c.satisfied), key=lambda c: c.margin)
    misses = {c.name: _miss(c, simulation) for c in broken}
    low, high = _flow_bounds(problem)
    flow = simulation.mass_flow
    if flow < low or 0 < high < flow:
        value, bound = beside(flow, low if flow < low else high, 6)
        misses["bounds.mass_flow"] = f"bounds.mass_flow ({value} kg/s, against {bound} kg/s)"
    if not misses and (check := choice.verification):
        misses["reliability"] = (
            f"reliability (it meets the limits in {100 * check.probability:.4g} % of "
            f"{check.samples:,} samples, which does not show {100 * check.required:g} %)"
        )
    words = f"The nearest design misses {' and '.join(misses.values())}."
    if held := [
        name
        for name in active_limits(problem, space, choice, simulation)
        if name.removesuffix(".low").removesuffix(".high") not in misses
    ]:
        words += f" It is also at {', '.join(held)}."
    return next(iter(misses)), words


def search_warnings(problem: SearchProblem, space: Space, simulation: Simulation) -> list[Notice]:
    warnings = list(space.warnings)
    least = problem.goal == "least-coolant"
    if (
        least
        and simulation.feasible
        and not _flow_bounds(problem)[0]
        and (simulation.mass_flow <= space.low[FLOW] < space.high[FLOW])
    ):
        message = (
            "The wall meets its limits with next to no coolant, so every design is as good as "
            "this one. Check limits.wall_temperature against the gas's temperature."
        )
        warnings.append(Notice(code="no_coolant_needed", message=message))
    if problem.zones > 1 and isinstance(simulation.design, Design):
        message = "No zoned design that was found is better than this uniform one."
        warnings.append(Notice(code="zones_gain_nothing", message=message))
    found_flow = problem.conditions.outlet_pressure is not None
    if found_flow and not least and not _flow_bounds(problem)[1]:
        message = (
            "With the outlet pressure given, larger holes pass more coolant, and nothing limits "
            f"that here: this design takes {simulation.mass_flow:.4g} kg/s. Give "
            "bounds.mass_flow to cap it."
        )
        warnings.append(Notice(code="mass_flow_unlimited", message=message))
    return warnings


def _flow_bounds(problem: SearchProblem) -> tuple[float, float]:
    """The user's own, with 0 for none."""
    low, high = (problem.bounds and problem.bounds.mass_flow) or (None, None)
    return low or 0.0, high or 0.0


def _miss(constraint: Constraint, simulation: Simulation) -> str:
    name, value, limit = constraint.name, constraint.value, constraint.limit
    if name == "pressure_drop" and simulation.choked:
        return f"{name} (its jets choke)"
    if any(warning.code == "initial_backflow" for warning in simulation.warnings) and value is None:
        return f"{name} (the initial crossflow would run backwards through its first rows)"
    if value is None:
        return f"{name} (its crossflow is too strong for the correlation)"
    amount, most = (f"{number} {constraint.unit}".rstrip() for number in beside(value, limit, 6))
    given = name == "pressure_drop" and simulation.conditions.outlet_pressure is not None
    cause = ", which the given outlet_pressure fixes" if given else ""
    return f"{name} ({amount}{cause}, against a limit of {most})"
