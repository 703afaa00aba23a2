"""What an experiment needs of a kind of problem."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from time import thread_time
from typing import Any

from nozzle._schema import Notice
from nozzle.experiments.request import OwnTrial
from nozzle.experiments.results import Memory, Output, Place, Trial

ASK_SECONDS = 3.0
"""Of processor time, after which an ask returns the trials that it has."""


def stopwatch() -> Callable[[], bool]:
    """Tells whether ASK_SECONDS have been spent. Waiting for a busy machine does not count."""
    deadline = thread_time() + ASK_SECONDS
    return lambda: thread_time() > deadline


class Search(ABC):
    """Proposes places, and judges what is told of them. It keeps no state between calls."""

    objective: str
    maximize: bool
    outputs: list[Output]
    inputs: dict[str, str]
    """The SI unit of each of a place's settings, or `text`."""
    max_trials: int
    solver: str | None = None

    @abstractmethod
    def propose(
        self, trials: Sequence[Trial], count: int, memory: Memory
    ) -> tuple[list[Place], Memory]:
        """Up to `count` places that no trial has."""

    @abstractmethod
    def place(self, own: OwnTrial) -> Place:
        """The user's choice, if it can be run."""

    @abstractmethod
    def judge(self, place: Place, outputs: dict[str, float]) -> dict[str, Any]:
        """The fields of a trial that follow from its outputs: `objective`, `broken` and more."""

    def predict(self, trials: Sequence[Trial], places: Sequence[Place]) -> list[dict[str, float]]:
        """The outputs to expect at each place."""
        return [{} for _ in places]

    def doubts(self, trials: Sequence[Trial], best: Trial | None) -> list[Notice]:
        """What to know before relying on `best`."""
        return []

    def best(self, trials: Sequence[Trial]) -> Trial | None:
        """The best that was run and is feasible; of equals, the first."""
        feasible = (trial for trial in trials if trial.feasible)
        sign = -1 if self.maximize else 1
        return min(feasible, key=lambda trial: sign * (trial.objective or 0), default=None)
