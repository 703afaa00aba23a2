"""Excel workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from nozzle._errors import InputError
from nozzle.tables.cells import Cell, Mark
from nozzle.tables.formats.sheet import Floats, Sheet
from nozzle.tables.limits import MAX_CELLS, MAX_SHEETS, MAX_UNPACKED_BYTES, check_extent

_DAMAGED = "the workbook is damaged or cut short; open it in Excel and save it again as .xlsx"
_FILLED_CELL = re.compile(rb"""r(?<=\sr)\s?=\s?["']([A-Za-z]+)(\d{1,12})["'](?![^<>]{0,200}/>)""")
_WITHOUT_ADDRESS = re.compile(rb"<(?:\w{1,9}:)?c(?=[\s>])(?![^<>]{0,200}\sr=)")
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_ROW = re.compile(rb"""\sr\s?=\s?["'](\d{1,12})["']""")


class WorkbookSheet(Sheet):
    def __init__(self, name: str, rows: list[list[Any]]) -> None:
        self.name = name
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def cells(self, row: int) -> list[Cell]:
        return [
            cell if type(cell) in (str, float) else float(cell) if type(cell) is int else str(cell)
            for cell in self._rows[row]
        ]

    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats | None:
        pick = itemgetter(*columns, columns[0])
        cells = [np.nan if cell == "" else cell for row in rows for cell in pick(self._rows[row])]
        if not set(map(type, cells)) <= {float, int}:
            return None
        return np.array(cells, dtype=float).reshape(len(rows), -1)[:, :-1]

    def overhang(self, row: int, width: int) -> int:
        """Every cell has its own address, so none can slip into the wrong column."""
        return 0


def read_workbook(data: bytes) -> list[Sheet]:
    """The visible worksheets."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    package = _repack(data)
    try:
        with CalamineWorkbook.from_filelike(package) as book:
            names = [
                sheet.name
                for sheet in book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
                and sheet.visible == SheetVisibleEnum.Visible
            ]
            if len(names) > MAX_SHEETS:
                raise InputError(f"the workbook has more than the limit of {MAX_SHEETS} sheets")
            return [
                WorkbookSheet(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False))
                for name in names
            ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in the Rust reader arrives as a BaseException with no class to import.
    except BaseException as error:
        raise InputError(_DAMAGED) from error


def _repack(data: bytes) -> io.BytesIO:
    """The workbook, unpacked and checked: the reader fills the whole rectangle up to a far cell."""
    checked = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package, zipfile.ZipFile(checked, "w") as copy:
            parts = package.infolist()
            if "xl/workbook.xml" not in {p.filename.lower().replace("\\", "/") for p in parts}:
                raise InputError(
                    "the file is a zip archive but no .xlsx workbook; "
                    "save the table as .xlsx or as CSV"
                )
            size = sum(part.file_size for part in parts)
            if size > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"the workbook unpacks to {size / 1e6:,.0f} MB, and the limit is "
                    f"{MAX_UNPACKED_BYTES // 10**6} MB; save the sheet as CSV"
                )
            cells = texts = longest_text = 0
            for part in {part.filename: part for part in parts}.values():
                # Unpacking also proves the stated size, by the checksum.
                with package.open(part) as file:
                    xml = file.read(part.file_size + 1)
                if b"sheetData" in xml:
                    cells += _count_cells(xml)
                    texts += xml.count(b't="s"')
                    xml = _show_faults(xml)
                elif part.filename.lower().endswith("sharedstrings.xml"):
                    longest_text = max(map(len, xml.split(b"si>")))
                copy.writestr(part.filename, xml)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(_DAMAGED) from error
    if cells > MAX_CELLS or texts * longest_text > 10 * MAX_UNPACKED_BYTES:
        raise InputError(
            "the workbook's sheets together are past the limit on cells or on text; "
            "save the one sheet as CSV"
        )
    checked.seek(0)
    return checked


def _show_faults(xml: bytes) -> bytes:
    """Turn errors and uncalculated formulas into text, or they would read as blank."""
    if b"</f>" in xml:
        xml = _UNCALCULATED.sub(rb'<c r="\1" t="str"><v>a formula with no saved value</v></c>', xml)
    return xml.replace(b' t="e"', b' t="str"')


def _count_cells(xml: bytes) -> int:
    rows = columns = 0
    for start in range(0, len(xml), 2**22):
        found = _FILLED_CELL.findall(xml, start, start + 2**22 + 1000)
        for letters in {letters.upper() for letters, _ in found}:
            number = sum((letter - 64) * 26**i for i, letter in enumerate(letters[:-9:-1]))
            columns = max(columns, number)
        rows = max([rows, *map(int, {digits for _, digits in found})])
        check_extent(rows, columns)
    if _WITHOUT_ADDRESS.search(xml):
        # Such cells follow one another.
        columns += max(len(_WITHOUT_ADDRESS.findall(row)) for row in xml.split(b"row>"))
        rows = max([rows, xml.count(b"row>") // 2, *map(int, _ROW.findall(xml))])
        check_extent(rows, columns)
    return rows * columns
