"""A grid of cells, whichever kind of file it came from. Indices start at zero."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nozzle._errors import InputError
from nozzle.tables.cells import Cell, Mark, tidy

Floats = NDArray[np.float64]


class Sheet(ABC):
    name: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    ends_abruptly = False
    """Whether the last row lacks its line ending, as when a logger is cut off."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def cells(self, row: int) -> list[Cell]: ...

    @abstractmethod
    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats | None:
        """These cells in one quick step, if all are plain numbers or gaps; otherwise None."""

    def lead(self, row: int) -> str:
        """The first thing in a row; empty for an empty row."""
        return next(filter(None, map(tidy, self.cells(row))), "")

    def overhang(self, row: int, width: int) -> int:
        """How many cells the row has beyond `width`, less empty ones; negative if it is short."""
        cells = self.cells(row)
        if len(cells) <= width:
            return len(cells) - width
        return max((i + 1 for i, cell in enumerate(cells[width:]) if tidy(cell)), default=0)


class ArraySheet(Sheet):
    """Columns that a program already holds as numbers, under a row of names."""

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        self._header: list[Cell] = [str(name) for name in columns]
        self._arrays: list[Floats] = []
        for name, column in columns.items():
            try:
                array = np.asarray(column, dtype=float)
            except (TypeError, ValueError):
                raise InputError("the column holds more than numbers", name) from None
            if array.ndim != 1 or (self._arrays and len(array) != len(self._arrays[0])):
                raise InputError("give each column as a list, and all of one length", name)
            self._arrays.append(array)

    def __len__(self) -> int:
        return len(self._arrays[0]) + 1 if self._arrays else 0

    def cells(self, row: int) -> list[Cell]:
        return [float(array[row - 1]) for array in self._arrays] if row else self._header

    def block(self, rows: Sequence[int], columns: list[int], mark: Mark) -> Floats:
        index = np.array(rows) - 1
        return np.stack([self._arrays[column][index] for column in columns], axis=1)

    def lead(self, row: int) -> str:
        return "0" if row else super().lead(row)

    def overhang(self, row: int, width: int) -> int:
        return 0
