"""From a plan to its best sizes, and from those to a design of whole micrometres."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

import numpy as np

from nozzle.plate.inputs import LAYOUTS, Zone, ZonedDesign
from nozzle.plate.model.correlation import XN_D_INLINE, XN_D_STAGGERED, XN_YN, YN_D
from nozzle.plate.model.mesh import resolving_cells
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.space import records
from nozzle.plate.search.space.bounds import Space
from nozzle.plate.search.space.records import INFEASIBLE, PER_METRE, XN, YN, ZN, Array, D
from nozzle.plate.search.zoning.descent import FIRST_D, FLOW, GAP, WORK, descend
from nozzle.plate.search.zoning.plans import DS, XNS, Plan

_Box = tuple[Array, Array]

# The first radius of a descent and its tolerance: from a neighbour's sizes, and while rounding.
_ROUGH, _FINE = (0.15, 1e-4), (0.01, 1e-6)
# Up to this many zones, diameters are rounded one at a time and the rest make up for each.
_ONE_AT_A_TIME = 6
# By which the limits are tightened, in turn, until the rounded design meets them.
_CUSHIONS = (0.0, 5e-5, 3e-4, 2e-3)
_ROUGH_MESH = 400


class Sizer:
    """Solves plans within one space. Lengths are in micrometres."""

    def __init__(self, task: Task, space: Space) -> None:
        self._task, self._space = task, space
        self._works = np.zeros(1, WORK)
        self._work = self._works[0]
        self._work["longest"], self._work["free_pitch"] = space.length, not space.even
        self._layouts = set(space.boxes["staggered"].tolist())

    def holds(self, plan: Plan) -> bool:
        return self._box(plan) is not None

    def solve(self, plan: Plan, to_beat: float) -> Plan | None:
        """With its best sizes on a coarse mesh. None if the space holds no such plate, or if
        choosing among the drills could not bring it under `to_beat`."""
        if (box := self._box(plan)) is None:
            return None
        plan = self._descend(plan, box, _ROUGH)
        if not self._space.drills.size:
            return plan
        return self._choose_diameters(plan, box, _ROUGH)[0] if plan.merit < to_beat else None

    def finish(self, plan: Plan) -> Candidate | None:
        """A solved plan as a design, on the simulation's own mesh. None if it is uniform."""
        box, best = self._box(plan), None
        assert box is not None
        if self._space.drills.size:
            box = _held(box, DS, plan.x[DS])
        for cushion in _CUSHIONS:
            self._work["cushion"] = cushion
            plan = self._descend(plan, box, _FINE)
            rounded = self._round(plan, box)
            self._work["cushion"] = 0
            for candidate in filter(None, map(self._judge, rounded)):
                best = candidate if best is None or candidate.merit < best.merit else best
            if plan.merit > INFEASIBLE / 2 or (best and best.feasible):
                break
        return best

    def _box(self, plan: Plan) -> _Box | None:
        """Whole bounds, with those that each zone's yn sets. None if no sizes fit."""
        space, holes = self._space, np.array(plan.holes)
        if plan.staggered not in self._layouts or not 1 < sum(plan.rows) <= MAX_ROWS:
            return None
        if not 0 < min(plan.holes) <= max(plan.holes) <= MAX_HOLES_PER_ROW:
            return None
        yn = space.width / holes
        low, high = np.empty((2, plan.x.size))
        low[GAP], high[GAP] = space.low[ZN], space.high[ZN]
        low[FLOW], high[FLOW] = space.low[records.FLOW], space.high[records.FLOW]
        smallest, largest = (
            space.drills[[0, -1]] if space.drills.size else (space.low[D], space.high[D])
        )
        low[DS] = np.maximum(np.ceil(yn / YN_D[1] - 1e-10), smallest)
        high[DS] = np.minimum(np.floor(yn / YN_D[0] + 1e-10), largest)
        least, most = XN_D_STAGGERED if plan.staggered else XN_D_INLINE
        low[XNS] = np.maximum(
            np.ceil(np.maximum(XN_YN[0] * yn, least * low[DS]) - 1e-10), space.low[XN]
        )
        high[XNS] = np.minimum(
            np.floor(np.minimum(XN_YN[1] * yn, most * high[DS]) + 1e-10), space.high[XN]
        )
        reach = np.dot(plan.rows, high[XNS]) + (sum(plan.rows) if space.even else high[XNS][-1])
        fits = space.low[YN] <= yn.min() + 1e-6 and yn.max() < space.high[YN] + 1
        fits = fits and np.dot(plan.rows, low[XNS]) <= space.length < reach
        return (low, high) if fits and (low <= high).all() else None

    def _descend(self, plan: Plan, box: _Box, accuracy: tuple[float, float]) -> Plan:
        task, work, n, rows = self._task, self._work, plan.x.size, sum(plan.rows)
        zones = work["zones"][: len(plan.rows)]
        zones["rows"], zones["holes_per_row"], zones["staggered"] = (
            plan.rows,
            plan.holes,
            plan.staggered,
        )
        work["count"], work["x"][:n], (work["low"][:n], work["high"][:n]) = zones.size, plan.x, box
        # Pitches that are held, at their bounds or by rounding, may fall a little short.
        longest = np.dot(plan.rows, box[1][XNS])
        work["shortest"] = (
            min(self._space.length, longest) if self._space.even else self._space.length + 2 * rows
        )
        cells = int(task.record["point"]["wall_cells"]) or resolving_cells(task.mesh, rows)
        if accuracy is _ROUGH:
            cells = min(cells, max(min(cells // 3, _ROUGH_MESH // rows), 2))
        with task.changed(wall_cells=cells, zoned=True, graded=True, extra_length=0):
            merit = descend(*task.arguments, self._works, *accuracy)
        return replace(plan, x=work["x"][:n].copy(), merit=merit)

    def _best_of(
        self,
        plan: Plan,
        box: _Box,
        place: slice,
        choices: list[Array],
        accuracy: tuple[float, float],
    ) -> tuple[Plan, _Box]:
        """Hold the variables at `place` at the best of `choices`, with the others solved again."""
        distinct = {choice.tobytes(): choice for choice in choices}.values()
        boxes = [_held(box, place, choice) for choice in distinct]
        return min(((self._descend(plan, b, accuracy), b) for b in boxes), key=lambda t: t[0].merit)

    def _choose_diameters(
        self, plan: Plan, box: _Box, accuracy: tuple[float, float]
    ) -> tuple[Plan, _Box]:
        places = [slice(j, j + 1) for j in range(FIRST_D, plan.x.size, 2)]
        for place in places if len(places) <= _ONE_AT_A_TIME else [DS]:
            values, low, high = plan.x[place], box[0][place], box[1][place]
            if (low == high).all():
                continue
            below, above = _either_side(values, self._space.drills)
            below, above = np.where(below < low, above, below), np.where(above > high, below, above)
            if (below < low).any() or (below > high).any():
                return replace(plan, merit=math.inf), box
            nearest = np.where(values - below < above - values, below, above)
            plan, box = self._best_of(plan, box, place, [nearest, below, above], accuracy)
        return plan, box

    def _round(self, plan: Plan, box: _Box) -> list[Plan]:
        """The diameters, the gap, the pitches and the flow, in that order."""
        plan, box = self._choose_diameters(plan, box, _FINE)
        gap = slice(GAP, GAP + 1)
        plan, box = self._best_of(plan, box, gap, [*_either_side(plan.x[gap], np.empty(0))], _FINE)
        pitches, above = _either_side(plan.x[XNS], np.empty(0))
        spare = self._space.length - np.dot(plan.rows, pitches) + 1e-6
        for k in np.argsort(pitches - plan.x[XNS], kind="stable"):
            if above[k] > pitches[k] and plan.rows[k] <= spare:
                pitches[k], spare = above[k], spare - plan.rows[k]
        cushion, self._work["cushion"] = self._work["cushion"], 0
        plan = self._descend(plan, _held(box, XNS, pitches), _FINE)
        self._work["cushion"] = cushion
        # Six digits, so that a result can be typed again.
        scale = 10.0 ** (5 - math.floor(math.log10(plan.x[FLOW])))
        sides: tuple[tuple[Callable[[float], int], float], ...] = (
            (math.ceil, 0.05),
            (math.floor, -0.05),
        )
        flows = {
            min(max(side(plan.x[FLOW] * scale + nudge) / scale, box[0][FLOW]), box[1][FLOW])
            for side, nudge in sides
        }
        return [
            replace(plan, x=np.r_[plan.x[GAP], flow, plan.x[FLOW + 1 :]]) for flow in sorted(flows)
        ]

    def _judge(self, plan: Plan) -> Candidate | None:
        sizes = (plan.x[part] / PER_METRE for part in (XNS, DS))
        lines = zip(plan.holes, *(part.tolist() for part in sizes), plan.rows, strict=True)
        zones = [
            Zone(
                rows=sum(line[3] for line in run),
                holes_per_row=holes,
                xn=xn,
                d=d,
                layout=LAYOUTS[plan.staggered],
            )
            for (holes, xn, d), run in groupby(lines, key=lambda line: line[:3])
        ]
        overrun = np.dot(plan.rows, plan.x[XNS]) > self._space.length + 1e-6
        if len(zones) == 1 or overrun or (plan.x[DS] % 1).any():
            return None
        merit = self._descend(plan, (plan.x, plan.x), _FINE).merit
        with self._task.without_scatter():
            nominal = self._descend(plan, (plan.x, plan.x), _FINE).merit
        design = ZonedDesign(zn=plan.x[GAP] / PER_METRE, zones=zones)
        return self._task.zoned_candidate(design, merit, nominal)


def _held(box: _Box, place: slice, values: Array) -> _Box:
    low, high = box[0].copy(), box[1].copy()
    low[place] = high[place] = values
    return low, high


def _either_side(values: Array, drills: Array) -> tuple[Array, Array]:
    """The nearest drills, or else whole numbers; the same twice for a value that is on one."""
    if not drills.size:
        return np.floor(values + 1e-4), np.ceil(values - 1e-4)
    below = np.searchsorted(drills, values + 1e-4) - 1
    return drills[below.clip(0)], drills[
        np.searchsorted(drills, values - 1e-4).clip(max=drills.size - 1)
    ]
