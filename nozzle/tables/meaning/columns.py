"""Which column holds what, and in which unit: from the headers, and the user's corrections."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.tables.cells import place, quoted
from nozzle.tables.headers import Names, key, split_unit
from nozzle.tables.layout.body import Layout
from nozzle.tables.options import ReadOptions
from nozzle.tables.table import Table, locate
from nozzle.tables.units import UNITS, Unit, parse_unit


@dataclass
class Column:
    index: int
    header: str
    name: str | None = None
    spelling: str | None = None
    """Of its unit, if one is stated."""
    unit: Unit = Unit()  # noqa: RUF009 (frozen)
    left_out: bool = False
    """By the user's wish."""
    error: InputError | None = None

    def fail(self, row: int, message: str, field: str = "table") -> None:
        """Keep the first fault, so that a preview can show one for each column."""
        if self.error is None:
            self.error = InputError(f"{place(row, self.index, self.header)}: {message}", field)


def find_columns(
    table: Table, names: Names, quantities: Mapping[str, str], options: ReadOptions
) -> tuple[Layout, list[Column]]:
    """Every column of the table. Those that hold one of `quantities` have its name and a unit."""
    renamed = {key(header): name for header, name in options.columns.items() if name}

    def recognise(header: str) -> str | None:
        name = next((renamed[label] for label in _keys(header) if label in renamed), header)
        fits = names.find(name)[0]
        return quantities[fits[0]] if fits else None

    words = [*(name.rpartition(".")[0] for name in quantities), *options.columns]
    layout = locate(table, options, recognise, words)
    columns = [Column(index, header) for index, header in enumerate(layout.header.names)]
    chosen = _by_column(options.columns, columns, "table.columns")
    row = layout.header.row
    first: dict[str, Column] = {}
    for column in columns:
        fits, column.spelling = names.find(column.header)
        if column.index in chosen:
            name = options.columns[chosen[column.index]]
            column.left_out = name is None
            fits = [] if name is None else names.find(name)[0]
            if name is not None and not fits:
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
    stated = _by_column(options.units, columns, "table.units")
    for column in columns:
        given = options.units[stated[column.index]].strip() if column.index in stated else None
        under = layout.units[column.index] or None
        in_header, column.spelling = column.spelling, given or column.spelling or under
        quantity = quantities.get(column.name or "", "").removesuffix("[]")
        if column.spelling is None or quantity not in UNITS:
            continue
        try:
            column.unit = parse_unit(column.spelling, quantity)
            if in_header and under and not given and parse_unit(under, quantity) != column.unit:
                raise InputError(f"the row of units says {quoted(under)}; say which is right")
        except InputError as error:
            column.fail(row, error.message, "table.units")
    return layout, columns


def _keys(header: str) -> tuple[str, str]:
    return key(header), key(split_unit(header)[0])


def _by_column(labels: Iterable[str], columns: list[Column], field: str) -> dict[int, str]:
    """The label that points to each column: its header, its number, or the name it was given."""
    fitting: dict[str, set[int]] = {}
    for column in columns:
        for label in (*_keys(column.header), key(column.name or ""), f"#{column.index + 1}"):
            fitting.setdefault(label, set()).add(column.index)
    found: dict[int, str] = {}
    # A number is the most exact label, so it comes last and wins.
    for label in sorted(labels, key=lambda label: bool(re.fullmatch(r"#\d+", label))):
        if not label.strip() or key(label) not in fitting:
            hint = suggest(label, [column.header for column in columns if column.header])
            raise InputError(f"the file has no column {quoted(label)}; {hint}", field)
        exact = {index for index in fitting[key(label)] if columns[index].header == label}
        found |= dict.fromkeys(exact or fitting[key(label)], label)
    return found
