"""Where the table lies in a sheet: under titles, over footers, and between comments."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice, takewhile

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import is_missing, is_number, is_word, listed, quoted, tidy
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.units import UNITS, is_unit

_MAX_TITLE_ROWS = 500
_MAX_TITLE_CELLS = 100_000
_COMMENT = re.compile(r"#|//|%|!|```")
_STATISTIC = re.compile(
    r"(mean|average|avg|median|(grand |sub)?totals?|sum|count|st(an)?d(ard)?[. _]*(dev(iation)?)?"
    r"|mittelwert|summe|moyenne|(?P<extreme>min(imum)?|max(imum)?))\b[.:]?",
    re.IGNORECASE,
)

Recognise = Callable[[str], str | None]
"""The kind of value under a known header, or None."""


@dataclass(frozen=True)
class Header:
    row: int
    names: list[str]
    kinds: list[str | None]
    """Of each column that the caller knows."""

    @property
    def recognised(self) -> int:
        return sum(map(bool, self.kinds))


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header: Header
    units: list[str]
    """From a row of units, one for each column; empty where there is none."""
    rows: list[int]
    """Those that may hold data."""
    labelled: list[int]
    """Those left out of `rows` for how they start: with "Mean", say, or a comment's mark."""
    notices: list[Notice]
    doubt: InputError | None = None
    """Set if this may not be the table that is meant."""


def find_header(sheet: Sheet, recognise: Recognise | None, row: int | None) -> Header | None:
    """The given row; else the one with most known names; else the names above the numbers."""
    if row is not None:
        return _header(sheet, row, recognise) if row < len(sheet) and sheet.lead(row) else None
    best: Header | None = None
    above: list[Header] = []
    wordy: list[Header] = []
    shape: Header | None = None
    numeric_rows = seen = 0
    for index in islice((i for i in range(len(sheet)) if sheet.lead(i)), _MAX_TITLE_ROWS):
        cells = [cell for cell in sheet.cells(index)[:60] if tidy(cell)]
        numbers = sum(map(is_number, cells))
        if numbers and not sheet.lead(index).startswith("#"):
            wide = [header for header in above[-4:] if 2 * _width(header) > len(cells)]
            if wide and (shape is None or _width(_widest(wide)) > _width(shape)):
                shape = _widest(wide)
            above = []
            numeric_rows += 1
        if len(cells) > 2 * numbers or numeric_rows < 3:
            header = _header(sheet, index, recognise)
            seen += _width(header)
            if header.recognised > (best.recognised if best else 0):
                best = header
            if not numbers:
                above.append(header)
                wordy.append(header)
        if seen > _MAX_TITLE_CELLS or (numeric_rows > 50 and (best or shape)):
            break
    return best or shape or (_widest(wordy) if wordy else None)


def _width(header: Header) -> int:
    return sum(map(bool, header.names))


def _widest(headers: list[Header]) -> Header:
    """A corner cell is often empty, so a row of descriptions may be wider by one."""
    headers = [header for header in headers if not _is_row_of_units(header.names)] or headers
    most = max(map(_width, headers))
    return next(header for header in headers if _width(header) >= max(most - 1, min(most, 3)))


def _header(sheet: Sheet, row: int, recognise: Recognise | None) -> Header:
    names = [tidy(cell) for cell in sheet.cells(row)]
    # NumPy and gnuplot write the header as a comment.
    if names[0] == "#" and sheet.delimiter == " ":
        del names[0]
    elif len(names[0]) > 1:
        names[0] = re.sub(r"^(#+|//|%) ?", "", names[0])
    return Header(row, names, [recognise(name) if recognise and name else None for name in names])


def _bare(cell: str) -> str:
    cell = cell.removeprefix("#").strip()
    return cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()", "{}", "<>") else cell


def _is_row_of_units(cells: list[str]) -> bool:
    filled = list(islice((cell for cell in cells if not is_missing(_bare(cell))), 60))
    units = sum(is_unit(_bare(cell)) or cell[0] == "[" for cell in filled)
    return units > 0 and 2 * units >= len(filled) and not any(map(is_number, filled))


def _holds_units(cells: list[str], header: Header) -> bool:
    """One unit under a known column is enough: its neighbours are then units too, if odd ones."""
    if not header.recognised:
        return _is_row_of_units(cells)
    under = [
        cell
        for cell, kind in zip(cells, header.kinds, strict=False)
        if kind and kind.removesuffix("[]") in UNITS and not is_missing(cell)
    ]
    return not any(map(is_number, under)) and any(
        is_unit(_bare(cell)) or re.fullmatch(r"\[.*\]|[a-zA-Z]{1,4}\d?/[a-zA-Z]{1,4}", cell)
        for cell in under
    )


def lay_out(sheet: Sheet, header: Header) -> Layout:
    leads = {row: lead for row in range(header.row + 1, len(sheet)) if (lead := sheet.lead(row))}
    width = len(header.names)
    units = [""] * width
    repeats = [header.names]
    wordy = takewhile(lambda row: sum(map(is_number, sheet.cells(row))) <= width / 4, leads)
    for row in [*islice(wordy, 5), header.row - 1]:
        cells = [tidy(cell) for cell in sheet.cells(row)] if row >= 0 else []
        if _holds_units(cells, header) and (row in leads or _is_row_of_units(cells)):
            given = [cell for cell in cells if cell != "#"] if sheet.delimiter == " " else cells
            if sheet.delimiter == " " and len(given) != width:
                raise InputError(
                    f"row {row + 1} has not one unit for each column; write - for none"
                )
            given = ["" if is_missing(_bare(cell)) else _bare(cell) for cell in given]
            units = (given + units)[:width]
            repeats.append(cells)
            leads.pop(row, None)
            break
    return Layout(sheet, header, units, *_data_rows(sheet, header, leads, repeats))


def _data_rows(
    sheet: Sheet, header: Header, leads: dict[int, str], repeats: list[list[str]]
) -> tuple[list[int], list[int], list[Notice]]:
    """Without comments, statistics, and the header again where files were joined."""
    worded = {row: lead for row, lead in leads.items() if not lead[0].isdigit() and is_word(lead)}
    comments = [row for row, lead in worded.items() if _COMMENT.match(lead)]
    # Runs may be numbered #1, #2, and so on.
    if header.kinds[0] not in UNITS:
        comments = [row for row in comments if not re.fullmatch(r"# ?\d+", leads[row])]
    labels = {row: m for row, lead in worded.items() if (m := _STATISTIC.match(lead))}
    # Where most rows have a word for a label, "Max" and "Mean load" are points like "Idle".
    if 2 * (len(worded) - len(labels)) >= len(leads) - len(labels):
        labels = {row: match for row, match in labels.items() if match[0] == leads[row]}
        if all(match["extreme"] for match in labels.values()):
            labels = {}
    if len(labels) == len(leads) - len(comments) or (
        2 * max(Counter(leads[row] for row in labels).values(), default=0) > len(leads)
    ):
        labels = {}
    starts = {next(filter(None, cells))[:20] for cells in repeats}
    again = [
        row
        for row, lead in worded.items()
        if lead[:20] in starts and [tidy(cell) for cell in sheet.cells(row)] in repeats
    ]
    notices = []
    if comments:
        message = f"Skipped as comments: {listed(comments)}."
        notices.append(Notice(code="comment_rows", message=message))
    if labels:
        label = quoted(leads[next(iter(labels))])
        message = f"Skipped as statistics, such as {label}, and not data: {listed([*labels])}."
        notices.append(Notice(code="statistics_rows", message=message))
    skipped = {*comments, *labels, *again}
    return [row for row in leads if row not in skipped], [*labels, *comments], notices
