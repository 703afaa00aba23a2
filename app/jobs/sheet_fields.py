"""The columns that a batch's spreadsheet may have, from the models of the plate's requests."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import BaseModel

from nozzle import InputError
from nozzle._schema import annotation_parts
from nozzle.plate import FrontRequest, OptimizationRequest, ToleranceRequest
from nozzle.plate.profiles import GasProfile
from nozzle.plate.quantities import RANGES, Range
from nozzle.tables import write_csv
from nozzle.tables.systems import DIFFERENCE, UnitSystem, in_system, shown_unit
from nozzle.tables.units import UNITS, quantity_of

# A short header, such as `d`, means the first path that ends so.
_PARTS = ("design", "conditions", "limits", "start", "bounds", "tolerances", "reliability")
_EXAMPLES: tuple[dict[str, Any], ...] = (
    {"name": "As drawn", "design.zn": 0.003, "design.d": 0.001},
    {"name": "Smaller holes", "design.zn": 0.0024, "design.d": 0.0008},
    {"name": "Best for 12 g/s", "kind": "optimization", "conditions.mass_flow": 0.012},
)
_PROBLEM: dict[str, Any] = {
    "case": "industrial",
    "conditions.mass_flow": 0.01,
    "limits.pressure_drop": 4e4,
    "limits.wall_temperature_basis": "hottest_row",
}
_PATTERN: dict[str, Any] = {"kind": "simulation", "design.xn": 0.005, "design.yn": 0.004}


def _columns(model: type[BaseModel], parent: str = "", many: str = "") -> Iterator[tuple[str, str]]:
    """Each path with its kind. A list of zones has a column for each field, holding a list."""
    for name, field in model.model_fields.items():
        path, forms = parent + name, [*field.metadata, *annotation_parts(field.annotation)]
        listed = "[]" if any(form is list or form is tuple for form in forms) else many
        parts = [f for f in forms if isinstance(f, type) and issubclass(f, BaseModel)]
        if parts and GasProfile not in parts:
            for part in parts:
                yield from _columns(part, f"{path}.", listed)
        elif any(form is bool for form in forms):
            yield path, "flag"
        elif any(form is float or form is int for form in forms):
            span = next((form for form in forms if isinstance(form, Range)), RANGES.get(name))
            quantity = quantity_of(span.unit if span else "") or "number"
            apart = any(word in path for word in ("tolerances", "difference", "drop"))
            suffix = "_difference" * (apart and quantity in ("temperature", "pressure"))
            yield path, quantity + suffix + listed
        else:
            yield path, "text" + listed


def _order(column: tuple[str, str]) -> int:
    part = column[0].partition(".")[0]
    return -1 if "." not in column[0] else _PARTS.index(part) if part in _PARTS else len(_PARTS)


_MODELS = (ToleranceRequest, OptimizationRequest, FrontRequest)
FIELDS = {"name": "text", "kind": "text"} | dict(
    sorted((column for model in _MODELS for column in _columns(model)), key=_order)
)


@cache
def labels() -> dict[str, str]:
    """From the page's words for a field, and from an export's, to its path."""
    from nozzle.reports.labels import label_of

    found: dict[str, str] = {}
    for path in FIELDS:
        *parents, own = label_of(path).split(": ")
        for label in (own, ": ".join([*parents, own])):
            found.setdefault(label, path)
    return found


def template(units: UnitSystem | None) -> bytes:
    """A CSV file with every column, and three rows to start from."""
    si = {
        path: DIFFERENCE
        if kind == "temperature_difference"
        else UNITS.get(kind.removesuffix("[]"), [""])[0]
        for path, kind in FIELDS.items()
    }
    header = [f"{path} [{shown_unit(si[path], units).symbol}]" if si[path] else path for path in si]
    rows: list[dict[str, Any]] = [
        _PROBLEM | (row if "kind" in row else _PATTERN | {"design.layout": "staggered"} | row)
        for row in _EXAMPLES
    ]
    cells = [
        [in_system(r[p], si[p], units) if si[p] and p in r else r.get(p) for p in si] for r in rows
    ]
    return write_csv(header, cells)


def normalize(row: dict[str, Any]) -> dict[str, Any]:
    """A row's values as a request has them: choices in lower case, the layout with its design."""
    values = {name: value if name == "name" else _choice(value) for name, value in row.items()}
    design = values.get("design", {})
    if design and "layout" in values and "layout" not in design:
        design["layout"] = values.pop("layout")
    if zones := design.get("zones"):
        design["zones"] = _zones({"layout": [design.pop("layout", "inline")]} | zones)
    return values


def _choice(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _choice(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_choice(each) for each in value]
    return _CHOICES.get(value.lower(), value.lower()) if isinstance(value, str) else value


_CHOICES = {
    "with conduction": "conduction",
    "row by row": "local",
    "rms of the rows": "rms",
    "hottest row": "hottest_row",
}
"""The page's words for them."""


def _zones(lists: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """From a list for each field. A single value holds for every zone."""
    count = max(map(len, lists.values()))
    for name, values in lists.items():
        if len(values) not in (1, count):
            message = (
                f"has {len(values)} values for {count} zones; give one for each, or one for all"
            )
            raise InputError(message, f"design.zones.{name}")
    return [{name: each[k % len(each)] for name, each in lists.items()} for k in range(count)]
