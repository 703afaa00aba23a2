"""The looks that the global search takes at a region, each dearer and surer. Compiled."""

import math
from typing import cast

import numpy as np

from nozzle._jit import inline_kernel
from nozzle.plate.model.compiling import kernel
from nozzle.plate.model.records import Record, Records
from nozzle.plate.search.descent.steps import descend
from nozzle.plate.search.space.records import (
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
from nozzle.plate.search.space.regions import fix

SURVEY, SOLVE, RESTART = range(3)
_OPTIMISM = (0.025, 0.003, 0.0)

# A survey ends on a step of this size, and eases the constraints by this leeway.
_ROUGH = 0.15
_LEEWAY = 0.015

# Slopes serve for regions whose numbers of rows and of holes differ by less than this factor.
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
def explore(tasks: Records, gas: Records, rows: Records, regions: Records, depth: int) -> None:
    """Seek each region's best design, and give it a merit that is less optimistic with `depth`.

    A SURVEY mostly takes one simulation: its descent starts where that in the region before ended,
    and with its slopes. SOLVE converges from where the region stands, and RESTART from its corners.
    """
    task, survey = tasks[0], depth == SURVEY
    tolerance, leeway = (_ROUGH, _LEEWAY) if survey else (10 * _FINE, 0.0)
    source = -1
    for i in range(regions.size):
        region, before = regions[i], regions[max(i - 1, 0)]
        usual_flow = _USUAL_FLOW * region.low[D] * region.rows * region.holes_per_row
        if survey:
            if i == 0 or region.least[GAP_RATIO] != before.least[GAP_RATIO]:
                source = -1
                for j in range(VARIABLES):
                    region.x[j] = (
                        usual_flow if j == FLOW else math.sqrt(region.low[j] * region.high[j])
                    )
            else:
                for j in range(VARIABLES):
                    region.x[j] = before.x[j]
                region.x[FLOW] = max(region.x[FLOW], _FAINT * usual_flow)
        reuse = survey and source >= 0 and _alike(region, regions[source], gas.size > 0)
        simulated = task.evaluations
        descend(task, gas, rows, region, tolerance, leeway, reuse)
        if not reuse or task.evaluations > simulated + 1 + task.inputs:
            source = i

        # Under the cap that the temperature difference sets, the most uneven cooling wins, and
        # that is found in the corners.
        corners = 1 if task.base[DIFFERENCE] > -0.02 else 0
        if depth == RESTART or (depth == SOLVE and region.merit > INFEASIBLE / 2):
            corners = 3
        task.spare[1] = region
        for corner in range(corners):
            task.spare[0] = task.spare[1]
            other, source = task.spare[0], -1
            _cross_over(other, corner != 1, corner > 0)
            other.x[FLOW] = usual_flow
            descend(task, gas, rows, other, tolerance, leeway, _AFRESH)
            if other.merit < region.merit:
                regions[i] = other
        region.merit -= _OPTIMISM[depth]


@inline_kernel
def _alike(region: Record, other: Record, gas_varies: bool) -> bool:
    """Whether the slopes that were taken in `other` serve for `region`."""
    alike = region.staggered == other.staggered and (region.rows == other.rows or not gas_varies)
    alike &= 1 / _ALIKE < region.rows / other.rows < _ALIKE
    alike &= 1 / _ALIKE < region.holes_per_row / other.holes_per_row < _ALIKE
    for j in range(VARIABLES):
        alike &= other.low[j] < other.high[j] or region.low[j] == region.high[j]
    return alike


@inline_kernel
def _cross_over(region: Record, holes: bool, gap: bool) -> None:
    """Move to the far end of the region's diameters and pitches, of its gaps, or of both."""
    x = region.x
    gap_ratio, least, most = x[ZN] / x[D], region.least[GAP_RATIO], region.most[GAP_RATIO]
    if gap:
        gap_ratio = least if gap_ratio**2 > least * most else most
    for j in (XN, YN, D):
        if holes:
            x[j] = region.low[j] if x[j] ** 2 > region.low[j] * region.high[j] else region.high[j]
    x[ZN] = gap_ratio * x[D]


@kernel
def round_design(tasks: Records, gas: Records, rows: Records, regions: Records) -> None:
    """Round the design of an array of one solved region to whole micrometres, with its exact merit.

    The diameter goes to each side of its best value, and further if a feasible design is lost in
    the rounding. After each variable is rounded, those that are left make up for it.
    """
    task, region = tasks[0], regions[0]
    enough = INFEASIBLE / 2 if region.merit < INFEASIBLE / 2 else math.inf
    best, trial = task.spare[0], task.spare[1]
    best.merit = math.inf
    below = np.floor(region.x[D] + 1e-6)
    for attempt in range(_DIAMETERS_TRIED):
        d = below + (attempt + 1) // 2 if attempt % 2 else below - attempt // 2
        if region.low[D] <= d <= region.high[D]:
            task.spare[1] = region
            fix(trial, D, d)
            descend(task, gas, rows, trial, _FINE, 0.0, _AFRESH)
            for j in range(VARIABLES):
                if trial.low[j] < trial.high[j] and trial.merit < best.merit:
                    _round(task, gas, rows, j)
            if trial.merit < best.merit:
                task.spare[0] = trial
        if best.merit < enough and (attempt or region.x[D] - below < 1e-6):
            break
    for j in range(VARIABLES):
        region.x[j] = best.x[j]
    region.merit = best.merit


@inline_kernel
def _round(task: Record, gas: Records, rows: Records, j: int) -> None:
    """Hold variable `j` of the second spare region at the better of its two neighbouring values."""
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
