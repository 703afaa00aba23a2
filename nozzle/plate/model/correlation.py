"""The heat-transfer correlation of Florschuetz, Truman and Metzger (1981), and its range.

    Nu = A Re^alpha Pr^(1/3) (1 - B ((zn/d) (Gc/Gj))^beta)

xn and yn are the pitches along and across the crossflow, zn is the gap and d the holes' diameter.
Gj is a row's jet mass velocity and Gc that of the crossflow that reaches it; Re = Gj d / mu and
Nu = h d / k. An inline array with xn/d = 5, yn/d = 4, zn/d = 1 has A = 0.1061 and alpha = 0.7035.
"""

import math

import numpy as np

from nozzle._jit import kernel

ZN_D = (1.0, 3.0)
YN_D = (4.0, 8.0)
XN_YN = (0.625, 3.75)
XN_D_INLINE = (5.0, 15.0)
XN_D_STAGGERED = (5.0, 10.0)
REYNOLDS = (2500.0, 70000.0)
MAX_CROSSFLOW_RATIO = 0.8
STANDARD_ERROR = 0.06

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


@kernel
def _power_law(layout: int, line: int, logs: tuple[float, float, float]) -> float:
    exponent = 0.0
    for i in range(3):
        exponent += _CONSTANTS[layout, line, i + 1] * logs[i]
    return _CONSTANTS[layout, line, 0] * math.exp(exponent)
