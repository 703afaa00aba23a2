"""Workbooks of Excel 97 to 2003."""

import io
from typing import Any

from nozzle.tables.cells import Percent
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.formats.spreadsheets import (
    Extras,
    as_shown,
    check_sheets,
    is_percent_format,
    refusing,
)

_UNREADABLE = (
    "the file is an old .xls workbook that is damaged, a workbook with a password, or another "
    "Office document; save the table as CSV or as a plain .xlsx"
)


def read_xls(data: bytes) -> list[Sheet]:
    """The visible worksheets. One has at most 65,536 rows of 256 cells."""
    import xlrd

    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    sheets, cells = [], 0
    with (
        refusing(_UNREADABLE),
        xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options) as book,
    ):
        check_sheets(book.nsheets)
        percent = {
            number
            for number, style in enumerate(book.xf_list)
            if (form := book.format_map.get(style.format_key))
            and is_percent_format(form.format_str or "")
        }

        def value(cell: Any) -> Any:
            if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percent:
                return Percent(cell.value)
            if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#N/A")
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

        for number in range(book.nsheets):
            sheet = book.sheet_by_index(number)
            check_sheets(book.nsheets, cells := cells + sheet.nrows * sheet.ncols)
            if not sheet.visibility:
                rows = [[*map(value, row), *[""] * (sheet.ncols - len(row))] for row in sheet]
                merged = [((r, c), (end - 1, edge - 1)) for r, end, c, edge in sheet.merged_cells]
                sheets.append(as_shown(sheet.name, rows, Extras(merged)))
            book.unload_sheet(number)
    return sheets
