"""Where the holes are. x runs with the crossflow from the closed end, and y across it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nozzle._errors import InputError
from nozzle.plate.inputs import Design, Layout, ZonedDesign
from nozzle.plate.results import Simulation

MAX_HOLES = 50_000


class Band(NamedTuple):
    """A zone as it lies on the plate, or the whole of a uniform pattern. Lengths are in m."""

    rows: int
    holes_per_row: int
    xn: float
    yn: float
    d: float
    layout: Layout
    rows_before: int = 0
    start: float = 0.0

    @property
    def end(self) -> float:
        return self.start + self.rows * self.xn

    @property
    def stagger(self) -> float:
        """How far across one row lies from the next.

        Rows are moved half of it each way. Moving only every other row, by half a pitch, would put
        its last hole on the edge of a plate that the pitch divides evenly.
        """
        if self.layout == "inline":
            return 0.0
        # Holes this wide, far outside the correlation's range, would still cut the edge.
        return self.yn / 2 if self.d < self.yn / 2 else (self.yn - self.d) / 2

    @property
    def origins(self) -> NDArray[np.float64]:
        """The centre of each row's first hole. Rows alternate across the zones' borders too."""
        row = np.arange(self.rows)
        y = self.yn / 2 + self.stagger * ((row + self.rows_before) % 2 - 0.5)
        return np.column_stack([self.start + (row + 0.5) * self.xn, y])


def bands_of(design: Design | ZonedDesign, width: float, rows: int, holes: int) -> list[Band]:
    """`rows` and `holes` are those of a uniform design; zones have their own."""
    if isinstance(design, Design):
        return [Band(rows, holes, design.xn, design.yn, design.d, design.layout)]
    found: list[Band] = []
    before, start = 0, 0.0
    for zone in design.zones:
        yn = width / zone.holes_per_row
        found.append(Band(yn=yn, rows_before=before, start=start, **vars(zone)))
        before, start = before + zone.rows, found[-1].end
    return found


def bands(simulation: Simulation) -> list[Band]:
    width = simulation.conditions.width
    return bands_of(simulation.design, width, simulation.rows, simulation.holes_per_row)


def count_holes(simulation: Simulation) -> int:
    return sum(band.rows * band.holes_per_row for band in bands(simulation))


def hole_table(simulation: Simulation) -> NDArray[np.float64]:
    """x, y, the diameter and the row's number, for every hole."""
    if (holes := count_holes(simulation)) > MAX_HOLES:
        raise InputError(
            f"the plate has {holes:,} holes, and the limit for a drawing is {MAX_HOLES:,}; "
            "draw a narrower part of it",
            "design",
        )
    parts = []
    for band in bands(simulation):
        part = np.empty((band.rows, band.holes_per_row, 4))
        part[..., :2], part[..., 2] = band.origins[:, None], band.d
        part[..., 1] += np.arange(band.holes_per_row) * band.yn
        part[..., 3] = band.rows_before + 1 + np.arange(band.rows)[:, None]
        parts.append(part.reshape(-1, 4))
    return np.concatenate(parts)


def hole_centres(simulation: Simulation) -> NDArray[np.float64]:
    """(x, y) of every simulated hole, row by row, in m from the corner at the closed end."""
    return hole_table(simulation)[:, :2].copy()


def millimetres(metres: ArrayLike) -> NDArray[np.float64]:
    """To the nanometre, which drops the binary noise of 5.000000000000001."""
    return np.round(np.asarray(metres, dtype=np.float64) * 1000, 6)


def holes_csv(simulation: Simulation) -> bytes:
    """A line for each hole, in millimetres, under one line of headers."""
    from nozzle.tables import write_csv

    table = hole_table(simulation)
    holes = zip(table[:, 3].tolist(), millimetres(table[:, :3]).tolist(), strict=True)
    return write_csv(
        ["hole", "row", "x [mm]", "y [mm]", "diameter [mm]"],
        ([i, int(row), *sizes] for i, (row, sizes) in enumerate(holes, 1)),
    )
