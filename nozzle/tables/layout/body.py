"""The table around its header: the units, the rows about the channels, and the data."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import is_missing, is_number, is_word, listed, quoted, tidy
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.layout.header import UNITS_LABEL, Header, bare, is_row_of_units
from nozzle.tables.stamps import is_stamp, is_time_header
from nozzle.tables.units import UNITS, is_unit

_MOST_BELOW, _MOST_ABOVE = 40, 12
_MOST_REMARKS = 1000
_SETTING = re.compile(
    r"((measuring|input|sensor|cal(ibration|\.)?|full|scan|sampl(e|ing)|upper|lower|high|low) ?)?"
    r"(range|span|scale|fs|gain|offset|slope|intercept|factor|sensitivity|accuracy|uncertainty"
    r"|zero|tare|tolerance|resolution|limit|rate|interval|filter|ch(an(nel)?)?|slot|port|module|address|id"
    r"|serial|s/?n|sensor|type|position|location|kanal|(mess)?bereich)"
    r"( ?(no\.?|nr\.?|number|id|#|min|max|low|high))?( ?[\[(].*[\])])?:?",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"#|//|%|!|```")
_STATISTIC = re.compile(
    r"(mean|average|avg|median|(grand |sub)?totals?|sum|count|st(an)?d(ard)?[. _]*(dev(iation)?)?"
    r"|mittelwert|summe|moyenne|(?P<extreme>min(imum)?|max(imum)?))\b[.:]?",
    re.IGNORECASE,
)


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
    about: list[list[str]] = field(default_factory=list)
    """Rows beside the header that say something of each column."""
    remarks: list[tuple[str, str]] = field(default_factory=list)
    """Titles, comments, footers and the file's properties: where each stands, and its line."""
    legend: list[tuple[str, str]] = field(default_factory=list)
    """The same for the workbook's other sheets, which may list the channels."""
    doubt: InputError | None = None
    """Set if this may not be the table that is meant."""


def lay_out(sheet: Sheet, header: Header) -> Layout:
    below = range(header.row + 1, len(sheet))
    leads = {row: lead for row in below if row not in sheet.preamble and (lead := sheet.lead(row))}
    width = len(header.names)
    beside = [] if header.made_up else [*_under(sheet, header, leads), *_over(sheet, header)]
    units, repeats = list(sheet.units), [header.names]
    for row in () if units else beside:
        cells = sheet.texts(row)
        if _holds_units(cells, header) and (row in leads or is_row_of_units(cells)):
            units = [cell for cell in cells if cell != "#"] if sheet.delimiter == " " else cells
            if sheet.delimiter == " " and len(units) != width:
                raise InputError(
                    f"row {row + 1} has not one unit for each column; write - for none"
                )
            repeats.append(cells)
            leads.pop(row, None)
            break
    # A name that is merged with the cell under it is not its own unit.
    pairs = zip([*map(bare, units), *[""] * width], header.names, strict=False)
    units = ["" if is_missing(unit) or unit == name else unit for unit, name in pairs]
    settings = [row for row in beside if row in leads and _is_setting(sheet, header, row, leads)]
    rules = [row for row in beside if row in leads and _is_rule(sheet.texts(row))]
    for row in {*settings, *rules}:
        del leads[row]
    rows, labelled, notices = _data_rows(sheet, header, leads, repeats)
    if settings:
        message = (
            f"Skipped as the channels' settings, such as {quoted(sheet.lead(settings[0]))}, "
            f"and not data: {listed(settings)}."
        )
        notices.append(Notice(code="settings_rows", message=message))
    if header.made_up:
        message = f"The file has no header, so row {header.row + 2} was read as data."
        notices.append(Notice(code="no_header", message=message))
    data = {*rows[:-5], *([] if header.made_up else [header.row])}
    remarks = [("a property of the file", text) for text in sheet.properties[:_MOST_REMARKS]]
    remarks += lines(sheet, (row for row in range(len(sheet)) if row not in data))
    about = [cells for row in beside if not any(map(is_number, cells := sheet.texts(row)))]
    about = [cells for cells in about if header.width > 1 and _spans(cells, header)]
    return Layout(sheet, header, units, rows, [*labelled, *settings], notices, about, remarks)


def lines(sheet: Sheet, rows: Iterator[int]) -> list[tuple[str, str]]:
    """The first of these rows, each as its place and one line."""
    # In a comma-separated file, the comma of 1,013 bar has parted the number.
    between = sheet.delimiter if sheet.delimiter in (",", " ") else " | "
    return [
        (f"row {row + 1}", between.join(tidy(cell) for cell in sheet.cells(row)[:50])[:2000])
        for row in islice(rows, _MOST_REMARKS)
    ]


def _under(sheet: Sheet, header: Header, leads: dict[int, str]) -> Iterator[int]:
    """The rows between the header and the first row of data."""
    for row in islice(leads, _MOST_BELOW):
        cells = sheet.texts(row)
        numbers = [kind for cell, kind in zip(cells, header.kinds, strict=False) if is_number(cell)]
        if (any(numbers) or 4 * len(numbers) > len(header.names)) and not (
            _is_setting(sheet, header, row, leads)
            or _COMMENT.match(leads[row])
            or _STATISTIC.fullmatch(leads[row])
        ):
            return
        yield row


def _over(sheet: Sheet, header: Header) -> Iterator[int]:
    """The row above the header, and those above it that have a cell over each column."""
    for row in range(header.row - 1, max(header.row - 1 - _MOST_ABOVE, -1), -1):
        if row == header.row - 1 or _spans(sheet.texts(row), header):
            yield row


def _spans(cells: list[str], header: Header) -> bool:
    filled = sum(map(bool, cells[: len(header.names)]))
    labelled = bool(cells and UNITS_LABEL.fullmatch(cells[0]))
    return len(cells) >= header.width and (labelled or 2 * filled > header.width)


def _is_rule(cells: list[str]) -> bool:
    """A line of dashes, which is also how a row of units says that there are none."""
    return not "".join(cells).strip("-\u2013\u2014=_:[]() ")


def _is_setting(sheet: Sheet, header: Header, row: int, leads: dict[int, str]) -> bool:
    """Whether a row gives each channel's range, say: by its label, or as a word among times."""
    cells, label = sheet.texts(row), leads[row]
    at = next((at for at, cell in enumerate(cells) if cell), len(cells))
    if any(header.kinds[at : at + 1]) or is_stamp(label) or not is_word(label):
        return False
    if _COMMENT.match(label):
        return False
    later = [tidy(cell) for cell in sheet.column([*islice(reversed(leads), 9)], at)]
    if _SETTING.fullmatch(label):
        return later.count(label) < 2
    timed = is_time_header("".join(header.names[at : at + 1]))
    times = sum(is_stamp(text) or (timed and is_number(text)) for text in later)
    return any(map(is_number, cells)) and not label[0].isdigit() and 2 * times >= len(later)


def _holds_units(cells: list[str], header: Header) -> bool:
    """One unit under a known column is enough: its neighbours are then units too, if odd ones."""
    if not header.recognised:
        plain = sum(len(cell) > 2 and is_unit(cell) for cell in cells[:60])
        return is_row_of_units(cells) or (plain > 1 and not any(map(is_number, cells)))
    under = [
        cell
        for cell, kind in zip(cells, header.kinds, strict=False)
        if kind and kind.removesuffix("[]") in UNITS and not is_missing(cell)
    ]
    labelled = not header.kinds[0] and UNITS_LABEL.fullmatch("".join(cells[:1]))
    return not any(map(is_number, under)) and any(
        labelled
        or is_unit(bare(cell))
        or re.fullmatch(r"\[.*\]|[a-zA-Z]{1,4}\d?/[a-zA-Z]{1,4}", cell)
        for cell in under
    )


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
    starts = {next(filter(None, cells), "")[:20] for cells in repeats}
    again = [
        row for row, lead in worded.items() if lead[:20] in starts and sheet.texts(row) in repeats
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
