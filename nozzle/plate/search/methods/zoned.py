"""The search among zoned plates: a walk from plan to neighbouring plan, one level after another.

A first walk, with about a zone a row, finds the patterns that zoning favours. Then each number of
zones starts from those and from the best plans with fewer. No level depends on how many zones were
asked for, so more of them never give a worse design.
"""

import math
from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np

from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.inputs import SearchProblem
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.methods.ranking import survey
from nozzle.plate.search.space.bounds import Space
from nozzle.plate.search.space.records import FLOW, ZN, D
from nozzle.plate.search.zoning.descent import MOST_ZONES
from nozzle.plate.search.zoning.plans import Plan
from nozzle.plate.search.zoning.sizing import Sizer

_LEVELS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 48, MOST_ZONES)
# Past this many zones it hardly matters where their borders lie, and one start is enough.
_FEW = 5
_SCOUTING_ZONES = 10
_UNIFORM_STARTS = 24
_LEADERS = 5
_RESTARTS = 4
_MOST_EXPANSIONS = 30
_LEAST_GAIN = 2e-4
_CONTENDING = 0.015

_Moves = Callable[[Plan], Iterable[Plan]]


class _Walk:
    """The plans of one level that have been solved."""

    def __init__(self, sizer: Sizer, history: History) -> None:
        self._sizer, self._history = sizer, history
        self._tried: set[tuple[object, ...]] = set()
        self._best: dict[tuple[object, ...], Plan] = {}
        self._rng = np.random.default_rng(0)

    def leaders(self, count: int) -> list[Plan]:
        """The best plan of each of the best patterns."""
        return sorted(self._best.values(), key=lambda plan: plan.merit)[:count]

    def add(self, plans: Iterable[Plan], *, again: bool = False) -> None:
        for plan in plans:
            key = plan.pattern, plan.rows, plan.holes
            if key in self._tried and not again:
                continue
            self._tried.add(key)
            to_beat = min((best.merit for best in self._best.values()), default=math.inf) + 0.01
            if (solved := self._sizer.solve(plan, to_beat)) and solved.merit < math.inf:
                known = self._best.get(solved.pattern)
                if known is None or solved.merit < known.merit - _LEAST_GAIN * again:
                    self._best[solved.pattern] = solved
            self._history.tick()

    def climb(self, moves: _Moves, width: int) -> None:
        """Try the neighbours of the `width` leaders, until none of those changes."""
        expanded: list[Plan] = []
        while len(expanded) < _MOST_EXPANSIONS:
            fresh = (plan for plan in self.leaders(width) if not any(plan is e for e in expanded))
            if (plan := next(fresh, None)) is None:
                return
            expanded.append(plan)
            self.add(moves(plan))
            if width > 1:
                self.add((plan.shaken(self._rng) for _ in range(_RESTARTS)), again=True)


class ZonedSearch:
    """Searches of one task. It remembers their plans, as starts for a search much like them."""

    def __init__(self, problem: SearchProblem, task: Task, space: Space, history: History) -> None:
        self._problem, self._task, self._space, self._history = problem, task, space, history
        self._sizer = Sizer(task, space)
        self.known: list[Plan] = []

    def thorough(self) -> list[Candidate]:
        """The designs that came out best at each number of zones, best first."""
        uniform = self._uniform_starts(_UNIFORM_STARTS)
        scouts = self._walk(plan.rezoned(sum(plan.rows), _SCOUTING_ZONES) for plan in uniform)
        scouts.climb(lambda plan: plan.other_patterns(_SCOUTING_ZONES), _LEADERS)
        fewer, found = uniform[:_LEADERS], []
        levels = [zones for zones in _LEVELS if zones <= self._problem.zones]
        for done, zones in enumerate(levels, 1):
            width = _LEADERS if zones <= _FEW else 1
            starts = [*scouts.leaders(2 * width), *fewer]
            walk = self._walk(plan.rezoned(sum(plan.rows), zones) for plan in starts)
            if zones <= _FEW:
                walk.add(split for plan in fewer for split in plan.splits())
            walk.climb(self._moves(zones), width)
            fewer = walk.leaders(width)
            found += self._finish(walk, zones, width)
            self._history.tick(0.7 + 0.3 * done / (len(levels) + 1))
            if all(sum(plan.rows) <= zones for plan in (*scouts.leaders(1), *fewer[:1])):
                break
        return sorted(found, key=lambda candidate: candidate.merit)

    def quick(self, starts: Iterable[Plan]) -> list[Candidate]:
        """One short walk, from `starts`."""
        zones = min(self._problem.zones, MOST_ZONES)
        walk = self._walk(p.rezoned(sum(p.rows), zones) if len(p.rows) == 1 else p for p in starts)
        walk.climb(self._moves(zones), 1)
        return sorted(self._finish(walk, zones, 1), key=lambda candidate: candidate.merit)

    def best(self) -> Candidate | None:
        """Thorough at first, and then quick, for a task whose limits have moved a little."""
        recent = self.known[-4 * _LEADERS :]
        found = self.quick(recent + self._uniform_starts(2)) if recent else self.thorough()
        return found[0] if found else None

    def _walk(self, starts: Iterable[Plan]) -> _Walk:
        walk = _Walk(self._sizer, self._history)
        walk.add(starts)
        return walk

    def _moves(self, zones: int) -> _Moves:
        if zones > _FEW:
            return lambda plan: plan.other_patterns(zones)
        return lambda plan: chain(plan.other_borders(), plan.other_patterns(zones))

    def _finish(self, walk: _Walk, zones: int, width: int) -> list[Candidate]:
        plans = walk.leaders(width)
        if self._problem.vary_holes:
            borders = Plan.other_borders if zones <= _FEW else lambda plan: ()
            walk.climb(lambda plan: chain(plan.other_holes(), borders(plan)), min(width, 2))
            plans += [plan for plan in walk.leaders(1) if len(set(plan.holes)) > 1]
        self.known += plans[::-1]
        # Rounding on the full mesh is dear, and seldom changes the order of plans by more.
        plans = [plan for plan in plans if plan.merit < plans[0].merit + _CONTENDING]
        return [self._history.note(c) for c in map(self._sizer.finish, plans) if c is not None]

    def _uniform_starts(self, count: int) -> list[Plan]:
        """The patterns that lead the survey of uniform plates, each as a plan of one zone."""
        plans: dict[tuple[object, ...], Plan] = {}
        for region in survey(self._task, self._space, self._history):
            x, rows = region["x"], int(region["rows"])
            sizes = np.array([x[ZN], x[FLOW], self._space.length / rows, x[D]])
            plan = Plan(bool(region["staggered"]), (rows,), (int(region["holes_per_row"]),), sizes)
            if plan.pattern not in plans and self._sizer.holds(plan):
                plans[plan.pattern] = plan
            if len(plans) == count:
                break
        return list(plans.values())
