"""Units as rigs and spreadsheets spell them. Pint knows what each is worth."""

import re
import threading
import unicodedata
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any, Literal

from nozzle._errors import InputError
from nozzle.tables.cells import quoted

Quantity = Literal[
    "pressure",
    "pressure_difference",
    "temperature",
    "temperature_difference",
    "mass_flow",
    "power",
    "length",
    "area",
    "htc",
    "conductivity",
    "rotational_speed",
    "number",
]

UNITS: dict[str, tuple[str, ...]] = {
    "pressure": ("Pa", "kPa", "MPa", "bar", "barg", "mbar", "psia", "psig"),
    "pressure_difference": ("Pa", "kPa", "bar", "mbar", "psi"),
    "temperature": ("K", "degC", "degF", "degR"),
    "temperature_difference": ("K", "degC", "degF"),
    "mass_flow": ("kg/s", "g/s", "kg/h", "lb/s"),
    "power": ("W", "kW", "Btu/h"),
    "length": ("m", "mm", "in"),
    "area": ("m2", "mm2", "in2"),
    "htc": ("W/(m2 K)", "Btu/(h ft2 degF)"),
    "conductivity": ("W/(m K)", "Btu/(h ft degF)"),
    "rotational_speed": ("rad/s", "rpm"),
    "number": ("", "%"),
    "time": ("s", "ms", "min", "h"),
    "velocity": ("m/s", "ft/s"),
    "specific_heat": ("J/(kg K)", "Btu/(lb degF)"),
    "viscosity": ("Pa s",),
}
"""The SI unit of each quantity, then others to name in a message."""

# Letter case cannot be trusted, so each spelling has the one meaning that it has on a rig.
_SPELLINGS = {
    "Pa": "pa pascal pascals",
    "hPa": "hpa",
    "kPa": "kpa",
    "MPa": "mpa",
    "bar": "bar bars",
    "mbar": "mbar mb millibar",
    "psi": "psi",
    "ksi": "ksi",
    "lbf/ft**2": "psf",
    "atm": "atm",
    "torr": "torr",
    "mmHg": "mmhg",
    "cmHg": "cmhg",
    "inHg": "inhg",
    # Columns of water are of water at 4 degC, unless they say otherwise.
    "249.082 * Pa": "inh2o inwc inwg iwc inaq",
    "248.84 * Pa": "inh2o60f",
    "248.64 * Pa": "inh2o68f",
    "2988.98 * Pa": "fth2o ftwc",
    "9.80665 * Pa": "mmh2o mmwc mmws mmwg mmaq",
    "98.0665 * Pa": "cmh2o cmwc cmws",
    "9806.65 * Pa": "mh2o mwc mws",
    "kelvin": "k kelvin °k",
    "delta_degC": "c °c celsius",
    "delta_degF": "f °f fahrenheit",
    "degR": "r °r rankine",
    "kg": "kg",
    "g": "g",
    "mg": "mg",
    "tonne": "t",
    "lb": "lb lbm lbs",
    "lb/s": "pps lbps lbmps",
    "kg/s": "kgps",
    "kg/hour": "kgph",
    "g/s": "gps",
    "lb/hour": "pph",
    "s": "s sec secs second seconds",
    "ms": "ms msec millisecond milliseconds",
    "us": "us \u03bcs",
    "minute": "min mins minute minutes",
    "hour": "h hr hrs hour hours",
    "m": "m",
    "cm": "cm",
    "mm": "mm",
    "um": "um \u03bcm micron",
    "inch": 'in inch inches "',
    "thou": "mil thou",
    "ft": "ft",
    "W": "w",
    "kW": "kw",
    "J": "j",
    "kJ": "kj",
    "Btu_it": "btu",
    "N": "n",
    "kN": "kn",
    "kgf": "kgf",
    "lbf": "lbf",
    "rad": "rad",
    "turn": "rev",
    "rpm": "rpm",
    "percent": "%",
}
_ATOMS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_ANY_ATOM = "|".join(sorted(map(re.escape, _ATOMS), key=len, reverse=True))
_FACTOR = re.compile(rf"[ .*·()-]*({_ANY_ATOM})\^?(-?[1-4])?[ )]*")
_DATUM = re.compile(r"(.+?)[ _,(-]*(a|abs|absolute?|g|gauge|gage|rel|relative?|ü|d|diff)\.?\)?")
_VOLUMES = {"m3": 1.0, "cm": 1.0, "l": 1e-3, "ml": 1e-6, "cc": 1e-6, "ft3": 0.3048**3}
_VOLUMES |= {"cm3": _VOLUMES["cc"], "cf": _VOLUMES["ft3"]}
_TIMES = {"s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "hr": 3600}
_VOLUME_FLOW = re.compile(
    rf"(?:a|(?P<before>n|s|std\.?|norm) ?)?(?P<volume>{'|'.join(_VOLUMES)})"
    r"(?P<inside> ?\(?[ns]\)?)??"
    rf"(?: ?/ ?|p|(?<=cf)|(?<=cc)|(?<=[ns]cm)|(?<=[ns]l))(?P<time>{'|'.join(_TIMES)})"
    r"(?P<after> ?\(?(?:n|s|std|stp|ntp|anr|i\. ?n\.)\)?)?(?P<state> ?(?:[@,(]|at |bei |din ).*)?"
)
_COLUMN = re.compile(
    r'^(?P<length>mm|cm|m|ft|in(?:ch(?:es)?)?|")[ ._]*(?:of )?'
    r"(?P<liquid>hg|h2o|water|w\.?[cgs]\.?|aq)"
    r"(?:[ @(_]*(?:at )?(?P<warmth>0|4|20|32|39(?:\.2)?|60|68) ?°?[cf]\)?)?"
)
_AMOUNT = re.compile(r"([-+]?[\d.,]*\d(?:[eE][-+]?\d+)?) ?(\D.*)")
# Not a tonne, nor square feet.
_TAG = re.compile(r"(FT\d|[A-Z]{1,2}-\d|(?!m[23]|M3/)[A-Za-z]\d|[A-Za-z]+1)(?![^ _/])")
_SPEEDS = {"1/min": "rpm", "min-1": "rpm", "u/min": "rpm", "hz": "rev/s"}
_ZEROS = {"delta_degC": 273.15, "delta_degF": 459.67 * 5 / 9}
_PINT_LOCK = threading.Lock()


@dataclass(frozen=True)
class Unit:
    """SI is `scale` times the value plus `offset`, plus the ambient pressure if `gauge`."""

    scale: float = 1.0
    offset: float = 0.0
    gauge: bool = False
    absolute: bool = field(default=False, compare=False)
    """Whether the unit says so, as `psia` does."""


def is_unit(text: str) -> bool:
    """Whether the text spells a unit of any quantity that is read here."""
    return _is_unit(text[:61])


@lru_cache(maxsize=20_000)
def _is_unit(text: str) -> bool:
    if _TAG.match(text):
        return False
    spelling = _normal(text)
    datum = _DATUM.fullmatch(spelling)
    return bool(_factors(spelling) or (datum and _factors(datum[1])) or volume_flow(text))


def quantity_of(si: str) -> str | None:
    """The quantity that has this SI unit; of a level and a difference, the level."""
    return next((quantity for quantity, units in UNITS.items() if units[0] == si), None)


def split_amount(text: str) -> tuple[str, str] | None:
    """The number and the unit of text such as `5 mm`."""
    match = _AMOUNT.fullmatch(text[:80])
    return (match[1], match[2]) if match and is_unit(match[2]) else None


def is_unit_of(text: str, quantity: str) -> bool:
    """Whether the text is meant as a unit of this quantity, even if as one that is refused."""
    if quantity == "mass_flow" and volume_flow(text):
        return True
    si = UNITS[quantity][0]
    return is_unit(text) and _scale(_without_datum(_normal(text), si)[0], si) is not None


def volume_flow(text: str) -> tuple[float, bool] | None:
    """What a unit of volume flow is in m3/s, and whether it is a standard and not an actual one."""
    if not (match := _VOLUME_FLOW.fullmatch(_normal(text).replace("^", ""))):
        return None
    if match["volume"] == "cm" and not match["before"]:
        return None
    standard = any(match[part] for part in ("before", "inside", "after", "state"))
    return _VOLUMES[match["volume"]] / _TIMES[match["time"]], standard


@lru_cache(maxsize=1000)
def parse_unit(text: str, quantity: str) -> Unit:
    """Raises InputError unless `text` is a unit of `quantity`."""
    si, *others = UNITS[quantity]
    if text == si or (quantity == "number" and text in ("-", "1")):
        return Unit()
    if "mPa" in text:
        raise InputError(f"{quoted(text)} is millipascals; if megapascals are meant, write MPa")
    spelling, datum = _without_datum(_normal(text), si)
    if quantity == "rotational_speed" and not spelling.startswith(("rad", "rev", "rpm")):
        spelling = ""  # Pint would take a bare rate as radians, not turns.
    if (scale := _scale(spelling, si)) is None:
        raise InputError(
            f"{quoted(text)} is not a unit of {quantity.replace('_', ' ')}; "
            f"use one such as {', '.join(filter(None, [si, *others]))}"
        )
    if quantity == "pressure" and datum.startswith("d"):
        raise InputError(
            f"{quoted(text)} is a difference of pressures; give an absolute or a gauge pressure"
        )
    if quantity == "temperature":
        return Unit(scale, _ZEROS.get(_factors(spelling)[0][0], 0.0))
    datum = datum[:1] if quantity == "pressure" else ""
    return Unit(scale, gauge=datum in ("g", "r", "ü"), absolute=datum == "a")


def _without_datum(spelling: str, si: str) -> tuple[str, str]:
    """The unit, and what follows it to say absolute, gauge or differential."""
    match = _DATUM.fullmatch(spelling)
    if match and (si == "Pa" or (si == "K" and "abs" in match[2])) and not _scale(spelling, si):
        spelling, datum = match[1], match[2]
    else:
        datum = ""
    # Dials call the technical atmosphere so.
    return "kgf/cm2" if si == "Pa" and spelling == "kg/cm2" else spelling, datum


def _normal(text: str) -> str:
    # NFKC would turn the look-alikes of the degree sign into letters and accents.
    text = re.sub(r"Â?[°º˚]|^\^", "°", text[:60])
    text = unicodedata.normalize("NFKC", text).lower().replace("\u2212", "-").replace("**", "^")
    text = re.sub(
        r"(?:\b(?:degrees?|deg|grad|o(?!f ))|[°?\ufffd])[ ._]*(?=[cfkr])", "°", text.strip()
    )
    text = re.sub(r"°(?=celsius|fahrenheit|kelvin|rankine)", "", text)
    text = re.sub(_COLUMN, _column, text).replace(" per ", "/").replace("_per_", "/")
    # A tag has no slash: FT12_kg_s, FlowKgPerHr.
    text = re.sub(r"^(k?g|t|lb[ms]?|[ns]?m3|[ns]?l)(?:_|per)(?=(s|sec|min|h|hr)$)", r"\1/", text)
    return _SPEEDS.get(text, text)


def _column(match: re.Match[str]) -> str:
    """`in. of water (60 F)`, `"WC` and their like, each as one word."""
    length = "in" if match["length"].startswith(("in", '"')) else match["length"]
    liquid = match["liquid"].replace(".", "").replace("water", "h2o")
    warm = {"60": "60f", "68": "68f", "20": "68f"}.get(match["warmth"] or "")
    return f"{length}h2o{warm}" if warm and liquid != "hg" else length + liquid


def _factors(spelling: str) -> list[tuple[str, int]]:
    """Pint's names with their powers; none if it is no unit. All after a slash divides: W/m2K."""
    factors = []
    for index, part in enumerate(spelling.split("/")):
        position = 0
        while position < len(part) or not part:
            if not (match := _FACTOR.match(part, position)):
                return []
            # Above the line, letters that run together are a word: "kgs", "time", "MW".
            if not index and position and part[position - 1 : position + 1].isalpha():
                return []
            factors.append((_ATOMS[match[1]], int(match[2] or 1) * (-1 if index else 1)))
            position = match.end()
    return factors


@lru_cache(maxsize=1000)
def _scale(spelling: str, si: str) -> float | None:
    if not (factors := _factors(spelling)):
        return None
    given, wanted = (
        " * ".join(f"({name}) ** {power}" for name, power in unit) or "dimensionless"
        for unit in (factors, _factors(_normal(si)))
    )
    with _PINT_LOCK:
        one = _registry().Quantity(given)
        return float(f"{one.m_as(wanted):.15g}") if one.is_compatible_with(wanted) else None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
