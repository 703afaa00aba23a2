"""A zoned plate, laid out row by row. Uniform plates never compile this."""

import math

from nozzle.plate.model.compiling import kernel
from nozzle.plate.model.kernel import evaluate
from nozzle.plate.model.records import Record, Records


@kernel
def lay_out(zones: Records, point: Record, rows: Records) -> None:
    """Give `point` the least pitches and diameter of the ZONEs, and each row what it has more.

    So an error in the point's `d`, as from a worn drill, is an error in every hole.
    """
    point.zoned, point.graded = True, False
    point.xn = point.d = math.inf
    point.holes_per_row = 0
    first = zones[0]
    for k in range(zones.size):
        zone = zones[k]
        point.xn, point.d = min(point.xn, zone.xn), min(point.d, zone.d)
        point.holes_per_row = max(point.holes_per_row, zone.holes_per_row)
        point.graded |= zone.xn != first.xn or zone.d != first.d
        point.graded |= zone.holes_per_row != first.holes_per_row
        point.graded |= zone.staggered != first.staggered
    point.yn = point.width / point.holes_per_row
    point.rows, point.extra_length = 0, 0.0
    for k in range(zones.size):
        zone = zones[k]
        for i in range(zone.rows):
            row = rows[point.rows + i]
            row.extra_xn, row.extra_d = zone.xn - point.xn, zone.d - point.d
            row.holes_per_row, row.staggered = zone.holes_per_row, zone.staggered
            row.opens_zone = i == 0
        point.rows += zone.rows
        point.extra_length += zone.rows * (zone.xn - point.xn)


@kernel
def evaluate_zoned(
    points: Records, zones: Records, gas: Records, rows: Records, outcomes: Records
) -> None:
    """As `evaluate_all`, for points that each have a line of `zones`."""
    for i in range(points.size):
        lay_out(zones[i], points[i], rows)
        evaluate(points[i], gas, rows, outcomes[i])
