"""The heat-transfer correlation of Florschuetz, Truman and Metzger (1981), and its range.

    Nu = A Re^alpha Pr^(1/3) (1 - B ((zn/d) (Gc/Gj))^beta)

xn and yn are the pitches along and across the crossflow, zn is the gap and d the holes' diameter.
Gj is a row's jet mass velocity and Gc that of the crossflow that reaches it; Re = Gj d / mu and
Nu = h d / k. An inline array with xn/d = 5, yn/d = 4, zn/d = 1 has A = 0.1061 and alpha = 0.7035.
"""

import math

import numpy as np

from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.records import Record

ZN_D = (1.0, 3.0)
YN_D = (4.0, 8.0)
XN_YN = (0.625, 3.75)
XN_D_INLINE = (5.0, 15.0)
XN_D_STAGGERED = (5.0, 10.0)
REYNOLDS = (2500.0, 70000.0)
MAX_CROSSFLOW_RATIO = 0.8
TESTED_ROWS = 10

# A, alpha, B and beta are each C (xn/d)^nx (yn/d)^ny (zn/d)^nz. A line holds C, nx, ny, nz.
_INLINE = (
    (1.18, -0.944, -0.642, 0.169),
    (0.612, 0.059, 0.032, -0.022),
    (0.437, -0.095, -0.219, 0.275),
    (0.092, -0.005, 0.599, 1.04),
)
_STAGGERED = (
    (1.87, -0.771, -0.999, -0.257),
    (0.571, 0.028, 0.092, 0.039),
    (1.03, -0.243, -0.307, 0.059),
    (0.442, 0.098, -0.003, 0.304),
)
_CONSTANTS = np.array([_INLINE, _STAGGERED])


@kernel
def coefficients(
    xn_d: float, yn_d: float, zn_d: float, staggered: bool
) -> tuple[float, float, float, float]:
    """A, alpha, B and beta."""
    logs = math.log(xn_d), math.log(yn_d), math.log(zn_d)
    layout = 1 if staggered else 0
    return (
        _power_law(layout, 0, logs),
        _power_law(layout, 1, logs),
        _power_law(layout, 2, logs),
        _power_law(layout, 3, logs),
    )


@inner_kernel
def _power_law(layout: int, line: int, logs: tuple[float, float, float]) -> float:
    exponent = 0.0
    for i in range(3):
        exponent += _CONSTANTS[layout, line, i + 1] * logs[i]
    return _CONSTANTS[layout, line, 0] * math.exp(exponent)


@inner_kernel
def in_initial_crossflow(
    point: Record, row: Record, unhindered: float, b: float, beta: float, pr: float, mu: float
) -> tuple[float, float]:
    """A row's Nusselt number, and the share eta of the initial flow in the air at its wall.

    `unhindered` is the 1981 correlation with no crossflow. With c = Gc/Gj, and f the initial
    flow's share of what arrives at the row, whose centre is x from the array's start:

        Nu  = Nu_duct + w max(Nu_1981(max((1 - f) c, min(c, c10))) - Nu_duct, 0)
        w   = 1 / (1 + (3.8 zn f c / x)^3.4)
        eta = f (1 - w / (1 + 2.5 c zn / d))

    w is the share of the jets that land before they are swept on, and Nu_duct is Dittus and
    Boelter's. c10 is the last row's c in the ten-row arrays of 1981; past it their fit falls too
    fast. 3.8, 3.4 and 2.5 are fitted to NASA CR-3630, for initial flows of 0.2 to 1 of the jets'.
    """
    c, f, zn_d = row.crossflow_ratio, point.initial_crossflow / row.upstream_flow, point.zn / row.d
    cd_root_2 = 0.8 * math.sqrt(2.0)
    half_step = math.exp(-cd_root_2 * math.pi / 8 * row.d / (row.yn * zn_d))
    c10 = half_step * (1 - half_step**36.0) / (cd_root_2 * (1 + half_step**38.0))
    jets = unhindered * (1 - b * (zn_d * max((1 - f) * c, min(c, c10))) ** beta)
    gap_reynolds = (2 * row.upstream_flow + row.mass_flow) / (point.width * mu)
    duct = 0.023 * gap_reynolds**0.8 * pr**0.4 / (2 * zn_d)
    landing = 1 / (1 + (3.8 * point.zn * f * c / row.x) ** 3.4)
    return duct + landing * max(jets - duct, 0.0), f * (1 - landing / (1 + 2.5 * zn_d * c))
