"""The course of a search: its best design so far, its history, and its reports of progress."""

import math
import time

from nozzle._progress import Progress, ProgressCallback, report
from nozzle.plate.inputs import Design, ZonedDesign
from nozzle.plate.results import Simulation
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.inputs import Goal

_SECONDS_BETWEEN_REPORTS = 0.05
_LONGEST_HISTORY = 100


def _by_name(design: Design | ZonedDesign) -> dict[str, float | str]:
    if isinstance(design, Design):
        return vars(design)
    return {
        "zones": len(design.zones),
        "rows": sum(zone.rows for zone in design.zones),
        "holes_per_row": max(zone.holes_per_row for zone in design.zones),
        "zn": design.zn,
    }


class History:
    """Every improvement is reported at once, and otherwise a sign of life goes out at intervals."""

    def __init__(self, task: Task, goal: Goal, progress: ProgressCallback | None) -> None:
        self._best = math.inf
        self._task, self._progress = task, progress
        self._objective = "mass_flow" if goal == "least-coolant" else "htc_rms"
        self._standing = Progress()
        self._steps: list[Progress] = []
        self._fraction: float | None = None
        self._reported = -math.inf

    def note(self, candidate: Candidate) -> Candidate:
        """Keep `candidate` if it is the best so far, and hand it back."""
        if candidate.merit < self._best:
            self._enter(candidate, candidate.feasible)
        self.tick()
        return candidate

    def aside(self) -> "History":
        """For searches of other problems, which show signs of life but are no part of this one."""
        return History(self._task, "heat-transfer", self._progress and (lambda _: self.tick()))

    def tick(self, fraction: float | None = None) -> None:
        """Report if that is due. Raises Cancelled if the answer is to stop."""
        self._fraction = self._fraction if fraction is None else fraction
        now = time.monotonic()
        if self._progress is not None and now - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            update = {"evaluations": self._task.evaluations, "fraction": self._fraction}
            report(self._progress, self._standing.model_copy(update=update))

    def close(self, result: Candidate, feasible: bool, start: Simulation | None) -> list[Progress]:
        """Report the result, and return the improvements that led to it from `start`, thinned."""
        self._enter(result, feasible)
        self.tick(1.0)
        first = self._steps[0]
        if start is not None and start.feasible and first.objective is not None:
            value = getattr(start, self._objective)
            if value < first.objective if self._objective == "htc_rms" else value > first.objective:
                opening = Progress(objective=value, feasible=True, point=_by_name(start.design))
                self._steps.insert(0, opening)
        stride = math.ceil(len(self._steps) / (_LONGEST_HISTORY - 1))
        return self._steps[:-1:stride] + self._steps[-1:]

    def _enter(self, candidate: Candidate, feasible: bool) -> None:
        self._best = candidate.merit
        self._standing = Progress(
            evaluations=self._task.evaluations,
            objective=candidate.outcome[self._objective],
            feasible=feasible,
            point=_by_name(candidate.design),
        )
        self._steps.append(self._standing)
        self._reported = -math.inf
