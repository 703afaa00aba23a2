"""The looks that the global search takes at a cell, each dearer and surer. Compiled."""

import math
from typing import cast

import numpy as np

from nozzle._jit import inline_kernel, kernel
from nozzle.plate.model.records import Record, Records
from nozzle.plate.search.cells import fix
from nozzle.plate.search.descent import descend
from nozzle.plate.search.records import (
    DIFFERENCE,
    FLOW,
    GAP_RATIO,
    INFEASIBLE,
    VARIABLES,
    XN,
    YN,
    ZN,
    D,
)

SURVEY, SOLVE, SCOUR = range(3)
_DOUBTS = (0.025, 0.003, 0.0)

# A survey ends on a step of this size, and eases the constraints by this leeway.
_ROUGH = 0.15
_LEEWAY = 0.015

# Slopes serve for cells whose numbers of rows and of holes differ by less than this factor.
_ALIKE = 1.3

# kg/s through each micrometre of a hole's diameter, for a Reynolds number near 10,000. Far below
# that the wall no longer answers to the flow, and a descent would find no way up.
_USUAL_FLOW = 2.5e-7
_FAINT = 0.01

# A plain False would have the descent compiled a second time, for that constant.
_AFRESH = cast(bool, np.False_)

_FINE = 1e-4
_DIAMETERS_TRIED = 24


@kernel
def explore(tasks: Records, gas: Records, rows: Records, cells: Records, depth: int) -> None:
    """Seek each cell's best design, and give the cell a merit that flatters it less with `depth`.

    A SURVEY mostly takes one simulation: its descent starts where that in the cell before ended,
    and with its slopes. SOLVE converges from where the cell stands, and SCOUR from its far corners.
    """
    task, survey = tasks[0], depth == SURVEY
    tolerance, leeway = (_ROUGH, _LEEWAY) if survey else (10 * _FINE, 0.0)
    source = -1
    for i in range(cells.size):
        cell, before = cells[i], cells[max(i - 1, 0)]
        usual_flow = _USUAL_FLOW * cell.low[D] * cell.rows * cell.holes_per_row
        if survey:
            if i == 0 or cell.least[GAP_RATIO] != before.least[GAP_RATIO]:
                source = -1
                for j in range(VARIABLES):
                    cell.x[j] = usual_flow if j == FLOW else math.sqrt(cell.low[j] * cell.high[j])
            else:
                for j in range(VARIABLES):
                    cell.x[j] = before.x[j]
                cell.x[FLOW] = max(cell.x[FLOW], _FAINT * usual_flow)
        reuse = survey and source >= 0 and _alike(cell, cells[source], gas.size > 0)
        simulated = task.evaluations
        descend(task, gas, rows, cell, tolerance, leeway, reuse)
        if not reuse or task.evaluations > simulated + 1 + task.inputs:
            source = i

        # Under the cap that the temperature difference sets, the most uneven cooling wins, and
        # that is found in the corners.
        corners = 1 if task.base[DIFFERENCE] > -0.02 else 0
        if depth == SCOUR or (depth == SOLVE and cell.merit > INFEASIBLE / 2):
            corners = 3
        task.spare[1] = cell
        for corner in range(corners):
            task.spare[0] = task.spare[1]
            other, source = task.spare[0], -1
            _cross_over(other, corner != 1, corner > 0)
            other.x[FLOW] = usual_flow
            descend(task, gas, rows, other, tolerance, leeway, _AFRESH)
            if other.merit < cell.merit:
                cells[i] = other
        cell.merit -= _DOUBTS[depth]


@inline_kernel
def _alike(cell: Record, other: Record, gas_varies: bool) -> bool:
    """Whether the slopes that were taken in `other` serve for `cell`."""
    alike = cell.staggered == other.staggered and (cell.rows == other.rows or not gas_varies)
    alike &= 1 / _ALIKE < cell.rows / other.rows < _ALIKE
    alike &= 1 / _ALIKE < cell.holes_per_row / other.holes_per_row < _ALIKE
    for j in range(VARIABLES):
        alike &= other.low[j] < other.high[j] or cell.low[j] == cell.high[j]
    return alike


@inline_kernel
def _cross_over(cell: Record, holes: bool, gap: bool) -> None:
    """Move to the far end of the cell's diameters and pitches, of its gaps, or of both."""
    x = cell.x
    gap_ratio, least, most = x[ZN] / x[D], cell.least[GAP_RATIO], cell.most[GAP_RATIO]
    if gap:
        gap_ratio = least if gap_ratio**2 > least * most else most
    for j in (XN, YN, D):
        if holes:
            x[j] = cell.low[j] if x[j] ** 2 > cell.low[j] * cell.high[j] else cell.high[j]
    x[ZN] = gap_ratio * x[D]


@kernel
def settle(tasks: Records, gas: Records, rows: Records, cells: Records) -> None:
    """Round the design of an array of one solved cell to whole micrometres, with its exact merit.

    The diameter goes to each side of its best value, and further if a feasible design is lost in
    the rounding. After each variable is rounded, those that are left make up for it.
    """
    task, cell = tasks[0], cells[0]
    enough = INFEASIBLE / 2 if cell.merit < INFEASIBLE / 2 else math.inf
    best, trial = task.spare[0], task.spare[1]
    best.merit = math.inf
    below = np.floor(cell.x[D] + 1e-6)
    for attempt in range(_DIAMETERS_TRIED):
        d = below + (attempt + 1) // 2 if attempt % 2 else below - attempt // 2
        if cell.low[D] <= d <= cell.high[D]:
            task.spare[1] = cell
            fix(trial, D, d)
            descend(task, gas, rows, trial, _FINE, 0.0, _AFRESH)
            for j in range(VARIABLES):
                if trial.low[j] < trial.high[j] and trial.merit < best.merit:
                    _round(task, gas, rows, j)
            if trial.merit < best.merit:
                task.spare[0] = trial
        if best.merit < enough and (attempt or cell.x[D] - below < 1e-6):
            break
    for j in range(VARIABLES):
        cell.x[j] = best.x[j]
    cell.merit = best.merit


@inline_kernel
def _round(task: Record, gas: Records, rows: Records, j: int) -> None:
    """Hold variable `j` of the second spare cell at the better of its two neighbouring values."""
    spare = task.spare
    value = spare[1].x[j]
    for side in range(2):
        spare[2 + side] = spare[1]
        if j == FLOW:
            # Six digits, so that a result can be typed again.
            scale = 10.0 ** (5 - np.floor(math.log10(value)))
            held = (
                np.ceil(value * scale + 0.05) if side else np.floor(value * scale - 0.05)
            ) / scale
        else:
            held = np.ceil(value - 1e-6) if side else np.floor(value + 1e-6)
        fix(spare[2 + side], j, held)
        if side and spare[3].x[j] == spare[2].x[j]:
            spare[3].merit = math.inf
        else:
            descend(task, gas, rows, spare[2 + side], _FINE, 0.0, _AFRESH)
    spare[1] = spare[3 if spare[3].merit < spare[2].merit else 2]
