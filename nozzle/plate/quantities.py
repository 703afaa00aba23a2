"""The range of each number that describes a plate, and the slip that usually lies behind a miss.

The ranges are wide: they refuse a wrong unit, not an unusual plate.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from nozzle._errors import InputError
from nozzle.air import MAX_TEMPERATURE, MIN_TEMPERATURE

_Hint = Callable[[float], str]


def _no_hint(value: float) -> str:
    return ""


def _metres(value: float) -> str:
    return f"; lengths are in metres, so {value:g} mm is {value / 1e3:g}" if value > 0 else ""


def _twice_converted(value: float) -> str:
    return "; lengths are in metres, so 1 mm is 0.001" if value > 0 else ""


def _kelvin(value: float) -> str:
    if value <= -273.15:
        return "; temperatures are in kelvin"
    return f"; temperatures are in kelvin, so {value:g} degC is {value + 273.15:g}"


def _pascals(value: float) -> str:
    unit, size = ("bar", 1e5) if value < 80 else ("kPa", 1e3)
    example = f", so {value:g} {unit} is {value * size:.0f}" if value > 0 else ""
    return f"; pressures are absolute and in pascals{example}"


def _fraction(value: float) -> str:
    return f"; it is a fraction, so {value:g} % is {value / 100:g}" if 5 <= value <= 100 else ""


@dataclass(frozen=True)
class Range:
    """The values that a field takes. As an annotation of a float, it validates the field."""

    low: float
    high: float
    unit: str = ""
    if_low: _Hint = _no_hint
    if_high: _Hint = _no_hint

    def holds(self, values: Any) -> Any:
        """Whether a number is inside, or which numbers of an array are."""
        return (values >= self.low) & (values <= self.high)

    def check(self, value: float, field: str | None = None) -> float:
        if self.holds(value):
            return value
        hint = self.if_low(value) if value < self.low else ""
        hint = self.if_high(value) if value > self.high else hint
        given, low, high = (f"{x:.10g} {self.unit}".rstrip() for x in (value, self.low, self.high))
        raise InputError(f"{given} is outside the range of {low} to {high}{hint}", field)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_after_validator_function(self.check, handler(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return {**handler(schema), "minimum": self.low, "maximum": self.high}


def digits_apart(value: float | None, limit: float, least: int) -> int:
    """The significant digits, from `least` up, with which a value does not print as its limit."""
    if value is None or value == limit:
        return least
    return next((n for n in range(least, 17) if f"{value:.{n}g}" != f"{limit:.{n}g}"), 17)


def beside(value: float, limit: float, least: int = 3) -> tuple[str, str]:
    """A value and its limit for a message, with the digits that tell them apart."""
    digits = digits_apart(value, limit, min(max(least, len(f"{value:.0f}")), 9))
    return f"{value:,.{digits}g}", f"{limit:,.{max(digits, 6)}g}"


def margin_in_percent(margin: float) -> str:
    """A broken limit's margin never rounds to zero."""
    return f"{100 * margin:+{'.1g' if -5e-5 < margin < 0 else '.2f'}} %"


def _length(low: float, high: float) -> Range:
    return Range(low, high, "m", _twice_converted, _metres)


_PRESSURE = Range(1e4, 2e7, "Pa", _pascals)
_COOL = Range(MIN_TEMPERATURE, MAX_TEMPERATURE, "K", _kelvin)
_HOT = Range(MIN_TEMPERATURE, 3500, "K", _kelvin)

RANGES = {
    "xn": _length(1e-5, 3),
    "yn": _length(1e-5, 3),
    "zn": _length(1e-5, 0.15),
    "d": _length(1e-5, 0.08),
    "length": _length(5e-4, 3),
    "width": _length(5e-4, 3),
    "coolant_temperature": _COOL,
    "inlet_pressure": _PRESSURE,
    "gas_temperature": _HOT,
    "gas_htc": Range(0.01, 1e6, "W/(m2 K)"),
    "mass_flow": Range(1e-9, 1e3, "kg/s"),
    "outlet_pressure": _PRESSURE,
    "discharge_coefficient": Range(0.05, 1, if_high=_fraction),
    "wall_conductivity": Range(0.01, 1e6, "W/(m K)"),
    "wall_thickness": _length(1e-6, 0.09),
    "nusselt_factor": Range(0.01, 100),
    "pressure_drop_factor": Range(0.01, 100),
    "initial_crossflow": Range(0, 1e3, "kg/s"),
    "initial_crossflow_temperature": _COOL,
    "coating_thickness": _length(0, 0.01),
    "coating_conductivity": Range(0.01, 1e3, "W/(m K)"),
    "film_effectiveness": Range(0, 1, if_high=_fraction),
    "wall_temperature_limit": Range(MIN_TEMPERATURE, 1e9, "K", _kelvin),
    "wall_temperature_difference_limit": Range(1e-6, 1e9, "K"),
    "pressure_drop_limit": Range(1e-6, 1e12, "Pa"),
}
"""By the names of a POINT's fields."""
