"""The numbers of a table's columns, with one decimal mark for the whole file."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import (
    OTHER_MARK,
    Cell,
    Mark,
    Percent,
    is_missing,
    quoted,
    tidy,
    to_number,
)
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.columns import Column
from nozzle.tables.options import ReadOptions
from nozzle.tables.units import parse_unit, split_amount

_MARK_NAMES = {".": "point", ",": "comma"}
_CELLS_SURVEYED = 20_000


@dataclass
class Notation:
    """How a file writes its numbers."""

    mark: Mark
    reason: str = ""
    """The cell that shows the mark. It is empty if the user gave it, or no cell shows it."""
    stated: bool = False
    missing: frozenset[str] = frozenset()
    notices: list[Notice] = field(default_factory=list)

    def read(self, cell: Cell) -> float:
        """The cell's value, or NaN for a gap. Raises InputError for anything else."""
        if not isinstance(cell, str):
            return cell
        text = tidy(cell)
        if text.casefold() in self.missing:
            return math.nan
        if (value := to_number(text, self.mark)) is not None:
            return value
        if is_missing(text):
            return math.nan
        if to_number(text, OTHER_MARK[self.mark]) is not None:
            name = _MARK_NAMES[self.mark]
            raise InputError(
                f"{quoted(text)} does not fit the decimal {name}{self.reason}; "
                "use one decimal mark throughout",
                "table.decimal",
            )
        raise InputError(
            f"{quoted(text)} is not a number; correct it or leave it blank (a unit belongs in "
            "the header, and a word for no reading in the option `missing`)",
            "table.missing",
        )

    def may_be_grouped(self, cell: Cell) -> bool:
        """Whether the cell was read as thousands, like 1.234, but could be a decimal fraction."""
        return (
            not self.stated
            and isinstance(cell, str)
            and OTHER_MARK[self.mark] in cell
            and all(to_number(tidy(cell), mark) is not None for mark in OTHER_MARK)
        )


def ambiguity(cell: Cell) -> str:
    small, large = sorted(to_number(tidy(cell), mark) or 0.0 for mark in OTHER_MARK)
    return f"{quoted(cell)} could be {small:g} or {large:g}; say which decimal mark the file uses"


def find_notation(layout: Layout, columns: list[Column], options: ReadOptions) -> Notation:
    """The first cell that can be read in only one way settles the decimal mark."""
    missing = frozenset(tidy(word).casefold() for word in options.missing)
    if options.decimal:
        return Notation(options.decimal, stated=True, missing=missing)
    if layout.sheet.mark:
        return Notation(layout.sheet.mark, " that the file declares", stated=True, missing=missing)
    doubtful: dict[Mark, tuple[int, Column, str]] = {}
    for row, column, text in _marked_cells(layout, columns):
        marks = [mark for mark in OTHER_MARK if to_number(text, mark) is not None]
        if len(marks) == 1:
            reason = f" of {quoted(text)} in {layout.sheet.place(row, column.index)}"
            return Notation(marks[0], reason, missing=missing)
        if marks:
            doubtful.setdefault("." if "." in text else ",", (row, column, text))
    # Semicolons part the cells where commas are taken for decimals.
    mark: Mark = "," if layout.sheet.delimiter == ";" and doubtful else "."
    notation = Notation(mark, missing=missing)
    if mark in doubtful and layout.sheet.delimiter != ",":
        row, column, text = doubtful[mark]
        message = (
            f"In {layout.sheet.place(row, column.index, column.header)}, {quoted(text)} was "
            f"read as {notation.read(text):g}. If the {_MARK_NAMES[mark]} separates thousands, "
            "set the decimal mark."
        )
        notation.notices.append(Notice(code="decimal_mark_assumed", message=message))
    return notation


def _marked_cells(layout: Layout, columns: list[Column]) -> Iterator[tuple[int, Column, str]]:
    """Text cells with a point or a comma, from rows spread over the table."""
    step = len(layout.rows) * len(columns) // _CELLS_SURVEYED + 1
    for row in layout.rows[::step]:
        cells = layout.sheet.cells(row)
        for column in columns:
            cell = cells[column.index] if column.index < len(cells) else ""
            if isinstance(cell, str) and ("." in cell or "," in cell):
                yield row, column, (split_amount(text := tidy(cell)) or [text])[0]


def read_numbers(
    layout: Layout, rows: list[int], columns: list[Column], notation: Notation
) -> Floats:
    """A row of values for each column, in the file's units. Faults are left in the columns."""
    sheet = layout.sheet
    indices = [column.index for column in columns]
    values = np.full((len(columns), len(rows)), np.nan)
    grouped = np.zeros(values.shape, bool)
    shows_groups = False
    size = max(1, 30_000 // len(layout.header.names))
    for start in range(0, len(rows), size):
        some = rows[start : start + size]
        if (block := sheet.block(some, indices, notation.mark)) is not None:
            values[:, start : start + size] = block.T
            continue
        for at, row in enumerate(some, start):
            cells = sheet.cells(row)
            for number, column in enumerate(columns):
                if column.error or column.index >= len(cells):
                    continue
                cell = cells[column.index]
                try:
                    values[number, at] = value = _in_column_unit(cell, column, notation)
                except InputError as error:
                    column.fail(row, error.message, str(error.field))
                    continue
                if abs(value) >= 1000 and isinstance(cell, str):
                    grouped[number, at] = doubt = notation.may_be_grouped(cell)
                    shows_groups |= not doubt and OTHER_MARK[notation.mark] in cell
    for word in notation.missing:
        if (code := to_number(word, notation.mark) or to_number(word, ".")) is not None:
            values[values == code] = np.nan
    for column, its_values, doubts in zip(columns, values, grouped, strict=True):
        if (odd := _first_doubt(its_values, doubts, notation, shows_groups)) is not None:
            cell = sheet.cells(rows[odd])[column.index]
            column.fail(rows[odd], ambiguity(cell), "table.decimal")
    return values


def _in_column_unit(cell: Cell, column: Column, notation: Notation) -> float:
    """A cell's value, also where it has a unit of its own, as in `7.5 bar`."""
    number: Cell
    if isinstance(cell, Percent):
        number, spelling = 100 * cell, "%"
    else:
        try:
            return notation.read(cell)
        except InputError:
            if not (amount := split_amount(tidy(cell))):
                raise
            number, spelling = amount
    if spelling == column.spelling:
        return notation.read(number)
    own, unit = parse_unit(spelling, column.stated.quantity), column.unit
    if own.gauge != unit.gauge and (own.gauge or own.absolute):
        raise InputError(f"{quoted(cell)} mixes gauge and absolute pressures in one column")
    return (notation.read(number) * own.scale + own.offset - unit.offset) / unit.scale


def _first_doubt(
    values: Floats, grouped: np.ndarray, notation: Notation, shows_groups: bool
) -> int | None:
    """1.234 is taken for thousands only if the rest of its column, or of the file, agrees."""
    if not grouped.any():
        return None
    sure = np.abs(values[~grouped & ~np.isnan(values)])
    if not notation.reason or not (len(sure) or shows_groups):
        return int(grouped.argmax())
    if not len(sure):
        return None
    odd = grouped & (np.abs(values) > math.sqrt(1000) * np.median(sure))
    return int(odd.argmax()) if odd.any() else None
