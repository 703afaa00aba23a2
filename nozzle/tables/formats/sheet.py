"""A grid of cells, whichever kind of file it came from. Indices start at zero."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle.tables.cells import Cell, Mark, Percent, place, tidy

Floats = NDArray[np.float64]


class Sheet(ABC):
    name: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    ends_abruptly = False
    """Whether the last row lacks its line ending, as when a logger is cut off."""

    # What some formats declare, and what is otherwise found from the cells.
    header_row: int | None = None
    units: Sequence[str] = ()
    mark: Mark | None = None
    preamble: Collection[int] = ()
    """Rows that describe the channels, and are no data however they look."""
    properties: Sequence[str] = ()
    """What the file says outside its cells, each as `name: value`."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def cells(self, row: int) -> list[Cell]: ...

    @abstractmethod
    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats | None:
        """These cells in one quick step, if all are plain numbers or gaps; otherwise None."""

    def texts(self, row: int) -> list[str]:
        return [tidy(cell) for cell in self.cells(row)]

    def column(self, rows: Sequence[int], column: int) -> list[Cell]:
        return [cells[column] if column < len(cells := self.cells(row)) else "" for row in rows]

    def seconds(self, rows: Sequence[int], column: int) -> Floats | None:
        """A column as times, where the format itself says what they are."""
        return None

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """Where a cell stands in the file, which differs for a sheet that was rearranged."""
        return row, column

    def numbers(self, rows: Sequence[int]) -> list[int]:
        """What the user calls these rows."""
        return [row + 1 for row in rows]

    def place(self, row: int, column: int, header: str = "") -> str:
        return place(*self.origin(row, column), header)

    def lead(self, row: int) -> str:
        """The first thing in a row; empty for an empty row."""
        return next(filter(None, map(tidy, self.cells(row))), "")

    def overhang(self, row: int, width: int) -> int:
        """How many cells the row has beyond `width`, less empty ones; negative if it is short."""
        return 0


class GridSheet(Sheet):
    """Rows of equal length, in which every cell has its own address."""

    def __init__(self, name: str | None, rows: list[list[Any]]) -> None:
        self.name = name
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def cells(self, row: int) -> list[Cell]:
        return [cell if type(cell) in _CELLS else _cell(cell) for cell in self._rows[row]]

    def column(self, rows: Sequence[int], column: int) -> list[Cell]:
        return [_cell(self._rows[row][column]) for row in rows]

    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats | None:
        pick = itemgetter(*columns, columns[0])
        cells = [np.nan if cell == "" else cell for row in rows for cell in pick(self._rows[row])]
        if not set(map(type, cells)) <= {float, int}:
            return None
        return np.array(cells, dtype=float).reshape(len(rows), -1)[:, :-1]


class ArraySheet(Sheet):
    """Columns of numbers, of dates or of text, under a row of names."""

    header_row = 0

    def __init__(self, names: Sequence[str], arrays: Sequence[NDArray[Any]]) -> None:
        self._header: list[Cell] = list(names)
        self._arrays = arrays

    def __len__(self) -> int:
        return len(self._arrays[0]) + 1 if self._arrays else 0

    def cells(self, row: int) -> list[Cell]:
        return [_cell(array[row - 1]) for array in self._arrays] if row else self._header

    def column(self, rows: Sequence[int], column: int) -> list[Cell]:
        return [_cell(cell) for cell in self._arrays[column][np.array(rows, int) - 1]]

    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats | None:
        if any(self._arrays[column].dtype != float for column in columns):
            return None
        index = np.array(rows, int) - 1
        return np.stack([self._arrays[column][index] for column in columns], axis=1)

    def seconds(self, rows: Sequence[int], column: int) -> Floats | None:
        if self._arrays[column].dtype.kind not in "mM":
            return None
        times = self._arrays[column][np.array(rows, int) - 1]
        return (times - times[np.isnat(times).argmin()]) / np.timedelta64(1, "s")

    def lead(self, row: int) -> str:
        return "0" if row else super().lead(row)


_CELLS = (str, float, Percent)


def _cell(value: Any) -> Cell:
    if type(value) in _CELLS:
        return value
    if type(value) in (int, np.float64):
        return float(value)
    return "" if value is None else str(value)
