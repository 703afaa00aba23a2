"""The global search: a best-first ranking of every cell.

Each cell gets a rough merit that flatters it. The cell that leads is then solved, and if it still
leads it is rounded to a design; so most cells cost one simulation, and designs come out best first.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS, Records
from nozzle.plate.search.history import Journal
from nozzle.plate.search.records import INFEASIBLE
from nozzle.plate.search.space import COUNT_SPACING, Counts, Space
from nozzle.plate.search.stages import SCOUR, SURVEY, explore, settle
from nozzle.plate.search.task import Candidate, Task

# What a cell has been through: a depth of `explore`, or this.
_SETTLED = SCOUR + 1
_ROWS_A_BATCH = 25_000
_LEADERS = 8


def best_designs(task: Task, space: Space, journal: Journal) -> Iterator[Candidate]:
    """The best feasible design of each hole pattern, best first; or else the nearest one alone."""
    ranking = _Ranking(task, journal)
    ranking.add(space.cells.copy())
    if space.thinned:
        _fill_in(ranking, space)
    return ranking.designs()


class _Ranking:
    """The queue holds a merit, a stage, a batch, and a place in the order of its survey."""

    def __init__(self, task: Task, journal: Journal) -> None:
        self._task, self._journal = task, journal
        self._batches: list[tuple[Records, Counts]] = []
        self._queue: list[tuple[float, int, int, int]] = []
        self._taken: list[tuple[float, int, int, int]] = []

    def add(self, cells: Records) -> None:
        """Survey more cells."""
        task, first = self._task, not self._batches
        cost = np.cumsum(cells["rows"] + (task.gas.size + 4)) * (1 + task.record["inputs"])
        cuts = np.searchsorted(cost, np.arange(_ROWS_A_BATCH, cost[-1], _ROWS_A_BATCH)).tolist()
        for start, stop in pairwise(sorted({0, *cuts, cells.size})):
            batch = cells[start:stop]
            explore(*task.arguments, batch, SURVEY)
            self._batches.append((batch, batch["merit"].argsort(kind="stable")))
            self._enqueue(SURVEY, len(self._batches) - 1, 0)
            if first and stop < cells.size:
                self._preview(batch)
            self._journal.tick(0.7 * cost[stop - 1] / cost[-1] if first else None)

    def designs(self) -> Iterator[Candidate]:
        """From the best one on, each time that it is called."""
        queue, task = self._queue, self._task
        seen: set[tuple[bool, int, int]] = set()
        while self._taken:
            heapq.heappush(queue, self._taken.pop())
        while queue and (queue[0][0] < INFEASIBLE / 2 or not seen):
            entry = _, stage, number, place = heapq.heappop(queue)
            batch, order = self._batches[number]
            cell = batch[order[place] : order[place] + 1]
            if stage == _SETTLED:
                self._taken.append(entry)
                candidate = self._journal.note(task.judge(cell))
                if candidate.pattern not in seen:
                    seen.add(candidate.pattern)
                    yield candidate
                continue
            if stage == SURVEY and place + 1 < order.size:
                self._enqueue(SURVEY, number, place + 1)
            if stage < SCOUR:
                explore(*task.arguments, cell, stage + 1)
            else:
                settle(*task.arguments, cell)
            self._enqueue(stage + 1, number, place)
            self._journal.tick()

    def _enqueue(self, stage: int, number: int, place: int) -> None:
        batch, order = self._batches[number]
        if (merit := batch["merit"].item(order[place])) < math.inf:
            heapq.heappush(self._queue, (merit, stage, number, place))

    def _preview(self, batch: Records) -> None:
        """Give those who watch a long survey a design to look at."""
        cell = batch[[batch["merit"].argmin()]]
        self._journal.note(finish_cell(self._task, cell))


def finish_cell(task: Task, cell: Records) -> Candidate:
    """The best design of an array of one CELL, sought from its `x`."""
    cell = cell.copy()
    explore(*task.arguments, cell, SCOUR)
    settle(*task.arguments, cell)
    return task.judge(cell)


def _fill_in(ranking: _Ranking, space: Space) -> None:
    """Add the patterns around the leaders of a lattice, at ever closer spacing."""
    tried = set(
        zip(space.cells["rows"].tolist(), space.cells["holes_per_row"].tolist(), strict=True)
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
        found = [space.cells_of(np.array([r]), np.array([h])) for r, h in sorted(patterns - tried)]
        tried |= patterns
        cells = np.concatenate([space.cells[:0], *found])
        if cells.size:
            ranking.add(cells)
        elif spacing * max(map(max, leaders)) < 1.5:
            return
        else:
            spacing /= 2


def _around(count: int, spacing: float, most: int) -> Counts:
    return np.clip(count + max(round(spacing * count), 1) * np.arange(-2, 3), 1, most)
