"""Where the model cannot be trusted, for one record or for arrays of them."""

import numpy as np

from nozzle.plate.model.correlation import MAX_CROSSFLOW_RATIO, REYNOLDS
from nozzle.plate.model.margins import FIRST_OPTIONAL, FIRST_RATIO, ROUNDING, WALL_TEMPERATURE
from nozzle.plate.model.records import Record

MIN_COVERAGE = 0.9

RANGE_WARNINGS = {
    "choked": "the last row's jets choke",
    "correlation_failed": "the correlation gives no heat transfer for some row",
    "geometry_out_of_range": "the geometry is outside the correlation's range",
    "reynolds_low": "a Reynolds number is below the correlation's range",
    "reynolds_high": "a Reynolds number is above the correlation's range",
    "crossflow_high": "a crossflow ratio is above the correlation's range",
    "hottest_row_over_limit": "the hottest row is over the limit, which only the RMS meets",
    "low_coverage": f"the holes cover less than {MIN_COVERAGE * 100:g} % of the plate",
}
"""Warning codes, with what each means."""


def covered_length(points: Record) -> Record:
    return points["rows"] * points["xn"] + points["extra_length"]


def coverage(points: Record) -> Record:
    """The share of the plate under the pattern, rounded so that a tiled plate gives exactly 1."""
    covered = covered_length(points) * points["holes_per_row"] * points["yn"]
    return np.minimum(covered / (points["length"] * points["width"]), 1.0).round(12)


def range_warnings(points: Record, outcomes: Record) -> dict[str, Record]:
    """Whether, or where, each of RANGE_WARNINGS is raised."""
    ratios = outcomes["margins"][..., FIRST_RATIO:FIRST_OPTIONAL]
    return {
        "choked": outcomes["choked"],
        "correlation_failed": (outcomes["crossflow_factor"] <= 0) & (outcomes["forward_flow"] > 0),
        "geometry_out_of_range": (ratios < 0).any(axis=-1),
        "reynolds_low": outcomes["reynolds_min"] < REYNOLDS[0] * (1 - ROUNDING),
        "reynolds_high": outcomes["reynolds_max"] > REYNOLDS[1] * (1 + ROUNDING),
        "crossflow_high": outcomes["crossflow_ratio_max"] > MAX_CROSSFLOW_RATIO * (1 + ROUNDING),
        "hottest_row_over_limit": (outcomes["margins"][..., WALL_TEMPERATURE] >= 0)
        & (outcomes["wall_temperature_max"] > points["wall_temperature_limit"] * (1 + 1e-9)),
        "low_coverage": coverage(points) < MIN_COVERAGE,
    }
