"""CSV, TSV and their kin."""

import csv
import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from nozzle._errors import InputError
from nozzle.tables.cells import Cell, Mark, is_number, is_word, tidy
from nozzle.tables.formats.sheet import Floats, Sheet
from nozzle.tables.limits import MAX_COLUMNS, check_extent

_DELIMITERS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
# Between spaces, a unit in brackets belongs to the name before it.
_SPACED_NAME = re.compile(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\])]{0,40}[\])]+)?|\S+')
_ONE_CELL = re.compile(r'"(?:[^"]|"")*+"')
_MAX_LINE = 64 * MAX_COLUMNS
_MAX_LINES_IN_CELL = 50


class DelimitedSheet(Sheet):
    """Keeps the lines whole, as millions of separate cells would take gigabytes."""

    delimiter: str

    def __init__(self, text: str, encoding: str, delimiter: str | None = None) -> None:
        self.encoding = encoding
        self.ends_abruptly = not text.endswith(("\n", "\r"))
        if "\r" in text:
            text = re.sub("\r\r?\n?", "\n", text) if "\r\r\n" in text else _unix(text)
        check_extent(text.count("\n"), 1)
        lines = text.split("\n")
        if max(map(len, lines)) > _MAX_LINE:
            raise InputError(f"a line is longer than the limit of {_MAX_LINE:,} characters")
        if declared := _DECLARED.fullmatch(lines[0]):
            delimiter, lines[0] = delimiter or declared[1], ""
        if text.startswith('"') and all(map(_ONE_CELL.fullmatch, _sample(lines))):
            # A spreadsheet that expected another delimiter has saved each line as one cell.
            lines = [line[1:-1].replace('""', '"') if line[:1] == '"' else line for line in lines]
        self.delimiter = delimiter or _find_delimiter(lines)
        self._lines = _join_quoted(lines, self.delimiter) if '"' in text else lines
        sample = _sample(self._lines)
        width = max((len(_split(line, self.delimiter)) for line in sample), default=0)
        check_extent(len(self._lines) - self._lines.count(""), width)
        self._lead = re.compile(rf'[\s"{re.escape(self.delimiter)}]*+([^"{self._stop}]{{0,80}})')

    @property
    def _stop(self) -> str:
        return r"\s" if self.delimiter == " " else re.escape(self.delimiter)

    def __len__(self) -> int:
        return len(self._lines)

    def cells(self, row: int) -> list[Cell]:
        return list(_split(self._lines[row], self.delimiter))

    def column(self, rows: Sequence[int], column: int) -> list[Cell]:
        return [
            cells[column] if column < len(cells) else ""
            for cells in (_split(self._lines[row], self.delimiter, column + 1) for row in rows)
        ]

    def lead(self, row: int) -> str:
        match = self._lead.match(self._lines[row])
        lead = match[1] if match else ""
        return lead if lead[:1].isdigit() and lead[-1] != " " else tidy(lead)

    def overhang(self, row: int, width: int) -> int:
        line = self._lines[row]
        if '"' not in line and self.delimiter != " ":
            extra = line.count(self.delimiter) + 1 - width
            if extra <= 0 or line.endswith(self.delimiter * extra):
                return min(extra, 0)
        cells = self.cells(row)
        if len(cells) <= width:
            return len(cells) - width
        return max((i + 1 for i, cell in enumerate(cells[width:]) if tidy(cell)), default=0)

    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats | None:
        between = self.delimiter
        if mark == between:
            return None
        text = "\n".join(["", *(self._lines[row] for row in rows), ""])
        # NumPy would part these cells differently.
        if re.search(r'["\[(]', text) if between == " " else ' "' in text:
            return None
        if mark == ",":
            text = text.replace(".", "!").replace(",", ".")
        if (values := self._load(text, columns)) is None and between != " ":
            for gap in (between * 2, between * 2, f"\n{between}", f"{between}\n"):
                text = text.replace(gap, f"{gap[0]}nan{gap[1]}")
            values = self._load(text.replace("#N/A", "nan"), columns)
        return values if values is not None and len(values) == len(rows) else None

    def _load(self, text: str, columns: list[int]) -> Floats | None:
        try:
            return np.loadtxt(
                text[1:-1].split("\n"),
                delimiter=None if self.delimiter == " " else self.delimiter,
                usecols=columns,
                comments=None,
                quotechar='"',
                ndmin=2,
            )
        except (ValueError, TypeError):
            return None


def _unix(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _split(line: str, delimiter: str, most: int = -1) -> list[str]:
    if delimiter == " ":
        if not re.search(r'["\[(]', line):
            return line.split()
        return [cell.strip('"') for cell in _SPACED_NAME.findall(line)]
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            pass
    return line.split(delimiter, most)


def _sample(lines: list[str]) -> list[str]:
    """The first lines, where the header is, and some of the rest, in case the title is long."""
    filled = (line for line in lines if line and not line.isspace())
    sample = [*islice(filled, 40), *lines[40 :: len(lines) // 20 + 1]]
    return [line for line in sample if line]


def _find_delimiter(lines: list[str]) -> str:
    """The one that yields most numbers. In `1,5;2,5` both split, but only one into numbers."""
    # The end of the file is the surest place for data: a title may be long, and differently parted.
    sample = [line[:400] for line in islice(filter(re.compile(r"\d").search, lines[:-500:-1]), 8)]
    sample = sample or [line[:400] for line in _sample(lines)]
    head = [line[:400] for line in islice(filter(None, lines), 500)]

    def merit(delimiter: str) -> tuple[int, int]:
        # A delimiter also parts the names; a decimal comma in a lone column does not.
        parted = (_split(line, delimiter) for line in head if delimiter in line)
        if delimiter == "," and not any(any(map(is_word, cells)) for cells in parted):
            return 0, 0
        rows = [cells for line in sample if len(cells := _split(line, delimiter)) > 1]
        digits = sum(len(cell.strip()) for cells in rows for cell in cells if is_number(cell))
        return digits, len(rows)

    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    if merits[best][1] > len(sample) / 2 and merits[best][0]:
        return best
    spaced = [cells for line in sample if len(cells := line.split()) > 1]
    if any(all(map(is_number, cells[-2:])) for cells in spaced[:3]) and merit(" ") > merits[best]:
        return " "
    if merits[best][1]:
        return best
    has_header = any(is_word(cell) for line in head for cell in re.split("[,;\t|]", line))
    return ";" if has_header and any("," in line for line in sample) else ","


def _join_quoted(lines: list[str], delimiter: str) -> list[str]:
    """Join the lines of a quoted cell, so that rows are numbered as a spreadsheet shows them."""
    between = re.escape(delimiter)
    cell = rf' *+(?:"(?:[^"]|"")*+"|(?!"))[^{between}]*+'
    is_open = re.compile(rf'(?:{cell}{between})*+ *"(?:[^"]|"")*+').fullmatch
    closes = re.compile(rf'(?:[^"]|"")*+" *(?:{between}|$)').match
    joined: list[str] = []
    start = 0
    while start < len(lines):
        line, end = lines[start], start + 1
        while line.count('"') % 2 and is_open(line):
            ahead = lines[end : end + _MAX_LINES_IN_CELL]
            count = next((i + 1 for i, more in enumerate(ahead) if '"' in more), 0)
            if not count or not closes(ahead[count - 1]) or len(line) > _MAX_LINE:
                raise InputError(
                    f"row {len(joined) + 1} opens a quotation mark that is not closed; "
                    "close it or delete it"
                )
            line, end = " ".join([line, *ahead[:count]]), end + count
        joined.append(line)
        start = end
    return joined
