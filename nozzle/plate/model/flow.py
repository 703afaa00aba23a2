"""How the coolant divides between the rows, and the pressure drop that drives it.

Equation numbers are those of the thesis whose first chapter became Cocchi et al. (2025).
"""

import math

from nozzle._jit import kernel
from nozzle.air import GAS_CONSTANT, gamma
from nozzle.plate.model.records import Record, Records

COUNT_TOLERANCE = 1e-9
# As the gap closes further, (1.10) loses nearly all of the flow between the rows' centres.
MIN_GAP_RATIO = 0.05


@kernel
def count(extent: float, pitch: float) -> int:
    """Rows in a length, or holes in a width. A pitch that divides it but for rounding fits."""
    return int(min(extent / pitch + COUNT_TOLERANCE, 1e18))


@kernel
def _delta(cd: float, d: float, yn: float, zn: float) -> float:
    return cd * math.sqrt(2.0) * (math.pi / 4 * d * d) / (yn * zn)


@kernel
def effective_area(
    cd: float, d: float, yn: float, zn: float, rows: int, holes_per_row: int
) -> tuple[float, float]:
    """The area of the ideal orifice that passes the plate's flow, and its slope with `cd`.

    The outlet pressure is that behind the last row, whose jets are faster than the mean by
    delta N cosh(delta (N - 1/2)) / sinh(delta N), from (1.10).
    """
    delta = _delta(cd, d, yn, zn)
    rise = -math.expm1(-2 * delta * rows)
    half_step = math.exp(-delta / 2)
    sinh_over_cosh = rise / (half_step + (1 - rise) / half_step)
    area = holes_per_row * yn * zn / math.sqrt(2.0) * sinh_over_cosh
    coth = (2 - rise) / rise
    tanh = 2 * half_step * sinh_over_cosh / rise - 1
    return area, area * (rows * coth - (rows - 0.5) * tanh) * delta / cd


@kernel
def balance_pressure(point: Record, outcome: Record) -> None:
    """Find the pressure drop from the mass flow, or the reverse, by (1.25).

    With t = 1 - r^((gamma-1)/gamma) for the pressure ratio r, and n = 2 / (gamma-1), the isentropic
    law reads (m / scale)^2 = t (1 - t)^n. The right side peaks at t = 1 / (n+1), where jets choke.
    """
    n = 2 / (gamma(point.coolant_temperature)[0] - 1)
    area, _ = effective_area(
        point.discharge_coefficient, point.d, point.yn, point.zn, point.rows, point.holes_per_row
    )
    inlet = point.inlet_pressure
    scale = area * inlet * math.sqrt((n + 2) / (GAS_CONSTANT * point.coolant_temperature))
    sonic = 1 / (n + 1)
    power = (1 - sonic) ** n
    peak = sonic * power
    outcome.critical_pressure_drop = inlet * (1 - math.sqrt(power) * (1 - sonic))

    if point.outlet_pressure > 0:
        outcome.pressure_drop = inlet - point.outlet_pressure
        t = min(-math.expm1(math.log1p(-outcome.pressure_drop / inlet) / (n / 2 + 1)), sonic)
        outcome.mass_flow = scale * math.sqrt(t * (1 - t) ** n)
    else:
        outcome.mass_flow = point.mass_flow
        demand = (point.mass_flow / scale) ** 2
        if demand < peak:
            t = _subsonic_root(demand, n)
            outcome.pressure_drop = -inlet * math.expm1((n / 2 + 1) * math.log1p(-t))
        else:
            outcome.pressure_drop = outcome.critical_pressure_drop * demand / peak
    outcome.choked = outcome.pressure_drop > outcome.critical_pressure_drop


@kernel
def _subsonic_root(demand: float, n: float) -> float:
    """The lower root of t (1 - t)^n = demand.

    The left side is concave up to its peak and the start lies below the root, so Newton's steps
    rise to the root and never cross to the supersonic one.
    """
    t = demand / (1 - n * demand)
    for _ in range(60):
        step = (demand * (1 - t) ** -n - t) * (1 - t) / (1 - (n + 1) * t)
        t += step
        if not step > 1e-7 * t:
            break
    return t


@kernel
def distribute_flow(point: Record, mass_flow: float, rows: Records) -> None:
    """Each row's jet mass velocity, by (1.12), and its crossflow ratio, by (1.13)."""
    n = point.rows
    delta = _delta(point.discharge_coefficient, point.d, point.yn, point.zn)
    row_area = point.holes_per_row * math.pi / 4 * point.d**2

    # cosh(delta x) / sinh(delta N) in decaying exponentials, which cannot overflow.
    half_step = math.exp(-delta / 2)
    step = half_step * half_step
    term = mass_flow / row_area * delta / -math.expm1(-2 * delta * n) * half_step
    for i in range(n - 1, -1, -1):
        rows[i].mass_velocity = term
        term *= step

    blockage = row_area / (point.width * point.zn)
    upstream = 0.0
    for i in range(n):
        row = rows[i]
        row.mass_velocity += term
        term *= step
        row.crossflow_ratio = blockage * upstream / row.mass_velocity if upstream > 0 else 0.0
        upstream += row.mass_velocity
