"""From requests to the kernel's records."""

from collections.abc import Iterator

import numpy as np

from nozzle.plate.inputs import Design
from nozzle.plate.model.flow import count
from nozzle.plate.model.kernel import evaluate_all
from nozzle.plate.model.records import OUTCOME, POINT, ROW, Records
from nozzle.plate.problem import PlateProblem
from nozzle.plate.profiles import stations

_BATCH_POINTS = 2048
_BATCH_ROWS = 200_000


def pack(problem: PlateProblem, design: Design | None = None) -> tuple[Records, Records]:
    """An array of one POINT, and the gas's STATIONs. Without `design`, its fields are zero."""
    conditions, limits = problem.conditions, problem.limits
    gas, temperature, htc = stations(
        conditions.gas_temperature, conditions.gas_htc, conditions.length
    )
    fields = vars(conditions) | {
        "gas_temperature": temperature,
        "gas_htc": htc,
        "nusselt_factor": 1.0,
        "wall_temperature_limit": limits.wall_temperature,
        "wall_temperature_difference_limit": limits.wall_temperature_difference,
        "pressure_drop_limit": limits.pressure_drop,
        "conduction": problem.wall_model == "conduction",
        "limit_hottest_row": limits.wall_temperature_basis == "hottest_row",
        "limit_largest_difference": limits.wall_temperature_difference_basis == "hottest_row",
        "reynolds_range": limits.reynolds_range,
        "crossflow_range": limits.crossflow_range,
    }
    if design is not None:
        fields |= vars(design) | {
            "staggered": design.layout == "staggered",
            "rows": count(conditions.length, design.xn),
            "holes_per_row": count(conditions.width, design.yn),
        }
    return np.array([tuple(fields.get(name) or 0 for name in POINT.names or ())], POINT), gas


def run(points: Records, gas: Records) -> tuple[Records, Records]:
    """The OUTCOMEs of sound `points`, and the last one's ROWs at the start of the second array."""
    rows = np.empty(points["rows"].max(initial=1), ROW)
    outcomes = np.empty(points.size, OUTCOME)
    evaluate_all(points, gas, rows, outcomes)
    return outcomes, rows


def batches(size: int, rows_each: int) -> Iterator[slice]:
    """Runs of points that fit in the processor's cache, and take well under 0.1 s to simulate."""
    step = int(min(_BATCH_POINTS, _BATCH_ROWS // rows_each))
    return (slice(start, min(start + step, size)) for start in range(0, size, step))
