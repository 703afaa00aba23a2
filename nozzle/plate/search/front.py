"""The trade-off between the goal and the pressure drop.

Each point is a global search under a cap on the drop. The next cap goes into the gap where the
most area may be missing from under the front, so a step in the front costs few searches.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

from nozzle._progress import Progress, ProgressCallback, report
from nozzle._schema import Notice
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.methods.ranking import best_designs
from nozzle.plate.search.methods.zoned import ZonedSearch
from nozzle.plate.search.requests import FrontRequest
from nozzle.plate.search.results import DesignSummary, Front
from nozzle.plate.search.review.reliability import Choice, chooser
from nozzle.plate.search.review.verdict import search_warnings, shortfall, simulation_of, summarize
from nozzle.plate.search.space.bounds import design_space
from nozzle.plate.search.space.records import LEAST_DROP, MOST_HEAT

# Room above the least drop, in which to find the best design that has it.
_ROOM = 1.002
_JUST_UNDER = 1 - 1e-7
_HALVINGS = 2
_SEARCHES_A_POINT = 4


@dataclass
class _Point:
    choice: Choice
    drop: float
    value: float
    """Of the goal, with a sign that makes more better."""
    best_up_to: float
    """The highest cap under which no better design was found."""
    fruitless: int = 0
    """Searches in the gap above it that found none."""


class _Tracer:
    def __init__(self, request: FrontRequest, progress: ProgressCallback | None) -> None:
        self._request, self._progress = request, progress
        self.space, self.task = design_space(request), Task(request)
        self.points: list[_Point] = []
        self._history = History(self.task, request.goal, progress and self._relay)
        self._choose = chooser(request.reliability, request.seed, self.task, self._history)
        search = request, self.task, self.space, self._history
        self._zoned = ZonedSearch(*search) if request.zones > 1 else None

    def trace(self) -> Choice:
        """Fill `points`, and return the best design at any drop or else the nearest one."""
        record, wanted = self.task.record, self._request.points
        top = self._search(0.0)
        if not top.feasible:
            return top
        self._add(top, math.inf)

        goal, record["goal"] = record["goal"], LEAST_DROP
        lowest = self._search(0.0)
        record["goal"] = goal
        cap = _ROOM * lowest.candidate.outcome["pressure_drop"]
        for _ in range(_SEARCHES_A_POINT):
            if cap >= self.points[0].drop or self._add(self._search(cap), cap):
                break
            cap *= _ROOM**10

        for _ in range(_SEARCHES_A_POINT * wanted):
            gaps = [(a, b) for a, b in pairwise(self.points) if a.best_up_to < b.drop * _JUST_UNDER]
            if not gaps or len(self.points) >= wanted:
                break
            a, b = max(
                gaps, key=lambda g: (g[1].drop - g[0].best_up_to) * (g[1].value - g[0].value)
            )
            cap = (a.best_up_to + b.drop) / 2 if a.fruitless < _HALVINGS else b.drop * _JUST_UNDER
            if not self._add(self._search(cap), cap):
                a.best_up_to, a.fruitless = cap, a.fruitless + 1
        return top

    def _search(self, cap: float) -> Choice:
        self.task.record["most_drop"] = cap
        return self._choose(self._best)

    def _best(self) -> Candidate:
        uniform = next(best_designs(self.task, self.space, self._history))
        zoned = self._zoned and self._zoned.best()
        return zoned if zoned and zoned.merit < uniform.merit else uniform

    def _add(self, choice: Choice, cap: float) -> bool:
        """Keep a design unless it is dominated, and drop those that it dominates."""
        outcome = choice.candidate.outcome
        heat = self.task.record["goal"] == MOST_HEAT
        drop, value = (
            outcome["pressure_drop"],
            outcome["htc_rms"] if heat else -outcome["mass_flow"],
        )
        if not choice.feasible or any(p.drop <= drop and p.value >= value for p in self.points):
            return False
        kept = [p for p in self.points if p.drop < drop or p.value > value]
        self.points = sorted([*kept, _Point(choice, drop, value, cap)], key=lambda p: p.drop)
        return True

    def _relay(self, inner: Progress) -> None:
        found, wanted = len(self.points), self._request.points
        standing = Progress(
            evaluations=inner.evaluations,
            fraction=min(found / wanted, 1.0),
            message=f"{found} of at most {wanted} designs",
        )
        report(self._progress, standing)


def trade_off_front(request: FrontRequest, *, progress: ProgressCallback | None = None) -> Front:
    """The best feasible design at each pressure drop, from the least drop to the limit."""
    tracer = _Tracer(request, progress)
    top = tracer.trace()
    space, simulation = tracer.space, simulation_of(request, top.candidate)
    points = [summarize(request, point.choice) for point in tracer.points]
    if points:
        binding, message = None, _describe(points)
    else:
        binding, misses = shortfall(request, space, top, simulation)
        message = f"No design within the bounds is feasible. {misses}"
    report(progress, Progress(evaluations=tracer.task.evaluations, fraction=1, message=message))
    return Front(
        points=points,
        feasible=bool(points),
        message=message,
        nearest=None if points else simulation,
        binding_limit=binding,
        evaluations=tracer.task.evaluations,
        bounds=space.bounds,
        goal=request.goal,
        pitch=request.pitch,
        seed=request.seed,
        warnings=search_warnings(request, space, simulation) + _design_warnings(request, tracer),
    )


def _describe(points: list[DesignSummary]) -> str:
    first, last = points[0].pressure_drop, points[-1].pressure_drop
    if len(points) == 1:
        return f"One design, with a pressure drop of {first:,.6g} Pa, is as good as any other."
    return f"{len(points)} designs, with pressure drops from {first:,.6g} Pa to {last:,.6g} Pa."


def _design_warnings(request: FrontRequest, tracer: _Tracer) -> list[Notice]:
    """Each kind of warning that the points' simulations carry, once, with how many it concerns."""
    kinds: dict[str, list[tuple[float, str]]] = {}
    for point in tracer.points:
        for notice in simulation_of(request, point.choice.candidate).warnings:
            kinds.setdefault(notice.code, []).append((point.drop, notice.message))
    return [
        Notice(
            code=code,
            message=f"For {len(found)} of the {len(tracer.points)} designs, such as that at "
            f"{found[0][0]:,.6g} Pa: {found[0][1]}",
        )
        for code, found in kinds.items()
    ]
