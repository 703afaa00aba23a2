"""What a sizing gives back. All numbers are in SI units."""

from typing import Literal

from nozzle._schema import Notice, Result
from nozzle.network.model import Network
from nozzle.network.results import SteadyState


class SizedVariable(Result):
    label: str
    element: str | None
    elements: list[str] | None
    name: str
    unit: str
    """Empty for a group, whose value is a multiplier."""
    value: float
    """A drill, a whole number, or rounded to six digits. The whole result is for this value."""
    start: float
    """The network's own value."""
    bounds: tuple[float, float]
    on_bound: Literal["lower", "upper"] | None
    is_drill: bool


class SizedObjective(Result):
    reading: str
    case: str
    unit: str
    value: float
    start: float | None
    """With the network's own values, if it then has a solution."""
    without_drills: float | None
    """The least that was found with any values, where some are held to drills or whole numbers."""


class LimitState(Result):
    """One limit in one case."""

    reading: str
    case: str
    unit: str
    side: Literal["min", "max", "target"]
    limit: float
    value: float
    met: bool
    binding: bool
    """Whether it is broken, or met with less than 0.1 % to spare."""


class Sizing(Result):
    """The chosen properties, and the network that has them."""

    feasible: bool
    """Whether `network`, solved afresh, meets every limit in every case."""
    converged: bool
    """Whether the search ended at a local minimum of the objective, or else of the misses."""
    message: str
    objective: SizedObjective | None
    variables: list[SizedVariable]
    """In the request's order."""
    limits: list[LimitState]
    binding_limit: LimitState | None
    """If it is not feasible, the limit that is missed by most."""
    network: Network
    cases: dict[str, SteadyState]
    """Each case's solution, by name."""
    evaluations: int
    """How often all the cases were solved."""
    warnings: list[Notice]
