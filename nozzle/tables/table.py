"""A file that holds a table."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from numpy.typing import ArrayLike

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.tables.cells import quoted
from nozzle.tables.formats.decoding import decode
from nozzle.tables.formats.delimited import DelimitedSheet
from nozzle.tables.formats.sheet import ArraySheet, Sheet
from nozzle.tables.formats.xlsx import read_workbook
from nozzle.tables.headers import key
from nozzle.tables.layout.body import Layout, Recognise, find_header, lay_out
from nozzle.tables.limits import Source, load
from nozzle.tables.options import ReadOptions
from nozzle.tables.results import Format, TableSummary

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "packed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


class Table:
    """The cells of a file. What they mean is settled when measurements or records are read."""

    def __init__(self, format: Format, sheets: list[Sheet], data: bytes | None = None) -> None:
        self._format = format
        self._sheets = sheets
        self._data = data

    @classmethod
    def from_columns(cls, columns: Mapping[str, ArrayLike]) -> Self:
        """A table of numbers by header, such as `{"bleed.pressure [bar]": [10.2, 11.4]}`."""
        return cls("arrays", [ArraySheet(columns)])

    @cached_property
    def summary(self) -> TableSummary:
        layout = locate(self, ReadOptions())
        names = [name[:300] for name in layout.header.names if name]
        return TableSummary(**facts(self, layout), rows=len(layout.rows), columns=names)


def read_table(source: Source) -> Table:
    """Read a CSV, TSV or xlsx file, given as bytes or by its path.

    Raises InputError if the file holds no table, or is past a limit on size.
    """
    data = load(source)
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"the file is {kind}; save the table as CSV or as a plain .xlsx")
    if data.startswith(b"PK\x03\x04"):
        table = Table("xlsx", read_workbook(data))
    else:
        text, encoding = decode(data)
        if re.match(r'\s*(<[?!a-zA-Z][^,;\t\n]*>|\{\s*"|\[\s*[\[{])', text[:1000]):
            raise InputError("the file is JSON, XML or HTML; save the table as CSV or .xlsx")
        table = Table("csv", [DelimitedSheet(text, encoding)], data)
    table.summary  # noqa: B018 (refuses a file with no table now, not when it is used)
    return table


def locate(
    table: Table,
    options: ReadOptions,
    recognise: Recognise | None = None,
    words: Iterable[str] = (),
) -> Layout:
    """Find the table. `recognise` tells a known header; `words` are names that may be in one."""
    sheets = _candidates(table, options, words)
    row = None if options.header_row is None else options.header_row - 1
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet, recognise, row))]
    if not found:
        if row is not None:
            raise InputError(f"row {row + 1} is empty", "table.header_row")
        if not any(sheet.lead(i) for sheet in sheets for i in range(len(sheet))):
            raise InputError("the file is empty")
        raise InputError("no header was found; put a row of column names above the numbers")
    for _, header in found:
        for label, name in options.columns.items():
            if recognise and name and (number := re.fullmatch(r"#([1-9]\d{0,5})", label)):
                header.kinds[int(number[1]) - 1 : int(number[1])] = [recognise(name)]
    most = max(header.recognised for _, header in found)
    layouts = [lay_out(*pair) for pair in found if 2 * pair[1].recognised >= most]
    if not (filled := [layout for layout in layouts if layout.rows]):
        raise InputError(f"no data stands under the header in row {layouts[0].header.row + 1}")
    if most and len(filled) > 1:
        names = ", ".join(quoted(str(layout.sheet.name)) for layout in filled[:10])
        doubt = InputError(f"several sheets have such columns: {names}; choose one", "table.sheet")
        return replace(filled[0], doubt=doubt)
    return max(filled, key=lambda layout: len(layout.rows) * len(layout.header.names))


def _candidates(table: Table, options: ReadOptions, words: Iterable[str]) -> list[Sheet]:
    sheets = table._sheets
    if table._data is not None:
        foreign = [word for word in words if not word.isascii()]
        guessed = not str(sheets[0].encoding).startswith("utf")
        if options.encoding or options.delimiter or (foreign and guessed):
            try:
                text, encoding = decode(table._data, options.encoding, foreign)
            except InputError as error:
                raise InputError(error.message, "table.encoding") from None
            return [DelimitedSheet(text, encoding, options.delimiter)]
    elif options.sheet is not None and table._format == "xlsx":
        if not (named := [s for s in sheets if key(str(s.name)) == key(options.sheet)]):
            hint = suggest(options.sheet, [str(sheet.name) for sheet in sheets])
            raise InputError(f"there is no sheet {quoted(options.sheet)}; {hint}", "table.sheet")
        return named[:1]
    return sheets


def facts(table: Table, layout: Layout) -> dict[str, Any]:
    """What a summary and a reading both tell."""
    return {
        "format": table._format,
        "encoding": layout.sheet.encoding,
        "delimiter": layout.sheet.delimiter,
        "sheets": [sheet.name for sheet in table._sheets if sheet.name is not None],
        "sheet": layout.sheet.name,
        "header_row": layout.header.row + 1,
    }
