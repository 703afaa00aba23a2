"""A file that holds a table."""

import hashlib
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from nozzle._errors import InputError
from nozzle._schema import suggest
from nozzle.tables.cells import is_number, quoted
from nozzle.tables.formats.decoding import decode
from nozzle.tables.formats.detection import read_sheets
from nozzle.tables.formats.loggers import read_text
from nozzle.tables.formats.sheet import ArraySheet, GridSheet, Sheet
from nozzle.tables.headers import key
from nozzle.tables.layout.body import Layout, lay_out, lines
from nozzle.tables.layout.header import Recognise, find_header
from nozzle.tables.layout.long_form import pivot
from nozzle.tables.layout.transposed import transpose
from nozzle.tables.limits import Source, load
from nozzle.tables.options import ReadOptions
from nozzle.tables.results import Format, TableSummary
from nozzle.tables.writing import printable


class Table:
    """The cells of a file. What they mean is settled when measurements or records are read."""

    name: str | None = None
    """Of the file, where it has one."""
    sha256: str | None = None
    """Of the file's bytes."""

    def __init__(self, format: Format, sheets: list[Sheet], data: bytes | None = None) -> None:
        self._format = format
        self._sheets = sheets
        self._data = data

    @classmethod
    def from_columns(cls, columns: Mapping[str, ArrayLike]) -> Self:
        """A table of numbers by header, such as `{"bleed.pressure [bar]": [10.2, 11.4]}`."""
        arrays: list[np.ndarray] = []
        for name, column in columns.items():
            try:
                array = np.asarray(column)
                array = array if array.dtype.kind in "mM" else array.astype(float, copy=False)
            except (TypeError, ValueError):
                raise InputError("the column holds more than numbers", name) from None
            if array.ndim != 1 or (arrays and len(array) != len(arrays[0])):
                raise InputError("give each column as a list, and all of one length", name)
            arrays.append(array)
        return cls("arrays", [ArraySheet([str(name) for name in columns], arrays)])

    @cached_property
    def summary(self) -> TableSummary:
        layout = locate(self, ReadOptions())
        names = [name[:300] for name in layout.header.names if name]
        return TableSummary(**facts(self, layout), rows=len(layout.rows), columns=names)


def read_table(source: Source, name: str | None = None) -> Table:
    """Read a text table, a workbook, or a TDMS or Parquet file, given as bytes or by its path.

    Raises InputError if the file holds no table, or is past a limit on size.
    """
    data = load(source)
    format, sheets = read_sheets(data)
    table = Table(format, sheets, data if format == "csv" else None)
    if name is None and isinstance(source, str | os.PathLike):
        name = Path(source).name
    table.name, table.sha256 = name and printable(name)[:300], hashlib.sha256(data).hexdigest()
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
    # A sheet that lists the channels is no table of data, where another sheet plainly is.
    plain = max(header.recognised for _, header in found) > 1
    turned = {
        sheet: layout
        for sheet, header in ([] if plain else found)
        if (layout := pivot(sheet, header, recognise, row) or transpose(sheet, header, recognise))
    }
    found = [(s, turned[s].header if s in turned else header) for s, header in found]
    for label, name in options.columns.items():
        if recognise and name and (number := re.fullmatch(r"#([1-9]\d{0,5})", label)):
            for _, header in found:
                if int(number[1]) <= len(header.kinds):
                    header.kinds[int(number[1]) - 1] = recognise(name)
    most = max(header.recognised for _, header in found)
    layouts = [
        turned.get(sheet) or lay_out(sheet, header)
        for sheet, header in found
        if header.recognised == most
        or (2 * header.recognised >= most and not any(map(is_number, header.names)))
    ]
    if not (filled := [layout for layout in layouts if layout.rows]):
        raise InputError(f"no data stands under the header in row {layouts[0].header.row + 1}")
    if most and len(filled) > 1:
        names = ", ".join(quoted(str(layout.sheet.name)) for layout in filled[:10])
        doubt = InputError(f"several sheets have such columns: {names}; choose one", "table.sheet")
        return replace(filled[0], doubt=doubt)
    layout = max(filled, key=lambda layout: len(layout.rows) * len(layout.header.names))
    legend = [
        (f"{where} of the sheet {quoted(sheet.name)}", line)
        for sheet in table._sheets
        if sheet.name and sheet.name != layout.sheet.name and isinstance(sheet, GridSheet)
        for where, line in lines(sheet, iter(range(min(len(sheet), 300))))
    ]
    return replace(layout, legend=legend)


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
            return [read_text(text, encoding, options.delimiter)]
    elif options.sheet is not None and table._format not in ("arrays", "parquet"):
        if not (named := [s for s in sheets if key(str(s.name)) == key(options.sheet)]):
            hint = suggest(options.sheet, [str(sheet.name) for sheet in sheets])
            raise InputError(f"there is no sheet {quoted(options.sheet)}; {hint}", "table.sheet")
        return named[:1]
    return sheets


def facts(table: Table, layout: Layout) -> dict[str, Any]:
    """What a summary and a reading both tell."""
    return {
        "format": table._format,
        "file": table.name,
        "sha256": table.sha256,
        "encoding": layout.sheet.encoding,
        "delimiter": layout.sheet.delimiter,
        "sheets": [sheet.name for sheet in table._sheets if sheet.name is not None],
        "sheet": layout.sheet.name,
        "header_row": 0
        if layout.header.made_up
        else layout.sheet.origin(layout.header.row, 0)[0] + 1,
    }
