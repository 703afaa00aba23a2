"""Gauge pressures, and the ambient pressure that makes them absolute."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import OTHER_MARK, quoted, to_number
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.headers import key
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.columns import Column
from nozzle.tables.options import AMBIENT, AMBIENT_RANGE, ReadOptions, check_ambient
from nozzle.tables.units import is_unit, parse_unit

_AIR = ("ambient", "amb", "atmospheric", "atmosphere", "atm", "barometric", "baro")
SPELLINGS = dict.fromkeys(
    [
        *("ambient", "baro", "barometer"),
        *(f"{air}{gap}pressure" for air in _AIR for gap in "._"),
        *(f"p{gap}{air}" for air in _AIR for gap in ("", "_")),
    ],
    AMBIENT,
)
"""The headers of a column of ambient pressures."""

_GAUGE = re.compile(r"\b(gauge|gage|barg|psig)\b", re.IGNORECASE)
_ALL_GAUGE = re.compile(
    r"\bpressures(\W+(are|in|as|given|[kmh]?pa|m?bar|psi))*\W+gau?ge\b|\bgau?ge pressures\b",
    re.IGNORECASE,
)
_STATEMENT = re.compile(
    rf"(?<![a-z])(?:p[ _]?)?(?:{'|'.join(_AIR)}|barometer)(?:[ ._]?press(?:ure)?\.?)?"
    r"[ :=,;|]*+(?:(?:[\[(]|in )(?P<before>[^\]):=,;|]{1,12}?)[\]):=,;| ])?"
    r"[ :=,;|]*+(?:(?:is|of|was) )?"
    r"(?P<value>\d(?:[\d.,']*\d)?(?: \d{3}(?:[.,]\d+)?)?(?:e[-+]?\d+)?)"
    r"[ ,;|\[(]*(?P<after>[a-z][a-z2]*(?: ?\([a-z]+\))?)?",
    re.IGNORECASE,
)


def make_absolute(
    layout: Layout,
    columns: list[Column],
    values: Floats,
    rows: list[int],
    options: ReadOptions,
    notices: list[Notice],
) -> float | None:
    """Add the ambient pressure to the gauge columns of `values`, and return its mean."""
    gauges = [number for number, column in enumerate(columns) if column.unit.gauge]
    try:
        ambient, source = _find_ambient(layout, columns, values, rows, options)
    except InputError as error:
        for number in gauges:
            columns[number].fail(layout.header.row, error.message, f"table.{AMBIENT}")
        values[gauges] = np.nan
        return None
    values[gauges] += ambient
    mean = float(np.nanmean(ambient))
    message = f"Gauge pressures were made absolute with an ambient of {mean:.0f} Pa, {source}."
    notices.append(Notice(code="gauge_pressure", message=message))
    return mean


def _find_ambient(
    layout: Layout, columns: list[Column], values: Floats, rows: list[int], options: ReadOptions
) -> tuple[Floats | float, str]:
    if options.ambient_pressure:
        return options.ambient_pressure, "as given"
    # A network's own node called `ambient` serves too, after a column that is nothing else.
    for column, readings in sorted(
        zip(columns, values, strict=True), key=lambda p: p[0].name != AMBIENT
    ):
        if column.unit.gauge or key(str(column.name)) not in SPELLINGS or np.isnan(readings).all():
            continue
        least, most = int(np.nanargmin(readings)), int(np.nanargmax(readings))
        for at in (least, most):
            try:
                check_ambient(readings[at])
            except InputError as error:
                where = layout.sheet.place(rows[at], column.index, column.header)
                raise InputError(f"in {where}, {error.message}; check its unit") from None
        # Often it is written only once, in the first row.
        constant = readings[least] == readings[most]
        return readings[least] if constant else readings, f"from column {column.index + 1}"
    if stated := stated_ambient(layout):
        return stated, "as the file states"
    raise InputError(
        "this is a gauge pressure, and no ambient pressure is stated; give `ambient_pressure` in "
        "Pa, a column 'ambient_pressure [mbar]', or a title row 'Ambient pressure: 1013 mbar'"
    )


def apply_gauge_title(
    layout: Layout, pressures: list[Column], options: ReadOptions
) -> list[Notice]:
    """Obey a title such as `All pressures are gauge`, where an ambient pressure is known too."""
    places = [where for where, line in layout.remarks if _ALL_GAUGE.search(line)]
    if not places or any(column.unit.gauge for column in pressures):
        return []
    ambients = [column for column in pressures if key(str(column.name)) in SPELLINGS]
    with suppress(InputError):
        if not (options.ambient_pressure or ambients or stated_ambient(layout)):
            return []
    for column in pressures:
        if column not in ambients and not column.unit.absolute:
            column.stated = replace(column.stated, unit=replace(column.unit, gauge=True))
    message = (
        f"Pressures were read as gauge, as {places[0]} says. Give any other a unit such as bara."
    )
    return [Notice(code="unit_inferred", message=message)]


def unmarked_gauge(layout: Layout, options: ReadOptions) -> list[Notice]:
    """A warning where gauge pressures seem to be meant, though no unit says so."""
    if options.ambient_pressure:
        sign = "An ambient pressure is given"
    elif places := [where for where, line in layout.remarks if _GAUGE.search(line)]:
        sign = f"{places[0].capitalize()} speaks of gauge pressure"
    else:
        return []
    message = (
        f"{sign}, but no column has a gauge unit such as barg or psig, "
        "so all pressures were read as absolute."
    )
    return [Notice(code="no_gauge_unit", message=message)]


def stated_ambient(layout: Layout) -> float | None:
    """The pressure in a title, comment or footer such as `Ambient pressure: 1013 mbar`."""
    found: dict[float, str] = {}
    for where, line in layout.remarks:
        for match in _STATEMENT.finditer(line):
            if (pressure := _pressure(match, where)) is not None:
                found.setdefault(pressure, where)
    if len(found) > 1:
        places = re.sub(r"^row (\d+) and row", r"rows \1 and", " and ".join([*found.values()][:2]))
        raise InputError(
            f"{places} state different ambient pressures; give one, or a column of them",
            f"table.{AMBIENT}",
        )
    return next(iter(found), None)


def _pressure(match: re.Match[str], where: str) -> float | None:
    after = match["after"] if match["after"] and is_unit(match["after"]) else None
    spelling = match["before"] or after
    try:
        unit = parse_unit(spelling or "Pa", "pressure")
    except InputError:
        return None  # An ambient temperature, say.
    # Of the two ways to read 1,013 only one is a pressure that the atmosphere can have.
    low, high = AMBIENT_RANGE
    for mark in OTHER_MARK:
        value = (to_number(match["value"], mark) or 0.0) * unit.scale
        if low <= value <= high and not unit.gauge:
            return value
    if spelling is None and "p" not in match[0].lower():
        return None
    raise InputError(
        f"{where}: {quoted(match[0])} is not an absolute pressure of the atmosphere; "
        "state it with its unit, as in 'Ambient pressure: 1013 mbar'",
        f"table.{AMBIENT}",
    )
