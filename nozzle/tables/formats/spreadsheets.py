"""What xlsx, xls and ods share: merged cells, cells shown as percentages, and the limits."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from nozzle._errors import InputError
from nozzle.tables.formats.sheet import GridSheet, Sheet
from nozzle.tables.limits import MAX_CELLS, MAX_SHEETS, MAX_UNPACKED_BYTES
from nozzle.tables.units import is_unit

Address = tuple[int, int]
DAMAGED = "the workbook is damaged or cut short; open it in Excel and save it again as .xlsx"


@dataclass
class Extras:
    """What a sheet shows besides its cells' values."""

    merged: list[tuple[Address, Address]] = field(default_factory=list)
    """Each range's first and last cell."""
    cells: dict[Address, Any] = field(default_factory=dict)
    """In place of the values that the reader gives."""


def is_percent_format(code: str) -> bool:
    """Whether a number format shows a hundred times the value. A quoted % is a mere label."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code[:300])


def as_shown(name: str, rows: list[list[Any]], extras: Extras) -> Sheet:
    """The sheet, with the value of a merged range in each of its cells."""
    height, width = len(rows), len(rows[0]) if rows else 0
    for (row, column), value in extras.cells.items():
        if row < height and column < width:
            rows[row][column] = value
    filled = 0
    for (top, left), (bottom, right) in extras.merged:
        if top >= height or left >= width:
            continue
        value = rows[top][left]
        # A title or a remark across several columns is not a value of each.
        across = not isinstance(value, str) or is_unit(value.strip("[]() "))
        count = min(right + 1, width) - left if across else 1
        filled += count * (min(bottom, height) - top + 1)
        if count < 1 or bottom < top or filled > MAX_CELLS:
            raise InputError(DAMAGED)
        for cells in rows[top : bottom + 1]:
            cells[left : left + count] = [value] * count
    return GridSheet(name, rows)


def check_sheets(count: int, cells: int = 0, text: int = 0) -> None:
    if count > MAX_SHEETS:
        raise InputError(f"the file has more than the limit of {MAX_SHEETS} sheets")
    if cells > MAX_CELLS or text > 10 * MAX_UNPACKED_BYTES:
        raise InputError(
            "the workbook's sheets together are past the limit on cells or on text; "
            "save the one sheet as CSV"
        )


@contextmanager
def refusing(message: str) -> Iterator[None]:
    """Turn whatever a library makes of a damaged file into this message."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in a Rust reader arrives as a BaseException with no class to import.
    except BaseException as error:
        raise InputError(message) from error


def unpack(data: bytes) -> dict[str, bytes]:
    """The parts of a zip archive, within the limit on their size."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            size = sum(part.file_size for part in package.infolist())
            if size > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"the workbook unpacks to {size / 1e6:,.0f} MB, and the limit is "
                    f"{MAX_UNPACKED_BYTES // 10**6} MB; save the sheet as CSV"
                )
            parts = {}
            for part in package.infolist():
                # Unpacking also proves the stated size, by the checksum.
                with package.open(part) as file:
                    parts[part.filename.replace("\\", "/")] = file.read(part.file_size + 1)
            return parts
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        raise InputError(DAMAGED) from error


def read_package(parts: Mapping[str, bytes]) -> Iterable[tuple[str, list[list[Any]], Extras]]:
    """The visible worksheets of an xlsx or ods whose extent has been checked.

    The reader fills the whole rectangle up to a far cell, so it sees only the checked parts.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    package, found = io.BytesIO(), []
    with zipfile.ZipFile(package, "w") as copy:
        for name, content in parts.items():
            copy.writestr(name, content)
    package.seek(0)
    with refusing(DAMAGED), CalamineWorkbook.from_filelike(package) as book:
        names = [
            sheet.name
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        check_sheets(len(names))
        for name in names:
            sheet = book.get_sheet_by_name(name)
            rows = sheet.to_python(skip_empty_area=False)
            found.append((name, rows, Extras(sheet.merged_cell_ranges or [])))
    return found
