"""The wall's temperatures, with the coolant's conductivity at each cell's film temperature.

A cell of length l has its temperature Tm at mid-wall, and the wall's ends are adiabatic:

    l (U (Tg - Tm) - q) + the sum over its neighbours of c (Tm' - Tm) = 0,      Tm = Twi + r q,
    q = Nu k((Twi + Tc) / 2) / d * (Twi - Tc)

r is the resistance of half the wall, U = 1 / (1/hg + the coating's resistance + r), and c is kw s
over the distance between the centres, for a wall of thickness s. Tg and Tc are the adiabatic wall
temperatures of the two sides. With c = 0 this is the local model (1.15). Algorithm 3 finds k by
substitution; Newton's method reaches the same fixed point in half as many tridiagonal solves.
"""

from nozzle.air import conductivity
from nozzle.plate.model.compiling import inner_kernel
from nozzle.plate.model.records import Record, Records

# Convergence is quadratic: a last step of this share of Twi - Tc leaves a relative error of
# about 1e-9 at most. The second figure, in kelvin, is above rounding.
_LAST_STEP = 4e-5
_NEGLIGIBLE = 1e-10
_MAX_STEPS = 50


@inner_kernel
def solve_wall(point: Record, rows: Records, cells: int) -> None:
    """From each cell's Nusselt number and gas, its `htc`, `inner`, `outer` and `surface`."""
    r = point.wall_thickness / (2 * point.wall_conductivity)
    coating = 0.0
    if point.coating_thickness > 0:
        coating = point.coating_thickness / point.coating_conductivity
    along = 2 * point.wall_conductivity * point.wall_thickness if point.conduction else 0.0
    film = 0.0 if point.conductivity_at_coolant else 0.5

    k, _ = conductivity(
        (1 - film / 2) * point.coolant_temperature + film / 2 * point.gas_temperature
    )
    for j in range(cells):
        cell = rows[j].cell
        u = cell.gas_conductance = cell.gas_htc / (1 + (r + coating) * cell.gas_htc)
        span = cell.gas_temperature - cell.film_cooling - cell.coolant
        cell.inner = cell.coolant + span * u / (u + cell.nusselt_per_d * k * (1 + r * u))
        cell.link = along / (cell.length + rows[j + 1].cell.length) if j < cells - 1 else 0.0

    for _ in range(_MAX_STEPS):
        # Thomas's elimination. `sink` is a pivot less the conductance to the next cell, which is
        # formed without a subtraction, however strong the conduction.
        sink = source = carry = 0.0
        for j in range(cells):
            cell = rows[j].cell
            excess = cell.inner - cell.coolant
            k, k_slope = conductivity(cell.coolant + film * excess)
            q = cell.nusselt_per_d * k * excess
            q_slope = cell.nusselt_per_d * (k + k_slope * film * excess)
            cell.middle = cell.inner + r * q
            cell.inner_slope = 1 / (1 + r * q_slope)
            cooling = q_slope * cell.inner_slope
            u = cell.gas_conductance
            gain = u * (cell.gas_temperature - cell.film_cooling) - q + cooling * cell.middle
            sink = cell.length * (u + cooling) + carry * sink
            source = cell.length * gain + carry * source
            per_pivot = 1 / (sink + cell.link)
            carry = cell.carry = cell.link * per_pivot
            cell.solution = source * per_pivot

        converged = True
        middle = 0.0
        for j in range(cells - 1, -1, -1):
            cell = rows[j].cell
            middle = cell.solution + cell.carry * middle
            step = (middle - cell.middle) * cell.inner_slope
            cell.middle = middle
            cell.inner += step
            converged &= abs(step) <= _LAST_STEP * abs(cell.inner - cell.coolant) + _NEGLIGIBLE
        if converged:
            break

    for j in range(cells):
        cell = rows[j].cell
        k, _ = conductivity(cell.coolant + film * (cell.inner - cell.coolant))
        cell.htc = cell.nusselt_per_d * k
        flux = cell.gas_conductance * (cell.gas_temperature - cell.film_cooling - cell.middle)
        cell.outer = cell.middle + r * flux
        cell.surface = cell.outer + coating * flux
