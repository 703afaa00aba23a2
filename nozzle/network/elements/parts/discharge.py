"""Correlations for the discharge coefficient of a round hole."""

import math

from nozzle._jit import kernel
from nozzle.network.elements.parts.ranges import Validity

_LEAST_REYNOLDS = 1e4
# In stronger crossflow its Cd is over 20 % above Rohde's measurements.
MCGREEHAN_SCHOTSCH = Validity(
    "McGreehan and Schotsch's correlation",
    {"Re": (_LEAST_REYNOLDS, math.inf), "L/d": (0, 10), "r/d": (0, 1), "U/Vi": (0, 0.5)},
)
JOBSON = Validity(
    "Jobson's law for thin, sharp holes",
    {"Re": (_LEAST_REYNOLDS, math.inf), "L/d": (0, 0.5), "p2/p1": (0.15, 1)},
)

_SHARP = 0.611
_MOST_CROSSFLOW = 4.0
_CUSP = 1e-3


@kernel
def _lengthening(x: float) -> float:
    return (1 + 1.3 * math.exp(-1.606 * x * x)) * (0.435 + 0.021 * x)


@kernel
def mcgreehan_schotsch(reynolds: float, length: float, radius: float) -> float:
    """Cd with no crossflow, from L/d and r/d (1988). Below its range, Re is held at 10,000.

    Cd = 1 - f(r/d) g(r/d) g(L/d - r/d) (0.4115 - 372/Re), with g(r/d) scaled to 1 for a sharp edge.
    A thin, sharp hole at Re 32,000 has Cd = 0.600.
    """
    rounding = 0.008 + 0.992 * math.exp(-5.5 * radius - 3.5 * radius * radius)
    rounding *= _lengthening(radius) / _lengthening(0.0)
    loss = 0.4115 - 372 / max(reynolds, _LEAST_REYNOLDS)
    return 1 - min(rounding * _lengthening(max(length - radius, 0.0)) * loss, 0.9)


@kernel
def in_crossflow(cd: float, speed_ratio: float) -> float:
    """Their correction for gas that passes the inlet at `speed_ratio` times the ideal jet's speed.

    Cd' = Cd (exp(-v^1.2) + 0.5 v^0.6 sqrt(0.6/Cd) exp(-0.5 v^0.9)), with v = (U/Vi)(0.6/Cd)^3.
    The cusp at v = 0 is rounded off, and U/Vi is held at 4, past which the hole would close.
    """
    v = min(abs(speed_ratio), _MOST_CROSSFLOW) * (0.6 / cd) ** 3
    power = v * v / (v * v + _CUSP**2) ** 0.7
    return cd * (math.exp(-(v**1.2)) + 0.5 * power * math.sqrt(0.6 / cd) * math.exp(-0.5 * v**0.9))


@kernel
def jobson(drop: float, k: float) -> float:
    """K = m / (A sqrt(p1 rho1)) of a thin, sharp hole at r = exp(-drop), by Jobson (1955).

    With s = max(r, the critical ratio), u = sqrt(2k/(k-1) (1 - s^((k-1)/k))), and C = 0.611:
    B = u + (s - r)/(u s^(1/k)), F = 1/C - 1/(2 C^2), K = 2(1 - r)/(B + sqrt(B^2 - 4F(1 - r))).
    The jet widens as r falls, so the flow rises past the critical ratio, to K = 0.58 at r = 0.1.
    """
    throat = min(drop, k / (k - 1) * math.log((k + 1) / 2))
    u = math.sqrt(-2 * k / (k - 1) * math.expm1((1 - k) / k * throat))
    b = u + (math.exp(-throat) - math.exp(-drop)) / (u * math.exp(-throat / k))
    fall, force = -math.expm1(-drop), 1 / _SHARP - 0.5 / _SHARP**2
    return 2 * fall / (b + math.sqrt(b * b - 4 * force * fall))
