"""The global search: a best-first ranking of every region.

Each region gets a rough, optimistic merit. The region that leads is then solved, and if it still
leads it is rounded to a design; so most cost one simulation, and designs come out best first.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from nozzle.plate.model.mesh import wall_size
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS, Records
from nozzle.plate.search.descent.stages import RESTART, SURVEY, explore, round_design
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.space.bounds import COUNT_SPACING, Counts, Space
from nozzle.plate.search.space.records import INFEASIBLE

# What a region has been through: a depth of `explore`, or this.
_ROUNDED = RESTART + 1
_CELLS_A_BATCH = 25_000
_LEADERS = 8
_COARSER = 6


def best_designs(
    task: Task, space: Space, history: History, cutoff: float = math.inf
) -> Iterator[Candidate]:
    """The best feasible design of each hole pattern, best first; or else the nearest one alone.

    Designs whose merit is not under `cutoff` are left out.
    """
    ranking = _Ranking(task, history, cutoff)
    ranking.add(space.regions.copy())
    if space.thinned:
        _fill_in(ranking, space)
    return ranking.designs()


def survey(task: Task, space: Space, history: History) -> Records:
    """The space's regions, each with a rough design, the most promising first."""
    regions = space.regions.copy()
    _Ranking(task, history, math.inf).add(regions)
    return regions[regions["merit"].argsort(kind="stable")]


class _Ranking:
    """The queue holds a merit, a stage, a batch, and a place in the order of its survey."""

    def __init__(self, task: Task, history: History, cutoff: float) -> None:
        self._task, self._history, self._cutoff = task, history, cutoff
        self._batches: list[tuple[Records, Counts]] = []
        self._queue: list[tuple[float, int, int, int]] = []
        self._taken: list[tuple[float, int, int, int]] = []

    def add(self, regions: Records) -> None:
        """Survey more regions."""
        task, first = self._task, not self._batches
        cost = np.cumsum(wall_size(task.record["point"], regions["rows"]) + (task.gas.size + 4)) * (
            1 + task.record["inputs"]
        )
        cuts = np.searchsorted(cost, np.arange(_CELLS_A_BATCH, cost[-1], _CELLS_A_BATCH)).tolist()
        for start, stop in pairwise(sorted({0, *cuts, regions.size})):
            batch = regions[start:stop]
            # A coarser wall hides a little of the peak, which only adds to the survey's optimism.
            with task.changed(mesh=task.mesh // _COARSER):
                explore(*task.arguments, batch, SURVEY)
            self._batches.append((batch, batch["merit"].argsort(kind="stable")))
            self._enqueue(SURVEY, len(self._batches) - 1, 0)
            if first and stop < regions.size:
                self._preview(batch)
            self._history.tick(0.7 * cost[stop - 1] / cost[-1] if first else None)

    def designs(self) -> Iterator[Candidate]:
        """From the best one on, each time that it is called."""
        queue, task = self._queue, self._task
        seen: set[tuple[bool, int, int]] = set()
        while self._taken:
            heapq.heappush(queue, self._taken.pop())
        while queue and (queue[0][0] < INFEASIBLE / 2 or not seen):
            entry = _, stage, number, place = heapq.heappop(queue)
            batch, order = self._batches[number]
            region = batch[order[place] : order[place] + 1]
            if stage == _ROUNDED:
                self._taken.append(entry)
                candidate = self._history.note(task.judge(region))
                if candidate.pattern not in seen:
                    seen.add(candidate.pattern)
                    yield candidate
                continue
            if stage == SURVEY and place + 1 < order.size:
                self._enqueue(SURVEY, number, place + 1)
            if stage < RESTART:
                explore(*task.arguments, region, stage + 1)
            else:
                round_design(*task.arguments, region)
            self._enqueue(stage + 1, number, place)
            self._history.tick()

    def _enqueue(self, stage: int, number: int, place: int) -> None:
        batch, order = self._batches[number]
        if (merit := batch["merit"].item(order[place])) < self._cutoff:
            heapq.heappush(self._queue, (merit, stage, number, place))

    def _preview(self, batch: Records) -> None:
        """Give those who watch a long survey a design to look at."""
        region = batch[[batch["merit"].argmin()]]
        self._history.note(finish_region(self._task, region))


def finish_region(task: Task, region: Records) -> Candidate:
    """The best design of an array of one REGION, sought from its `x`."""
    region = region.copy()
    explore(*task.arguments, region, RESTART)
    round_design(*task.arguments, region)
    return task.judge(region)


def _fill_in(ranking: _Ranking, space: Space) -> None:
    """Add the patterns around the leaders of a lattice, at ever closer spacing."""
    tried = set(
        zip(space.regions["rows"].tolist(), space.regions["holes_per_row"].tolist(), strict=True)
    )
    spacing = COUNT_SPACING / 2
    while True:
        leaders = [leader.pattern[1:] for leader in islice(ranking.designs(), _LEADERS)]
        patterns = {
            (int(rows), int(holes))
            for leader in leaders
            for rows in _around(leader[0], spacing, MAX_ROWS)
            for holes in _around(leader[1], spacing, MAX_HOLES_PER_ROW)
        }
        found = [
            space.regions_of(np.array([r]), np.array([h])) for r, h in sorted(patterns - tried)
        ]
        tried |= patterns
        regions = np.concatenate([space.regions[:0], *found])
        if regions.size:
            ranking.add(regions)
        elif spacing * max(map(max, leaders), default=0) < 1.5:
            return
        else:
            spacing /= 2


def _around(count: int, spacing: float, most: int) -> Counts:
    return np.clip(count + max(round(spacing * count), 1) * np.arange(-2, 3), 1, most)
