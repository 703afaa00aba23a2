"""What the reports share: the templates, and numbers in an engineer's units."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from nozzle import __version__
from nozzle.reports.units import unit_of
from nozzle.tables.systems import ShownUnit, UnitSystem, shown_unit
from nozzle.tables.writing import printable

if TYPE_CHECKING:
    from jinja2 import Environment

_USUAL = {
    **{si: shown_unit(si, "kelvin") for si in ("m", "m2", "kg/s")},
    "Pa": ShownUnit("kPa", 1e3),
    "W/(m2 K)": ShownUnit("W/(m² K)"),
}
"""Where no system is chosen."""
_SYSTEM: ContextVar[UnitSystem | None] = ContextVar("units", default=None)


@contextmanager
def shown_in(units: UnitSystem | None) -> Iterator[None]:
    """Within this, the functions below and the templates' filters follow that system."""
    token = _SYSTEM.set(units)
    try:
        yield
    finally:
        _SYSTEM.reset(token)


def _unit(si: str) -> ShownUnit:
    system = _SYSTEM.get()
    return shown_unit(si, system) if system or si not in _USUAL else _USUAL[si]


def shown(unit: str) -> tuple[str, float]:
    """The unit in which a report shows an SI unit, and the factor for a difference."""
    return _unit(unit).symbol, 1 / _unit(unit).scale


def converted(values: Any, unit: str) -> Any:
    """A number or an array in the unit that is shown. A difference in kelvin has the unit "dK"."""
    return _unit(unit).from_si(np.asarray(values, float))


def number(value: float | None, unit: str = "", digits: int = 4) -> str:
    """An SI value in the unit that is shown, without that unit."""
    if value is None:
        return "\u2013"
    value = float(converted(value, unit))
    if value == 0 or not 1e-4 <= abs(value) < 1e9:
        return f"{value + 0.0:.{min(digits, 4)}g}"
    text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def amount(value: float | None, unit: str = "", digits: int = 4) -> str:
    """The same, with its unit."""
    return f"{number(value, unit, digits)} {shown(unit)[0] if value is not None else ''}".rstrip()


def temperature(kelvin: float) -> str:
    if _SYSTEM.get():
        return f"{converted(kelvin, 'K'):.1f} {_unit('K').symbol}"
    return f"{kelvin:.1f} K ({kelvin - 273.15:.1f} °C)"


def render(template: str, name: str | None, revision: int | None = None, **values: Any) -> str:
    title = printable(name or "").strip()
    if revision is not None:
        title = f"{title}, Rev. {revision}".removeprefix(", ")
    return _environment().get_template(template).render(name=title, version=__version__, **values)


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context

    environment = Environment(
        loader=PackageLoader("nozzle.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    in_units: dict[str, Callable[..., Any]] = {
        "number": number,
        "amount": amount,
        "converted": converted,
        "temperature": temperature,
        "shown": lambda unit: shown(unit)[0],
    }

    def unfolded(filter: Callable[..., Any]) -> Callable[..., Any]:
        """Jinja would run a plain filter of constants once, in the first report's units."""
        return pass_context(lambda _, *values, **named: filter(*values, **named))

    environment.filters |= {name: unfolded(filter) for name, filter in in_units.items()}
    environment.filters |= {"unit": unit_of, "words": lambda name: name.replace("_", " ")}
    return environment
