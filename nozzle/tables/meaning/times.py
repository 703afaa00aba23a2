"""The column that gives each row's time."""

import re

import numpy as np

from nozzle._errors import InputError
from nozzle.tables.cells import Cell, is_number, quoted, tidy, to_number
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.columns import Column
from nozzle.tables.stamps import is_stamp, is_time_header, parse_stamps
from nozzle.tables.units import is_unit, is_unit_of, parse_unit

_MILLISECONDS = re.compile(r"ms|msec|milli_?sec(ond)?s?|millitm", re.IGNORECASE)
_SERIAL_DAYS = (25_569, 73_051)  # A spreadsheet's numbers for 1970 and 2100.
_SAMPLE = 7


def find_time(
    layout: Layout, columns: list[Column], rows: list[int]
) -> tuple[int | None, Floats | None]:
    """The column's number from 1, and each row's seconds since the first that has a time."""
    chosen = [column for column in columns if column.is_time]
    free = [column for column in columns if not (column.name or column.left_out or column.error)]
    some = rows[:: len(rows) // _SAMPLE + 1]
    texts = [layout.sheet.texts(row) for row in some]

    def holds(column: Column, *, clock: bool) -> bool:
        cells = [cells[column.index] for cells in texts if column.index < len(cells)]
        return 2 * sum(is_stamp(cell, clock=clock) for cell in cells) > sum(map(bool, cells))

    clocks = [column for column in free if holds(column, clock=True)]
    dates = [column for column in free if column not in clocks and holds(column, clock=False)]
    counted = [c for c in free if _is_called_time(layout, c) and c not in (*clocks, *dates)]
    # Elapsed time with its unit is finer than a clock; without a unit it is less sure.
    with_unit = [column for column in counted if is_unit_of(column.spelling or "", "time")]
    clocks.sort(key=lambda column: not is_time_header(column.header))
    for column in (chosen[-1:] or [*with_unit, *clocks, *counted]) if rows else ():
        seconds = layout.sheet.seconds(rows, column.index)
        if seconds is None and column in clocks:
            seconds = _stamped(layout, rows, column, dates, free)
        elif seconds is None:
            seconds = _counted(layout, rows, column)
        read = seconds[np.isfinite(seconds)]
        if len(read) and (
            chosen or (2 * len(read) > len(rows) and _runs_on(read, column in clocks))
        ):
            if not chosen:
                _check_one_clock(
                    layout, columns, column, clocks if column in clocks else counted, rows
                )
            return column.index + 1, np.where(np.isfinite(seconds), seconds - read[0], np.nan)
        if chosen:
            [cell] = layout.sheet.column(rows[:1], column.index)
            message = (
                f"{quoted(cell)} is not a time; write 2026-02-03 10:01:00, 10:01:00 or seconds"
            )
            column.fail(rows[0], message, "table.columns")
    return None, None


def _is_called_time(layout: Layout, column: Column) -> bool:
    """In a header of several rows, its name may stand in another than the channels' do."""
    others = (cells[column.index] for cells in layout.about if column.index < len(cells))
    return any(map(is_time_header, [column.header] if column.header else others))


def _check_one_clock(
    layout: Layout, columns: list[Column], clock: Column, others: list[Column], rows: list[int]
) -> None:
    """Channels that each follow a column of their own times may not share a row's instant."""
    some = rows[:: len(rows) // 50 + 1]

    def elapsed(column: Column) -> Floats:
        cells = layout.sheet.column(some, column.index)
        if any(is_stamp(tidy(cell)) for cell in cells):
            return parse_stamps([tidy(cell) for cell in cells])
        return _counted(layout, some, column)

    used = [column.index for column in columns if column.name]
    for other in others if used and len(rows) > 1 else ():
        if clock.index < used[0] < other.index < used[-1] and other.spelling == clock.spelling:
            ours, theirs = elapsed(clock), elapsed(other)
            step = np.nanmax(np.abs(ours - ours[0]), initial=0) / (len(rows) - 1)
            if (np.abs(theirs - ours) > step).any():
                other.fail(
                    layout.header.row,
                    f"its times are not those of column {clock.index + 1}, so a row is not one "
                    "instant; export the channels on one time base, or leave this column out",
                    "table.columns",
                )


def _runs_on(seconds: Floats, stamped: bool) -> bool:
    """A column called "time" that goes up and down is a duration of each point, not its time."""
    steps = np.diff(seconds)
    return stamped or len(seconds) == 1 or (steps > 0).sum() > 2 * (steps < 0).sum()


def _stamped(
    layout: Layout, rows: list[int], column: Column, dates: list[Column], free: list[Column]
) -> Floats:
    """From a clock, with the date and the milliseconds that other columns may hold."""
    texts = [tidy(cell) for cell in layout.sheet.column(rows, column.index)]
    if dates and re.match(r"\d\d?:", next(filter(None, texts))):
        days = (tidy(cell) for cell in layout.sheet.column(rows, dates[0].index))
        texts = [text and f"{day} {text}".lstrip() for day, text in zip(days, texts, strict=True)]
    seconds = parse_stamps(texts)
    for other in free:
        if _MILLISECONDS.fullmatch(other.header) and not np.nansum(seconds % 1):
            parts = _numbers(layout.sheet.column(rows, other.index))
            seconds += np.where((parts >= 0) & (parts < 1000), parts / 1000, 0)
    return seconds


def _counted(layout: Layout, rows: list[int], column: Column) -> Floats:
    numbers = _numbers(layout.sheet.column(rows, column.index))
    read = numbers[np.isfinite(numbers)]
    if not len(read):
        return numbers
    if column.spelling and column.spelling.lower() in ("d", "day", "days"):
        return numbers * 86_400
    if column.spelling and is_unit(column.spelling):
        try:
            return (numbers - read[0]) * parse_unit(column.spelling, "time").scale
        except InputError as error:
            if column.is_time:
                column.fail(layout.header.row, error.message, "table.units")
            return np.full(len(rows), np.nan)
    numbers -= read[0]
    if (
        _SERIAL_DAYS[0] < read[0] < _SERIAL_DAYS[1]
        and 0 < np.median(np.diff(read, append=0)) < 0.002
    ):
        return numbers * 86_400
    # Since 1970 or 1904 there have been some billions of seconds.
    thousands = max(0, (np.log10(abs(read[0]) + 1) - 8) // 3)
    return numbers / 1000**thousands * (60 if column.header.lower() == "minutes" else 1)


def _numbers(cells: list[Cell]) -> Floats:
    """A time has no separator of thousands, so either mark is its decimal one."""
    try:
        return np.array(cells, float)
    except ValueError:
        texts = (tidy(cell) if is_number(cell) else "" for cell in cells)
        return np.array(
            [to_number(t.replace(",", "" if "." in t else "."), ".") for t in texts], float
        )
