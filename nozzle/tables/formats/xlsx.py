"""Excel workbooks."""

import re

from nozzle.tables.cells import Percent
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.formats.spreadsheets import (
    DAMAGED,
    as_shown,
    check_sheets,
    is_percent_format,
    read_package,
    refusing,
)
from nozzle.tables.limits import check_extent

_FILLED_CELL = re.compile(rb"""r(?<=\sr)\s?=\s?["']([A-Za-z]+)(\d{1,12})["'](?![^<>]{0,200}/>)""")
_WITHOUT_ADDRESS = re.compile(rb"<(?:\w{1,9}:)?c(?=[\s>])(?![^<>]{0,200}\sr=)")
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_ROW = re.compile(rb"""\sr\s?=\s?["'](\d{1,12})["']""")
_STYLED_NUMBER = re.compile(
    rb'<c (?=[^<>]{0,200}\bs="(?P<style>\d+)")(?![^<>]{0,200}\bt="[^n])'
    rb"(?P<attributes>[^<>]{0,200})>"
    rb"(?:<f[^<>]{0,200}(?:/>|>[^<>]*</f>))?<v>(?P<value>[-+.\deE]{1,40})</v></c>"
)
_BUILT_IN_PERCENT = {"9", "10"}
# A character of private use, which carries a percentage through the reader as text.
_PERCENT = "\ue025"


def read_xlsx(parts: dict[str, bytes]) -> list[Sheet]:
    """The visible worksheets, from the parts of the archive."""
    cells = texts = longest_text = 0
    styles = _percent_styles(parts)
    for name, xml in parts.items():
        if b"sheetData" in xml:
            cells += _count_cells(xml)
            texts += xml.count(b't="s"')
            parts[name] = _show_faults(_mark_percentages(xml, styles) if styles else xml)
        elif name.lower().endswith("sharedstrings.xml"):
            longest_text = max(map(len, xml.split(b"si>")))
    check_sheets(0, cells, texts * longest_text)
    sheets = []
    for name, rows, extras in read_package(parts):
        with refusing(DAMAGED):
            extras.cells = {
                (row, column): Percent(cell[1:])
                for row, its_cells in enumerate(rows if styles else ())
                for column, cell in enumerate(its_cells)
                if type(cell) is str and cell.startswith(_PERCENT)
            }
        sheets.append(as_shown(name, rows, extras))
    return sheets


def _percent_styles(parts: dict[str, bytes]) -> set[bytes]:
    """The numbers of the cell styles that show a percentage."""
    from defusedxml.ElementTree import fromstring

    xml = next((xml for name, xml in parts.items() if name.lower() == "xl/styles.xml"), b"")
    if not re.search(rb"""%|numFmtId=["'](9|10)["']""", xml):
        return set()
    with refusing(DAMAGED):
        root = fromstring(xml)
    percent = _BUILT_IN_PERCENT | {
        form.get("numFmtId")
        for form in root.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(form.get("formatCode", ""))
    }
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number for number, style in styles if style.get("numFmtId") in percent}


def _mark_percentages(xml: bytes, styles: set[bytes]) -> bytes:
    def mark(cell: re.Match[bytes]) -> bytes:
        if cell["style"] not in styles:
            return cell[0]
        attributes = cell["attributes"].replace(b't="n"', b"")
        return b'<c %b t="str"><v>%b%b</v></c>' % (attributes, _PERCENT.encode(), cell["value"])

    return _STYLED_NUMBER.sub(mark, xml)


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
