"""The wall's temperatures, with the coolant's conductivity at each row's film temperature.

There is one cell a row, with its temperature Tm at mid-wall and adiabatic ends:

    U (Tg - Tm) + c (Tm[i-1] - 2 Tm + Tm[i+1]) = q,      Tm = Twi + r q,
    q = Nu k((Twi + Tc) / 2) / d * (Twi - Tc)

r is the resistance of half the wall, U = 1 / (1/hg + r), and c = kw s / xn^2 for a wall of
thickness s. With c = 0 this is the local model (1.15). Algorithm 3 finds k by substitution;
Newton's method reaches the same fixed point in half as many tridiagonal solves.
"""

from nozzle._jit import kernel
from nozzle.air import conductivity
from nozzle.plate.model.records import Record, Records

# Convergence is quadratic: a last step of this share of Twi - Tc leaves a relative error of
# about 1e-9 at most. The second figure, in kelvin, is above rounding.
_LAST_STEP = 4e-5
_NEGLIGIBLE = 1e-10
_MAX_STEPS = 50


@kernel
def solve_wall(point: Record, rows: Records) -> None:
    """From each row's Nusselt number and gas, its `htc`, `inner` and `outer`."""
    n = point.rows
    coolant = point.coolant_temperature
    per_d = 1 / point.d
    r = point.wall_thickness / (2 * point.wall_conductivity)
    c = point.wall_conductivity * point.wall_thickness / point.xn**2 if point.conduction else 0.0

    k, _ = conductivity(0.75 * coolant + 0.25 * point.gas_temperature)
    for i in range(n):
        row = rows[i]
        u = row.gas_conductance = row.gas_htc / (1 + r * row.gas_htc)
        h = row.nusselt * k * per_d
        row.inner = coolant + (row.gas_temperature - coolant) * u / (u + h * (1 + r * u))

    for _ in range(_MAX_STEPS):
        # Thomas's elimination. `sink` is a pivot less the conductance to the next cell, which is
        # formed without a subtraction, however strong the conduction.
        sink = source = carry = 0.0
        for i in range(n):
            row = rows[i]
            excess = row.inner - coolant
            k, k_slope = conductivity(coolant + excess / 2)
            q = row.nusselt * per_d * k * excess
            q_slope = row.nusselt * per_d * (k + k_slope * excess / 2)
            row.middle = row.inner + r * q
            row.inner_slope = 1 / (1 + r * q_slope)
            cooling = q_slope * row.inner_slope
            u = row.gas_conductance
            sink = u + cooling + carry * sink
            source = u * row.gas_temperature - q + cooling * row.middle + carry * source
            per_pivot = 1 / (sink + c if i < n - 1 else sink)
            carry = row.carry = c * per_pivot
            row.solution = source * per_pivot

        converged = True
        middle = 0.0
        for i in range(n - 1, -1, -1):
            row = rows[i]
            middle = row.solution + row.carry * middle
            step = (middle - row.middle) * row.inner_slope
            row.middle = middle
            row.inner += step
            converged &= abs(step) <= _LAST_STEP * abs(row.inner - coolant) + _NEGLIGIBLE
        if converged:
            break

    for i in range(n):
        row = rows[i]
        row.htc = row.nusselt * per_d * conductivity((row.inner + coolant) / 2)[0]
        row.outer = row.middle + r * row.gas_conductance * (row.gas_temperature - row.middle)
