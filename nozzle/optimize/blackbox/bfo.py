"""BFO, the random pattern search of Porcelli and Toint (ACM TOMS, 2017)."""

import math
from collections import deque
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from pydantic import Field

from nozzle._errors import InputError
from nozzle.optimize.blackbox.polling import PollingSolver
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Stop, Vector

_SUFFICIENT_DECREASE = 1e-4
_GROWTH = 1.42
_SHRINKAGE = 0.2
_INERTIA = 10
_MOST_VARIABLES = 1000
"""Each iteration factorizes a square matrix of this size."""


class BFO(PollingSolver):
    """Polls along random orthonormal bases; for rough functions and mixed variables."""

    name: ClassVar[str] = "bfo"
    handles: ClassVar[frozenset[Feature]] = frozenset(
        {Feature.SCALAR, Feature.RESIDUALS, Feature.BOUNDS, Feature.INTEGER, Feature.CATEGORICAL}
    )

    step: float = Field(3.0, gt=0)
    """The first mesh size, in units of each variable's scale."""
    tolerance: float = Field(1e-5, gt=0)
    """The finest mesh size, in the same units."""
    widest: float = Field(2.36, ge=1)
    """The widest mesh, as a multiple of the first. It gives way after ten successes in a row."""
    final_polls: int = Field(5, ge=1)
    """How many random bases in a row must fail on the finest mesh."""
    deep: bool = True
    """Before stopping, search in full from each neighbouring integer and category."""

    def _search(self, run: Run, x: Vector) -> tuple[Vector, Stop]:
        if x.size > _MOST_VARIABLES:
            raise InputError(f"bfo takes at most {_MOST_VARIABLES} variables; use linesearch", "x0")
        while True:
            x = self._descend(run, x, self.tolerance, self.final_polls)
            better = self._search_neighbours(run, x) if self.deep else None
            if better is None:
                return x, Stop.CONVERGED
            x = better

    def _descend(
        self, run: Run, x: Vector, finest: float, final_polls: int, held: int | None = None
    ) -> Vector:
        """The pattern search. With a discrete variable `held`, the others get no polls."""
        space = run.space
        value, mesh, failures = run.value(x), max(self.step, finest), 0
        steps: deque[Vector] = deque(maxlen=_INERTIA)
        lead, widest, streak = None, self.widest * self.step, 0
        while failures < final_polls:
            basis = _basis(run, x, mesh, lead)
            trial, trial_value = _poll(run, x, value, value, basis, mesh)
            for i, neighbour in _neighbours(run, x, mesh if mesh > finest else 0.0):
                if trial_value < value:
                    break
                if i != held:
                    around = basis if held is None else basis[:0]
                    first = run.value(neighbour)
                    trial, trial_value = _poll(run, neighbour, first, value, around, mesh)
            if trial_value < value:
                steps.append(((trial - x) / space.scale)[space.free])
                x, value, failures, lead = trial, trial_value, 0, sum(steps, np.zeros(1))
                streak = streak + 1 if mesh >= widest else 0
                # So long a march at the widest mesh means that the scales are too small.
                widest *= _GROWTH if streak > _INERTIA else 1.0
                mesh = min(_GROWTH * mesh, widest)
            else:
                failures += mesh <= finest
                mesh, lead, streak = max(_SHRINKAGE * mesh, finest), None, 0
            run.end_iteration()
        return x

    def _search_neighbours(self, run: Run, x: Vector) -> Vector | None:
        """A point below `x`, from a coarse search with one discrete variable at another value."""
        finest = max(self.tolerance, math.sqrt(self.step * self.tolerance))
        for i, neighbour in _neighbours(run, x, 0.0):
            found = self._descend(run, neighbour, finest, 1, held=i)
            if run.value(found) < run.value(x):
                return found
        return None


def _basis(run: Run, x: Vector, mesh: float, lead: Vector | None) -> Vector:
    """Orthonormal rows over the free variables: `lead`, normals of near bounds, random vectors."""
    space, size = run.space, run.space.free.size
    room = (np.minimum(x - space.lower, space.upper - x) / space.scale)[space.free]
    near = room < mesh
    away = size - int(near.sum())
    basis = np.zeros((size, size))
    if away:
        vectors = run.rng.standard_normal((away, away))
        if lead is not None and lead[~near].any():
            vectors[:, 0] = lead[~near]
        q, r = np.linalg.qr(vectors)
        basis[:away, ~near] = (q * np.copysign(1.0, r.diagonal())).T
    basis[np.arange(away, size), near] = 1.0
    return basis


def _poll(
    run: Run, x: Vector, value: float, target: float, basis: Vector, mesh: float
) -> tuple[Vector, float]:
    """The best of `x` and the mesh around it, or the first point well below `target`."""
    space = run.space
    # An objective far below 1 in size could never show the published decrease.
    enough = target - _SUFFICIENT_DECREASE * min(1.0, abs(target)) * mesh**2
    best, step = x, np.zeros(x.size)
    for direction in basis:
        step[space.free] = mesh * space.scale[space.free] * direction
        for sign in (1.0, -1.0):
            if value < enough:
                return best, value
            trial = space.clip(x + sign * step)
            if (trial_value := run.value(trial)) < value:
                best, value = trial, trial_value
    return best, value


def _neighbours(run: Run, x: Vector, mesh: float) -> Iterator[tuple[int, Vector]]:
    """Each other category, and each integer a mesh away, but at least one; with its index."""
    space = run.space
    for i in np.flatnonzero(space.discrete):
        if space.categorical[i]:
            values = np.arange(space.upper[i] + 1)
        else:
            stride = max(1, round(mesh * space.scale[i]))
            values = np.clip([x[i] + stride, x[i] - stride], space.lower[i], space.upper[i])
        for value in values[values != x[i]]:
            neighbour = x.copy()
            neighbour[i] = value
            yield int(i), neighbour
