"""The best sizes for one arrangement of zones, by sequential linear programming. Compiled.

The variables are the gap, the mass flow, and each zone's xn and d. A step is a relative change, in
which the ratios and the plate's length are exactly linear. A limit on the worst row is put on each
stretch of the wall, since a good zoning brings many of them to it at once.
"""

import math

import numpy as np

from nozzle._jit import inline_kernel
from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.correlation import (
    MAX_CROSSFLOW_RATIO,
    REYNOLDS,
    XN_D_INLINE,
    XN_D_STAGGERED,
    ZN_D,
)
from nozzle.plate.model.records import ZONE, Record, Records
from nozzle.plate.model.zones import lay_out
from nozzle.plate.search.descent.measure import assess, merit
from nozzle.plate.search.descent.simplex import solve_program
from nozzle.plate.search.space.records import (
    DIFFERENCE,
    DROP,
    MEASURES,
    OBJECTIVE,
    PER_METRE,
    WALL,
    program_type,
)

MOST_ZONES = 64
GAP, FLOW, FIRST_XN, FIRST_D = range(4)
"""Places among the variables. Zone k has its xn and d 2 k further on."""

_VARIABLES = 2 + 2 * MOST_ZONES
_STRETCHES = 96
_LOCAL_LIMITS = 5
_VALUES = MEASURES + _STRETCHES * _LOCAL_LIMITS

WORK = np.dtype(
    [
        ("count", np.int64),
        ("zones", ZONE, (MOST_ZONES,)),
        *((name, np.float64, (_VARIABLES,)) for name in ("x", "low", "high")),
        ("shortest", np.float64),  # the length that the zones cover, in micrometres
        ("longest", np.float64),
        ("free_pitch", np.bool_),  # whether they may fall short by one more pitch
        ("cushion", np.float64),  # by which each constraint is tightened
        # From here on, working space.
        ("free", np.int64, (_VARIABLES,)),
        *((name, np.float64, (_VARIABLES,)) for name in ("radius", "last_step", "line")),
        ("allowance", np.float64, (MEASURES,)),
        ("size", np.int64),
        ("values", np.float64, (_VALUES,)),
        ("base", np.float64, (_VALUES,)),
        ("slopes", np.float64, (_VALUES, _VARIABLES)),
        ("program", program_type(_VARIABLES, 2 * _VARIABLES + 4 * MOST_ZONES + 2 + _VALUES)),
    ],
    align=True,
)
"""One arrangement of zones, the bounds of its variables in micrometres and kg/s, and a point."""

_DIFFERENCE_STEP = 1e-6
_MOST_STEPS = 60
_WIDEST_RADIUS = 0.4
_PATIENCE = 12
_LIMIT_WEIGHT, _GEOMETRY_WEIGHT = 1e3, 1e6
# A slight liking for a low drop settles the variables on which the goal does not depend.
_TIE_BREAK = 1e-5
_SLACK = -5.0
_MET = 1e-9


@kernel
def descend(
    tasks: Records, gas: Records, rows: Records, works: Records, radius: float, tolerance: float
) -> float:
    """Move `x` to a local optimum, to about `tolerance` in the merit, and return that merit.

    Where no variable is free, the merit is exact and the task holds the simulation.
    """
    task, work = tasks[0], works[0]
    program, x, n = work.program, work.x, 0
    for j in range(2 + 2 * work.count):
        x[j] = min(max(x[j], work.low[j]), work.high[j])
        if work.low[j] < work.high[j]:
            work.free[n], work.last_step[n] = j, 0.0
            work.radius[n] = 3 * radius if j == FLOW else radius
            n += 1
    program.variables = n

    inputs, found = task.inputs, math.inf
    for steps in range(_MOST_STEPS):
        broken = _measure_with_scatter(task, gas, rows, work, inputs)
        objective = work.values[OBJECTIVE]
        if n == 0:
            found = merit(objective, broken + _misfit(work))
            break
        _differentiate(task, gas, rows, work)
        _linearize(work)
        before = _excess(program, 0.0)
        solve_program(program)
        after, change, size = _excess(program, 1.0), 0.0, 0.0
        for i in range(n):
            step, j = program.step[i], work.free[i]
            change += work.slopes[OBJECTIVE, i] * step
            size = max(size, abs(step))
            x[j] *= math.exp(step) if j == FLOW else 1 + step
            x[j] = min(max(x[j], work.low[j]), work.high[j])
            if step * work.last_step[i] < 0:
                work.radius[i] = max(abs(step) / 2, work.radius[i] / 4)
            elif steps > _PATIENCE and abs(step) < 0.999 * work.radius[i]:
                work.radius[i] *= 0.7
            elif work.last_step[i] != 0 and abs(step) > 0.999 * work.radius[i]:
                work.radius[i] = min(1.5 * work.radius[i], _WIDEST_RADIUS)
            work.last_step[i] = step
        if after < _MET and before < 30 * tolerance:
            found = objective + change
            if abs(change) < tolerance and before < tolerance:
                break
        else:
            found = merit(objective, max(broken + _misfit(work), _MET))
            if size < 1e-7 or (after >= _MET and before - after < 10 * tolerance * after):
                break
    task.inputs = inputs
    return found if found == found else math.inf


@inline_kernel
def _measure_with_scatter(
    task: Record, gas: Records, rows: Records, work: Record, inputs: int
) -> float:
    """`_measure`, after finding the allowances for scatter, which the slopes then take as fixed."""
    for k in range(MEASURES):
        work.allowance[k] = work.cushion * (0.1 if k == WALL else 1.0) if k else 0.0
    if inputs:
        task.inputs = inputs
        _measure(task, gas, rows, work)
        for k in range(1, DROP + 1 + 2 * task.point.reynolds_range + task.point.crossflow_range):
            work.allowance[k] += task.safety * task.spread[k]
        task.inputs = 0
    return _measure(task, gas, rows, work)


@inner_kernel
def _measure(task: Record, gas: Records, rows: Records, work: Record) -> float:
    """Simulate `work.x`, set `work.values`, and return the sum of the limits' violations."""
    point, values, allowance = task.point, work.values, work.allowance
    for k in range(work.count):
        work.zones[k].xn = work.x[FIRST_XN + 2 * k] / PER_METRE
        work.zones[k].d = work.x[FIRST_D + 2 * k] / PER_METRE
    lay_out(work.zones[: work.count], point, rows)
    point.zn, point.mass_flow = work.x[GAP] / PER_METRE, work.x[FLOW]
    assess(task, gas, rows)
    broken = 0.0
    for k in range(MEASURES):
        values[k] = task.values[k] + allowance[k] if k < task.measures else _SLACK
        broken += max(values[k], 0.0) if k else 0.0

    m = task.outcome.wall_cells
    cells, stretches = point.rows * m, min(point.rows * min(m, 2), _STRETCHES)
    crossflow = DROP + 1 + 2 * point.reynolds_range
    n = MEASURES
    for s in range(stretches):
        start, stop = s * cells // stretches, (s + 1) * cells // stretches
        wall = difference = fastest = ratio = 1e-9
        slowest = 1e9
        for j in range(start, stop):
            cell = rows[j].cell
            wall, difference = max(wall, cell.outer), max(difference, abs(cell.outer - cell.inner))
        for i in range((start + m - 1) // m, (stop + m - 1) // m):
            slowest, fastest = min(slowest, rows[i].reynolds), max(fastest, rows[i].reynolds)
            ratio = max(ratio, rows[i].crossflow_ratio)
        if point.limit_hottest_row:
            n = _localize(work, n, WALL, wall / point.wall_temperature_limit)
        if point.limit_largest_difference:
            n = _localize(work, n, DIFFERENCE, difference / point.wall_temperature_difference_limit)
        if point.reynolds_range:
            n = _localize(work, n, DROP + 1, REYNOLDS[0] / slowest)
            n = _localize(work, n, DROP + 2, fastest / REYNOLDS[1])
        if point.crossflow_range:
            n = _localize(work, n, crossflow, ratio / MAX_CROSSFLOW_RATIO)
    work.size = n
    return broken


@inline_kernel
def _localize(work: Record, n: int, limit: int, share: float) -> int:
    """Put one stretch's share of a limit at `n`, in place of the whole plate's."""
    work.values[limit], work.values[n] = _SLACK, math.log(share) + work.allowance[limit]
    return n + 1


@inline_kernel
def _differentiate(task: Record, gas: Records, rows: Records, work: Record) -> None:
    for k in range(work.size):
        work.base[k] = work.values[k]
    for i in range(work.program.variables):
        j = work.free[i]
        kept = work.x[j]
        work.x[j] = kept * (1 + _DIFFERENCE_STEP)
        _measure(task, gas, rows, work)
        work.x[j] = kept
        for k in range(work.size):
            work.slopes[k, i] = (work.values[k] - work.base[k]) / _DIFFERENCE_STEP


@inner_kernel
def _linearize(work: Record) -> None:
    """State the program for the next step, less the rows that cannot bind."""
    program, x, line = work.program, work.x, work.line
    n = program.variables
    for i in range(n):
        j = work.free[i]
        program.cost[i] = work.slopes[OBJECTIVE, i] + _TIE_BREAK * work.slopes[DROP, i]
        up, down = work.high[j] / x[j] - 1, 1 - work.low[j] / x[j]
        if j == FLOW:
            up, down = math.log(work.high[j] / x[j]), math.log(x[j] / work.low[j])
        for row, sign, room in ((2 * i, 1.0, up), (2 * i + 1, -1.0, down)):
            for other in range(n):
                program.rows[row, other] = sign if other == i else 0.0
            program.bound[row], program.weight[row] = min(room, work.radius[i]), math.inf
    program.size = 2 * n

    for rule in range(4 * work.count + 2):
        room = _geometry(work, rule)
        for i in range(n):
            program.rows[program.size, i] = line[work.free[i]]
        _keep(program, room, _GEOMETRY_WEIGHT)
    for k in range(1, work.size):
        for i in range(n):
            program.rows[program.size, i] = work.slopes[k, i]
        _keep(program, -work.base[k], _LIMIT_WEIGHT)


@inner_kernel
def _geometry(work: Record, rule: int) -> float:
    """The room that one rule leaves, with its slopes in `line`: four a zone, then the length's."""
    x, line = work.x, work.line
    for j in range(2 + 2 * work.count):
        line[j] = 0.0
    k, sign = rule // 4, 1.0 if rule % 2 else -1.0
    if k < work.count:
        d, size = FIRST_D + 2 * k, GAP if rule % 4 < 2 else FIRST_XN + 2 * k
        pitches = XN_D_STAGGERED if work.zones[k].staggered else XN_D_INLINE
        limit = (ZN_D if size == GAP else pitches)[rule % 2] * x[d]
        line[size], line[d] = sign * x[size] / limit, -sign
        return sign * (limit - x[size]) / limit
    covered = 0.0
    for k in range(work.count):
        pitches_counted = work.zones[k].rows + (
            work.free_pitch and sign < 0 and k == work.count - 1
        )
        covered += pitches_counted * x[FIRST_XN + 2 * k]
        line[FIRST_XN + 2 * k] = sign * pitches_counted * x[FIRST_XN + 2 * k] / work.longest
    return sign * ((work.longest if sign > 0 else work.shortest) - covered) / work.longest


@inner_kernel
def _misfit(work: Record) -> float:
    """How far the geometry is from its rules. It counts for more than any limit."""
    total = 0.0
    for rule in range(4 * work.count + 2):
        total += max(-_geometry(work, rule) - 1e-13, 0.0)
    return _GEOMETRY_WEIGHT / _LIMIT_WEIGHT * total if total > _MET else 0.0


@inner_kernel
def _keep(program: Record, room: float, weight: float) -> None:
    """Add the row that was just written, unless no step within the box can use up its room."""
    row, reach = program.size, 0.0
    for i in range(program.variables):
        slope = program.rows[row, i]
        reach += abs(slope) * program.bound[2 * i if slope > 0 else 2 * i + 1]
    if reach > room:
        program.bound[row], program.weight[row] = room, weight
        program.size += 1


@inner_kernel
def _excess(program: Record, share: float) -> float:
    """The linear model's violation after this share of the step."""
    total = 0.0
    for row in range(2 * program.variables, program.size):
        excess = -program.bound[row]
        for i in range(program.variables if share else 0):
            excess += share * program.rows[row, i] * program.step[i]
        if excess > 1e-11:
            total += excess * program.weight[row] / _LIMIT_WEIGHT
    return total
