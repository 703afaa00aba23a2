"""The constraints: each one's value and limit, and the margin between them."""

from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.correlation import (
    MAX_CROSSFLOW_RATIO,
    REYNOLDS,
    XN_D_INLINE,
    XN_YN,
    YN_D,
    ZN_D,
)
from nozzle.plate.model.records import CONSTRAINT_COUNT, CONSTRAINTS, Record

IS_LOWER_LIMIT = tuple(name.endswith("_min") for name in CONSTRAINTS)
WALL_TEMPERATURE = CONSTRAINTS.index("wall_temperature")
WALL_TEMPERATURE_DIFFERENCE = CONSTRAINTS.index("wall_temperature_difference")
PRESSURE_DROP = CONSTRAINTS.index("pressure_drop")
FIRST_RATIO = CONSTRAINTS.index("zn_d_min")
FIRST_OPTIONAL = CONSTRAINTS.index("reynolds_min")
CROSSFLOW = CONSTRAINTS.index("crossflow_ratio_max")

# 0.0027 / 0.0009 exceeds 3 in floating point, yet that design is on its limit.
ROUNDING = 1e-12


@kernel
def values_and_limits(point: Record, outcome: Record) -> tuple[tuple[float, float], ...]:
    """A pair for each of CONSTRAINTS. No pressure drop is allowed that chokes the jets."""
    wall, difference = outcome.wall_temperature_rms, outcome.wall_temperature_difference_rms
    if point.limit_hottest_row:
        wall = outcome.wall_temperature_max
    if point.limit_largest_difference:
        difference = outcome.wall_temperature_difference_max
    return (
        (wall, point.wall_temperature_limit),
        (difference, point.wall_temperature_difference_limit),
        (outcome.pressure_drop, min(point.pressure_drop_limit, outcome.critical_pressure_drop)),
        (outcome.zn_d_min, ZN_D[0]),
        (outcome.zn_d_max, ZN_D[1]),
        (outcome.yn_d_min, YN_D[0]),
        (outcome.yn_d_max, YN_D[1]),
        (outcome.xn_yn_max, XN_YN[1]),
        (outcome.xn_yn_min, XN_YN[0]),
        (outcome.xn_d_min, XN_D_INLINE[0]),
        (outcome.xn_d_max, outcome.xn_d_limit),
        (outcome.reynolds_min, REYNOLDS[0]),
        (outcome.reynolds_max, REYNOLDS[1]),
        (outcome.crossflow_ratio_max, MAX_CROSSFLOW_RATIO),
    )


@kernel
def applies(point: Record, constraint: int) -> bool:
    """Whether this one of CONSTRAINTS is switched on."""
    if constraint < FIRST_OPTIONAL:
        return True
    return point.crossflow_range if constraint == CROSSFLOW else point.reynolds_range


@inner_kernel
def set_margins(point: Record, outcome: Record) -> None:
    """Each margin is the room left as a share of the limit; a negative one is a violation."""
    pairs = values_and_limits(point, outcome)
    violation = 0.0
    for i in range(CONSTRAINT_COUNT):
        value, limit = pairs[i]
        margin = (value - limit if IS_LOWER_LIMIT[i] else limit - value) / limit
        if not applies(point, i):
            margin = 1.0
        elif abs(margin) < ROUNDING and not outcome.choked:
            margin = 0.0
        if i == WALL_TEMPERATURE and not outcome.crossflow_factor > 0:
            # The model has failed, so nothing shows that the wall is cool enough.
            margin = min(margin, max(outcome.crossflow_factor, -1.0) - ROUNDING)
        outcome.margins[i] = margin
        if not margin >= 0:
            violation -= margin
    outcome.violation = violation
