"""Tables for spreadsheets, in which text stays text."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from numbers import Real

from nozzle._errors import InputError
from nozzle.tables.limits import MAX_COLUMNS, MAX_ROWS

Value = str | float | bool | None
Rows = Iterable[Sequence[Value]]

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
# A spreadsheet set to another delimiter starts a cell after a semicolon or a comma too.
_FORMULA = re.compile(r"^(?=\s*[-+=@\uff1d])|(?<=[;,])(?=[\s\"]*[=@]|[\s\"]*[-+][^\d.\s])")
_MAX_CELL_TEXT = 32_767


class AllDigits(float):
    """A number that a workbook is to hold exactly. XlsxWriter would round it to 16 digits."""

    def __format__(self, spec: str) -> str:
        return repr(self)


def printable(text: str) -> str:
    """The text on one line, with a space for each character that XML or a terminal would refuse."""
    return _UNPRINTABLE.sub(" ", text)


def write_csv(header: Sequence[str], rows: Rows) -> bytes:
    """One line of names, then the rows, in UTF-8. None and NaN are blank.

    Text that a spreadsheet would run as a formula gets an apostrophe before it.
    """
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text = out.getvalue()
    # Excel needs the mark to see UTF-8; other programs trip on it, so plain ASCII goes without.
    return (b"" if text.isascii() else codecs.BOM_UTF8) + text.encode()


def _csv_cell(value: Value) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Real):
        return str(value) if math.isfinite(value) else ""
    return "" if value is None else _FORMULA.sub("'", printable(str(value)))


def write_xlsx(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    """A workbook from each sheet's name to its header and rows. No cell is a formula or a link."""
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        # With a fixed date, the same tables give the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True})
        taken: set[str] = set()
        for name, (header, rows) in sheets.items():
            sheet = book.add_worksheet(_sheet_name(name, taken))
            sheet.freeze_panes(1, 0)
            widths = [0] * len(header)
            for number, row in enumerate([header, *rows]):
                if number >= MAX_ROWS or len(row) > MAX_COLUMNS:
                    raise InputError("the table is larger than a worksheet; export it as CSV")
                for column, value in enumerate(row):
                    if isinstance(value, bool):
                        sheet.write_boolean(number, column, value)
                    elif isinstance(value, Real):
                        if math.isfinite(value):
                            sheet.write_number(number, column, value)
                    elif value is not None:
                        text = printable(str(value))[:_MAX_CELL_TEXT]
                        # XlsxWriter would take this for its own markup of rich text.
                        text += " " * (text.startswith("<r>") and text.endswith("</r>"))
                        sheet.write_string(number, column, text, None if number else bold)
                        if column < len(widths):
                            widths[column] = max(widths[column], len(text))
            for column, width in enumerate(widths):
                sheet.set_column(column, column, min(max(width + 2, 13), 70))
    return out.getvalue()


def _sheet_name(name: str, taken: set[str]) -> str:
    """The name within Excel's rules: 31 characters, none of []:*?/\\, and unlike the others."""
    stem = re.sub(r"[\[\]:*?/\\]", " ", printable(name))[:31].strip("' ") or "Sheet"
    name, number = stem, 1
    while name.lower() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    taken.add(name.lower())
    return name
