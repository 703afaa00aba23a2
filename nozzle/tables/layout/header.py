"""Which row of a sheet names its columns."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from nozzle.tables.cells import is_missing, is_number, is_word
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.headers import split_unit
from nozzle.tables.stamps import is_stamp, is_time_header
from nozzle.tables.units import is_unit

_MAX_TITLE_ROWS = 500
_MAX_TITLE_CELLS = 100_000
_NAMES_LABEL = re.compile(r"((channel|signal|sensor|tag) ?)?names?:?|tags?:?", re.IGNORECASE)
UNITS_LABEL = re.compile(
    r"#? ?((eng(ineering|\.)?|y|phys\.?)[ _]?)?(units?|einheit(en)?|unités?|uom|eu)([ _]label)?:?",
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
    made_up: bool = False
    """Whether the file has no names. `row` is then the one above its data."""

    @property
    def recognised(self) -> int:
        return sum(map(bool, self.kinds))

    @property
    def width(self) -> int:
        return sum(map(bool, self.names))


@dataclass
class _Run:
    """Rows with numbers, and the rows of words that stand above them."""

    above: list[Header]
    first: int
    """The first row in which values are the greater part, or else the first of all."""
    width: int
    values: int = 0
    words: frozenset[int] = frozenset()
    """Which cells of the `first` row are words."""
    labelled: bool = True
    """Whether each row so far opens with a word, as the channels' settings do."""


def find_header(sheet: Sheet, recognise: Recognise | None, row: int | None) -> Header | None:
    """The given row; else the one with most known names; else the names above the numbers."""
    row = sheet.header_row if row is None else row
    if row is not None:
        return header_at(sheet, row, recognise) if row < len(sheet) and sheet.lead(row) else None
    best: tuple[tuple[int, bool, bool], Header] | None = None
    above: list[Header] = []
    wordy: list[Header] = []
    runs: list[_Run] = []
    numeric_rows = data_rows = seen = 0
    for index in islice((i for i in range(len(sheet)) if sheet.lead(i)), _MAX_TITLE_ROWS):
        texts = sheet.texts(index)
        cells = [cell for cell in texts[:60] if cell]
        numbers = 0 if _is_numbered_header(cells) else sum(map(is_number, cells))
        if numbers and not sheet.lead(index).startswith("#"):
            share = _extend(runs, above, index, texts, cells)
            above = []
            numeric_rows += 1
            data_rows += share > 0.5
        if len(cells) > 2 * numbers or numeric_rows < 3:
            header = header_at(sheet, index, recognise)
            seen += header.width
            # A table of channels has a name in each row too, among its settings.
            merit = header.recognised, not numbers, _states_units(header)
            if header.recognised and (best is None or merit > best[0]):
                best = merit, header
            if not numbers:
                above.append(header)
                wordy.append(header)
        if seen > _MAX_TITLE_CELLS or (data_rows > 50 and (best or runs[-1].above)):
            break
    if best:
        return best[1]
    if not runs:
        widest = max((header.width for header in wordy), default=0)
        return next((header for header in wordy if header.width >= _least_width(widest)), None)
    run = max(runs, key=lambda run: (run.values, bool(run.above), run.width))
    if run.above:
        return _names_among(run.above, run.width)
    names = [f"#{number}" for number in range(1, len(sheet.cells(run.first)) + 1)]
    return Header(run.first - 1, names, [None] * len(names), made_up=True)


def _is_numbered_header(cells: list[str]) -> bool:
    """`Time,101,102`: the channels' numbers are their names."""
    return (
        len(cells) > 1
        and (is_time_header(cells[0]) or cells[0].lower() == "scan")
        and all(cell.isdigit() or not is_number(cell) for cell in cells)
        and len(set(cells)) == len(cells)
    )


def _extend(
    runs: list[_Run], above: list[Header], row: int, texts: list[str], cells: list[str]
) -> float:
    """Count a row with numbers into its run, and return the share of its cells that are values."""
    width = max(at for at, text in enumerate(texts, 1) if text) - texts.index(cells[0])
    words = frozenset(at for at, cell in enumerate(cells) if is_word(cell) and not is_stamp(cell))
    values = len(cells) - len(words)
    wide = [header for header in above[-40:] if 2 * header.width > len(cells)]
    # Words between rows of one kind are a remark, or the header again: the table goes on.
    last = runs[-1] if runs else _Run([], row, 0)
    alike = last.width == width and (last.labelled or last.words <= words)
    if not runs or (wide and not (last.above and last.values and alike)):
        runs.append(_Run(wide, row, width))
    elif runs[-1].labelled:
        runs[-1].above += wide
    run = runs[-1]
    run.labelled &= 0 in words
    if 2 * values > len(cells):
        if not run.values:
            run.first, run.width, run.words = row, width, words
        run.values += values
    return values / len(cells)


def _states_units(header: Header) -> bool:
    return any(is_unit(split_unit(name)[1] or "") for name in header.names[:60])


def _least_width(width: int) -> int:
    """Of the names over a table this wide: a corner cell is often empty."""
    return max(width - 1, min(width, 3))


def _names_among(headers: list[Header], width: int) -> Header:
    """Of titles, descriptions, names and units over data of this width, the names."""
    units = {header.row for header in headers if is_row_of_units(header.names)}

    def merit(header: Header) -> tuple[bool | int, ...]:
        names = [name for name in header.names if name]
        return (
            header.row not in units,
            min(len(names) + (not header.names[0]), _least_width(width)),
            bool(names and _NAMES_LABEL.fullmatch(names[0])),
            _states_units(header),
            len(set(names)) == len(names) and not any(name.endswith(":") for name in names),
            header.row + 1 in units,
            len(names) <= width,
        )

    return max(headers, key=merit)


def header_at(sheet: Sheet, row: int, recognise: Recognise | None) -> Header:
    names = sheet.texts(row)
    # NumPy and gnuplot write the header as a comment.
    if names[0] == "#" and sheet.delimiter == " ":
        del names[0]
    elif len(names[0]) > 1:
        names[0] = re.sub(r"^(#+|//|%) ?", "", names[0])
    return Header(row, names, [recognise(name) if recognise and name else None for name in names])


def bare(cell: str) -> str:
    """A cell of a row of units, without a comment's mark, a label or brackets."""
    cell = re.sub(r"^#? ?units?: ?(?=.)|^#(?=.)", "", cell, flags=re.IGNORECASE).strip()
    return cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()", "{}", "<>") else cell


def is_row_of_units(cells: list[str]) -> bool:
    filled = list(islice((cell for cell in cells if not is_missing(bare(cell))), 60))
    # A lone t is the time or a temperature, and not a tonne.
    units = sum((is_unit(bare(cell)) and cell not in "tT") or cell[0] == "[" for cell in filled)
    labelled = bool(filled and UNITS_LABEL.fullmatch(filled[0]))
    return units > 0 and (labelled or 2 * units >= len(filled)) and not any(map(is_number, filled))
