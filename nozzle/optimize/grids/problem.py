"""Problems on a hierarchy of regular grids, and the transfers between those grids."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Vector

Nodes = tuple[NDArray[np.intp], ...]
"""Some nodes of a grid, as one array of indices for each axis."""

_COARSEST_CELLS = 8
_LARGEST_COARSEST_GRID = 2000


class GridProblem:
    """Minimize `function(x)` over the inner nodes of a regular grid in any number of dimensions.

    `x0` holds every node, and its border stays as given. The number of cells along each axis
    should be a small number times a power of two: 65 or 97 nodes, not 100. `function` is also
    called on the coarser grids, made by dropping every second node; it finds the spacing from
    `x.shape`, and should approximate the same quantity, such as an integral, on all of them.

    Without `changes`, every trial costs a call of `function`, so the work grows with the square
    of the size. `changes(x, nodes, steps)` gives, for each k, what `function` would gain if
    `x[nodes][k]` alone rose by `steps[k]`. With it the work is linear. Neither may alter `x`.
    """

    needs = frozenset({Feature.GRIDS})

    def __init__(
        self,
        function: Callable[[Vector], Any],
        x0: Any,
        *,
        changes: Callable[[Vector, Nodes, Vector], Any] | None = None,
    ) -> None:
        if not callable(function):
            raise InputError("must be a function of the grid's values", "function")
        if changes is not None and not callable(changes):
            raise InputError("must be a function of (x, nodes, steps)", "changes")
        try:
            start = np.array(x0, dtype=float, order="C", ndmin=1)
        except (TypeError, ValueError):
            raise InputError("must be an array of numbers", "x0") from None
        if min(start.shape) < 3 or not np.isfinite(start).all():
            raise InputError("must be finite, with at least 3 nodes along each axis", "x0")
        self.function, self.changes = function, changes
        self._starts = [start]
        """The start on each grid, the coarsest first."""
        while _can_coarsen(self._starts[0].shape):
            self._starts.insert(0, restrict(self._starts[0]))
        if inner(self._starts[0]).size > _LARGEST_COARSEST_GRID:
            raise InputError(
                f"a grid of shape {start.shape} cannot be halved below {self._starts[0].shape}; "
                "give each axis 2**k + 1 nodes, such as 65 or 129",
                "x0",
            )


def inner(x: Vector) -> Vector:
    """A view of `x` without its border."""
    return x[(slice(1, -1),) * x.ndim]


def restrict(x: Vector) -> Vector:
    """Full weighting inside; on the border, the values that the coarse grid shares."""
    coarse = x[(slice(None, None, 2),) * x.ndim].copy()
    for axis in range(x.ndim):
        x = np.moveaxis(x, axis, 0)
        x = np.moveaxis((x[1:-2:2] + 2 * x[2:-1:2] + x[3::2]) / 4, 0, axis)
    inner(coarse)[...] = x
    return coarse


def prolong(x: Vector) -> Vector:
    """Linear interpolation along each axis. Inside, it is 2**ndim times `restrict` transposed."""
    for axis in range(x.ndim):
        x = np.moveaxis(x, axis, 0)
        fine = np.empty((2 * len(x) - 1, *x.shape[1:]))
        fine[::2], fine[1::2] = x, (x[:-1] + x[1:]) / 2
        x = np.moveaxis(fine, 0, axis)
    return np.ascontiguousarray(x)


def _can_coarsen(shape: tuple[int, ...]) -> bool:
    cells = [nodes - 1 for nodes in shape]
    return max(cells) > _COARSEST_CELLS and all(n % 2 == 0 and n >= 4 for n in cells)
