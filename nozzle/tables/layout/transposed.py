"""A table on its side: the names run down a column, and each column beside it is a point."""

import re
from dataclasses import replace
from itertools import islice

from nozzle._schema import Notice
from nozzle.tables.cells import is_number, is_word
from nozzle.tables.formats.sheet import GridSheet, Sheet
from nozzle.tables.layout.body import Layout, lay_out, lines
from nozzle.tables.layout.header import UNITS_LABEL, Header, Recognise, header_at
from nozzle.tables.limits import MAX_COLUMNS, check_extent
from nozzle.tables.stamps import is_stamp

_POINT = re.compile(
    r"((test |operating |mess)?(point|punkt)|run|case|test|op|tp|mp)[ _#.-]*\d+\w?", re.IGNORECASE
)
_NAME_COLUMNS = 4
_ROWS_SEARCHED = 600


class _Turned(GridSheet):
    def __init__(self, sheet: Sheet, rows: list[int]) -> None:
        cells = [sheet.cells(row) for row in rows]
        width = max(map(len, cells))
        check_extent(width, len(rows))
        padded = (row + [""] * (width - len(row)) for row in cells)
        super().__init__(sheet.name, [list(column) for column in zip(*padded, strict=True)])
        self.encoding, self.delimiter, self._origins = sheet.encoding, sheet.delimiter, rows

    def origin(self, row: int, column: int) -> tuple[int, int]:
        return self._origins[column], row


def transpose(sheet: Sheet, header: Header, recognise: Recognise | None) -> Layout | None:
    """The table turned upright, or None if it is not on its side."""
    if len(sheet) > MAX_COLUMNS or sheet.header_row is not None:
        return None
    filled = [row for row in range(len(sheet)) if sheet.lead(row)]
    head = {row: sheet.texts(row) for row in islice(filled, _ROWS_SEARCHED)}
    if not (found := _known_names(head, recognise) or _labelled_points(head, header)):
        return None
    column, first = found
    # The points' labels stand over the first name, where the table has them.
    top = filled.index(first)
    while top and _is_part(head[filled[top - 1]], column):
        top -= 1
    rows = [row for row in filled[top:] if _is_part(sheet.texts(row), column)]
    turned = _Turned(sheet, rows)
    layout = lay_out(turned, header_at(turned, column, recognise))
    message = (
        f"The names run down column {column + 1}, so each column beside it was read as a point. "
        "A point's number is that of its column."
    )
    return replace(
        layout,
        notices=[Notice(code="transposed", message=message), *layout.notices],
        remarks=lines(sheet, iter(sorted({*filled} - {*rows}))),
    )


def _is_part(cells: list[str], column: int) -> bool:
    return any(cells[column + 1 :]) and not cells[column].endswith(":")


def _known_names(head: dict[int, list[str]], recognise: Recognise | None) -> tuple[int, int] | None:
    """The column that holds known names, each once and with numbers beside it; its first row."""
    for column in range(_NAME_COLUMNS if recognise else 0):
        named = {
            row: cells[column]
            for row, cells in head.items()
            if _is_part(cells, column) and recognise and cells[column] and recognise(cells[column])
        }
        valued = sum(any(map(is_number, head[row][column + 1 :])) for row in named)
        if valued and len(named) > 1 and not _lists_channels(head, max(named)):
            return column, min(named)
    return None


def _lists_channels(head: dict[int, list[str]], last: int) -> bool:
    """Whether the names down to the `last` row are a list of channels, over the table itself."""
    later = [cells for row, cells in head.items() if row > last and any(cells)]
    firsts = [next(filter(None, cells)) for cells in later]
    return 2 * sum(is_number(first) or is_stamp(first) for first in firsts) > len(later)


def _labelled_points(head: dict[int, list[str]], header: Header) -> tuple[int, int] | None:
    """With no known name: a header such as `Quantity, Unit, Point 1, Point 2`, over words."""
    if header.recognised or header.made_up or len(header.names) < 2:
        return None
    under = [cells for row, cells in head.items() if row > header.row and _is_part(cells, 0)]
    names = [cells[0] for cells in under]
    if not names or not all(is_word(name) and not is_stamp(name) for name in names):
        return None
    units = [at for at, name in enumerate(header.names) if UNITS_LABEL.fullmatch(name)]
    points = sum(bool(_POINT.fullmatch(name)) for name in header.names)
    if (units == [1] or points > (1 if units else header.width / 2)) and len(set(names)) == len(
        names
    ):
        return 0, header.row + 1 if header.row + 1 in head else header.row
    return None
