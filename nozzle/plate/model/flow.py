"""How the coolant divides between the rows, and the pressure drop that drives it.

Without friction, (Gj / (sqrt(2) cd))^2 - Gc^2 is constant along the gap. So with phi the sum of
the rows' delta up to a row's centre, Phi that over all of them, and G0 and G1 the mass velocities
at the two ends of the gap, any zoning has

    Gj = sqrt(2) cd (G1 cosh(phi) - G0 cosh(Phi - phi)) / sinh(Phi)

For a uniform plate with no initial crossflow this is (1.10). Equation numbers are those of the
thesis whose first chapter became Cocchi et al. (2025).
"""

import math

from nozzle.air import GAS_CONSTANT, gamma
from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.correlation import XN_D_INLINE, XN_D_STAGGERED
from nozzle.plate.model.records import Record, Records

COUNT_TOLERANCE = 1e-9
# As the gap closes further, (1.10) loses nearly all of the flow between the rows' centres.
MIN_GAP_RATIO = 0.05
# Of the inlet pressure. Only a pressure_drop_factor above 2 gets there before the jets choke.
_GREATEST_DROP = 0.99


@kernel
def count(extent: float, pitch: float) -> int:
    """Rows in a length, or holes in a width. A pitch that divides it but for rounding fits."""
    return int(min(extent / pitch + COUNT_TOLERANCE, 1e18))


@inner_kernel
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


@inner_kernel
def size_rows(point: Record, rows: Records, outcome: Record) -> None:
    """Each row's geometry; the extremes of its ratios; and the plate as one orifice."""
    outcome.zn_d_min = outcome.yn_d_min = outcome.xn_yn_min = outcome.xn_d_min = math.inf
    outcome.zn_d_max = outcome.yn_d_max = outcome.xn_yn_max = outcome.xn_d_max = 0.0
    outcome.xn_d_limit = 1.0
    xn, yn, d = point.xn, point.yn, point.d
    spread = delta = decay = 0.0
    for i in range(point.rows):
        row = rows[i]
        if not point.zoned:
            row.holes_per_row, row.staggered = point.holes_per_row, point.staggered
            row.opens_zone = i == 0
        elif row.opens_zone:
            xn, d = point.xn + row.extra_xn, point.d + row.extra_d
            yn = point.yn * (point.holes_per_row / row.holes_per_row)
        if row.opens_zone:
            delta = _delta(point.discharge_coefficient, d, yn, point.zn)
            decay = math.exp(-delta / 2)
            outcome.zn_d_min = min(outcome.zn_d_min, point.zn / d)
            outcome.zn_d_max = max(outcome.zn_d_max, point.zn / d)
            outcome.yn_d_min = min(outcome.yn_d_min, yn / d)
            outcome.yn_d_max = max(outcome.yn_d_max, yn / d)
            outcome.xn_yn_min = min(outcome.xn_yn_min, xn / yn)
            outcome.xn_yn_max = max(outcome.xn_yn_max, xn / yn)
            outcome.xn_d_min = min(outcome.xn_d_min, xn / d)
            limit = XN_D_STAGGERED[1] if row.staggered else XN_D_INLINE[1]
            if xn / d * outcome.xn_d_limit > outcome.xn_d_max * limit:
                outcome.xn_d_max, outcome.xn_d_limit = xn / d, limit
        row.xn, row.yn, row.d, row.decay = xn, yn, d, decay
        spread += delta

    # The last row's jets set the drop. cosh and sinh are in decaying exponentials, here and
    # below, which cannot overflow.
    fall = math.exp(-spread)
    last = decay + fall * fall / decay
    gap = point.holes_per_row * point.yn * point.zn
    outcome.effective_area = gap / math.sqrt(2.0) * -math.expm1(-2 * spread) / last
    outcome.crossflow_load = point.initial_crossflow * (1 - fall * (decay + 1 / decay) / last)
    outcome.spread = spread


@inner_kernel
def balance_pressure(point: Record, sized: Record, outcome: Record) -> None:
    """Find the drop from the mass flow, or the reverse, by (1.25). `sized` is from `size_rows`.

    With t = 1 - r^((gamma-1)/gamma) for the pressure ratio r, and n = 2 / (gamma-1), the isentropic
    law reads (m / scale)^2 = t (1 - t)^n. The right side peaks at t = 1 / (n+1), where jets choke.
    """
    n = 2 / (gamma(point.coolant_temperature)[0] - 1)
    inlet = point.inlet_pressure
    scale = inlet * math.sqrt((n + 2) / (GAS_CONSTANT * point.coolant_temperature))
    scale *= sized.effective_area
    reach = inlet * point.pressure_drop_factor if point.pressure_drop_factor > 0 else inlet
    sonic = 1 / (n + 1)
    if reach > 2 * inlet:
        sonic = min(sonic, 1 - (1 - _GREATEST_DROP * inlet / reach) ** (2 / (n + 2)))
    power = (1 - sonic) ** n
    peak = sonic * power
    outcome.critical_pressure_drop = reach * (1 - math.sqrt(power) * (1 - sonic))

    if point.outlet_pressure > 0:
        drop = outcome.pressure_drop = inlet - point.outlet_pressure
        t = sonic
        if drop < outcome.critical_pressure_drop:
            t = -math.expm1(math.log1p(-drop / reach) / (n / 2 + 1))
        flow = outcome.driven_flow = scale * math.sqrt(t * (1 - t) ** n)
        outcome.mass_flow = max(flow - sized.crossflow_load, 1e-9 * flow)
    else:
        outcome.mass_flow = point.mass_flow
        outcome.driven_flow = point.mass_flow + sized.crossflow_load
        demand = (outcome.driven_flow / scale) ** 2
        if demand < peak:
            t = _subsonic_root(demand, n)
            outcome.pressure_drop = -reach * math.expm1((n / 2 + 1) * math.log1p(-t))
        else:
            outcome.pressure_drop = outcome.critical_pressure_drop * demand / peak
    outcome.choked = outcome.pressure_drop > outcome.critical_pressure_drop


@inner_kernel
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


@inner_kernel
def distribute_flow(point: Record, rows: Records, outcome: Record) -> None:
    """Each row's jet mass velocity, by (1.12), and its crossflow ratio, by (1.13)."""
    jets, initial = outcome.mass_flow, point.initial_crossflow
    fall = math.exp(-outcome.spread)
    outcome.forward_flow = 1.0
    if initial > 0:
        # The first rows flow forwards while G1 > G0 cosh(Phi). Past that, the flows are those at
        # the limit, which keeps every number finite for a search to find its way back.
        cosh = outcome.spread + math.log((1 + fall * fall) / 2)
        outcome.forward_flow = min(math.log1p(jets / initial) - cosh, 1.0)
        initial = min(initial, jets * 2 * fall / (1 - fall) ** 2)
    scale = math.sqrt(2.0) * point.discharge_coefficient
    scale /= point.holes_per_row * point.yn * point.zn * -math.expm1(-2 * outcome.spread)

    term = scale * (jets + initial * (1 - fall))
    for i in range(point.rows - 1, -1, -1):
        row = rows[i]
        row.mass_velocity = term * row.decay
        term = row.mass_velocity * row.decay

    term = scale * (jets * fall - initial * (1 - fall))
    upstream, per_gap = point.initial_crossflow, 1 / (point.width * point.zn)
    for i in range(point.rows):
        row = rows[i]
        row.mass_velocity = max(row.mass_velocity + term * row.decay, 1e-200)
        term *= row.decay * row.decay
        row.mass_flow = row.mass_velocity * row.holes_per_row * (math.pi / 4) * row.d * row.d
        row.upstream_flow = upstream
        row.crossflow_ratio = upstream * per_gap / row.mass_velocity
        upstream += row.mass_flow
