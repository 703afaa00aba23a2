"""OpenDocument spreadsheets."""

from xml.parsers import expat

from nozzle._errors import InputError
from nozzle.tables.cells import Percent
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.formats.spreadsheets import (
    DAMAGED,
    Extras,
    as_shown,
    check_sheets,
    read_package,
    refusing,
)
from nozzle.tables.limits import MAX_UNPACKED_BYTES, check_extent

_CELLS = ("table:table-cell", "table:covered-table-cell")
# An empty row is padded to the sheet's edge, and the sheet to its last row.
_MOST_REPEATS = 2**24


def read_ods(parts: dict[str, bytes]) -> list[Sheet]:
    """The visible sheets, from the parts of the archive."""
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise InputError("the workbook has a password; save a copy without one")
    with refusing(DAMAGED):
        extras = _Survey(parts["content.xml"]).extras
    return [
        as_shown(name, rows, extras.get(name, none)) for name, rows, none in read_package(parts)
    ]


class _Survey:
    """What the reader passes over, and how far the cells reach: one may stand for a million."""

    def __init__(self, xml: bytes) -> None:
        self.extras: dict[str, Extras] = {}
        self._sheet = Extras()
        self._sheets = self._earlier_cells = self._text = 0
        self._row = self._next_row = self._column = self._height = self._width = self._copies = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._count_text(len(text))
        parser.StartDoctypeDeclHandler = self._refuse
        parser.Parse(xml, True)

    def _refuse(self, *_: object) -> None:
        raise InputError(DAMAGED)

    def _count(self, attributes: dict[str, str], name: str) -> int:
        count = int(attributes.get(name, 1))
        if not 0 < count <= _MOST_REPEATS:
            self._refuse()
        return count

    def _count_text(self, size: int) -> None:
        self._text += size * max(self._copies, 1)
        if self._text > MAX_UNPACKED_BYTES:
            raise InputError("the workbook is past the limit on text; save the sheet as CSV")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell(attributes)
        elif tag == "table:table-row":
            self._row, self._column, self._copies = self._next_row, 0, 0
            self._next_row += self._count(attributes, "table:number-rows-repeated")
        elif tag == "text:s":
            self._count_text(self._count(attributes, "text:c"))
        elif tag == "table:table":
            self._sheet = self.extras[attributes.get("table:name", "")] = Extras()
            self._sheets += 1
            self._earlier_cells += self._height * self._width
            self._next_row = self._height = self._width = self._copies = 0
            check_sheets(self._sheets)

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self._row, self._column
        self._column += self._count(attributes, "table:number-columns-repeated")
        self._copies = 0
        if not any(name.startswith("office:") or name == "table:formula" for name in attributes):
            return
        self._height, self._width = self._next_row, max(self._width, self._column)
        check_extent(self._height, self._width)
        check_sheets(self._sheets, self._earlier_cells + self._height * self._width)
        self._copies = (self._next_row - row) * (self._column - column)
        self._count_text(len(attributes.get("office:string-value", "")))
        down = self._count(attributes, "table:number-rows-spanned")
        across = self._count(attributes, "table:number-columns-spanned")
        if down * across > 1:
            self._sheet.merged.append(((row, column), (row + down - 1, column + across - 1)))
        shown: str | float
        if attributes.get("calcext:value-type") == "error":
            shown = "#N/A"
        elif attributes.get("office:value-type") == "percentage":
            shown = Percent(attributes["office:value"])
        elif "office:value-type" not in attributes:
            shown = "a formula with no saved value"
        else:
            return
        for each in range(row, self._next_row):
            self._sheet.cells |= {(each, at): shown for at in range(column, self._column)}
