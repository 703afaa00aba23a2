"""The systems of units in which people read results. They are those of the page's switch."""

import math
from dataclasses import dataclass
from typing import Any, Literal, get_args

from nozzle._errors import InputError

UnitSystem = Literal["celsius", "kelvin", "us"]
"""Metric (mm, bar, g/s) with degrees Celsius or with kelvin; or inches, psi, lb/s and degF."""

DIFFERENCE = "dK"
"""In place of "K" for a difference of temperatures, which has no offset."""


@dataclass(frozen=True)
class ShownUnit:
    """SI is `scale` times the sum of the value and `offset`."""

    symbol: str
    scale: float = 1.0
    offset: float = 0.0

    def from_si(self, value: Any) -> Any:
        return value / self.scale - self.offset


_INCH, _FOOT, _POUND, _RANKINE, _BTU = 0.0254, 0.3048, 0.45359237, 5 / 9, 1055.05585262
_METRIC = {
    "m": ShownUnit("mm", 1e-3),
    "m2": ShownUnit("mm²", 1e-6),
    "Pa": ShownUnit("bar", 1e5),
    "kg/s": ShownUnit("g/s", 1e-3),
    "rad/s": ShownUnit("rpm", math.pi / 30),
    "W/(m2 K)": ShownUnit("W/m²K"),
    "W/(m K)": ShownUnit("W/mK"),
    "J/(kg K)": ShownUnit("J/kgK"),
}
_SYSTEMS = {
    "kelvin": _METRIC,
    "celsius": _METRIC | {"K": ShownUnit("°C", offset=273.15)},
    "us": {
        "m": ShownUnit("in", _INCH),
        "m2": ShownUnit("in²", _INCH**2),
        "Pa": ShownUnit("psi", _POUND * 9.80665 / _INCH**2),
        "K": ShownUnit("°F", _RANKINE, 459.67),
        DIFFERENCE: ShownUnit("°F", _RANKINE),
        "kg/s": ShownUnit("lb/s", _POUND),
        "m/s": ShownUnit("ft/s", _FOOT),
        "rad/s": _METRIC["rad/s"],
        "W": ShownUnit("Btu/h", _BTU / 3600),
        "W/(m2 K)": ShownUnit("Btu/h·ft²·°F", _BTU / 3600 / _FOOT**2 / _RANKINE),
        "W/(m K)": ShownUnit("Btu/h·ft·°F", _BTU / 3600 / _FOOT / _RANKINE),
        "J/(kg K)": ShownUnit("Btu/lb·°F", _BTU / _POUND / _RANKINE),
    },
}


def shown_unit(si: str, system: UnitSystem | None) -> ShownUnit:
    """What a system shows in place of an SI unit. With no system, it is that unit."""
    if system is not None and system not in _SYSTEMS:
        raise InputError(f"choose from {', '.join(get_args(UnitSystem))}", "units")
    return _SYSTEMS.get(system or "", {}).get(si) or ShownUnit("K" if si == DIFFERENCE else si)


def in_system(value: float, si: str, system: UnitSystem | None) -> float:
    """For a table: converted, and without the last bits, so that 0.007 m is 7 mm."""
    unit = shown_unit(si, system)
    if (unit.scale, unit.offset) == (1, 0):
        return value
    return round(unit.from_si(value), 11) if unit.offset else float(f"{unit.from_si(value):.15g}")
