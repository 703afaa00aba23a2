"""A design's objective and constraints, compiled, as the searches see them.

Each is a logarithm, so that it is nearly linear in the logarithms of the variables. A constraint
is the logarithm of value over limit, and is met where that is not above zero.
"""

import math

from nozzle._jit import inline_kernel
from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.flow import balance_pressure
from nozzle.plate.model.kernel import evaluate
from nozzle.plate.model.margins import (
    FIRST_OPTIONAL,
    IS_LOWER_LIMIT,
    PRESSURE_DROP,
    ROUNDING,
    WALL_TEMPERATURE,
    WALL_TEMPERATURE_DIFFERENCE,
    applies,
    values_and_limits,
)
from nozzle.plate.model.records import CONSTRAINT_COUNT, Record, Records
from nozzle.plate.search.space.records import (
    CORRELATION,
    DIFFERENCE,
    DROP,
    FLOW,
    INFEASIBLE,
    LEAST_FLOW,
    MOST_HEAT,
    OBJECTIVE,
    PER_METRE,
    PROBE,
    VIOLATION_WEIGHT,
    WALL,
    XN,
    YN,
    ZN,
    D,
)
from nozzle.plate.studies.tolerances.scatter import evaluate_sample

# Less than the simulator forgives, so that a value equal to its limit but for rounding meets it.
_ROUNDING = ROUNDING / 2


@inner_kernel
def measure(task: Record, gas: Records, rows: Records, region: Record) -> None:
    """Simulate `region.x`, and set the task's `values`."""
    point = task.point
    point.xn, point.yn = region.x[XN] / PER_METRE, region.x[YN] / PER_METRE
    point.zn, point.d = region.x[ZN] / PER_METRE, region.x[D] / PER_METRE
    point.mass_flow = region.x[FLOW]
    point.rows, point.holes_per_row, point.staggered = (
        region.rows,
        region.holes_per_row,
        region.staggered,
    )
    assess(task, gas, rows)


@inline_kernel
def assess(task: Record, gas: Records, rows: Records) -> None:
    """Simulate the task's point, and set its `values`: the objective, then the constraints."""
    point, outcome, values = task.point, task.outcome, task.values
    evaluate(point, gas, rows, outcome)
    task.evaluations += 1 + task.inputs

    if task.goal == MOST_HEAT:
        values[OBJECTIVE] = -math.log(outcome.htc_rms)
    else:
        values[OBJECTIVE] = math.log(
            outcome.mass_flow if task.goal == LEAST_FLOW else outcome.pressure_drop
        )
    n = _limits(task, point, outcome, values)
    if task.inputs:
        _allow_for_scatter(task, gas, rows, n)
        n += 1
    if task.most_drop:
        values[n] = _drop_excess(task, point, outcome, task.most_drop)
        n += 1
    if task.least_flow:
        values[n] = math.log(task.least_flow / outcome.mass_flow)
        n += 1
    if task.most_flow:
        values[n] = math.log(outcome.mass_flow / task.most_flow)
        n += 1
    task.measures = n


@inner_kernel
def merit(objective: float, violation: float) -> float:
    """One number that ranks designs: feasible ones by objective, then the rest by violation."""
    return objective + (0.0 if violation <= 0 else INFEASIBLE + VIOLATION_WEIGHT * violation)


@inner_kernel
def violation(task: Record) -> float:
    """Of the design that was measured last."""
    total = 0.0
    for k in range(1, task.measures):
        total += max(task.values[k], 0.0)
    return total


@kernel
def measure_design(tasks: Records, gas: Records, rows: Records, regions: Records) -> float:
    """`measure` for callers in Python, on the first task and region. Returns the merit."""
    measure(tasks[0], gas, rows, regions[0])
    regions[0].merit = merit(tasks[0].values[OBJECTIVE], violation(tasks[0]))
    return regions[0].merit


@inner_kernel
def _limits(task: Record, point: Record, outcome: Record, values: Record) -> int:
    """Set the constraints that a scattered sample can fail, and return the next free place."""
    pairs = values_and_limits(point, outcome)
    wall, difference = pairs[WALL_TEMPERATURE], pairs[WALL_TEMPERATURE_DIFFERENCE]
    values[WALL] = math.log(wall[0] / wall[1])
    values[DIFFERENCE] = math.log(max(difference[0] / difference[1], 1e-300))
    values[CORRELATION] = 1e-9 - outcome.crossflow_factor
    n = DROP + 1
    for i in range(FIRST_OPTIONAL, CONSTRAINT_COUNT):
        if applies(point, i):
            excess = math.log(max(pairs[i][0] / pairs[i][1], 1e-300))
            values[n] = -excess if IS_LOWER_LIMIT[i] else excess
            n += 1
    values[DROP] = _drop_excess(task, point, outcome, pairs[PRESSURE_DROP][1])
    return n


@inner_kernel
def _drop_excess(task: Record, point: Record, outcome: Record, limit: float) -> float:
    """The drop has an infinite slope at choking, so a limit near there is put on the flow."""
    if point.outlet_pressure > 0 or limit < 0.5 * outcome.critical_pressure_drop:
        return math.log(outcome.pressure_drop / limit) - _ROUNDING
    point.outlet_pressure = point.inlet_pressure - min(limit, outcome.critical_pressure_drop)
    balance_pressure(point, outcome, task.sample_outcome)
    point.outlet_pressure = 0.0
    return 2 * math.log(outcome.driven_flow / task.sample_outcome.driven_flow) + _ROUNDING


@inline_kernel
def _allow_for_scatter(task: Record, gas: Records, rows: Records, n: int) -> None:
    """Move each limit in by `safety` standard deviations, and add one on the sum of their risks.

    The deviations come from a linear model of the scatter. Samples have the last word, elsewhere.
    """
    values, spread, moved = task.values, task.spread, task.sample_values
    sample, outcome = task.sample, task.sample_outcome
    sample.rows, sample.holes_per_row = task.point.rows, task.point.holes_per_row
    sample.staggered = task.point.staggered
    for k in range(1, n):
        spread[k] = 0.0
    for i in range(task.inputs):
        evaluate_sample(task.point, task.deviations[i], gas, rows, sample, outcome)
        _limits(task, sample, outcome, moved)
        for k in range(1, n):
            spread[k] += (moved[k] - values[k]) ** 2

    shift = -math.inf
    for k in range(1, n):
        spread[k] = max(math.sqrt(spread[k]) / PROBE, 1e-14)
        shift = max(shift, values[k] + task.safety * spread[k])
    # By how much would every limit have to move for the risks to add up to what is allowed? Their
    # sum is convex in that shift, so Newton's steps rise to it.
    for _ in range(30):
        risk = slope = 0.0
        for k in range(1, n):
            z = (shift - values[k]) / spread[k]
            risk += math.erfc(z / math.sqrt(2.0)) / 2
            slope += math.exp(-z * z / 2) / (math.sqrt(2 * math.pi) * spread[k])
        if risk < task.risk * (1 + 1e-9):
            break
        shift += (risk - task.risk) / slope
    for k in range(1, n):
        values[k] += task.safety * spread[k]
    values[n] = shift
