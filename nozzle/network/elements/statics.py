"""Mach number, Reynolds number and static pressure, for arrays of elements or of points."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Statics = dict[str, Array]
"""By the names of an element's state: `mach`, `reynolds`, `static_pressure`, and so on."""

STATICS: dict[str, tuple[str, ...]] = {"mach": (), "static_pressure": ()}
"""The readings of an element with a flow area."""
_SONIC = 1 - 1e-6
"""Of the sonic flux. Nearer than this, the Mach number would only magnify rounding."""


class End(NamedTuple):
    """The gas at one end of an element. Pressure and temperature are total."""

    pressure: Array
    temperature: Array
    gamma: Array


class Ends(NamedTuple):
    """An element's flow, and the gas where that enters and leaves."""

    flow: Array
    """In kg/s, positive from `from` to `to`."""
    inlet: End
    outlet: End
    feed_pressure: Array
    """Just before the stage that resists the flow, as the next is just behind it."""
    back_pressure: Array
    viscosity: Array
    """At the inlet."""
    gas_constant: float

    def flux(self, area: Array, at: End) -> Array:
        """q = m sqrt(R T) / (p A)."""
        return (
            np.abs(self.flow) * np.sqrt(self.gas_constant * at.temperature) / (at.pressure * area)
        )

    def reynolds(self, area: Array, diameter: Array) -> Array:
        return np.abs(self.flow) * diameter / (area * self.viscosity)


def sonic_flux(k: Any) -> Any:
    """The greatest q = m sqrt(R T) / (p A), on total conditions: 0.68473 for k = 1.4."""
    return k**0.5 * (2 / (k + 1)) ** ((k + 1) / (2 * k - 2))


def speed_squared(share: Any, k: Any) -> Any:
    """y, the square of the subsonic speed over the critical, at this share of the sonic flux.

    With b = (k-1)/(k+1), that share is sqrt(y) ((1 - b y)/(1 - b))^(1/(k-1)). Newton's method on
    x = -ln sqrt(y) reaches rounding in four steps. This runs on arrays, and can be compiled.
    """
    b, goal = (k - 1) / (k + 1), np.maximum(-np.log(np.maximum(share, 1e-150)), 1e-24)
    x = np.sqrt(2 * goal / (k + 1)) + 0.6 * goal
    for _ in range(4):
        slower = -np.expm1(-2 * x)
        miss = x - np.log1p(b * slower / (1 - b)) / (k - 1) - goal
        x = x - miss * (1 - b + b * slower) / slower
    return np.exp(-2 * x)


def in_duct(ends: Ends, area: Array, diameter: Array, at: End) -> Statics:
    """Where the gas fills `area`. If it chokes there, its pressure is above that of the node."""
    k = at.gamma
    share = ends.flux(area, at) / sonic_flux(k)
    y = np.select([share > _SONIC, share > 0], [1, speed_squared(share, k)], 0)
    cooled = 1 - (k - 1) / (k + 1) * y
    return {
        "mach": np.sqrt(2 / (k + 1) * y / cooled),
        "reynolds": ends.reynolds(area, diameter),
        "static_pressure": at.pressure
        * np.where(share > _SONIC, share, 1)
        * cooled ** (k / (k - 1)),
    }


def along_duct(ends: Ends, area: Array, diameter: Array) -> Statics:
    """At the outlet, with the static pressure at the inlet too."""
    entering = in_duct(ends, area, diameter, ends.inlet)["static_pressure"]
    return in_duct(ends, area, diameter, ends.outlet) | {"inlet_static_pressure": entering}


def in_jet(ends: Ends, area: Array, diameter: Array) -> Statics:
    """At the narrowest section of a jet that expands to the pressure behind it."""
    k = ends.inlet.gamma
    drop = np.log(ends.feed_pressure / ends.back_pressure).clip(0)
    heating = np.minimum(np.expm1((k - 1) / k * drop), (k - 1) / 2)
    return {
        "mach": np.sqrt(2 / (k - 1) * heating),
        "reynolds": ends.reynolds(area, diameter),
        "static_pressure": ends.feed_pressure * (1 + heating) ** (k / (1 - k)),
    }


def in_gap(ends: Ends, area: Array, diameter: Array, cd: Array | float = 1) -> Statics:
    """Where the gas leaves `cd` times `area` at the pressure behind it, or above that if sonic."""
    k = ends.outlet.gamma
    flux, sonic = ends.flux(cd * area, ends.outlet), np.sqrt(k * (k + 1) / 2)
    square = np.minimum(flux, sonic) ** 2 / k  # M^2 (1 + (k-1)/2 M^2)
    return {
        "mach": np.sqrt(2 * square / (1 + np.sqrt(1 + 2 * (k - 1) * square))),
        "reynolds": ends.reynolds(area, diameter),
        "static_pressure": ends.outlet.pressure * np.maximum(flux / sonic, 1),
    }
