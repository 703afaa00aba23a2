"""The jet-plate model, compiled: Algorithms 1 to 3 of Cocchi et al. (2025), for any zoning.

Nothing here checks its input or allocates. The caller sees to it that every number is physical,
that there is at least one row, and that `rows` has room for every cell of the wall.
"""

import math

from nozzle.air import enthalpy, prandtl, viscosity
from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.correlation import coefficients, in_initial_crossflow
from nozzle.plate.model.flow import balance_pressure, distribute_flow, size_rows
from nozzle.plate.model.gas import expose_cells
from nozzle.plate.model.margins import set_margins
from nozzle.plate.model.mesh import cells_a_row
from nozzle.plate.model.records import Record, Records
from nozzle.plate.model.wall import solve_wall


@kernel
def evaluate(point: Record, gas: Records, rows: Records, outcome: Record) -> None:
    """Simulate one POINT under the STATIONs of `gas`, filling its ROWs and its OUTCOME."""
    size_rows(point, rows, outcome)
    balance_pressure(point, outcome, outcome)
    distribute_flow(point, rows, outcome)
    outcome.wall_cells = cells_a_row(point)
    _correlate(point, rows, outcome)
    cells = outcome.wall_cells * point.rows
    expose_cells(point, gas, rows, cells)
    solve_wall(point, rows, cells)
    _summarize(point, rows, outcome)
    set_margins(point, outcome)


@kernel
def evaluate_all(points: Records, gas: Records, rows: Records, outcomes: Records) -> None:
    """`evaluate` for each point. `rows` is left holding the last one's."""
    for i in range(points.size):
        evaluate(points[i], gas, rows, outcomes[i])


@inner_kernel
def _correlate(point: Record, rows: Records, outcome: Record) -> None:
    """Each row's Nusselt number, handed to its cells. Where (1.4) is negative it is uncooled."""
    pr, mu = prandtl(point.coolant_temperature), viscosity(point.coolant_temperature)[0]
    pr_factor, m = pr ** (1 / 3), outcome.wall_cells
    warmer = 0.0
    if point.initial_crossflow_temperature > 0:
        warmer = point.initial_crossflow_temperature - point.coolant_temperature
    a = alpha = b = beta = zn_d = per_d = length = x = 0.0
    least_factor, least_reynolds, most_reynolds, most_crossflow = 1.0, math.inf, 0.0, 0.0
    for i in range(point.rows):
        row = rows[i]
        if row.opens_zone:
            per_d, length = 1 / row.d, row.xn / m
            zn_d = point.zn * per_d
            a, alpha, b, beta = coefficients(row.xn * per_d, row.yn * per_d, zn_d, row.staggered)
        row.x = x + row.xn / 2
        x += row.xn
        row.reynolds = row.mass_velocity * row.d / mu
        nusselt, eta = a * pr_factor * row.reynolds**alpha, 0.0
        if point.initial_crossflow > 0:
            nusselt, eta = in_initial_crossflow(point, row, nusselt, b, beta, pr, mu)
        elif i > 0:
            factor = 1 - b * (zn_d * row.crossflow_ratio) ** beta
            nusselt *= max(factor, 0.0)
            least_factor = min(least_factor, factor)
        row.nusselt = point.nusselt_factor * nusselt
        least_reynolds = min(least_reynolds, row.reynolds)
        most_reynolds = max(most_reynolds, row.reynolds)
        most_crossflow = max(most_crossflow, row.crossflow_ratio)
        for j in range(i * m, (i + 1) * m):
            cell = rows[j].cell
            cell.length, cell.nusselt_per_d = length, row.nusselt * per_d
            cell.coolant = point.coolant_temperature + eta * warmer
    outcome.crossflow_factor = min(least_factor, outcome.forward_flow)
    outcome.reynolds_min, outcome.reynolds_max = least_reynolds, most_reynolds
    outcome.crossflow_ratio_max = most_crossflow


@inner_kernel
def _summarize(point: Record, rows: Records, outcome: Record) -> None:
    """Means are over the wall's area, so a long row counts for more than a short one."""
    length = htc_squares = wall_squares = difference_squares = gas = wall = flux = 0.0
    hottest = hottest_surface = largest_difference = 0.0
    for j in range(point.rows * outcome.wall_cells):
        cell = rows[j].cell
        difference = cell.outer - cell.inner
        length += cell.length
        htc_squares += cell.length * cell.htc * cell.htc
        wall_squares += cell.length * cell.outer * cell.outer
        difference_squares += cell.length * difference * difference
        gas += cell.length * cell.gas_temperature
        wall += cell.length * cell.outer
        flux += cell.length * cell.htc * (cell.inner - cell.coolant)
        hottest, hottest_surface = max(hottest, cell.outer), max(hottest_surface, cell.surface)
        largest_difference = max(largest_difference, abs(difference))
    outcome.htc_rms = math.sqrt(htc_squares / length)
    outcome.wall_temperature_rms = math.sqrt(wall_squares / length)
    outcome.wall_temperature_max = hottest
    outcome.wall_temperature_difference_rms = math.sqrt(difference_squares / length)
    outcome.wall_temperature_difference_max = largest_difference
    outcome.coating_surface_temperature = hottest_surface
    outcome.heat_flow = flux * point.holes_per_row * point.yn
    outcome.cooling_effectiveness = (gas - wall) / (gas - length * point.coolant_temperature)

    # The correlation already holds the coolant's warming, so this does not feed back.
    supplied, cp = enthalpy(point.coolant_temperature)
    gain = outcome.heat_flow
    if point.initial_crossflow_temperature > 0:
        entering, _ = enthalpy(point.initial_crossflow_temperature)
        gain += point.initial_crossflow * (entering - supplied)
    gain /= outcome.mass_flow + point.initial_crossflow
    outlet = point.coolant_temperature + gain / cp
    for _ in range(2):
        value, cp = enthalpy(outlet)
        outlet += (supplied + gain - value) / cp
    outcome.coolant_outlet_temperature = outlet
