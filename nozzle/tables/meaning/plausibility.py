"""Values that cannot be what their column says: a wrong unit, or a rig's code for no reading."""

import numpy as np

from nozzle._schema import Notice
from nozzle.tables.cells import quoted
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.meaning.columns import Column
from nozzle.tables.units import UNITS

# Wide enough for any rig, in SI.
_POSSIBLE = {"pressure": (1.0, 1e8), "temperature": (50.0, 4000.0), "mass_flow": (-5e3, 5e3)}
_LARGEST = 1e30


def check_values(
    column: Column, quantity: str, values: Floats, rows: list[int], typical: list[float]
) -> None:
    """`values` are in SI; `typical` has what is expected of any column of this quantity."""
    present = np.flatnonzero(~np.isnan(values))
    if not len(present):
        return
    si = UNITS[quantity][0]
    middle = float(np.median(np.abs(values[present[:: len(present) // 1000 + 1]])))
    if column.spelling is None and (likely := _likely_unit(quantity, middle, typical)):
        at = present[0]
        column.fail(
            rows[at],
            f"{values[at]:g} has no unit and so means {si}, but looks like {likely}; state the "
            f"unit, as in '{column.name} [{likely.replace(',', '').split()[0]}]'",
            "table.units",
        )
    low, high = _POSSIBLE.get(quantity, (-_LARGEST, _LARGEST))
    impossible = (values < low) | (values > high)
    if impossible.any():
        at = int(impossible.argmax())
        remedy, field = "check the unit", "table.units"
        if quantity == "pressure" and -1e5 < values[at] < low and not column.unit.gauge:
            remedy = "if it is a gauge pressure, give a unit such as barg, or else leave it blank"
        elif 2 * impossible.sum() <= len(present):
            remedy = "if it stands for no reading, leave it blank or name it in `missing`"
            field = "table.missing"
        what = quantity.replace("_", " ").replace("pressure", "absolute pressure")
        column.fail(rows[at], f"{values[at]:g} {si} is not a possible {what}; {remedy}", field)


def doubt_kelvin(column: Column, values: Floats, typical: float | None) -> list[Notice]:
    """A rig may run colder than its network says, so this can only be a warning."""
    if column.spelling or column.error or not typical or np.isnan(values).all():
        return []
    middle = float(np.nanmedian(values))
    if abs(middle + 273.15 - typical) > abs(middle - typical) / 2:
        return []
    message = (
        f"Column {column.index + 1}, {quoted(column.header)}, has no unit and was read as kelvin. "
        "It would be nearer to what is expected if it were in degC; if it is, state that unit."
    )
    return [Notice(code="unit_doubtful", message=message)]


def _likely_unit(quantity: str, middle: float, typical: list[float]) -> str | None:
    least, most = min(typical, default=None), max(typical, default=None)
    if quantity == "pressure" and middle < (max(least / 50, min(least / 3, 1e4)) if least else 1e4):
        return "bar or MPa" if middle < 50 else "kPa, psi or mbar"
    if quantity == "temperature" and middle < (min(200, 0.8 * least) if least else 200):
        return "degC or degF"
    if quantity == "mass_flow" and most and middle > 100 * most:
        return "g/s or kg/h"
    return None
