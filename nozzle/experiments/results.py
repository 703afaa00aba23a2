"""Trials, and where an experiment stands."""

from datetime import datetime
from typing import Literal

from nozzle._schema import Notice, Result
from nozzle.plate import Design

TrialStatus = Literal["pending", "told", "failed", "abandoned"]


class Output(Result):
    """A number that a run may tell."""

    name: str
    unit: str
    """SI; empty where the user declared the output."""
    required: bool
    min: float | None = None
    """The least that a feasible trial has, as `max` is the greatest."""
    max: float | None = None


class Place(Result):
    """What to run."""

    design: Design | None = None
    """For a plate."""
    mass_flow: float | None = None
    """The plate's coolant in kg/s, unless the outlet pressure sets it."""
    point: dict[str, int | float | str] | None = None
    """For any other problem: each variable's value."""

    def settings(self) -> dict[str, int | float | str]:
        """All of that, by name."""
        flow = {} if self.mass_flow is None else {"mass_flow": self.mass_flow}
        return dict(self.point or self.design or {}) | flow


class Trial(Place):
    """One run of the user's simulator or rig."""

    id: int
    """Counted from 1 within its experiment."""
    status: TrialStatus = "pending"
    chosen: bool = False
    """Whether the user chose it."""
    created_at: datetime
    predicted: dict[str, float] = {}  # noqa: RUF012 - pydantic copies defaults
    """For a plate: the outputs that the corrected model expected, before this run was told."""
    outputs: dict[str, float] | None = None
    """As told."""
    failed: str | None = None
    """Why the run gave no result."""
    objective: float | None = None
    feasible: bool | None = None
    """Whether it meets every limit; None until outputs are told."""
    broken: list[str] = []  # noqa: RUF012
    """The limits that it breaks."""
    estimated: dict[str, float] = {}  # noqa: RUF012
    """Limited outputs that were not told, by our model at the told heat transfer."""
    warnings: list[Notice] = []  # noqa: RUF012


class Asked(Result):
    """The answer to an ask."""

    trials: list[Trial]
    """Fewer than were wanted, or none, where the next depend on results that are still out."""
    finished: bool
    """Whether there is nothing more to run or to wait for."""
    message: str
    """Where the experiment stands, in words."""


class Standing(Result):
    """An experiment in brief."""

    objective: str
    """The name of what is minimized or maximized."""
    maximize: bool
    finished: bool
    """Whether there is nothing more to run or to wait for."""
    message: str
    """Where the experiment stands, in words."""
    counts: dict[TrialStatus, int]
    best: Trial | None
    """The best trial that was run and is feasible."""


class ExperimentState(Standing):
    """An experiment with all its trials."""

    solver: str | None
    """The one that proposes the points; None for a plate."""
    budget: int
    outputs: list[Output]
    trials: list[Trial]
    warnings: list[Notice]


class Memory(Result):
    """What a search keeps from one ask to the next, beside the trials."""

    ending: str | None = None
    """Why it has nothing more to propose. A new result clears it."""
    origin: int | None = None
    """The trial from which the solver last set out; None for the user's start."""
    step: float = 0.1
    """Its first step from there, as a share of each range."""
    restarts: int = 0
    path: list[int] = []  # noqa: RUF012
    """The trials whose outcomes the solver has been given since then, in order."""
