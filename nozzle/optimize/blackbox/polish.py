"""The smooth part of the penalty method: SLSQP on differences, and a check of what it claims."""

import warnings

import numpy as np

from nozzle.optimize.core.differences import Differences
from nozzle.optimize.core.run import Run
from nozzle.optimize.core.solution import Mask, Vector

_FIRST_STEP = 10.0
"""In units of the scales, as are the next two."""
_PROBE = 0.01
_ACTIVE = 1e-4
_DIFFERENCE_STEP = 1e-7
_ITERATIONS, _PATIENCE, _RESTARTS = 100, 10, 3


class _GiveUp(Exception):
    """The function failed, or SLSQP is getting nowhere."""


class Polish:
    """The objective and constraints as smooth functions of the continuous variables."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._differences = Differences(run, self._read, _DIFFERENCE_STEP)

    def scale_constraints(self, x: Vector) -> None:
        """Measure each small constraint by how much it varies around `x`, whatever its unit."""
        run, space = self._run, self._run.space
        if not run.allowed_violation or (outputs := self._read(x)) is None:
            return
        slopes = np.nan_to_num(self._differences.jacobian(x, outputs, space.free)[1:])
        extent = np.maximum(abs(x) / space.scale, 10)[space.free]
        sizes = np.maximum(np.linalg.norm(slopes * extent, axis=1), abs(outputs[1:]))
        run.constraint_scales = np.where(sizes > 0, np.minimum(sizes, 1.0), 1.0)
        run.measure(x)

    def converges_from(self, x: Vector) -> bool:
        """Run SLSQP, and tell whether the best point then meets the first-order conditions."""
        run = self._run
        for _ in range(_RESTARTS if run.space.free.size else 0):
            try:
                end = self._slsqp(x)
                self.scale_constraints(end)
                if self._is_minimum(end):
                    return True
            except _GiveUp:
                break
            last, x = x, run.best_x if run.feasible else end
            if np.array_equal(x, last):
                break
        return False

    def _read(self, x: Vector) -> Vector | None:
        outcome = self._run.outcome(x)
        if outcome.constraints is None:
            return None
        # Minus infinity is a constraint that is met, with no slope.
        return np.append(outcome.fun, np.maximum(outcome.constraints, -1e100))

    def _values(self, x: Vector) -> Vector:
        if (outputs := self._read(x)) is None:
            raise _GiveUp
        return outputs

    def _slopes(self, x: Vector) -> Vector:
        slopes = self._differences.jacobian(x, self._values(x), self._run.space.free)
        if not np.isfinite(slopes).all():
            raise _GiveUp
        # SLSQP misreads a gradient that is not contiguous.
        return np.ascontiguousarray(slopes)

    def _moved(self, x: Vector, z: Vector) -> Vector:
        space, x = self._run.space, x.copy()
        x[space.free] += z * space.scale[space.free]
        return space.clip(x)

    def _slsqp(self, start: Vector) -> Vector:
        from scipy.optimize import Bounds, minimize

        run, space = self._run, self._run.space
        first, slopes = self._values(start), self._slopes(start)
        scales = run.constraint_scales
        units = np.append(
            -np.linalg.norm(slopes[0]) / _FIRST_STEP or -1.0,
            np.ones(first.size - 1) if scales is None else scales,
        )
        equal, twins = _equalities(np.column_stack([first, slopes])[1:])
        origin = np.append(first[0], np.where(equal | (scales is not None), 0.0, -1e-10))

        def rows(which: Mask | int) -> dict[str, object]:
            return {
                "fun": lambda z: ((origin - self._values(self._moved(start, z))) / units)[which],
                "jac": lambda z: (-self._slopes(self._moved(start, z)) / units[:, None])[which],
            }

        best, idle = run.best, 0

        def count(_: Vector) -> None:
            nonlocal best, idle
            best, idle = run.best, idle + 1 if run.best is best else 0
            run.end_iteration()
            if idle > _PATIENCE * (1 + run.feasible):
                raise _GiveUp

        kinds = {"eq": np.append(False, equal), "ineq": np.append(False, ~equal & ~twins)}
        sides = (((side - start) / space.scale)[space.free] for side in (space.lower, space.upper))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            result = minimize(
                x0=np.zeros(space.free.size),
                **rows(0),
                method="SLSQP",
                bounds=Bounds(*sides),
                constraints=[{"type": kind} | rows(m) for kind, m in kinds.items() if m.any()],
                callback=count,
                options={"maxiter": _ITERATIONS, "ftol": 1e-9},
            )
        if not np.isfinite(result.x).all():
            raise _GiveUp
        return self._moved(start, result.x)

    def _is_minimum(self, x: Vector) -> bool:
        """The Karush-Kuhn-Tucker test, with a probe to show that the slopes are real.

        SLSQP also reports success on a plateau, at a kink and in noise.
        """
        from scipy.optimize import nnls

        run, space, free = self._run, self._run.space, self._run.space.free
        if run.measure(x)[1] > run.allowed_violation:
            return False
        values, slopes = self._values(x), self._slopes(x)
        lengths = np.linalg.norm(slopes, axis=1)
        active = np.flatnonzero((values >= -_ACTIVE * lengths) & (lengths > 0))
        active = active[active > 0]
        below, above = ((abs(x - side) / space.scale)[free] for side in (space.lower, space.upper))
        axes = np.eye(free.size)
        normals = np.vstack(
            [
                slopes[active] / lengths[active, None],
                -axes[below <= _ACTIVE],
                axes[above <= _ACTIVE],
            ]
        )
        weights = nnls(normals.T, -slopes[0])[0] if len(normals) else np.empty(0)
        residual = slopes[0] + weights @ normals
        balanced = np.linalg.norm(residual) < 1e-4 * lengths[0]
        inward = np.where(above >= below, 1.0, -1.0)
        direction = inward if balanced or not residual.any() else -residual
        probe = self._moved(x, _PROBE * direction / np.linalg.norm(direction))
        step, change = ((probe - x) / space.scale)[free], self._values(probe) - values
        excess = change - slopes @ step
        if balanced:
            holds = abs(excess[0]) <= lengths[0] * _PROBE / 2
        else:
            # What is left of the gradient must vanish within a small share of the probe.
            rise = excess[0] + weights[: active.size] @ (excess[active] / lengths[active])
            holds = rise > 5 * np.linalg.norm(residual) * _PROBE
        for i in np.flatnonzero((slopes[0] == 0) & (weights @ abs(normals) == 0)):
            for sign in (1, -1):
                run.measure(self._moved(x, sign * axes[i]))
        return bool(holds and run.best.fun >= values[0] - _PROBE * lengths[0])


def _equalities(rows: Vector) -> tuple[Mask, Mask]:
    """Which rows a later one negates, as h and -h do in an equality; and those later ones."""
    first, second = np.zeros((2, len(rows)), bool)
    unpaired: dict[bytes, int] = {}
    for j, row in enumerate(rows):
        if row[1:].any() and (i := unpaired.pop((0.0 - row).tobytes(), None)) is not None:
            first[i] = second[j] = True
        else:
            unpaired[(row + 0.0).tobytes()] = j
    return first, second
