"""The best design of one region, by sequential linear programming in logarithms. Compiled.

The ratios are linear there and the rest nearly so, and the optimum is usually a vertex, which
these steps reach as fast as Newton's. Elsewhere a variable that turns back has its step halved.
"""

import math

from nozzle._jit import inline_kernel
from nozzle.plate.model.compiling import inner_kernel
from nozzle.plate.model.records import Record, Records
from nozzle.plate.search.descent.measure import measure, merit, violation
from nozzle.plate.search.descent.simplex import solve_program
from nozzle.plate.search.space.records import (
    DIFFERENCE,
    OBJECTIVE,
    RATIOS,
    VARIABLES,
    VIOLATION_WEIGHT,
    WALL,
)
from nozzle.plate.search.space.regions import pull_inside

_DIFFERENCE_STEP = 1e-5
_FIRST_RADIUS = 1.0
_MOST_STEPS = 60
_LEAST_GAIN = 2e-5
_LINEAR_ROUNDING = 1e-10
_PATIENCE = 300


@inner_kernel
def descend(
    task: Record,
    gas: Records,
    rows: Records,
    region: Record,
    tolerance: float,
    leeway: float,
    reuse: bool,
) -> None:
    """Move `region.x` to a local optimum, and set `region.merit` to the linear model's value there.

    It stops at a step below `tolerance`, a relative change. Each constraint is eased by what a
    change of `leeway` in every variable, and in the heat transfer, could do to it. With `reuse`,
    the first step takes the slopes that the last descent left.
    """
    program, free, radius, last = task.program, task.free, task.radius, task.last_step
    pull_inside(region)
    n = 0
    for j in range(VARIABLES):
        if region.low[j] < region.high[j]:
            free[n], radius[n], last[n] = j, _FIRST_RADIUS, 0.0
            n += 1
    program.variables = n

    for steps in range(_MOST_STEPS):
        measure(task, gas, rows, region)
        objective, broken = task.values[OBJECTIVE], violation(task)
        region.merit = merit(objective, broken)
        for k in range(task.measures):
            task.base[k] = task.values[k]
        if n == 0:
            return
        if steps or not reuse:
            _differentiate(task, gas, rows, region)
        _linearize(task, region, leeway)
        solve_program(program)

        change, still_broken = _predict(program)
        size, held_back, limited = 0.0, False, False
        for i in range(n):
            step = program.step[i]
            size = max(size, abs(step))
            at_radius = abs(step) > 0.999 * radius[i]
            limited |= at_radius
            if step * last[i] < 0:
                radius[i] = max(abs(step) / 2, radius[i] / 8)
            elif at_radius and last[i] != 0:
                radius[i] *= 1.5
                held_back = True
            last[i] = step
        # A short radius must not pass for a limit that cannot be met.
        held_back |= limited and 0 < still_broken < _PATIENCE * (broken - still_broken)
        gain = VIOLATION_WEIGHT * (broken - still_broken) - change
        flat = abs(gain) < _LEAST_GAIN * (1 + VIOLATION_WEIGHT * still_broken) and not held_back
        if (flat and size >= tolerance) or steps == _MOST_STEPS - 1:
            return
        for i in range(n):
            region.x[free[i]] *= math.exp(program.step[i])
        pull_inside(region)
        if size < tolerance and not held_back:
            region.merit = merit(objective + change, still_broken)
            return


@inline_kernel
def _differentiate(task: Record, gas: Records, rows: Records, region: Record) -> None:
    for i in range(task.program.variables):
        j = task.free[i]
        kept = region.x[j]
        region.x[j] = kept * math.exp(_DIFFERENCE_STEP)
        measure(task, gas, rows, region)
        region.x[j] = kept
        for k in range(task.measures):
            task.slopes[k, j] = (task.values[k] - task.base[k]) / _DIFFERENCE_STEP


@inner_kernel
def _linearize(task: Record, region: Record, leeway: float) -> None:
    """State the program for the next step, less the rows that cannot bind."""
    program, free, x = task.program, task.free, region.x
    n = program.variables
    program.size = 0
    for i in range(n):
        j = free[i]
        program.cost[i] = task.slopes[OBJECTIVE, j]
        _add_difference(task, j, -1, min(math.log(region.high[j] / x[j]), task.radius[i]))
        _add_difference(task, -1, j, min(math.log(x[j] / region.low[j]), task.radius[i]))
    for k in range(len(RATIOS)):
        a, b = RATIOS[k]
        if region.high[a] > region.most[k] * region.low[b]:
            _add_difference(task, a, b, max(math.log(region.most[k] * x[b] / x[a]), 0.0))
        if region.low[a] < region.least[k] * region.high[b]:
            _add_difference(task, b, a, max(math.log(x[a] / (region.least[k] * x[b])), 0.0))
    for k in range(1, task.measures):
        row = program.size
        room, reach = leeway * _response(task, k) - task.base[k], 0.0
        for i in range(n):
            slope = program.rows[row, i] = task.slopes[k, free[i]]
            room += leeway * abs(slope)
            reach += abs(slope) * program.bound[2 * i if slope > 0 else 2 * i + 1]
        if reach > room:
            program.bound[row], program.weight[row] = room, VIOLATION_WEIGHT
            program.size += 1


@inline_kernel
def _response(task: Record, k: int) -> float:
    """About the most that constraint `k` changes with the logarithm of the heat transfer."""
    wall, coolant = task.outcome.wall_temperature_rms, task.point.coolant_temperature
    span = task.point.gas_temperature - coolant
    if k == WALL:
        return 0.25 * span / wall
    return (wall - coolant) / span if k == DIFFERENCE else 1.0


@inline_kernel
def _add_difference(task: Record, plus: int, minus: int, bound: float) -> None:
    """Add a row that must hold: one variable's step less another's, with -1 for neither."""
    program = task.program
    row = program.size
    for i in range(program.variables):
        program.rows[row, i] = (task.free[i] == plus) - (task.free[i] == minus)
    program.bound[row], program.weight[row] = bound, math.inf
    program.size += 1


@inline_kernel
def _predict(program: Record) -> tuple[float, float]:
    """The change in the objective that the step should bring, and the violation that it leaves."""
    change = broken = 0.0
    for i in range(program.variables):
        change += program.cost[i] * program.step[i]
    for row in range(program.size):
        if program.weight[row] < math.inf:
            excess = -program.bound[row]
            for i in range(program.variables):
                excess += program.rows[row, i] * program.step[i]
            if excess > _LINEAR_ROUNDING:
                broken += excess
    return change, broken
