"""How many cells the wall has."""

import numpy as np

from nozzle._jit import inline_kernel
from nozzle.plate.model.records import Record, Records

MAX_WALL_CELLS = 1000
"""Under one row."""
MAX_MESH = 100_000
"""Cells in the whole wall."""

_FEWEST_A_ROW = 8
_FINEST_MESH = 8000
# In K. Half of what is promised, since a zoned plate's longest rows have the longest cells.
_PEAK_ERROR = 0.5


@inline_kernel
def resolving_cells(mesh: int, rows: int) -> int:
    """Under each row, for at least `mesh` along the plate."""
    return min(max(-(-mesh // rows), _FEWEST_A_ROW), MAX_WALL_CELLS)


@inline_kernel
def cells_a_row(point: Record) -> int:
    """The user's number; or else one, or enough to resolve the peak."""
    if point.wall_cells == 0 and (point.resolve_peak or point.graded):
        return resolving_cells(point.mesh, point.rows)
    return max(point.wall_cells, 1)


def wall_size(points: Record, rows: Record) -> Record:
    """At least the cells in each point's wall, if it had these numbers of rows."""
    resolved = np.maximum(rows * _FEWEST_A_ROW, rows + points["mesh"])
    resolve = (points["wall_cells"] == 0) & (points["resolve_peak"] | points["zoned"])
    return np.where(resolve, resolved, rows * np.maximum(points["wall_cells"], 1))


def most_cells(points: Records) -> int:
    """Of the largest wall among these points."""
    return int(wall_size(points, points["rows"]).max(initial=1))


def room_for(points: Records) -> int:
    """A bound on `most_cells` that is quicker to find, for space that costs nothing unused."""
    rows, cells, mesh = (
        int(points[name].max(initial=1)) for name in ("rows", "wall_cells", "mesh")
    )
    return rows * max(cells, _FEWEST_A_ROW) + mesh


def resolving_mesh(points: Records, gas: Records) -> Records:
    """The cells along each plate whose hottest is within 1 K of a converged mesh's.

    A cell of length l hides up to S l / 2 of a peak, where S is the steepest slope of the load, in
    kelvin of gas. The wall feels a share of that: at most 0.7 and, where conduction spreads heat
    over a reach longer than the cell, only what the hot face gains over mid-wall. The rule does not
    depend on the design or the flow, so a search and a simulation of its result share a mesh.
    """
    steps = np.diff(gas["position"])
    # A step between two plateaus is no peak, however steep it is.
    plateaus = np.minimum(np.append(steps[1:], 1), np.append(1, steps[:-1]))
    steps = np.maximum(steps, np.minimum(plateaus, 0.2) / 10)
    warming, growth, fading = (
        (abs(np.diff(values)) / steps).max()
        for values in (gas["temperature_offset"], np.log(gas["htc_ratio"]), gas["film_ratio"])
    )
    with np.errstate(all="ignore"):
        span = points["gas_temperature"] + gas["temperature_offset"].max()
        span -= points["coolant_temperature"]
        slope = warming + span * (0.6 * growth + points["film_effectiveness"] * fading)
        thickness, k = points["wall_thickness"], points["wall_conductivity"]
        htc = points["gas_htc"] * gas["htc_ratio"].max()
        face = 1 / (1 + 2 * k / (htc * thickness))
        reach = np.sqrt(k * thickness / (3 * htc)) / points["length"]
        # The root of slope / (2 n) * (face + 1 / (2 reach n)) = _PEAK_ERROR.
        need = slope / (2 * _PEAK_ERROR)
        spread = need * face / 2 + np.sqrt((need * face / 2) ** 2 + need / (2 * reach))
        cells = np.fmin(0.7 * need, np.where(points["conduction"], spread, np.inf))
    return np.ceil(np.fmin(np.fmax(cells, 0), _FINEST_MESH)).astype(np.int64)
