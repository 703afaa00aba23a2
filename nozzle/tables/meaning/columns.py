"""Which column holds what, and in which unit: from the headers, and the user's corrections."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.tables.cells import quoted
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.headers import Names, key, pieces, split_unit
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.stated_units import StatedUnit, UnitFinder
from nozzle.tables.options import TIME, ReadOptions
from nozzle.tables.table import Table, locate
from nozzle.tables.units import UNITS, Unit


@dataclass
class Column:
    sheet: Sheet
    index: int
    header: str
    name: str | None = None
    stated: StatedUnit = StatedUnit()  # noqa: RUF009 (frozen)
    left_out: bool = False
    """By the user's wish."""
    is_time: bool = False
    """By the user's word."""
    error: InputError | None = None

    @property
    def unit(self) -> Unit:
        return self.stated.unit

    @property
    def spelling(self) -> str | None:
        """Of its unit, if one is stated."""
        return self.stated.spelling

    def fail(self, row: int, message: str, field: str = "table") -> None:
        """Keep the first fault, so that a preview can show one for each column."""
        if self.error is None:
            where = self.sheet.place(row, self.index, self.header)
            self.error = InputError(f"{where}: {message}", field)


def find_columns(
    table: Table,
    names: Names,
    quantities: Mapping[str, str],
    options: ReadOptions,
    optional: Collection[str] = (),
) -> tuple[Layout, list[Column]]:
    """Every column of the table. Those that hold one of `quantities` have its name and a unit."""
    renamed = {key(header): name for header, name in options.columns.items() if name}

    def recognise(header: str) -> str | None:
        name = next((renamed[label] for label in _keys(header) if label in renamed), header)
        fits = names.split(name)[0]
        return quantities[fits[0]] if fits else None

    words = [*(name.rpartition(".")[0] for name in quantities), *options.columns]
    layout = locate(table, options, recognise, words)
    columns = [Column(layout.sheet, *pair) for pair in enumerate(layout.header.names)]
    chosen = _by_column(options.columns, columns, "table.columns", optional)
    row = layout.header.row
    first: dict[str, Column] = {}
    rests = []
    for column in columns:
        fits, rest = names.split(column.header)
        rests.append(rest)
        if column.index in chosen:
            name = options.columns[chosen[column.index]]
            column.left_out = name is None
            fits = [] if name is None else names.split(name)[0]
            column.is_time = not fits and key(name or "") == TIME
            if name is not None and not fits and not column.is_time:
                message = f"{quoted(name)} is unknown; {suggest(name, quantities)}"
                column.fail(row, message, "table.columns")
        if len(fits) > 1:
            message = f"it could be {' or '.join(fits)}; match the letter case of one"
            column.fail(row, message, "table.columns")
        elif fits:
            column.name = fits[0]
            if (other := first.setdefault(fits[0], column)) is not column:
                column.fail(
                    row,
                    f"column {other.index + 1} holds {fits[0]} too; delete one, or leave it out "
                    f'with "#{column.index + 1}": null',
                    "table.columns",
                )
    stated = _by_column(options.units, columns, "table.units", optional)
    finder = UnitFinder(layout)
    for column, rest in zip(columns, rests, strict=True):
        given = options.units[stated[column.index]].strip() if column.index in stated else None
        quantity = quantities.get(column.name or "", "").removesuffix("[]")
        column.stated = finder.find(
            column.index, rest, quantity if quantity in UNITS else "", given
        )
        if column.stated.fault:
            column.fail(row, column.stated.fault, "table.units")
    return layout, columns


def _keys(header: str) -> list[str]:
    """The header whole, without its unit, and in the parts that a logger makes it of."""
    inside, outside = pieces(header)
    parts = [*outside, *(part for part in inside if f"<{part}>" in header)]
    return [key(text) for text in (header, split_unit(header)[0], *parts)]


def _by_column(
    labels: Iterable[str], columns: list[Column], field: str, optional: Collection[str]
) -> dict[int, str]:
    """The label that points to each column: its header, its number, or the name it was given."""
    fitting: dict[str, set[int]] = {}
    for column in columns:
        name = column.name or TIME * column.is_time
        for label in (*_keys(column.header), key(name), f"#{column.index + 1}"):
            fitting.setdefault(label, set()).add(column.index)
    found: dict[int, str] = {}
    # A number is the most exact label, so it comes last and wins.
    for label in sorted(labels, key=lambda label: bool(re.fullmatch(r"#\d+", label))):
        if not label.strip() or key(label) not in fitting:
            if label in optional:
                continue
            hint = suggest(label, [column.header for column in columns if column.header])
            raise InputError(f"the file has no column {quoted(label)}; {hint}", field)
        exact = {index for index in fitting[key(label)] if columns[index].header == label}
        found |= dict.fromkeys(exact or fitting[key(label)], label)
    return found
