"""The jet-plate model, compiled: Algorithms 1 to 3 of Cocchi et al. (2025).

Nothing here checks its input or allocates. The caller sees to it that every number is physical
and that `rows` has room for `point.rows` rows, of which there is at least one.
"""

import math

from nozzle._jit import kernel
from nozzle.air import prandtl, viscosity
from nozzle.plate.model.correlation import coefficients
from nozzle.plate.model.flow import balance_pressure, distribute_flow
from nozzle.plate.model.gas import expose_rows
from nozzle.plate.model.margins import set_margins
from nozzle.plate.model.records import Record, Records
from nozzle.plate.model.wall import solve_wall


@kernel
def evaluate(point: Record, gas: Records, rows: Records, outcome: Record) -> None:
    """Simulate one POINT under the STATIONs of `gas`, filling its ROWs and its OUTCOME."""
    balance_pressure(point, outcome)
    distribute_flow(point, outcome.mass_flow, rows)
    _correlate(point, rows, outcome)
    expose_rows(point, gas, rows)
    solve_wall(point, rows)
    _summarize(point, rows, outcome)
    set_margins(point, outcome)


@kernel
def evaluate_all(points: Records, gas: Records, rows: Records, outcomes: Records) -> None:
    """`evaluate` for each point. `rows` is left holding the last one's."""
    for i in range(points.size):
        evaluate(points[i], gas, rows, outcomes[i])


@kernel
def _correlate(point: Record, rows: Records, outcome: Record) -> None:
    """Reynolds and Nusselt numbers. A row for which (1.4) is negative is left uncooled."""
    zn_d = point.zn / point.d
    a, alpha, b, beta = coefficients(point.xn / point.d, point.yn / point.d, zn_d, point.staggered)
    scale = point.nusselt_factor * a * prandtl(point.coolant_temperature) ** (1 / 3)
    d_over_mu = point.d / viscosity(point.coolant_temperature)[0]
    least_factor = 1.0
    for i in range(point.rows):
        row = rows[i]
        row.reynolds = row.mass_velocity * d_over_mu
        factor = 1 - b * (zn_d * row.crossflow_ratio) ** beta if i > 0 else 1.0
        row.nusselt = scale * row.reynolds**alpha * max(factor, 0.0)
        least_factor = min(least_factor, factor)
    outcome.crossflow_factor = least_factor


@kernel
def _summarize(point: Record, rows: Records, outcome: Record) -> None:
    n = point.rows
    htc_squares = wall_squares = difference_squares = 0.0
    hottest = largest_difference = crossflow = flux = 0.0
    for i in range(n):
        row = rows[i]
        difference = row.outer - row.inner
        htc_squares += row.htc * row.htc
        wall_squares += row.outer * row.outer
        difference_squares += difference * difference
        hottest = max(hottest, row.outer)
        largest_difference = max(largest_difference, abs(difference))
        crossflow = max(crossflow, row.crossflow_ratio)
        flux += row.htc * (row.inner - point.coolant_temperature)
    outcome.htc_rms = math.sqrt(htc_squares / n)
    outcome.wall_temperature_rms = math.sqrt(wall_squares / n)
    outcome.wall_temperature_max = hottest
    outcome.wall_temperature_difference_rms = math.sqrt(difference_squares / n)
    outcome.wall_temperature_difference_max = largest_difference
    outcome.heat_flow = flux * point.xn * point.holes_per_row * point.yn
    outcome.reynolds_min = rows[0].reynolds
    outcome.reynolds_max = rows[n - 1].reynolds
    outcome.crossflow_ratio_max = crossflow
