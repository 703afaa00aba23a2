"""Heat transfer in a smooth duct, and friction and heat transfer in a ribbed one."""

import math

from nozzle._jit import kernel
from nozzle.network.elements.parts.duct import LAMINAR, TURBULENT
from nozzle.network.elements.parts.ranges import Validity

SMOOTH = Validity("Gnielinski's correlation", {"Re": (TURBULENT, 5e6), "L/D": (10, math.inf)})
_RIBS = {"e/D": (0.047, 0.078), "P/e": (10, 20), "Re": (1e4, 6e4), "e+": (50, math.inf)}
RIBS = Validity("Han's correlation for ribs", _RIBS | {"W/H": (1, 4)})
ANGLED_RIBS = Validity(
    "Han and Park's correlation for angled ribs", _RIBS | {"W/H": (1, 1), "the angle": (30, 90)}
)
STILL = Validity("correlations for ducts at rest, which it uses", {"the rotation number": (0, 0.1)})

_LAMINAR_NUSSELT = 3.66
_LEAST_ROUGHNESS_REYNOLDS = _RIBS["e+"][0]
_NEARLY_SQUARE = 80.0


@kernel
def smooth_nusselt(reynolds: float, prandtl: float) -> float:
    """Nu of fully developed flow: 3.66 if laminar, and Gnielinski's (1976) above Re 4,000.

    Nu = (f/8)(Re - 1000) Pr / (1 + 12.7 sqrt(f/8) (Pr^(2/3) - 1)), f = (0.79 ln Re - 1.64)^-2.
    The two are joined as the friction factors are. At Re 100,000 and Pr 0.7, Nu = 178.6.
    """
    if reynolds <= LAMINAR:
        return _LAMINAR_NUSSELT
    eighth = 1 / (8 * (0.79 * math.log(reynolds) - 1.64) ** 2)
    nusselt = eighth * (reynolds - 1000) * prandtl
    nusselt /= 1 + 12.7 * math.sqrt(eighth) * (prandtl ** (2 / 3) - 1)
    t = min((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 1.0)
    return _LAMINAR_NUSSELT + t * t * (3 - 2 * t) * (nusselt - _LAMINAR_NUSSELT)


@kernel
def roughness_functions(
    e_plus: float, pitch: float, angle: float, aspect: float
) -> tuple[float, float]:
    """R and G of Han (1988) for ribs at 90 degrees, and of Han and Park (1988) for angled ones.

    `pitch` is P/e, and `aspect` is W/H. The two fits differ at 90 degrees, so they are blended
    from 80. At 90 degrees, P/e = 10 and e+ = 200, R = 3.2 and G = 16.3.
    """
    a, spacing = angle / 90, pitch / 10
    square = max(angle - _NEARLY_SQUARE, 0.0) / (90 - _NEARLY_SQUARE)
    r = (12.31 - 27.07 * a + 17.86 * a * a) * min(aspect, 2.0) ** 0.35
    g = 2.24 * (a * e_plus) ** 0.35 * spacing**0.1
    return (r + square * (3.2 - r)) * spacing**0.35, g + square * (3.7 * e_plus**0.28 - g)


@kernel
def ribbed(
    reynolds: float, height: float, pitch: float, angle: float, aspect: float
) -> tuple[float, float, float]:
    """The Darcy factor, the Stanton number over all four walls, and e+. `height` is e/D.

    The ribs are on the two walls of width W. With f the Fanning factor of four ribbed walls:
    sqrt(2/f) = R - 2.5 ln((2e/D) 2W/(W + H)) - 2.5, and St = (f/2)/(1 + (1.2 G - R) sqrt(f/2)).
    """
    share = aspect / (aspect + 1)
    r, _ = roughness_functions(1.0, pitch, angle, aspect)
    root = 1 / max(r - 2.5 * math.log(4 * height * share) - 2.5, 1.0)  # sqrt(f/2)
    e_plus = height * reynolds * root
    _, g = roughness_functions(max(e_plus, _LEAST_ROUGHNESS_REYNOLDS), pitch, angle, aspect)
    fanning = share * 2 * root**2 + (1 - share) * 0.046 * reynolds**-0.2
    return 4 * fanning, root**2 / max(1 + (1.2 * g - r) * root, 0.1), e_plus
