"""Text files that declare their own layout: LabVIEW's .lvm, Campbell's TOA5 and HBM's catman."""

import re
from collections.abc import Sequence

import numpy as np

from nozzle._errors import InputError
from nozzle.tables.cells import is_number, tidy, to_number
from nozzle.tables.formats.delimited import DelimitedSheet
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.stamps import parse_stamps

_HEAD = 20_000
_MOST_DESCRIBING = 100


def read_text(text: str, encoding: str, delimiter: str | None = None) -> DelimitedSheet:
    head = text[:_HEAD]
    if match := re.search(r'^"?LabVIEW Measurement"?([\t,;])?', head, re.MULTILINE):
        return _Lvm(text, encoding, delimiter or match[1])
    sheet = DelimitedSheet(text, encoding, delimiter)
    rows = [row for row in range(min(len(sheet), _MOST_DESCRIBING)) if sheet.lead(row)]
    if len(rows) > 3 and sheet.lead(rows[0]) == "TOA5":
        # The station, the names, the units, and how each field was sampled.
        _declare(sheet, rows[1], rows[2], rows[3:4])
    elif "HBM_CATMAN" in head:
        _declare_catman(sheet, rows)
    return sheet


def _declare(sheet: DelimitedSheet, names: int, units: int, others: Sequence[int]) -> None:
    sheet.header_row, sheet.units, sheet.preamble = names, sheet.texts(units), {units, *others}


def _declare_catman(sheet: DelimitedSheet, rows: list[int]) -> None:
    """Names, units and any number of rows about the channels stand between two empty lines."""
    counts = [row for row in rows if re.match("CHANNELS:|SEPARATOR:|MAXLINES:", sheet.lead(row))]
    block = [row for row in rows if counts and row > counts[-1]]
    if len(block) > 2:
        about = [row for at, row in enumerate(block[2:], 2) if row == block[0] + at]
        # Where the empty line was lost, these are the data.
        lost = 2 * sum(is_number(sheet.lead(row)) for row in about) > len(about)
        _declare(sheet, block[0], block[1], () if lost else about)


class _Lvm(DelimitedSheet):
    """A header for the file, then segments, each with a header of its own, names and data."""

    def __init__(self, text: str, encoding: str, delimiter: str | None) -> None:
        super().__init__(text, encoding, delimiter)
        self._segments: list[tuple[int, dict[str, list[str]]]] = []
        preamble: set[int] = set()
        about: dict[str, list[str]] = {}
        inside, special = True, False
        for row in range(len(self)):
            lead = self.lead(row)
            special |= lead == "***Start_Special***"
            inside |= lead == "Channels"
            if inside or special:
                preamble.add(row)
                about[lead] = self.texts(row)
            if lead == "***End_Special***":
                special = False
            elif lead == "***End_of_Header***":
                if mark := about.get("Decimal_Separator"):
                    self.mark = "," if "," in mark[1:2] else "." if "." in mark[1:2] else None
                if "Channels" in about:
                    self._add_segment(row, about)
                inside, about = False, {}
            elif lead == "X_Value" and self.header_row is None:
                self.header_row = row
        # A spreadsheet that saved the file again may have changed its decimal mark.
        sample = "".join(self.texts(len(self) - 2)[:5]) if len(self) > 2 else ""
        if self.mark and self.mark not in sample:
            self.mark = None
        if self.header_row is not None:
            self.preamble = preamble

    def _add_segment(self, row: int, about: dict[str, list[str]]) -> None:
        units = ["s", *about.get("Y_Unit_Label", [""])[1:]]
        if (
            self._segments
            and any(units[1:])
            and [*filter(None, units)] != [*filter(None, self.units)]
        ):
            raise InputError(
                f"the segment under row {row + 1} has other units than the first; "
                "save the segments as separate files"
            )
        if len(set(filter(None, about.get("Delta_X", [])[1:]))) > 1:
            raise InputError(
                f"the channels under row {row + 1} were sampled at different rates, so a row is "
                "not one instant; log them at one rate, or as TDMS"
            )
        self.units = self.units or units
        self._segments.append((row, about))

    def seconds(self, rows: Sequence[int], column: int) -> Floats | None:
        """X_Value, unless it is blank or starts again with each segment."""
        if column or not self._segments:
            return None
        x = np.array([_number(tidy(cell)) for cell in self.column(rows, 0)])
        if (np.diff(x) > 0).all() and not np.isnan(x).any():
            return x

        def first(name: str) -> list[str]:
            return ["".join(about.get(name, [])[1:2]) for _, about in self._segments]

        stamps = [f"{day} {hour}" for day, hour in zip(first("Date"), first("Time"), strict=True)]
        steps = np.array([_number(text) for text in first("Delta_X")])
        starts = parse_stamps(stamps) if len(stamps) > 1 else np.zeros(1)
        segment = np.searchsorted([row for row, _ in self._segments], rows) - 1
        opening = np.searchsorted(segment, segment)
        counted = (np.arange(len(rows)) - opening) * steps[segment]
        return starts[segment] + np.where(np.isnan(x), counted, x - x[opening])


def _number(text: str) -> float:
    value = to_number(text.replace(",", "."), ".")
    return np.nan if value is None else value
