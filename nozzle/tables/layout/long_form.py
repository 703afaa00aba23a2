"""Long form, as historians and databases write it: a row for each tag and time."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import Cell, is_missing, is_number, is_word, quoted, tidy, to_number
from nozzle.tables.formats.sheet import Floats, GridSheet, Sheet
from nozzle.tables.headers import key, split_unit
from nozzle.tables.layout.body import Layout, lay_out
from nozzle.tables.layout.header import UNITS_LABEL, Header, Recognise, bare, find_header, header_at
from nozzle.tables.limits import check_extent
from nozzle.tables.stamps import is_stamp, is_time_header, parse_stamps
from nozzle.tables.units import is_unit

Indices = NDArray[np.intp]

_VALUE = re.compile(r"_?(var_?|meas(ured)?_?|mess)?(value|val|wert|valeur|reading)")
_TAG = re.compile(
    r"_?(tag|channel|sensor|signal|variable|var|parameter|quantity|item|field|metric|kanal|name)"
    r"_?(name|id|path)?|messstelle"
)
_POINT = re.compile(r"(test_?|operating_?)?(point|run|scan|case|test|sample|op)(_?(no\.?|id|#))?")
_QUALITY = re.compile(r"quality|status|validity")
_BAD = re.compile(r"bad|uncertain|invalid|fail|error|fault|questionable|stale", re.IGNORECASE)
_OPC_GOOD = 192
_WIDEST = 30


class _Pivoted(GridSheet):
    """The tags' names, and a row for each scan. The first column is the time or the point."""

    def __init__(
        self, sheet: Sheet, cells: list[list[Cell]], origins: Indices, column: int
    ) -> None:
        super().__init__(sheet.name, cells)
        self.encoding, self.delimiter = sheet.encoding, sheet.delimiter
        self.times: Floats | None = None
        self._origins, self._column = origins, column

    def seconds(self, rows: Sequence[int], column: int) -> Floats | None:
        return None if column or self.times is None else self.times[np.array(rows, int) - 1]

    def origin(self, row: int, column: int) -> tuple[int, int]:
        return int(self._origins[row, column]), self._column

    def numbers(self, rows: Sequence[int]) -> list[int]:
        return (self._origins[list(rows), 0] + 1).tolist()


def pivot(
    sheet: Sheet, best: Header, recognise: Recognise | None, header_row: int | None
) -> Layout | None:
    """The table with a column for each tag, or None if it is not in long form.

    The `best` header may be a row of data, since that has a known name in it.
    """
    header = find_header(sheet, None, header_row) if len(best.names) <= _WIDEST else None
    if header is None or not (roles := _roles(sheet, header, recognise)):
        return None
    tag, value = roles
    long = lay_out(sheet, header)
    cells = zip(long.rows, sheet.column(long.rows, tag), strict=True)
    by_row = {row: name for row, cell in cells if (name := tidy(cell))}
    rows, names = [*by_row], [*dict.fromkeys(by_row.values())]
    if not rows:
        return None
    _check_widths(long, rows)
    number = {name: at for at, name in enumerate(names)}
    tags = np.array([number[name] for name in by_row.values()])
    title, labels, order, stamped = _keys(sheet, header, rows, roles)
    scans, exact = _scans(order, tags, len(names))
    count = int(scans.max()) + 1
    check_extent(count, len(names))
    grid = np.full((count + 1, len(names) + 1), "", object)
    origins = np.full(grid.shape, header.row, np.intp)
    grid[0] = [title, *names]
    grid[scans + 1, tags + 1] = _values(sheet, header, rows, value)
    origins[scans + 1, tags + 1] = rows
    opening = np.unique(scans, return_index=True)[1]
    grid[1:, 0], origins[1:, 0] = [labels[at] for at in opening], np.array(rows)[opening]
    wide = _Pivoted(sheet, grid.tolist(), origins, value)
    wide.times = order[opening] if stamped else None
    message = (
        f"The file has one row for each tag and time: its {len(rows):,} rows were read as "
        f"{count:,} of {len(names):,} tags. Each has the number of its first row in the file."
    )
    if not exact:
        message += " The tags' times differ, so readings that are close in time share a row."
    return replace(
        long,
        sheet=wide,
        header=header_at(wide, 0, recognise),
        units=["", *_units(long, rows, tags, names, value)],
        rows=list(range(1, count + 1)),
        labelled=[],
        about=[],
        notices=[Notice(code="long_form", message=message), *long.notices],
        remarks=[each for each in long.remarks if not any(name in each[1] for name in names[:50])],
    )


def _named(header: Header, pattern: re.Pattern[str]) -> list[int]:
    names = enumerate(header.names[:_WIDEST])
    return [at for at, name in names if pattern.fullmatch(key(split_unit(name)[0]))]


def _roles(sheet: Sheet, header: Header, recognise: Recognise | None) -> tuple[int, int] | None:
    """The columns of tags and of values: by their headers or, with none, by what they hold."""
    values = _named(header, _VALUE)
    if len(values) > 1 or not (values or header.made_up or recognise):
        return None
    rows = [*islice((r for r in range(header.row + 1, len(sheet)) if sheet.lead(r)), 200)]
    columns = [[*map(tidy, sheet.column(rows, at))] for at in range(len(header.names))]
    words = [
        at
        for at, cells in enumerate(columns)
        if 2 * sum(is_word(cell) and not is_stamp(cell) for cell in cells) > len(cells)
    ]
    if header.made_up:
        values = [at for at, cells in enumerate(columns) if any(map(is_number, cells))]
        stamps = any(is_stamp(cells[0]) for cells in columns)
        return (words[0], values[0]) if words and stamps and len(values) == 1 else None
    named = _named(header, _TAG)
    known = [at for at in {*named, *words} if recognise and any(map(recognise, {*columns[at]}))]
    if not values:
        # Under headers of any words, known names that come again tell it.
        values = [at for at, cells in enumerate(columns) if any(map(is_number, cells))]
        again = [at for at in known if 2 * len({*columns[at]}) <= len(rows)]
        return (
            (again[0], values[-1])
            if again and 0 < len(values) < 3 and values[-1] > again[0]
            else None
        )
    tags = [at for at in (*known, *(at for at in named if at in words), *named) if at != values[0]]
    return (tags[0], values[0]) if tags else None


def _check_widths(long: Layout, rows: list[int]) -> None:
    width = len(long.header.names)
    if (row := next((r for r in rows if long.sheet.overhang(r, width) > 0), None)) is not None:
        raise InputError(
            f"row {row + 1} has more cells than the header; with decimal commas, put semicolons "
            "between the cells"
        )


def _keys(
    sheet: Sheet, header: Header, rows: list[int], roles: tuple[int, int]
) -> tuple[str, list[Cell], Floats, bool]:
    """What tells scans apart: its header, its cells, their order, and whether that is seconds."""
    others = [at for at in range(len(header.names)) if at not in roles]
    stamps = [at for at in others if is_stamp(tidy(sheet.column(rows[:1], at)[0]))]
    if stamps:
        clocks = [at for at in stamps if is_stamp(tidy(sheet.column(rows[:1], at)[0]), clock=True)]
        dates = [at for at in stamps if at not in clocks]
        parts = [sheet.column(rows, at) for at in (*dates[:1], *clocks[:1])]
        texts = [" ".join(map(tidy, cells)) for cells in zip(*parts, strict=True)]
        # Each once, so that a clock which starts again with every tag does not pass midnight.
        distinct = [*dict.fromkeys(texts)]
        seconds = dict(zip(distinct, parse_stamps(distinct), strict=True))
        order, at = np.array([seconds[text] for text in texts]), stamps[0]
        if clocks or not _named(header, _POINT):
            return "time", [*texts], _readable(sheet, rows, at, order), bool(clocks)
    for at in (at for at in others if is_time_header(header.names[at])):
        cells = sheet.column(rows, at)
        order = np.array([to_number(tidy(c).replace(",", "."), ".") for c in cells], float)
        return header.names[at], cells, _readable(sheet, rows, at, order), False
    for at in _named(header, _POINT):
        cells = sheet.column(rows, at)
        first = {cell: count for count, cell in enumerate(dict.fromkeys(cells))}
        return header.names[at], cells, np.array([first[cell] for cell in cells], float), False
    return "", [""] * len(rows), np.zeros(len(rows)), False


def _readable(sheet: Sheet, rows: list[int], column: int, order: Floats) -> Floats:
    for at in np.flatnonzero(np.isnan(order))[:1]:
        [cell] = sheet.column([rows[at]], column)
        raise InputError(
            f"{sheet.place(rows[at], column)}: {quoted(cell)} is not a time, and a file with one "
            "row for each tag and time needs one in every row"
        )
    return order


def _scans(times: Floats, tags: Indices, count: int) -> tuple[Indices, bool]:
    """The scan of each reading, from 0; and whether the readings of each have the same time."""
    seen: Counter[tuple[float, int]] = Counter()
    repeats = np.empty(len(tags))
    # A clock that is coarser than the scans repeats.
    for at, pair in enumerate(zip(times.tolist(), tags.tolist(), strict=True)):
        repeats[at] = seen[pair]
        seen[pair] += 1
    order = np.lexsort((repeats, times))
    gaps = np.diff(times[order])
    breaks = (gaps > 0) | (np.diff(repeats[order]) > 0)
    exact = bool(breaks.sum() + 1 <= 1.5 * np.bincount(tags).max())
    if not exact:
        # Between two readings of one tag a scan ends, at the longest pause.
        breaks[:] = False
        last, start = [-1] * count, 0
        for at, tag in enumerate(tags[order].tolist()):
            if last[tag] >= start:
                start = at - int(gaps[last[tag] : at][::-1].argmax())
                breaks[start - 1] = True
            last[tag] = at
    scans = np.empty(len(tags), np.intp)
    scans[order] = np.concatenate([[0], np.cumsum(breaks)])
    return scans, exact


def _values(sheet: Sheet, header: Header, rows: list[int], column: int) -> NDArray[np.object_]:
    """The values, without those that the file itself marks as bad."""
    values = np.array(sheet.column(rows, column), object)
    for at in _named(header, _QUALITY):
        marks = [tidy(cell) for cell in sheet.column(rows, at)]
        opc = str(_OPC_GOOD) in marks
        bad = {m for m in {*marks} if _BAD.match(m) or (opc and m.isdigit() and int(m) < _OPC_GOOD)}
        values[[mark in bad for mark in marks]] = ""
    return values


def _units(long: Layout, rows: list[int], tags: Indices, names: list[str], value: int) -> list[str]:
    header, sheet = long.header, long.sheet
    units = [split_unit(header.names[value])[1] or long.units[value]] * len(names)
    columns = _named(header, UNITS_LABEL)
    if header.made_up:
        first = sheet.texts(rows[0])
        columns = [at for at in range(value + 1, len(first)) if is_unit(bare(first[at]))]
    for at in columns[:1]:
        first_rows: dict[int, int] = {}
        for row, tag, cell in zip(rows, tags.tolist(), sheet.column(rows, at), strict=True):
            if cell == units[tag] and tag in first_rows:
                continue
            if is_missing(unit := bare(tidy(cell))):
                continue
            if first_rows.setdefault(tag, row) != row and unit != units[tag]:
                raise InputError(
                    f"{sheet.place(row, at)}: {quoted(names[tag])} is in {quoted(unit)} here "
                    f"and in {quoted(units[tag])} in row {first_rows[tag] + 1}; give each one unit"
                )
            units[tag] = unit
    return units
