"""What the searches return."""

from typing import Literal

from pydantic import Field

from nozzle._progress import Progress
from nozzle._schema import Notice, Result
from nozzle.plate.checks.constraints import caveat_of
from nozzle.plate.inputs import AnyDesign
from nozzle.plate.results import Simulation
from nozzle.plate.search.inputs import Goal, Method, Pitch

StoppingReason = Literal["converged", "budget", "infeasible"]


class Verification(Result):
    """A design's chance of meeting its limits, from samples that played no part in choosing it."""

    required: float
    probability: float
    interval: tuple[float, float]
    """The 95 % confidence interval of `probability`."""
    samples: int
    verified: bool
    """Whether the whole interval is at or above what is required."""


class DesignSummary(Result):
    """A feasible design in whole micrometres, and its main figures as `simulate` gives them."""

    design: AnyDesign
    htc_rms: float
    """In W/(m2 K)."""
    pressure_drop: float
    """In Pa."""
    mass_flow: float
    """In kg/s. For least coolant, the flow at which to run this design."""
    wall_temperature_rms: float
    """In K, as are the next two."""
    wall_temperature_max: float
    wall_temperature_difference_rms: float
    rows: int
    holes_per_row: int
    coverage: float
    reliability: Verification | None
    """Where the request asks for it."""
    caveat: str | None = None
    """As a simulation's."""


class DefaultBound(Result):
    """A bound that the request left to its default and that holds the result."""

    name: str
    """Such as `bounds.d.low`."""
    value: float
    """In m, as is the next."""
    relaxed_to: float
    """The bound with which the search was repeated."""
    objective: float
    """The best heat transfer or mass flow within that."""
    gain: float | None
    """The share by which that betters the result; None where the result is not feasible."""
    message: str


class Optimization(Result):
    """The best design found or, if `feasible` is false, the one that is nearest to feasible."""

    design: AnyDesign
    """In whole micrometres."""
    simulation: Simulation
    """Of `design`. For least coolant its conditions hold the mass flow that was found."""
    feasible: bool
    """Whether the design meets every limit, and any demand on reliability or mass flow."""
    message: str
    """The outcome in words."""
    binding_limit: str | None
    """If it is not feasible, what the design misses by most: the name of a constraint,
    `bounds.mass_flow` or `reliability`."""
    active_limits: list[str]
    """What the design is on or past: constraints, `reliability`, and bounds as `bounds.d.low`."""
    alternatives: list[DesignSummary]
    """The next best designs, each with another layout or number of rows or holes; best first."""
    reliability: Verification | None
    """Where the request asks for it."""
    start: Simulation | None
    """Of the request's start, or else of the one that the case or a penalty method supplied."""
    evaluations: int
    """Simulations, with any samples."""
    stopping_reason: StoppingReason
    history: list[Progress]
    """The best design after each improvement, thinned to at most 100."""
    bounds: dict[str, tuple[float, float]]
    """The bounds that were searched, with their defaults filled in."""
    held_by_defaults: list[DefaultBound] = Field(default_factory=list)
    """The default bounds whose relaxing gives a better design, the greatest gain first."""
    zones: int = 1
    """The most that the design was allowed."""
    method: Method
    goal: Goal
    pitch: Pitch
    seed: int
    warnings: list[Notice]
    """About the search. Those about the design are in `simulation`."""


def outcome_in_words(optimization: Optimization) -> str:
    """Its message. One that was stored with a plain pass gets the caveat that it lacked."""
    caveat, message = caveat_of(optimization.simulation), optimization.message
    if not optimization.feasible or not caveat or caveat in message:
        return message
    return f"{message.replace('every limit', 'its constraints')} {caveat}"


class Front(Result):
    """Feasible designs, none of which is bettered in both the goal and the pressure drop."""

    points: list[DesignSummary]
    """By rising pressure drop. Empty if nothing is feasible."""
    feasible: bool
    """Whether there is any point."""
    message: str
    """The outcome in words."""
    nearest: Simulation | None
    """If nothing is feasible, the design that is nearest to it."""
    binding_limit: str | None
    """What that design misses by most."""
    evaluations: int
    """Simulations, with any samples."""
    bounds: dict[str, tuple[float, float]]
    """The bounds that were searched, with their defaults filled in."""
    goal: Goal
    pitch: Pitch
    seed: int
    warnings: list[Notice]
